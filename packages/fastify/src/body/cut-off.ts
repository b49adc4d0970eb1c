import type { FastifyRequest } from 'fastify';
import { malformed } from '../errors/http-error.js';
import type { Parser } from '../fastify-internals.js';
import { isThenable, takesStream } from './app-parser.js';

/** Whether the client left before its body ended. On HTTP/2 the stream then ends as if whole. */
export function isCutOff({ raw }: FastifyRequest): boolean {
  return raw.aborted === true;
}

/** The 400 for such a body. */
export function cutOffError(): Error {
  return malformed('The body was cut off, or could not be read.');
}

/** A parser like this one that never passes on a body that was cut off. */
export function refusingCutOff(parser: Parser): Parser {
  const checkBefore: Parser['fn'] = (request, body, done) =>
    isCutOff(request) ? done(cutOffError()) : parser.fn(request, body, done);
  const checkAfter: Parser['fn'] = (request, stream, done) => {
    const finish: typeof done = (error, body) =>
      done(error ?? (isCutOff(request) ? cutOffError() : null), body);
    const result = parser.fn(request, stream, finish);
    if (isThenable(result)) result.then((body) => finish(null, body), done);
  };
  return { ...parser, fn: takesStream(parser) ? checkAfter : checkBefore };
}
