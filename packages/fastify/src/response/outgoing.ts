/* A payload on its way out, and the route that sends it. */
import { isUint8Array } from 'node:util/types';
import type { FastifyReply } from 'fastify';
import type { ResponseContract } from '../contract/contents.js';
import type { ErrorDefinition } from '../problems/define-error.js';
import type { Installation } from '../settings.js';
import type { OpenStreams } from '../streams/connection.js';
import { closeUnsent, isIterator } from '../streams/source.js';

/** What the replies of one app share. */
export interface AppResponses extends Installation {
  readonly streams: OpenStreams;
  /** Stands for every route that does not use Stipule. */
  readonly plainRoute: ResponseRoute;
  routeOf(reply: FastifyReply): ResponseRoute;
}

/** What `reply.send` needs to know of a route. */
export interface ResponseRoute {
  readonly app: AppResponses;
  readonly responses: readonly ResponseContract[];
  readonly errors: readonly ErrorDefinition[];
  /** Whether its bodies are checked: it declares a response or an error, or has `errorSchema`. */
  readonly isGuarded: boolean;
  /** Whether it declares a 2xx to Stipule. Then no other success may have a body. */
  readonly declaresSuccess: boolean;
  /** Its one success status, if it declares exactly one and that is not 200. */
  readonly defaultStatus: number | undefined;
  /** Whether it declares a stream or `binary()`, so that an iterator may be a cursor. */
  readonly hasStreams: boolean;
  /** Whether the route's own handler answers HEAD, and so may leave out the body. */
  readonly handlesHead: boolean;
}

/** What sort of thing is being sent. */
export type PayloadForm =
  | 'nothing'
  | 'text'
  /** A Buffer, a typed array, or a stream of bytes. */
  | 'bytes'
  /** A stream that may hold either bytes or items: one in object mode, or a web stream. */
  | 'objectStream'
  /** Any other async iterable. Where no stream is declared, it is a value. */
  | 'iterable'
  /** Anything that Fastify would serialize. */
  | 'value';

/** One payload, with the status and the `Content-Type` that it would be sent under. */
export interface Outgoing {
  readonly reply: FastifyReply;
  readonly route: ResponseRoute;
  readonly payload: unknown;
  readonly form: PayloadForm;
  readonly status: number;
  readonly type: string | undefined;
  /** The web `Response` that the handler sent. The payload is its body. */
  readonly webResponse: Response | undefined;
  /** True for a value that was parsed from JSON, so that its dates and the like are text. */
  readonly isParsed?: boolean;
}

interface MaybeStream {
  pipe?: unknown;
  getReader?: unknown;
  buffer?: unknown;
  readableObjectMode?: unknown;
  [Symbol.asyncIterator]?: unknown;
  [Symbol.toStringTag]?: unknown;
}

/** Gives the reply its route's default status, unless the handler has set one. */
export function useDefaultStatus(reply: FastifyReply, { defaultStatus, app }: ResponseRoute): void {
  if (defaultStatus === undefined || reply.statusCode !== 200) return;
  if (app.internals.hasStatus(reply) || app.internals.senderOf(reply) !== 'none') return;
  // Not `reply.code()`, which a later redirect would take for its own status.
  reply.raw.statusCode = defaultStatus;
}

/** Describes a payload. Give a `form` to have it treated as one, whatever it looks like. */
export function describeOutgoing(
  reply: FastifyReply,
  route: ResponseRoute,
  payload: unknown,
  form = formOf(payload),
): Outgoing {
  const type = reply.getHeader('content-type')?.toString() || undefined;
  if (form !== 'bytes' || !isWebResponse(payload)) {
    return { reply, route, payload, form, status: reply.statusCode, type, webResponse: undefined };
  }
  return {
    reply,
    route,
    payload: payload.body ?? undefined,
    form: payload.body === null ? 'nothing' : 'bytes',
    status: payload.status,
    type: payload.headers.get('content-type') ?? type,
    webResponse: payload,
  };
}

/** Whether the payload is a web `Response`, from any implementation of `fetch`. */
function isWebResponse(payload: unknown): payload is Response {
  // Cast: any payload, of which one member is read.
  return (payload as MaybeStream | undefined)?.[Symbol.toStringTag] === 'Response';
}

/** Tells the form of a payload by the same signs as `reply.send` does. */
function formOf(payload: unknown): PayloadForm {
  if (payload === undefined) return 'nothing';
  if (typeof payload === 'string') return 'text';
  if (payload === null) return 'value';
  const { pipe, getReader, buffer }: MaybeStream = payload;
  // Cast: any payload, whose members are tested before use.
  const stream = payload as MaybeStream;
  if (typeof pipe === 'function') return stream.readableObjectMode ? 'objectStream' : 'bytes';
  if (typeof getReader === 'function') return 'objectStream';
  if (buffer instanceof ArrayBuffer || ArrayBuffer.isView(payload)) return 'bytes';
  if (isWebResponse(payload)) return 'bytes';
  return typeof stream[Symbol.asyncIterator] === 'function' ? 'iterable' : 'value';
}

/** Whether Fastify would serialize a payload of this form. */
export function isValue(form: PayloadForm): boolean {
  return form === 'value' || form === 'iterable';
}

/** Closes a stream or a cursor that will not be sent, so that what it holds is released. */
export function discard({ route, payload, form }: Outgoing): void {
  if (form === 'value' && !(route.hasStreams && isIterator(payload))) return;
  if (typeof payload === 'object' && !ArrayBuffer.isView(payload)) closeUnsent(payload);
}

/** The same payload as a value, if it is a string or Buffer that holds a JSON object or array. */
export function asParsedJson(outgoing: Outgoing): Outgoing | undefined {
  const { payload } = outgoing;
  if (typeof payload !== 'string' && !isUint8Array(payload)) return undefined;
  try {
    const text = typeof payload === 'string' ? payload : new TextDecoder().decode(payload);
    const value: unknown = JSON.parse(text);
    if (typeof value !== 'object' || value === null) return undefined;
    return { ...outgoing, payload: value, form: 'value', isParsed: true };
  } catch {
    return undefined;
  }
}
