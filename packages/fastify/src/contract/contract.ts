import { reflection, type Validator } from '@stipule/core';
import type { FastifySchema } from 'fastify';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import { PARTS, type Part } from '../schemas/problem.js';
import {
  classify,
  contentMapOf,
  isOwn,
  readContents,
  type Content,
  type Declared,
} from './contents.js';
import { isEnforced, readResponses, type ResponseContract } from './responses.js';
import type { SecurityContract } from './security.js';

export * from './contents.js';
export * from './responses.js';

/** The parts of a request that arrive as named texts. */
export type TextPart = Exclude<Part, 'body'>;

/** A route's `schema` in one form, whichever of the spellings it used. */
export interface RouteContract {
  /** The schema as declared, for `summary`, `tags` and the like. */
  readonly schema: FastifySchema;
  readonly parts: Readonly<Partial<Record<TextPart, Declared>>>;
  /** One entry for each media type; none if the route declares no body. */
  readonly bodies: readonly Content[];
  readonly responses: readonly ResponseContract[];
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
      schema.body === undefined ? [] : withErrorContext('body', () => readContents(schema.body)),
    responses: readResponses(schema),
  };
}

/** The request schemas that are Stipule's, in the order in which they run. */
export function requestSchemasOf({ parts, bodies }: RouteContract): RequestSchema[] {
  return PARTS.flatMap((part): RequestSchema[] => {
    const declared: readonly (Declared | undefined)[] = part === 'body' ? bodies : [parts[part]];
    return declared.flatMap((one) => (one && one.kind !== 'foreign' ? [{ part, ...one }] : []));
  });
}

/** Whether Stipule validates any part of the route's requests. */
export function validatesRequest({ parts, bodies }: RouteContract): boolean {
  return bodies.some(isOwn) || Object.values(parts).some(isOwn);
}

/** Whether Stipule has anything to do on the route. */
export function usesStipule(contract: RouteContract): boolean {
  return validatesRequest(contract) || contract.responses.some(isEnforced);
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
  return classify(schema);
}
