import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { findContent } from '../contract/contents.js';
import type { RouteSetup } from '../contract/route-setup.js';
import { invalidRoute } from '../errors/mistakes.js';
import { essenceOf } from '../media-type.js';
import { streamLimitOf } from '../schemas/raw-bodies.js';
import { isThenable, takesStream } from './app-parser.js';
import { binaryAppParserFor } from './binary-parser.js';
import { discardBody } from './discard.js';
import { LimitedStream } from './limited-stream.js';
import { onResponseEnd, wrapHandler } from './route-context.js';

/** Whether the route has a `binary()` body that is read as a stream. */
export function hasStreamedBody({ contract }: RouteSetup): boolean {
  return contract.bodies.some(
    ({ kind, schema }) => kind === 'binary' && streamLimitOf(schema) !== undefined,
  );
}

/** Throws if a parser of the app's would hold in memory a body that the route wants as a stream. */
export function checkNotBuffered(route: RouteSetup): void {
  const { bodies } = route.contract;
  const table = route.internals.parsersOf(route.server);
  const types = [...bodies.map(({ mediaType }) => mediaType), ...table.customParsers.keys()];
  for (const type of types) {
    const content = findContent(bodies, essenceOf(type), true);
    if (content?.kind !== 'binary' || streamLimitOf(content.schema) === undefined) continue;
    // Fastify has no parser for a range, but a catch-all or a pattern may take any type in it.
    const sample = type.replace('*/', 'application/').replace('/*', '/x-any');
    const parser = binaryAppParserFor(sample, table, route);
    if (parser === undefined || takesStream(parser)) continue;
    throw invalidRoute(
      `Its body is a stream, but the app's parser for ${type || content.mediaType} buffers it. ` +
        'Remove parseAs from that parser, or add the parser in a context without this route.',
    );
  }
}

/**
 * Answers with the stream's error if it fails, and discards a stream that the handler left unread.
 */
export function superviseStream(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: Readable,
  { internals }: RouteSetup,
): void {
  let body: LimitedStream | undefined;
  onResponseEnd(reply, () => {
    // A handler may answer first and read on.
    const isBeingRead = body !== undefined && !body.destroyed && body.readableFlowing !== null;
    if (isBeingRead) return;
    body?.destroy();
    if (!request.raw.complete) discardBody(payload, reply);
  });
  wrapHandler(internals.contextOf(request), request, (callHandler) => {
    if (!(request.body instanceof LimitedStream)) return callHandler();
    body = request.body;
    if (body.refusal !== undefined) throw body.refusal;
    return answerRefusal(callHandler(), body, reply);
  });
}

function answerRefusal(result: unknown, body: LimitedStream, reply: FastifyReply): unknown {
  const canAnswer = (): boolean => !reply.sent && !reply.raw.headersSent;
  // A handler that only pipes the stream, or waits for its end, never learns that it failed.
  const onUnnoticed = (refuse: (error: Error) => void): void => {
    body.onRefusal = (error) => {
      if (!body.isWatched && canAnswer()) refuse(error);
    };
  };
  if (!isThenable(result)) {
    if (result === undefined) onUnnoticed((error) => void reply.send(error));
    return result;
  }
  return new Promise((resolve, reject) => {
    onUnnoticed(reject);
    result.then(
      (value) => (body.refusal && canAnswer() ? reject(body.refusal) : resolve(value)),
      // Cast: whatever the handler threw goes on to Fastify as it is.
      (error) => reject(body.refusal ?? (error as Error)),
    );
  });
}
