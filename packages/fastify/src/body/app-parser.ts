import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Parser, ParserTable } from '../fastify-internals.js';

/** Fastify's limit on the size of a body. */
export function bodyLimitOf(server: FastifyInstance): number {
  return server.initialConfig.bodyLimit ?? Infinity;
}

/** A parser for which Fastify gathers the bytes, within the limit. */
export function bytesParser(
  bodyLimit: number,
  parse: (request: FastifyRequest, bytes: Buffer, done: Parameters<Parser['fn']>[2]) => unknown,
): Parser {
  return { asString: false, asBuffer: true, bodyLimit, fn: parse };
}

/** A parser that gets the request's stream. */
export function streamParser(parse: Parser['fn']): Parser {
  return { asString: false, asBuffer: false, bodyLimit: undefined, fn: parse };
}

/** Whether a parser reads the request's stream itself. */
export function takesStream({ asString, asBuffer }: Parser): boolean {
  return !asString && !asBuffer;
}

/** Whether Fastify would wait for this result of a parser or a handler. */
export function isThenable(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Fastify's own parser for JSON, with the app's settings. */
export function defaultJsonParser(server: FastifyInstance): Parser {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = server.initialConfig;
  // Cast: the default parser takes the text that `asString` asks for.
  const fn = server.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning) as Parser['fn'];
  return { asString: true, asBuffer: false, bodyLimit: bodyLimitOf(server), fn };
}

/** Whether a parser is Fastify's own for JSON or text, which checks nothing but the syntax. */
export function isBuiltIn(parser: Parser, server: FastifyInstance): boolean {
  const { fn }: { fn: unknown } = parser;
  // Fastify makes a new function for each app's JSON, but always from the same source text.
  return fn === server.defaultTextParser || String(fn) === String(defaultJsonParser(server).fn);
}

/** The parser that the app added for a content type, if Fastify would pick one. */
export function appParserFor(
  contentType: string,
  table: ParserTable,
  server: FastifyInstance,
): Parser | undefined {
  const parser = table.getParser(contentType);
  return parser === undefined || isBuiltIn(parser, server) ? undefined : parser;
}

/** Runs a parser that either calls back or returns a promise. */
export function runParser(
  parser: Parser,
  request: FastifyRequest,
  body: unknown,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const result = parser.fn(request, body, (error, parsed) =>
      error ? reject(error) : resolve(parsed),
    );
    if (isThenable(result)) result.then(resolve, reject);
  });
}
