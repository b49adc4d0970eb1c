import { SchemaError, type Issue } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import { routeNameOf } from '../contract/declared.js';
import { internalError, type HttpError } from '../errors/http-error.js';
import { boundIssues, pointerOf, shorten, shortenPath } from '../problems/issue-bounds.js';

/** The ways in which a whole response can break its route's contract. */
const BREACHES = {
  status:
    'the route declares no such status; set one with reply.code(), or add it to schema.response',
  errorBody: 'no body is declared for this status; throw an error, or add it to schema.response',
  mediaType: 'the status declares no such media type; add it to its content map',
  notEmpty: 'the response is declared as empty(), so it must have no body',
  notBytes: 'the response is declared as binary(), so it must be a stream, a Buffer or a string',
  notItems: 'the response is declared as events() or jsonLines(), so it must be an iterable',
  bytes: 'a stream or Buffer cannot be checked; declare the response as binary()',
  objects: 'a stream of objects needs a status that declares events() or jsonLines()',
  notText: 'only text can be sent under this media type, unless reply.serializer() is set',
} as const;

/** The name of a breach that concerns the whole response. */
export type BreachCode = keyof typeof BREACHES;

// The keys of a record may come from a client, and are in both the path and the message.
const MOST_ISSUES_LOGGED = 20;
const LONGEST_TEXT_LOGGED = 200;

/** A breach that concerns the whole response. */
export function wholeBreach(code: BreachCode): readonly Issue[] {
  return [{ path: [], code, message: BREACHES[code], params: {} }];
}

/** The route as a log line names it. */
export function routeOf({ request }: FastifyReply): string {
  return routeNameOf({ method: request.method, url: request.routeOptions.url });
}

/** Writes the log line of a breach: the route, the status and the first paths, but no value. */
export function logBreach(reply: FastifyReply, status: number, issues: readonly Issue[]): void {
  const shown = issues.slice(0, MOST_ISSUES_LOGGED).map(({ path, code, message }) => ({
    path: shorten(pointerOf(shortenPath(path)), LONGEST_TEXT_LOGGED),
    code,
    message: shorten(message, LONGEST_TEXT_LOGGED),
  }));
  const omitted = issues.length > shown.length ? issues.length - shown.length : undefined;
  const line = { route: routeOf(reply), status, issues: shown, omitted };
  reply.log.error(line, 'response breaks its schema');
}

/** The 500 for a breach, with its issues as the cause. */
export function breachError(issues: readonly Issue[]): HttpError {
  const bounded = boundIssues(issues, ({ message }) => message);
  return internalError('STIPULE_RESPONSE_BREACH', new SchemaError(bounded));
}
