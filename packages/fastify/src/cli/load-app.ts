import { parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import Fastify, { type FastifyInstance, type FastifyPluginCallback } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import stipule from '../index.js';
import { CommandError } from './command-error.js';

const EXPORT_NAMES = ['default', 'app', 'buildApp', 'createApp', 'build'];

type AppFunction = (...parameters: unknown[]) => unknown;

/** Imports a module and gives the ready app of its instance, factory or plugin. */
export async function loadApp(modulePath: string): Promise<FastifyInstance> {
  const exports: unknown = await import(pathToFileURL(resolve(modulePath)).href);
  const exported = await findExport(exports);
  const app = isFunction(exported) ? await buildApp(exported, modulePath) : exported;
  if (!isApp(app)) {
    throw new CommandError(
      `${modulePath} exports no app. Export a Fastify instance, a function that returns one, ` +
        `or a plugin, under one of these names: ${EXPORT_NAMES.join(', ')}.`,
    );
  }
  await app.ready();
  if (!app.hasDecorator('openapi')) {
    throw new CommandError(
      `The app of ${modulePath} has no OpenAPI document. Register Stipule on its root instance ` +
        'with the openapi option: app.register(stipule, { openapi: { info } }).',
    );
  }
  return app;
}

/** A CommonJS module's exports are one level down, under `default`. */
function findExport(exports: unknown, depth = 0): unknown {
  if (typeof exports !== 'object' || exports === null || depth > 1) return undefined;
  const candidates = EXPORT_NAMES.map((name): unknown => Reflect.get(exports, name));
  return (
    candidates.find((value) => isApp(value) || isFunction(value) || value instanceof Promise) ??
    findExport(candidates[0], depth + 1)
  );
}

async function buildApp(build: AppFunction, modulePath: string): Promise<unknown> {
  const host = Fastify();
  const app = await runAsFactoryOrPlugin(build, host);
  if (app !== host || host.hasPlugin('@stipule/fastify')) return app;

  // A plugin of routes alone leaves Stipule to its parent, which has to register it first.
  await host.close();
  const parent = Fastify();
  let hasRoutes = false;
  const info = { title: parse(modulePath).name, version: '0.0.0' };
  await parent.register(stipule, { openapi: { info }, docs: false });
  parent.addHook('onRoute', () => {
    hasRoutes = true;
  });
  await runAsFactoryOrPlugin(build, parent);
  return hasRoutes ? parent : undefined;
}

/** Gives what a factory returned, or `host` with the plugin loaded into it. */
async function runAsFactoryOrPlugin(build: AppFunction, host: FastifyInstance): Promise<unknown> {
  if (build.length === 0 && !(Symbol.for('plugin-meta') in build)) return build();
  if (build.length !== 1) {
    // Cast: only running the user's function shows whether it is a plugin.
    await host.register(fastifyPlugin(build as FastifyPluginCallback));
    return host;
  }
  // `(options) => app` and `(app) => {}` look alike. This argument serves both: it has no keys of
  // its own, so it is empty as options, and it inherits all that a plugin calls.
  const optionsOrApp: unknown = Object.create(host);
  const result = await build(optionsOrApp);
  if (isApp(result) && result.server !== host.server) return result;
  await host.after();
  return host;
}

function isFunction(value: unknown): value is AppFunction {
  return typeof value === 'function';
}

function isApp(value: unknown): value is FastifyInstance {
  return typeof value === 'object' && value !== null && 'inject' in value && 'ready' in value;
}
