import type {
  Content as DocumentedContent,
  Io,
  OperationBody,
  OperationParameters,
  OperationResponse,
  SchemaSource,
} from '@stipule/openapi';
import { reflection } from '@stipule/core';
import {
  type Content,
  contentMapOf,
  type ResponseContract,
  type RouteContract,
  type TextPart,
} from '../contract/contract.js';
import { readForeignSchema } from './foreign-schema.js';

/** Told of a part whose schema belongs to a library that gives no JSON Schema. */
type OnUnreadable = (part: string) => void;

const LOCATIONS: readonly [TextPart, keyof OperationParameters][] = [
  ['params', 'path'],
  ['querystring', 'query'],
  ['headers', 'header'],
  ['cookies', 'cookie'],
];

const STATUSES_WITHOUT_BODY = new Set(['204', '304']);

/** The schemas of a route's path, query, headers and cookies. */
export function describeParameters(
  { parts }: RouteContract,
  onUnreadable: OnUnreadable,
): OperationParameters {
  const parameters: OperationParameters = {};
  for (const [part, location] of LOCATIONS) {
    const declared = parts[part];
    // Fastify's own compilers know nothing of cookies.
    if (declared === undefined || (part === 'cookies' && declared.kind === 'foreign')) continue;
    const source = toSource(declared.schema, 'input');
    if (source === undefined) onUnreadable(part);
    else parameters[location] = source;
  }
  return parameters;
}

/** A route's request body, if it declares one. */
export function describeBody(
  { bodies, schema }: RouteContract,
  onUnreadable: OnUnreadable,
): OperationBody | undefined {
  if (bodies.length === 0) return undefined;
  const contents = contentMapOf(schema.body) ? bodies : relabel(bodies, schema.consumes);
  return {
    content: describeContent(contents, 'input', () => onUnreadable('body')),
    required: !bodies.some(
      (body) => body.kind !== 'foreign' && reflection.acceptsAbsent(body.schema),
    ),
  };
}

/** One answer of a route, as it is sent for the given method. */
export function describeResponse(
  answer: ResponseContract,
  { method, produces }: { method: string; produces: readonly string[] | undefined },
  onUnreadable: OnUnreadable,
): OperationResponse {
  const { status, description, headers = {}, isBare } = answer;
  const report = (): void => onUnreadable(`${status} response`);
  const response: OperationResponse = { description };
  if (Object.keys(headers).length > 0) {
    response.headers = Object.fromEntries(
      Object.entries(headers).map(([name, schema]) => [name, toSource(schema, 'output') ?? true]),
    );
  }
  if (method !== 'HEAD' && !STATUSES_WITHOUT_BODY.has(status) && answer.contents.length > 0) {
    const isSuccess = status.startsWith('2');
    const contents = isBare && isSuccess ? relabel(answer.contents, produces) : answer.contents;
    response.content = describeContent(contents, 'output', report);
  }
  return response;
}

/** A bare JSON Schema holds for any media type, which `consumes` or `produces` may name. */
function relabel(
  contents: readonly Content[],
  mediaTypes: readonly string[] | undefined,
): readonly Content[] {
  const [content] = contents;
  if (content?.kind !== 'foreign' || !mediaTypes?.length) return contents;
  return mediaTypes.map((mediaType) => ({ ...content, mediaType }));
}

function describeContent(
  contents: readonly Content[],
  io: Io,
  onUnreadable: () => void,
): DocumentedContent {
  return Object.fromEntries(
    contents.map(({ mediaType, kind, schema }) => {
      const source = kind === 'binary' ? 'binary' : toSource(schema, io);
      if (source === undefined) onUnreadable();
      return [mediaType, source ?? true];
    }),
  );
}

function toSource(schema: unknown, io: Io): SchemaSource | undefined {
  return reflection.isSchema(schema) ? schema : readForeignSchema(schema, io);
}
