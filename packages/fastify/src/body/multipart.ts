/* Splits a multipart body into parts. A malformed part is an error, and is never skipped. */
import { finished, type Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { malformed, tooLarge } from '../errors.js';
import type { Pair } from '../fields/pairs.js';
import { parameterOf } from '../media-type.js';
import { bodyTooLarge, toBuffer } from './bytes.js';
import { cutOffError, isCutOff } from './lifecycle.js';
import { type MultipartPlan, PartCollector } from './parts.js';
import type { TempFiles } from './temp-files.js';

const LONGEST_BOUNDARY = 200;
/** The bytes of the headers of one part. */
const LONGEST_HEAD = 8 * 1024;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Reads a multipart body into texts and files; undefined if it has no bytes at all. */
export function readMultipart(
  request: FastifyRequest,
  source: Readable,
  plan: MultipartPlan,
  tempFiles: TempFiles,
): Promise<Pair[] | undefined> {
  return new Promise((resolve, reject) => {
    const contentType = request.headers['content-type'] ?? '';
    const charset = parameterOf(contentType, 'charset');
    const parts = new PartCollector(plan, charset, () => tempFiles.create(source, fail));
    const splitter = new Splitter(boundaryOf(contentType), parts);
    let size = 0;

    function fail(error: Error): void {
      source.off('data', onData);
      stopWaiting();
      reject(error);
    }

    function onData(chunk: Buffer | string): void {
      try {
        const bytes = toBuffer(chunk);
        size += bytes.length;
        if (size > plan.totalSize) throw bodyTooLarge(plan.totalSize);
        splitter.write(bytes);
      } catch (error) {
        // Cast: the splitter and the collector throw only errors.
        fail(error as Error);
      }
    }

    const stopWaiting = finished(source, { writable: false }, (error) => {
      if (error || isCutOff(request)) return fail(cutOffError());
      if (size === 0) return resolve(undefined);
      if (splitter.isClosed) return resolve(parts.finish());
      const causes =
        'it is cut off, its lines do not end in CRLF, or a part lacks the blank line after its headers';
      fail(malformed(`The multipart body has no closing boundary: ${causes}.`));
    });
    // After a failure nothing else listens, and an error without a listener would end the process.
    source.on('error', fail).on('data', onData).resume();
  });
}

function boundaryOf(contentType: string): string {
  const boundary = parameterOf(contentType, 'boundary');
  if (boundary && boundary.length <= LONGEST_BOUNDARY) return boundary;
  throw malformed(
    `The Content-Type needs a boundary of 1 to ${LONGEST_BOUNDARY} characters. ` +
      'With FormData, let the client set that header.',
  );
}

/** Finds the boundaries in a body, chunk by chunk, and hands what lies between them to a collector. */
class Splitter {
  /** Whether the closing boundary has come. Whatever follows it is ignored. */
  isClosed = false;
  /** How many bytes at the end of a chunk may be the start of a boundary. */
  readonly #overlap: number;
  readonly #firstBoundary: RegExp;
  readonly #laterBoundary: RegExp;
  #isInPart = false;
  /** The bytes that may be the start of a boundary, or a boundary whose headers are incomplete. */
  #held: Buffer = Buffer.from('\n');
  /** How many of the next bytes are the blank line after a part's headers. */
  #blankLine = 0;

  constructor(
    boundary: string,
    private readonly parts: PartCollector,
  ) {
    this.#overlap = `${BYTE_ORDER_MARK}--${boundary}`.length;
    const marker = `--${boundary.replace(/\W/g, '\\$&')}`;
    this.#firstBoundary = new RegExp(`(?:\n|${BYTE_ORDER_MARK})${marker}`, 'g');
    // A boundary must follow CRLF. After a bare LF, the next part would become this one's content.
    this.#laterBoundary = new RegExp(`\r\n${marker}|\n${marker}(?=[ \t\r\n])`, 'g');
  }

  write(chunk: Buffer): void {
    if (this.isClosed) return;
    const bytes = Buffer.concat([this.#held, chunk]);
    // With one character for each byte, a position in the text is one in the bytes.
    const text = bytes.toString('latin1');
    let at = 0;
    while (!this.isClosed) {
      const boundary = this.#isInPart ? this.#laterBoundary : this.#firstBoundary;
      boundary.lastIndex = at;
      const found = boundary.exec(text);
      const end = found?.index ?? Math.max(at, bytes.length - this.#overlap);
      this.#passContent(bytes.subarray(at, end));
      at = end;
      if (found === null) break;
      if (this.#isInPart && text[at] === '\n') throw this.parts.bareLineFeedError();

      const headStart = boundary.lastIndex;
      this.isClosed = text.startsWith('--', headStart);
      if (this.isClosed) break;
      const headEnd = text.indexOf('\r\n\r\n', headStart);
      if ((headEnd === -1 ? text.length - '\r\n\r'.length : headEnd) - headStart > LONGEST_HEAD) {
        throw tooLarge(`The headers of a part are larger than ${LONGEST_HEAD} bytes.`);
      }
      if (headEnd === -1) break;
      this.parts.open(text.slice(headStart, headEnd));
      this.#isInPart = true;
      // In a part without content, the CRLF of the blank line may be that of the next boundary.
      this.#blankLine = '\r\n'.length;
      at = headEnd + '\r\n'.length;
    }
    this.#held = bytes.subarray(at);
  }

  #passContent(bytes: Buffer): void {
    const content = bytes.subarray(this.#blankLine);
    this.#blankLine = Math.max(0, this.#blankLine - bytes.length);
    if (this.#isInPart && content.length > 0) this.parts.append(content);
  }
}
