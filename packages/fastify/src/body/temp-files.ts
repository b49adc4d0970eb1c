import { randomUUID } from 'node:crypto';
import { createWriteStream, openAsBlob, type WriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FastifyReply } from 'fastify';
import { internalError, malformed } from '../errors/http-error.js';
import type { RouteContext } from '../fastify-internals.js';
import { isThenable } from './app-parser.js';
import { cutOffError } from './cut-off.js';
import { onResponseEnd, wrapHandler } from './route-context.js';

/** How many bytes may wait for the disk before the request is paused. */
const WRITE_BUFFER = 256 * 1024;

/** The 500 for an upload that could not be written, as on a full disk. */
function notStored(cause: unknown): Error {
  return internalError('STIPULE_UPLOAD_NOT_STORED', cause);
}

/** One upload on disk, under a random name that only this process's user can read. */
export class TempFile {
  readonly #path = join(tmpdir(), `stipule-${randomUUID()}`);
  readonly #stream: WriteStream;
  readonly #closed: Promise<void>;

  constructor(onError: (error: Error) => void) {
    const options = { flags: 'wx', mode: 0o600, highWaterMark: WRITE_BUFFER };
    this.#stream = createWriteStream(this.#path, options);
    this.#stream.on('error', (cause) => onError(notStored(cause)));
    this.#closed = new Promise((resolve) => this.#stream.once('close', () => resolve()));
  }

  /** Returns false if the disk is behind; `onDrain` then tells when to go on. */
  write(chunk: Buffer): boolean {
    return this.#stream.write(chunk);
  }

  onDrain(callback: () => void): void {
    const stream = this.#stream;
    // A stream that is ended while it is behind never drains, but it closes.
    const goOn = (): void => {
      stream.off('drain', goOn).off('close', goOn);
      callback();
    };
    stream.on('drain', goOn).on('close', goOn);
  }

  end(): void {
    this.#stream.end();
  }

  /** The content, which is read from the disk only when it is asked for. */
  async toFile(name: string, type: string): Promise<File> {
    await this.#closed;
    if (this.#stream.errored) throw notStored(this.#stream.errored);
    try {
      return new File([await openAsBlob(this.#path)], name, { type });
    } catch (cause) {
      throw notStored(cause);
    }
  }

  async remove(): Promise<void> {
    this.#stream.destroy();
    // The file may not even have been created before the stream closes.
    await this.#closed;
    await rm(this.#path, { force: true });
  }
}

/** The uploads of one request that are on disk, until the response has ended and the handler settled. */
export class TempFiles {
  readonly #files: TempFile[] = [];
  #hasResponseEnded = false;
  #isHandlerRunning = false;

  constructor(
    private readonly reply: FastifyReply,
    private readonly context: RouteContext,
  ) {}

  create(onError: (error: Error) => void): TempFile {
    if (this.#files.length === 0) this.#watchRequest();
    if (this.#hasResponseEnded) throw cutOffError();
    const file = new TempFile(onError);
    this.#files.push(file);
    return file;
  }

  /** It never rejects: a file that cannot be removed is logged. */
  async removeAll(): Promise<void> {
    const logFailure = (err: unknown): void => {
      this.reply.log.error({ err }, 'an uploaded file could not be removed');
    };
    await Promise.all(this.#files.splice(0).map((file) => file.remove().catch(logFailure)));
  }

  #watchRequest(): void {
    wrapHandler(this.context, this.reply.request, (callHandler) => this.#runHandler(callHandler));
    onResponseEnd(this.reply, () => {
      this.#hasResponseEnded = true;
      this.#removeIfUnused();
    });
  }

  #runHandler(callHandler: () => unknown): unknown {
    // The client left during validation or a hook, and its files are gone.
    if (this.#hasResponseEnded) throw malformed('The client left before the handler could start.');
    const result = callHandler();
    if (!isThenable(result)) return result;
    this.#isHandlerRunning = true;
    return Promise.resolve(result).finally(() => {
      this.#isHandlerRunning = false;
      this.#removeIfUnused();
    });
  }

  #removeIfUnused(): void {
    if (this.#hasResponseEnded && !this.#isHandlerRunning) void this.removeAll();
  }
}
