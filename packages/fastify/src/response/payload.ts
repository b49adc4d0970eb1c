/** How Fastify treats a payload. Only a `value` ever meets its serializer. */
export type PayloadForm = 'nothing' | 'text' | 'bytes' | 'value';

interface Streaming {
  pipe?: unknown;
  getReader?: unknown;
  buffer?: unknown;
  destroy?: () => void;
  cancel?: () => Promise<void>;
}

/** Whether the payload is a web `Response`, from any implementation of `fetch`. */
export function isWebResponse(payload: unknown): payload is Response {
  if (typeof payload !== 'object' || payload === null) return false;
  return Symbol.toStringTag in payload && payload[Symbol.toStringTag] === 'Response';
}

/** Sorts a payload by the same signs as `reply.send` does. */
export function formOf(payload: unknown): PayloadForm {
  if (payload === undefined) return 'nothing';
  if (typeof payload === 'string') return 'text';
  if (payload === null) return 'value';
  if (isWebResponse(payload)) return payload.body === null ? 'nothing' : 'bytes';
  // Cast: any payload, whose members are tested before use.
  const { pipe, getReader, buffer } = payload as Streaming;
  const isStream = typeof pipe === 'function' || typeof getReader === 'function';
  return isStream || buffer instanceof ArrayBuffer ? 'bytes' : 'value';
}

/** Closes a stream that will not be sent, so that its file or socket is released. */
export function release(payload: unknown): void {
  if (formOf(payload) !== 'bytes') return;
  // Cast: a stream of Node or of the web, or bytes, which have neither method.
  const stream = (isWebResponse(payload) ? payload.body : payload) as Streaming;
  stream.destroy?.();
  stream.cancel?.().catch(() => undefined);
}
