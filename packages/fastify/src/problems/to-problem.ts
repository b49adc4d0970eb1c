import type { FastifySchemaValidationError } from 'fastify';
import type { Part, Problem } from '../schemas/problem.js';
import { definitionOf } from './define-error.js';
import { pointerOf } from './issue-bounds.js';
import { isErrorStatus, isProblemError, titleOf } from './problem.js';
import { validMembersOf } from './valid-members.js';
import { UnformattedError } from './validation-error.js';

type ValidationEntry = Partial<FastifySchemaValidationError> & { in?: Part };

/** What may be read from anything thrown in a Fastify app. */
interface Thrown {
  readonly statusCode?: unknown;
  readonly status?: unknown;
  readonly message?: unknown;
  readonly fields?: unknown;
  readonly validation?: unknown;
  readonly validationContext?: Part;
}

/**
 * The RFC 9457 problem for an error. A validation error lists its invalid values, another 4xx
 * error gives its message, and a 5xx error says nothing but its status. An error from `problem()`
 * or `defineError()` gives its detail, and its checked fields.
 *
 * @example
 * app.setErrorHandler((error, _request, reply) => {
 *   const problem = toProblem(error);
 *   return reply.code(problem.status).type('application/problem+json').send(problem);
 * });
 */
export function toProblem(error: unknown): Problem {
  const thrown: Thrown = error ?? {};
  return problemFor(thrown, [thrown.statusCode, thrown.status].find(isErrorStatus) ?? 500);
}

/** The problem for an error whose status is already settled. */
export function problemFor(error: Thrown, status: number): Problem {
  const definition = definitionOf(error);
  const { type = 'about:blank', title = titleOf(status) } = definition ?? {};
  const problem: Problem = { type, title, status };
  const detail = detailOf(error, status);
  if (typeof detail === 'string') problem.detail = detail;
  if (definition !== undefined) {
    const { members } = validMembersOf(definition.fieldsSchema, error.fields);
    return Object.assign(problem, { code: definition.name }, members);
  }
  if (status >= 500) return problem;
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

function detailOf(error: Thrown, status: number): unknown {
  if (isProblemError(error)) return error.detail;
  // The message of a server error may hold anything, such as a query or an address.
  return status < 500 ? error.message : undefined;
}

/** Ajv reports a missing key at its parent. */
function missingKeyOf({ params }: ValidationEntry): string {
  return typeof params?.missingProperty === 'string' ? pointerOf([params.missingProperty]) : '';
}
