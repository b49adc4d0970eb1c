import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import { readContract, type RouteContract } from './contract.js';

/** Each route as it was declared, before Stipule removed its schemas from what Fastify compiles. */
const contracts = new WeakMap<RouteOptions, RouteContract>();

/** The apps, routes and schemas that some registration has seen, of any copy of the plugin. */
const SETTLED = Symbol.for('stipule.settled');

function settled(): WeakSet<object> {
  const shared: typeof globalThis & { [SETTLED]?: WeakSet<object> } = globalThis;
  if (shared[SETTLED] === undefined) {
    Object.defineProperty(shared, SETTLED, { value: new WeakSet() });
  }
  return shared[SETTLED]!;
}

/** Keeps a route's contract, since `route.schema` is about to change. */
export function rememberDeclaration(route: RouteOptions, contract: RouteContract): void {
  contracts.set(route, contract);
  settled().add(route);
  if (typeof route.schema === 'object' && route.schema !== null) settled().add(route.schema);
}

/** Notes that the plugin has seen the app with this HTTP server. */
export function markSettled(server: FastifyInstance['server']): void {
  settled().add(server);
}

/** Whether the plugin has seen this route, the route with this schema, or the app of this server. */
export function isSettled(
  subject: RouteOptions | FastifySchema | FastifyInstance['server'],
): boolean {
  return settled().has(subject);
}

/** The contract of the route that an `onRoute` hook was given, at any later time. */
export function contractOf(route: RouteOptions): RouteContract {
  return contracts.get(route) ?? readContract(route.schema);
}

/** A route as messages and log lines name it: `GET /users/:id`. */
export function routeNameOf(route: { method: string | string[]; url: string | undefined }): string {
  return `${route.method.toString()} ${route.url}`;
}
