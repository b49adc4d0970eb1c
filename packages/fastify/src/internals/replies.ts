import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RouteContext } from './routes.js';
import { read, refuse, symbolOf } from './symbols.js';

/**
 * Who is answering: `none` before any error, `default` at Fastify's own error handler, and
 * otherwise an object that stands for one of the app's error handlers.
 */
export type Sender = 'none' | 'default' | object;

/** Takes the payload as the last hook left it, or the error of a hook that failed. */
type HooksDone = (failure: { error: unknown } | undefined, payload: unknown) => void;

type Hook = (
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error?: unknown, payload?: unknown) => void,
) => PromiseLike<unknown> | undefined;

type Method = (this: FastifyReply, ...args: unknown[]) => unknown;

/** The methods of a reply that Stipule wraps. */
export interface ReplyMethods {
  readonly send: (this: FastifyReply, payload?: unknown) => FastifyReply;
  readonly callNotFound: (this: FastifyReply) => unknown;
  readonly serialize: (this: FastifyReply, payload: unknown) => unknown;
  readonly serializeInput: Method;
  readonly getSerializationFunction: Method;
  readonly compileSerializationSchema: Method;
}

/** What Stipule reads from a request or a reply. */
export interface ReplyInternals {
  /** The methods of `reply` as they were before Stipule. */
  readonly reply: ReplyMethods;
  contextOf(request: FastifyRequest): RouteContext;
  /** Whether the payload now being sent was thrown, whatever its type. */
  isThrowing(reply: FastifyReply): boolean;
  /** Whether `reply.code()` has been called. */
  hasStatus(reply: FastifyReply): boolean;
  /** Makes the next payload count as thrown. */
  markThrowing(reply: FastifyReply): void;
  senderOf(reply: FastifyReply): Sender;
  /** Runs hooks that take a payload, such as those of `preSerialization`, as Fastify does. */
  runHooks(reply: FastifyReply, hooks: readonly unknown[], payload: unknown, done: HooksDone): void;
  /** Runs the route's `onError` hooks, and no error handler. */
  runErrorHooks(reply: FastifyReply, error: unknown): void;
  /**
   * Notes that no error handler is left. A later error goes to `lastResort`, or without one to
   * Fastify's fallback, which runs no hook and writes the error's message.
   */
  endErrorHandling(reply: FastifyReply, lastResort?: (error: unknown) => void): void;
  /** The headers set through `reply.header()`, which Node has not checked yet. Not a copy. */
  pendingHeadersOf(reply: FastifyReply): Readonly<Record<string, unknown>>;
  /** The function given to `reply.serializer()`. */
  replySerializerOf(reply: FastifyReply): ((value: unknown) => unknown) | undefined;
  /** The function given to `setReplySerializer()`. */
  appSerializerOf(context: RouteContext): ((value: unknown, status: number) => unknown) | undefined;
  /** Undoes `reply.serializer()`. */
  clearSerializer(reply: FastifyReply): void;
}

type Constructor = (new (raw?: object, request?: object) => FastifyReply) & {
  prototype: ReplyMethods;
};
type ErrorHandler = { readonly func?: unknown; readonly isLastResort?: true } | false | undefined;
type Serializer = (value: unknown) => unknown;

/** Binds the reads of requests and replies to the app's copy of Fastify. */
export function linkReplies(app: FastifyInstance): ReplyInternals {
  const Reply = read(app, symbolOf(app, app, 'Reply')) as Constructor;
  const sample = new Reply();
  const context = symbolOf(app, sample, 'context');
  const isError = symbolOf(app, sample, 'reply.isError');
  const headers = symbolOf(app, sample, 'reply.headers');
  const replySerializer = symbolOf(app, sample, 'reply.serializer');
  const appSerializer = symbolOf(app, app, 'replySerializerDefault');
  const hasStatus = symbolOf(app, new Reply({}).code(200), 'reply.hasStatusCode');
  const failed = failedReply(Reply, context);
  const nextHandler = symbolOf(app, failed, 'reply.nextErrorHandler');
  if (read(failed, nextHandler) !== Object.prototype) {
    refuse(app, 'chains its error handlers in another way');
  }
  if (read(sample, replySerializer) !== null) {
    refuse(app, 'marks a reply without a serializer in another way');
  }

  return {
    reply: methodsOf(app, Reply.prototype),
    contextOf: (request) => hidden(request)[context] as RouteContext,
    isThrowing: (reply) => hidden(reply)[isError] === true,
    hasStatus: (reply) => hidden(reply)[hasStatus] === true,
    markThrowing: (reply) => void (hidden(reply)[isError] = true),
    runHooks,
    runErrorHooks(reply, error) {
      const { onError } = hidden(reply.request)[context] as { onError: unknown[] | null };
      runHooks(reply, onError ?? [], error, () => undefined);
    },
    senderOf(reply) {
      const next = hidden(reply)[nextHandler] as ErrorHandler;
      if (next === undefined) return 'none';
      return next && next.func !== undefined && !next.isLastResort ? next : 'default';
    },
    endErrorHandling(reply, lastResort) {
      const next: ErrorHandler = lastResort ? { func: lastResort, isLastResort: true } : false;
      hidden(reply)[nextHandler] = next;
    },
    pendingHeadersOf: (reply) => hidden(reply)[headers] as Record<string, unknown>,
    replySerializerOf: (reply) => (hidden(reply)[replySerializer] ?? undefined) as Serializer,
    appSerializerOf: (route) => (hidden(route)[appSerializer] ?? undefined) as Serializer,
    clearSerializer: (reply) => void (hidden(reply)[replySerializer] = null),
  };
}

function runHooks(
  reply: FastifyReply,
  [hook, ...rest]: readonly unknown[],
  payload: unknown,
  done: HooksDone,
): void {
  if (hook === undefined) return done(undefined, payload);
  const fail = (error: unknown): void => done({ error }, payload);
  const next = (result: unknown = payload): void => runHooks(reply, rest, result, done);
  try {
    const pending = (hook as Hook)(reply.request, reply, payload, (error, result) =>
      error ? fail(error) : next(result),
    );
    if (typeof pending?.then === 'function') pending.then(next, fail);
  } catch (error) {
    fail(error);
  }
}

/** Only a cast. With `read()`, all keys would share one lookup, which V8 cannot make fast. */
function hidden(owner: object): Record<symbol, unknown> {
  return owner as Record<symbol, unknown>;
}

function methodsOf(app: FastifyInstance, prototype: ReplyMethods): ReplyMethods {
  const { send, callNotFound, serialize, serializeInput } = prototype;
  const { getSerializationFunction, compileSerializationSchema } = prototype;
  const methods = {
    send,
    callNotFound,
    serialize,
    serializeInput,
    getSerializationFunction,
    compileSerializationSchema,
  };
  for (const [name, method] of Object.entries(methods)) {
    if (typeof method !== 'function') refuse(app, `has no reply.${name} on the prototype`);
  }
  return methods;
}

/** A reply without a request that has been sent an error. Only that sets some of its members. */
function failedReply(Reply: Constructor, context: symbol): FastifyReply {
  const route = { onError: null, errorHandler: { func: () => undefined } };
  const reply = new Reply({}, { [context]: route });
  try {
    reply.send(new Error('A test of error handling'));
  } catch {
    // The caller checks the state that is left.
  }
  return reply;
}
