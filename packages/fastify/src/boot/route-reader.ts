import { reflection } from '@stipule/core';
import type { FastifySchema } from 'fastify';
import { readContract, type RouteContract } from '../contract/contract.js';
import { invalidRoute } from '../errors/mistakes.js';
import { PARTS } from '../schemas/problem.js';
import { withDefaults, type RouteDefaults } from './route-defaults.js';

/** A schema object as it was before Stipule changed it, and the default responses that it got. */
interface Original {
  readonly schema: FastifySchema;
  readonly defaultResponses: object;
}

const ENFORCED_KEYS = [...PARTS, 'query', 'response', 'auth', 'errors'];
const NO_RESPONSES = {};

/** A copy that Stipule may change, since the app's object may be frozen or shared. */
export function copySchema(schema: FastifySchema): FastifySchema {
  if (Object.getPrototypeOf(schema) === Object.prototype) return { ...schema };
  // A validator in this position is a mistake, which a copy would hide.
  if (reflection.isSchema(schema)) return schema;
  if (reflection.identifyForeign(schema)?.source === 'copy') return schema;
  const inherited = ENFORCED_KEYS.filter((key) => key in schema);
  const entries = inherited.map((key): [string, unknown] => [key, Reflect.get(schema, key)]);
  return { ...schema, ...Object.fromEntries(entries) };
}

/** Reads the contracts of one app's routes, in the order in which they were declared. */
export class RouteReader {
  /** An `onRoute` hook may give several routes one schema object, which the first has changed. */
  readonly #originals = new WeakMap<FastifySchema, Original>();
  #last: { readonly schema: FastifySchema; readonly contract: RouteContract } | undefined;

  /** An automatic HEAD route shares the contract of its GET route, unless a hook has changed it. */
  read(
    schema: FastifySchema,
    defaults: RouteDefaults | undefined,
    isGeneratedHead: boolean,
  ): RouteContract {
    const original = this.#originalOf(schema, defaults?.response ?? NO_RESPONSES);
    const last = this.#last;
    if (isGeneratedHead && last && haveSameEntries(last.schema, original)) return last.contract;
    const contract = readContract(defaults ? withDefaults(original, defaults) : original);
    this.#last = { schema: original, contract };
    return contract;
  }

  #originalOf(schema: FastifySchema, defaultResponses: object): FastifySchema {
    const known = this.#originals.get(schema);
    if (known === undefined) {
      const copy = copySchema(schema);
      this.#originals.set(schema, { schema: copy, defaultResponses });
      return copy;
    }
    // Fastify and the check of responses both know a route by its schema object.
    if (haveSameEntries(known.defaultResponses, defaultResponses)) return known.schema;
    throw invalidRoute(
      'An onRoute hook gave it the schema object of a route with other default responses. ' +
        'Give each route a copy.',
    );
  }
}

function haveSameEntries(one: object, other: object): boolean {
  const keys = Object.keys(one);
  if (keys.length !== Object.keys(other).length) return false;
  return keys.every((key) => key in other && Reflect.get(one, key) === Reflect.get(other, key));
}
