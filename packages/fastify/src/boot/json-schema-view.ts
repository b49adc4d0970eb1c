/* What Fastify and other plugins find in the `schema` of a route that uses Stipule. */
import { reflection, type Validator } from '@stipule/core';
import { mapProperties } from '@stipule/core/internal';
import { type Io, toJsonSchema } from '@stipule/openapi';
import type { FastifySchema, RouteOptions } from 'fastify';
import {
  type Content,
  type Declared,
  isEnforced,
  isOwn,
  type ResponseContract,
} from '../contract/contents.js';
import type { RouteContract } from '../contract/contract.js';

/** Inlining references grows exponentially in a large model, so it has limits. */
const MAX_INLINE_DEPTH = 32;
const MAX_INLINED_REFERENCES = 10_000;

/**
 * Plugins such as @fastify/swagger keep a route's options and read its schema after `ready()`.
 * They get JSON Schema, converted when they first ask.
 */
export function showAsJsonSchema(route: RouteOptions, contract: RouteContract): void {
  let view: FastifySchema | undefined;
  Object.defineProperty(route, 'schema', {
    get: () => (view ??= replaceOwnSchemas({ ...contract.schema }, contract, AS_JSON_SCHEMA)),
    set: (schema: FastifySchema) => (view = schema),
  });
}

/**
 * Takes Stipule's schemas out of the object that Fastify compiles. The app's compilers get the rest,
 * as they would without Stipule. If nothing is left, Fastify builds no compiler.
 */
export function leaveForeignOnly(schema: FastifySchema, contract: RouteContract): void {
  const body = (contents: readonly Content[]): object | undefined =>
    toContentMap(
      contents.filter((one) => !isOwn(one)),
      'input',
    );
  replaceOwnSchemas(schema, contract, { body, response: ({ contents }) => body(contents) });
}

/** What takes the place of each of Stipule's declarations. Undefined removes it. */
interface Replacements {
  part?(declared: Declared): unknown;
  body(contents: readonly Content[]): unknown;
  response(response: ResponseContract): unknown;
}

const AS_JSON_SCHEMA: Replacements = {
  part: (declared) => convert(declared, 'input'),
  body: (contents) => toContentMap(contents, 'input'),
  response: ({ contents, description, headers }) => ({
    ...(toContentMap(contents, 'output') ?? { type: 'null' }),
    description,
    headers:
      headers &&
      mapProperties(headers, (one) => (reflection.isSchema(one) ? toDraft7(one, 'output') : one)),
  }),
};

function replaceOwnSchemas(
  target: FastifySchema,
  { schema, parts, bodies, responses }: RouteContract,
  replace: Replacements,
): FastifySchema {
  const set = (key: string, value: unknown): boolean =>
    value === undefined ? Reflect.deleteProperty(target, key) : Reflect.set(target, key, value);
  for (const [part, declared] of Object.entries(parts)) {
    if (!isOwn(declared)) continue;
    set(part, replace.part?.(declared));
    if (part === 'querystring') set('query', undefined);
  }
  if (bodies.some(isOwn)) set('body', replace.body(bodies));
  if (!responses.some(isEnforced)) return target;
  // Cast: a contract with responses was read from an object of them.
  const declared: unknown[] = Object.values(schema.response as object);
  const entries = responses
    .map((one, index) => [one.status, isEnforced(one) ? replace.response(one) : declared[index]])
    .filter(([, value]) => value !== undefined);
  set('response', entries.length === 0 ? undefined : Object.fromEntries(entries));
  return target;
}

function toContentMap(contents: readonly Content[], io: Io): object | undefined {
  const entries = contents.map((one) => [one.mediaType, { schema: convert(one, io) }] as const);
  return entries.length === 0 ? undefined : { content: Object.fromEntries(entries) };
}

function convert(declared: Declared, io: Io): unknown {
  if (declared.kind === 'foreign') return declared.schema;
  if (declared.kind === 'binary') return { type: 'string', format: 'binary' };
  return toDraft7(declared.schema, io);
}

/** @fastify/swagger drops a schema's `definitions`, so each is put where it is used. */
function toDraft7(schema: Validator, io: Io): unknown {
  const { definitions = {}, ...root } = toJsonSchema(schema, { io, target: 'draft-07' });
  const targets = new Map<unknown, unknown>([['#', root]]);
  // Cast: `toJsonSchema` writes an object of schemas there.
  for (const [name, target] of Object.entries(definitions as object)) {
    targets.set(`#/definitions/${name}`, target);
  }

  let inlined = 0;

  function inline(value: unknown, enclosing: readonly unknown[]): unknown {
    if (Array.isArray(value)) return value.map((item) => inline(item, enclosing));
    if (typeof value !== 'object' || value === null) return value;
    if (!('$ref' in value) || !targets.has(value.$ref)) {
      const entries = Object.entries(value).map(([key, child]) => [key, inline(child, enclosing)]);
      return Object.fromEntries(entries);
    }
    const { $ref, ...siblings } = value;
    // A schema that contains itself cannot be written out; from there on it allows anything.
    if (enclosing.includes($ref)) return siblings;
    if (enclosing.length > MAX_INLINE_DEPTH || ++inlined > MAX_INLINED_REFERENCES) return siblings;
    return inline({ ...(targets.get($ref) as object), ...siblings }, [...enclosing, $ref]);
  }

  return inline(root, ['#']);
}
