/*
 * Each body has one parser: the app's, if it has one for the media type, and otherwise Stipule's.
 * Fastify has no public way to give one route its own parsers, so they are put on its record of
 * the route, at the route's first request.
 */
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { internalError } from '../errors.js';
import type { Parser, ParserTable, RouteContext } from '../fastify-internals.js';
import { cutOffError, isCutOff, isThenable } from '../lifecycle.js';
import { essenceOf, isJsonType, JSON_TYPE } from '../media-type.js';

export type ReadBuffer = (bytes: Buffer, request: FastifyRequest) => unknown;
/** Reads a body that is still bytes. `isAsSent` is false if the app's parser has replaced them. */
type ReadBytes = (body: Buffer | Readable, request: FastifyRequest, isAsSent: boolean) => unknown;

const { isUint8Array } = process.getBuiltinModule('node:util/types');
const ownTables = new WeakSet<ParserTable>();

/** Puts a route's own choice in front of the app's parsers, so that no other route is affected. */
export function overrideParsers(
  context: RouteContext,
  choose: (contentType: string, table: ParserTable) => Parser | undefined,
): void {
  const table = context.contentTypeParser;
  if (ownTables.has(table)) return;
  // Cast: `Object.create` is declared to give `any`.
  const derived = Object.create(table) as ParserTable;
  let last: { contentType: string; parser: Parser | undefined } | undefined;
  derived.getParser = (contentType) => {
    if (last?.contentType !== contentType) {
      const parser = choose(contentType, table);
      last = { contentType, parser: parser && rejectingCutOff(parser) };
    }
    return last.parser;
  };
  ownTables.add(derived);
  context.contentTypeParser = derived;
}

function rejectingCutOff(parser: Parser): Parser {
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

/** The parser that the app added for a content type, unless Fastify would pick one of its own. */
export function appParserFor(
  contentType: string,
  table: ParserTable,
  server: FastifyInstance,
): Parser | undefined {
  const parser = table.getParser(contentType);
  const json = table.customParsers.get(JSON_TYPE);
  const hasJsonParser = table.existingParser(JSON_TYPE);
  // The app's JSON parser may check a signature, which a `+json` type must not get around.
  const hasOwn = parser !== undefined && !isCatchAll(parser, table);
  if (!hasOwn && hasJsonParser && isJsonType(essenceOf(contentType))) return json;
  // Cast: Fastify's type for its text parser is not that of its record.
  const isDefault =
    parser === json ? !hasJsonParser : parser?.fn === (server.defaultTextParser as unknown);
  return isDefault ? undefined : parser;
}

/** Whether the app added this parser for `*`. */
export function isCatchAll(parser: Parser, table: ParserTable): boolean {
  return parser === table.customParsers.get('');
}

export function takesStream({ asString, asBuffer }: Parser): boolean {
  return !asString && !asBuffer;
}

export function bodyLimitOf(server: FastifyInstance): number {
  return server.initialConfig.bodyLimit ?? Infinity;
}

/** A parser for which Fastify gathers the bytes, within the limit. Without bytes there is no body. */
export function bufferParser(server: FastifyInstance, read: ReadBuffer): Parser {
  const fn: Parser['fn'] = (request, bytes, done) => {
    let body: unknown;
    try {
      // Cast: `asBuffer` asks for a buffer.
      if ((bytes as Buffer).length > 0) body = read(bytes as Buffer, request);
    } catch (error) {
      // Cast: the readers throw only errors.
      return done(error as Error);
    }
    done(null, body);
  };
  return { asString: false, asBuffer: true, bodyLimit: bodyLimitOf(server), fn };
}

export function streamParser(fn: Parser['fn']): Parser {
  return { asString: false, asBuffer: false, bodyLimit: undefined, fn };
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

/**
 * Runs a parser of the app's that may only guard or unwrap the body, as a catch-all does. An object
 * that it has parsed is the body, unless the route `needsBytes`. Otherwise `read` gets the bytes or
 * the stream that it returns, or else those that were sent.
 */
export function passingOn(added: Parser, needsBytes: boolean, read: ReadBytes): Parser {
  async function fn(request: FastifyRequest, sent: Buffer | Readable): Promise<unknown> {
    const isRead = (): boolean => sent instanceof Readable && sent.readableDidRead;
    const wasReadByHost = isRead();
    const given = added.asString && Buffer.isBuffer(sent) ? sent.toString() : sent;
    const result = await runParser(added, request, given);
    if (result !== sent) {
      if (result instanceof Readable || Buffer.isBuffer(result)) {
        return read(result, request, false);
      }
      const isBytes = isUint8Array(result) || (wasReadByHost && typeof result === 'string');
      if (isBytes) return read(Buffer.from(result), request, false);
      if (!needsBytes && typeof result === 'object') return result;
    }
    if (isRead()) throw alreadyReadError();
    return read(sent, request, true);
  }
  return { ...added, asString: false, asBuffer: !takesStream(added), fn };
}

/** The 500 for a body that a serverless host, a hook or a parser has read without passing it on. */
export function alreadyReadError(): Error {
  const cause = new Error(
    'The body was read before Stipule got it. Have a content type parser return its bytes.',
  );
  return internalError('STIPULE_BODY_ALREADY_READ', cause);
}

/** Whether the stream had bytes, and none is left. Whatever waits for its end would hang. */
export function isUsedUp(payload: Readable): boolean {
  return payload.readableEnded && payload.readableDidRead;
}
