import { isUint8Array } from 'node:util/types';
import { closeUnsent, isIterator } from '../streams/source.js';

/** What sort of thing is being sent. */
export type PayloadForm =
  | 'nothing'
  | 'text'
  /** A Buffer, a typed array, a stream of bytes or a web `Response`. */
  | 'bytes'
  /** A stream that may hold either bytes or items: one in object mode, or one of the web. */
  | 'objectStream'
  /** Any other async iterable. Where no stream is declared, it is a `value`. */
  | 'iterable'
  /** What Fastify would serialize. */
  | 'value'
  /** What `reply.serialize()` gave, as it is or compressed. */
  | 'serialized'
  /** A problem that Stipule has built. */
  | 'problem'
  /** An `Error` at Fastify's default error handler. */
  | 'error';

interface Streaming {
  pipe?: unknown;
  getReader?: unknown;
  buffer?: unknown;
  readableObjectMode?: unknown;
  [Symbol.asyncIterator]?: unknown;
}

/** Whether the payload is a web `Response`, from any implementation of `fetch`. */
export function isWebResponse(payload: unknown): payload is Response {
  if (typeof payload !== 'object' || payload === null) return false;
  return Symbol.toStringTag in payload && payload[Symbol.toStringTag] === 'Response';
}

/** Tells the form of a payload by the same signs as `reply.send` does. */
export function formOf(payload: unknown): PayloadForm {
  if (payload === undefined) return 'nothing';
  if (typeof payload === 'string') return 'text';
  if (payload === null) return 'value';
  if (isWebResponse(payload)) return payload.body === null ? 'nothing' : 'bytes';
  // Cast: any payload, whose members are tested before use.
  const stream = payload as Streaming;
  if (typeof stream.pipe === 'function') {
    return stream.readableObjectMode ? 'objectStream' : 'bytes';
  }
  if (typeof stream.getReader === 'function') return 'objectStream';
  if (stream.buffer instanceof ArrayBuffer || ArrayBuffer.isView(payload)) return 'bytes';
  return typeof stream[Symbol.asyncIterator] === 'function' ? 'iterable' : 'value';
}

/** Fastify knows bytes by their `ArrayBuffer`, and would serialize those of another realm. */
export function toSendable(payload: unknown): unknown {
  if (!ArrayBuffer.isView(payload) || payload.buffer instanceof ArrayBuffer) return payload;
  return Buffer.from(new Uint8Array(payload.buffer, payload.byteOffset, payload.byteLength));
}

/** Whether Fastify would serialize a payload of this form. */
export function isValue(form: PayloadForm): boolean {
  return form === 'value' || form === 'iterable';
}

/** Closes a stream or an iterable that will not be sent, so that its file or cursor is released. */
export function release(payload: unknown): void {
  const source = isWebResponse(payload) ? payload.body : payload;
  const form = formOf(source);
  const isStream = form === 'objectStream' || (form === 'bytes' && !ArrayBuffer.isView(source));
  if (isStream || form === 'iterable' || isIterator(source)) closeUnsent(source);
}

/** The object or array in a string or Buffer of JSON; undefined for anything else. */
export function parseJsonBody(payload: unknown): object | undefined {
  if (typeof payload !== 'string' && !isUint8Array(payload)) return undefined;
  try {
    const text = typeof payload === 'string' ? payload : new TextDecoder().decode(payload);
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}
