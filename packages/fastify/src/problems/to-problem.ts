import { STATUS_CODES } from 'node:http';
import type { FastifySchemaValidationError } from 'fastify';
import type { Part, Problem } from '../schemas/problem.js';
import { pointerOf, UnformattedError } from './validation-error.js';

type ValidationEntry = Partial<FastifySchemaValidationError> & { in?: Part };

/** What may be read from anything thrown in a Fastify app. */
interface Thrown {
  readonly statusCode?: unknown;
  readonly status?: unknown;
  readonly message?: unknown;
  readonly validation?: unknown;
  readonly validationContext?: Part;
}

/**
 * The RFC 9457 problem for an error. A validation error lists its invalid values, another 4xx
 * error gives its message, and a 5xx error says nothing but its status.
 */
export function toProblem(error: unknown): Problem {
  const thrown: Thrown = error ?? {};
  return problemFor(thrown, [thrown.statusCode, thrown.status].find(isErrorStatus) ?? 500);
}

/** The problem for an error whose status is already settled. */
export function problemFor(error: Thrown, status: number): Problem {
  const problem: Problem = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status };
  if (status >= 500) return problem;
  if (typeof error.message === 'string') problem.detail = error.message;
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

function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599;
}

/** Ajv reports a missing key at its parent. */
function missingKeyOf({ params }: ValidationEntry): string {
  return typeof params?.missingProperty === 'string' ? pointerOf([params.missingProperty]) : '';
}
