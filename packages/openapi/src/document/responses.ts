import { reflection } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import { mapValues } from '../json-schema/keywords.js';
import type { Io } from '../json-schema/types.js';
import { describeRules } from '../json-schema/writer.js';
import { readContent, writeContent } from './content.js';
import { pickExtensions, pickDefined, unlessEmpty } from './copy.js';
import { firstDescriptionOf } from './media-details.js';
import { writeHeader } from './parameters.js';
import { isHidden, isRequired, type Json, readSchema, type Scope } from './scope.js';
import { explainStream, writeStream } from './streams.js';
import { styleOf } from './styles.js';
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

function writeHeaders(response: OperationResponse, io: Io, scope: Scope): Json {
  const headers = Object.entries(response.headers ?? {}).flatMap(([name, source]) => {
    const schema = readSchema(source, scope, io, true);
    if (isHidden(schema, scope)) return [];
    const field = { schema, isRequired: reflection.isSchema(source) && isRequired(source) };
    const { style, explode, isDeclared } = styleOf(schema, 'header', scope.plain.registry);
    return [[name, writeHeader(field, scope, isDeclared ? { style, explode } : {})] as const];
  });
  return Object.fromEntries(headers);
}

function writeResponse(status: string, response: OperationResponse, scope: Scope): Json {
  const io = scope.request === 'input' ? 'output' : 'input';
  const { content = {}, contentDetails, streams = {} } = response;
  const schemas = readContent(content, io, scope);
  const [first] = Object.values(schemas);
  const description =
    response.description ??
    firstDescriptionOf(contentDetails) ??
    (first && scope.plain.registry.resolve(first).description) ??
    STATUS_NAMES[status] ??
    STATUS_NAMES[`${status.charAt(0)}XX`] ??
    'Any other answer';
  const streamNotes = Object.entries(streams).flatMap(([mediaType, items]) =>
    scope.version === '3.2' ? [] : [explainStream(mediaType, items)],
  );
  return {
    ...pickDefined(response, ['summary']),
    description: describeRules(description, streamNotes),
    ...unlessEmpty('headers', writeHeaders(response, io, scope)),
    ...unlessEmpty('content', {
      ...writeContent(schemas, contentDetails, scope),
      ...mapValues(streams, (items, mediaType) =>
        writeStream(items, contentDetails?.[mediaType], io, scope),
      ),
    }),
    ...pickDefined(response, ['links']),
    ...pickExtensions(response),
  };
}

/** The Responses Object. OpenAPI needs at least one response. */
export function writeResponses(
  responses: Readonly<Record<string, OperationResponse>>,
  scope: Scope,
): Json {
  // V8 would store the key 400 in an array of 400 slots. After a huge key it uses a dictionary.
  const written: Json = { [FAR_INDEX]: undefined };
  Reflect.deleteProperty(written, FAR_INDEX);
  for (const [key, response] of Object.entries(responses)) {
    const status = toStatus(key);
    written[status] = writeResponse(status, response, scope);
  }
  return Object.keys(written).length > 0 ? written : { default: { description: 'Any answer' } };
}
