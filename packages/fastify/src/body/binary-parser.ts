import { Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { reflection } from '@stipule/core';
import type { FastifyRequest } from 'fastify';
import type { RouteSetup } from '../contract/route-setup.js';
import { HttpError, quoteName } from '../errors/http-error.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { essenceOf } from '../media-type.js';
import { IncomingMessage } from '../node-http.js';
import { alreadyReadError } from './already-read.js';
import {
  appParserFor,
  bodyLimitOf,
  bytesParser,
  runParser,
  streamParser,
  takesStream,
} from './app-parser.js';
import { afterAppParser } from './checked-bytes.js';
import { LimitedStream, toStream, type SizeLimits } from './limited-stream.js';

/** The requests whose bytes are still in a `Content-Encoding`, unless a parser undoes it. */
const encodedRequests = new WeakSet<FastifyRequest>();

/** Under `strict`, notes a body that is encoded and that no `preParsing` hook has replaced. */
export function noteEncoding(request: FastifyRequest, payload: Readable, route: RouteSetup): void {
  const encoding = request.headers['content-encoding']?.trim().toLowerCase();
  if (!encoding || encoding === 'identity' || payload !== request.raw) return;
  if (route.settings.strict && !declaresEncoding(route)) encodedRequests.add(request);
}

function declaresEncoding({ contract }: RouteSetup): boolean {
  const schema = contract.parts.headers?.schema;
  // Cast: a schema that is not Stipule's is taken for a JSON Schema.
  const names = reflection.isSchema(schema)
    ? reflection.getFields(schema).map(([name]) => name)
    : Object.keys((schema as { properties?: object } | undefined)?.properties ?? {});
  return names.some((name) => name.toLowerCase() === 'content-encoding');
}

function refuseEncoded(request: FastifyRequest): void {
  if (!encodedRequests.has(request)) return;
  const encoding = quoteName(request.headers['content-encoding'] ?? '');
  throw new HttpError(
    'STIPULE_UNSUPPORTED_MEDIA_TYPE',
    `The Content-Encoding ${encoding} is not supported. Send the body as it is, without that header.`,
  );
}

/** The parser that the app added for a type. Its multipart parser never applies to `binary()`. */
export function binaryAppParserFor(
  contentType: string,
  table: ParserTable,
  { server }: RouteSetup,
): Parser | undefined {
  if (essenceOf(contentType).startsWith('multipart/')) return undefined;
  return appParserFor(contentType, table, server);
}

/** The parser for a `binary()` body that the handler gets as a `Buffer`. */
export function bufferParser(contentType: string, table: ParserTable, route: RouteSetup): Parser {
  const { server, options } = route;
  const added = binaryAppParserFor(contentType, table, route);
  const accept = (
    request: FastifyRequest,
    bytes: Buffer,
    isReplaced: boolean,
  ): Buffer | undefined => {
    if (bytes.length === 0) return undefined;
    if (!isReplaced) refuseEncoded(request);
    return bytes;
  };
  if (added === undefined) {
    const accepting = (request: FastifyRequest, bytes: Buffer): Promise<unknown> =>
      new Promise((resolve) => resolve(accept(request, bytes, false)));
    return bytesParser(bodyLimitOf(server), accepting);
  }
  return afterAppParser(added, { server, routeBodyLimit: options.bodyLimit }, (request, body) => {
    if (body.bytes === undefined) throw alreadyReadError();
    return accept(request, body.bytes, body.isReplaced);
  });
}

/** The parser for a `binary()` body that the handler gets as a stream. */
export function limitedStreamParser(
  contentType: string,
  table: ParserTable,
  route: RouteSetup,
  size: SizeLimits,
): Parser {
  const added = binaryAppParserFor(contentType, table, route);
  if (added !== undefined && !takesStream(added)) {
    // Boot finds such a parser, unless a regular expression matches it to a range of types.
    const limits = { server: route.server, routeBodyLimit: route.options.bodyLimit };
    return afterAppParser(added, limits, (request, { bytes, isReplaced }) => {
      if (!isReplaced) refuseEncoded(request);
      return bytes?.length ? new LimitedStream(toStream(bytes), size, request) : undefined;
    });
  }
  return streamParser(async (request: FastifyRequest, payload: Readable) => {
    const wasRead = payload.readableDidRead;
    const parsed = added && (await runParser(added, request, payload));
    if (hasNoBody(request) && !wasRead) return undefined;
    const isBytes = isUint8Array(parsed) || (wasRead && typeof parsed === 'string');
    const source = isBytes ? toStream(parsed) : parsed instanceof Readable ? parsed : payload;
    if (source === payload) {
      if (payload.readableDidRead) throw alreadyReadError();
      refuseEncoded(request);
    }
    return new LimitedStream(source, size, request);
  });
}

/** Whether the request's headers say that it has no body. Each version of HTTP has its own way. */
function hasNoBody({ raw, headers }: FastifyRequest): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return Number(length) === 0;
  if (raw instanceof IncomingMessage) return !('transfer-encoding' in headers);
  // Cast: only a request of HTTP/2 has a stream.
  const { stream } = raw as { stream?: { endAfterHeaders: boolean } };
  return stream?.endAfterHeaders === true;
}
