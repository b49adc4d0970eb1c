/*
 * A payload on its way out, the declaration that it must fit, and the contract violation that it
 * is if it does not.
 */
import { isUint8Array } from 'node:util/types';
import { bytes, type Issue, reflection, SchemaError, type Validator } from '@stipule/core';
import { limitPath, shorten } from '@stipule/core/internal';
import type { FastifyReply } from 'fastify';
import {
  type Content,
  findContent,
  findResponse,
  isEnforced,
  type ResponseContract,
} from '../contract/contents.js';
import { internalError, routeNameOf } from '../errors.js';
import type { OpenStreams } from '../lifecycle.js';
import {
  BYTES_TYPE,
  essenceOf,
  isInRange,
  isJsonType,
  JSON_TYPE,
  PROBLEM_TYPE,
} from '../media-type.js';
import { boundIssues, pointerOf } from '../problems/issues.js';
import type { ErrorDefinition } from '../problems/problem.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import type { Installation } from '../settings.js';
import { closeUnsent, isIterable, isIterator } from './source.js';

export interface AppResponses extends Installation {
  readonly streams: OpenStreams;
  routeOf(reply: FastifyReply): ResponseRoute;
}

/** What `reply.send` needs to know of a route. */
export interface ResponseRoute {
  readonly app: AppResponses;
  readonly responses: readonly ResponseContract[];
  readonly errors: readonly ErrorDefinition[];
  /** True for the one that stands for every route that does not use Stipule. */
  readonly isPlain: boolean;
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
  /** By status, the target of the usual payload: a value with no type set. */
  readonly usualTargets: Map<number, Target>;
}

type PayloadForm =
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
  // Cast: any payload, whose members are tested before use.
  const stream = payload as MaybeStream;
  const { pipe, getReader, buffer } = stream;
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

/** What goes to the client. */
export type Answer =
  /** The payload as it is, or `replacement`, left to Fastify. */
  | { readonly kind: 'pass'; readonly type?: string | undefined; readonly replacement?: object }
  | { readonly kind: 'noBody' }
  /** Text or bytes that are ready to send. A replacement takes no header of the payload's. */
  | {
      readonly kind: 'body';
      readonly body: unknown;
      readonly type: string;
      readonly isReplacement?: true;
    }
  /** The payload's items, one by one. Without a declaration, they are text or bytes. */
  | {
      readonly kind: 'items';
      readonly stream?: StreamDeclaration;
      readonly type?: string | undefined;
    }
  /** An error for the error handlers, in place of the response. */
  | { readonly kind: 'error'; readonly error: Error };

/** A schema to serialize a value with, and the `Content-Type` of the result. */
export interface Target {
  readonly kind: 'target';
  readonly schema: Validator;
  readonly type: string;
  readonly isJson: boolean;
  readonly isProblem: boolean;
}

/** A payload that does not fit. `target` is the nearest schema, which can still filter it. */
export interface Violation {
  readonly kind: 'violation';
  readonly issues: readonly Issue[];
  readonly target?: Target | undefined;
}

type Plan = Answer | Target | Violation;

/** The `Content-Type` that Fastify gives to JSON. */
export const JSON_HEADER = `${JSON_TYPE}; charset=utf-8`;
const TEXT_HEADER = 'text/plain; charset=utf-8';

export const PASS: Answer = { kind: 'pass' };
export const NO_BODY: Answer = { kind: 'noBody' };

export function planFor(outgoing: Outgoing): Plan {
  const { route, status, type, form } = outgoing;
  if (!route.isGuarded) return PASS;
  // What happens to a redirect depends on its headers.
  const isUsual = form === 'value' && type === undefined && status < 300;
  const known = isUsual ? route.usualTargets.get(status) : undefined;
  if (known !== undefined) return known;
  const plan = decide(outgoing);
  if (isUsual && plan.kind === 'target') route.usualTargets.set(status, plan);
  return plan;
}

function decide(outgoing: Outgoing): Plan {
  const { route, status, form } = outgoing;
  const response = findResponse(route.responses, status);
  if (response !== undefined && !isEnforced(response)) return PASS;
  if (status >= 400) {
    const declared = response ?? route.app.settings.errorResponse;
    return declared && isEnforced(declared) ? match(outgoing, declared) : violation('errorBody');
  }
  if (response === undefined && !route.declaresSuccess) return PASS;
  if (response !== undefined && !isUnlistedRedirect(response, status)) {
    return match(outgoing, response);
  }
  if (form === 'nothing') return PASS;
  const isRedirect = status >= 300 && hasLocation(outgoing);
  return isRedirect || status === 204 || status === 304 ? NO_BODY : violation('status', response);
}

/** Whether a response covers the status only as the `default`, which is meant for errors. */
export function isUnlistedRedirect(response: ResponseContract, status: number): boolean {
  return response.status === 'default' && status >= 300 && status < 400;
}

function hasLocation({ reply, webResponse }: Outgoing): boolean {
  return reply.hasHeader('location') || webResponse?.headers.has('location') === true;
}

function match(outgoing: Outgoing, response: ResponseContract): Plan {
  const { reply, route, payload, status, type, form } = outgoing;
  const isEmpty = response.contents.length === 0;
  const forbidsBody = status < 200 || status === 204 || status === 205 || status === 304;
  if (form === 'nothing') {
    const isOwnHead = route.handlesHead && reply.request.method === 'HEAD';
    if (isEmpty || forbidsBody || isOwnHead) return PASS;
  }
  if (forbidsBody) return NO_BODY;
  if (isEmpty) return payload === null || payload === '' ? NO_BODY : violation('notEmpty');

  const content =
    type === undefined ? contentForForm(response, form) : contentForType(response, type);
  switch (content?.kind) {
    case undefined:
      return violation('mediaType', response);
    case 'foreign':
      return PASS;
    case 'binary':
      if (form === 'nothing' || (form === 'value' && !isIterator(payload))) {
        return violation('notBytes', response);
      }
      return planBytes(outgoing, content);
    case 'stream':
      if (form === 'bytes' || !isIterable(payload)) return violation('notItems', response);
      return { kind: 'items', stream: content.stream, type: type ?? content.contentType };
    case 'stipule':
      if ((form === 'bytes' || form === 'objectStream') && !isBytesValue(payload, content.schema)) {
        return violation('bytes', response);
      }
      if (form === 'nothing' && reflection.mayOmit(content.schema)) return PASS;
      return toTarget(content, content.schema, type);
  }
}

/** Under `bytes()`, a Buffer is the value to encode, and not a body that is ready. */
function isBytesValue(payload: unknown, schema: Validator): boolean {
  if (!ArrayBuffer.isView(payload)) return false;
  const id = reflection.getValidatorId(bytes());
  return reflection.getConcrete(schema).some((one) => reflection.isValidator(one, id));
}

function planBytes({ type, form }: Outgoing, { contentType, mediaType }: Content): Plan {
  const kind = isValue(form) ? 'items' : 'pass';
  if (type !== undefined) return { kind };
  if (contentType === JSON_TYPE) return { kind, type: JSON_HEADER };
  if (!mediaType.includes('*')) return { kind, type: contentType };
  const usual = form === 'text' ? TEXT_HEADER : BYTES_TYPE;
  return isInRange(essenceOf(usual), mediaType) ? { kind, type: usual } : violation('mediaType');
}

function violation(code: keyof typeof MESSAGES, response?: ResponseContract): Violation {
  const content = response && contentForForm(response, 'value');
  const target = content?.kind === 'stipule' ? toTarget(content, content.schema) : undefined;
  return { kind: 'violation', issues: issuesFor(code), target };
}

function toTarget(content: Content, schema: Validator, setType?: string): Target {
  const isProblem = content.mediaType === PROBLEM_TYPE;
  const type = (isProblem ? undefined : setType) ?? headerOf(content);
  return { kind: 'target', schema, type, isJson: isJsonHeader(type), isProblem };
}

function headerOf({ contentType }: Content): string {
  if (contentType.includes('*')) return contentType.startsWith('text/') ? TEXT_HEADER : JSON_HEADER;
  return contentType.includes('charset') ? contentType : `${contentType}; charset=utf-8`;
}

export function isJsonHeader(header: string): boolean {
  return header === JSON_HEADER || isJsonType(essenceOf(header));
}

/** The body declared for the type that a handler has set. */
function contentForType(response: ResponseContract, header: string): Content | undefined {
  const mediaType = header === JSON_HEADER ? JSON_TYPE : essenceOf(header);
  const [only] = response.contents;
  if (response.isBare && only !== undefined && mediaType !== PROBLEM_TYPE) {
    if (only.kind === 'binary' && only.mediaType === BYTES_TYPE) return only;
    if (only.kind === 'stipule' && isJsonType(mediaType)) return only;
  }
  // Several ranges of a file are sent in a wrapper, whatever the type of the file is.
  if (mediaType === 'multipart/byteranges') {
    return response.contents.find(({ kind }) => kind === 'binary');
  }
  return findContent(response.contents, mediaType, false);
}

/** The body that suits a payload best, when the handler has set no type. */
export function contentForForm(
  { contents }: ResponseContract,
  form: PayloadForm,
): Content | undefined {
  if (contents.length === 1) return contents[0];
  const stream = contents.find(({ kind }) => kind === 'stream');
  if ((form === 'iterable' || form === 'objectStream') && stream !== undefined) return stream;
  const suited = contents.find((content) => suits(content, form));
  return suited ?? (form === 'value' ? stream : undefined) ?? contents[0];
}

function suits({ kind, mediaType }: Content, form: PayloadForm): boolean {
  if (kind === 'stream') return false;
  if (form === 'bytes' || form === 'objectStream' || form === 'iterable') return kind === 'binary';
  const isJson = kind !== 'binary' && (isJsonType(mediaType) || mediaType === '*/*');
  return form === 'text' || form === 'nothing' ? !isJson : isJson;
}

/** The violations that concern the response as a whole, and not one of its values. */
const MESSAGES = {
  status:
    'the route declares no such status; set one with reply.code(), or add it to schema.response',
  errorBody:
    'no body is declared for this status; throw an error, or declare it in schema.response or errorSchema',
  mediaType: 'the status declares no such media type; set one that it does, or add it',
  notEmpty: 'the response is declared as empty(), so it must have no body',
  notBytes: 'the response is declared as binary(), so it must be text, bytes or a stream of them',
  notItems: 'the response is declared as events() or jsonLines(), so it must be an iterable',
  bytes: 'a stream or Buffer cannot be checked; declare the response as binary()',
  objects: 'a stream of objects needs a status that declares events() or jsonLines()',
  notText: 'only text can be sent under this media type, unless reply.serializer() is set',
} as const;

// The keys of a record may come from a client, and are in both the path and the message.
const MOST_ISSUES_LOGGED = 20;
const LONGEST_TEXT_LOGGED = 200;

export function issuesFor(code: keyof typeof MESSAGES): readonly Issue[] {
  return [{ path: [], code, message: MESSAGES[code], params: {} }];
}

/** Writes a line at level `error` that names the reply's route. */
export function logError({ request, log }: FastifyReply, details: object, message: string): void {
  const route = routeNameOf({ method: request.method, url: request.routeOptions.url });
  log.error({ route, ...details }, message);
}

/** Logs a violation with its status and its first paths, but no value. */
export function logViolation(reply: FastifyReply, status: number, issues: readonly Issue[]): void {
  const shown = issues.slice(0, MOST_ISSUES_LOGGED).map(({ path, code, message }) => ({
    path: shorten(pointerOf(limitPath(path)), LONGEST_TEXT_LOGGED),
    code,
    message: shorten(message, LONGEST_TEXT_LOGGED),
  }));
  const omitted = issues.length > shown.length ? issues.length - shown.length : undefined;
  logError(reply, { status, issues: shown, omitted }, 'response breaks its schema');
}

/** The 500 for a violation, with its issues as the cause. */
export function violationError(issues: readonly Issue[]): Error {
  const bounded = boundIssues(issues, ({ message }) => message);
  return internalError('STIPULE_RESPONSE_BREACH', new SchemaError(bounded));
}
