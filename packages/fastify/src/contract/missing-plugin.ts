// Fastify ignores `auth`, `cookies` and `errors` in a schema, so a route that the plugin does not
// cover would be served unguarded. This module refuses such a route, also in an app without the plugin.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifyRequest, FastifySchema, RouteOptions } from 'fastify';
import { routeNameOf, withErrorContext } from '../errors.js';
import { declaredRoutesOf, type Internals, routeContextOf } from '../fastify-internals.js';
import { contracts } from './contract.js';
import { checkSameCopy, ENFORCED_KEYS, findInside, findOwn, hasScheme } from './misplaced.js';
import { isAuthValue } from './security.js';

/** What a context and its children inherit from the plugin, and from `routeDefaults()`. */
export const REGISTERED = Symbol.for('stipule.registered');
export const DEFAULTS = Symbol.for('stipule.routeDefaults');

export const hasDefaults = (context: FastifyInstance): boolean => DEFAULTS in context;

const HANDLER_STARTS = 'tracing:fastify.request.handler:start';

let isPluginInUse = false;

// Cast: this is what Fastify publishes. All routes of a new app pass a hook on its root.
subscribe('fastify.initialization', (message) =>
  watch((message as { fastify: FastifyInstance }).fastify),
);

/** Checks the routes that a new registration of the plugin does not cover, earlier and later ones. */
export function checkOtherRoutes(app: FastifyInstance, internals: Internals): void {
  isPluginInUse = true;
  unsubscribe(HANDLER_STARTS, stopHandler);
  for (const { schema, config, server } of declaredRoutesOf(app)) {
    withErrorContext(routeNameOf(config), () => {
      if (!schema || contracts.has(schema) || !needsPlugin(schema, server)) return;
      throw new StipuleError(
        'STIPULE_ROUTE_BEFORE_PLUGIN',
        'It was declared before the plugin had loaded, so its schemas would not be enforced. ' +
          'Write `await app.register(stipule)` above it.',
      );
    });
  }
  // The app may be older than this module. A context's later children get a copy of its hooks.
  for (const context of internals.allContexts()) watch(context);
}

function watch(context: FastifyInstance): void {
  const routes: { route: RouteOptions; server: FastifyInstance; isDefaulted: boolean }[] = [];
  context.addHook('onRoute', function note(route) {
    routes.push({ route, server: this, isDefaulted: hasDefaults(this) });
  });
  context.addHook('onReady', (done) => {
    for (const { route, server, isDefaulted } of routes.splice(0)) {
      if (contracts.has(route)) continue;
      withErrorContext(routeNameOf(route), () => {
        const isGuarded = isDefaulted || hasScheme(route);
        if (isGuarded || needsPlugin(route.schema ?? {}, server)) throw outsidePlugin(server);
      });
    }
    done();
  });
}

function needsPlugin(schema: FastifySchema, server: FastifyInstance): boolean {
  const found = findOwn(ENFORCED_KEYS.map((key): unknown => Reflect.get(schema, key)));
  checkSameCopy(found);
  if (found !== undefined) return true;
  // Outside the plugin's context, these may be keys of another plugin.
  if (!(REGISTERED in server)) return false;
  if ('auth' in schema && schema.auth !== false) return true;
  return Boolean(schema.errors?.length) || findOwn(schema.cookies, true) !== undefined;
}

function outsidePlugin(server: FastifyInstance): StipuleError {
  const cause =
    REGISTERED in server
      ? 'Its context was made before the plugin had loaded'
      : 'The plugin is not registered in its context or a parent';
  return new StipuleError(
    'STIPULE_ROUTE_OUTSIDE_PLUGIN',
    `${cause}, so its auth and schemas would not be enforced. Register @stipule/fastify before it.`,
  );
}

/**
 * An app that imports its routes late, as with @fastify/autoload, is older than this module. Only
 * its requests can be seen. That slows them, so it ends as soon as the plugin is registered.
 */
export function watchOlderApps(): void {
  if (!isPluginInUse) subscribe(HANDLER_STARTS, stopHandler);
}

function stopHandler(message: unknown): void {
  // Cast: this is what Fastify publishes, just before it reads the route's handler.
  const { request } = message as { request: FastifyRequest };
  const { schema } = request.routeOptions;
  if (!schema?.auth || contracts.has(schema) || !findInside(schema.auth, isAuthValue)) return;
  routeContextOf(request).handler = () => {
    throw outsidePlugin(request.server);
  };
}
