// Turns the failures of a finished run into issues, with whole paths and messages.
import { holdsSensitive } from '../analysis/traits.js';
import { limitMessage, limitParams, limitPath, limitPathInJson } from '../errors/issue-limits.js';
import { shorten } from '../errors/printable.js';
import { type Issue, type Path, SchemaError, UNNAMED_CODE } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type Message, type NodeOptions, type SchemaNode, entryIn } from '../schema/node.js';
import { show } from '../schema/wording.js';
import { isPromise } from '../values/builtins.js';
import { isArray, isObject, isPlainObject, readPath, writeProperty } from '../values/objects.js';
import {
  type Entry,
  type Failure,
  HIDDEN,
  type IssueTemplate,
  type Run,
  type RunOptions,
  TOO_DEEP,
  countEntries,
  issueLimit,
} from './run.js';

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

const NO_PARAMS = Object.freeze({});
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

function failuresOf(run: Run): LocatedFailure[] {
  const limit = issueLimit(run.options);
  const mayRepeat = run.cache?.mayRepeat === true;
  const found =
    (!mayRepeat && locatePlain(run.last, limit)) || locateFailures(run.last, limit, mayRepeat);
  const site = run.cache?.tooDeep;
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

/** A failure with its whole path. */
interface LocatedFailure {
  readonly failure: Failure;
  readonly path: Path;
  readonly label: NodeOptions['label'];
  /** Whether a record's key failed, and not the value under it. */
  readonly isKey: boolean;
}

/** The usual chain, in which each failure has its whole path already. Undefined for any other. */
function locatePlain(newest: Entry | undefined, limit: number): LocatedFailure[] | undefined {
  let count = countEntries(newest);
  if (count > limit) return undefined;
  const found = new Array<LocatedFailure>(count);
  for (let entry = newest; entry && count > 0; entry = entry.previous) {
    if (entry.template === undefined || entry.template.path !== undefined) return undefined;
    const { path, site } = entry;
    found[--count] = { failure: entry, path: path.slice(), label: site.label, isKey: false };
  }
  return found;
}

/**
 * The first `limit` failures of a chain, oldest first. `mayRepeat` is set where several schemas
 * checked one value: what they both found is then listed once.
 */
function locateFailures(
  last: Entry | undefined,
  limit: number,
  mayRepeat: boolean,
): LocatedFailure[] {
  const found: LocatedFailure[] = [];
  // The paths at which each issue was listed, and at which each shared chain was read.
  const seen = mayRepeat ? new Map<unknown, Set<string>>() : undefined;
  const isRepeat = (subject: unknown, path: Readonly<Path>): boolean => {
    const paths = seen && entryIn(seen, subject, () => new Set());
    return !!paths && paths.size === paths.add(JSON.stringify(limitPath(path))).size;
  };

  function addChain(
    newest: Entry | undefined,
    end: Entry | undefined,
    outer: Omit<LocatedFailure, 'failure'>,
  ): void {
    const entries: Entry[] = [];
    for (let entry = newest; entry && entry !== end; entry = entry.previous) entries.push(entry);
    for (let entry = entries.pop(); entry && found.length < limit; entry = entries.pop()) {
      const { site } = entry;
      let path = outer.path.length === 0 ? entry.path.slice() : outer.path.concat(entry.path);
      let label = site.label ?? (entry.path.length === 0 ? outer.label : undefined);
      if (entry.template === undefined) {
        // A memoized attempt's chain is shared, and reading it at each use would be exponential.
        if (!entry.oldestExcluded && isRepeat(entry.newest, path)) continue;
        const isKey = outer.isKey || site.isKey === true;
        addChain(entry.newest, entry.oldestExcluded, { path, label, isKey });
        continue;
      }
      const { code, message, path: inner } = entry.template;
      if (inner?.length) [path, label] = [path.concat(inner), undefined];
      if (seen && isRepeat(`${outer.isKey} ${code} ${message}`, path)) continue;
      found.push({ failure: entry, path, label, isKey: outer.isKey });
    }
  }

  addChain(last, undefined, { path: [], label: undefined, isKey: false });
  return found;
}

const LONGEST_KEY_IN_LABEL = 100;
/** About how many characters of a value a `${placeholder}` shows. */
const LONGEST_PLACEHOLDER = 500;
/** Writing a bigint as text takes more than linear time. */
const LARGEST_BIGINT = 10n ** BigInt(LONGEST_PLACEHOLDER);

/** What a message calls a value: its label, or else its key and the indexes after it, `tags[2]`. */
function labelText(
  label: NodeOptions['label'],
  path: Readonly<Path>,
  rootName: string | undefined,
): string {
  if (label !== undefined) return typeof label === 'function' ? label() : label;
  let indexes = '';
  for (let position = path.length - 1; position >= 0; position--) {
    const key = path[position] ?? '';
    if (key === '') return `""${indexes}`;
    if (typeof key === 'string') return shorten(key, LONGEST_KEY_IN_LABEL) + indexes;
    indexes = `[${key}]${indexes}`;
  }
  return (rootName ?? 'value') + indexes;
}

/** Calls a user's message function, or fills in the placeholders of their template. */
function fillMessage(message: Message, params: { label: string; value: unknown }): string {
  if (typeof message === 'function') return message(params);
  return message.replace(/\$\{\s*(\w+)\s*}/g, (placeholder, name: string) => {
    if (!Object.hasOwn(params, name)) return placeholder;
    const param = readPath(params, [name]);
    const budget = { characters: LONGEST_PLACEHOLDER + 1 };
    const start = startOf(param, budget);
    // The start of a large or circular object would say little.
    if (budget.characters <= 0 && isPlainObject(param)) return 'an object';
    return shorten(placeholderText(start), LONGEST_PLACEHOLDER);
  });
}

function placeholderText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isArray(value)) {
    return value.map((item) => (isArray(item) ? show(item) : placeholderText(item))).join(', ');
  }
  return isObject(value) && typeof value.ref === 'string' ? value.ref : show(value);
}

/** A copy of just as much of a value as fills the budget, so that a huge one is never serialized. */
function startOf(value: unknown, budget: { characters: number }): unknown {
  if (typeof value === 'string') {
    const start = value.slice(0, Math.max(0, budget.characters));
    budget.characters -= start.length + 1;
    return start;
  }
  budget.characters--;
  if (typeof value === 'bigint' && (value > LARGEST_BIGINT || value < -LARGEST_BIGINT)) return '…';
  if (isArray(value)) {
    const items: unknown[] = [];
    while (items.length < value.length && budget.characters > 0) {
      items.push(startOf(value[items.length], budget));
    }
    return items;
  }
  if (!isPlainObject(value)) return value;
  const copy = {};
  for (const key of Object.keys(value)) {
    if (budget.characters <= 0) break;
    writeProperty(copy, String(startOf(key, budget)), startOf(value[key], budget));
  }
  return copy;
}
