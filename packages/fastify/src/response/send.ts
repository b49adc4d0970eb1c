/*
 * The check in front of `reply.send`. No hook could do this: strings, streams and Buffers skip
 * serialization, and the app's `onSend` hooks have compressed them before a route's hook runs.
 */
import type { Readable } from 'node:stream';
import { isPlainObject } from '@stipule/core/internal';
import type { FastifyInstance, FastifyReply, FastifySchema } from 'fastify';
import { isGeneratedHead, runHooks } from '../fastify-internals.js';
import { abortResponse } from '../lifecycle.js';
import { essenceOf, isJsonType } from '../media-type.js';
import { isProblemError } from '../problems/problem.js';
import type { AddedHooks, HookFactory, Installation } from '../settings.js';
import {
  answerFor,
  guardSerializing,
  replacement,
  serializedAnswerFor,
  useDefaultStatus,
} from './answer.js';
import {
  addHeadersHook,
  adoptHeaders,
  removeHeaders,
  removeInvalidHeaders,
  withdrawHeaders,
} from './headers.js';
import {
  type Answer,
  describeOutgoing,
  isCursor,
  isValue,
  JSON_HEADER,
  logError,
  logViolation,
  type Outgoing,
  planFor,
  ResponseRoute,
  violationError,
} from './plan.js';
import { closeSource, openStream, setStreamHeaders, watchStream } from './streaming.js';
import { answerForThrown, sendError } from './thrown.js';

/** Takes a body that has been checked: Fastify's own `reply.send`, or `reply.compress`. */
type Forward = (this: FastifyReply, body?: unknown) => unknown;

/** Who last gave the reply a payload: the route's handler, or one of the error handlers. */
const SENDER = Symbol('stipule.sender');

type GuardedReply = FastifyReply & { [SENDER]?: unknown; compress?: Forward };

/** Guards an app's replies, and returns what puts each route under that guard. */
export function installResponses(server: FastifyInstance, installation: Installation): HookFactory {
  const { internals } = installation;
  const plainRoute = new ResponseRoute(installation);
  // By the schema object that Fastify holds for each route.
  const routes = new WeakMap<FastifySchema, ResponseRoute>();
  // `reply.callNotFound()` moves a request out of its route, whose declared errors still apply.
  const callers = new WeakMap<FastifyReply, ResponseRoute>();

  function routeOf(reply: FastifyReply, isError = reply.statusCode >= 400): ResponseRoute {
    const { schema } = internals.contextOf(reply.request);
    // A success of the not-found handler, such as a single-page app, is not the caller's to describe.
    return (schema && routes.get(schema)) || (isError && callers.get(reply)) || plainRoute;
  }

  server.decorateReply(SENDER, undefined);
  server.decorateReply('send', function send(this: FastifyReply, payload?: unknown): FastifyReply {
    return sendChecked(this, routeOf(this), payload, internals.reply.send);
  });
  server.decorateReply('callNotFound', function callNotFound(this: FastifyReply): unknown {
    callers.set(this, routeOf(this, true));
    return internals.reply.callNotFound.call(this);
  });
  guardSerializing(server, internals.reply, routeOf);

  return function createResponseHooks({ server: context, options, contract }) {
    const handlesHead = options.method.includes('HEAD') && !isGeneratedHead(options);
    const route = new ResponseRoute(installation, contract, handlesHead);
    routes.set(options.schema ?? {}, route);
    if (route.responses.some(({ headers }) => headers)) addHeadersHook(options, route);
    return route.isGuarded && context.hasPlugin('@fastify/compress') ? guardCompress(route) : {};
  };
}

/**
 * Makes `reply.compress()` check a payload before it compresses it. @fastify/compress gives each
 * reply that method in an `onRequest` hook, so only a later hook can wrap it.
 */
function guardCompress(route: ResponseRoute): AddedHooks {
  return {
    preParsing(_request, reply: GuardedReply, _payload, done) {
      const { compress } = reply;
      reply.compress &&= (payload) =>
        sendChecked(reply, route, payload, (body) => {
          // It ends by calling `this.send` with compressed bytes, which need no second check.
          const send = route.internals.reply.send.bind(reply);
          compress?.call(Object.create(reply, { send: { value: send } }) as FastifyReply, body);
        });
      done();
    },
  };
}

/** For each reply, the payload that waits for hooks or for its first item. An error cancels it. */
const waiting = new WeakMap<FastifyReply, Outgoing>();

/** Does what `reply.send` does, and hands the checked body to `forward`. */
function sendChecked(
  reply: GuardedReply,
  route: ResponseRoute,
  payload: unknown,
  forward: Forward,
): FastifyReply {
  const { internals } = route;
  const isThrown = internals.isThrowing(reply);
  const sender = internals.senderOf(reply);
  const isRepeated = reply[SENDER] === sender;
  reply[SENDER] = sender;
  // Under `strict: false`, a route that does not use Stipule keeps Fastify's format for errors.
  const keepsFormat = route.isPlain && !route.settings.strict;
  try {
    if (reply.sent) {
      discard(describeOutgoing(reply, route, payload));
      internals.reply.send.call(reply, payload);
    } else if (payload === undefined && isRepeated && !isThrown) {
      // An async handler has sent but not returned `reply`. Fastify then sends again, with nothing,
      // while the first payload is still passing through async hooks.
    } else if (sender !== 'none' && reply.raw.headersSent && !keepsFormat) {
      discard(describeOutgoing(reply, route, payload));
      abortResponse(reply);
    } else if (sender === 'default' && !isThrown) {
      if (keepsFormat && !isProblemError(payload)) internals.reply.send.call(reply, payload);
      else {
        const answer = answerForThrown(reply, route, payload);
        deliver(describeOutgoing(reply, route, undefined), answer, internals.reply.send);
      }
    } else if (isThrown || payload instanceof Error) {
      waiting.delete(reply);
      sendError(reply, route, payload, !isThrown && sender === 'none');
    } else {
      useDefaultStatus(reply, route);
      const outgoing = describeOutgoing(reply, route, payload);
      if (keepsFormat || !isDefaultNotFound(outgoing)) answerSent(outgoing, forward);
      else {
        // Fastify's message has the whole URL. A query, after `?` or `;`, may hold an API key.
        const { method, url } = reply.request;
        const detail = `Route ${method}:${url.split(/[?;#]/, 1)[0]} not found`;
        deliver(outgoing, replacement(404, detail), forward);
      }
    }
  } catch (thrown) {
    recover(reply, route, thrown);
  }
  return reply;
}

/** Whether the payload is Fastify's own answer to an unknown path. */
function isDefaultNotFound({ reply, route, status, payload }: Outgoing): boolean {
  if (status !== 404 || !isPlainObject(payload) || payload.statusCode !== 404) return false;
  return route.internals.hasDefaultNotFound(reply.request);
}

/** Answers with a payload from a handler, a hook or one of the app's error handlers. */
function answerSent(outgoing: Outgoing, forward: Forward): void {
  const { reply, route, form } = outgoing;
  const hooks = isValue(form) ? route.internals.contextOf(reply.request).preSerialization : null;
  if (hooks === null || !waitsForHooks(outgoing)) {
    return deliver(outgoing, serializedAnswerFor(outgoing) ?? answerFor(outgoing), forward);
  }
  // The schema describes what the hooks return. Fastify would serialize that without a check.
  waiting.set(reply, outgoing);
  runHooks(reply, hooks, outgoing.payload, (failure, value) =>
    resume(outgoing, () => {
      if (failure !== undefined) return sendError(reply, route, failure.error);
      const reshaped = describeOutgoing(reply, route, value, 'value');
      const answer = answerFor(reshaped);
      if (answer.kind !== 'pass') return deliver(reshaped, answer, forward);
      // Given a value, Fastify would run the hooks again.
      const body = route.internals.reply.serialize.call(reply, reshaped.payload);
      deliver(reshaped, { kind: 'body', body, type: reshaped.type ?? JSON_HEADER }, forward);
    }),
  );
}

/** Whether a value is Stipule's to serialize, and Fastify would run `preSerialization` on it. */
function waitsForHooks(outgoing: Outgoing): boolean {
  const plan = planFor(outgoing);
  if (plan.kind !== 'target' && plan.kind !== 'violation') return false;
  const { reply, route, type = JSON_HEADER } = outgoing;
  const isJson = plan.kind === 'target' ? plan.isJson : isJsonType(essenceOf(type));
  return isJson || route.internals.replySerializerOf(reply) !== null;
}

/** Goes on with a payload that has waited. False if the reply has had another answer since. */
function resume(outgoing: Outgoing, action: () => void): boolean {
  const { reply, route } = outgoing;
  if (waiting.get(reply) !== outgoing || reply.sent) return false;
  waiting.delete(reply);
  try {
    action();
  } catch (thrown) {
    recover(reply, route, thrown);
  }
  return true;
}

/** Sets the headers that go with an answer, and sends it. */
function deliver(outgoing: Outgoing, given: Answer, forward: Forward): void {
  const { reply, route, form, status, headers } = outgoing;
  const { internals } = route;
  if (headers !== undefined && given.kind !== 'error') adoptHeaders(reply.code(status), headers);
  const answer = checkPendingHeaders(outgoing) ?? given;
  if (answer.kind === 'pass') return pass(outgoing, answer.type, forward);

  const hadSerializer = internals.replySerializerOf(reply) !== null;
  if (hadSerializer) internals.clearSerializer(reply);
  if (answer.kind === 'items') return sendItems(outgoing, answer, forward);
  // An object that was serialized is no cursor, though it may be iterable.
  if (answer.kind !== 'body' || !isValue(form)) discard(outgoing);
  if (answer.kind === 'error') {
    withdrawHeaders(reply, route.responses, status);
    return sendError(reply, route, answer.error);
  }
  if (answer.kind === 'noBody') {
    // The headers of a 304 describe the body that the client has.
    if (status !== 304) removeHeaders(reply, /^content-(?:type|length|encoding)$/);
    return void internals.reply.send.call(reply);
  }
  if (answer.kind === 'replacement') removeHeaders(reply);
  // Fastify adds no charset to the type of a reply that has a serializer, so it keeps one.
  if (hadSerializer && typeof answer.body === 'string') {
    reply.serializer((text: string) => (internals.clearSerializer(reply), text));
  }
  forward.call(reply.type(answer.type), answer.body);
}

function pass(outgoing: Outgoing, type: string | undefined, forward: Forward): void {
  const { reply, route, form } = outgoing;
  let { payload } = outgoing;
  if (ArrayBuffer.isView(payload)) {
    // Fastify knows bytes by their `ArrayBuffer`, and would serialize those of another realm.
    const { buffer, byteOffset, byteLength } = payload;
    if (!(buffer instanceof ArrayBuffer)) {
      payload = Buffer.from(new Uint8Array(buffer, byteOffset, byteLength));
    }
  } else if (!route.isPlain && (form === 'bytes' || form === 'objectStream')) {
    // Cast: a payload of either form is an object. Only a Node stream is sure to hold bytes.
    const stream = payload as Readable;
    if (form === 'objectStream' || 'getReader' in stream) {
      return sendItems(outgoing, { kind: 'items', type }, forward);
    }
    if ('pipe' in stream) watchStream(outgoing, stream, () => removeHeaders(reply));
  }
  if (type !== undefined) reply.type(type);
  (payload === undefined ? route.internals.reply.send : forward).call(reply, payload);
}

function sendItems(outgoing: Outgoing, answer: Answer & { kind: 'items' }, forward: Forward): void {
  const { reply, route, status } = outgoing;
  function begin(body: Readable): void {
    // A generator runs up to its first item before this, and may set a status or a header.
    const bodiless = describeOutgoing(reply, route, undefined);
    const stillFits =
      bodiless.status === status &&
      planFor({ ...outgoing, type: bodiless.type }).kind !== 'violation';
    const instead = stillFits ? checkPendingHeaders(outgoing) : answerFor(bodiless);
    if (instead !== undefined) {
      body.destroy();
      return deliver(bodiless, instead, forward);
    }
    if (answer.type !== undefined && bodiless.type === undefined) reply.type(answer.type);
    if (answer.stream !== undefined) setStreamHeaders(reply, answer.stream);
    forward.call(reply, body);
  }

  waiting.set(reply, outgoing);
  openStream(outgoing, answer.stream, {
    onReady: (body) => resume(outgoing, () => begin(body)) || body.destroy(),
    onError: (error) =>
      resume(outgoing, () => {
        withdrawHeaders(reply, route.responses, status);
        sendError(reply, route, error);
      }),
  });
}

/** Closes a stream or a cursor that will not be sent, so that what it holds is released. */
function discard({ payload, form }: Outgoing): void {
  if (form === 'value' ? isCursor(payload) : typeof payload === 'object') void closeSource(payload);
}

/** A header that cannot be sent is left out. Below 400 the response would be wrong without it. */
function checkPendingHeaders({ reply, route, status }: Outgoing): Answer | undefined {
  const issues = removeInvalidHeaders(route.internals.pendingHeadersOf(reply));
  if (issues === undefined) return undefined;
  logViolation(reply, status, issues);
  return status < 400 ? { kind: 'error', error: violationError(issues) } : undefined;
}

/** Answers what Fastify throws while it sends. The caller may be a timer, where nothing would. */
function recover(reply: FastifyReply, route: ResponseRoute, thrown: unknown): void {
  if (thrown instanceof Error) {
    if ('code' in thrown && thrown.code === 'FST_ERR_SEND_INSIDE_ONERR') throw thrown;
    // Fastify's own errors carry a 500, which must not replace an error status that is set.
    if (reply.statusCode >= 400) Reflect.deleteProperty(thrown, 'statusCode');
  }
  try {
    if (!reply.raw.headersSent) return sendError(reply, route, thrown);
  } catch {
    // No answer can be sent at all.
  }
  logError(reply, { err: thrown }, 'response cannot be sent');
  if (!reply.raw.writableEnded) abortResponse(reply);
}
