import type { WriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { internalError, malformed } from '../errors.js';
import { cutOffError, isThenable, onClose } from '../lifecycle.js';
import type { Installation } from '../settings.js';
import { wrapHandler } from './streams.js';

// An `import` of a built-in module costs about a millisecond at every start.
const fs = process.getBuiltinModule('node:fs');

function newPath(): string {
  const folder = process.getBuiltinModule('node:os').tmpdir();
  return process.getBuiltinModule('node:path').join(folder, `stipule-${crypto.randomUUID()}`);
}

/** How many bytes may wait for the disk before the request is paused. */
const WRITE_BUFFER = 256 * 1024;

/** The 500 for an upload that could not be written, as on a full disk. */
function notStored(cause: unknown): Error {
  return internalError('STIPULE_UPLOAD_NOT_STORED', cause);
}

/**
 * Node marks a blob on disk as one that cannot be cloned, since reading it in a worker aborts the
 * process. A `File` or a slice that is made from it lacks the mark, so this copies it.
 */
function uncloneable<Copy extends Blob>(copy: Copy, original: Blob): Copy {
  const mark = Object.getOwnPropertySymbols(original).find(
    (one) => one.description === 'kNotCloneable',
  );
  if (mark !== undefined) Reflect.set(copy, mark, true);
  const slice: Blob['slice'] = (...range) =>
    uncloneable(Blob.prototype.slice.apply(copy, range), original);
  return Object.defineProperty(copy, 'slice', { value: slice });
}

/** One upload on disk, under a random name that only this process's user can read. */
export class TempFile {
  readonly #path = newPath();
  readonly #stream: WriteStream;
  readonly #closed: Promise<void>;

  /** `source` is the request's body, which fails if the file cannot be written. */
  constructor(private readonly source: Readable) {
    const options = { flags: 'wx', mode: 0o600, highWaterMark: WRITE_BUFFER };
    this.#stream = fs.createWriteStream(this.#path, options);
    this.#stream.on('error', (cause) => source.destroy(notStored(cause)));
    this.#closed = new Promise((resolve) => this.#stream.once('close', () => resolve()));
    // A stream that is ended while it is behind never drains, but it closes.
    const resume = (): void => void source.resume();
    this.#stream.on('drain', resume).on('close', resume);
  }

  /** Pauses the request while the disk is behind. */
  write(chunk: Buffer): void {
    if (!this.#stream.write(chunk)) this.source.pause();
  }

  end(): void {
    this.#stream.end();
  }

  /** The content, which is read from the disk only when it is asked for. */
  async toFile(name: string, type: string): Promise<File> {
    await this.#closed;
    if (this.#stream.errored) throw notStored(this.#stream.errored);
    try {
      const content = await fs.openAsBlob(this.#path);
      return uncloneable(new File([content], name, { type }), content);
    } catch (cause) {
      throw notStored(cause);
    }
  }

  async remove(): Promise<void> {
    this.#stream.destroy();
    // The file may not even have been created before the stream closes.
    await this.#closed;
    await fs.promises.rm(this.#path, { force: true });
  }
}

/** The uploads of one request that are on disk, until the response has ended and the handler settled. */
export class TempFiles {
  readonly #files: TempFile[] = [];
  #removal: Promise<unknown> | undefined;
  /** How many of the response and the handler still need the files. */
  #users = 1;

  constructor(
    private readonly reply: FastifyReply,
    private readonly app: Installation,
  ) {}

  create(source: Readable): TempFile {
    if (this.#files.length === 0) {
      this.app.shutdown.cleanups.add(this.removeAll);
      wrapHandler(this.reply.request, this.app, (callHandler) => this.#runHandler(callHandler));
      onClose(this.reply, this.#release);
    }
    if (this.#removal !== undefined) throw cutOffError();
    const file = new TempFile(source);
    this.#files.push(file);
    return file;
  }

  /** It never rejects: a file that cannot be removed is logged. */
  readonly removeAll = async (): Promise<void> => {
    const logFailure = (err: unknown): void => {
      this.reply.log.error({ err }, 'an uploaded file could not be removed');
    };
    this.#removal ??= Promise.all(this.#files.map((file) => file.remove().catch(logFailure)));
    await this.#removal;
    this.app.shutdown.cleanups.delete(this.removeAll);
  };

  #runHandler(callHandler: () => unknown): unknown {
    // The client left during validation or a hook, and its files are gone.
    if (this.#removal !== undefined) {
      throw malformed('The client left before the handler could start.');
    }
    const result = callHandler();
    if (!isThenable(result)) return result;
    this.#users++;
    return Promise.resolve(result).finally(this.#release);
  }

  readonly #release = (): void => {
    if (--this.#users === 0) void this.removeAll();
  };
}
