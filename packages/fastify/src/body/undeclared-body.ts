import type { FastifyInstance, preParsingHookHandler } from 'fastify';
import type { RouteSetup } from '../contract/route-setup.js';
import { HttpError } from '../errors/http-error.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { essenceOf, isJsonType } from '../media-type.js';
import { bodyLimitOf, bytesParser, isBuiltIn } from './app-parser.js';
import { overrideParsers } from './route-context.js';

/**
 * The `preParsing` hook of a route whose body is not Stipule's to read. The app's parsers apply as
 * on any route, but a body that was cut off is refused.
 */
export function createUndeclaredBodyHook(route: RouteSetup): preParsingHookHandler {
  const { server, internals, contract } = route;
  const choose = (contentType: string, table: ParserTable): Parser | undefined => {
    const parser = table.getParser(contentType);
    const takesNoBody = contract.bodies.length === 0 && isJsonType(essenceOf(contentType));
    return takesNoBody ? allowingEmpty(parser, server) : parser;
  };
  return function prepareParsers(request, _reply, _payload, done) {
    overrideParsers(internals.contextOf(request), choose);
    done();
  };
}

/** Many clients label every request as JSON, even a `DELETE` that has no body. */
function allowingEmpty(parser: Parser | undefined, server: FastifyInstance): Parser {
  if (parser !== undefined && !isBuiltIn(parser, server)) return parser;
  return bytesParser(parser?.bodyLimit ?? bodyLimitOf(server), (request, bytes, done) => {
    if (bytes.length === 0) return done(null, undefined);
    if (parser !== undefined) return parser.fn(request, bytes.toString(), done);
    const message = 'The body has an unsupported media type. Send no body.';
    return done(new HttpError('STIPULE_UNSUPPORTED_MEDIA_TYPE', message));
  });
}
