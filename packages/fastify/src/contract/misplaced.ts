import Schema, { reflection } from '@stipule/core';
import type { RouteOptions } from 'fastify';
import { invalidRoute } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import { DocumentedResponse } from '../schemas/content.js';
import { PARTS } from '../schemas/problem.js';
import { binary, empty } from '../schemas/raw-bodies.js';

const SCHEMA_KEYS: readonly string[] = [...PARTS, 'query', 'response'];
const MISPLACEABLE_KEYS = [...SCHEMA_KEYS, 'responses'];
const KEYS_IN_WORDS = `${PARTS.join(', ')} or response`;

/**
 * The functions that make schemas, with their names. Fastify would pass over one without a word.
 */
const MAKERS = new Map<unknown, string>(
  Object.entries({ ...Schema, binary, empty })
    .filter(([, maker]) => typeof maker === 'function')
    .map(([name, maker]) => [maker, name]),
);

/** Throws if a route has a Stipule schema where nothing reads it: Fastify would just ignore it. */
export function checkNothingMisplaced(route: RouteOptions): void {
  for (const key of MISPLACEABLE_KEYS) {
    if (key in route && holdsSchema(Reflect.get(route, key))) {
      throw invalidRoute(`Its ${key} is outside schema. Write { schema: { ${key}: ... } }.`);
    }
  }
  if (reflection.isSchema(route.schema)) {
    throw invalidRoute(`Its schema names no part. Put it under ${KEYS_IN_WORDS}.`);
  }
  for (const [key, value] of Object.entries(route.schema ?? {})) {
    // Callbacks are only documented.
    if (SCHEMA_KEYS.includes(key) || key === 'callbacks' || !holdsSchema(value)) continue;
    throw invalidRoute(
      `Nothing would enforce schema.${key}. Name it ${KEYS_IN_WORDS}; ` +
        "or, if it is for your own use, move it to the route's config.",
    );
  }
}

/** Throws if what is about to be left to Fastify's compilers was meant for Stipule. */
export function checkWhollyForeign(schema: unknown): void {
  const uncalled = findInside(schema, (value) => MAKERS.has(value));
  if (uncalled !== undefined) throw invalidRoute(`Call it: ${MAKERS.get(uncalled)}().`);
  if (schema instanceof DocumentedResponse) {
    throw invalidRoute('response() stands only for a whole response: { 200: response(schema) }.');
  }
  if (!holdsSchema(schema)) return;
  if (Array.isArray(schema)) throw invalidRoute('An array is no schema. Write list(schema).');
  throw invalidRoute(
    'A plain object is read as JSON Schema, yet this one holds Stipule schemas. ' +
      'Wrap the fields in nested({ ... }), or convert them with toJsonSchema().',
  );
}

function holdsSchema(holder: unknown): boolean {
  return findInside(holder, isStipules) !== undefined;
}

function isStipules(value: unknown): boolean {
  return reflection.isSchema(value) || value instanceof DocumentedResponse;
}

/** The value itself, or the first inside its plain objects and arrays, that matches. */
function findInside(root: unknown, matches: (value: unknown) => boolean): unknown {
  const reached = new Set([root]);
  for (const value of reached) {
    if (matches(value)) return value;
    if (!isPlainObject(value) && !Array.isArray(value)) continue;
    for (const child of Object.values(value)) reached.add(child);
  }
  return undefined;
}
