/* A body as bytes: gathered in a buffer, or passed on as a stream within a limit. */
import { finished, Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { malformed, tooLarge } from '../errors.js';
import type { RouteContext } from '../fastify-internals.js';
import {
  cutOffError,
  discardBody,
  isCutOff,
  isThenable,
  onResponseEnd,
  wrapHandler,
} from './lifecycle.js';

/** The 413 for a whole body. */
export function bodyTooLarge(maxSize: number): Error {
  return tooLarge(`The body is larger than ${maxSize} bytes.`);
}

/** A chunk as bytes. The stream of a `preParsing` hook may give text. */
export function toBuffer(chunk: Uint8Array | string): Buffer {
  return Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk);
}

/** A body as a stream of bytes, even if it is already in memory. */
export function toStream(body: Buffer | Readable): Readable {
  return body instanceof Readable ? body : Readable.from([body], { objectMode: false });
}

/** How many bytes a body may have. */
export interface SizeLimits {
  readonly maxSize: number;
  /** Whether it must have at least one. */
  readonly isRequired?: boolean;
}

/**
 * The bytes of a request's body, which fail instead of ending if they are cut off or out of bounds.
 * Unlike `pipeline`, it never destroys its source, since that would drop the connection.
 */
export class LimitedStream extends Readable {
  /** Why the body was rejected, if it was. */
  rejection: Error | undefined;
  /** Called before the stream fails, while its listeners are still in place. */
  onRejection: ((error: Error) => void) | undefined;
  #size = 0;
  #isStarted = false;

  constructor(
    private readonly source: Readable,
    private readonly limits: SizeLimits,
    request: FastifyRequest,
  ) {
    super();
    // An error that nobody listens for would end the process.
    this.on('error', () => undefined);
    finished(source, { writable: false }, (error) => {
      if (error || isCutOff(request)) this.#reject(hasStatus(error) ? error : cutOffError());
      else if (limits.isRequired && this.#size === 0) this.#reject(malformed('The body is empty.'));
      else this.push(null);
    });
  }

  /** Whether anybody else listens for its errors. */
  get isWatched(): boolean {
    return this.listenerCount('error') > 1;
  }

  override _read(): void {
    if (!this.#isStarted) this.source.on('data', this.#onData);
    this.#isStarted = true;
    this.source.resume();
  }

  override _destroy(error: Error | null, callback: (error: Error | null) => void): void {
    this.source.off('data', this.#onData);
    callback(error);
  }

  readonly #onData = (chunk: Uint8Array | string): void => {
    const bytes = toBuffer(chunk);
    this.#size += bytes.length;
    const { maxSize } = this.limits;
    if (this.#size > maxSize) this.#reject(bodyTooLarge(maxSize));
    else if (!this.push(bytes)) this.source.pause();
  };

  #reject(error: Error): void {
    if (this.destroyed) return;
    this.rejection = error;
    this.onRejection?.(error);
    this.destroy(error);
  }
}

function hasStatus(error: Error | null | undefined): error is Error {
  return error instanceof Error && 'statusCode' in error;
}

/** Gathers chunks in one buffer: a list of them would cost far more than its bytes if they were tiny. */
export class GrowingBuffer {
  #bytes = Buffer.alloc(0);
  #size = 0;

  /** `maxSize` only keeps it from reserving more than can come. */
  constructor(private readonly maxSize: number) {}

  get content(): Buffer {
    return this.#bytes.subarray(0, this.#size);
  }

  append(chunk: Buffer): void {
    const size = this.#size + chunk.length;
    if (size > this.#bytes.length) {
      const capacity = Math.max(size, Math.min(2 * size, this.maxSize));
      this.#bytes = Buffer.concat([this.#bytes], capacity);
    }
    chunk.copy(this.#bytes, this.#size);
    this.#size = size;
  }
}

/** Reads a stream into a buffer, and fails past `maxSize`. */
export async function gather(
  source: Readable,
  maxSize: number,
  request: FastifyRequest,
): Promise<Buffer> {
  const all = new GrowingBuffer(maxSize);
  // Cast: a limited stream holds only buffers.
  for await (const chunk of new LimitedStream(source, { maxSize }, request)) {
    all.append(chunk as Buffer);
  }
  return all.content;
}

/**
 * Answers with the stream's error if it fails, and discards a stream that the handler left unread.
 */
export function superviseStream(
  reply: FastifyReply,
  payload: Readable,
  context: RouteContext,
): void {
  const { request } = reply;
  let body: LimitedStream | undefined;
  onResponseEnd(reply, () => {
    // A handler may answer first and read on.
    const isBeingRead = body !== undefined && !body.destroyed && body.readableFlowing !== null;
    if (isBeingRead) return;
    body?.destroy();
    if (!request.raw.complete) discardBody(payload, reply);
  });
  wrapHandler(context, request, (callHandler) => {
    if (!(request.body instanceof LimitedStream)) return callHandler();
    body = request.body;
    if (body.rejection !== undefined) throw body.rejection;
    return answerRejection(callHandler(), body, reply);
  });
}

function answerRejection(result: unknown, body: LimitedStream, reply: FastifyReply): unknown {
  const canAnswer = (): boolean => !reply.sent && !reply.raw.headersSent;
  // A handler that only pipes the stream, or waits for its end, never learns that it failed.
  const onUnnoticed = (answer: (error: Error) => void): void => {
    body.onRejection = (error) => {
      if (!body.isWatched && canAnswer()) answer(error);
    };
  };
  if (!isThenable(result)) {
    if (result === undefined) onUnnoticed((error) => void reply.send(error));
    return result;
  }
  return new Promise((resolve, reject) => {
    onUnnoticed(reject);
    result.then(
      (value) => (body.rejection && canAnswer() ? reject(body.rejection) : resolve(value)),
      // Cast: whatever the handler threw goes on to Fastify as it is.
      (error) => reject(body.rejection ?? (error as Error)),
    );
  });
}
