import type { Issue } from '@stipule/core';
import { shorten } from '@stipule/core/internal';
import type { FastifyError, FastifySchemaValidationError } from 'fastify';
import type { ErrorFormatter } from '../fastify-internals.js';
import type { Part } from '../schemas/problem.js';
import { boundIssues, pointerOf } from './issue-bounds.js';

export { pointerOf };

/** A log line repeats an error's message three times. */
const LONGEST_SUMMARY = 4096;

/** An issue, and the part of the request that has it. */
export interface RequestIssue extends Issue {
  readonly in: Part;
}

/** A Fastify validation error, with the issues of every part. */
export interface RequestValidationError extends Omit<FastifyError, 'validationContext'> {
  statusCode: number;
  validation: (FastifySchemaValidationError & { in: Part })[];
  /** The first part that failed. */
  validationContext: Part;
  issues: readonly RequestIssue[];
}

/** The error of an app that has no `schemaErrorFormatter`: its message lists the issues. */
export class UnformattedError extends Error {}

/**
 * Whether the error is a request's failed validation, with `issues`.
 *
 * @example
 * app.setErrorHandler((error, request, reply) => {
 *   if (!isValidationError(error)) throw error;
 *   return reply.code(400).send({ fields: error.issues.map(({ path }) => path.join('.')) });
 * });
 */
export function isValidationError(error: unknown): error is RequestValidationError {
  return error instanceof Error && 'validationContext' in error && 'issues' in error;
}

/** How an app wants its validation errors. */
interface ErrorSettings {
  readonly status: number;
  /** The app's `schemaErrorFormatter`. */
  readonly format: ErrorFormatter | null;
  readonly word: (issue: RequestIssue) => string;
}

/** Builds the error as Fastify would, through the app's formatter if it has one. */
export function createValidationError(
  found: readonly [RequestIssue, ...RequestIssue[]],
  { status, format, word }: ErrorSettings,
): RequestValidationError {
  const validationContext = found[0].in;
  const issues = boundIssues(found, word);
  const validation = issues.map((issue) => ({
    in: issue.in,
    keyword: issue.code,
    instancePath: pointerOf(issue.path),
    schemaPath: '',
    params: { ...issue.params },
    message: issue.message,
  }));
  const error: Error & Partial<FastifyError> =
    format?.(validation, validationContext) ?? new UnformattedError(summarize(validation));
  const { statusCode = status, code = 'FST_ERR_VALIDATION' } = error;
  return Object.assign(error, { statusCode, code, validation, validationContext, issues });
}

function summarize(validation: RequestValidationError['validation']): string {
  const entries = validation.map((entry) => `${entry.in}${entry.instancePath}: ${entry.message}`);
  return shorten(entries.join(', '), LONGEST_SUMMARY);
}
