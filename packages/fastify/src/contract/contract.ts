import { reflection, type Validator } from '@stipule/core';
import type { FastifySchema } from 'fastify';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { essenceOf, isJsonType, isMediaRange, JSON_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { isPlainObject } from '../plain-object.js';
import { DocumentedResponse, type ResponseDetails } from '../schemas/content.js';
import { isProblem, PARTS, type Part } from '../schemas/problem.js';
import { binaryTypeOf, isEmpty } from '../schemas/raw-bodies.js';
import { propertiesOf } from '../schemas/shape.js';
import { checkWhollyForeign } from './misplaced.js';

/** The parts of a request that arrive as named texts. */
export type TextPart = Exclude<Part, 'body'>;

/** A schema, and who enforces it: `foreign` is JSON Schema, or another compiler's. */
export type Declared =
  | { readonly kind: 'stipule' | 'binary'; readonly schema: Validator }
  | { readonly kind: 'foreign'; readonly schema: unknown };

/** A body under one media type or range. */
export type Content = Declared & {
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** As it was declared, with any parameters. */
  readonly contentType: string;
};

/** What a route answers with one status. */
export interface ResponseContract {
  /** `200`, `2xx` or `default`, in lower case. */
  readonly status: string;
  /** One entry for each media type; none for `empty()`. */
  readonly contents: readonly Content[];
  /** Whether one schema stands for the whole response, without a content map. */
  readonly isBare: boolean;
  readonly description?: string;
  /** Header names to validators or JSON Schemas. */
  readonly headers?: Readonly<Record<string, unknown>>;
}

/** A route's `schema` in one form, whichever of the spellings it used. */
export interface RouteContract {
  /** The schema as declared, for `summary`, `tags` and the like. */
  readonly schema: FastifySchema;
  readonly parts: Readonly<Partial<Record<TextPart, Declared>>>;
  /** One entry for each media type; none if the route declares no body. */
  readonly bodies: readonly Content[];
  readonly responses: readonly ResponseContract[];
}

/** One of Stipule's schemas in a request. Only a body has a media type. */
interface RequestSchema {
  readonly part: Part;
  readonly schema: Validator;
  readonly mediaType?: string;
}

type Dictionary = Readonly<Record<string, unknown>>;

const STATUS = /^(?:[1-5](?:\d\d|xx)|default)$/;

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
    responses: readResponses(schema.response),
  };
}

/** Whether Stipule enforces the response; one without contents is `empty()`. */
export function isEnforced(response: ResponseContract): boolean {
  const { contents, isBare } = response;
  return contents.length === 0 ? isBare : contents.some(isOwn);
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

/** Whether the schema is Stipule's to enforce. */
export function isOwn({ kind }: Declared): boolean {
  return kind !== 'foreign';
}

/** Whether Stipule has anything to do on the route. */
export function usesStipule(contract: RouteContract): boolean {
  return validatesRequest(contract) || contract.responses.some(isEnforced);
}

/**
 * The entry for a media type: its own, else the narrowest range. With `isJsonAlike`, every JSON
 * type may use the entry for `application/json`.
 */
export function findContent(
  contents: readonly Content[],
  mediaType: string,
  isJsonAlike: boolean,
): Content | undefined {
  const candidates = [mediaType, `${mediaType.split('/', 1)[0]}/*`, '*/*'];
  if (isJsonAlike && isJsonType(mediaType)) candidates.splice(1, 0, JSON_TYPE);
  for (const candidate of candidates) {
    const content = contents.find((entry) => entry.mediaType === candidate);
    if (content !== undefined) return content;
  }
  return undefined;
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

function classify(schema: unknown): Declared {
  if (reflection.isSchema(schema)) {
    return { kind: binaryTypeOf(schema) === undefined ? 'stipule' : 'binary', schema };
  }
  checkWhollyForeign(schema);
  return { kind: 'foreign', schema };
}

/** The entries of a Fastify content map; undefined for anything else. */
export function contentMapOf(body: unknown): Dictionary | undefined {
  return isPlainObject(body) && isPlainObject(body.content) ? body.content : undefined;
}

function readContents(body: unknown): Content[] {
  const map = contentMapOf(body);
  if (map === undefined) return [toContent(impliedType(body), body)];
  return Object.entries(map).map(([contentType, entry]) => {
    if (reflection.isSchema(entry)) {
      throw invalidRoute(`The content entry ${contentType} is a schema. Write { schema: ... }.`);
    }
    return toContent(contentType, isPlainObject(entry) ? entry.schema : undefined);
  });
}

function toContent(contentType: string, schema: unknown): Content {
  const declared = classify(schema);
  if (declared.kind !== 'foreign' && !isMediaRange(contentType)) {
    throw invalidRoute(
      `The content key "${String(contentType)}" is no media type, as text/csv is.`,
    );
  }
  return { mediaType: essenceOf(contentType), contentType, ...declared };
}

function impliedType(schema: unknown): string {
  if (!reflection.isSchema(schema)) return JSON_TYPE;
  return binaryTypeOf(schema) ?? (isProblem(schema) ? PROBLEM_TYPE : JSON_TYPE);
}

function readResponses(responses: unknown): ResponseContract[] {
  const isOneResponse = reflection.isSchema(responses) || responses instanceof DocumentedResponse;
  if (isOneResponse || contentMapOf(responses) !== undefined) {
    throw invalidRoute('Its response has no status. Write response: { 200: schema }.');
  }
  return Object.entries(responses ?? {}).map(([status, value]) =>
    withErrorContext(`response ${status}`, () => readResponse(status, value)),
  );
}

/** Reads one entry of `schema.response`. */
export function readResponse(status: string, value: unknown): ResponseContract {
  const body: unknown = value instanceof DocumentedResponse ? value.documentedBody : value;
  const { description, headers } = detailsOf(value);
  const response: ResponseContract = {
    status: status.toLowerCase(),
    contents: reflection.isSchema(body) && isEmpty(body) ? [] : readContents(body),
    isBare: contentMapOf(body) === undefined,
    description,
    headers: reflection.isSchema(headers) ? Object.fromEntries(propertiesOf(headers)) : headers,
  };
  if (value instanceof DocumentedResponse && !isEnforced(response)) {
    throw invalidRoute('response() takes a Stipule schema. Give a JSON Schema by itself.');
  }
  if (isEnforced(response) && !STATUS.test(response.status)) {
    throw invalidRoute(`The response key "${status}" is no status. Use 200, 2xx or default.`);
  }
  return response;
}

function detailsOf(value: unknown): ResponseDetails {
  if (value instanceof DocumentedResponse) return value.details;
  return isPlainObject(value) ? value : {};
}
