/* Finds the declaration that a payload must fit. It reads no value and changes nothing. */
import { bytes, type Issue, reflection, type Validator } from '@stipule/core';
import {
  type Content,
  findContent,
  findResponse,
  isEnforced,
  type ResponseContract,
} from '../contract/contents.js';
import {
  BYTES_TYPE,
  essenceOf,
  isInRange,
  isJsonType,
  JSON_TYPE,
  PROBLEM_TYPE,
} from '../media-type.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import { isIterable, isIterator } from '../streams/source.js';
import { isValue, type Outgoing, type PayloadForm } from './outgoing.js';
import { issuesFor, type ViolationCode } from './violation.js';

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

/** For each route, by status, the target of the usual payload: a value with no type set. */
const usualTargets = new WeakMap<object, Map<number, Target>>();

/** Decides what to do with a payload. */
export function planFor(outgoing: Outgoing): Plan {
  const { route, status, type, form } = outgoing;
  if (!route.isGuarded) return PASS;
  // What happens to a redirect depends on its headers.
  const isUsual = form === 'value' && type === undefined && status < 300;
  const known = isUsual ? usualTargets.get(route)?.get(status) : undefined;
  if (known !== undefined) return known;
  const plan = decide(outgoing);
  if (isUsual && plan.kind === 'target') {
    usualTargets.set(
      route,
      (usualTargets.get(route) ?? new Map<number, Target>()).set(status, plan),
    );
  }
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

/** A violation that concerns the whole response. */
function violation(code: ViolationCode, response?: ResponseContract): Violation {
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

/** Whether a `Content-Type` is one of JSON. */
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
