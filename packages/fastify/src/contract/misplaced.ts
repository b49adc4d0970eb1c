import Schema, { reflection, StipuleError } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { isLibrarySchema } from '@stipule/openapi/internal';
import type { FastifySchema, RouteOptions } from 'fastify';
import { invalidAuth, invalidRoute } from '../errors.js';
import { isDefinedError } from '../problems/problem.js';
import { binary, DocumentedResponse, empty, isRouteSchema } from '../schemas/bodies.js';
import { PARTS } from '../schemas/problem.js';
import { isAuthValue } from './security.js';

const SCHEMA_KEYS: ReadonlySet<string> = new Set([...PARTS, 'query', 'response']);
export const ENFORCED_KEYS = [...SCHEMA_KEYS, 'auth', 'errors'];
/** What belongs in `schema`, but is easily written beside it. */
const MISPLACEABLE_KEYS = [...SCHEMA_KEYS, 'responses', 'errors'];
const MISPLACEABLE_AUTH_KEYS = ['auth', 'security', 'authentication'];
const KEYS_IN_WORDS = `${PARTS.join(', ')} or response`;

/** The functions that make schemas, with their names. Fastify would ignore an uncalled one. */
const MAKERS = new Map<unknown, string>(
  Object.entries({ ...Schema, binary, empty })
    .filter(([, maker]) => typeof maker === 'function')
    .map(([name, maker]) => [maker, name]),
);

/** Throws if a route has something of Stipule's where nothing reads it, and Fastify ignores it. */
export function checkNothingMisplaced(route: RouteOptions, hasOwnCompilers: boolean): void {
  // An app with compilers for a library may have plugins that read its schemas in other places.
  const isSchema = (value: unknown): boolean =>
    isStipules(value) || (!hasOwnCompilers && isLibrarySchema(value));
  checkNoSchemeMisplaced(route);
  for (const key of MISPLACEABLE_KEYS) {
    const matches = key === 'errors' ? isDefinedError : isSchema;
    if (!(key in route) || !holds(Reflect.get(route, key), matches)) continue;
    throw invalidRoute(`Its ${key} is outside schema. Write { schema: { ${key}: ... } }.`);
  }
  const { schema } = route;
  const holders = [route, Object(schema) as object];
  if (holders.some((one) => typeof Reflect.get(one, 'resolve') === 'function')) {
    throw invalidRoute(
      'Nothing would call its resolve. Give it to routeDefaults({ resolve }), or use preHandler.',
    );
  }
  if (!schema) return;
  checkSameCopy(schema);
  checkSameCopy(schema.response);
  if (isRouteSchema(schema)) {
    throw invalidRoute(`Its schema names no part. Put it under ${KEYS_IN_WORDS}.`);
  }
  for (const key of Object.keys(schema)) {
    // Callbacks are only documented.
    if (SCHEMA_KEYS.has(key) || key === 'callbacks') continue;
    if (!holds(Reflect.get(schema, key), isSchema)) continue;
    throw invalidRoute(
      `Nothing would enforce schema.${key}. Name it ${KEYS_IN_WORDS}; ` +
        "or, if it is for your own use, move it to the route's config.",
    );
  }
}

/** Throws if a route has an authentication scheme anywhere but under `schema.auth`. */
export function checkNoSchemeMisplaced(route: RouteOptions): void {
  const { schema } = route;
  for (const key of MISPLACEABLE_AUTH_KEYS) {
    if (key in route && holds(Reflect.get(route, key), isAuthValue)) {
      throw misplacedScheme(`${key}, outside schema`);
    }
    if (route.config && holds(Reflect.get(route.config, key), isAuthValue)) {
      throw misplacedScheme(`config.${key}`);
    }
  }
  if (!schema) return;
  if (isAuthValue(schema)) throw misplacedScheme('schema itself');
  for (const key of Object.keys(schema)) {
    if (key === 'auth' || SCHEMA_KEYS.has(key)) continue;
    if (holds(Reflect.get(schema, key), isAuthValue)) throw misplacedScheme(`schema.${key}`);
  }
}

/** Throws if what is about to be left to Fastify's compilers was meant for Stipule. */
export function checkWhollyForeign(schema: unknown): void {
  const found = findInside(schema, isMeantForStipule);
  if (found === undefined) return;
  checkSameCopy(found);
  if (MAKERS.has(found)) throw invalidRoute(`Call it: ${MAKERS.get(found)}().`);
  if (isAuthValue(found)) throw misplacedScheme('a key that takes a schema');
  if (isDefinedError(found)) throw invalidRoute('An error is no schema. List it in schema.errors.');
  if (schema instanceof DocumentedResponse) {
    throw invalidRoute('response() stands only for a whole response: { 200: response(schema) }.');
  }
  if (Array.isArray(schema)) throw invalidRoute('An array is no schema. Write list(schema).');
  throw invalidRoute(
    'A plain object is read as JSON Schema, yet this one holds Stipule schemas. ' +
      'Wrap the fields in nested({ ... }), or convert them with toJsonSchema().',
  );
}

/** Whether a route's schema has a Stipule schema, scheme or error under a key that is enforced. */
export function holdsAnythingOfStipule(schema: FastifySchema): boolean {
  return ENFORCED_KEYS.some(
    (key) => findInside(Reflect.get(schema, key), isMeantForStipule) !== undefined,
  );
}

/** Throws for a value from a second copy of a Stipule package, which this copy cannot enforce. */
export function checkSameCopy(value: unknown): void {
  const message = describeOtherCopy(value);
  if (message !== undefined) throw new StipuleError('STIPULE_SECOND_COPY', message);
}

function describeOtherCopy(value: unknown): string | undefined {
  const foreign = reflection.identifyForeign(value);
  if (foreign?.source === 'copy') {
    return `It has ${foreign.description}, which the plugin cannot enforce. ${foreign.remedy}`;
  }
  const isResponse = typeof value === 'object' && value !== null && 'documentedBody' in value;
  if (!isResponse || value instanceof DocumentedResponse || isPlainObject(value)) return undefined;
  return (
    'It has a response() from a second copy of @stipule/fastify, which the plugin cannot enforce. ' +
    'Load only one copy: "npm ls @stipule/fastify" shows duplicates.'
  );
}

/** Whether there is a match in the value. It throws for a match from a second copy. */
function holds(holder: unknown, matches: (value: unknown) => boolean): boolean {
  const found = findInside(holder, matches);
  checkSameCopy(found);
  return found !== undefined;
}

function isMeantForStipule(value: unknown): boolean {
  return MAKERS.has(value) || isStipules(value) || isAuthValue(value) || isDefinedError(value);
}

function isStipules(value: unknown): boolean {
  if (reflection.isSchema(value) || value instanceof DocumentedResponse) return true;
  return describeOtherCopy(value) !== undefined;
}

function misplacedScheme(where: string): StipuleError {
  return invalidAuth(
    `It has an authentication scheme under ${where}, where nothing would enforce it. ` +
      'Write { schema: { auth: ... } }.',
  );
}

/** The value itself, or the first inside its plain objects and arrays, that matches. */
export function findInside(root: unknown, matches: (value: unknown) => boolean): unknown {
  if (!isPlainObject(root) && !Array.isArray(root)) return matches(root) ? root : undefined;
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (matches(value)) return value;
    if (!isPlainObject(value) && !Array.isArray(value)) continue;
    for (const child of Object.values(value)) reached.add(child);
  }
  return undefined;
}
