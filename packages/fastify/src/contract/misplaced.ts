/* Finds what is meant for Stipule, but stands where nothing would enforce it. */
import Schema, { reflection, StipuleError } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { isLibrarySchema } from '@stipule/openapi/internal';
import type { FastifySchema, RouteOptions } from 'fastify';
import { invalidAuth, invalidRoute } from '../errors.js';
import { isDefinedError } from '../problems/problem.js';
import { binary, empty, isDocumentedResponse } from '../schemas/bodies.js';
import { PARTS } from '../schemas/problem.js';
import { isAuthValue } from './security.js';

export const ENFORCED_KEYS = [...PARTS, 'query', 'response', 'auth', 'errors'];
const AUTH_KEYS = ['auth', 'security', 'authentication'];
/** What belongs in `schema`, but is easily written beside it. */
const MISPLACEABLE_KEYS = new Set([...ENFORCED_KEYS, ...AUTH_KEYS, 'responses']);

/** The functions that make schemas, with their names. Fastify would ignore an uncalled one. */
const MAKERS = new Map<unknown, string>(
  Object.entries({ ...Schema, binary, empty })
    .filter(([, maker]) => typeof maker === 'function')
    .map(([name, maker]) => [maker, name]),
);

/**
 * Throws if a route has something of Stipule's under a key that nothing reads. An app with compilers
 * for a library may have plugins that read its schemas there, so `withLibraries` is then false.
 */
export function checkNothingMisplaced(
  route: RouteOptions,
  schema: FastifySchema,
  withLibraries: boolean,
): void {
  const { config } = route;
  for (const key in route) {
    if (!MISPLACEABLE_KEYS.has(key)) continue;
    refuse(findOwn(Reflect.get(route, key), withLibraries), `its ${key}, which is outside schema`);
  }
  for (const key of AUTH_KEYS) {
    if (config && key in config) {
      refuse(findInside(Reflect.get(config, key), isAuthValue), `config.${key}`);
    }
  }
  if (isAuthValue(schema)) refuse(schema, 'a scheme that is the schema itself');
  if (isStipules(schema) || isLibrarySchema(schema)) refuse(schema, 'a schema that names no part');
  for (const key in schema) {
    // Callbacks are only documented.
    if (ENFORCED_KEYS.includes(key) || key === 'callbacks') continue;
    refuse(findOwn(Reflect.get(schema, key), withLibraries), `schema.${key}`);
  }
  if ([route, schema].some((one) => typeof Reflect.get(one, 'resolve') === 'function')) {
    throw invalidRoute(
      'Nothing would call its resolve. Give it to routeDefaults({ resolve }), or use preHandler.',
    );
  }
}

/** Whether a route has a scheme where it may be meant as a guard. Its other options are not read. */
export function hasScheme(route: RouteOptions): boolean {
  const values = [route, route.config ?? {}].flatMap((holder) =>
    AUTH_KEYS.map((key): unknown => Reflect.get(holder, key)),
  );
  return findInside([route.schema, values], isAuthValue) !== undefined;
}

function refuse(found: unknown, what: string): void {
  if (found === undefined) return;
  checkSameCopy(found);
  const problem = `Nothing would enforce ${what}.`;
  if (isAuthValue(found)) throw invalidAuth(`${problem} Write { schema: { auth: ... } }.`);
  if (isDefinedError(found)) throw invalidRoute(`${problem} List the error in schema.errors.`);
  throw invalidRoute(
    `${problem} Name it ${PARTS.join(', ')} or response, inside schema; ` +
      "or, if it is for your own use, move it to the route's config.",
  );
}

/** Throws if what is about to be left to Fastify's compilers was meant for Stipule. */
export function checkWhollyForeign(schema: unknown, withLibraries: boolean): void {
  const found = findOwn(schema, withLibraries);
  if (found === undefined) return;
  checkSameCopy(found);
  if (MAKERS.has(found)) throw invalidRoute(`Call it: ${MAKERS.get(found)}().`);
  if (isAuthValue(found) || isDefinedError(found)) {
    refuse(found, 'this under a key that takes a schema');
  }
  if (isDocumentedResponse(schema)) {
    throw invalidRoute('response() stands only for a whole response: { 200: response(schema) }.');
  }
  if (Array.isArray(schema)) {
    throw invalidRoute('An array is no schema. Write list(schema), or its like in your library.');
  }
  const remedy = isLibrarySchema(found)
    ? "another library's schemas. Wrap them in that library's object, such as z.object({ ... })."
    : 'Stipule schemas. Wrap the fields in nested({ ... }), or convert them with toJsonSchema().';
  throw invalidRoute(`A plain object is read as JSON Schema, yet this one holds ${remedy}`);
}

/** Throws for a schema from a second copy of core, which this copy cannot run. */
export function checkSameCopy(value: unknown): void {
  const foreign = reflection.identifyForeign(value);
  if (foreign?.source !== 'copy') return;
  const message = `It has ${foreign.description}, which the plugin cannot enforce. ${foreign.remedy}`;
  throw new StipuleError('STIPULE_SECOND_COPY', message);
}

/** The first schema, scheme or error in a value. */
export function findOwn(holder: unknown, withLibraries = false): unknown {
  return findInside(holder, (one) => isStipules(one) || (withLibraries && isLibrarySchema(one)));
}

function isStipules(value: unknown): boolean {
  if (isAuthValue(value)) return true;
  if (typeof value === 'function') return MAKERS.has(value) || isDefinedError(value);
  if (reflection.isSchema(value) || isDocumentedResponse(value)) return true;
  return reflection.identifyForeign(value)?.source === 'copy';
}

/** The value itself, or the first inside its plain objects and arrays, that matches. */
export function findInside(root: unknown, matches: (value: unknown) => boolean): unknown {
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (matches(value)) return value;
    if (!isPlainObject(value) && !Array.isArray(value)) continue;
    for (const child of Object.values(value)) reached.add(child);
  }
  return undefined;
}
