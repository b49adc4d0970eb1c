/*
 * The one decision about a response. It reads nothing from the reply and changes nothing. The
 * tables under "How a response is decided" in docs/responses.md are this function, row by row.
 */
import { reflection, type Validator } from '@stipule/core';
import {
  findResponse,
  isEnforced,
  type Content,
  type ResponseContract,
} from '../contract/contract.js';
import { isJsonType, PROBLEM_TYPE } from '../media-type.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import type { Settings } from '../settings.js';
import type { BreachCode } from './breach.js';
import {
  contentForForm,
  contentForType,
  headerOf,
  isJsonHeader,
  JSON_HEADER,
} from './choose-content.js';
import { isValue, type PayloadForm } from './payload.js';

/** What a route declares about its responses. */
export interface Declarations {
  readonly responses: readonly ResponseContract[];
  readonly errors: readonly { readonly status: number }[];
}

/** Who is answering: a handler or hook, the app's error handler, or Fastify's default one. */
export type Sender = 'handler' | 'errorHandler' | 'defaultHandler';

/** What is being sent. */
export interface Situation {
  readonly status: number;
  /** The `Content-Type` that has been set, if any. */
  readonly type: string | undefined;
  readonly form: PayloadForm;
  readonly sender: Sender;
  /** Whether the app's own handler is answering HEAD, and so may leave out the body. */
  readonly isOwnHead: boolean;
}

/** The options that bear on the decision. */
export type Mode = Pick<Settings, 'responses' | 'strict'>;

/** What happens to a payload that breaks the contract. */
export type Remedy =
  /** A 500 takes its place. */
  | 'withhold'
  /** The status is sent, with no body. */
  | 'drop'
  /** What has a schema is filtered. The rest is sent as it is. */
  | 'filter'
  /** The status is sent with a body that fits, or is filtered, or else with a problem. */
  | 'repair'
  /** As `repair`, but a payload that holds no JSON is sent as it is. */
  | 'repairJson';

/** A schema to serialize with, and the `Content-Type` to send the result under. */
export interface Target {
  readonly schema: Validator;
  readonly type: string;
  readonly isJson: boolean;
  readonly isProblem: boolean;
}

/** What to do with a payload. */
export type Outcome =
  /** Send it as it is, under `type` if none is set. */
  | { readonly action: 'pass'; readonly type?: string | undefined }
  /** Send no body. */
  | { readonly action: 'drop' }
  /** Send no body. A payload other than `null` or `''` is a breach. */
  | { readonly action: 'expectEmpty'; readonly remedy: Remedy }
  /** Check, filter and encode it. */
  | { readonly action: 'serialize'; readonly target: Target; readonly remedy: Remedy }
  /** Send its items one by one. */
  | {
      readonly action: 'stream';
      readonly stream: StreamDeclaration;
      readonly type: string;
      readonly remedy: Remedy;
    }
  /** It is a breach, whatever it holds. `target` is the nearest schema to filter it by. */
  | {
      readonly action: 'breach';
      readonly code: BreachCode;
      readonly target: Target | undefined;
      readonly remedy: Remedy;
    }
  /** Send it as a problem. */
  | { readonly action: 'problem' }
  /** Fill the declared schema from the error. If that does not fit, do `otherwise`. */
  | { readonly action: 'fill'; readonly target: Target; readonly otherwise: 'pass' | 'problem' }
  /** Filter it by `errorSchema`, or send a problem in its place. */
  | { readonly action: 'replace' };

const PASS: Outcome = { action: 'pass' };
const DROP: Outcome = { action: 'drop' };
const PROBLEM: Outcome = { action: 'problem' };

/** Decides what happens to a payload. */
export function decide(declared: Declarations, situation: Situation, mode: Mode): Outcome {
  const { status, form, sender } = situation;
  if (form === 'problem') return PROBLEM;
  if (form === 'serialized') return PASS;
  const response = findResponse(declared.responses, status);
  const isListedError =
    response === undefined && declared.errors.some((one) => one.status === status);
  if (sender === 'defaultHandler') {
    const isAlwaysProblem = mode.strict || isListedError;
    if (isAlwaysProblem || form === 'error') return decideError(response, isAlwaysProblem);
  }
  if (response === undefined) return decideUndeclared(declared, situation, mode, isListedError);
  return isEnforced(response) ? decideDeclared(response, situation, mode) : PASS;
}

/** Whether a response covers the status only as the `default`, which is meant for errors. */
export function isUnlistedRedirect(response: ResponseContract, status: number): boolean {
  return response.status === 'default' && status >= 300 && status < 400;
}

/** The schema that a value is serialized with; undefined if the content has none of Stipule's. */
export function targetOf(content: Content | undefined, setType?: string): Target | undefined {
  return content?.kind === 'stipule' ? toTarget(content, content.schema, setType) : undefined;
}

function forbidsBody(status: number): boolean {
  return status < 200 || status === 204 || status === 205 || status === 304;
}

function toTarget(content: Content, schema: Validator, setType: string | undefined): Target {
  const type = setType ?? headerOf(content) ?? JSON_HEADER;
  const isProblem = content.mediaType === PROBLEM_TYPE;
  return { schema, type, isJson: isJsonHeader(type), isProblem };
}

function decideError(response: ResponseContract | undefined, isAlwaysProblem: boolean): Outcome {
  const otherwise = isAlwaysProblem ? 'problem' : 'pass';
  const content = isAlwaysProblem
    ? response?.contents.find(({ mediaType }) => mediaType === PROBLEM_TYPE)
    : response && contentForForm(response, 'value');
  const target = content && isJsonType(content.mediaType) ? targetOf(content) : undefined;
  return target === undefined ? { action: otherwise } : { action: 'fill', target, otherwise };
}

function decideUndeclared(
  { responses, errors }: Declarations,
  situation: Situation,
  mode: Mode,
  isListedError: boolean,
): Outcome {
  const { status, type, form, sender } = situation;
  if (form === 'nothing') return PASS;
  const hasSuccess = responses.some((one) => one.status.startsWith('2') && isEnforced(one));
  if (status === 204 || status === 304) return hasSuccess ? DROP : PASS;
  if (isListedError && sender === 'handler') return { action: 'replace' };
  if (!isValue(form) && !isJsonHeader(type)) return PASS;
  if (status >= 400) {
    const isGuarded = mode.strict && (errors.length > 0 || responses.some(isEnforced));
    return isGuarded ? { action: 'replace' } : PASS;
  }
  if (!hasSuccess) return PASS;
  const remedy = remedyFor(undefined, situation, mode);
  return { action: 'breach', code: 'status', target: undefined, remedy };
}

function decideDeclared(response: ResponseContract, situation: Situation, mode: Mode): Outcome {
  const { status, type, form, isOwnHead } = situation;
  const remedy = remedyFor(response, situation, mode);
  if (forbidsBody(status)) return form === 'nothing' ? PASS : DROP;
  const isEmpty = response.contents.length === 0;
  if (form === 'nothing' && (isEmpty || isOwnHead || isUnlistedRedirect(response, status))) {
    return PASS;
  }
  if (isEmpty) return { action: 'expectEmpty', remedy: remedy === 'withhold' ? remedy : 'drop' };

  function breach(code: BreachCode): Outcome {
    // A type that is not JSON is kept only for a value, which a custom serializer may write.
    const setType = isValue(form) || isJsonHeader(type) ? type : undefined;
    const target = targetOf(contentForForm(response, 'value'), setType);
    return { action: 'breach', code, target, remedy };
  }

  const content =
    type === undefined ? contentForForm(response, form) : contentForType(response, type);
  switch (content?.kind) {
    case undefined:
      return breach('mediaType');
    case 'foreign':
      return PASS;
    case 'binary':
      if (isValue(form) || form === 'nothing') return breach('notBytes');
      return { action: 'pass', type: headerOf(content) };
    case 'stream':
      if (!isValue(form) && form !== 'objectStream') return breach('notItems');
      return {
        action: 'stream',
        stream: content.stream,
        type: type ?? content.contentType,
        remedy,
      };
    case 'stipule':
      if (form === 'bytes' || form === 'objectStream') return breach('bytes');
      if (form === 'nothing' && reflection.mayOmit(content.schema)) return PASS;
      return { action: 'serialize', target: toTarget(content, content.schema, type), remedy };
  }
}

function remedyFor(
  response: ResponseContract | undefined,
  { status, type, form, sender }: Situation,
  mode: Mode,
): Remedy {
  if (sender === 'defaultHandler') return 'repair';
  if (mode.responses === 'log') return status >= 400 ? 'repairJson' : 'filter';
  if (status < 400) return response && isUnlistedRedirect(response, status) ? 'drop' : 'withhold';
  // An error handler serves many routes, and may answer with a page or a line of text.
  const isPage = type === undefined ? form === 'text' : !isJsonHeader(type);
  return sender === 'errorHandler' && isPage ? 'repairJson' : 'repair';
}
