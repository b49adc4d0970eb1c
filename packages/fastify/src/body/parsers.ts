import type { FastifyInstance } from 'fastify';
import { malformed } from '../errors/http-error.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { essenceOf, FORM_TYPE, isJsonType, JSON_TYPE, parameterOf } from '../media-type.js';
import { byteOrderMarkOf, decodeText, meansUtf8 } from './charset.js';
import { parseForm } from './form.js';

/** The app's parsers, and the limits that apply where it has none. */
interface ParserSetting {
  readonly server: FastifyInstance;
  readonly table: ParserTable;
  readonly maxFields: number;
}

type Parse = Parser['fn'];

/** The parser for a body that a hook has already read. */
export const ALREADY_READ: Parser = {
  asString: false,
  asBuffer: false,
  bodyLimit: undefined,
  fn: (request, _stream, done) => done(null, request.body),
};

/** Fastify's limit on the size of a body. */
export function bodyLimitOf(server: FastifyInstance): number {
  return server.initialConfig.bodyLimit ?? Infinity;
}

/** A parser for which Fastify gathers the bytes, within its `bodyLimit`. */
export function bytesParser(
  bodyLimit: number,
  parse: (...args: [Parameters<Parse>[0], Buffer, Parameters<Parse>[2]]) => unknown,
): Parser {
  return { asString: false, asBuffer: true, bodyLimit, fn: parse };
}

/**
 * The parser for JSON, forms and text. The app's own parser for the type keeps its job (it may
 * keep the raw body for a signature), but gets only what has been decoded without loss.
 */
export function textParser(contentType: string, setting: ParserSetting): Parser {
  const mediaType = essenceOf(contentType);
  const charset = parameterOf(contentType, 'charset');
  const own = appParserFor(contentType, setting);
  const isJson = isJsonType(mediaType);
  const isText = isJson || mediaType === FORM_TYPE || mediaType.startsWith('text/');
  if (own !== undefined && !own.asString && !(own.asBuffer && isText)) return own;

  return bytesParser(own?.bodyLimit ?? bodyLimitOf(setting.server), (request, bytes, done) => {
    if (bytes.length === 0) return done(null, undefined);
    let parsed: unknown;
    try {
      parsed =
        mediaType === FORM_TYPE
          ? parseForm(bytes, charset, setting.maxFields)
          : decodeText(bytes, charset, 'The body');
    } catch (error) {
      // Cast: the decoders throw only errors.
      return done(error as Error);
    }
    if (own === undefined) return done(null, parsed);
    if (typeof parsed !== 'string' && !isPlainUtf8Form(bytes, charset)) return done(null, parsed);
    const text = typeof parsed === 'string' ? parsed : bytes.toString();
    return own.fn(request, own.asString ? text : Buffer.from(text), (error, body) => {
      // The message of JSON.parse quotes the body, and early Fastify 5 passes it on.
      done(
        error instanceof SyntaxError && isJson ? malformed('The body is not valid JSON.') : error,
        body,
      );
    });
  });
}

function isPlainUtf8Form(bytes: Buffer, charset: string | undefined): boolean {
  if (!meansUtf8(charset) || byteOrderMarkOf(bytes) !== undefined) return false;
  return meansUtf8(/(?:^|&)_charset_=([^&]+)/.exec(bytes.toString('latin1'))?.[1]);
}

function appParserFor(contentType: string, { table, server }: ParserSetting): Parser | undefined {
  const mediaType = essenceOf(contentType);
  const parser = table.getParser(contentType);
  if (!isJsonType(mediaType) && mediaType !== FORM_TYPE) return parser;
  // A catch-all parser knows nothing of JSON or forms.
  const catchAll = table.getParser('');
  if (parser !== undefined && parser !== catchAll) return parser;
  if (mediaType === FORM_TYPE) return undefined;
  const json = table.getParser(JSON_TYPE);
  return json !== undefined && json !== catchAll ? json : defaultJsonParser(server);
}

function defaultJsonParser(server: FastifyInstance): Parser {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = server.initialConfig;
  // Cast: the default parser takes the text that `asString` asks for.
  const fn = server.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning) as Parse;
  return { asString: true, asBuffer: false, bodyLimit: bodyLimitOf(server), fn };
}
