import type { Issue } from '@stipule/core';
import { limitPath } from '@stipule/core/internal';
import type { FastifyRequest } from 'fastify';
import { routeNameOf } from './errors.js';
import { jsonSizeOf, pointerOf } from './problems/issue-bounds.js';
import type { Part } from './schemas/problem.js';
import type { LoggingOptions } from './settings.js';

/** Bytes of JSON for the pointers of one line. A client chooses the keys in them. */
const POINTERS_BUDGET = 8 * 1024;

/** Writes the line for one validated part of a request. `issues` is empty if it passed. */
export function logValidation(
  request: FastifyRequest,
  part: Part,
  issues: readonly Issue[],
  { level, successes }: LoggingOptions,
): void {
  if (issues.length === 0 && successes !== true) return;
  const route = routeNameOf({ method: request.method, url: request.routeOptions.url });
  if (issues.length === 0) {
    request.log[level ?? 'info']({ route, part }, 'request validation passed');
    return;
  }
  const pointers = pointersOf(issues);
  const codes = issues.slice(0, pointers.length).map(({ code }) => code);
  request.log[level ?? 'warn']({ route, part, codes, pointers }, 'request validation failed');
}

/** The pointers of the first issues, as many as fit in a line. */
function pointersOf(issues: readonly Issue[]): string[] {
  const pointers: string[] = [];
  let bytesLeft = POINTERS_BUDGET;
  for (const { path } of issues) {
    const pointer = pointerOf(limitPath(path));
    bytesLeft -= jsonSizeOf(pointer);
    if (bytesLeft < 0 && pointers.length > 0) break;
    pointers.push(pointer);
  }
  return pointers;
}
