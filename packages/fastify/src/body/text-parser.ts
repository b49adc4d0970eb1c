import type { FastifyInstance, FastifyRequest } from 'fastify';
import { malformed } from '../errors/http-error.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { restoreExactIntegers } from '../fields/exact-integers.js';
import type { ValueShape } from '../fields/value-shape.js';
import { essenceOf, FORM_TYPE, isJsonType, JSON_TYPE, parameterOf } from '../media-type.js';
import {
  appParserFor,
  bodyLimitOf,
  bytesParser,
  defaultJsonParser,
  isBuiltIn,
  runParser,
  takesStream,
} from './app-parser.js';
import { decodeText, meansUtf8 } from './charset.js';
import { afterAppParser } from './checked-bytes.js';
import { parseForm, type FormSetup, type ParsedForm } from './form.js';
import { explainJsonMistake } from './json-mistake.js';
import { toStream } from './limited-stream.js';
import { rememberSource } from './body-source.js';

/** The app's parsers, and what the route's schema and the limits ask of a body. */
export interface TextParserSetup extends FormSetup {
  readonly server: FastifyInstance;
  readonly table: ParserTable;
  readonly routeBodyLimit: number | undefined;
  /** The shape of a JSON body that holds a `bigint()`. */
  readonly exactShape: ValueShape | undefined;
}

/** The same, with what the request's `Content-Type` says. */
interface TextBody extends TextParserSetup {
  readonly mediaType: string;
  readonly charset: string | undefined;
}

type Done = Parameters<Parser['fn']>[2];

/**
 * The parser for JSON, forms and text. A parser that the app added always runs, since it may check
 * a signature, but what it would garble is decoded here.
 */
export function textParser(contentType: string, setup: TextParserSetup): Parser {
  const { server, table } = setup;
  const mediaType = essenceOf(contentType);
  const body = { ...setup, mediaType, charset: parameterOf(contentType, 'charset') };
  const reader = readerFor(contentType, body);
  const added = appParserFor(contentType, table, server);

  if (added !== undefined && added !== reader) {
    // A catch-all parser knows nothing of JSON or forms, so it only has the chance to refuse.
    return afterAppParser(added, setup, (request, { bytes, parsed }) =>
      bytes === undefined ? parsed : readWith(reader, request, bytes, body),
    );
  }
  const limit = reader?.bodyLimit ?? bodyLimitOf(server);
  if (reader === undefined || isBuiltIn(reader, server)) {
    return bytesParser(limit, (request, bytes, done) =>
      readPlain(reader, request, bytes, body, done),
    );
  }
  const isText = isJsonType(mediaType) || mediaType === FORM_TYPE || mediaType.startsWith('text/');
  if (takesStream(reader) || (reader.asBuffer && !isText)) return reader;
  return bytesParser(limit, (request, bytes) => readWith(reader, request, bytes, body));
}

/** The parser whose result is the body; undefined where Stipule reads it alone. */
function readerFor(
  contentType: string,
  { mediaType, table, server }: TextBody,
): Parser | undefined {
  const parser = table.getParser(contentType);
  if (!isJsonType(mediaType) && mediaType !== FORM_TYPE) return parser;
  const catchAll = table.getParser('');
  if (parser !== undefined && parser !== catchAll) return parser;
  if (mediaType === FORM_TYPE) return undefined;
  const json = table.getParser(JSON_TYPE);
  return json !== undefined && json !== catchAll ? json : defaultJsonParser(server);
}

/** Reads a body with no parser, or with one of Fastify's own. This is the usual path. */
function readPlain(
  builtIn: Parser | undefined,
  request: FastifyRequest,
  bytes: Buffer,
  body: TextBody,
  done: Done,
): unknown {
  if (bytes.length === 0) return done(null, undefined);
  let decoded: unknown;
  try {
    decoded =
      body.mediaType === FORM_TYPE
        ? readForm(request, bytes, body).values
        : decodeText(bytes, body.charset, 'The body');
  } catch (error) {
    // Cast: the decoders throw only errors.
    return done(error as Error);
  }
  if (builtIn === undefined || typeof decoded !== 'string') return done(null, decoded);
  return builtIn.fn(request, decoded, (error, parsed) =>
    error
      ? done(explain(error, decoded, body))
      : done(null, withExactIntegers(parsed, decoded, body)),
  );
}

/** Reads a body with a parser that may be the app's. One that takes bytes gets those that came. */
async function readWith(
  reader: Parser | undefined,
  request: FastifyRequest,
  bytes: Buffer,
  body: TextBody,
): Promise<unknown> {
  const readAlone = (builtIn?: Parser): Promise<unknown> =>
    runParser(
      bytesParser(Infinity, (_request, _bytes, done) =>
        readPlain(builtIn, request, bytes, body, done),
      ),
      request,
      bytes,
    );
  if (reader === undefined || isBuiltIn(reader, body.server)) return readAlone(reader);

  const isForm = body.mediaType === FORM_TYPE;
  const decode = (): string => decodeText(bytes, body.charset, 'The body');
  const input = reader.asString ? (isForm ? bytes.toString() : decode()) : bytes;
  const given = takesStream(reader) ? toStream(bytes) : input;
  const parsed = await runParser(reader, request, given).catch((error: Error) => {
    throw explain(error, undefined, body);
  });
  if (bytes.length === 0) return undefined;
  if (isForm) {
    const form = readForm(request, bytes, body);
    return form.differsFromUtf8 ? form.values : parsed;
  }
  const text = typeof input === 'string' ? input : decode();
  const isGarbled = !reader.asString && !meansUtf8(body.charset) && text !== bytes.toString();
  if (isGarbled && isJsonType(body.mediaType)) return readAlone(defaultJsonParser(body.server));
  return withExactIntegers(parsed, text, body);
}

function readForm(request: FastifyRequest, bytes: Buffer, body: TextBody): ParsedForm {
  const form = parseForm(bytes, body.charset, body);
  rememberSource(request, form.source);
  return form;
}

function withExactIntegers(parsed: unknown, text: string, { exactShape }: TextBody): unknown {
  return exactShape === undefined ? parsed : restoreExactIntegers(parsed, text, exactShape);
}

/** Says what is wrong with JSON that Fastify's own parser refused, if `text` is given. */
function explain(error: Error, text: string | undefined, { mediaType }: TextBody): Error {
  if (!isJsonType(mediaType)) return error;
  // The message of `JSON.parse` quotes the body, and early Fastify 5 passes it on.
  const safe = error instanceof SyntaxError ? malformed('The body is not valid JSON.') : error;
  const mistake = text === undefined ? undefined : explainJsonMistake(text);
  if (mistake !== undefined) safe.message = `${safe.message.replace(/\.$/, '')}. ${mistake}`;
  return safe;
}
