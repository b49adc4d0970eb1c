/* Bodies for a status of 400 or more, which is never changed, whatever was sent with it. */
import { reflection, type Validator } from '@stipule/core';
import { isPlainObject } from '../plain-object.js';
import { titleOf } from '../problems/problem.js';
import { problemFor } from '../problems/to-problem.js';
import { validMembersOf } from '../problems/valid-members.js';
import { PROBLEM_HEADER } from './choose-content.js';
import type { Target } from './decide.js';
import type { Outgoing, Result } from './outgoing.js';
import { check, toBodyOrJson } from './write.js';

type Members = Readonly<Record<string, unknown>>;

/** The result that sends an object as `application/problem+json`. */
export function sendProblem(problem: object): Result {
  return { kind: 'body', body: JSON.stringify(problem), type: PROBLEM_HEADER };
}

/** A value in its JSON form, such as a date as text, decoded for the serializer where it can be. */
export function decodeJson(schema: Validator, value: unknown): unknown {
  if (reflection.isAsync(schema)) return value;
  const result = schema.check(value);
  return result.ok ? result.value : value;
}

/** The declared body, filled by name from an error; undefined if that does not fit. */
export function fillFromError(
  { reply, status, payload }: Outgoing,
  target: Target,
): Result | undefined {
  const title = titleOf(status);
  try {
    // Cast: only an `Error` is given a schema that is not a problem.
    const error = payload as Error;
    const members = target.isProblem
      ? problemFor(error ?? {}, status)
      : { title, status, ...error, statusCode: status, error: title, message: error.message };
    const { json, issues } = check(reply, target, members);
    return issues === undefined ? { kind: 'body', body: json, type: target.type } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The declared body, from a value that does not fit it. What an error body usually has is filled
 * in by name; if it still does not fit, it is only filtered. Undefined if nothing is left.
 */
export function repair(outgoing: Outgoing, target: Target, value: unknown): Result | undefined {
  const { reply, status } = outgoing;
  const given: Members = isObject(value) ? value : {};
  const message = status < 500 ? messageOf(given) : undefined;
  const { members } = validMembersOf(target.schema, value);
  if (target.isProblem) {
    const problem = problemFor({ message }, status);
    return sendProblem({ ...problem, ...members, status });
  }
  const title = titleOf(status);
  const usual = { title, status, statusCode: status, error: title, message: message ?? title };
  const filled = check(reply, target, decodeJson(target.schema, { ...usual, ...members }));
  // A schema without named fields, such as `any()`, would take whatever is filled in.
  const fits = filled.issues === undefined && reflection.getFields(target.schema).length > 0;
  const { json } = fits ? filled : check(reply, target, value);
  return json.length === 0 ? undefined : toBodyOrJson(outgoing, target, json);
}

/** Whether a value has the members that every problem has, and the right status. */
export function isProblemShaped(value: unknown, status: number): value is Members {
  return isPlainObject(value) && typeof value.title === 'string' && value.status === status;
}

function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** The text that a plugin's error body has for the client. */
function messageOf({ message, error }: Members): string | undefined {
  return [message, error].find((text) => typeof text === 'string');
}
