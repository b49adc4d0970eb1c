/*
 * Fastify has no public way to give one route its own parsers, or to learn when a handler has
 * settled. So both are put on its record of the route, at the route's first request.
 */
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Parser, ParserTable, RouteContext } from '../fastify-internals.js';
import { refusingCutOff } from './cut-off.js';

/** Picks the parser for a content type, given the app's parsers. */
type ChooseParser = (contentType: string, table: ParserTable) => Parser | undefined;

/** Calls the handler for one request, and gives what Fastify is to take for its result. */
type AroundHandler = (callHandler: () => unknown, reply: FastifyReply) => unknown;

const ownTables = new WeakSet<ParserTable>();
const wrappedHandlers = new WeakSet<RouteContext['handler']>();
const aroundByRequest = new WeakMap<FastifyRequest, AroundHandler>();

/** Puts a route's own choice in front of the app's parsers, so that no other route is affected. */
export function overrideParsers(context: RouteContext, choose: ChooseParser): void {
  const table = context.contentTypeParser;
  if (ownTables.has(table)) return;
  // Cast: `Object.create` is declared to give `any`.
  const derived = Object.create(table) as ParserTable;
  let last: { contentType: string; parser: Parser | undefined } | undefined;
  derived.getParser = (contentType) => {
    if (last?.contentType !== contentType) {
      const parser = choose(contentType, table);
      last = { contentType, parser: parser && refusingCutOff(parser) };
    }
    return last.parser;
  };
  ownTables.add(derived);
  context.contentTypeParser = derived;
}

/** Has this request's handler called through `around`. */
export function wrapHandler(
  context: RouteContext,
  request: FastifyRequest,
  around: AroundHandler,
): void {
  aroundByRequest.set(request, around);
  const { handler } = context;
  if (wrappedHandlers.has(handler)) return;
  context.handler = (current, reply) => {
    const callHandler = (): unknown => handler.call(context, current, reply);
    const wrapper = aroundByRequest.get(current);
    return wrapper === undefined ? callHandler() : wrapper(callHandler, reply);
  };
  wrappedHandlers.add(context.handler);
}

/** Calls back once, when the response has been sent or its connection has gone. */
export function onResponseEnd(reply: FastifyReply, callback: () => void): void {
  const { raw } = reply.request;
  if (raw.aborted || reply.raw.destroyed) return callback();
  // On HTTP/1.1, a response that waits behind another is not told that the connection has closed.
  const socket = raw.httpVersionMajor === 1 ? raw.socket : undefined;
  function end(): void {
    reply.raw.off('finish', end).off('close', end);
    socket?.off('close', end);
    callback();
  }
  reply.raw.once('finish', end).once('close', end);
  socket?.once('close', end);
}
