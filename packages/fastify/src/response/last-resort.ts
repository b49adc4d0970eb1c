import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { Internals } from '../fastify-internals.js';
import { routeOf } from './breach.js';
import { removeBodyHeaders, removeInvalidHeaders } from './headers.js';
import type { Result } from './outgoing.js';

/**
 * What `strict` does if an `onSend` hook fails on the answer to an error: it sends that answer without
 * hooks. Fastify would send the hook's own message, which may name a database or a host.
 */
export function lastResortFor(
  reply: FastifyReply,
  result: Result,
  internals: Internals,
): ((error: unknown) => void) | undefined {
  if (result.kind !== 'body') return undefined;
  const { body, type } = result;
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) return undefined;
  const { raw, statusCode } = reply;

  return function sendWithoutHooks(error) {
    internals.endErrorHandling(reply);
    reply.log.error({ route: routeOf(reply), err: error }, 'a hook failed on an error response');
    if (raw.headersSent) return void raw.destroy();
    removeBodyHeaders(reply);
    reply.type(type).header('content-length', Buffer.byteLength(body));
    // A header that HTTP cannot carry may be the very failure.
    const headers = internals.pendingHeadersOf(reply);
    removeInvalidHeaders(headers);
    // Cast: these are the headers that Fastify itself gives to `writeHead`.
    raw.writeHead(statusCode, headers as OutgoingHttpHeaders).end(body);
  };
}
