/*
 * A client chooses the keys of its request, and each key is repeated in every issue below it.
 * These bounds keep the answer, the error and the log small whatever it sends.
 */
import type { Issue } from '@stipule/core';
import { limitMessage, limitPath } from '@stipule/core/internal';

/** Bytes of JSON for the pointers and messages of one request. */
const ISSUES_BUDGET = 40 * 1024;
/** Bytes of JSON for the `params` of one request, which can hold a schema's whole list of values. */
const PARAMS_BUDGET = 16 * 1024;
/** What the names of an issue's members add to it. */
const ISSUE_OVERHEAD = 64;

const paramsSizes = new WeakMap<object, number>();

/** A path as a JSON Pointer (RFC 6901). */
export function pointerOf(path: readonly (string | number)[]): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** The bytes that a value takes as JSON; infinite if it cannot be written. */
export function jsonSizeOf(value: unknown): number {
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
): Found[] {
  const kept: Found[] = [];
  let issuesLeft = ISSUES_BUDGET;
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
