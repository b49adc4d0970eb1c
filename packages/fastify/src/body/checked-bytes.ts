import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { isUint8Array } from 'node:util/types';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Parser } from '../fastify-internals.js';
import { bodyLimitOf, bytesParser, runParser, streamParser, takesStream } from './app-parser.js';
import { cutOffError, isCutOff } from './cut-off.js';
import { GrowingBuffer } from './growing-buffer.js';
import { bodyTooLarge, LimitedStream, toBuffer } from './limited-stream.js';

/** A body after the app's parser has accepted it. */
export interface CheckedBody {
  /** Undefined if the body had been read before, and the parser gave no bytes. */
  readonly bytes: Buffer | undefined;
  /** What the parser gave. */
  readonly parsed: unknown;
  /** Whether the parser gave other bytes than those that came. */
  readonly isReplaced: boolean;
}

/** The limits that Fastify would choose among. */
interface BodyLimits {
  readonly server: FastifyInstance;
  readonly routeBodyLimit: number | undefined;
}

/**
 * A parser that first runs the app's, which may check a signature, and then goes on with the
 * body's bytes. If the app's parser gives bytes or a stream, those are the body.
 */
export function afterAppParser(
  parser: Parser,
  { server, routeBodyLimit }: BodyLimits,
  next: (request: FastifyRequest, body: CheckedBody) => unknown,
): Parser {
  const limit = routeBodyLimit ?? parser.bodyLimit ?? bodyLimitOf(server);
  if (takesStream(parser)) {
    return streamParser(async (request: FastifyRequest, payload: Readable) =>
      next(request, await readBeside(parser, request, payload, limit)),
    );
  }
  return bytesParser(limit, async (request, bytes) => {
    const parsed = await runParser(parser, request, parser.asString ? bytes.toString() : bytes);
    const given = await bytesIn(parsed, request, limit);
    const isReplaced = given !== undefined && !given.equals(bytes);
    return next(request, { bytes: given ?? bytes, parsed, isReplaced });
  });
}

/** Runs a parser on the stream, and keeps a copy of whatever it reads. */
async function readBeside(
  parser: Parser,
  request: FastifyRequest,
  payload: Readable,
  limit: number,
): Promise<CheckedBody> {
  // A serverless host reads the body first, and the app's parser knows where it has put it.
  if (payload.readableEnded) {
    const parsed = await runParser(parser, request, payload);
    const bytes = await bytesIn(
      typeof parsed === 'string' ? toBuffer(parsed) : parsed,
      request,
      limit,
    );
    return { bytes: parsed === payload ? undefined : bytes, parsed, isReplaced: true };
  }
  const copy = new GrowingBuffer(limit);
  const overflow = copyAsRead(payload, copy, limit);
  const ended = finished(payload, { writable: false }).then(
    () => !isCutOff(request),
    () => false,
  );

  async function read(): Promise<CheckedBody> {
    const parsed = await runParser(parser, request, payload);
    const given = parsed === payload ? undefined : await bytesIn(parsed, request, limit);
    payload.resume();
    if (!(await ended)) throw cutOffError();
    const isReplaced = given !== undefined && !given.equals(copy.content);
    return { bytes: given ?? copy.content, parsed, isReplaced };
  }
  return Promise.race([overflow, read()]);
}

/** Copies a stream's chunks without making it flow. The promise rejects once they are too many. */
function copyAsRead(payload: Readable, copy: GrowingBuffer, limit: number): Promise<never> {
  return new Promise((_resolve, reject) => {
    let size = 0;
    // Unlike `on`, `prependListener` does not start the flow, which the parser may not be ready for.
    payload.prependListener('data', (chunk: Uint8Array | string) => {
      const bytes = toBuffer(chunk);
      const wasWithinLimit = size <= limit;
      size += bytes.length;
      if (size <= limit) copy.append(bytes);
      else if (wasWithinLimit) reject(bodyTooLarge(limit));
    });
  });
}

async function bytesIn(
  parsed: unknown,
  request: FastifyRequest,
  limit: number,
): Promise<Buffer | undefined> {
  if (isUint8Array(parsed)) {
    if (parsed.length > limit) throw bodyTooLarge(limit);
    return toBuffer(parsed);
  }
  if (!(parsed instanceof Readable)) return undefined;
  const all = new GrowingBuffer(limit);
  const stream = new LimitedStream(parsed, { maxSize: limit }, request);
  // Cast: a limited stream gives only buffers.
  for await (const chunk of stream) all.append(chunk as Buffer);
  return all.content;
}
