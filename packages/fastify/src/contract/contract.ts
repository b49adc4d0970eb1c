import type { Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { fromStandardSchema } from '@stipule/openapi';
import type { FastifyRequest, FastifySchema, RouteOptions } from 'fastify';
import { invalidRoute, withErrorContext } from '../errors.js';
import { definitionOf, type ErrorDefinition, isDefinedError } from '../problems/problem.js';
import { isRouteSchema } from '../schemas/bodies.js';
import { type Part, PARTS } from '../schemas/problem.js';
import {
  classify,
  type Content,
  contentMapOf,
  type Convert,
  type Declared,
  isEnforced,
  readRequestContents,
  readResponses,
  type ResponseContract,
} from './contents.js';
import { readSecurity, type SecurityContract } from './security.js';

/** The parts of a request that arrive as names with string values. */
export type TextPart = Exclude<Part, 'body'>;

/** A route's `schema` in one form, however it was written. */
export interface RouteContract {
  /** The schema as declared and with the defaults filled in, for `summary`, `tags` and the like. */
  readonly schema: FastifySchema;
  readonly parts: Readonly<Partial<Record<TextPart, Declared>>>;
  /** One entry for each media type; none if the route declares no body. */
  readonly bodies: readonly Content[];
  /** Stipule's schemas among the parts and the bodies, in the order in which they run. */
  readonly requestSchemas: { part: Part; schema: Validator; mediaType?: string }[];
  readonly responses: readonly ResponseContract[];
  /** What `schema.errors` lists. */
  readonly errors: readonly ErrorDefinition[];
  /** Undefined unless the route, or a default, has Stipule's `auth`. */
  readonly security?: SecurityContract | undefined;
  /** The `resolve` functions of its defaults, the outermost first. */
  readonly resolvers: readonly Resolver[];
}

/** The `resolve` of `routeDefaults()`. */
export type Resolver = (request: FastifyRequest) => unknown;

/** Reads a route's `schema` into its normal form. It compiles and changes nothing. */
export function readContract(
  schema: FastifySchema = {},
  { request, response }: Partial<Record<'request' | 'response', Convert>> = {},
  resolvers: readonly Resolver[] = [],
): RouteContract {
  const parts: Partial<Record<TextPart, Declared>> = {};
  let bodies: Content[] = [];
  const requestSchemas: RouteContract['requestSchemas'] = [];
  for (const part of PARTS) {
    const value = ownPartOf(schema, part);
    if (value === undefined) continue;
    if (part === 'body') {
      bodies = withErrorContext(part, () => readRequestContents(value, request));
      for (const { kind, schema, mediaType } of bodies) {
        if (kind !== 'foreign') requestSchemas.push({ part, schema, mediaType });
      }
    } else {
      // No compiler of Fastify's ever gets the cookies.
      const convert = part === 'cookies' ? fromStandardSchema : request;
      const declared = (parts[part] = withErrorContext(part, () => readTextPart(value, convert)));
      if (declared.kind !== 'foreign') requestSchemas.push({ part, schema: declared.schema });
    }
  }
  if (parts.cookies?.kind === 'foreign') {
    throw invalidRoute(
      'Its cookies are a JSON Schema, which Fastify ignores. Write them with nested({ ... }), ' +
        'or convert them with fromJsonSchema().',
    );
  }
  return {
    schema,
    parts,
    bodies,
    requestSchemas,
    responses: readResponses(schema.response, response),
    errors: readErrors(schema),
    security: readSecurity(schema),
    resolvers,
  };
}

const CONTRACTS = Symbol.for('stipule.contracts');
if (!(CONTRACTS in globalThis)) {
  Object.defineProperty(globalThis, CONTRACTS, { value: new WeakMap() });
}

/** Each covered route's contract, by its options and by its `schema`, for all copies of the plugin. */
export const contracts = Reflect.get(globalThis, CONTRACTS) as WeakMap<object, RouteContract>;

/** The contract of the route that an `onRoute` hook was given, at any later time. */
export function contractOf(route: RouteOptions): RouteContract {
  return contracts.get(route) ?? readContract(route.schema);
}

export function validatesRequest({ requestSchemas }: RouteContract): boolean {
  return requestSchemas.length > 0;
}

export function usesStipule(contract: RouteContract): boolean {
  const { responses, errors } = contract;
  if (validatesRequest(contract) || responses.some(isEnforced) || errors.length > 0) return true;
  return isGuarded(contract);
}

/** Whether a request must pass `auth` or a `resolve` to reach the handler. */
export function isGuarded({ security, resolvers }: RouteContract): boolean {
  return resolvers.length > 0 || (security !== undefined && security.alternatives.length > 0);
}

/** What a route's schema has for a part. Fastify also takes `query` for `querystring`. */
export function ownPartOf(schema: FastifySchema & { query?: unknown }, part: Part): unknown {
  if (part !== 'querystring') return schema[part];
  const { query, querystring } = schema;
  const isAmbiguous = query !== undefined && querystring !== undefined && query !== querystring;
  if (isAmbiguous && [query, querystring].some(isRouteSchema)) {
    throw invalidRoute('It has both query and querystring. Keep querystring.');
  }
  return querystring ?? query;
}

export function readTextPart(schema: unknown, convert: Convert): Declared {
  const map = contentMapOf(schema);
  if (map && Object.values(map).some((one) => isPlainObject(one) && isRouteSchema(one.schema))) {
    throw invalidRoute('Only a body has media types. Give the schema by itself.');
  }
  const declared = classify(schema, convert);
  if (declared.kind !== 'stream') return declared;
  throw invalidRoute('events() and jsonLines() stand only for a whole body or response.');
}

function readErrors({ errors }: { errors?: unknown }): readonly ErrorDefinition[] {
  if (errors === undefined) return [];
  if (!Array.isArray(errors) || !errors.every(isDefinedError)) {
    throw invalidRoute('Its errors must be a list of classes from defineError(): [OutOfStock].');
  }
  const definitions = [...new Set(errors.flatMap((member) => definitionOf(member) ?? []))];
  const names = definitions.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) {
    throw invalidRoute(`It lists two different errors named ${repeated}. Rename one.`);
  }
  return definitions;
}
