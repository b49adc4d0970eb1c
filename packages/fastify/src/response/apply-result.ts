import type { FastifyReply } from 'fastify';
import type { Internals } from '../fastify-internals.js';
import { isIterator } from '../streams/source.js';
import { withCheckedChunks } from './byte-stream.js';
import { adoptResponse } from './headers.js';
import type { Outgoing, Result } from './outgoing.js';
import { isValue, isWebResponse, release, toSendable } from './payload.js';

/** Sets the headers that go with a result, and closes a payload that it leaves unread. */
export function applyResult(outgoing: Outgoing, result: Result): void {
  const { reply, payload, form, sender, status } = outgoing;
  if (result.kind === 'noBody') {
    if (isValue(form) || status === 204) reply.removeHeader('content-type');
    if (status === 204) reply.removeHeader('content-length');
  } else if (result.kind !== 'error' && result.type !== undefined) {
    reply.type(result.type);
  }
  if (sender === 'defaultHandler' && result.kind === 'body') reply.removeHeader('content-encoding');
  if (!leavesUnread(outgoing, result)) return;
  if (result.kind !== 'error' && isWebResponse(payload)) adoptResponse(reply, payload);
  release(payload);
}

function leavesUnread({ form, route, payload }: Outgoing, { kind }: Result): boolean {
  if (kind === 'stream') return false;
  if (form === 'value') return route.hasStreams && isIterator(payload);
  if (kind === 'error' || kind === 'noBody') return true;
  // On a route without streams, it is an ordinary object that happens to be iterable.
  if (form === 'iterable') return route.hasStreams;
  return kind === 'body' && form !== 'serialized';
}

/** What `reply.send` is given for a result. */
export function toPayload(
  reply: FastifyReply,
  result: Result,
  payload: unknown,
  internals: Internals,
): unknown {
  if (result.kind === 'unchanged') return withCheckedChunks(toSendable(payload), reply.statusCode);
  const hasSerializer = internals.replySerializerOf(reply) !== undefined;
  if (hasSerializer) internals.clearSerializer(reply);
  if (result.kind === 'error') return result.error;
  if (result.kind === 'noBody') return undefined;
  // Fastify adds no charset to the type of a reply that has a serializer, so it keeps one.
  if (hasSerializer && typeof result.body === 'string') {
    skipSerializer(reply, result.body, internals);
  }
  return result.body;
}

/** Makes Fastify send this body in place of serializing. */
export function skipSerializer(reply: FastifyReply, body: unknown, internals: Internals): void {
  reply.serializer(() => {
    internals.clearSerializer(reply);
    // Cast: Fastify sends any payload that a serializer gives, though its types say string.
    return body as string;
  });
}
