import { finished, type Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import { malformed, tooLarge } from '../errors/http-error.js';
import { parameterOf } from '../media-type.js';
import type { Values } from '../fields/values.js';
import { createPaddingFilter } from './boundary-padding.js';
import { byteOrderMarkOf } from './charset.js';
import { PartCollector, unnamedPart, type BodyPart, type PartHeaders } from './part-collector.js';
import type { PartLimits } from './part-limits.js';

const LONGEST_BOUNDARY = 200;

/**
 * Reads a multipart body into texts and files; undefined if it has no bytes at all. It uses the
 * splitter under busboy, because busboy itself skips malformed parts and guesses at charsets.
 */
export function readMultipart(
  source: Readable,
  contentType: string,
  limits: PartLimits,
): Promise<Values | undefined> {
  return new Promise((resolve, reject) => {
    const boundary = boundaryOf(contentType);
    const splitter = new Dicer({ boundary });
    const dropPadding = createPaddingFilter(boundary);
    let collector: PartCollector | undefined = new PartCollector(
      limits,
      boundary,
      parameterOf(contentType, 'charset'),
    );
    let size = 0;
    // The source, the splitter and each part must all come to their end.
    let unfinished = 2;

    function fail(error: Error): void {
      collector = undefined;
      source.off('data', onData);
      reject(error);
    }

    function attempt(action: (collecting: PartCollector) => void): void {
      try {
        if (collector !== undefined) action(collector);
      } catch (error) {
        // Cast: the collector throws only errors.
        fail(error as Error);
      }
    }

    function finishOne(): void {
      if (--unfinished === 0) attempt((collecting) => resolve(collecting.finish()));
    }

    function onData(chunk: Buffer | string): void {
      attempt(() => {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
        // Behind a byte-order mark, the first part would be taken for a preamble and lost.
        const start = size === 0 ? (byteOrderMarkOf(bytes)?.[1].length ?? 0) : 0;
        size += bytes.length;
        if (size > limits.totalSize) {
          throw tooLarge(`The body is larger than ${limits.totalSize} bytes.`);
        }
        if (splitter.writable) splitter.write(dropPadding(bytes.subarray(start)));
      });
    }

    function onPart(stream: Readable): void {
      let part: BodyPart | undefined;
      unfinished++;
      stream.on('error', onTruncated);
      stream.on('header', (headers: PartHeaders) => {
        attempt((collecting) => (part = collecting.open(headers)));
      });
      stream.on('data', (chunk: Buffer) => {
        attempt((collecting) => part && collecting.append(part, chunk));
      });
      stream.on('end', () => (part === undefined ? fail(unnamedPart()) : finishOne()));
    }

    function onTruncated(): void {
      fail(
        malformed(
          'The multipart body has no closing boundary: it is cut off, or its lines do not end in CRLF.',
        ),
      );
    }

    splitter.on('part', onPart).on('error', onTruncated).once('finish', finishOne);
    source.on('data', onData).resume();
    finished(source, { writable: false }, (error) => {
      if (error) return fail(malformed('The body was cut off, or could not be read.'));
      if (size === 0) return resolve(undefined);
      if (collector !== undefined && splitter.writable) splitter.end();
      finishOne();
    });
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
