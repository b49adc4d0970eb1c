import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import type { Internals } from '../fastify-internals.js';
import { readContract, type RouteContract } from './contract.js';

/** A route as it was declared, before Stipule removed its schemas from what Fastify compiles. */
interface Declaration {
  readonly contract: RouteContract;
  readonly server: FastifyInstance;
  readonly internals: Internals;
}

const declarations = new WeakMap<RouteOptions, Declaration>();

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
export function rememberDeclaration(route: RouteOptions, declaration: Declaration): void {
  declarations.set(route, declaration);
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
  return declarations.get(route)?.contract ?? readContract(route.schema);
}

/** Whether the app has put an error handler of its own in front of Fastify's. */
export function hasOwnErrorHandler(route: RouteOptions): boolean {
  if (route.errorHandler !== undefined) return true;
  const declaration = declarations.get(route);
  return declaration?.internals.hasErrorHandler(declaration.server) === true;
}

/** A route as messages and log lines name it: `GET /users/:id`. */
export function routeNameOf(route: { method: string | string[]; url: string | undefined }): string {
  return `${route.method.toString()} ${route.url}`;
}
