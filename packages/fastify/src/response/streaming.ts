/* Sends a payload piece by piece, and reports what goes wrong in it. */
import { finished, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isUint8Array } from 'node:util/types';
import type { Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import { runHooks } from '../fastify-internals.js';
import { RequestContext } from '../fields/step.js';
import { abortResponse, controllerOf, internalsOf, isClosed, onClose } from '../lifecycle.js';
import { problem } from '../problems/problem.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import {
  isValue,
  logError,
  logViolation,
  type Outgoing,
  type Source,
  violation,
  violationError,
} from './plan.js';

type Items = AsyncIterator<unknown> | Iterator<unknown>;

/** A stream with a wrong column has it in every row. */
const MOST_VIOLATIONS_LOGGED = 10;

/** What a stream calls once, when it knows how the response starts. */
interface Start {
  /** Takes the body, which has its first item ready unless the format sends its headers first. */
  readonly onReady: (body: Readable) => unknown;
  /** Takes an error from before the first item, which can still have its own status. */
  readonly onError: (error: unknown) => unknown;
}

/** Opens an iterable: of a declared stream's items, or without a declaration, of text and bytes. */
export function openStream(
  outgoing: Outgoing,
  declaration: StreamDeclaration | undefined,
  start: Start,
): void {
  const { reply, payload } = outgoing;
  if (reply.request.method !== 'HEAD' && !isClosed(reply)) {
    return void new ItemStream(outgoing, declaration, start);
  }
  controllerOf(reply).abort();
  void closeSource(payload);
  start.onReady(Readable.from([], { objectMode: false }));
}

export function setStreamHeaders(reply: FastifyReply, { headers = {} }: StreamDeclaration): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!reply.hasHeader(name)) reply.header(name, value);
  }
  reply.removeHeader('content-length');
  // A compressor holds items back until it has enough. This is how @fastify/compress is told not
  // to. After validation, `request.headers` is a copy of the raw ones.
  const { request } = reply;
  request.raw.headers['x-no-compression'] = request.headers['x-no-compression'] = 'true';
}

/** Returns what turns an item into its bytes on the wire, and throws for one that must not be sent. */
function createEncoder(
  { reply, route, status }: Outgoing,
  declaration?: StreamDeclaration,
): Encode {
  let violations = 0;
  function onIssues(issues: readonly Issue[]): void {
    if (++violations <= MOST_VIOLATIONS_LOGGED) logViolation(reply, status, issues);
    if (declaration !== undefined && route.settings.responses === 'log') return;
    throw Object.assign(violationError(issues), { statusCode: status >= 400 ? status : 500 });
  }
  const options = { context: new RequestContext(reply.request), name: 'item', onIssues };
  if (declaration !== undefined) return (item) => declaration.encode(item, options);
  return (chunk) => {
    // Written to a socket, a chunk that is neither text nor bytes would end the process.
    if (typeof chunk !== 'string' && !isUint8Array(chunk)) onIssues(violation('objects').issues);
    // Cast: `onIssues` has thrown for anything else.
    return chunk as string | Uint8Array;
  };
}

function iteratorOf(source: Source): Items | undefined {
  const reader = source.getReader?.();
  if (reader === undefined) return source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]?.();
  // The iterator of a web stream cannot be closed while it waits for an item, but its reader can.
  // Cast: their results differ only in type.
  return { next: () => reader.read(), return: () => reader.cancel() } as unknown as Items;
}

/** Keeps the error of a Node stream that nothing reads yet from ending the process. */
function muteErrors(stream: Readable): void {
  stream.on('error', () => {});
  // Until it starts, a wrapper neither hears the errors of the stream inside it nor can close it.
  // Those of `Readable.from` and `map()` have their methods on the instance; a file has a class.
  if (Object.hasOwn(stream, '_read') && Object.hasOwn(stream, '_destroy')) stream.read(0);
}

function isNodeStream(source: unknown): source is Readable {
  return typeof (source as Source | null)?.pipe === 'function';
}

/** Closes a stream or an iterable, and the iterator that was reading it. It never rejects. */
export async function closeSource(payload: unknown, opened?: Items): Promise<void> {
  const source: Source = payload ?? {};
  try {
    if (isNodeStream(payload)) {
      // A file stream that is still opening reports a missing file even after `destroy()`.
      muteErrors(payload);
      payload.destroy();
    } else if (opened === undefined) {
      // A web stream pulls by itself at once. That starts a wrapper inside it, which can then close.
      if (source.getReader) await nextTurn();
      // Cast: what has `next` is an iterator.
      opened = source.next ? (payload as Items) : iteratorOf(source);
    }
    await opened?.return?.();
  } catch {
    // The response is over, so nobody is left to tell.
  }
}

/** Watches a Node stream of bytes, which Fastify pipes to the response by itself. */
export function watchStream(outgoing: Outgoing, stream: Readable, onEarlyError: () => void): void {
  const { reply } = outgoing;
  // This listener comes before Fastify's, which would end an HTTP/2 response as if it were whole.
  finished(stream, { writable: false }, (error) => {
    if (!error || isClosed(reply)) return;
    if (!reply.raw.headersSent) return onEarlyError();
    abortResponse(reply);
    reportFailure(outgoing, error);
  });
  onClose(reply, () => void (stream.readableEnded || closeSource(stream)));
}

/** No error handler can answer once a response has begun, but error trackers must hear of it. */
function reportFailure({ reply, route }: Outgoing, error: unknown): void {
  logError(reply, { err: error }, 'response stream failed');
  runHooks(reply, route.internals.contextOf(reply.request).onError ?? [], error, () => {});
}

type Encode = (item: unknown) => string | Uint8Array;

/** Items that are ready at once are joined into one write, up to about this many characters. */
const BATCH_SIZE = 32 * 1024;

/** Wrong items may add nothing to a batch, and must not keep the event loop busy either. */
const MOST_ITEMS_IN_A_TURN = 4096;

/** How long `app.close()` waits for a client to read the end of its stream, in milliseconds. */
const CLOSING_GRACE = 1000;

/** The encoded items of one response. It takes the next item only while the client keeps up. */
class ItemStream extends Readable {
  readonly #encode: Encode;
  #items: Items | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  #batch = '';
  #hasBegun = false;
  #isStopped = false;
  /** Whether the client has room for more. */
  #isWanted = false;

  constructor(
    private readonly outgoing: Outgoing,
    private readonly declaration: StreamDeclaration | undefined,
    private readonly start: Start,
  ) {
    super({ highWaterMark: 0 });
    const { reply, route, form, payload } = outgoing;
    this.#encode = createEncoder(outgoing, declaration);
    if (isNodeStream(payload)) muteErrors(payload);
    onClose(reply, () => this.destroy());
    // A download that is a stream of its own may finish, as in Fastify. A generator may have no end.
    if (declaration !== undefined || isValue(form)) {
      route.shutdown.streams.add(this);
      onClose(reply, () => route.shutdown.streams.delete(this));
      if (route.shutdown.hasBegun) this.shutDown();
    }
    // A feed begins at once. Any other stream waits for its first item, which may be an error.
    if (declaration?.isLive) this.#begin();
    else if (!this.#isStopped) void this.#run();
  }

  override _read(): void {
    this.#isWanted = true;
    this.emit('wanted');
    if (this.#items === undefined && !this.#isStopped) void this.#run();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#stop();
    this.removeAllListeners('wanted');
    done(error);
  }

  shutDown(): void {
    const { reply } = this.outgoing;
    // Left idle, the connection would hold up `app.close()`. `inject` has no real socket.
    const { socket } = reply.request.raw;
    const { stream } = internalsOf(reply);
    if (stream !== undefined) stream.session?.close();
    else reply.raw.once('finish', () => socket.destroySoon?.());
    const timer = setTimeout(() => abortResponse(reply), CLOSING_GRACE);
    onClose(reply, () => clearTimeout(timer));
    if (this.#isStopped) return;
    if (this.declaration?.isLive) this.#end();
    else if (this.#hasBegun) this.#break();
    else this.#fail(problem(503, 'The server is shutting down.'));
  }

  #begin(): void {
    if (this.#hasBegun) return;
    this.#hasBegun = true;
    const { raw } = this.outgoing.reply;
    // Node would keep the headers until the first write. They are complete once a stream is piped.
    raw.once('pipe', () => {
      if (!this.destroyed) raw.flushHeaders();
    });
    this.start.onReady(this);
  }

  async #run(): Promise<void> {
    try {
      // Cast: the plan has found it to be iterable.
      const items = (this.#items = iteratorOf(this.outgoing.payload as Source) as Items);
      const heartbeat = this.declaration?.heartbeat;
      if (heartbeat !== undefined) {
        const beat = (): unknown => this.#isWanted && this.#add(heartbeat.text);
        this.#heartbeat = setInterval(beat, heartbeat.interval);
      }
      for (let count = 1; !this.#isStopped; count++) {
        const next = items.next();
        const result = 'then' in next ? await next : next;
        if (this.#isStopped) return;
        if (result.done === true) return this.#end();
        this.#add(this.#encode(result.value));
        this.#begin();
        const isFull = this.#batch.length >= BATCH_SIZE || count % MOST_ITEMS_IN_A_TURN === 0;
        if (isFull || !this.#isWanted) await this.#flushAndWait();
      }
    } catch (error) {
      // A source that is told to stop often throws, as `streamSignal` makes it do.
      if (!this.#isStopped) this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    if (this.#hasBegun) {
      this.#break();
      return reportFailure(this.outgoing, error);
    }
    this.destroy();
    this.start.onError(error);
  }

  #add(chunk: string | Uint8Array): void {
    if (typeof chunk !== 'string') return this.#flush(chunk);
    // A tick runs once no promise is left to settle, which is when the source has no item ready.
    if (this.#batch === '') process.nextTick(() => this.#flush());
    this.#batch += chunk;
  }

  /** Sends the batch, and then any bytes that follow it. */
  #flush(bytes?: Uint8Array): void {
    const chunks = [this.#batch, bytes];
    this.#batch = '';
    for (const chunk of chunks) {
      if (!chunk?.length || this.destroyed) continue;
      // A push may call `_read` at once, which sets this again.
      this.#isWanted = false;
      this.push(chunk);
    }
  }

  /** Waits for the client, and for a turn of the event loop, so that other requests are served. */
  #flushAndWait(): Promise<void> {
    this.#flush();
    return new Promise((resolve) => this.#whenWanted(() => setImmediate(resolve)));
  }

  #whenWanted(action: () => void): void {
    if (this.#isWanted) action();
    else this.once('wanted', action);
  }

  #end(): void {
    this.#stop();
    this.#flush();
    this.push(null);
    this.#begin();
  }

  /** The items before the wrong one are written first. */
  #break(): void {
    this.#stop();
    this.#flush();
    const { reply } = this.outgoing;
    const breakOff = (): void => abortResponse(reply);
    this.#whenWanted(() => {
      if (reply.raw.headersSent && !reply.raw.writableEnded) reply.raw.write('', breakOff);
      else breakOff();
    });
  }

  #stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    clearInterval(this.#heartbeat);
    controllerOf(this.outgoing.reply).abort();
    void closeSource(this.outgoing.payload, this.#items);
  }
}
