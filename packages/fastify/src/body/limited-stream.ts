import { finished, Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { malformed, tooLarge } from '../errors/http-error.js';
import { cutOffError, isCutOff } from './cut-off.js';

/** The 413 for a whole body. */
export function bodyTooLarge(maxSize: number): Error {
  return tooLarge(`The body is larger than ${maxSize} bytes.`);
}

/** A chunk as bytes. The stream of a `preParsing` hook may give text. */
export function toBuffer(chunk: Uint8Array | string): Buffer {
  return Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk);
}

/** A body that is already in memory, as a stream of bytes. */
export function toStream(bytes: Uint8Array | string): Readable {
  return Readable.from([bytes], { objectMode: false });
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
  /** Why the body was refused, if it was. */
  refusal: Error | undefined;
  /** Called before the stream fails, while its listeners are still in place. */
  onRefusal: ((error: Error) => void) | undefined;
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
      if (error || isCutOff(request)) this.#refuse(hasStatus(error) ? error : cutOffError());
      else if (limits.isRequired && this.#size === 0) this.#refuse(malformed('The body is empty.'));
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
    if (this.#size > maxSize) this.#refuse(bodyTooLarge(maxSize));
    else if (!this.push(bytes)) this.source.pause();
  };

  #refuse(error: Error): void {
    if (this.destroyed) return;
    this.refusal = error;
    this.onRefusal?.(error);
    this.destroy(error);
  }
}

function hasStatus(error: Error | null | undefined): error is Error {
  return error instanceof Error && 'statusCode' in error;
}
