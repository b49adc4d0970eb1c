/* `reply.callNotFound()` moves a request out of its route, whose declared errors still apply. */
import type { FastifyInstance, FastifyReply } from 'fastify';
import { findResponse, isEnforced } from '../contract/contract.js';
import type { Internals } from '../fastify-internals.js';
import { applyResult } from './apply-result.js';
import { carryOut } from './carry-out.js';
import { isJsonHeader } from './choose-content.js';
import { outcomeOf, UNCHANGED, type GuardedRoute, type Outgoing, type Result } from './outgoing.js';
import type { ReplyLookup } from './serializing.js';

const callers = new WeakMap<FastifyReply, GuardedRoute>();

/** Remembers the route of each reply that is passed to the not-found handler. */
export function noteCallsToNotFound(
  app: FastifyInstance,
  internals: Internals,
  lookup: ReplyLookup,
): void {
  const original = internals.reply.callNotFound;
  app.decorateReply('callNotFound', function callNotFound(this: FastifyReply): unknown {
    const route = lookup.routeOf(this);
    if (route !== undefined) callers.set(this, route);
    return original.call(this);
  });
}

/**
 * The route that called the app's own not-found handler, if it declares the error status being
 * sent. A success, such as the page of a single-page app, is not that route's to describe.
 */
export function callerOf(reply: FastifyReply, internals: Internals): GuardedRoute | undefined {
  const route = reply.statusCode >= 400 ? callers.get(reply) : undefined;
  if (route === undefined || internals.hasDefaultNotFound(reply.request)) return undefined;
  if (internals.errorStageOf(reply) === 'default') return undefined;
  const response = findResponse(route.responses, reply.statusCode);
  return response !== undefined && isEnforced(response) ? route : undefined;
}

/**
 * Checks a value once the app's `preSerialization` hooks have run. A not-found handler has no hook
 * of Stipule's, so the check stands in for the serializer. Undefined if no hook will run.
 */
export function checkAfterHooks(outgoing: Outgoing): Result | undefined {
  const { reply, route, type } = outgoing;
  const { internals } = route.app;
  if (!route.hasHook || !internals.contextOf(reply.request).preSerialization?.length) {
    return undefined;
  }
  const custom = internals.replySerializerOf(reply);
  if (custom === undefined && type !== undefined && !isJsonHeader(type)) return undefined;

  reply.serializer((payload: unknown) => {
    // Cast: Fastify sends any payload that a serializer gives, though its types say string.
    const serialize = (custom ?? JSON.stringify) as (value: unknown) => string;
    if (custom === undefined) internals.clearSerializer(reply);
    else reply.serializer(serialize);
    const checked = { ...outgoing, payload };
    const result = carryOut(checked, outcomeOf(checked));
    applyResult(checked, result);
    if (result.kind === 'unchanged') return serialize(payload);
    return result.kind === 'body' ? (result.body as string) : '';
  });
  return UNCHANGED;
}
