/* A contract violation is a response that does not fit what its route declares. */
import { type Issue, SchemaError } from '@stipule/core';
import { limitPath, shorten } from '@stipule/core/internal';
import type { FastifyReply } from 'fastify';
import { type HttpError, internalError, routeNameOf } from '../errors.js';
import { boundIssues, pointerOf } from '../problems/issue-bounds.js';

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

/** The issue code of a violation that concerns the whole response. */
export type ViolationCode = keyof typeof MESSAGES;

// The keys of a record may come from a client, and are in both the path and the message.
const MOST_ISSUES_LOGGED = 20;
const LONGEST_TEXT_LOGGED = 200;

/** The issues of a violation that concerns the whole response. */
export function issuesFor(code: ViolationCode): readonly Issue[] {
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
export function violationError(issues: readonly Issue[]): HttpError {
  const bounded = boundIssues(issues, ({ message }) => message);
  return internalError('STIPULE_RESPONSE_BREACH', new SchemaError(bounded));
}
