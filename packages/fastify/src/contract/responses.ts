import { reflection, type Validator } from '@stipule/core';
import { isPlainObject, mapProperties } from '@stipule/core/internal';
import { type Extensions, getOpenAPI } from '@stipule/openapi';
import { isLibrarySchema, toWriter } from '@stipule/openapi/internal';
import type { FastifySchema } from 'fastify';
import { invalidRoute, withErrorContext } from '../errors/mistakes.js';
import { DocumentedResponse, type ResponseDetails } from '../schemas/content.js';
import { isEmpty } from '../schemas/raw-bodies.js';
import { type Content, contentMapOf, isOwn, readContents } from './contents.js';
import { adoptResponse } from './libraries.js';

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

/** Reads what a route's schema declares about its responses. */
export function readResponses({ response: responses }: FastifySchema): ResponseContract[] {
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
  const body: unknown =
    value instanceof DocumentedResponse ? adoptResponse(value.documentedBody) : value;
  const details = detailsOf(value);
  const { summary, description, headers, links } = details;
  const hasNoBody = reflection.isSchema(body) && isEmpty(body);
  const isBare = contentMapOf(body) === undefined;
  const response: ResponseContract = {
    status: status.toLowerCase(),
    contents: hasNoBody ? [] : readContents(body, true),
    isBare,
    summary,
    description: description ?? (hasNoBody ? descriptionOf(body) : undefined),
    headers: headers && readHeaders(headers),
    links,
    // The `x-` keys of a bare JSON Schema belong to that schema.
    extensions: isBare && body === value ? undefined : extensionsOf(details),
  };
  if (value instanceof DocumentedResponse && !isEnforced(response)) {
    throw invalidRoute('response() takes a Stipule schema. Give a JSON Schema by itself.');
  }
  if (isEnforced(response) && !STATUS.test(response.status)) {
    throw invalidRoute(`The response key "${status}" is no status. Use 200, 2xx or default.`);
  }
  return response;
}

function readHeaders(given: NonNullable<ResponseDetails['headers']>): ResponseContract['headers'] {
  if (!reflection.isSchema(given) && !isLibrarySchema(given)) {
    return isPlainObject(given) ? mapProperties(given, adoptResponse) : given;
  }
  return Object.fromEntries(reflection.getFields(toWriter(given)));
}

function detailsOf(value: unknown): ResponseDetails {
  if (value instanceof DocumentedResponse) return value.details;
  return isPlainObject(value) ? value : {};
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
