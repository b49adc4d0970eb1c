/* Remembers the text that a reply has checked and written, so that `reply.send` can let it pass. */
import type { Validator } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import type { Sender } from './decide.js';
import { describeOutgoing, outcomeOf, type GuardedRoute } from './outgoing.js';
import { isWebResponse } from './payload.js';

interface Serialized {
  readonly body: unknown;
  readonly type: string;
}

// Only the last text of each is kept, since a handler may write many to `reply.raw`.
const byStatus = new WeakMap<FastifyReply, Serialized & { readonly status: number }>();
const bySchema = new WeakMap<FastifyReply, WeakMap<Validator, string>>();

/** Notes a body that was written for the reply's present status. */
export function noteForStatus(reply: FastifyReply, { body, type }: Serialized): void {
  byStatus.set(reply, { body, type, status: reply.statusCode });
}

/** Notes JSON that a schema wrote. It fits whichever status declares that schema. */
export function noteForSchema(reply: FastifyReply, schema: Validator, json: string): void {
  const texts = bySchema.get(reply) ?? new WeakMap<Validator, string>();
  bySchema.set(reply, texts.set(schema, json));
}

/** The type for a payload that was noted and fits the reply's status; undefined for any other. */
export function serializedTypeOf(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
): string | undefined {
  const noted = byStatus.get(reply);
  if (noted?.status === reply.statusCode && holds(reply, payload, noted.body)) return noted.type;
  const texts = bySchema.get(reply);
  if (texts === undefined) return undefined;
  const outcome = outcomeOf(describeOutgoing(reply, route, sender, undefined, 'value'));
  if (outcome.action !== 'serialize' || !outcome.target.isJson) return undefined;
  const json = texts.get(outcome.target.schema);
  return json !== undefined && holds(reply, payload, json) ? outcome.target.type : undefined;
}

/** Compressed bytes cannot be compared, and are trusted: `reply.compress()` serializes first. */
function holds(reply: FastifyReply, payload: unknown, body: unknown): boolean {
  if (payload === body) return true;
  if (typeof payload !== 'object' || isWebResponse(payload)) return false;
  if (reply.hasHeader('content-encoding')) return true;
  return Buffer.isBuffer(payload) && payload.toString() === body;
}
