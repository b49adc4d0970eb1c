import { reflection } from '@stipule/core';
import type { FastifySchema } from 'fastify';
import { withErrorContext } from '../errors/error-context.js';
import { invalidRoute } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import { DocumentedResponse, type ResponseDetails } from '../schemas/content.js';
import { isEmpty } from '../schemas/raw-bodies.js';
import { propertiesOf } from '../schemas/shape.js';
import { contentMapOf, isOwn, readContents, type Content } from './contents.js';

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
