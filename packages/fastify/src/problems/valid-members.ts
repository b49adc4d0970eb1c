import { serializer, type Issue, type Validator } from '@stipule/core';
import { isPlainObject } from '../plain-object.js';

/** The members of an object that are right, and the issues of the others. */
export interface ValidMembers {
  /** Filtered and encoded: plain JSON. */
  readonly members: Record<string, unknown>;
  readonly issues: readonly Issue[];
}

/** Above the default, so that one long and wrong list does not hide the issues of later members. */
const MAX_ISSUES = 10_000;

const UNREADABLE: Issue = { path: [], code: 'unreadable', message: 'threw when read', params: {} };

/** Serializes an object, and leaves out each member that has an issue. It never throws. */
export function validMembersOf(schema: Validator, value: unknown): ValidMembers {
  let issues: readonly Issue[] = [];
  let members: unknown;
  try {
    const onIssues = (found: Issue[]): void => void (issues = found);
    members = JSON.parse(
      serializer(schema).text(value, { onIssues, maxIssues: MAX_ISSUES }) || '{}',
    );
  } catch {
    return { members: {}, issues: [UNREADABLE] };
  }
  if (!isPlainObject(members)) return { members: {}, issues };
  const wrong = new Set(issues.map(({ path }) => path[0]));
  const valid = Object.entries(members).filter(([key]) => !wrong.has(key));
  return { members: Object.fromEntries(valid), issues };
}
