/* A payload on its way out, and the declaration that it must fit. */
import { bytes, type Issue, reflection, SchemaError, type Validator } from '@stipule/core';
import { limitPath, shorten } from '@stipule/core/internal';
import type { FastifyReply } from 'fastify';
import {
  type Content,
  findContent,
  findResponse,
  isEnforced,
  type ResponseContract,
  type RouteContract,
} from '../contract/contract.js';
import { internalError } from '../errors.js';
import type { Internals } from '../fastify-internals.js';
import { routeNameFor, type Shutdown } from '../lifecycle.js';
import {
  BYTES_TYPE,
  essenceOf,
  isInRange,
  isJsonType,
  JSON_TYPE,
  PROBLEM_TYPE,
} from '../media-type.js';
import { boundIssues, pointerOf } from '../problems/issues.js';
import {
  type ErrorDefinition,
  isProblemShaped,
  type Members,
  withStatus,
} from '../problems/problem.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import type { Installation, Settings } from '../settings.js';

/** What `reply.send` needs to know of a route. */
export class ResponseRoute implements Installation {
  readonly settings: Settings;
  readonly internals: Internals;
  readonly shutdown: Shutdown;
  readonly responses: readonly ResponseContract[];
  readonly errors: readonly ErrorDefinition[];
  /** True for the one without a contract, which stands for all routes that do not use Stipule. */
  readonly isPlain: boolean;
  /** Whether its bodies are checked: it declares a response or an error, or has `errorSchema`. */
  readonly isGuarded: boolean;
  /** Its one success status, if it declares exactly one and that is not 200. */
  readonly defaultStatus: number | undefined;
  /** By status, the target of the usual payload: a value with no type set. */
  readonly usualTargets: (Target | undefined)[] = [];

  constructor(
    { settings, internals, shutdown }: Installation,
    contract?: RouteContract,
    /** Whether the route's own handler answers HEAD, and so may leave out the body. */
    readonly handlesHead = false,
  ) {
    this.settings = settings;
    this.internals = internals;
    this.shutdown = shutdown;
    this.responses = contract?.responses ?? [];
    this.errors = contract?.errors ?? [];
    this.isPlain = contract === undefined;
    const declaresErrors = this.errors.length > 0 || settings.errorResponse !== undefined;
    this.isGuarded = !this.isPlain && (declaresErrors || this.responses.some(isEnforced));
    const [only, another] = this.responses.filter(isSuccess).map(({ status }) => Number(status));
    this.defaultStatus = another === undefined && only !== 200 ? only || undefined : undefined;
  }
}

function isSuccess({ status }: ResponseContract): boolean {
  return status.startsWith('2');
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

/** What is tried on a payload, which may be an iterable, a Node stream, a web stream or bytes. */
export interface Source extends Partial<AsyncIterable<unknown> & Iterable<unknown>> {
  readonly [Symbol.toStringTag]?: unknown;
  readonly getReader?: () => ReadableStreamDefaultReader<unknown>;
  readonly pipe?: unknown;
  readonly readableObjectMode?: unknown;
  readonly buffer?: unknown;
  readonly next?: unknown;
  readonly return?: unknown;
}

/** One payload, with the status and the `Content-Type` that it would be sent under. */
export interface Outgoing {
  readonly reply: FastifyReply;
  readonly route: ResponseRoute;
  readonly payload: unknown;
  readonly form: PayloadForm;
  readonly status: number;
  readonly type: string | undefined;
  /** Those of the web `Response` that the handler sent. The payload is its body. */
  readonly headers: Headers | undefined;
  /** True for a value that was parsed from JSON, so that its dates and the like are text. */
  readonly isParsed?: boolean;
}

/** Describes a payload. Give a `form` to have it treated as one, whatever it looks like. */
export function describeOutgoing(
  reply: FastifyReply,
  route: ResponseRoute,
  payload: unknown,
  form = formOf(payload),
): Outgoing {
  let status = reply.statusCode;
  let type = reply.getHeader('content-type')?.toString() || undefined;
  let headers: Headers | undefined;
  if (form === 'bytes' && (payload as Source)[Symbol.toStringTag] === 'Response') {
    // Cast: the tag is how Fastify knows one, from any implementation of `fetch`.
    ({ status, headers, body: payload } = payload as Response);
    type = headers.get('content-type') ?? type;
    if (payload === null) [payload, form] = [undefined, 'nothing'];
  } else if (status >= 400 && isProblemShaped(payload) && isProblem(payload, route, status)) {
    // A problem must agree with its status (RFC 9457, 3.1.2), whoever checks it.
    payload = withStatus(payload, status);
  }
  return { reply, route, payload, form, status, type, headers };
}

/** Under a schema of the app's, `type`, `title` and `status` may be fields with another meaning. */
function isProblem({ type }: Members, route: ResponseRoute, status: number): boolean {
  const declared = findResponse(route.responses, status) ?? route.settings.errorResponse;
  const hasSchema = route.isGuarded && declared !== undefined && isEnforced(declared);
  return hasSchema ? type === 'about:blank' : typeof type === 'string';
}

/** Tells the form of a payload by the same signs as `reply.send` does. */
function formOf(payload: unknown): PayloadForm {
  if (payload === undefined) return 'nothing';
  if (typeof payload === 'string') return 'text';
  const source: Source = payload ?? {};
  const { pipe } = source;
  if (typeof pipe === 'function') return source.readableObjectMode ? 'objectStream' : 'bytes';
  if (typeof source.getReader === 'function') return 'objectStream';
  if (source.buffer instanceof ArrayBuffer || ArrayBuffer.isView(payload)) return 'bytes';
  if (source[Symbol.toStringTag] === 'Response') return 'bytes';
  return typeof source[Symbol.asyncIterator] === 'function' ? 'iterable' : 'value';
}

/** Whether Fastify would serialize a payload of this form. */
export function isValue(form: PayloadForm): boolean {
  return form === 'value' || form === 'iterable';
}

/** Whether the value is a sync iterator that can be closed, such as a database's cursor. */
export function isCursor(value: unknown): boolean {
  const source: Source = value ?? {};
  return typeof source.next === 'function' && typeof source.return === 'function';
}

/** What goes to the client. */
export type Answer =
  /** The payload as it is, left to Fastify. */
  | { readonly kind: 'pass'; readonly type?: string }
  /** The payload's items, one by one. Without a declaration, they are text or bytes. */
  | { readonly kind: 'items'; readonly type?: string; readonly stream?: StreamDeclaration }
  /** Text or bytes that are ready to send. A replacement takes no header of the payload's. */
  | { readonly kind: 'body' | 'replacement'; readonly type: string; readonly body: unknown }
  | { readonly kind: 'noBody' }
  /** An error for the error handlers, in place of the response. */
  | { readonly kind: 'error'; readonly error: unknown };

/** A schema to serialize a value with, and the `Content-Type` of the result. */
export interface Target {
  readonly kind: 'target';
  readonly schema: Validator;
  readonly type: string;
  readonly isJson: boolean;
}

/** A payload that does not fit. `target` is the nearest schema, which can still filter it. */
export interface Violation {
  readonly kind: 'violation';
  readonly issues: readonly Issue[];
  readonly target?: Target;
}

type Plan = Answer | Target | Violation;

/** The `Content-Type` that Fastify gives to JSON. */
export const JSON_HEADER = `${JSON_TYPE}; charset=utf-8`;
export const PROBLEM_HEADER = `${PROBLEM_TYPE}; charset=utf-8`;
const TEXT_HEADER = 'text/plain; charset=utf-8';

export const PASS: Answer = { kind: 'pass' };
export const NO_BODY: Answer = { kind: 'noBody' };

/** Finds what a payload's status and type declare, without looking at its content. */
export function planFor(outgoing: Outgoing): Plan {
  const { route, status, type, form } = outgoing;
  if (!route.isGuarded) return PASS;
  // What happens to a redirect depends on its headers.
  const isUsual = form === 'value' && type === undefined && status < 300;
  const plan = (isUsual && route.usualTargets[status - 200]) || decide(outgoing);
  if (isUsual && plan.kind === 'target') route.usualTargets[status - 200] = plan;
  return plan;
}

function decide(outgoing: Outgoing): Plan {
  const { reply, route, status, form, headers } = outgoing;
  const response = findResponse(route.responses, status);
  if (response !== undefined && !isEnforced(response)) return PASS;
  if (status >= 400) {
    const declared = response ?? route.settings.errorResponse;
    return declared && isEnforced(declared) ? match(outgoing, declared) : violation('errorBody');
  }
  if (response !== undefined && !isUnlistedRedirect(response, status)) {
    return match(outgoing, response);
  }
  // Once a route declares a success to Stipule, no other may have a body.
  const isOpen = !response && !route.responses.filter(isSuccess).some(isEnforced);
  if (isOpen || form === 'nothing') return PASS;
  const isRedirect = status >= 300 && (reply.hasHeader('location') || headers?.has('location'));
  return isRedirect || status === 204 || status === 304 ? NO_BODY : violation('status', response);
}

/** Whether a response covers the status only as the `default`, which is meant for errors. */
export function isUnlistedRedirect(response: ResponseContract, status: number): boolean {
  return response.status === 'default' && status >= 300 && status < 400;
}

function match(outgoing: Outgoing, response: ResponseContract): Plan {
  const { reply, route, payload, status, type, form } = outgoing;
  const isEmpty = response.contents.length === 0;
  const forbidsBody = status < 200 || status === 204 || status === 205 || status === 304;
  const isOwnHead = route.handlesHead && reply.request.method === 'HEAD';
  if (form === 'nothing' && (isEmpty || forbidsBody || isOwnHead)) return PASS;
  if (forbidsBody) return NO_BODY;
  if (isEmpty) return payload === null || payload === '' ? NO_BODY : violation('notEmpty');

  const content = type ? contentForType(response, type) : contentForForm(response, form);
  switch (content?.kind) {
    case undefined:
      return violation('mediaType', response);
    case 'foreign':
      return PASS;
    case 'binary': {
      const isBytes = form === 'value' ? isCursor(payload) : form !== 'nothing';
      if (!isBytes) return violation('notBytes', response);
      const header = type ?? bytesHeaderOf(content, form);
      if (header === undefined) return violation('mediaType');
      return { kind: isValue(form) ? 'items' : 'pass', type: header };
    }
    case 'stream': {
      const isItems = form === 'objectStream' || form === 'iterable' || isCollection(outgoing);
      if (!isItems) return violation('notItems', response);
      return { kind: 'items', stream: content.stream, type: type ?? content.contentType };
    }
    case 'stipule':
      if ((form === 'bytes' || form === 'objectStream') && !isBytesValue(payload, content.schema)) {
        return violation('bytes', response);
      }
      if (form === 'nothing' && reflection.mayOmit(content.schema)) return PASS;
      return toTarget(content, content.schema, type);
  }
}

function isCollection({ form, payload }: Outgoing): boolean {
  return form === 'value' && Symbol.iterator in Object(payload);
}

/** Under `bytes()`, a Buffer is the value to encode, and not a body that is ready. */
function isBytesValue(payload: unknown, schema: Validator): boolean {
  if (!ArrayBuffer.isView(payload)) return false;
  const id = reflection.getValidatorId(bytes());
  return reflection.getConcrete(schema).some((one) => reflection.isValidator(one, id));
}

/** The type of a `binary()` body. A range has one only if it covers the usual type of the payload. */
function bytesHeaderOf({ contentType, mediaType }: Content, form: PayloadForm): string | undefined {
  if (!mediaType.includes('*')) return contentType === JSON_TYPE ? JSON_HEADER : contentType;
  const usual = form === 'text' ? TEXT_HEADER : BYTES_TYPE;
  return isInRange(essenceOf(usual), mediaType) ? usual : undefined;
}

function toTarget({ mediaType, contentType }: Content, schema: Validator, set?: string): Target {
  const ofRange = contentType.startsWith('text/') ? TEXT_HEADER : JSON_HEADER;
  const declared = contentType.includes('*') ? ofRange : withCharset(contentType);
  const type = mediaType === PROBLEM_TYPE ? PROBLEM_HEADER : (set ?? declared);
  return { kind: 'target', schema, type, isJson: isJsonType(essenceOf(type)) };
}

export function withCharset(type: string): string {
  return type.includes('charset') ? type : `${type}; charset=utf-8`;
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
  form: PayloadForm = 'value',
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
  return form === 'value' ? isJson : !isJson;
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

export function violation(code: keyof typeof MESSAGES, response?: ResponseContract): Violation {
  const content = response && contentForForm(response);
  const target = content?.kind === 'stipule' ? toTarget(content, content.schema) : undefined;
  const issue = { path: [], code, message: MESSAGES[code], params: {} };
  return { kind: 'violation', issues: [issue], target };
}

// The keys of a record may come from a client, and are in both the path and the message.
const MOST_ISSUES_LOGGED = 20;
const LONGEST_TEXT_LOGGED = 200;

/** Writes a line at level `error` that names the reply's route. */
export function logError({ request, log }: FastifyReply, details: object, message: string): void {
  log.error({ route: routeNameFor(request), ...details }, message);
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
