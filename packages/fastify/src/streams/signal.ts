import type { EventEmitter } from 'node:events';
import type { Http2ServerResponse } from 'node:http2';

/** The part of a reply that streams need, whichever server and route types it has. */
interface HasRawResponse {
  readonly raw: EventEmitter & { readonly destroyed?: boolean; readonly writableEnded: boolean };
}

const controllers = new WeakMap<HasRawResponse['raw'], AbortController>();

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
export function controllerOf({ raw }: HasRawResponse): AbortController {
  const known = controllers.get(raw);
  if (known !== undefined) return known;
  const controller = new AbortController();
  controllers.set(raw, controller);
  // Cast: only a response of HTTP/2 has a stream, and it has no `destroyed` of its own.
  const { stream } = raw as Partial<Http2ServerResponse>;
  if (raw.destroyed === true || raw.writableEnded || stream?.closed === true) controller.abort();
  else raw.once('close', () => controller.abort());
  return controller;
}
