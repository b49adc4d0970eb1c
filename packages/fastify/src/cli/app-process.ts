// The entry of the process in which `loadDocument` runs an app.
import { subscribe } from 'node:diagnostics_channel';
import { parse, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
// By name, so that this is the copy that the app imports: the bundle, where there is one.
import stipule from '@stipule/fastify';
import type { OpenAPIVersion } from '@stipule/openapi';
import Fastify, { type FastifyInstance, type FastifyPluginCallback } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { codeOf, CommandError, messageOf } from './files.js';
import type { AppReport } from './load.js';

type AppFunction = (...parameters: unknown[]) => unknown;

const EXPORT_NAMES = ['default', 'app', 'buildApp', 'createApp', 'build'];
const CLOSE_TIMEOUT_MS = 2000;

// Cast: the parent process has checked these.
const [modulePath, version] = process.argv.slice(2) as [string, OpenAPIVersion | ''];

/** The ready app of an instance, a factory or a plugin. */
async function loadApp(exported: unknown): Promise<FastifyInstance> {
  const app = isFunction(exported) ? await buildApp(exported) : exported;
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

async function buildApp(build: AppFunction): Promise<unknown> {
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

function describeFailure(error: unknown, exported: unknown): string {
  if (error instanceof CommandError) return error.message;
  const code = codeOf(error);
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') {
    return (
      `Node cannot load ${modulePath}: ${messageOf(error)}. ` +
      'Name the compiled JavaScript, or give Node a loader: NODE_OPTIONS="--import tsx".'
    );
  }
  // Stipule's, Fastify's and Node's own messages name the place; for others the stack does.
  const explainsItself = /^(STIPULE_|FST_ERR_|ERR_MODULE_NOT_FOUND)/.test(String(code));
  const failure = `${modulePath} threw an error: ${explainsItself ? messageOf(error) : inspect(error)}`;
  if (explainsItself || !isFunction(exported)) return failure;
  const name = /^(default)?$/.test(exported.name) ? 'buildApp' : exported.name;
  return (
    `${failure}\n\nThe command calls the exported function without any configuration. If it needs ` +
    'some, name a module of your own that supplies it:\n\n' +
    `  export default () => ${name}({ /* settings that are enough to declare the routes */ });`
  );
}

function report(result: AppReport['stipule']): Promise<unknown> {
  return new Promise((resolve) => process.send?.({ stipule: result }, resolve));
}

// A module that starts its server must not take the port, which a running copy may hold.
subscribe('fastify.initialization', (message) => {
  // Cast: Fastify publishes each new instance on this channel.
  const { fastify } = message as { fastify: FastifyInstance };
  Object.assign(fastify, { listen: () => Promise.resolve('') });
});

let exported: unknown;
let app: FastifyInstance | undefined;
try {
  exported = await findExport(await import(pathToFileURL(resolve(modulePath)).href));
  app = await loadApp(exported);
  await report({ document: app.openapi(version === '' ? undefined : { version }) });
} catch (error) {
  await report({ failure: describeFailure(error, exported) });
}

// The app may clean up, but nothing that it leaves open keeps the command waiting.
await Promise.race([Promise.allSettled([app?.close()]), delay(CLOSE_TIMEOUT_MS)]);
process.exit();
