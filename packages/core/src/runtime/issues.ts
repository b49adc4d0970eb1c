import { holdsSensitive } from '../analysis/traits.js';
import { limitMessage, limitParams, limitPathInJson } from '../errors/issue-limits.js';
import { type Issue, SchemaError, UNNAMED_CODE } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { SchemaNode } from '../schema/node.js';
import { isPromise } from '../values/builtins.js';
import { MAX_DEPTH, isObject, readPath } from '../values/objects.js';
import { type LocatedFailure, locateFailures } from './failures.js';
import { fillMessage, labelText } from './messages.js';
import {
  type Failure,
  type IssueTemplate,
  type Run,
  type RunOptions,
  type Site,
  issueLimit,
} from './run.js';

export { locateFailures };

/** Details of an issue that reports may use, and that are never sent to a client. */
export interface IssueDetail {
  readonly node: SchemaNode;
  /** `undefined` also where it is hidden. */
  readonly value: unknown;
  /** Whether the value is sensitive, holds a sensitive part, or would give one away. */
  readonly isHidden: boolean;
  /** Whether that goes for each of its parts too. */
  readonly isSecret: boolean;
}

/** The issue of a value that nests too deep, or is circular. */
export const TOO_DEEP: IssueTemplate = {
  code: 'depth',
  message: `must not be nested more than ${MAX_DEPTH} levels deep`,
  params: Object.freeze({ depth: MAX_DEPTH }),
};

const NO_PARAMS = Object.freeze({});
/** What stands for a sensitive value. */
export const HIDDEN = '[hidden]';

const detailsOfErrors = new WeakMap<object, readonly IssueDetail[]>();

/** The issues in an error that a user's function returned. `own` supplies what they leave out. */
export function issuesInError({ issues }: SchemaError, own: IssueTemplate): IssueTemplate[] {
  if (issues.length === 0) return [own];
  return issues.map(({ path, code, message, params }) => ({
    path,
    code: code === UNNAMED_CODE ? own.code : code,
    message,
    params: limitParams({ ...own.params, ...params }),
    wording: () => message,
  }));
}

/** Whether a finished run found anything wrong. */
export function hasFailed(run: Run): boolean {
  return run.last !== undefined || run.memory?.tooDeep !== undefined;
}

function failuresOf(run: Run): LocatedFailure[] {
  const limit = issueLimit(run.options);
  const found = locateFailures(run.last, limit, run.memory?.mayRepeat);
  const site = run.memory?.tooDeep;
  if (site === undefined) return found;
  // A value that nested too deep fails the run, even if a union discarded that failure.
  const failure = { previous: undefined, path: [], site, template: TOO_DEEP, value: undefined };
  const isTooDeep = (located: LocatedFailure): boolean => located.failure.template === TOO_DEEP;
  const first = found.find(isTooDeep) ?? { failure, path: [], label: undefined, isKey: false };
  return [first, ...found.filter((located) => !isTooDeep(located))].slice(0, limit);
}

/** The issues of a finished run. */
export function issuesOf(run: Run): Issue[] {
  return failuresOf(run).map((located) => toIssue(located, run));
}

/** The error for a finished run that failed. */
export function errorOf(run: Run, issues: Issue[] = issuesOf(run)): SchemaError {
  const error = new SchemaError(issues);
  detailsOfErrors.set(
    error,
    failuresOf(run).map(({ failure }) => detailOf(failure)),
  );
  return error;
}

/** For each issue of an error that validation threw, its node and the given value. */
export function detailsOf(error: object): readonly IssueDetail[] {
  return detailsOfErrors.get(error) ?? [];
}

function detailOf({ site, value, template }: Failure): IssueDetail {
  const isHidden = site.secret || holdsSensitive(site.node);
  const shown = isHidden ? undefined : readPath(value, template.path?.map(String) ?? []);
  return { node: site.node, value: shown, isHidden, isSecret: site.secret };
}

function toIssue({ failure, path, label, isKey }: LocatedFailure, run: Run): Issue {
  const { code, message, wording, params = NO_PARAMS } = failure.template;
  const name = labelText(label, path, run.options?.name);
  let text = `${name} ${message}`;
  if (wording !== undefined) {
    const { value, isHidden } = detailOf(failure);
    text = fillMessage(wording, { ...params, label: name, value: isHidden ? HIDDEN : value });
  }
  const issue = {
    path: limitPathInJson(path),
    code,
    message: limitMessage(text),
    params: isKey ? { ...params, key: true } : params,
  };
  const reword = run.options?.messages;
  return reword === undefined ? issue : reworded(issue, reword);
}

function reworded(issue: Issue, reword: NonNullable<RunOptions['messages']>): Issue {
  if (typeof reword !== 'function') {
    throw new StipuleError('STIPULE_INVALID_OPTION', '"messages" must be a function of an issue.');
  }
  const message: unknown = reword(issue);
  if (message === undefined || message === null) return issue;
  if (typeof message === 'string') return { ...issue, message: limitMessage(message) };
  if (isPromise(message)) message.catch(() => undefined);
  const given = isPromise(message) ? 'a promise' : `a value of type ${typeof message}`;
  throw new StipuleError(
    'STIPULE_INVALID_OPTION',
    `"messages" returned ${given} for the code "${issue.code}". Return a string, or undefined.`,
  );
}

/** Whether a value under so many levels is too deep. A scalar is not one level more. */
export function isTooDeep(run: Run, site: Site, value: unknown, levels: number): boolean {
  if (run.memory?.tooDeep !== undefined) return true;
  if (levels < (isObject(value) ? MAX_DEPTH : MAX_DEPTH + 1)) return false;
  run.remember().tooDeep = site;
  return true;
}
