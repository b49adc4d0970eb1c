/* What happens to a thrown error, before the error handlers and at Fastify's default one. */
import type { FastifyReply } from 'fastify';
import { routeNameOf } from '../errors.js';
import { definitionOf, type ErrorDefinition } from '../problems/define-error.js';
import { isProblemError } from '../problems/problem.js';
import { clientStatusOf, fieldsOf, plainProblem, problemFor } from '../problems/to-problem.js';
import type { Problem } from '../schemas/problem.js';
import { withdrawHeaders } from './headers.js';
import type { ResponseRoute } from './outgoing.js';
import { logError, logViolation } from './violation.js';

/** The members by which Fastify's default handler lets an error shape the response. */
interface Thrown {
  readonly status?: unknown;
  readonly statusCode?: unknown;
  readonly headers?: object | null;
  readonly message?: unknown;
}

interface Note {
  readonly error: unknown;
  /** Whether the handler sent the error itself, under a 4xx that it had set. */
  readonly isSent: boolean;
  /** The reply's headers before the error's were added, if it has any. */
  readonly headers: Readonly<Record<string, unknown>> | undefined;
}

const notes = new WeakMap<FastifyReply, Note>();

/** Notes an error that is about to go to the error handlers. */
export function noteThrown(
  reply: FastifyReply,
  route: ResponseRoute,
  error: unknown,
  isSent: boolean,
): void {
  if (notes.get(reply)?.error === error) return;
  const { headers }: Thrown = error ?? {};
  const before = headers ? reply.getHeaders() : undefined;
  // Fastify appends to the list of cookies that it holds.
  if (Array.isArray(before?.['set-cookie'])) before['set-cookie'] = [...before['set-cookie']];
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
export function withListedCode(
  { errors }: ResponseRoute,
  problem: Readonly<Record<string, unknown>>,
): object {
  const listed = errors.filter(({ status }) => status === problem.status);
  const isListed = listed.some(({ name, type }) => name === problem.code && type === problem.type);
  return listed.length === 0 || isListed ? problem : { ...problem, code: undefined };
}

/** The definition of the last error thrown on this reply, if `defineError()` made it. */
export function thrownDefinitionOf(reply: FastifyReply): ErrorDefinition | undefined {
  return definitionOf(notes.get(reply)?.error);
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
  const isSpoken = note?.isSent === true && reply.statusCode < 500 && typeof message === 'string';
  return plainProblem(reply.statusCode, isSpoken ? message : undefined);
}
