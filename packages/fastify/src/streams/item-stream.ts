import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { problem } from '../problems/problem.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import {
  abortResponse,
  type Closable,
  closeAfterResponse,
  controllerOf,
  onClose,
} from './connection.js';
import { closeUnsent, muteErrors, openSource, type Source } from './source.js';

/** Returns an item as it goes on the wire, and throws for one that must not. */
export type Encode = (item: unknown) => string | Uint8Array;

/** What a stream needs besides its items. */
interface StreamSetup {
  readonly encode: Encode;
  readonly heartbeat: StreamDeclaration['heartbeat'];
  /** True for a feed: its headers leave before any item, and clients expect an end at any point. */
  readonly isLive: boolean;
  /** Called once, when the response can begin. */
  readonly onReady: () => void;
  readonly onError: (error: unknown, hasBegun: boolean) => void;
}

/** Items that are ready at once are joined into one write, up to about this many characters. */
const BATCH_SIZE = 32 * 1024;

/** Wrong items may add nothing to a batch, and must not keep the event loop busy either. */
const MOST_ITEMS_IN_A_TURN = 4096;

/** How long `app.close()` waits for a client to read the end of its stream, in milliseconds. */
const CLOSING_GRACE = 1000;

/** The encoded items of one response. It takes the next item only while the client keeps up. */
export class ItemStream extends Readable implements Closable {
  readonly #reply: FastifyReply;
  readonly #items: object;
  readonly #setup: StreamSetup;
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

  constructor(reply: FastifyReply, items: object, setup: StreamSetup) {
    super({ highWaterMark: 0 });
    this.#reply = reply;
    this.#items = items;
    this.#setup = setup;
    muteErrors(items);
    onClose(reply, () => this.destroy());
  }

  /** A feed begins at once. Any other stream waits for its first item, which may be an error. */
  start(): void {
    if (this.#setup.isLive) this.#begin();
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
    const reply = this.#reply;
    closeAfterResponse(reply);
    const timer = setTimeout(() => abortResponse(reply), CLOSING_GRACE);
    onClose(reply, () => clearTimeout(timer));
    if (this.#isStopped) return;
    if (this.#setup.isLive) this.#end();
    else if (this.#hasBegun) this.#break();
    else this.#fail(problem(503, 'The server is shutting down.'));
  }

  #begin(): void {
    if (this.#hasBegun) return;
    this.#hasBegun = true;
    const { raw } = this.#reply;
    // Node would keep the headers until the first write. They are complete once a stream is piped.
    raw.once('pipe', () => {
      if (!this.destroyed) raw.flushHeaders();
    });
    this.#setup.onReady();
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
        this.#add(this.#setup.encode(result.value));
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
    this.#setup.onError(error, this.#hasBegun);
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
    const { heartbeat } = this.#setup;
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
    const reply = this.#reply;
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
    controllerOf(this.#reply).abort();
    if (this.#source === undefined) closeUnsent(this.#items);
    else this.#source.close();
  }
}
