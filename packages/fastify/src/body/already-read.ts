/* A serverless host reads a body before the app does. Only the app's parser knows where it put it. */
import { Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import type { FastifyRequest } from 'fastify';
import { internalError } from '../errors/http-error.js';
import type { Parser } from '../fastify-internals.js';
import { runParser, takesStream } from './app-parser.js';
import { toStream } from './limited-stream.js';

/** The 500 for a body that something has read without passing it on. */
export function alreadyReadError(): Error {
  const cause = new Error(
    'The body was read before Stipule got it. Add a content type parser that gives its bytes.',
  );
  return internalError('STIPULE_BODY_ALREADY_READ', cause);
}

/** Whether the stream had bytes, and none is left. Whatever waits for its end would hang. */
export function isUsedUp(payload: Readable): boolean {
  return payload.readableEnded && payload.readableDidRead;
}

/** The bytes of such a body, as the app's parser passes them on. */
export async function recoverBody(
  parser: Parser | undefined,
  request: FastifyRequest,
  payload: Readable,
): Promise<Readable> {
  if (parser === undefined || !takesStream(parser)) throw alreadyReadError();
  const parsed = await runParser(parser, request, payload);
  if (parsed instanceof Readable && parsed !== payload) return parsed;
  if (!isUint8Array(parsed) && typeof parsed !== 'string') throw alreadyReadError();
  return toStream(parsed);
}
