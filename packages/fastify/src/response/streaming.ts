/* Prepares a payload that is sent piece by piece, and reports what goes wrong in it. */
import { finished, Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import type { Issue } from '@stipule/core';
import { runHooks } from '../fastify-internals.js';
import { RequestContext } from '../fields/step.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import { abortResponse, controllerOf, isClosed, onClose } from '../streams/connection.js';
import { type Encode, ItemStream } from '../streams/item-stream.js';
import { closeUnsent } from '../streams/source.js';
import { removeBodyHeaders } from './headers.js';
import type { Outgoing } from './outgoing.js';
import { issuesFor, logError, logViolation, violationError } from './violation.js';

/** A stream with a wrong column has it in every row. */
const MOST_VIOLATIONS_LOGGED = 10;

/** What a stream calls once, when it knows how the response starts. */
interface Start {
  /** Takes the body, which has its first item ready unless the format sends its headers first. */
  readonly onReady: (body: Readable) => void;
  /** Takes an error from before the first item, which can still have its own status. */
  readonly onError: (error: unknown) => void;
}

/** Opens an iterable: of a declared stream's items, or without a declaration, of text and bytes. */
export function openStream(
  outgoing: Outgoing,
  declaration: StreamDeclaration | undefined,
  { onReady, onError }: Start,
): void {
  const { reply, route, form } = outgoing;
  // Cast: only an iterable or a stream is planned as one.
  const items = outgoing.payload as object;
  if (reply.request.method === 'HEAD' || isClosed(reply)) {
    controllerOf(reply).abort();
    closeUnsent(items);
    return onReady(Readable.from([], { objectMode: false }));
  }
  const stream = new ItemStream(reply, items, {
    encode: declaration ? itemEncoder(outgoing, declaration) : (one) => checkChunk(outgoing, one),
    heartbeat: declaration?.heartbeat,
    isLive: declaration?.format === 'events',
    onReady: () => onReady(stream),
    onError: (error, hasBegun) => (hasBegun ? reportFailure(outgoing, error) : onError(error)),
  });
  // A download that is a stream of its own may finish, as in Fastify. A generator may have no end.
  if (declaration !== undefined || form === 'iterable' || form === 'value') {
    route.app.streams.add(reply, stream);
  }
  stream.start();
}

/** Sets the headers of a declared stream. */
export function setStreamHeaders({ reply }: Outgoing, { headers }: StreamDeclaration): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!reply.hasHeader(name)) reply.header(name, value);
  }
  reply.removeHeader('content-length');
  // A compressor holds items back until it has enough. This is how @fastify/compress is told not
  // to. After validation, `request.headers` is a copy of the raw ones.
  const { request } = reply;
  request.raw.headers['x-no-compression'] = request.headers['x-no-compression'] = 'true';
}

function itemEncoder(outgoing: Outgoing, { encode }: StreamDeclaration): Encode {
  const { reply, route, status } = outgoing;
  let found: Issue[] = [];
  let violations = 0;
  const onIssues = (issues: Issue[]): void => void found.push(...issues);
  const options = { context: new RequestContext(reply.request), name: 'item', onIssues };
  return (item) => {
    const text = encode(item, options);
    if (found.length === 0) return text;
    const issues = found;
    found = [];
    if (++violations <= MOST_VIOLATIONS_LOGGED) logViolation(reply, status, issues);
    if (route.app.settings.responses === 'log') return text;
    throw errorFor(outgoing, issues);
  };
}

/** Written to a socket, a chunk that is neither text nor bytes would end the process. */
function checkChunk(outgoing: Outgoing, chunk: unknown): string | Uint8Array {
  if (typeof chunk === 'string' || isUint8Array(chunk)) return chunk;
  const issues = issuesFor('objects');
  logViolation(outgoing.reply, outgoing.status, issues);
  throw errorFor(outgoing, issues);
}

function errorFor({ status }: Outgoing, issues: readonly Issue[]): Error {
  return Object.assign(violationError(issues), { statusCode: status >= 400 ? status : 500 });
}

/** Watches a Node stream of bytes, which Fastify pipes to the response by itself. */
export function watchStream(outgoing: Outgoing, stream: Readable): void {
  const { reply } = outgoing;
  // This listener comes before Fastify's, which would end an HTTP/2 response as if it were whole.
  finished(stream, { writable: false }, (error) => {
    if (!error || isClosed(reply)) return;
    if (!reply.raw.headersSent) return removeBodyHeaders(reply);
    abortResponse(reply);
    reportFailure(outgoing, error);
  });
  onClose(reply, () => {
    if (!stream.readableEnded) closeUnsent(stream);
  });
}

/** No error handler can answer once a response has begun, but error trackers must hear of it. */
function reportFailure({ reply, route }: Outgoing, error: unknown): void {
  logError(reply, { err: error }, 'response stream failed');
  runHooks(reply, route.app.internals.contextOf(reply.request).onError ?? [], error, () => {});
}
