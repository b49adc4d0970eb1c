/* What is thrown on a request: its way through the error handlers, and the problem at the end. */
import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import { abortResponse, routeNameFor } from '../lifecycle.js';
import {
  clientStatusOf,
  definitionOf,
  type ErrorDefinition,
  fieldsOf,
  isProblemError,
  type Members,
  plainProblem,
  type ProblemError,
  problemFor,
  type Thrown,
} from '../problems/problem.js';
import { removeHeaders, removeInvalidHeaders, withdrawHeaders } from './headers.js';
import { type Answer, logError, logViolation, PROBLEM_HEADER, type ResponseRoute } from './plan.js';

interface Note {
  readonly error: unknown;
  /** Whether the handler sent the error itself, under an error status that it had set. */
  readonly isSent: boolean;
  /** The reply's headers before the error's were added, if it has any. */
  readonly headers: Members | undefined;
}

const notes = new WeakMap<FastifyReply, Note>();

/** Gives anything to the error handlers, as if the handler had thrown it. */
export function sendError(
  reply: FastifyReply,
  route: ResponseRoute,
  error: unknown,
  isSent = false,
): void {
  if (notes.get(reply)?.error !== error) {
    const { headers }: Thrown = error ?? {};
    const before = headers ? reply.getHeaders() : undefined;
    // Fastify appends to the list of cookies that it holds, which in early releases is the app's own.
    renewCookies(reply);
    notes.set(reply, { error, isSent: isSent && reply.statusCode >= 400, headers: before });
    if (isProblemError(error)) announce(reply, route, error);
  }
  // An Error needs no mark. One would outlast a send that Fastify refuses, as in an `onError` hook.
  if (!(error instanceof Error)) route.internals.markThrowing(reply);
  route.internals.reply.send.call(reply, error);
}

/** Gives the reply a new list of its cookies, with each only once. */
function renewCookies(reply: FastifyReply): void {
  const cookies = reply.getHeader('set-cookie');
  if (!Array.isArray(cookies)) return;
  reply.removeHeader('set-cookie').header('set-cookie', [...new Set(cookies)]);
}

/** Sets a problem's headers and logs its mistakes, which an app's own error handler would not. */
function announce(reply: FastifyReply, route: ResponseRoute, error: ProblemError): void {
  for (const [name, value] of Object.entries(error.headers ?? {})) reply.header(name, value);
  const definition = definitionOf(error);
  if (definition === undefined) return;
  const { status, name: code } = definition;
  if (!route.errors.includes(definition)) {
    const line = { route: routeNameFor(reply.request), status, code };
    reply.log.warn(line, 'undeclared error: add it to schema.errors');
  }
  const { issues } = fieldsOf(definition, error);
  if (issues !== undefined) logViolation(reply, status, issues);
}

function isNamedBy({ code, type }: Members, definition: ErrorDefinition | undefined): boolean {
  return definition !== undefined && definition.name === code && definition.type === type;
}

/** The defined error that a problem stands for: the one that was thrown, or one that is listed. */
export function definitionNamedBy(
  problem: Members,
  reply: FastifyReply,
  { errors }: ResponseRoute,
): ErrorDefinition | undefined {
  return [definitionOf(notes.get(reply)?.error), ...errors].find((one) => isNamedBy(problem, one));
}

/** Under a status that lists errors, a client expects only their codes, so another is left out. */
export function problemText(problem: Members, { errors }: ResponseRoute): string {
  const listed = errors.filter(({ status }) => status === problem.status);
  const keepsCode = listed.length === 0 || listed.some((one) => isNamedBy(problem, one));
  return JSON.stringify(keepsCode ? problem : { ...problem, code: undefined });
}

/** The answer for an error that has reached Fastify's default handler. */
export function answerForThrown(reply: FastifyReply, route: ResponseRoute, error: unknown): Answer {
  const { internals } = route;
  // The headers of a problem have now been set twice, and cookies add up.
  renewCookies(reply);
  const isForClient = clientStatusOf(error) !== undefined;
  const problem = isForClient
    ? problemFor(error, Number(reply.statusCode))
    : withhold(reply, error);
  const body = problemText(problem, route);
  // These were meant for the handler's payload, and not for the error.
  internals.clearSerializer(reply);
  removeHeaders(reply, /^content-(?:encoding|disposition)$/);

  // If an `onSend` hook fails on this answer, it is sent without hooks. Fastify would send the
  // hook's own message, which may name a database or a host.
  const { raw, statusCode } = reply;
  internals.endErrorHandling(reply, (err) => {
    internals.endErrorHandling(reply);
    logError(reply, { err }, 'a hook failed on an error response');
    if (raw.headersSent) return abortResponse(reply);
    removeHeaders(reply);
    reply.type(PROBLEM_HEADER).header('content-length', Buffer.byteLength(body));
    // A header that HTTP cannot carry may be the very failure.
    const headers = internals.pendingHeadersOf(reply);
    removeInvalidHeaders(headers);
    // Cast: these are the headers that Fastify itself gives to `writeHead`.
    raw.writeHead(statusCode, headers as OutgoingHttpHeaders).end(body);
  });
  return { kind: 'body', body, type: PROBLEM_HEADER };
}

/**
 * The problem for an error that is not meant for the client. Fastify has copied its status and
 * headers to the reply, and this undoes that: those of an HTTP client's error are another server's.
 */
function withhold(reply: FastifyReply, error: unknown): Members {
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
  const showsMessage = note?.isSent === true && reply.statusCode < 500;
  return plainProblem(reply.statusCode, showsMessage ? message : undefined);
}
