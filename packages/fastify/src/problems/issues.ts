/*
 * Issues as a client, an error handler and the log get them.
 *
 * A client chooses the keys of its request, and each key is repeated in every issue below it.
 * These bounds keep the answer, the error and the log small whatever it sends.
 */
import type { Issue } from '@stipule/core';
import { limitMessage, limitPath, shorten } from '@stipule/core/internal';
import type { FastifyError, FastifySchemaValidationError } from 'fastify';
import type { ErrorFormatter } from '../fastify-internals.js';
import type { Part } from '../schemas/problem.js';

/** Bytes of JSON for the pointers and messages of one request. */
const ISSUES_BUDGET = 40 * 1024;
/** Bytes of JSON for the `params` of one request, which can hold a schema's whole list of values. */
const PARAMS_BUDGET = 16 * 1024;
/** Bytes of JSON for the member names of one issue. */
const ISSUE_OVERHEAD = 64;

const paramsSizes = new WeakMap<object, number>();

/** A path as a JSON Pointer (RFC 6901). */
export function pointerOf(path: readonly (string | number)[]): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** The bytes that a value takes as JSON; infinite if it cannot be written. */
function jsonSizeOf(value: unknown): number {
  const replacer = (_key: string, member: unknown): unknown =>
    typeof member === 'bigint' ? String(member) : member;
  try {
    return Buffer.byteLength(JSON.stringify(value, replacer));
  } catch {
    return Infinity;
  }
}

function paramsSizeOf(params: object): number {
  const size = paramsSizes.get(params) ?? jsonSizeOf(params);
  paramsSizes.set(params, size);
  return size;
}

/** The first issues that fit the bounds, shortened, each with the message that `word` gives it. */
export function boundIssues<Found extends Issue>(
  issues: readonly Found[],
  word: (issue: Found) => string,
  budget = ISSUES_BUDGET,
): Found[] {
  const kept: Found[] = [];
  let issuesLeft = budget;
  let paramsLeft = PARAMS_BUDGET;
  for (const found of issues) {
    const issue = { ...found, path: limitPath(found.path) };
    const message = limitMessage(word(issue));
    issuesLeft -= jsonSizeOf([pointerOf(issue.path), issue.code, message]) + ISSUE_OVERHEAD;
    if (issuesLeft < 0 && kept.length > 0) break;
    const paramsSize = paramsSizeOf(issue.params);
    const keepsParams = paramsSize <= paramsLeft;
    if (keepsParams) paramsLeft -= paramsSize;
    kept.push({ ...issue, message, params: keepsParams ? issue.params : {} });
  }
  return kept;
}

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

/** Builds the error for one or more issues as Fastify would, through the app's formatter if any. */
export function createValidationError(
  issues: readonly RequestIssue[],
  status: number,
  format: ErrorFormatter | null,
): RequestValidationError {
  const validationContext = issues[0]!.in;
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
