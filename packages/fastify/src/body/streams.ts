/* A request's body as a stream of bytes, within a limit. */
import { finished, Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { malformed, tooLarge } from '../errors.js';
import { cutOffError, isCutOff, isThenable, onClose } from '../lifecycle.js';
import type { Installation } from '../settings.js';

const LINGER_MILLISECONDS = 2000;

/**
 * Throws away the rest of a rejected body, for a short while. Closing at once would reset the
 * connection, and a client that is still sending would never read the answer.
 */
export function discardBody(payload: Readable, reply: FastifyReply): void {
  const { raw } = reply.request;
  if (payload !== raw) raw.unpipe();
  raw.resume();
  const stopWaiting = finished(reply.raw, () => {
    stopWaiting();
    if (raw.complete || raw.destroyed) return;
    const timer = setTimeout(() => raw.destroy(), LINGER_MILLISECONDS).unref();
    finished(raw, () => clearTimeout(timer));
  });
}

/** Calls the handler for one request, and returns what Fastify is to take for its result. */
type AroundHandler = (callHandler: () => unknown) => unknown;

const wrappedContexts = new WeakSet<object>();
const aroundByRequest = new WeakMap<FastifyRequest, AroundHandler>();

/** Calls this request's handler through `around`. Fastify has no hook for a handler that settles. */
export function wrapHandler(
  request: FastifyRequest,
  { internals }: Installation,
  around: AroundHandler,
): void {
  const context = internals.contextOf(request);
  aroundByRequest.set(request, around);
  if (wrappedContexts.has(context)) return;
  wrappedContexts.add(context);
  const handler = context.handler.bind(context);
  context.handler = (current, reply) => {
    const wrapper = aroundByRequest.get(current);
    return wrapper ? wrapper(() => handler(current, reply)) : handler(current, reply);
  };
}

function bodyTooLarge(maxSize: number): Error {
  return tooLarge(`The body is larger than ${maxSize} bytes.`);
}

/** A body as a `LimitedStream`, even if it is already in memory. */
export function limitStream(
  body: Buffer | Readable,
  request: FastifyRequest,
  maxSize: number,
  isRequired = false,
): Readable {
  const source = Buffer.isBuffer(body) ? Readable.from([body], { objectMode: false }) : body;
  return new LimitedStream(source, request, maxSize, isRequired);
}

/**
 * The bytes of a request's body, which fail instead of ending if they are cut off or out of bounds.
 * Unlike `pipeline`, it never destroys its source, since that would drop the connection.
 */
class LimitedStream extends Readable {
  /** Why the body was rejected, if it was. */
  rejection: Error | undefined;
  /** Called before the stream fails, while its listeners are still in place. */
  onRejection: ((error: Error) => unknown) | undefined;
  #size = 0;
  #isStarted = false;

  constructor(
    private readonly source: Readable,
    request: FastifyRequest,
    private readonly maxSize: number,
    isRequired: boolean,
  ) {
    super();
    // An error that nobody listens for would end the process.
    this.on('error', () => undefined);
    finished(source, { writable: false }, (error) => {
      if (error || isCutOff(request)) {
        this.#reject(error && 'statusCode' in Object(error) ? error : cutOffError());
      } else if (isRequired && this.#size === 0) {
        this.#reject(malformed('The body is empty.'));
      } else this.push(null);
    });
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

  readonly #onData = (chunk: unknown): void => {
    // The stream of a `preParsing` hook may give anything, and a throw here would end the process.
    if (typeof chunk !== 'string' && !isUint8Array(chunk)) {
      return this.#reject(new TypeError("The body's stream must give text or bytes."));
    }
    this.#size += Buffer.byteLength(chunk);
    if (this.#size > this.maxSize) this.#reject(bodyTooLarge(this.maxSize));
    else if (!this.push(chunk)) this.source.pause();
  };

  #reject(error: Error): void {
    if (this.destroyed) return;
    this.rejection = error;
    this.onRejection?.(error);
    this.destroy(error);
  }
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
  request: FastifyRequest,
  maxSize: number,
): Promise<Buffer> {
  const all = new GrowingBuffer(maxSize);
  // Cast: a limited stream holds only buffers.
  for await (const chunk of limitStream(source, request, maxSize)) all.append(chunk as Buffer);
  return all.content;
}

/**
 * Answers with the stream's error if it fails, and discards a stream that the handler left unread.
 * It returns the error for a body that is announced as too large.
 */
export function superviseStream(
  reply: FastifyReply,
  payload: Readable,
  app: Installation,
  maxSize: number,
): Error | undefined {
  const { request } = reply;
  let body: LimitedStream | undefined;
  onClose(reply, () => {
    // A handler may answer first and read on.
    const isBeingRead = body !== undefined && !body.destroyed && body.readableFlowing !== null;
    if (isBeingRead) return;
    body?.destroy();
    if (!request.raw.complete) discardBody(payload, reply);
  });
  wrapHandler(request, app, (callHandler) => {
    if (!(request.body instanceof LimitedStream)) return callHandler();
    body = request.body;
    if (body.rejection !== undefined) throw body.rejection;
    return answerRejection(callHandler(), body, reply);
  });
  return Number(request.headers['content-length']) > maxSize ? bodyTooLarge(maxSize) : undefined;
}

function answerRejection(result: unknown, body: LimitedStream, reply: FastifyReply): unknown {
  const canAnswer = (): boolean => !reply.sent && !reply.raw.headersSent;
  let answer: ((error: Error) => unknown) | undefined;
  // A handler that only pipes the stream, or waits for its end, never learns that it failed.
  body.onRejection = (error) => body.listenerCount('error') === 1 && canAnswer() && answer?.(error);
  if (result === undefined) answer = (error) => reply.send(error);
  if (!isThenable(result)) return result;
  return new Promise((resolve, reject) => {
    answer = reject;
    result.then(
      (value) => (body.rejection && canAnswer() ? reject(body.rejection) : resolve(value)),
      // Cast: whatever the handler threw goes on to Fastify as it is.
      (error) => reject(body.rejection ?? (error as Error)),
    );
  });
}
