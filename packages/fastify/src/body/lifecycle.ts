/* How a request goes on after async work, and how it ends: cut off, rejected early, or answered. */
import { finished, type Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { malformed } from '../errors.js';
import type { RouteContext } from '../fastify-internals.js';

/** Calls the handler for one request, and returns what Fastify is to take for its result. */
type AroundHandler = (callHandler: () => unknown) => unknown;

/** What `app.close()` must still do for the requests that are under way. */
export type Cleanups = Set<() => void | Promise<void>>;

const LINGER_MILLISECONDS = 2000;

const wrappedHandlers = new WeakSet<RouteContext['handler']>();
const aroundByRequest = new WeakMap<FastifyRequest, AroundHandler>();

/** Whether the client left before its body ended. On HTTP/2 the stream then ends as if whole. */
export function isCutOff({ raw }: FastifyRequest): boolean {
  return raw.aborted === true;
}

/** The 400 for such a body. */
export function cutOffError(): Error {
  return malformed('The body was cut off, or could not be read.');
}

/** Whether Fastify would wait for this result of a parser or a handler. */
export function isThenable(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/**
 * Throws away the rest of a rejected body, for a short while. Closing at once would reset the
 * connection, and a client that is still sending would never read the answer.
 */
export function discardBody(payload: Readable, reply: FastifyReply): void {
  const { raw } = reply.request;
  if (payload !== raw) raw.unpipe();
  raw.resume();
  const stopWaiting = finished(reply.raw, () => {
    stopWaiting();
    if (raw.complete || raw.destroyed) return;
    const timer = setTimeout(() => raw.destroy(), LINGER_MILLISECONDS).unref();
    finished(raw, () => clearTimeout(timer));
  });
}

/** Calls this request's handler through `around`. Fastify has no hook for a handler that settles. */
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
    return wrapper === undefined ? callHandler() : wrapper(callHandler);
  };
  wrappedHandlers.add(context.handler);
}

/**
 * Calls back once, when the response has been sent or its connection has gone. It returns a
 * function that cancels the call.
 */
export function onResponseEnd(reply: FastifyReply, callback: () => void): () => void {
  const { raw } = reply.request;
  // On HTTP/1.1, a response that waits behind another is not told that the connection has closed.
  const socket = raw.httpVersionMajor === 1 ? raw.socket : undefined;
  function cancel(): void {
    reply.raw.off('finish', end).off('close', end);
    socket?.off('close', end);
  }
  function end(): void {
    cancel();
    callback();
  }
  reply.raw.once('finish', end).once('close', end);
  socket?.once('close', end);
  if (raw.aborted || reply.raw.destroyed || socket?.destroyed) end();
  return cancel;
}

/**
 * Calls a hook's `done` once its work has settled, with the error that the work returns or throws.
 * The rest of the request runs inside that call and can throw, as `reply.send` does for an invalid
 * header. Fastify catches that only if the hook is still on the stack; here it would be an
 * unhandled rejection, and end the process.
 */
export function resumeAfter(
  work: Promise<Error | void>,
  reply: FastifyReply,
  done: (error?: Error) => void,
): void {
  function resume(error: Error | void): void {
    try {
      done(error ?? undefined);
    } catch (thrown) {
      try {
        done(thrown instanceof Error ? thrown : new Error(String(thrown)));
      } catch (err) {
        reply.log.error({ err }, 'the error could not be sent');
        reply.raw.destroy();
      }
    }
  }
  // Fastify takes a falsy error for success.
  work.then(resume, (thrown?: Error) => resume(thrown || new Error(`A check threw ${thrown}.`)));
}
