import type { FastifyInstance, FastifyReply, preSerializationHookHandler } from 'fastify';
import type { ErrorStage, Internals } from '../fastify-internals.js';
import { isProblemError } from '../problems/problem.js';
import { applyResult, skipSerializer, toPayload } from './apply-result.js';
import { logBreach } from './breach.js';
import { carryOut, withhold } from './carry-out.js';
import { isJsonHeader, JSON_HEADER } from './choose-content.js';
import type { Outcome, Sender } from './decide.js';
import { removeInvalidHeaders } from './headers.js';
import { lastResortFor } from './last-resort.js';
import { callerOf, checkAfterHooks } from './not-found.js';
import {
  describeOutgoing,
  outcomeOf,
  UNCHANGED,
  type GuardedRoute,
  type Outgoing,
  type Result,
} from './outgoing.js';
import { formOf, isValue, release } from './payload.js';
import { serializedTypeOf } from './serialized.js';
import type { ReplyLookup } from './serializing.js';
import { noteThrown, problemIn } from './thrown.js';
import { toError } from './write.js';

/** Who answers in each stage of error handling. */
export const SENDERS: Readonly<Record<ErrorStage, Sender>> = {
  none: 'handler',
  handled: 'errorHandler',
  default: 'defaultHandler',
};

/** Who last gave the reply a payload. */
const ANSWERED = Symbol('stipule.answered');

type GuardedReply = FastifyReply & { [ANSWERED]?: Sender };

/**
 * Puts a check in front of `reply.send`. No hook could do this: strings, streams and Buffers skip
 * serialization, and the app's `onSend` hooks have compressed them before a route's hook runs.
 * `plainRoute` stands for the routes that declare nothing to Stipule.
 */
export function guardSending(
  app: FastifyInstance,
  lookup: ReplyLookup,
  plainRoute: GuardedRoute,
): void {
  const { settings, internals } = plainRoute.app;
  const original = internals.reply.send;
  app.decorateReply(ANSWERED, undefined);
  app.decorateReply('send', function send(this: GuardedReply, payload?: unknown): FastifyReply {
    const own = lookup.routeOf(this);
    const caller = own === undefined ? callerOf(this, internals) : undefined;
    let route = own ?? caller;
    if (route === undefined) {
      if (!settings.strict && !isProblemError(payload)) return original.call(this, payload);
      route = plainRoute;
    }
    if (this.sent) {
      if (route.hasStreams || !isValue(formOf(payload))) release(payload);
      return original.call(this, payload);
    }
    const sender = lookup.senderOf(this);
    const isThrowing = internals.isThrowing(this);
    if (!isThrowing && isRepeated(this, sender, payload)) return this;
    // An error goes to the error handlers first, and comes back from the default one.
    const isThrown = isThrowing || (payload instanceof Error && sender !== 'defaultHandler');
    // Like an error handler, a not-found handler serves many routes, and may answer with a page.
    const role = caller === undefined ? sender : 'errorHandler';
    try {
      if (isProblemError(payload)) noteThrown(this, route, payload);
      return original.call(this, isThrown ? payload : guard(this, route, role, payload));
    } catch (thrown) {
      return recover(this, thrown, internals);
    }
  });
}

/**
 * If an async handler has sent but not returned `reply`, Fastify sends again, with nothing. That is
 * no breach: the first payload is still passing through async hooks.
 */
function isRepeated(reply: GuardedReply, sender: Sender, payload: unknown): boolean {
  const previous = reply[ANSWERED];
  reply[ANSWERED] = sender;
  // Several error handlers may answer in turn.
  return payload === undefined && previous === sender && sender !== 'errorHandler';
}

/** Gives what Fastify is to send in place of the payload. */
function guard(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
): unknown {
  const { settings, internals } = route.app;
  // The handler's own serializer was meant for its payload, and not for the error.
  if (sender === 'defaultHandler') internals.clearSerializer(reply);
  const outgoing = describe(reply, route, sender, payload);
  const result = checkHeaders(outgoing) ?? resultOf(outgoing);
  applyResult(outgoing, result);
  const sent = toPayload(reply, result, payload, internals);
  // Without this, an `onSend` hook that throws on the answer to an error would end the process.
  if (sender === 'defaultHandler' && !(sent instanceof Error)) {
    const lastResort = settings.strict ? lastResortFor(reply, result, internals) : undefined;
    internals.endErrorHandling(reply, lastResort);
  }
  return sent;
}

function describe(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
): Outgoing {
  const problem = reply.statusCode >= 400 ? problemIn(reply, route, sender, payload) : undefined;
  if (problem !== undefined) return describeOutgoing(reply, route, sender, problem, 'problem');
  const form = payload instanceof Error ? 'error' : formOf(payload);
  const isSerialized =
    !isValue(form) &&
    sender !== 'defaultHandler' &&
    serializedTypeOf(reply, route, sender, payload) !== undefined;
  return describeOutgoing(reply, route, sender, payload, isSerialized ? 'serialized' : form);
}

/** A header that cannot be sent is left out. Below 400 the response would be wrong without it. */
function checkHeaders(outgoing: Outgoing): Result | undefined {
  const { reply, route, status } = outgoing;
  const issues = removeInvalidHeaders(route.app.internals.pendingHeadersOf(reply));
  if (issues === undefined) return undefined;
  logBreach(reply, status, issues);
  return status < 400 ? withhold(outgoing, issues) : undefined;
}

function resultOf(outgoing: Outgoing): Result {
  const { reply, route, sender, payload, form, type } = outgoing;
  const outcome = outcomeOf(outgoing);
  if (form === 'serialized') {
    return {
      kind: 'body',
      body: payload,
      type: type ?? serializedTypeOf(reply, route, sender, payload) ?? JSON_HEADER,
    };
  }
  return leaveToHook(outgoing, outcome) ?? carryOut(outgoing, outcome);
}

/** A value waits for the app's `preSerialization` hooks, if it has any and Fastify will run them. */
function leaveToHook(outgoing: Outgoing, outcome: Outcome): Result | undefined {
  const { reply, route, form, sender } = outgoing;
  const { internals } = route.app;
  if (!isValue(form) || sender === 'defaultHandler' || outcome.action === 'stream') {
    return undefined;
  }
  if (reply.request.is404) return checkAfterHooks(outgoing);
  if (!route.hasHook || !hasOtherHooks(reply, internals)) return undefined;
  const type = outcome.action === 'serialize' ? outcome.target.type : outgoing.type;
  if (type === undefined) return UNCHANGED;
  const runsHooks = isJsonHeader(type) || internals.replySerializerOf(reply) !== undefined;
  return runsHooks ? { kind: 'unchanged', type } : undefined;
}

function hasOtherHooks(reply: FastifyReply, internals: Internals): boolean {
  return (internals.contextOf(reply.request).preSerialization?.length ?? 0) > 1;
}

/** The route's last `preSerialization` hook, which gets a value as the app's hooks have left it. */
export function createSerializationHook(
  route: GuardedRoute,
  lookup: ReplyLookup,
): preSerializationHookHandler {
  const { internals } = route.app;
  return function writeResponse(_request, reply, payload, done) {
    try {
      if (!hasOtherHooks(reply, internals)) return done();
      const outgoing = describeOutgoing(reply, route, lookup.senderOf(reply), payload, 'value');
      const result = checkHeaders(outgoing) ?? carryOut(outgoing, outcomeOf(outgoing));
      applyResult(outgoing, result);
      if (result.kind === 'unchanged') return done();
      internals.clearSerializer(reply);
      if (result.kind === 'error') return done(result.error);
      skipSerializer(reply, result.kind === 'noBody' ? '' : result.body, internals);
      done();
    } catch (thrown) {
      recover(reply, thrown, internals);
    }
  };
}

/** Answers what Fastify throws while it sends. The caller may be a timer, where nothing would. */
function recover(reply: FastifyReply, thrown: unknown, internals: Internals): FastifyReply {
  const error = toError(thrown);
  if ('code' in error && error.code === 'FST_ERR_SEND_INSIDE_ONERR') throw error;
  try {
    // Fastify's own errors carry a 500, which must not replace an error status that is set.
    if (reply.statusCode >= 400) Object.assign(error, { statusCode: reply.statusCode });
    if (!reply.raw.headersSent) return internals.reply.send.call(reply, error);
  } catch {
    // No answer can be sent at all.
  }
  reply.log.error({ err: error }, 'response cannot be sent');
  if (!reply.raw.writableEnded) reply.raw.destroy();
  return reply;
}
