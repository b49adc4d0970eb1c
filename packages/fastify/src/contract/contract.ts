import { allOf, nested, reflection, string, type Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { fromStandardSchema } from '@stipule/openapi';
import type { FastifyRequest, FastifySchema, RouteOptions } from 'fastify';
import { invalidRoute, withErrorContext } from '../errors.js';
import { definitionOf, type ErrorDefinition, isDefinedError } from '../problems/problem.js';
import { pathParameters } from '../route-path.js';
import { isRouteSchema } from '../schemas/bodies.js';
import { type Part, PARTS } from '../schemas/problem.js';
import {
  adopt,
  classify,
  type Content,
  contentMapOf,
  type Convert,
  type Declared,
  isEnforced,
  isOwn,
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

/** What `routeDefaults()` adds to a route's request. Each list starts with the outermost. */
export type Shared = Readonly<Partial<Record<TextPart, readonly unknown[]>>> & {
  readonly resolve?: readonly Resolver[];
};

/** One of Stipule's schemas in a request. Only a body has a media type. */
interface RequestSchema {
  readonly part: Part;
  readonly schema: Validator;
  readonly mediaType?: string;
}

export type Conversions = Partial<Record<'request' | 'response', Convert>>;

/** Reads a route's `schema` into its normal form. It compiles and changes nothing. */
export function readContract(
  schema: FastifySchema = {},
  { request, response }: Conversions = {},
  shared: Shared = {},
  url = '',
): RouteContract {
  const parts: Partial<Record<TextPart, Declared>> = {};
  for (const part of PARTS) {
    if (part === 'body') continue;
    const value = part === 'querystring' ? queryOf(schema) : schema[part];
    const inherited = shared[part];
    if (value === undefined && inherited === undefined) continue;
    parts[part] = withErrorContext(part, () => {
      // No compiler of Fastify's ever gets the cookies.
      if (!inherited) return readTextPart(value, part === 'cookies' ? fromStandardSchema : request);
      if (value !== undefined) return mergeParts(part, [...inherited, value], []);
      // The path's other parameters stay what they are without a schema.
      return mergeParts(part, inherited, part === 'params' ? pathParameters(url) : []);
    });
  }
  const { body } = schema;
  return {
    schema,
    parts,
    bodies:
      body === undefined ? [] : withErrorContext('body', () => readRequestContents(body, request)),
    responses: readResponses(schema.response, response),
    errors: readErrors(schema),
    security: readSecurity(schema),
    resolvers: shared.resolve ?? [],
  };
}

/** Each route as it was declared, before Stipule removed its schemas from what Fastify compiles. */
export const contracts = new WeakMap<RouteOptions, RouteContract>();

/** The contract of the route that an `onRoute` hook was given, at any later time. */
export function contractOf(route: RouteOptions): RouteContract {
  return contracts.get(route) ?? readContract(route.schema);
}

/** The request schemas that are Stipule's, in the order in which they run. */
export function requestSchemasOf({ parts, bodies }: RouteContract): RequestSchema[] {
  const schemas: RequestSchema[] = [];
  for (const part of PARTS) {
    const declared = part === 'body' ? undefined : parts[part];
    if (declared && declared.kind !== 'foreign') schemas.push({ part, schema: declared.schema });
  }
  for (const { kind, schema, mediaType } of bodies) {
    if (kind !== 'foreign') schemas.push({ part: 'body', schema, mediaType });
  }
  return schemas;
}

export function validatesRequest({ parts, bodies }: RouteContract): boolean {
  return bodies.some(isOwn) || Object.values(parts).some(isOwn);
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

function queryOf({ query, querystring }: FastifySchema & { query?: unknown }): unknown {
  const isAmbiguous = query !== undefined && querystring !== undefined && query !== querystring;
  if (isAmbiguous && [query, querystring].some(isRouteSchema)) {
    throw invalidRoute('It has both query and querystring. Keep querystring.');
  }
  return querystring ?? query;
}

function readTextPart(schema: unknown, convert: Convert): Declared {
  const entries = Object.values(contentMapOf(schema) ?? {});
  if (entries.some((entry) => isPlainObject(entry) && isRouteSchema(entry.schema))) {
    throw invalidRoute('Only a body has media types. Give the nested({ ... }) schema by itself.');
  }
  const declared = classify(adopt(schema, convert));
  if (declared.kind !== 'stream') return declared;
  throw invalidRoute('events() and jsonLines() stand only for a whole body or response.');
}

/** One schema for a part that defaults share with a route. `others` are text, unless declared. */
function mergeParts(
  part: TextPart,
  values: readonly unknown[],
  others: readonly { name: string; optional: boolean }[],
): Declared {
  const names = new Set<string>();
  const schemas = values.map((value) => {
    const { kind, schema } = readTextPart(value, fromStandardSchema);
    if (kind !== 'stipule') {
      throw invalidRoute(
        'routeDefaults() shares this part, and cannot merge a JSON Schema. Write it with ' +
          'nested({ ... }), or convert it with fromJsonSchema().',
      );
    }
    const own = reflection
      .getFields(schema)
      .map(([name]) => (part === 'headers' ? name.toLowerCase() : name));
    const repeated = own.find((name) => names.has(name));
    if (repeated !== undefined) {
      throw invalidRoute(`"${repeated}" is declared by routeDefaults() already. Declare it once.`);
    }
    for (const name of own) names.add(name);
    return schema;
  });
  for (const { name, optional } of others) {
    if (!names.has(name)) schemas.push(nested({ [name]: string({ optional }) }));
  }
  if (schemas.length === 1) return { kind: 'stipule', schema: schemas[0]! };
  const nestedId = reflection.getValidatorId(nested({}));
  // One object is quicker to check than several, and is the same unless one of them has options.
  const isBare = (schema: Validator): boolean =>
    reflection.isValidator(schema, nestedId) &&
    Object.keys(reflection.getOptions(schema)).length === 0;
  const schema = schemas.every(isBare)
    ? nested(Object.fromEntries(schemas.flatMap(reflection.getFields)))
    : allOf(schemas);
  return { kind: 'stipule', schema };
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
