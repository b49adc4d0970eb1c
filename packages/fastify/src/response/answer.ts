/*
 * The rule for every response: a body that fits its declaration is sent. Otherwise a problem is,
 * as a 500 below 400, and under the same status from 400 up.
 */
import { type Issue, reflection, serializer, type Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import type { FastifyReply } from 'fastify';
import { findResponse } from '../contract/contents.js';
import { internalError, routeNameOf } from '../errors.js';
import { RequestContext } from '../fields/step.js';
import { PROBLEM_TYPE } from '../media-type.js';
import {
  clientStatusOf,
  definitionOf,
  fieldsOf,
  isErrorStatus,
  isProblemError,
  type Members,
  plainProblem,
  problemFor,
  type Thrown,
  withStatus,
} from '../problems/problem.js';
import { Problem } from '../schemas/problem.js';
import { withdrawHeaders } from './headers.js';
import {
  type Answer,
  asParsedJson,
  contentForForm,
  isJsonHeader,
  issuesFor,
  isValue,
  JSON_HEADER,
  logError,
  logViolation,
  NO_BODY,
  type Outgoing,
  PASS,
  planFor,
  type ResponseRoute,
  type Target,
  type Violation,
  violationError,
} from './plan.js';

/** A value as filtered JSON, and its issues. A member of the wrong type is left out. */
interface Written {
  readonly json: string | Buffer;
  readonly issues: readonly Issue[] | undefined;
}

export const PROBLEM_HEADER = `${PROBLEM_TYPE}; charset=utf-8`;

/** Applies the rule, and logs any violation. It never throws. */
export function answerFor(outgoing: Outgoing): Answer {
  const { reply, status } = outgoing;
  try {
    return status < 400 ? answerSuccess(outgoing) : answerFailure(outgoing);
  } catch (cause) {
    // A getter, a test, a codec or a custom serializer has thrown.
    if (status < 400) {
      return { kind: 'error', error: internalError('STIPULE_RESPONSE_BREACH', cause) };
    }
    logError(reply, { status, err: cause }, 'response breaks its schema');
    return replacement(status);
  }
}

export function problemAnswer(problem: object): Answer & { kind: 'body'; body: string } {
  return { kind: 'body', body: JSON.stringify(problem), type: PROBLEM_HEADER };
}

function answerSuccess(outgoing: Outgoing): Answer {
  const result = check(outgoing);
  if (result.kind !== 'violation') return result;
  logViolation(outgoing.reply, outgoing.status, result.issues);
  return tolerate(outgoing, result) ?? { kind: 'error', error: violationError(result.issues) };
}

function answerFailure(sent: Outgoing): Answer {
  const { reply, route, status } = sent;
  // Plugins and error handlers often send JSON that they have serialized themselves.
  const parsed = route.isGuarded ? asParsedJson(sent) : undefined;
  const outgoing = parsed ?? sent;
  const problem = isProblemShaped(outgoing.payload) ? outgoing.payload : undefined;
  const defined = problem && asDefinedError(outgoing, problem);
  if (defined !== undefined) return defined;

  let result = check(sent);
  if (result.kind === 'violation' && parsed !== undefined) result = check(parsed);
  if (result.kind === 'pass' && problem !== undefined && parsed === undefined) {
    return passProblem(sent, problem);
  }
  if (result.kind !== 'violation') return result;

  const isDeclared = findResponse(route.responses, status) !== undefined;
  const other =
    (isDeclared ? undefined : byJsonErrorSchema(outgoing)) ??
    (problem && writeProblem(outgoing, Problem, withStatus(problem, status)));
  if (other !== undefined) return other;
  if (isErrorPage(outgoing)) return PASS;
  if (isDeclared || sent.form !== 'nothing') logViolation(reply, status, result.issues);
  // A declared schema that leaves out `message` must not see it sent as the detail.
  const keepsMessage = status < 500 && (!isDeclared || result.target?.isProblem === true);
  const detail = keepsMessage ? messageOf(outgoing.payload) : undefined;
  return tolerate(sent, result) ?? replacement(status, detail);
}

function replacement(status: number, detail?: string): Answer {
  return { ...problemAnswer(plainProblem(status, detail)), isReplacement: true };
}

function check(outgoing: Outgoing): Answer | Violation {
  const plan = planFor(outgoing);
  if (plan.kind !== 'target') return plan;
  const { json, issues } = writeFor(outgoing, plan);
  const body = issues === undefined ? toBody(outgoing, plan, json) : undefined;
  return body ?? { kind: 'violation', issues: issues ?? issuesFor('notText'), target: plan };
}

/** Under `responses: 'log'`, what is sent in spite of a violation: all that can be, filtered. */
function tolerate(sent: Outgoing, { issues, target }: Violation): Answer | undefined {
  if (sent.route.app.settings.responses !== 'log') return undefined;
  if (issues[0]?.code === 'notEmpty' && target === undefined) return NO_BODY;
  const outgoing = isValue(sent.form) ? sent : asParsedJson(sent);
  if (outgoing === undefined) return PASS;
  // JSON that no schema can filter is an unchecked row as often as it is an error body.
  if (target === undefined) return sent.status < 400 ? PASS : undefined;
  const { json } = writeFor(outgoing, target);
  return toBody(outgoing, target, json) ?? { kind: 'body', body: json, type: JSON_HEADER };
}

/** Checks, filters and encodes a value. It throws what a getter, a test or a codec throws. */
export function write(
  reply: FastifyReply,
  schema: Validator,
  value: unknown,
  asBytes = false,
): Written {
  let issues: readonly Issue[] | undefined;
  const options = {
    context: new RequestContext(reply.request),
    name: 'response',
    onIssues: (found: readonly Issue[]): void => void (issues = found),
  };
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

function writeFor(outgoing: Outgoing, { schema, isJson, isProblem }: Target): Written {
  const { reply, route, payload, status } = outgoing;
  const mustAgree =
    status >= 400 && isProblemShaped(payload) && (isProblem || payload.type === 'about:blank');
  const value = mustAgree ? withStatus(payload, status) : payload;
  if (outgoing.isParsed) return writeParsed(reply, schema, value);
  return write(reply, schema, value, isJson && route.app.settings.payload === 'buffer');
}

/** Turns filtered JSON into the body for its media type. Undefined if that type cannot carry it. */
function toBody(outgoing: Outgoing, target: Target, json: string | Buffer): Answer | undefined {
  const { type, isJson } = target;
  const serialize = customSerializerOf(outgoing, isJson);
  if (isJson && serialize === undefined) {
    // Fastify adds the charset to the type of a string, but not to that of a Buffer.
    const lacksCharset = typeof json !== 'string' && !type.includes('charset');
    return { kind: 'body', body: json, type: lacksCharset ? `${type}; charset=utf-8` : type };
  }
  const filtered: unknown = json.length === 0 ? null : JSON.parse(json.toString());
  if (serialize !== undefined) return { kind: 'body', body: serialize(filtered), type };
  if (typeof filtered === 'object') return undefined;
  // Cast: parsed JSON that is no object is one of these.
  return { kind: 'body', body: `${filtered as string | number | boolean}`, type };
}

/** `reply.serializer()` applies to any type, and `setReplySerializer()` only to a JSON value. */
function customSerializerOf(
  { reply, route, form, status }: Outgoing,
  isJson: boolean,
): ((value: unknown) => unknown) | undefined {
  const { internals } = route.app;
  const own = internals.replySerializerOf(reply);
  if (own !== null) return own.bind(reply);
  const shared = internals.appSerializerOf(reply.request);
  if (!shared || !isJson || !isValue(form)) return undefined;
  return (value) => shared(value, status);
}

function isProblemShaped(value: unknown): value is Members {
  return isPlainObject(value) && typeof value.title === 'string' && isErrorStatus(value.status);
}

/** The answer for a problem that names a defined error, as `toProblem` returns it. */
function asDefinedError(outgoing: Outgoing, problem: Members): Answer | undefined {
  const thrown = definitionOf(notes.get(outgoing.reply)?.error);
  const definition = [thrown, ...outgoing.route.errors].find(
    (one) => one !== undefined && one.name === problem.code && one.type === problem.type,
  );
  if (definition === undefined) return undefined;
  return writeProblem(outgoing, definition.bodySchema, { ...problem, status: definition.status });
}

function writeProblem(
  { reply, route, status }: Outgoing,
  schema: Validator,
  problem: Members,
): Answer | undefined {
  const { json, issues } = writeParsed(reply, schema, problem);
  if (issues !== undefined) return undefined;
  const instance = typeof problem.instance === 'string' ? problem.instance : undefined;
  const members = { ...(JSON.parse(json.toString()) as Members), status, instance };
  return problemAnswer(withListedCode(route, members));
}

/** A problem that Stipule does not check must still agree with its status (RFC 9457, 3.1.2). */
function passProblem({ route, status, type }: Outgoing, problem: Members): Answer {
  if (typeof problem.type !== 'string') return PASS;
  // A JSON Schema may be declared for `application/json` alone, and then needs that type.
  const isUndeclared = !route.isPlain && !findResponse(route.responses, status);
  const replacement = withStatus(problem, status);
  return { kind: 'pass', replacement, type: type ?? (isUndeclared ? PROBLEM_HEADER : undefined) };
}

/** Filters a value by an `errorSchema` that is JSON Schema, with Fastify's serializer. */
function byJsonErrorSchema({ reply, route, payload, form }: Outgoing): Answer | undefined {
  const { errorResponse } = route.app.settings;
  const content = errorResponse && contentForForm(errorResponse, 'value');
  if (content?.kind !== 'foreign' || form !== 'value') return undefined;
  // Cast: Fastify's types take only objects, for both the schema and the value.
  const serialize = reply.compileSerializationSchema(content.schema as Members);
  return { kind: 'body', body: serialize(payload as Members), type: JSON_HEADER };
}

/** The app's error and not-found handlers serve many routes, and may answer with a page or text. */
function isErrorPage({ reply, route, form, type }: Outgoing): boolean {
  if (!reply.request.is404 && route.app.internals.senderOf(reply) === 'none') return false;
  if (isValue(form) || form === 'nothing') return false;
  return type === undefined ? form === 'text' : !isJsonHeader(type);
}

/** The text that a plugin's error body has for the client. */
function messageOf(body: unknown): string | undefined {
  if (!isPlainObject(body)) return undefined;
  return [body.message, body.error].find((text) => typeof text === 'string');
}

interface Note {
  readonly error: unknown;
  /** Whether the handler sent the error itself, under a 4xx that it had set. */
  readonly isSent: boolean;
  /** The reply's headers before the error's were added, if it has any. */
  readonly headers: Readonly<Record<string, unknown>> | undefined;
}

const notes = new WeakMap<FastifyReply, Note>();

export function noteThrown(
  reply: FastifyReply,
  route: ResponseRoute,
  error: unknown,
  isSent: boolean,
): void {
  if (notes.get(reply)?.error === error) return;
  const { headers }: Thrown = error ?? {};
  const before = headers ? reply.getHeaders() : undefined;
  // Fastify appends to the list of cookies that it holds, which in early releases is the app's own.
  const cookies = before?.['set-cookie'];
  if (Array.isArray(cookies)) reply.removeHeader('set-cookie').header('set-cookie', [...cookies]);
  notes.set(reply, { error, isSent: isSent && reply.statusCode >= 400, headers: before });
  if (!isProblemError(error)) return;

  // An app's own error handler would neither set these headers nor log the mistakes below.
  for (const [name, value] of Object.entries(error.headers ?? {})) reply.header(name, value);
  const definition = definitionOf(error);
  if (definition === undefined) return;
  const { status, name: code } = definition;
  if (!route.errors.includes(definition)) {
    const { method, routeOptions } = reply.request;
    const line = { route: routeNameOf({ method, url: routeOptions.url }), status, code };
    reply.log.warn(line, 'undeclared error: add it to schema.errors');
  }
  const { issues } = fieldsOf(definition, error);
  if (issues !== undefined) logViolation(reply, status, issues);
}

/** Under a status that lists errors, a client expects only their codes, so another is left out. */
export function withListedCode({ errors }: ResponseRoute, problem: Members): object {
  const listed = errors.filter(({ status }) => status === problem.status);
  const isListed = listed.some(({ name, type }) => name === problem.code && type === problem.type);
  return listed.length === 0 || isListed ? problem : { ...problem, code: undefined };
}

/**
 * The problem for an error at Fastify's default handler, which has copied the error's status and
 * headers to the reply. That is undone for an error not meant for the client, such as an HTTP
 * client's: its status, message and cookies are those of another server.
 */
export function problemForThrown(reply: FastifyReply, error: unknown): Problem {
  const cookies = reply.getHeader('set-cookie');
  // The headers of a problem have now been set twice, and cookies add up.
  if (Array.isArray(cookies)) {
    reply.removeHeader('set-cookie').header('set-cookie', [...new Set(cookies)]);
  }
  if (clientStatusOf(error) !== undefined) return problemFor(error, Number(reply.statusCode));
  const { status, statusCode, headers, message }: Thrown = error ?? {};
  const note = notes.get(reply)?.error === error ? notes.get(reply) : undefined;
  for (const name of Object.keys(headers ?? {})) {
    const before = note?.headers?.[name.toLowerCase()];
    reply.removeHeader(name);
    if (before !== undefined) reply.header(name, before);
  }
  if ([status, statusCode].includes(reply.statusCode)) {
    // Fastify has logged a 4xx as the client's mistake, at level `info`.
    if (reply.statusCode < 500) {
      logError(reply, { err: error }, 'an error with a foreign status is a 500');
    }
    reply.code(500);
  }
  // The handler may have described its success already, and allowed caches to keep it.
  if (reply.statusCode === 500) withdrawHeaders(reply, [], 500);
  const showsMessage =
    note?.isSent === true && reply.statusCode < 500 && typeof message === 'string';
  return plainProblem(reply.statusCode, showsMessage ? message : undefined);
}
