import type { FastifyInstance, FastifySchema, RouteOptions } from 'fastify';
import type { Internals } from '../fastify-internals.js';
import { readContract, type RouteContract } from './contract.js';

/** A route as it was declared, before Stipule took its schemas out of Fastify's sight. */
interface Declaration {
  readonly contract: RouteContract;
  readonly server: FastifyInstance;
  readonly internals: Internals;
}

const declarations = new WeakMap<RouteOptions, Declaration>();
const settledSchemas = new WeakSet<FastifySchema>();

/** Keeps a route's contract, since `route.schema` is about to change. */
export function rememberDeclaration(route: RouteOptions, declaration: Declaration): void {
  declarations.set(route, declaration);
  if (route.schema !== undefined) settledSchemas.add(route.schema);
}

/** Whether any registration of the plugin has seen the route that Fastify holds this schema for. */
export function isSettled(schema: FastifySchema): boolean {
  return settledSchemas.has(schema);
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
  return `${[route.method].flat().join(',')} ${route.url}`;
}
