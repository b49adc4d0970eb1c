/*
 * Each body has one parser: the app's, if it has one for the media type, and otherwise Stipule's.
 * Fastify has no public way to give one route its own parsers, so they are put on its record of
 * the route, at the route's first request.
 */
import { finished, Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { internalError, malformed, tooLarge } from '../errors.js';
import type { Parser, ParserTable, RouteContext } from '../fastify-internals.js';
import {
  cutOffError,
  discardBody,
  isCutOff,
  isThenable,
  onClose,
  wrapHandler,
} from '../lifecycle.js';
import { essenceOf, isJsonType, JSON_TYPE } from '../media-type.js';

/** Reads a body that is still bytes. `isAsSent` is false if the app's parser has replaced them. */
type ReadBytes = (body: Buffer | Readable, request: FastifyRequest, isAsSent: boolean) => unknown;

const { isUint8Array } = process.getBuiltinModule('node:util/types');
const ownTables = new WeakSet<ParserTable>();

/** Puts a route's own choice in front of the app's parsers, so that no other route is affected. */
export function overrideParsers(
  context: RouteContext,
  choose: (contentType: string, table: ParserTable) => Parser | undefined,
): void {
  const table = context.contentTypeParser;
  if (ownTables.has(table)) return;
  // Cast: `Object.create` is declared to give `any`.
  const derived = Object.create(table) as ParserTable;
  let last: { contentType: string; parser: Parser | undefined } | undefined;
  derived.getParser = (contentType) => {
    if (last?.contentType !== contentType) {
      const parser = choose(contentType, table);
      last = { contentType, parser: parser && rejectingCutOff(parser) };
    }
    return last.parser;
  };
  ownTables.add(derived);
  context.contentTypeParser = derived;
}

function rejectingCutOff(parser: Parser): Parser {
  const checkBefore: Parser['fn'] = (request, body, done) =>
    isCutOff(request) ? done(cutOffError()) : parser.fn(request, body, done);
  const checkAfter: Parser['fn'] = (request, stream, done) => {
    const finish: typeof done = (error, body) =>
      done(error ?? (isCutOff(request) ? cutOffError() : null), body);
    const result = parser.fn(request, stream, finish);
    if (isThenable(result)) result.then((body) => finish(null, body), done);
  };
  return { ...parser, fn: takesStream(parser) ? checkAfter : checkBefore };
}

/** The parser that the app added for a content type, unless Fastify would pick one of its own. */
export function appParserFor(
  contentType: string,
  table: ParserTable,
  server: FastifyInstance,
): Parser | undefined {
  const parser = table.getParser(contentType);
  const json = table.customParsers.get(JSON_TYPE);
  const hasJsonParser = table.existingParser(JSON_TYPE);
  // The app's JSON parser may check a signature, which a `+json` type must not get around.
  const hasOwn = parser !== undefined && !isCatchAll(parser, table);
  if (!hasOwn && hasJsonParser && isJsonType(essenceOf(contentType))) return json;
  // Cast: Fastify's type for its text parser is not that of its record.
  const isDefault =
    parser === json ? !hasJsonParser : parser?.fn === (server.defaultTextParser as unknown);
  return isDefault ? undefined : parser;
}

/** Whether the app added this parser for `*`. */
export function isCatchAll(parser: Parser, table: ParserTable): boolean {
  return parser === table.customParsers.get('');
}

export function takesStream({ asString, asBuffer }: Parser): boolean {
  return !asString && !asBuffer;
}

export function bodyLimitOf(server: FastifyInstance): number {
  return server.initialConfig.bodyLimit ?? Infinity;
}

/** A parser for which Fastify gathers the bytes, within the limit. Without bytes there is no body. */
export function bufferParser(
  server: FastifyInstance,
  read: (bytes: Buffer, request: FastifyRequest) => unknown,
): Parser {
  const fn: Parser['fn'] = (request, bytes, done) => {
    let body: unknown;
    try {
      // Cast: `asBuffer` asks for a buffer.
      if ((bytes as Buffer).length > 0) body = read(bytes as Buffer, request);
    } catch (error) {
      // Cast: the readers throw only errors.
      return done(error as Error);
    }
    done(null, body);
  };
  return { asString: false, asBuffer: true, bodyLimit: bodyLimitOf(server), fn };
}

export function streamParser(fn: Parser['fn']): Parser {
  return { asString: false, asBuffer: false, bodyLimit: undefined, fn };
}

/** Runs a parser that either calls back or returns a promise. */
export function runParser(
  parser: Parser,
  request: FastifyRequest,
  body: unknown,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const result = parser.fn(request, body, (error, parsed) =>
      error ? reject(error) : resolve(parsed),
    );
    if (isThenable(result)) result.then(resolve, reject);
  });
}

/**
 * Runs a parser of the app's that may only guard or unwrap the body, as a catch-all does. An object
 * that it has parsed is the body, unless the route `needsBytes`. Otherwise `read` gets the bytes or
 * the stream that it returns, or else those that were sent.
 */
export function passingOn(added: Parser, needsBytes: boolean, read: ReadBytes): Parser {
  async function fn(request: FastifyRequest, sent: Buffer | Readable): Promise<unknown> {
    const isRead = (): boolean => sent instanceof Readable && sent.readableDidRead;
    const wasReadByHost = isRead();
    const given = added.asString && Buffer.isBuffer(sent) ? sent.toString() : sent;
    const result = await runParser(added, request, given);
    if (result !== sent) {
      if (result instanceof Readable) return read(result, request, false);
      const isBytes = isUint8Array(result) || (wasReadByHost && typeof result === 'string');
      if (isBytes) return read(toBuffer(result), request, false);
      if (!needsBytes && typeof result === 'object') return result;
    }
    if (isRead()) throw alreadyReadError();
    return read(sent, request, true);
  }
  return { ...added, asString: false, asBuffer: !takesStream(added), fn };
}

/** The 500 for a body that a serverless host, a hook or a parser has read without passing it on. */
export function alreadyReadError(): Error {
  const cause = new Error(
    'The body was read before Stipule got it. Have a content type parser return its bytes.',
  );
  return internalError('STIPULE_BODY_ALREADY_READ', cause);
}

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
      if (error || isCutOff(request)) {
        this.#reject(error && 'statusCode' in error ? error : cutOffError());
      } else if (limits.isRequired && this.#size === 0) {
        this.#reject(malformed('The body is empty.'));
      } else this.push(null);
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
  onClose(reply, () => {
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
