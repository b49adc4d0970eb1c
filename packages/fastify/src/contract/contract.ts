import { reflection, type Validator } from '@stipule/core';
import type { FastifySchema } from 'fastify';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import { definitionOf, isDefinedError, type ErrorDefinition } from '../problems/define-error.js';
import { PARTS, type Part } from '../schemas/problem.js';
import {
  classify,
  contentMapOf,
  isOwn,
  readRequestContents,
  type Content,
  type Declared,
} from './contents.js';
import { isEnforced, readResponses, type ResponseContract } from './responses.js';
import { readSecurity, type SecurityContract } from './security.js';

export * from './contents.js';
export * from './responses.js';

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
}

/** One of Stipule's schemas in a request. Only a body has a media type. */
interface RequestSchema {
  readonly part: Part;
  readonly schema: Validator;
  readonly mediaType?: string;
}

type Dictionary = Readonly<Record<string, unknown>>;

/** Reads a route's `schema` into its normal form. It compiles and changes nothing. */
export function readContract(schema: FastifySchema = {}): RouteContract {
  // Cast: Fastify's type lacks the alias `query`.
  const declared = schema as Dictionary;
  const parts: Partial<Record<TextPart, Declared>> = {};
  for (const part of PARTS) {
    const value = part === 'querystring' ? queryOf(declared) : declared[part];
    if (part !== 'body' && value !== undefined) {
      parts[part] = withErrorContext(part, () => readTextPart(value));
    }
  }
  return {
    schema,
    parts,
    bodies:
      schema.body === undefined
        ? []
        : withErrorContext('body', () => readRequestContents(schema.body)),
    responses: readResponses(schema),
    errors: readErrors(schema),
    security: readSecurity(schema),
  };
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

/** Whether Stipule validates any part of the route's requests. */
export function validatesRequest({ parts, bodies }: RouteContract): boolean {
  return bodies.some(isOwn) || Object.values(parts).some(isOwn);
}

/** Whether Stipule has anything to do on the route. */
export function usesStipule(contract: RouteContract): boolean {
  const { responses, errors, security } = contract;
  if (validatesRequest(contract) || responses.some(isEnforced) || errors.length > 0) return true;
  return security !== undefined && security.alternatives.length > 0;
}

function queryOf({ query, querystring }: Dictionary): unknown {
  const isAmbiguous = query !== undefined && querystring !== undefined && query !== querystring;
  if (isAmbiguous && [query, querystring].some(reflection.isSchema)) {
    throw invalidRoute('It has both query and querystring. Keep querystring.');
  }
  return querystring ?? query;
}

function readTextPart(schema: unknown): Declared {
  const entries = Object.values(contentMapOf(schema) ?? {});
  if (entries.some((entry) => isPlainObject(entry) && reflection.isSchema(entry.schema))) {
    throw invalidRoute('Only a body has media types. Give the nested({ ... }) schema by itself.');
  }
  const declared = classify(schema);
  if (declared.kind !== 'stream') return declared;
  throw invalidRoute('events() and jsonLines() stand only for a whole body or response.');
}

/** The errors that a route lists. */
export function readErrors({ errors }: { errors?: unknown }): readonly ErrorDefinition[] {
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
