import { reflection, type Issue } from '@stipule/core';
import { internalError } from '../errors/http-error.js';
import { RequestContext } from '../fields/step.js';
import { problemFor } from '../problems/to-problem.js';
import { validMembersOf } from '../problems/valid-members.js';
import { Problem } from '../schemas/problem.js';
import { startStream } from '../streams/item-stream.js';
import { isIterable } from '../streams/source.js';
import { breachError, logBreach, routeOf, wholeBreach } from './breach.js';
import { JSON_HEADER } from './choose-content.js';
import { targetOf, type Outcome, type Remedy, type Target } from './decide.js';
import { removeBodyHeaders, withdrawHeaders } from './headers.js';
import { NO_BODY, UNCHANGED, type Outgoing, type Result } from './outgoing.js';
import { isValue, parseJsonBody } from './payload.js';
import { decodeJson, fillFromError, isProblemShaped, repair, sendProblem } from './repair.js';
import { check, toBody, toBodyOrJson } from './write.js';

/** Does what `decide` has chosen, and logs any breach. It never throws. */
export function carryOut(outgoing: Outgoing, outcome: Outcome): Result {
  try {
    return perform(outgoing, outcome);
  } catch (cause) {
    // A getter, a test or a codec has thrown.
    const { reply, route, status } = outgoing;
    if (status < 400) {
      withdrawHeaders(reply, route.responses, status);
      return { kind: 'error', error: internalError('STIPULE_RESPONSE_BREACH', cause) };
    }
    reply.log.error({ route: routeOf(reply), status, err: cause }, 'response breaks its schema');
    return sendBareProblem(outgoing);
  }
}

/** The 500 that takes the place of a response. */
export function withhold({ reply, route, status }: Outgoing, issues: readonly Issue[]): Result {
  withdrawHeaders(reply, route.responses, status);
  return { kind: 'error', error: breachError(issues) };
}

function perform(outgoing: Outgoing, outcome: Outcome): Result {
  switch (outcome.action) {
    case 'serialize':
      return serialize(outgoing, outcome.target, outcome.remedy);
    case 'pass':
      return { kind: 'unchanged', type: outgoing.type === undefined ? outcome.type : undefined };
    case 'drop':
      return NO_BODY;
    case 'expectEmpty':
      if (outgoing.payload === null || outgoing.payload === '') return NO_BODY;
      return handleBreach(outgoing, wholeBreach('notEmpty'), outcome.remedy);
    case 'stream':
      return stream(outgoing, outcome);
    case 'breach':
      return handleBreach(outgoing, wholeBreach(outcome.code), outcome.remedy, outcome.target);
    case 'problem':
      return sendAsProblem(outgoing);
    case 'fill':
      return (
        fillFromError(outgoing, outcome.target) ?? perform(outgoing, { action: outcome.otherwise })
      );
    case 'replace':
      return replace(outgoing);
  }
}

function serialize(outgoing: Outgoing, target: Target, remedy: Remedy): Result {
  const { reply, payload, form } = outgoing;
  const value = form === 'nothing' ? undefined : payload;
  const { json, issues } = check(reply, target, value, outgoing.wantsBytes && target.isJson);
  if (issues !== undefined) return handleBreach(outgoing, issues, remedy, target);
  return (
    toBody(outgoing, target, json) ?? handleBreach(outgoing, wholeBreach('notText'), remedy, target)
  );
}

function stream(outgoing: Outgoing, outcome: Extract<Outcome, { action: 'stream' }>): Result {
  const { reply, route, payload, status } = outgoing;
  if (!isIterable(payload)) return handleBreach(outgoing, wholeBreach('notItems'), outcome.remedy);
  const body = startStream(reply, payload, {
    declaration: outcome.stream,
    openStreams: route.app.streams,
    context: new RequestContext(reply.request),
    toleratesBreach: route.app.settings.responses === 'log',
    onBreach: (issues) => logBreach(reply, status, issues),
    onError: (err) => reply.log.error({ route: routeOf(reply), err }, 'response stream failed'),
  });
  return { kind: 'stream', body, type: outcome.type };
}

function sendAsProblem({ payload, form, status }: Outgoing): Result {
  // Cast: a payload of the form `problem` is an object.
  return sendProblem(form === 'problem' ? (payload as object) : problemFor(payload ?? {}, status));
}

function sendBareProblem({ reply, status }: Outgoing, message?: unknown): Result {
  removeBodyHeaders(reply);
  return sendProblem(problemFor({ message }, status));
}

/** Logs a breach, and applies its remedy. `target` is the schema to filter by, if there is one. */
function handleBreach(
  outgoing: Outgoing,
  issues: readonly Issue[],
  remedy: Remedy,
  target?: Target,
): Result {
  const { reply, payload, form, status, sender } = outgoing;
  // A thrown error is not expected to fit the schema, and Fastify logs it already.
  if (sender !== 'defaultHandler') logBreach(reply, status, issues);
  if (remedy === 'withhold') return withhold(outgoing, issues);
  if (remedy === 'drop') {
    removeBodyHeaders(reply);
    return NO_BODY;
  }

  const parsed = isValue(form) ? undefined : parseBodyFor(target, payload);
  const hasValue = isValue(form) || parsed !== undefined;
  const value = isValue(form) ? payload : parsed;
  if (remedy === 'filter') return hasValue && target ? filter(outgoing, target, value) : UNCHANGED;
  if (remedy === 'repairJson' && !hasValue) return UNCHANGED;
  if (!isValue(form) && form !== 'nothing') removeBodyHeaders(reply);
  const repaired = target && repair(outgoing, target, form === 'text' ? (value ?? payload) : value);
  if (repaired !== undefined) return repaired;
  return form === 'nothing' && sender !== 'defaultHandler' ? UNCHANGED : sendBareProblem(outgoing);
}

/** A string or Buffer that holds JSON still loses its undeclared keys. */
function parseBodyFor(target: Target | undefined, payload: unknown): unknown {
  const schema = target?.schema;
  if (schema === undefined || !(reflection.readsObject(schema) || reflection.readsArray(schema))) {
    return undefined;
  }
  const parsed = parseJsonBody(payload);
  return parsed && decodeJson(schema, parsed);
}

function filter(outgoing: Outgoing, target: Target, value: unknown): Result {
  const { json } = check(outgoing.reply, target, value, outgoing.wantsBytes && target.isJson);
  return toBodyOrJson(outgoing, target, json);
}

/** For an error body that the route does not declare. */
function replace(outgoing: Outgoing): Result {
  const { reply, route, payload, form, status } = outgoing;
  const value = isValue(form) ? payload : parseJsonBody(payload);
  const content = value === undefined ? undefined : route.app.getErrorContent();
  const target = targetOf(content);
  if (target !== undefined) {
    if (!isValue(form)) removeBodyHeaders(reply);
    const decoded = isValue(form) ? value : decodeJson(target.schema, value);
    return serialize({ ...outgoing, payload: decoded, form: 'value' }, target, 'repair');
  }
  if (content?.kind === 'foreign') {
    // Cast: Fastify's types take only objects, for both the schema and the value.
    const write = reply.compileSerializationSchema(content.schema as Record<string, unknown>);
    return { kind: 'body', body: write(value as Record<string, unknown>), type: JSON_HEADER };
  }
  if (isProblemShaped(value, status)) {
    // Such as what `toProblem` gave to an error handler.
    const { members } = validMembersOf(
      Problem,
      status < 500 ? value : { ...value, detail: undefined },
    );
    return sendProblem(members);
  }
  logBreach(reply, status, wholeBreach('errorBody'));
  const hasMessage = typeof value === 'object' && value !== null && 'message' in value;
  return sendBareProblem(outgoing, hasMessage ? value.message : undefined);
}
