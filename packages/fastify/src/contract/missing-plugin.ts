// Fastify ignores `auth`, `cookies` and `errors` in a schema, so an app that never registers the
// plugin would serve such a route unguarded. Fastify's diagnostics channels show those apps.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { StipuleError } from '@stipule/core';
import type { FastifyInstance, FastifyRequest, RouteOptions } from 'fastify';
import { routeNameOf } from '../errors.js';
import { routeContextOf } from '../fastify-internals.js';
import { holdsAnythingOfStipule } from './misplaced.js';

const HANDLER_STARTS = 'tracing:fastify.request.handler:start';

const SETTLED = Symbol.for('stipule.settled');

/** The HTTP servers, routes and schemas that the plugin has seen. All its copies share the set. */
export function settled(): WeakSet<object> {
  const shared: typeof globalThis & { [SETTLED]?: WeakSet<object> } = globalThis;
  if (!(SETTLED in shared)) Object.defineProperty(shared, SETTLED, { value: new WeakSet() });
  return shared[SETTLED]!;
}

let isWatching = false;
let isPluginInUse = false;

/** Notes that an app has the plugin, which from then on checks all routes of that app itself. */
export function notePlugin(app: FastifyInstance): void {
  // All contexts of an app share its HTTP server.
  settled().add(app.server);
  isPluginInUse = true;
  unsubscribe(HANDLER_STARTS, stopHandler);
}

/** Makes each app that is created from now on refuse to boot if it needs the plugin and lacks it. */
export function watchNewApps(): void {
  if (isWatching) return;
  isWatching = true;
  // Cast: this is what Fastify publishes.
  subscribe('fastify.initialization', (message) =>
    watch((message as { fastify: FastifyInstance }).fastify),
  );
}

/**
 * An app that imports its routes late, as with @fastify/autoload, is older than this module. Only
 * its requests can be seen. That slows them, so it ends as soon as the plugin is registered.
 */
export function watchOlderApps(): void {
  if (!isPluginInUse) subscribe(HANDLER_STARTS, stopHandler);
}

function watch(app: FastifyInstance): void {
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', (route) => void (settled().has(app.server) || routes.push(route)));
  app.addHook('onReady', (done) => {
    const declared = routes.splice(0);
    if (settled().has(app.server)) return done();
    const route = declared.find(({ schema }) => schema && holdsAnythingOfStipule(schema));
    done(route && missingPlugin(route));
  });
}

function stopHandler(message: unknown): void {
  // Cast: this is what Fastify publishes, just before it reads the route's handler.
  const { request } = message as { request: FastifyRequest };
  const { server, routeOptions } = request;
  if (settled().has(server.server) || !routeOptions.schema?.auth) return;
  if (!holdsAnythingOfStipule(routeOptions.schema)) return;
  routeContextOf(request).handler = () => {
    throw missingPlugin(routeOptions);
  };
}

function missingPlugin(route: Parameters<typeof routeNameOf>[0]): StipuleError {
  return new StipuleError(
    'STIPULE_ROUTE_OUTSIDE_PLUGIN',
    `${routeNameOf(route)}: The plugin is not registered, so its auth and schemas would not be ` +
      'enforced. Write `await app.register(stipule)` above it.',
  );
}
