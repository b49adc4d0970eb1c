import { reflection, type Validator } from '@stipule/core';
import { toJsonSchema, type Io } from '@stipule/openapi';
import type { FastifySchema, RouteOptions } from 'fastify';
import {
  isEnforced,
  isOwn,
  type Content,
  type Declared,
  type RouteContract,
} from '../contract/contract.js';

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
    get: () => (view ??= convertRoute(contract)),
    set: (schema: FastifySchema) => (view = schema),
  });
}

function convertRoute({ schema, parts, bodies, responses }: RouteContract): FastifySchema {
  const view: Record<string, unknown> = { ...schema };
  for (const [part, declared] of Object.entries(parts)) view[part] = convert(declared, 'input');
  if (parts.querystring !== undefined) delete view.query;
  if (bodies.some(isOwn)) view.body = toContentMap(bodies, 'input');
  if (responses.some(isEnforced)) {
    // Cast: a contract with responses was read from an object of them.
    const declared = Object.values(schema.response as object);
    const entries = responses.map((response, index): [string, unknown] => {
      if (!isEnforced(response)) return [response.status, declared[index]];
      const { status, contents, description, headers } = response;
      const body = contents.length === 0 ? { type: 'null' } : toContentMap(contents, 'output');
      return [status, { ...body, description, headers: headers && convertHeaders(headers) }];
    });
    view.response = Object.fromEntries(entries);
  }
  return view;
}

function toContentMap(contents: readonly Content[], io: Io): object {
  const entries = contents.map((one) => [one.mediaType, { schema: convert(one, io) }] as const);
  return { content: Object.fromEntries(entries) };
}

function convertHeaders(headers: Readonly<Record<string, unknown>>): object {
  const entries = Object.entries(headers).map(
    ([name, schema]) =>
      [name, reflection.isSchema(schema) ? toDraft7(schema, 'output') : schema] as const,
  );
  return Object.fromEntries(entries);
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
