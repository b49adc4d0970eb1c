import { reflection } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import type { Io } from '../json-schema/types.js';
import { type ConvertedContent, describeStreams, readContent, writeContent } from './content.js';
import { copyDefined, copyExtensions, setUnlessEmpty } from './copy.js';
import { firstDescriptionOf } from './media-details.js';
import { writeField } from './parameters.js';
import {
  isHidden,
  isRequired,
  type Json,
  readSchema,
  type OperationContext,
} from './operation-context.js';
import type { OperationResponse } from './types.js';

const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/;

const FAR_INDEX = 2 ** 30;

const STATUS_NAMES: Readonly<Record<string, string>> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  206: 'Partial Content',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
  307: 'Temporary Redirect',
  308: 'Permanent Redirect',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
  '1XX': 'Information',
  '2XX': 'Success',
  '3XX': 'Redirection',
  '4XX': 'Client error',
  '5XX': 'Server error',
};

function toStatus(key: string): string {
  const status = key.replace(/xx$/i, 'XX');
  if (STATUS.test(status)) return status;
  throw invalidOptions(
    `"${key}" is not a status. Use a code such as 200, a class such as 2xx, or default.`,
  );
}

function writeHeaders(
  headers: OperationResponse['headers'] = {},
  io: Io,
  context: OperationContext,
): Json {
  const written = Object.entries(headers).flatMap(([name, source]) => {
    const schema = readSchema(source, context, io, true);
    if (isHidden(schema, context)) return [];
    const field = { schema, isRequired: reflection.isSchema(source) && isRequired(source) };
    return [[name, writeField({}, field, 'header', context)] as const];
  });
  return Object.fromEntries(written);
}

function describeResponse(
  status: string,
  { description, contentDetails, streams }: OperationResponse,
  schemas: ConvertedContent,
  context: OperationContext,
): string | undefined {
  const firstSchema = schemas[0]?.schema;
  const text =
    description ??
    firstDescriptionOf(contentDetails) ??
    (firstSchema && context.plain.registry.resolve(firstSchema).description) ??
    STATUS_NAMES[status] ??
    STATUS_NAMES[`${status.charAt(0)}XX`] ??
    'Any other answer';
  return describeStreams(text, streams, context);
}

function writeResponse(
  status: string,
  response: OperationResponse,
  context: OperationContext,
): Json {
  const io = context.request === 'input' ? 'output' : 'input';
  const { headers } = response;
  const schemas = readContent(response.content ?? {}, io, context);
  const written = copyDefined({}, response, ['summary']);
  written.description = describeResponse(status, response, schemas, context);
  if (headers) setUnlessEmpty(written, 'headers', writeHeaders(headers, io, context));
  setUnlessEmpty(written, 'content', writeContent(schemas, response, io, context));
  copyDefined(written, response, ['links']);
  return copyExtensions(written, response);
}

/** The Responses Object. OpenAPI needs at least one response. */
export function writeResponses(
  responses: Readonly<Record<string, OperationResponse>>,
  context: OperationContext,
): Json {
  const entries = Object.entries(responses);
  if (entries.length === 0) return { default: { description: 'Any answer' } };
  // V8 would store the key 400 in an array of 400 slots. After a huge key it uses a dictionary.
  const written: Json = { [FAR_INDEX]: undefined };
  Reflect.deleteProperty(written, FAR_INDEX);
  for (const [key, response] of entries) {
    const status = toStatus(key);
    written[status] = writeResponse(status, response, context);
  }
  return written;
}
