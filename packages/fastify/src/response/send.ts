/*
 * The check in front of `reply.send`. No hook could do this: strings, streams and Buffers skip
 * serialization, and the app's `onSend` hooks have compressed them before a route's hook runs.
 */
import type { OutgoingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { isPlainObject } from '@stipule/core/internal';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  FastifySchema,
  preParsingHookHandler,
} from 'fastify';
import { isEnforced } from '../contract/contents.js';
import type { RouteContract } from '../contract/contract.js';
import { isGeneratedHead, runHooks } from '../fastify-internals.js';
import { abortResponse, OpenStreams } from '../lifecycle.js';
import { isProblemError, plainProblem } from '../problems/problem.js';
import type { HookFactory, Installation } from '../settings.js';
import {
  answerFor,
  noteThrown,
  PROBLEM_HEADER,
  problemAnswer,
  problemForThrown,
  withListedCode,
} from './answer.js';
import {
  addHeadersHook,
  adoptResponse,
  removeBodyHeaders,
  removeInvalidHeaders,
  withdrawHeaders,
} from './headers.js';
import {
  type Answer,
  type AppResponses,
  describeOutgoing,
  discard,
  isJsonHeader,
  isValue,
  JSON_HEADER,
  logError,
  logViolation,
  type Outgoing,
  planFor,
  type ResponseRoute,
  useDefaultStatus,
  violationError,
} from './plan.js';
import { guardSerializing, serializedAnswerFor } from './serializing.js';
import { openStream, setStreamHeaders, watchStream } from './streaming.js';

/** Guards an app's replies, and returns what puts each route under that guard. */
export function installResponses(
  server: FastifyInstance,
  { settings, internals }: Installation,
  beforeNotFound: (request: FastifyRequest) => void,
): HookFactory {
  // By the schema object that Fastify holds for each route.
  const routes = new WeakMap<FastifySchema, ResponseRoute>();
  // `reply.callNotFound()` moves a request out of its route, whose declared errors still apply.
  const callers = new WeakMap<FastifyReply, ResponseRoute>();

  function ownRouteOf({ request }: FastifyReply): ResponseRoute | undefined {
    const { schema } = internals.contextOf(request);
    return schema && routes.get(schema);
  }

  const app: AppResponses = {
    settings,
    internals,
    streams: new OpenStreams(server),
    // A success of the not-found handler, such as a single-page app, is not the caller's to describe.
    routeOf: (reply) =>
      ownRouteOf(reply) ?? (reply.statusCode >= 400 ? callers.get(reply) : undefined) ?? plainRoute,
  };
  const plainRoute = describeRoute(app);

  server.decorateReply(SENDER, undefined);
  server.decorateReply('send', function send(this: FastifyReply, payload?: unknown): FastifyReply {
    return sendChecked(this, app.routeOf(this), payload, internals.reply.send);
  });
  guardSerializing(server, app);
  server.decorateReply('callNotFound', function callNotFound(this: FastifyReply): unknown {
    const route = ownRouteOf(this);
    if (route !== undefined) callers.set(this, route);
    beforeNotFound(this.request);
    return internals.reply.callNotFound.call(this);
  });

  return function createResponseHooks({ server: context, options, contract }) {
    const handlesHead = options.method.includes('HEAD') && !isGeneratedHead(options);
    const route = describeRoute(app, contract, handlesHead);
    routes.set(options.schema ?? {}, route);
    addHeadersHook(options, route);
    const canCompress = route.isGuarded && context.hasPlugin('@fastify/compress');
    return canCompress ? { preParsing: createCompressHook(route) } : {};
  };
}

function describeRoute(
  app: AppResponses,
  contract?: RouteContract,
  handlesHead = false,
): ResponseRoute {
  const { responses = [], errors = [] } = contract ?? {};
  const declaresErrors = errors.length > 0 || app.settings.errorResponse !== undefined;
  const enforced = responses.filter(isEnforced);
  const successes = responses.filter(({ status }) => status.startsWith('2'));
  const only = successes.length === 1 ? Number(successes[0]?.status) : NaN;
  return {
    app,
    responses,
    errors,
    isPlain: contract === undefined,
    isGuarded: contract !== undefined && (enforced.length > 0 || declaresErrors),
    declaresSuccess: enforced.some(({ status }) => status.startsWith('2')),
    defaultStatus: only > 200 ? only : undefined,
    hasStreams: enforced.some(({ contents }) =>
      contents.some(({ kind }) => kind === 'stream' || kind === 'binary'),
    ),
    handlesHead,
    usualTargets: new Map(),
  };
}

/**
 * Makes `reply.compress()` check a payload before it compresses it. @fastify/compress gives each
 * reply that method in an `onRequest` hook, so only a later hook can wrap it.
 */
function createCompressHook(route: ResponseRoute): preParsingHookHandler {
  return function guardCompress(_request, reply: FastifyReply & { compress?: Forward }, _, done) {
    const { compress } = reply;
    if (typeof compress === 'function') {
      reply.compress = (payload) =>
        sendChecked(reply, route, payload, (body) => {
          // It ends by calling `this.send` with compressed bytes, which need no second check.
          const send = route.app.internals.reply.send.bind(reply);
          compress.call(Object.create(reply, { send: { value: send } }) as FastifyReply, body);
        });
    }
    done();
  };
}

/** Takes a body that has been checked: Fastify's own `reply.send`, or `reply.compress`. */
type Forward = (this: FastifyReply, body?: unknown) => unknown;

const FRAMING_HEADERS = ['content-type', 'content-length', 'content-encoding'];

/** Who last gave the reply a payload: the route's handler, or one of the error handlers. */
const SENDER = Symbol('stipule.sender');

type GuardedReply = FastifyReply & { [SENDER]?: unknown };

/** For each reply, the payload that waits for hooks or for its first item. An error cancels it. */
const waiting = new WeakMap<FastifyReply, Outgoing>();

/** Does what `reply.send` does, and hands the checked body to `forward`. */
function sendChecked(
  reply: GuardedReply,
  route: ResponseRoute,
  payload: unknown,
  forward: Forward,
): FastifyReply {
  const { internals } = route.app;
  if (reply.sent) {
    discard(describeOutgoing(reply, route, payload));
    internals.reply.send.call(reply, payload);
    return reply;
  }
  const isThrown = internals.isThrowing(reply);
  const sender = internals.senderOf(reply);
  // If an async handler has sent but not returned `reply`, Fastify sends again, with nothing,
  // while the first payload is still passing through async hooks.
  if (payload === undefined && !isThrown && reply[SENDER] === sender) return reply;
  reply[SENDER] = sender;

  try {
    if (sender !== 'none' && reply.raw.headersSent && !keepsFastifyFormat(route)) {
      discard(describeOutgoing(reply, route, payload));
      abortResponse(reply);
    } else if (sender === 'default' && !isThrown) {
      answerThrown(reply, route, payload);
    } else if (isThrown || payload instanceof Error) {
      waiting.delete(reply);
      noteThrown(reply, route, payload, !isThrown && sender === 'none');
      internals.reply.send.call(reply, payload);
    } else {
      useDefaultStatus(reply, route);
      answerSent(describeOutgoing(reply, route, payload), forward);
    }
  } catch (thrown) {
    recover(reply, route, thrown);
  }
  return reply;
}

/** Under `strict: false`, a route that does not use Stipule keeps Fastify's format for errors. */
function keepsFastifyFormat(route: ResponseRoute): boolean {
  return route.isPlain && !route.app.settings.strict;
}

/** Answers an error that has reached Fastify's default handler. */
function answerThrown(reply: FastifyReply, route: ResponseRoute, error: unknown): void {
  const { internals } = route.app;
  if (keepsFastifyFormat(route) && !isProblemError(error)) {
    return void internals.reply.send.call(reply, error);
  }
  const answer = problemAnswer(withListedCode(route, problemForThrown(reply, error)));
  // These were meant for the handler's payload, and not for the error.
  internals.clearSerializer(reply);
  removeBodyHeaders(reply, ['content-encoding', 'content-disposition']);
  internals.endErrorHandling(reply, withoutHooks(reply, route, answer.body));
  deliver(describeOutgoing(reply, route, undefined), answer, internals.reply.send);
}

/**
 * If an `onSend` hook fails on the answer to an error, this sends that answer without hooks.
 * Fastify would send the hook's own message, which may name a database or a host.
 */
function withoutHooks(
  reply: FastifyReply,
  { app: { internals } }: ResponseRoute,
  problem: string,
): (error: unknown) => void {
  const { raw, statusCode } = reply;
  return (error) => {
    internals.endErrorHandling(reply);
    logError(reply, { err: error }, 'a hook failed on an error response');
    if (raw.headersSent) return abortResponse(reply);
    removeBodyHeaders(reply);
    reply.type(PROBLEM_HEADER).header('content-length', Buffer.byteLength(problem));
    // A header that HTTP cannot carry may be the very failure.
    const headers = internals.pendingHeadersOf(reply);
    removeInvalidHeaders(headers);
    // Cast: these are the headers that Fastify itself gives to `writeHead`.
    raw.writeHead(statusCode, headers as OutgoingHttpHeaders).end(problem);
  };
}

/** Answers with a payload from a handler, a hook or one of the app's error handlers. */
function answerSent(outgoing: Outgoing, forward: Forward): void {
  const { reply, route, form } = outgoing;
  const { internals } = route.app;
  const hooks = isValue(form) ? internals.contextOf(reply.request).preSerialization : null;
  if (hooks === null || !waitsForHooks(outgoing)) {
    const answer = notFoundAnswerFor(outgoing) ?? serializedAnswerFor(outgoing);
    return deliver(outgoing, answer ?? answerFor(outgoing), forward);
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
      const body = internals.reply.serialize.call(reply, answer.replacement ?? value);
      deliver(reshaped, { kind: 'body', body, type: reshaped.type ?? JSON_HEADER }, forward);
    }),
  );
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

/** Whether a value is Stipule's to serialize, and Fastify would run `preSerialization` on it. */
function waitsForHooks(outgoing: Outgoing): boolean {
  const { reply, route } = outgoing;
  const plan = planFor(outgoing);
  if (plan.kind !== 'target' && plan.kind !== 'violation') return false;
  if (route.app.internals.hasDefaultNotFound(reply.request)) return false;
  const type = plan.kind === 'target' ? plan.type : (outgoing.type ?? JSON_HEADER);
  return isJsonHeader(type) || route.app.internals.replySerializerOf(reply) !== null;
}

/** The problem that replaces Fastify's own answer to an unknown path. */
function notFoundAnswerFor({ reply, route, status, payload }: Outgoing): Answer | undefined {
  if (status !== 404 || !isPlainObject(payload) || payload.statusCode !== 404) return undefined;
  const { request } = reply;
  if (keepsFastifyFormat(route) || !route.app.internals.hasDefaultNotFound(request)) {
    return undefined;
  }
  // Fastify's message has the whole URL. A query, after `?` or `;`, may hold an API key.
  const [path] = request.url.split(/[?;#]/, 1);
  return problemAnswer(plainProblem(status, `Route ${request.method}:${path} not found`));
}

/** Sets the headers that go with an answer, and sends it. */
function deliver(outgoing: Outgoing, given: Answer, forward: Forward): void {
  const { reply, route, form, status, webResponse } = outgoing;
  const { internals } = route.app;
  if (webResponse !== undefined && given.kind !== 'error') adoptResponse(reply, webResponse);
  const answer = checkPendingHeaders(outgoing) ?? given;
  if (answer.kind === 'pass') return pass(outgoing, answer, forward);

  const hadSerializer = internals.replySerializerOf(reply) !== null;
  if (hadSerializer) internals.clearSerializer(reply);
  if (answer.kind === 'items') return sendItems(outgoing, answer, forward);
  // An object that was serialized is no cursor, though it may be iterable.
  if (answer.kind !== 'body' || !isValue(form) || route.hasStreams) discard(outgoing);
  switch (answer.kind) {
    case 'error':
      withdrawHeaders(reply, route.responses, status);
      return sendError(reply, route, answer.error);
    case 'noBody':
      // The headers of a 304 describe the body that the client has.
      if (status !== 304) removeBodyHeaders(reply, FRAMING_HEADERS);
      return void internals.reply.send.call(reply);
    case 'body':
      if (answer.isReplacement) removeBodyHeaders(reply);
      reply.type(answer.type);
      // Fastify adds no charset to the type of a reply that has a serializer, so it keeps one.
      if (hadSerializer && typeof answer.body === 'string') {
        reply.serializer((text: string) => {
          internals.clearSerializer(reply);
          return text;
        });
      }
      forward.call(reply, answer.body);
  }
}

function pass(outgoing: Outgoing, answer: Answer & { kind: 'pass' }, forward: Forward): void {
  const { reply, route, form, payload } = outgoing;
  if (!route.isPlain && !isValue(form) && typeof payload === 'object') {
    if (form === 'objectStream' || (payload !== null && 'getReader' in payload)) {
      return sendItems(outgoing, { kind: 'items', type: answer.type }, forward);
    }
    // Cast: bytes that are not in memory come from a Node stream.
    if (payload !== null && 'pipe' in payload) watchStream(outgoing, payload as Readable);
  }
  if (answer.type !== undefined) reply.type(answer.type);
  if (payload === undefined) route.app.internals.reply.send.call(reply);
  else forward.call(reply, answer.replacement ?? toSendable(payload));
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
    if (answer.type !== undefined && !reply.hasHeader('content-type')) reply.type(answer.type);
    if (answer.stream !== undefined) setStreamHeaders(outgoing, answer.stream);
    forward.call(reply, body);
  }

  waiting.set(reply, outgoing);
  openStream(outgoing, answer.stream, {
    onReady(body) {
      if (!resume(outgoing, () => begin(body))) body.destroy();
    },
    onError: (error) =>
      resume(outgoing, () => {
        withdrawHeaders(reply, route.responses, status);
        sendError(reply, route, error);
      }),
  });
}

/** A header that cannot be sent is left out. Below 400 the response would be wrong without it. */
function checkPendingHeaders({ reply, route, status }: Outgoing): Answer | undefined {
  const issues = removeInvalidHeaders(route.app.internals.pendingHeadersOf(reply));
  if (issues === undefined) return undefined;
  logViolation(reply, status, issues);
  return status < 400 ? { kind: 'error', error: violationError(issues) } : undefined;
}

/** Fastify knows bytes by their `ArrayBuffer`, and would serialize those of another realm. */
function toSendable(payload: unknown): unknown {
  if (!ArrayBuffer.isView(payload) || payload.buffer instanceof ArrayBuffer) return payload;
  return Buffer.from(new Uint8Array(payload.buffer, payload.byteOffset, payload.byteLength));
}

/** Gives anything to the error handlers, as if the handler had thrown it. */
function sendError(reply: FastifyReply, route: ResponseRoute, error: unknown): void {
  const { internals } = route.app;
  noteThrown(reply, route, error, false);
  internals.markThrowing(reply);
  internals.reply.send.call(reply, error);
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
