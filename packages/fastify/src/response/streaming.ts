/* Sends a payload piece by piece, and reports what goes wrong in it. */
import { finished, Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import type { Issue } from '@stipule/core';
import { runHooks } from '../fastify-internals.js';
import { RequestContext } from '../fields/step.js';
import {
  abortResponse,
  closeAfterResponse,
  controllerOf,
  isClosed,
  onClose,
} from '../lifecycle.js';
import { problem } from '../problems/problem.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import { removeBodyHeaders } from './headers.js';
import {
  issuesFor,
  isValue,
  logError,
  logViolation,
  type Outgoing,
  violationError,
} from './plan.js';
import { closeUnsent, muteErrors, openSource, type Source } from './source.js';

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
  start: Start,
): void {
  const { reply, payload } = outgoing;
  if (reply.request.method !== 'HEAD' && !isClosed(reply)) {
    return void new ItemStream(outgoing, declaration, start);
  }
  controllerOf(reply).abort();
  closeUnsent(payload);
  start.onReady(Readable.from([], { objectMode: false }));
}

export function setStreamHeaders({ reply }: Outgoing, { headers = {} }: StreamDeclaration): void {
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

/** Returns an item as it goes on the wire, and throws for one that must not. */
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
  #source: Source | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  #batch = '';
  #hasBegun = false;
  #isStopped = false;
  #isFlushScheduled = false;
  /** Whether the client has room for more. */
  #isWanted = false;
  /** What waits for `#isWanted`. */
  #onWanted: (() => void) | undefined;

  constructor(
    private readonly outgoing: Outgoing,
    private readonly declaration: StreamDeclaration | undefined,
    private readonly start: Start,
  ) {
    super({ highWaterMark: 0 });
    const { reply, route, form, payload } = outgoing;
    this.#encode = declaration
      ? itemEncoder(outgoing, declaration)
      : (chunk) => checkChunk(outgoing, chunk);
    muteErrors(payload as object);
    onClose(reply, () => this.destroy());
    // A download that is a stream of its own may finish, as in Fastify. A generator may have no end.
    if (declaration !== undefined || isValue(form)) route.app.streams.add(reply, this);
    // A feed begins at once. Any other stream waits for its first item, which may be an error.
    if (declaration?.isLive) this.#begin();
    else if (!this.#isStopped) void this.#run();
  }

  override _read(): void {
    this.#isWanted = true;
    const onWanted = this.#onWanted;
    this.#onWanted = undefined;
    onWanted?.();
    if (this.#source === undefined && !this.#isStopped) void this.#run();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#stop();
    this.#onWanted = undefined;
    done(error);
  }

  shutDown(): void {
    const { reply } = this.outgoing;
    closeAfterResponse(reply);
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
      const source = (this.#source = openSource(this.outgoing.payload as object));
      this.#startHeartbeat();
      for (let count = 1; !this.#isStopped; count++) {
        const next = source.next();
        if ('then' in next) this.#flushWhenIdle();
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
    if (this.#hasBegun) this.#break();
    else this.destroy();
    if (this.#hasBegun) reportFailure(this.outgoing, error);
    else this.start.onError(error);
  }

  #add(chunk: string | Uint8Array): void {
    if (typeof chunk === 'string') return void (this.#batch += chunk);
    this.#flush();
    if (chunk.length > 0) this.#send(chunk);
  }

  /** A tick runs once no promise is left to settle, which is when the source has no item ready. */
  #flushWhenIdle(): void {
    if (this.#isFlushScheduled || this.#batch === '') return;
    this.#isFlushScheduled = true;
    process.nextTick(() => {
      this.#isFlushScheduled = false;
      this.#flush();
    });
  }

  #flush(): void {
    if (this.#batch === '' || this.destroyed) return;
    const batch = this.#batch;
    this.#batch = '';
    this.#send(batch);
  }

  #send(chunk: string | Uint8Array): void {
    // A push may call `_read` at once, which sets this again.
    this.#isWanted = false;
    this.push(chunk);
  }

  /** Waits for the client, and for a turn of the event loop, so that other requests are served. */
  #flushAndWait(): Promise<void> {
    this.#flush();
    return new Promise((resolve) => this.#whenWanted(() => setImmediate(resolve)));
  }

  #whenWanted(action: () => void): void {
    if (this.#isWanted) action();
    else this.#onWanted = action;
  }

  #startHeartbeat(): void {
    const heartbeat = this.declaration?.heartbeat;
    if (heartbeat === undefined) return;
    this.#heartbeat = setInterval(() => {
      if (!this.#isWanted) return;
      this.#batch += heartbeat.text;
      this.#flush();
    }, heartbeat.interval);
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
    if (this.#source === undefined) closeUnsent(this.outgoing.payload);
    else this.#source.close();
  }
}
