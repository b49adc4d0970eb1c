/* What Fastify and other plugins find in the `schema` of a route that uses Stipule. */
import { reflection, type Validator } from '@stipule/core';
import { isPlainObject, mapProperties } from '@stipule/core/internal';
import { type Io, toJsonSchema } from '@stipule/openapi';
import type { FastifySchema, RouteOptions } from 'fastify';
import {
  type Content,
  contractOf,
  type Declared,
  isEnforced,
  isOwn,
  type RouteContract,
} from '../contract/contract.js';

/** Inlining references grows exponentially in a large model, so it has limits. */
const MAX_INLINE_DEPTH = 32;
const MAX_INLINED_REFERENCES = 10_000;

/**
 * Once Fastify has compiled the other schemas, `request.routeOptions.schema` shows all again. Plugins
 * such as @fastify/swagger keep a route's options, and get JSON Schema when they first read them.
 */
export function restoreSchema(route: RouteOptions, contract: RouteContract): void {
  Object.assign(route.schema ?? {}, contract.schema);
  Object.defineProperty(route, 'schema', LAZY_VIEW);
}

const LAZY_VIEW = {
  get(this: RouteOptions): FastifySchema {
    const contract = contractOf(this);
    return (this.schema = replaceOwnSchemas({ ...contract.schema }, contract, 'JSON Schema'));
  },
  set(this: RouteOptions, value: FastifySchema): void {
    Object.defineProperty(this, 'schema', { value, writable: true });
  },
};

/** Removes Stipule's schemas from `target`, or puts JSON Schema in their place. The others stay. */
export function replaceOwnSchemas(
  target: FastifySchema,
  contract: RouteContract,
  by: 'nothing' | 'JSON Schema',
): FastifySchema {
  const { parts, bodies, responses } = contract;
  const shows = by === 'JSON Schema';
  const set = (key: string, value: unknown): boolean =>
    value === undefined ? Reflect.deleteProperty(target, key) : Reflect.set(target, key, value);

  function toContentMap(contents: readonly Content[], io: Io): object | undefined {
    const kept = shows ? contents : contents.filter((one) => !isOwn(one));
    if (kept.length === 0) return undefined;
    return {
      content: Object.fromEntries(kept.map((one) => [one.mediaType, { schema: convert(one, io) }])),
    };
  }

  for (const [part, declared] of Object.entries(parts)) {
    if (!isOwn(declared)) continue;
    set(part, shows ? convert(declared, 'input') : undefined);
    if (part === 'querystring') set('query', undefined);
  }
  if (bodies.some(isOwn)) set('body', toContentMap(bodies, 'input'));
  if (!responses.some(isEnforced)) return target;
  // Cast: a contract with responses was read from an object of them.
  const declared: unknown[] = Object.values(contract.schema.response as object);
  let replaced: Record<string, unknown> | undefined;
  responses.forEach((response, index) => {
    const { status, contents, description, headers } = response;
    let value = isEnforced(response) ? toContentMap(contents, 'output') : declared[index];
    if (shows && isEnforced(response)) {
      value = {
        ...(value ?? { type: 'null' }),
        description,
        headers: headers && mapProperties(headers, convertHeader),
      };
    }
    if (value !== undefined) (replaced ??= {})[status] = value;
  });
  set('response', replaced);
  return target;
}

function convert(declared: Declared, io: Io): unknown {
  if (declared.kind === 'foreign') return declared.schema;
  if (declared.kind === 'binary') return { type: 'string', format: 'binary' };
  return toDraft7(declared.schema, io);
}

function convertHeader(schema: unknown): unknown {
  return reflection.isSchema(schema) ? toDraft7(schema, 'output') : schema;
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
    if (!isPlainObject(value)) return value;
    if (!targets.has(value.$ref)) return mapProperties(value, (child) => inline(child, enclosing));
    const { $ref, ...siblings } = value;
    // A schema that contains itself cannot be written out; from there on it allows anything.
    if (enclosing.includes($ref)) return siblings;
    if (enclosing.length > MAX_INLINE_DEPTH || ++inlined > MAX_INLINED_REFERENCES) return siblings;
    return inline({ ...(targets.get($ref) as object), ...siblings }, [...enclosing, $ref]);
  }

  return inline(root, ['#']);
}
