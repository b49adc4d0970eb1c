/*
 * The rule for every response: a body that fits its declaration is sent. Otherwise a problem is,
 * as a 500 below 400, and under the same status from 400 up.
 */
import { type Issue, reflection, serializer, type Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { findContent, findResponse } from '../contract/contract.js';
import { internalError } from '../errors.js';
import { RequestContext } from '../fields/step.js';
import { essenceOf, isJsonType } from '../media-type.js';
import { isProblemShaped, type Members, plainProblem, withStatus } from '../problems/problem.js';
import { Problem } from '../schemas/problem.js';
import {
  type Answer,
  contentForForm,
  describeOutgoing,
  isValue,
  JSON_HEADER,
  logError,
  logViolation,
  NO_BODY,
  type Outgoing,
  PASS,
  planFor,
  PROBLEM_HEADER,
  type ResponseRoute,
  type Target,
  type Violation,
  violation,
  violationError,
  withCharset,
} from './plan.js';
import { definitionNamedBy, problemText } from './thrown.js';

/** A value as filtered JSON, and its issues. A member of the wrong type is left out. */
interface Written {
  readonly json: string | Buffer;
  readonly issues: readonly Issue[] | undefined;
}

/** Applies the rule, and logs any violation. It never throws. */
export function answerFor(outgoing: Outgoing): Answer {
  const { reply, status } = outgoing;
  try {
    if (status >= 400) return answerFailure(outgoing);
    const result = check(outgoing);
    if (result.kind !== 'violation') return result;
    logViolation(reply, status, result.issues);
    return tolerate(outgoing, result) ?? { kind: 'error', error: violationError(result.issues) };
  } catch (cause) {
    // A getter, a test, a codec or a custom serializer has thrown.
    const error = internalError('STIPULE_RESPONSE_BREACH', cause);
    if (status < 400) return { kind: 'error', error };
    logError(reply, { status, err: cause }, 'response breaks its schema');
    return replacement(status);
  }
}

/** An error body may fit the defined error that it names, its status, or else `Problem`. */
function answerFailure(sent: Outgoing): Answer {
  const { reply, route, status, type } = sent;
  // Plugins and error handlers often send JSON that they have serialized themselves.
  const outgoing = (route.isGuarded && asParsedJson(sent)) || sent;
  const { payload, form } = outgoing;
  const problem = isProblemShaped(payload) ? payload : undefined;
  const definition = problem && definitionNamedBy(problem, reply, route);
  const defined =
    definition && asProblem(sent, definition.bodySchema, { ...problem, status: definition.status });
  if (defined !== undefined) return defined;

  const isDeclared = findResponse(route.responses, status) !== undefined;
  let result = check(sent);
  if (result.kind === 'violation' && outgoing !== sent) result = check(outgoing);
  // A JSON Schema may be declared for `application/json` alone, and then needs that type.
  if (result === PASS && typeof problem?.type === 'string' && !isDeclared && !route.isPlain) {
    return { kind: 'pass', type: type ?? PROBLEM_HEADER };
  }
  if (result.kind !== 'violation') return result;

  const own = route.settings.errorResponse && contentForForm(route.settings.errorResponse);
  if (!isDeclared && own?.kind === 'foreign' && form === 'value') {
    // Cast: Fastify's types take only objects, for both the JSON Schema and the value.
    const body = reply.compileSerializationSchema(own.schema as Members)(payload as Members);
    return { kind: 'body', body, type: JSON_HEADER };
  }
  const plain = problem && asProblem(sent, Problem, withStatus(problem, status));
  if (plain !== undefined) return plain;
  if (isErrorPage(outgoing)) return PASS;
  if (isDeclared || form !== 'nothing') logViolation(reply, status, result.issues);
  // A declared schema that leaves out `message` must not see it sent as the detail.
  const keepsMessage = status < 500 && (!isDeclared || result.target?.type === PROBLEM_HEADER);
  const { message, error } = keepsMessage && isPlainObject(payload) ? payload : ({} as Members);
  const detail = typeof message === 'string' ? message : error;
  return tolerate(sent, result) ?? replacement(status, detail);
}

export function replacement(status: number, detail?: unknown): Answer {
  const body = JSON.stringify(plainProblem(status, detail));
  return { kind: 'replacement', body, type: PROBLEM_HEADER };
}

/** The app's error and not-found handlers serve many routes, and may answer with a page or text. */
function isErrorPage({ reply, route, form, type }: Outgoing): boolean {
  if (!reply.request.is404 && route.internals.senderOf(reply) === 'none') return false;
  if (isValue(form) || form === 'nothing') return false;
  return type === undefined ? form === 'text' : !isJsonType(essenceOf(type));
}

/** The answer for a problem as `toProblem` returns it, if that fits the schema. */
function asProblem(sent: Outgoing, schema: Validator, problem: Members): Answer | undefined {
  const { json, issues } = writeParsed(sent.reply, schema, problem);
  if (issues !== undefined) return undefined;
  const instance = typeof problem.instance === 'string' ? problem.instance : undefined;
  const members = { ...(JSON.parse(json.toString()) as Members), status: sent.status, instance };
  return { kind: 'body', body: problemText(members, sent.route), type: PROBLEM_HEADER };
}

function check(outgoing: Outgoing): Answer | Violation {
  const plan = planFor(outgoing);
  if (plan.kind !== 'target') return plan;
  const { json, issues } = writeFor(outgoing, plan);
  if (issues !== undefined) return { kind: 'violation', issues, target: plan };
  return toBody(outgoing, plan, json) ?? { ...violation('notText'), target: plan };
}

/** Under `responses: 'log'`, what is sent in spite of a violation: all that can be, filtered. */
function tolerate(sent: Outgoing, { issues, target }: Violation): Answer | undefined {
  if (sent.route.settings.responses !== 'log') return undefined;
  if (issues[0]?.code === 'notEmpty' && target === undefined) return NO_BODY;
  const outgoing = isValue(sent.form) ? sent : asParsedJson(sent);
  if (outgoing === undefined) return PASS;
  // JSON that no schema can filter is an unchecked row as often as it is an error body.
  if (target === undefined) return sent.status < 400 ? PASS : undefined;
  const { json } = writeFor(outgoing, target);
  return toBody(outgoing, target, json) ?? { kind: 'body', body: json, type: JSON_HEADER };
}

/** The same payload as a value, if it is a string or Buffer that holds a JSON object or array. */
function asParsedJson(outgoing: Outgoing): Outgoing | undefined {
  const { payload } = outgoing;
  if (typeof payload !== 'string' && !ArrayBuffer.isView(payload)) return undefined;
  try {
    // Cast: Node's types list the kinds of view one by one.
    const text =
      typeof payload === 'string' ? payload : new TextDecoder().decode(payload as Buffer);
    const value: unknown = JSON.parse(text);
    if (typeof value !== 'object' || value === null) return undefined;
    return { ...outgoing, payload: value, form: 'value', isParsed: true };
  } catch {
    return undefined;
  }
}

/** Checks, filters and encodes a value. It throws what a getter, a test or a codec throws. */
function write(reply: FastifyReply, schema: Validator, value: unknown, asBytes = false): Written {
  let issues: readonly Issue[] | undefined;
  const onIssues = (found: readonly Issue[]): void => void (issues = found);
  const options = { context: new RequestContext(reply.request), name: 'response', onIssues };
  const serialize = serializer(schema);
  const json = asBytes ? serialize(value, options) : serialize.text(value, options);
  return { json, issues };
}

/** As `write`, for a value in its JSON form, whose dates and the like must be decoded first. */
function writeParsed(reply: FastifyReply, schema: Validator, value: unknown): Written {
  const context = new RequestContext(reply.request);
  const decoded = reflection.isAsync(schema) ? undefined : schema.check(value, { context });
  const written = decoded?.ok ? write(reply, schema, decoded.value) : undefined;
  // Decoding drops `readOnly` fields, which the value as it was parsed still has.
  return written && written.issues === undefined ? written : write(reply, schema, value);
}

function writeFor(outgoing: Outgoing, { schema, type, isJson }: Target): Written {
  const { reply, route, payload, status, isParsed } = outgoing;
  const isProblem = status >= 400 && isProblemShaped(payload);
  const mustAgree = isProblem && (type === PROBLEM_HEADER || payload.type === 'about:blank');
  const value = mustAgree ? withStatus(payload, status) : payload;
  if (isParsed) return writeParsed(reply, schema, value);
  return write(reply, schema, value, isJson && route.settings.payload === 'buffer');
}

/** Turns filtered JSON into the body for its media type. Undefined if that type cannot carry it. */
function toBody(outgoing: Outgoing, target: Target, json: string | Buffer): Answer | undefined {
  const { reply, route, form, status } = outgoing;
  const { type, isJson } = target;
  // `reply.serializer()` applies to any type, and `setReplySerializer()` only to a JSON value.
  const own = route.internals.replySerializerOf(reply);
  const shared = isJson && isValue(form) && route.internals.appSerializerOf(reply.request);
  if (isJson && !own && !shared) {
    // Fastify adds the charset to the type of a string, but not to that of a Buffer.
    return { kind: 'body', body: json, type: typeof json === 'string' ? type : withCharset(type) };
  }
  const filtered: unknown = json.length === 0 ? null : JSON.parse(json.toString());
  if (own) return { kind: 'body', body: own.call(reply, filtered), type };
  if (shared) return { kind: 'body', body: shared(filtered, status), type };
  // Cast: parsed JSON that is no object is one of these.
  const text = filtered as string | number | boolean;
  return typeof filtered === 'object' ? undefined : { kind: 'body', body: `${text}`, type };
}

/** Gives the reply its route's default status, unless the handler has set one. */
export function useDefaultStatus(reply: FastifyReply, route: ResponseRoute): void {
  const { defaultStatus, internals } = route;
  if (defaultStatus === undefined || reply.statusCode !== 200) return;
  if (internals.hasStatus(reply) || internals.senderOf(reply) !== 'none') return;
  // Not `reply.code()`, which a later redirect would take for its own status.
  reply.raw.statusCode = defaultStatus;
}

type Serialize = (value: unknown) => unknown;

/** The last text that each schema wrote for a reply. A handler may write many to `reply.raw`. */
const lastWritten = new WeakMap<FastifyReply, WeakMap<Validator, unknown>>();

function remember(reply: FastifyReply, schema: Validator, body: unknown): unknown {
  lastWritten.set(reply, (lastWritten.get(reply) ?? new WeakMap()).set(schema, body));
  return body;
}

/** The answer for text that this reply has serialized, with the schema that its status declares. */
export function serializedAnswerFor(outgoing: Outgoing): Answer | undefined {
  const { reply, payload, form } = outgoing;
  const written = form === 'text' || form === 'bytes' ? lastWritten.get(reply) : undefined;
  const plan = written && planFor({ ...outgoing, form: 'value' });
  if (plan?.kind !== 'target') return undefined;
  const body = written?.get(plan.schema);
  const isSame = payload === body || (Buffer.isBuffer(payload) && payload.toString() === body);
  return isSame ? { kind: 'body', body: payload, type: plan.type } : undefined;
}

/**
 * Makes `reply.serialize` and the three methods like it check and filter. A `serializerCompiler`
 * could not: its functions get no reply, for refs to the request and to remember what they wrote.
 */
export function guardSerializing(
  server: FastifyInstance,
  original: ResponseRoute['internals']['reply'],
  routeOf: (reply: FastifyReply) => ResponseRoute,
): void {
  /** `key` is a Stipule schema, or a key of `schema.response`. */
  function serializerFor(
    reply: FastifyReply,
    [key, type]: readonly unknown[],
  ): Serialize | undefined {
    const { responses, settings } = routeOf(reply);
    const wanted = typeof key === 'string' || typeof key === 'number' ? `${key}` : '';
    const response = responses.find(({ status }) => status === wanted.toLowerCase());
    const content =
      typeof type === 'string'
        ? response && findContent(response.contents, essenceOf(type), false)
        : response && contentForForm(response);
    const schema = content?.kind === 'stipule' || content?.kind === 'stream' ? content.schema : key;
    if (!reflection.isSchema(schema)) return undefined;
    return (value) => {
      const { json, issues } = write(reply, schema, value);
      if (issues !== undefined) logViolation(reply, reply.statusCode, issues);
      if (issues !== undefined && settings.responses !== 'log') throw violationError(issues);
      return remember(reply, schema, json);
    };
  }

  function serialize(this: FastifyReply, value: unknown): unknown {
    const route = routeOf(this);
    useDefaultStatus(this, route);
    const outgoing = describeOutgoing(this, route, value, 'value');
    const plan = planFor(outgoing);
    if (plan.kind === 'items' && plan.stream) {
      return serializerFor(this, [plan.stream.anyData])?.(value);
    }
    // Text is a fit payload for `binary()`, however it was made.
    const isForBytes = plan.kind === 'violation' && plan.issues[0]?.code === 'notBytes';
    const answer = isForBytes ? PASS : answerFor(outgoing);
    if (answer.kind === 'error') throw answer.error;
    if (answer.kind === 'noBody') return '';
    if (!('body' in answer)) return original.serialize.call(this, value);
    // As in Fastify, JSON is returned as a string.
    const isBytes = Buffer.isBuffer(answer.body) && route.settings.payload === 'buffer';
    const body = isBytes ? String(answer.body) : answer.body;
    const fits = plan.kind === 'target' && plan.type === answer.type;
    return fits ? remember(this, plan.schema, body) : body;
  }

  server.decorateReply<unknown>('serialize', serialize);
  server.decorateReply<unknown>(
    'serializeInput',
    function (this: FastifyReply, ...args: unknown[]) {
      const [value, ...key] = args;
      return serializerFor(this, key)?.(value) ?? original.serializeInput.apply(this, args);
    },
  );
  for (const name of ['getSerializationFunction', 'compileSerializationSchema'] as const) {
    server.decorateReply<unknown>(name, function (this: FastifyReply, ...args: unknown[]) {
      return serializerFor(this, args) ?? original[name].apply(this, args);
    });
  }
}
