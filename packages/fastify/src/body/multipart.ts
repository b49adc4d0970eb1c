import { finished, type Readable } from 'node:stream';
import { Dicer } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import { malformed } from '../errors/http-error.js';
import { parameterOf } from '../media-type.js';
import { createPaddingFilter } from './boundary-padding.js';
import { byteOrderMarkOf } from './charset.js';
import { cutOffError, isCutOff } from './cut-off.js';
import type { ParsedFields } from './form.js';
import { bodyTooLarge, toBuffer } from './limited-stream.js';
import { PartCollector, type BodyPart, type MultipartPlan } from './part-collector.js';
import { unnamedPart, type PartHeaders } from './part-headers.js';
import type { TempFiles } from './temp-files.js';

const LONGEST_BOUNDARY = 200;

/**
 * Reads a multipart body into texts and files; undefined if it has no bytes at all. It uses the
 * splitter under busboy, because busboy itself skips malformed parts and guesses at charsets.
 */
export function readMultipart(
  request: FastifyRequest,
  source: Readable,
  plan: MultipartPlan,
  tempFiles: TempFiles,
): Promise<ParsedFields | undefined> {
  return new Promise((resolve, reject) => {
    const contentType = request.headers['content-type'] ?? '';
    const { totalSize } = plan.limits;
    const boundary = boundaryOf(contentType);
    const splitter = new Dicer({ boundary });
    const dropPadding = createPaddingFilter(boundary);
    let collector: PartCollector | undefined = new PartCollector(
      plan,
      boundary,
      parameterOf(contentType, 'charset'),
      () => tempFiles.create(fail),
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
        const bytes = toBuffer(chunk);
        // Behind a byte-order mark, the first part would be taken for a preamble and lost.
        const start = size === 0 ? (byteOrderMarkOf(bytes)?.[1].length ?? 0) : 0;
        size += bytes.length;
        if (size > totalSize) throw bodyTooLarge(totalSize);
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
        attempt((collecting) => {
          if (part !== undefined && !collecting.append(part, chunk)) waitForDisk(part);
        });
      });
      stream.on('end', () => {
        if (part === undefined) return fail(unnamedPart());
        part.disk?.end();
        finishOne();
      });
    }

    function waitForDisk({ disk }: BodyPart): void {
      if (source.isPaused()) return;
      source.pause();
      disk?.onDrain(() => source.resume());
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
      if (error || isCutOff(request)) return fail(cutOffError());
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
