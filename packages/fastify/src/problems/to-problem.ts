import { type Issue, serializer, StipuleError } from '@stipule/core';
import type { FastifySchemaValidationError } from 'fastify';
import { NodeChecker } from '../schemas/check-nodes.js';
import type { Part, Problem } from '../schemas/problem.js';
import { definitionOf, type ErrorDefinition } from './define-error.js';
import { pointerOf } from './issue-bounds.js';
import { isErrorStatus, isProblemError, titleOf } from './problem.js';
import { UnformattedError } from './validation-error.js';

type ValidationEntry = Partial<FastifySchemaValidationError> & { in?: Part };
type Members = Readonly<Record<string, unknown>>;

/** What may be read from anything thrown in a Fastify app. */
interface Thrown {
  readonly statusCode?: unknown;
  readonly status?: unknown;
  readonly expose?: unknown;
  readonly headers?: { readonly date?: unknown } | null;
  readonly message?: unknown;
  readonly validation?: unknown;
  readonly validationContext?: Part;
}

const UNREADABLE: Issue = { path: [], code: 'unreadable', message: 'threw when read', params: {} };

/**
 * The RFC 9457 problem for an error. One with a `statusCode` or `expose` keeps its status, and
 * below 500 its message; any other is a bare 500. A validation error lists its invalid values, and
 * an error from `problem()` or `defineError()` gives its detail and its checked fields.
 *
 * @example
 * app.setErrorHandler((error, _request, reply) => {
 *   const problem = toProblem(error);
 *   return reply.code(problem.status).send(problem);
 * });
 */
export function toProblem(error: unknown): Problem {
  return problemFor(error, clientStatusOf(error) ?? 500);
}

/**
 * The status of an error that is meant for the client. An HTTP client's error has that of another
 * server: as a `status` alone, or beside that server's headers, which include a `date`.
 */
export function clientStatusOf(error: unknown): number | undefined {
  const { statusCode, status, expose, headers }: Thrown = error ?? {};
  if (typeof expose === 'boolean') return [Number(statusCode), status].find(isErrorStatus);
  return headers?.date === undefined ? [Number(statusCode)].find(isErrorStatus) : undefined;
}

/** A problem that says no more than its status, and perhaps a detail. */
export function plainProblem(status: number, detail?: unknown): Problem {
  const problem: Problem = { type: 'about:blank', title: titleOf(status), status };
  if (typeof detail === 'string') problem.detail = detail;
  return problem;
}

/** The same problem under another status. A title that only named the old status goes with it. */
export function withStatus(problem: Members, status: number): Members {
  if (problem.status === status) return problem;
  const hasPlainTitle = problem.title === titleOf(Number(problem.status));
  return { ...problem, title: hasPlainTitle ? titleOf(status) : problem.title, status };
}

/** The fields of a defined error as plain JSON, or their issues. It never throws. */
export function fieldsOf(
  { fieldsSchema }: ErrorDefinition,
  error: object,
): { fields?: Members; issues?: readonly Issue[] } {
  let issues: readonly Issue[] | undefined;
  try {
    // The boot has checked only the errors that a route lists.
    new NodeChecker().checkResponse(fieldsSchema);
    const onIssues = (found: Issue[]): void => void (issues = found);
    const json = serializer(fieldsSchema).text(Reflect.get(error, 'fields'), { onIssues });
    return issues === undefined ? { fields: JSON.parse(json) as Members } : { issues };
  } catch (thrown) {
    const isMistake = thrown instanceof StipuleError;
    return { issues: [isMistake ? { ...UNREADABLE, message: thrown.message } : UNREADABLE] };
  }
}

/** The problem for an error that is meant for the client, under a status that is settled. */
export function problemFor(thrown: unknown, status: number): Problem {
  if (isProblemError(thrown)) {
    const problem = plainProblem(status, thrown.detail);
    const definition = definitionOf(thrown);
    const fields = definition && fieldsOf(definition, thrown).fields;
    // A client that finds the code relies on the fields, so it gets both or neither.
    if (definition === undefined || fields === undefined) return problem;
    const { type, title, name: code } = definition;
    return Object.assign(problem, { type, title, code }, fields);
  }
  const error: Thrown = thrown ?? {};
  // The message of a server error may hold anything, such as a query or an address.
  if (status >= 500 || error.expose === false) return plainProblem(status);
  const problem = plainProblem(status, error.message);
  if (!Array.isArray(error.validation)) return problem;

  // Cast: any validator's entries, so each member that is read has a fallback.
  const entries = error.validation as ValidationEntry[];
  if (error instanceof UnformattedError) {
    const values = entries.length === 1 ? 'value' : 'values';
    problem.detail = `The request has ${entries.length} invalid ${values}.`;
  }
  problem.errors = entries.map((entry) => ({
    in: entry.in ?? error.validationContext ?? 'body',
    pointer: (entry.instancePath ?? '') + missingKeyOf(entry),
    code: entry.keyword ?? 'invalid',
    message: entry.message ?? 'is not valid',
  }));
  return problem;
}

/** Ajv reports a missing key at its parent. */
function missingKeyOf({ params }: ValidationEntry): string {
  return typeof params?.missingProperty === 'string' ? pointerOf([params.missingProperty]) : '';
}
