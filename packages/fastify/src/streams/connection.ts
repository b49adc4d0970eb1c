/* How a response ends, on HTTP/1 and on HTTP/2: noticing it, cutting it off, and winding it up. */
import type { EventEmitter } from 'node:events';
import type { ServerHttp2Stream } from 'node:http2';
import type { FastifyInstance, FastifyReply } from 'fastify';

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

/** A stream that can be told that the app is closing. */
export interface Closable {
  shutDown(): void;
}

const controllers = new WeakMap<object, AbortController>();

/** For each connection, what to call for its pipelined responses if it closes first. */
const queuedOn = new WeakMap<EventEmitter, Set<() => void>>();

function internalsOf({ raw }: HasRawResponse): RawResponse {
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

/** Calls the listener once, when the response is over for any reason. */
export function onClose(reply: HasRawResponse, listener: () => void): void {
  if (isClosed(reply)) return listener();
  const { socket, req } = internalsOf(reply);
  // Node does not tell a pipelined response that the client has left before its turn.
  const queued = socket === null && req?.socket ? queueOf(req.socket) : undefined;
  function close(): void {
    queued?.delete(close);
    reply.raw.off('close', close);
    listener();
  }
  queued?.add(close);
  reply.raw.once('close', close);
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
  if (reply.request.raw.httpVersion === '1.0') resetSocket(reply);
  // Fastify waits for `finish` or `error`, and a destroyed HTTP/1 response emits neither.
  raw.once('close', () => setImmediate(() => raw.once('error', ignore).emit('error', error)));
  raw.destroy();
}

/** HTTP/1.0, which proxies often speak, ends a body by closing. Only a reset differs from that. */
function resetSocket({ raw }: FastifyReply): void {
  try {
    raw.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP socket can be reset.
  }
}

/** Closes the connection once its responses are done. Left idle, it would hold up `app.close()`. */
export function closeAfterResponse(reply: FastifyReply): void {
  const { stream } = internalsOf(reply);
  if (stream !== undefined) return stream.session?.close();
  const { socket } = reply.request.raw;
  // `inject` has no real socket.
  reply.raw.once('finish', () => socket.destroySoon?.());
}

/** The streams that an app is sending. It ends them on `app.close()`, which would wait for ever. */
export class OpenStreams {
  readonly #streams = new Set<Closable>();
  #isClosing = false;

  constructor(app: FastifyInstance) {
    app.addHook('preClose', (done) => {
      this.#isClosing = true;
      for (const stream of this.#streams) stream.shutDown();
      done();
    });
  }

  /** Keeps a stream until its response closes. One that starts too late is shut down at once. */
  add(reply: FastifyReply, stream: Closable): void {
    this.#streams.add(stream);
    onClose(reply, () => this.#streams.delete(stream));
    if (this.#isClosing) stream.shutDown();
  }
}

function ignore(): void {}
