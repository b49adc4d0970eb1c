/*
 * How a request goes on after async work, and how it ends, on HTTP/1 and on HTTP/2: cut off,
 * rejected early, answered or aborted.
 */
import type { EventEmitter } from 'node:events';
import type { ServerHttp2Stream } from 'node:http2';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { malformed, routeNameOf } from './errors.js';

/** What `app.close()` must do for the requests that are under way. */
export class Shutdown {
  hasBegun = false;
  /** Ended first, since the server would wait for them for ever. */
  readonly streams = new Set<{ shutDown(): void }>();
  /** Called last, when the server has waited for the requests that it can wait for. */
  readonly cleanups = new Set<() => void | Promise<void>>();

  constructor(app: FastifyInstance) {
    app.addHook('preClose', (done) => {
      this.hasBegun = true;
      for (const stream of this.streams) stream.shutDown();
      done();
    });
    app.addHook('onClose', () => Promise.all([...this.cleanups].map(async (one) => one())));
  }
}

/** The route of a request, as log lines name it. */
export function routeNameFor({ method, routeOptions }: FastifyRequest): string {
  return routeNameOf({ method, url: routeOptions.url });
}

/** Whether the client left before its body ended. On HTTP/2 the stream then ends as if whole. */
export function isCutOff({ raw }: FastifyRequest): boolean {
  return raw.aborted === true;
}

export function cutOffError(): Error {
  return malformed('The body was cut off, or could not be read.');
}

/** Whether Fastify would wait for this result of a parser or a handler. */
export function isThenable(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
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

/** The part of a reply that streams need, whichever server and route types it has. */
interface HasRawResponse {
  readonly raw: EventEmitter & { readonly destroyed?: boolean; readonly writableEnded: boolean };
}

/** Members that a response has on one of the two protocols. */
interface RawResponse {
  readonly stream?: ServerHttp2Stream;
  /** Null while a pipelined response waits for those before it. */
  readonly socket?: unknown;
  readonly req?: { readonly socket?: EventEmitter & { readonly destroyed?: boolean } };
}

const controllers = new WeakMap<object, AbortController>();

/** For each connection, what to call for its pipelined responses if it closes first. */
const queuedOn = new WeakMap<EventEmitter, Set<() => void>>();

export function internalsOf({ raw }: HasRawResponse): RawResponse {
  // Cast: every member of the result is optional.
  return raw as RawResponse;
}

/** Whether nothing more can be sent. */
export function isClosed(reply: HasRawResponse): boolean {
  const { stream, req } = internalsOf(reply);
  const isCut =
    stream === undefined ? reply.raw.destroyed || req?.socket?.destroyed : stream.closed;
  return isCut === true || reply.raw.writableEnded;
}

/** Calls the listener once, when the response is over for any reason. The result cancels that. */
export function onClose(reply: HasRawResponse, listener: () => void): () => void {
  const { socket, req } = internalsOf(reply);
  // Node does not tell a pipelined response that the client has left before its turn.
  const queued = socket === null && req?.socket ? queueOf(req.socket) : undefined;
  function cancel(): void {
    queued?.delete(close);
    reply.raw.off('finish', close).off('close', close);
  }
  function close(): void {
    cancel();
    listener();
  }
  queued?.add(close);
  reply.raw.on('finish', close).on('close', close);
  if (isClosed(reply)) close();
  return cancel;
}

function queueOf(connection: EventEmitter): Set<() => void> {
  const known = queuedOn.get(connection);
  if (known !== undefined) return known;
  const queued = new Set<() => void>();
  queuedOn.set(connection, queued);
  connection.once('close', () => queued.forEach((close) => close()));
  return queued;
}

/**
 * A signal that is aborted when the reply's stream ends for any reason: the client has left, an
 * item was wrong, or the app is closing. Pass it to whatever a generator awaits.
 *
 * @example
 * async function* handler(_request, reply) {
 *   for await (const [data] of on(orders, 'placed', { signal: streamSignal(reply) })) yield { data };
 * }
 */
export function streamSignal(reply: HasRawResponse): AbortSignal {
  return controllerOf(reply).signal;
}

/** The controller behind `streamSignal(reply)`. It aborts by itself when the response closes. */
export function controllerOf(reply: HasRawResponse): AbortController {
  const known = controllers.get(reply.raw);
  if (known !== undefined) return known;
  const controller = new AbortController();
  controllers.set(reply.raw, controller);
  onClose(reply, () => controller.abort());
  return controller;
}

/** Aborts the response, so that the client sees it as truncated. The `onResponse` hooks still run. */
export function abortResponse(reply: FastifyReply): void {
  const { raw } = reply;
  const error = new Error('The response is incomplete');
  const { stream } = internalsOf(reply);
  // Without an error the stream would be reset with NO_ERROR, which reads as a clean end.
  if (stream !== undefined) return void stream.destroy(error);
  try {
    // HTTP/1.0, which proxies often speak, ends a body by closing. Only a reset differs from that.
    if (reply.request.raw.httpVersion === '1.0') raw.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP socket can be reset.
  }
  // Fastify waits for `finish` or `error`, and a destroyed HTTP/1 response emits neither.
  raw.once('close', () => setImmediate(() => raw.once('error', () => {}).emit('error', error)));
  raw.destroy();
}
