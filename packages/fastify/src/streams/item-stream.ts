import { Readable } from 'node:stream';
import type { Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import type { ItemOptions, StreamDeclaration } from '../schemas/stream.js';
import { breakResponse, closeAfterResponse } from './connection.js';
import type { Closable, OpenStreams } from './open-streams.js';
import { controllerOf } from './signal.js';
import { closeUnsent, muteErrors, openSource, type Source } from './source.js';

/** What a stream needs besides its items. */
export interface StreamSetup {
  readonly declaration: StreamDeclaration;
  readonly openStreams: OpenStreams;
  /** What `ref('$…')` reads in an item's schema. */
  readonly context: object;
  /** Whether a wrong item is filtered and sent. Otherwise it breaks the connection. */
  readonly toleratesBreach: boolean;
  readonly onBreach: (issues: readonly Issue[]) => void;
  readonly onError: (error: unknown) => void;
}

/** Items that are ready at once are joined into one write, up to about this many characters. */
const BATCH_SIZE = 32 * 1024;

/** Wrong items may add nothing to a batch, and must not keep the event loop busy either. */
const MOST_ITEMS_IN_A_TURN = 4096;

/** A stream with a wrong column has it in every row. */
const MOST_BREACHES_LOGGED = 10;

/** How long `app.close()` waits for a client to read the end of its stream, in milliseconds. */
const CLOSING_GRACE = 1000;

/** Sets the headers of a stream, and gives the payload that sends its items. */
export function startStream(reply: FastifyReply, items: object, setup: StreamSetup): Readable {
  for (const [name, value] of Object.entries(setup.declaration.headers)) {
    if (!reply.hasHeader(name)) reply.header(name, value);
  }
  reply.removeHeader('content-length');
  // A compressor holds items back until it has enough. This is how @fastify/compress is told not to.
  reply.request.raw.headers['x-no-compression'] ??= 'true';

  const controller = controllerOf(reply);
  if (reply.request.method === 'HEAD' || controller.signal.aborted) {
    controller.abort();
    closeUnsent(items);
    return Readable.from([], { objectMode: false });
  }
  const stream = new ItemStream(reply, items, setup, controller);
  setup.openStreams.add(reply, stream);
  return stream;
}

/** The encoded items of one response. It takes the next item only while the client keeps up. */
class ItemStream extends Readable implements Closable {
  readonly #reply: FastifyReply;
  readonly #items: object;
  readonly #setup: StreamSetup;
  readonly #controller: AbortController;
  readonly #itemOptions: ItemOptions;
  #source: Source | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  #batch = '';
  #issues: Issue[] = [];
  #breaches = 0;
  #isStopped = false;
  #isFlushScheduled = false;
  /** Whether the client has room for more. */
  #isWanted = false;
  /** What waits for `#isWanted`. */
  #onWanted: (() => void) | undefined;

  constructor(reply: FastifyReply, items: object, setup: StreamSetup, controller: AbortController) {
    super({ highWaterMark: 0 });
    this.#reply = reply;
    this.#items = items;
    this.#setup = setup;
    this.#controller = controller;
    const onIssues = (issues: Issue[]): void => void this.#issues.push(...issues);
    this.#itemOptions = { context: setup.context, name: 'item', onIssues };
    muteErrors(items);
    reply.raw.once('close', () => this.destroy());
    // Node would keep the headers until the first item. They are complete once a stream is piped.
    reply.raw.once('pipe', () => {
      if (!this.destroyed) reply.raw.flushHeaders();
    });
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
    const reply = this.#reply;
    closeAfterResponse(reply);
    const timer = setTimeout(() => breakResponse(reply), CLOSING_GRACE);
    reply.raw.once('close', () => clearTimeout(timer));
    if (this.#isStopped) return;
    if (this.#setup.declaration.mayEndEarly) this.#end();
    else this.#break();
  }

  async #run(): Promise<void> {
    try {
      const source = (this.#source = openSource(this.#items));
      this.#startHeartbeat();
      for (let count = 1; !this.#isStopped; count++) {
        const next = source.next();
        if ('then' in next) this.#flushWhenIdle();
        const result = 'then' in next ? await next : next;
        if (this.#isStopped) return;
        if (result.done === true) return this.#end();
        if (!this.#add(result.value)) return this.#break();
        const isFull = this.#batch.length >= BATCH_SIZE || count % MOST_ITEMS_IN_A_TURN === 0;
        if (isFull || !this.#isWanted) await this.#flushAndWait();
      }
    } catch (error) {
      // A source that is told to stop often throws, as `streamSignal` makes it do.
      if (this.#isStopped) return;
      this.#setup.onError(error);
      this.#break();
    }
  }

  /** Encodes an item into the batch. False if it is wrong, and that ends the stream. */
  #add(item: unknown): boolean {
    const { declaration, toleratesBreach, onBreach } = this.#setup;
    const text = declaration.encode(item, this.#itemOptions);
    if (this.#issues.length > 0) {
      if (++this.#breaches <= MOST_BREACHES_LOGGED) onBreach(this.#issues);
      this.#issues = [];
      if (!toleratesBreach) return false;
    }
    this.#batch += text;
    return true;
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
    // A push may call `_read` at once, which sets this again.
    this.#isWanted = false;
    this.push(batch);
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
    const { heartbeat } = this.#setup.declaration;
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
  }

  /** The items before the wrong one are written first. */
  #break(): void {
    this.#stop();
    this.#flush();
    const reply = this.#reply;
    const breakOff = (): void => breakResponse(reply);
    this.#whenWanted(() => {
      if (reply.raw.headersSent && !reply.raw.writableEnded) reply.raw.write('', breakOff);
      else breakOff();
    });
  }

  #stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    clearInterval(this.#heartbeat);
    this.#controller.abort();
    if (this.#source === undefined) closeUnsent(this.#items);
    else this.#source.close();
  }
}
