import { holdsSensitive } from '../analysis/traits.js';
import { type Issue, type Path, SchemaError, UNNAMED_CODE } from '../errors/schema-error.js';
import type { Message, NodeOptions, SchemaNode } from '../schema/node.js';
import { show } from '../schema/wording.js';
import { MAX_DEPTH, isArray, isObject, readPath } from '../values/objects.js';
import { type Entry, type Failure, type IssueTemplate, type Run, issueLimit } from './run.js';

/** What a report needs to know of an issue, and a client must not. */
export interface IssueDetail {
  readonly node: SchemaNode;
  /** `undefined` also where it is hidden. */
  readonly value: unknown;
  /** Whether the value is sensitive, holds a sensitive part, or would give one away. */
  readonly isHidden: boolean;
  /** Whether that goes for each of its parts too. */
  readonly isSecret: boolean;
}

/** The problem of a value that nests too deep, or is circular. */
export const TOO_DEEP: IssueTemplate = {
  code: 'depth',
  message: `must not be nested more than ${MAX_DEPTH} levels deep`,
  params: Object.freeze({ depth: MAX_DEPTH }),
};

const NO_PARAMS = Object.freeze({});
/** What stands for a sensitive value. */
export const HIDDEN = '[hidden]';
const LONGEST_KEY_IN_LABEL = 100;

const detailsOfErrors = new WeakMap<object, readonly IssueDetail[]>();

/** A failure with its whole path. */
interface Located {
  readonly failure: Failure;
  readonly path: Path;
  readonly label: NodeOptions['label'];
}

/** The problems in an error that a user's function returned. `own` supplies what they leave out. */
export function problemsIn({ issues }: SchemaError, own: IssueTemplate): IssueTemplate[] {
  if (issues.length === 0) return [own];
  return issues.map(({ path, code, message, params }) => ({
    path,
    code: code === UNNAMED_CODE ? own.code : code,
    message,
    params: { ...own.params, ...params },
    wording: () => message,
  }));
}

/** Whether a finished run found anything wrong. */
export function hasFailed(run: Run): boolean {
  return run.last !== undefined || run.memory?.tooDeep !== undefined;
}

/** The first failures of a chain, oldest first. */
export function locateFailures(newest: Entry | undefined, limit: number): Located[] {
  const found: Located[] = [];
  collect(newest, undefined, [], undefined, found, limit);
  return found;
}

function oldestFirst(newest: Entry | undefined, oldestExcluded: Entry | undefined): Entry[] {
  let count = 0;
  for (let entry = newest; entry && entry !== oldestExcluded; entry = entry.previous) count++;
  const entries = new Array<Entry>(count);
  for (let entry = newest; entry && count > 0; entry = entry.previous) entries[--count] = entry;
  return entries;
}

function collect(
  newest: Entry | undefined,
  oldestExcluded: Entry | undefined,
  prefix: Readonly<Path>,
  outerLabel: NodeOptions['label'],
  found: Located[],
  limit: number,
): void {
  for (const entry of oldestFirst(newest, oldestExcluded)) {
    if (found.length >= limit) return;
    const path = prefix.length === 0 ? entry.path.slice() : prefix.concat(entry.path);
    const label = entry.site.label ?? (entry.path.length === 0 ? outerLabel : undefined);
    if (entry.problem === undefined) {
      collect(entry.newest, entry.oldestExcluded, path, label, found, limit);
    } else if (entry.problem.path?.length) {
      found.push({ failure: entry, path: path.concat(entry.problem.path), label: undefined });
    } else {
      found.push({ failure: entry, path, label });
    }
  }
}

function withoutRepeats(found: readonly Located[]): Located[] {
  const seen = new Set<string>();
  return found.filter(({ path, failure: { problem } }) => {
    const sizeBefore = seen.size;
    return seen.add(JSON.stringify([path, problem.code, problem.message])).size > sizeBefore;
  });
}

function failuresOf(run: Run): Located[] {
  const limit = issueLimit(run.options);
  const all = locateFailures(run.last, limit);
  const found = run.memory?.mayRepeat ? withoutRepeats(all) : all;
  const site = run.memory?.tooDeep;
  if (site === undefined) return found;
  // Every recursive node fails after the first that went too deep, and a union may drop them all.
  const failure = { previous: undefined, path: [], site, problem: TOO_DEEP, value: undefined };
  const isTooDeep = (located: Located): boolean => located.failure.problem === TOO_DEEP;
  const first = found.find(isTooDeep) ?? { failure, path: [], label: undefined };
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

function detailOf({ site, value, problem }: Failure): IssueDetail {
  const isHidden = site.secret || holdsSensitive(site.node);
  const shown = isHidden ? undefined : readPath(value, problem.path?.map(String) ?? []);
  return { node: site.node, value: shown, isHidden, isSecret: site.secret };
}

function toIssue({ failure, path, label }: Located, run: Run): Issue {
  const { code, message, wording, params = NO_PARAMS } = failure.problem;
  const name = typeof label === 'function' ? label() : (label ?? defaultLabel(path, run));
  if (wording === undefined) return { path, code, message: `${name} ${message}`, params };
  const { value, isHidden } = detailOf(failure);
  const filled = fill(wording, { ...params, label: name, value: isHidden ? HIDDEN : value });
  return { path, code, message: filled, params };
}

/** The last key, with the indexes that follow it: `tags[2]`. */
function defaultLabel(path: Readonly<Path>, run: Run): string {
  let indexes = '';
  for (let position = path.length - 1; position >= 0; position--) {
    const key = path[position] ?? '';
    if (typeof key === 'string') return shorten(key) + indexes;
    indexes = `[${key}]${indexes}`;
  }
  return (run.options?.name ?? 'value') + indexes;
}

function shorten(key: string): string {
  if (key === '') return '""';
  return key.length > LONGEST_KEY_IN_LABEL ? `${key.slice(0, LONGEST_KEY_IN_LABEL)}…` : key;
}

function fill(wording: Message, params: { label: string; value: unknown }): string {
  if (typeof wording === 'function') return wording(params);
  return wording.replace(/\$\{\s*(\w+)\s*}/g, (placeholder, name: string) =>
    Object.hasOwn(params, name) ? spell(readPath(params, [name])) : placeholder,
  );
}

function spell(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isArray(value)) {
    return value.map((item) => (isArray(item) ? show(item) : spell(item))).join(', ');
  }
  return isObject(value) && typeof value.ref === 'string' ? value.ref : show(value);
}
