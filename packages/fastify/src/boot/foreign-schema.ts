import type { FastifySchema } from 'fastify';
import { isEnforced, isOwn, type Content, type RouteContract } from '../contract/contract.js';

type Mutable = Record<string, unknown>;

/**
 * Takes Stipule's schemas out of the object that Fastify compiles. The app's compilers get the rest,
 * as they would without Stipule. If nothing is left, Fastify builds no compiler.
 */
export function leaveForeignOnly(schema: FastifySchema, contract: RouteContract): void {
  // Cast: the parts are removed by name.
  const target = schema as Mutable;
  for (const [part, { kind }] of Object.entries(contract.parts)) {
    if (kind === 'foreign') continue;
    delete target[part];
    if (part === 'querystring') delete target.query;
  }
  if (contract.bodies.some(isOwn)) {
    setOrDelete(target, 'body', foreignContentMap(contract.bodies));
  }
  if (contract.responses.some(isEnforced)) {
    // Cast: a contract with responses was read from an object of them.
    const declared = Object.values(contract.schema.response as Mutable);
    const kept = contract.responses.flatMap((response, index) => {
      const value = isEnforced(response) ? foreignContentMap(response.contents) : declared[index];
      return value === undefined ? [] : [[response.status, value]];
    });
    setOrDelete(target, 'response', kept.length === 0 ? undefined : Object.fromEntries(kept));
  }
}

function foreignContentMap(contents: readonly Content[]): object | undefined {
  const entries = contents
    .filter(({ kind }) => kind === 'foreign')
    .map(({ mediaType, schema }) => [mediaType, { schema }] as const);
  return entries.length === 0 ? undefined : { content: Object.fromEntries(entries) };
}

function setOrDelete(target: Mutable, key: string, value: unknown): void {
  if (value === undefined) delete target[key];
  else target[key] = value;
}
