import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifyPluginCallback } from 'fastify';
import { installAuth } from './auth/authenticate.js';
import { checkReach } from './boot/check-reach.js';
import { LogRedactor } from './boot/redact.js';
import { createResolveHooks, installRouteDefaults } from './boot/route-defaults.js';
import { notePlugin, watchNewApps } from './contract/missing-plugin.js';
import { registerDocumentation } from './documentation/index.js';
import { linkInternals } from './fastify-internals.js';
import { resolveSettings, type StipuleOptions } from './boot/options.js';
import { installRequests } from './request/install.js';
import { installResponses } from './response/install.js';
import { takeOverRoutes } from './boot/take-over.js';

const NAME = '@stipule/fastify';
const META = Symbol.for('plugin-meta');
const REGISTERED = Symbol.for('stipule.registered');

watchNewApps();

function install(app: FastifyInstance, options: StipuleOptions): void {
  if (REGISTERED in app) {
    throw new StipuleError(
      'STIPULE_ALREADY_REGISTERED',
      'The plugin is already registered on this instance or a parent. Register it once.',
    );
  }
  // On a release that is not known to work, Fastify judges the range, and lets a prerelease pass.
  if (!/^[56]\./.test(app.version)) {
    void app.register(
      Object.assign(async () => {}, { [META]: { name: NAME, fastify: '5.x || 6.x' } }),
    );
  }
  app.decorate(REGISTERED, true);
  notePlugin(app);
  const settings = resolveSettings(options);
  const installation = { settings, internals: linkInternals(app) };

  checkReach(app, installation);
  installRouteDefaults(app, installation.internals);
  const redactor = new LogRedactor(app, installation.internals);
  const features = [
    installAuth(),
    installRequests(app, installation),
    createResolveHooks,
    installResponses(app, installation, (request) => redactor.beforeNotFound(request)),
  ];
  takeOverRoutes(app, installation, features, redactor);
  const documentation = { ...options, ...installation };
  registerDocumentation(app, documentation);
}

/**
 * The plugin. Register it, and await that, before the routes that use Stipule schemas.
 *
 * @example
 * const app = Fastify().withTypeProvider<StipuleTypeProvider>();
 * await app.register(stipule, { openapi: { info: { title: 'Shop', version: '1' } } });
 */
export const stipule: FastifyPluginCallback<StipuleOptions> = Object.assign(
  (app: FastifyInstance, options: StipuleOptions, done: (error?: Error) => void) => {
    if (typeof done !== 'function') {
      throw new StipuleError(
        'STIPULE_INVALID_ARGUMENT',
        'Do not call the plugin. Write `await app.register(stipule, options)`.',
      );
    }
    try {
      install(app, options);
    } catch (error) {
      // Cast: `install` throws only errors.
      return done(error as Error);
    }
    done();
  },
  // What fastify-plugin would set. Loading it, and Fastify's check of a range, slow a cold start.
  {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: NAME,
    [META]: { name: NAME },
  },
);
