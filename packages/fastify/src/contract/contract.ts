/* What a route declares, in one form however it was written. */
import { never, reflection, type Validator } from '@stipule/core';
import { isPlainObject, mapProperties } from '@stipule/core/internal';
import {
  type Extensions,
  fromStandardSchema,
  getOpenAPI,
  type StandardSchema,
} from '@stipule/openapi';
import { isLibrarySchema, toWriter } from '@stipule/openapi/internal';
import type { FastifyRequest, FastifySchema, RouteOptions } from 'fastify';
import { invalidRoute, withErrorContext } from '../errors.js';
import { essenceOf, isJsonType, isMediaRange, JSON_TYPE, PROBLEM_TYPE } from '../media-type.js';
import { definitionOf, type ErrorDefinition, isDefinedError } from '../problems/problem.js';
import {
  binaryTypeOf,
  empty,
  isDocumentedResponse,
  isEmpty,
  isRouteSchema,
  type ResponseDetails,
} from '../schemas/bodies.js';
import { isProblem, type Part, PARTS } from '../schemas/problem.js';
import type { StreamDeclaration, StreamOptions } from '../schemas/stream.js';
import { checkSameCopy, checkWhollyForeign } from './misplaced.js';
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

/** A schema, and who enforces it: `foreign` is JSON Schema, or another compiler's. */
export type Declared =
  | { readonly kind: 'stipule' | 'binary'; readonly schema: Validator }
  /** A body of many items. `schema` describes the data of one of them. */
  | { readonly kind: 'stream'; readonly schema: Validator; readonly stream: StreamDeclaration }
  | { readonly kind: 'foreign'; readonly schema: unknown };

/** A body under one media type or range. */
export type Content = Declared & {
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** As it was declared, with any parameters. */
  readonly contentType: string;
  /** What its entry in a content map holds besides `schema`, such as `examples`. */
  readonly details?: Dictionary | undefined;
};

type Dictionary = Readonly<Record<string, unknown>>;

/** Whether the schema is Stipule's to enforce. */
export function isOwn({ kind }: Declared): boolean {
  return kind !== 'foreign';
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

/**
 * Makes a Stipule schema of one from Zod, Valibot or the like, so that nothing later knows of it.
 * Undefined where the app has a compiler of its own, which then gets such schemas.
 */
type Convert = ((schema: StandardSchema) => Validator) | undefined;

/** The conversion for a response's body or header. */
export function toResponseSchema(schema: StandardSchema): Validator {
  const writer = toWriter(schema);
  // This is `z.void()` or `z.undefined()`.
  return reflection.isValidator(writer, reflection.getValidatorId(never())) ? empty() : writer;
}

/** Tells who enforces a schema. Throws for a Stipule schema that is wrapped in a plain object. */
function classify(given: unknown, convert: Convert): Declared {
  const schema = convert && isLibrarySchema(given) ? convert(given) : given;
  if (!reflection.isSchema(schema)) {
    checkWhollyForeign(schema, convert !== undefined);
    return { kind: 'foreign', schema };
  }
  const stream = reflection.getOptions<StreamOptions>(schema).getStream?.();
  if (stream !== undefined) return { kind: 'stream', schema: stream.anyData, stream };
  return { kind: binaryTypeOf(schema) === undefined ? 'stipule' : 'binary', schema };
}

/** The entries of a Fastify content map; undefined for anything else. */
export function contentMapOf(body: unknown): Dictionary | undefined {
  return isPlainObject(body) && isPlainObject(body.content) ? body.content : undefined;
}

/** Reads the body of a request. Clients send JSON Lines under either of two media types. */
function readRequestContents(body: unknown, convert: Convert): Content[] {
  const contents = readContents(body, convert);
  if (contents.some((one) => one.kind === 'stream' && !one.stream.asBody)) {
    throw invalidRoute('events() stands only for a response.');
  }
  const [first] = contents;
  if (first?.kind !== 'stream' || contentMapOf(body) !== undefined) return contents;
  const mediaTypes = new Set([first.mediaType, 'application/jsonl', 'application/x-ndjson']);
  return [...mediaTypes].map((mediaType) => ({ ...first, mediaType, contentType: mediaType }));
}

/** Reads a body, which is a schema or a content map, into one entry for each media type. */
function readContents(body: unknown, convert: Convert): Content[] {
  const map = contentMapOf(body);
  if (map === undefined) return [toContent(classify(body, convert))];
  return Object.entries(map).map(([contentType, entry]) => {
    if (reflection.isSchema(entry) || (convert && isLibrarySchema(entry))) {
      throw invalidRoute(`The content entry ${contentType} is a schema. Write { schema: ... }.`);
    }
    const { schema, ...details }: Dictionary = isPlainObject(entry) ? entry : {};
    const content = toContent(classify(schema, convert), contentType);
    if (isOwn(content) && !isMediaRange(contentType)) {
      throw invalidRoute(
        `The content key "${String(contentType)}" is no media type, as text/csv is.`,
      );
    }
    if (content.kind === 'stream' && !content.stream.allowsType(content.mediaType)) {
      throw invalidRoute(
        `This stream cannot be sent as ${content.mediaType}. Name it ${content.stream.contentType}.`,
      );
    }
    return Object.keys(details).length === 0 ? content : { ...content, details };
  });
}

function toContent(declared: Declared, contentType = impliedType(declared)): Content {
  return { mediaType: essenceOf(contentType), contentType, ...declared };
}

function impliedType(declared: Declared): string {
  if (declared.kind === 'foreign') return JSON_TYPE;
  if (declared.kind === 'stream') return declared.stream.contentType;
  return binaryTypeOf(declared.schema) ?? (isProblem(declared.schema) ? PROBLEM_TYPE : JSON_TYPE);
}

/** What a route answers with one status. */
export interface ResponseContract {
  /** `200`, `2xx` or `default`, in lower case. */
  readonly status: string;
  /** One entry for each media type; none for `empty()`. */
  readonly contents: readonly Content[];
  /** Whether one schema stands for the whole response, without a content map. */
  readonly isBare: boolean;
  readonly summary?: string;
  readonly description?: string;
  /** Header names to validators or JSON Schemas. */
  readonly headers?: Readonly<Record<string, unknown>>;
  readonly links?: ResponseDetails['links'];
  /** The `x-` keys beside the description; undefined if there are none. */
  readonly extensions?: Extensions | undefined;
}

const STATUS = /^(?:[1-5](?:\d\d|xx)|default)$/;

/** Whether Stipule enforces the response; one without contents is `empty()`. */
export function isEnforced(response: ResponseContract): boolean {
  const { contents, isBare } = response;
  return contents.length === 0 ? isBare : contents.some(isOwn);
}

function readResponses(responses: unknown, convert: Convert): ResponseContract[] {
  checkSameCopy(responses);
  if (isRouteSchema(responses) || isDocumentedResponse(responses) || contentMapOf(responses)) {
    throw invalidRoute('Its response has no status. Write response: { 200: schema }.');
  }
  return Object.entries(responses ?? {}).map(([status, value]) =>
    withErrorContext(`response ${status}`, () => readResponse(status, value, convert)),
  );
}

export function readResponse(status: string, value: unknown, convert?: Convert): ResponseContract {
  const isDocumented = isDocumentedResponse(value);
  const body = isDocumented ? value.documentedBody : value;
  // No compiler of the app's can read `response()`.
  const contents = readContents(body, isDocumented ? toResponseSchema : convert);
  const isBare = contentMapOf(body) === undefined;
  const bare = isBare && contents[0]?.kind !== 'foreign' ? contents[0]?.schema : undefined;
  // A JSON Schema or a content map holds its own details.
  const details: ResponseDetails = isDocumented
    ? value.details
    : !bare && isPlainObject(body)
      ? body
      : {};
  const { summary, description, headers, links } = details;
  const hasNoBody = bare !== undefined && isEmpty(bare);
  const response: ResponseContract = {
    status: status.toLowerCase(),
    contents: hasNoBody ? [] : contents,
    isBare,
    summary,
    description: description ?? (hasNoBody ? descriptionOf(bare) : undefined),
    headers: headers && readHeaders(headers),
    links,
    // The `x-` keys of a bare JSON Schema belong to that schema.
    extensions: isBare && !isDocumented ? undefined : extensionsOf(details),
  };
  if (isDocumented && !isEnforced(response)) {
    throw invalidRoute('response() takes a Stipule schema. Give a JSON Schema by itself.');
  }
  if (isEnforced(response) && !STATUS.test(response.status)) {
    throw invalidRoute(`The response key "${status}" is no status. Use 200, 2xx or default.`);
  }
  return response;
}

function readHeaders(given: NonNullable<ResponseDetails['headers']>): ResponseContract['headers'] {
  if (isRouteSchema(given)) return Object.fromEntries(reflection.getFields(toWriter(given)));
  checkSameCopy(given);
  return mapProperties(given, (one) =>
    reflection.isSchema(one) ? one : classify(one, toResponseSchema).schema,
  );
}

/** The document shows no schema for `empty()`, so its description becomes that of the response. */
function descriptionOf(schema: Validator): string | undefined {
  return (
    getOpenAPI(schema).description ?? reflection.getOptions<{ detail?: string }>(schema).detail
  );
}

function extensionsOf(details: ResponseDetails): Extensions | undefined {
  const entries = Object.entries(details).filter(([key]) => key.startsWith('x-'));
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

/** Finds a status as Fastify does: by its code, then by its class, such as `2xx`, then `default`. */
export function findResponse(
  responses: readonly ResponseContract[],
  status: number,
): ResponseContract | undefined {
  const keys = [String(status), `${Math.trunc(status / 100)}xx`, 'default'];
  // A 206 is a part of what the 200 describes.
  if (status === 206) keys.splice(2, 0, '200');
  for (const key of keys) {
    const response = responses.find((one) => one.status === key);
    if (response !== undefined) return response;
  }
  return undefined;
}
