import type { Issue } from '@stipule/core';
import type { FastifyError, FastifySchemaValidationError } from 'fastify';
import type { ErrorFormatter } from '../fastify-internals.js';
import type { Part } from '../schemas/problem.js';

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

/** Whether the error is a request's failed validation, with `issues`. */
export function isValidationError(error: unknown): error is RequestValidationError {
  return error instanceof Error && 'validationContext' in error && 'issues' in error;
}

/** A path as a JSON Pointer (RFC 6901). */
export function pointerOf(path: readonly (string | number)[]): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** Builds the error as Fastify would, through the app's formatter if it has one. */
export function createValidationError(
  issues: readonly [RequestIssue, ...RequestIssue[]],
  format: ErrorFormatter | undefined,
): RequestValidationError {
  const validationContext = issues[0].in;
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
  const { statusCode = 400, code = 'FST_ERR_VALIDATION' } = error;
  return Object.assign(error, { statusCode, code, validation, validationContext, issues });
}

function summarize(validation: RequestValidationError['validation']): string {
  return validation.map((entry) => `${entry.in}${entry.instancePath}: ${entry.message}`).join(', ');
}
