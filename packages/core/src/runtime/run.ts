import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Message, NodeOptions, SchemaNode } from '../schema/node.js';
import type { Expectation } from '../schema/wording.js';
import { isPromise } from '../values/builtins.js';
import { Identities } from '../values/equality.js';
import { MAX_DEPTH, isObject } from '../values/objects.js';

/** Settings for one call. */
export interface RunOptions {
  /** What `ref('$name')`, tests and plugins can read. */
  readonly context?: unknown;
  /** Read numbers, booleans, dates and bigints from text. A node's own setting wins. */
  readonly coerce?: boolean;
  /**
   * The input is the fields of a query or a form. Implies `coerce`, and a lone value is a list of
   * one; with `'commas'`, a list is also split at commas, as in a header.
   */
  readonly text?: 'fields' | 'commas';
  /**
   * With `text`: the objects and lists in the input that were parsed from JSON. They are read
   * without coercion. So is a string for a union, if it is boxed with `new String()`.
   */
  readonly json?: { readonly values: ReadonlySet<unknown> };
  /** How many issues to report at most. The default is 100. */
  readonly maxIssues?: number;
  /**
   * Ends an async call: no further test or look-up starts, and the call rejects with the signal's
   * reason. A test finds it in its second argument, as `options.signal`.
   */
  readonly signal?: AbortSignal;
  /** The label of the root in messages. */
  readonly name?: string;
  /**
   * Rewords an issue from its `code`, `params` and `path`. `undefined` keeps its message.
   *
   * @example
   * User.check(input, { messages: ({ code }) => (code === 'required' ? 'Pflichtfeld' : undefined) });
   */
  readonly messages?: (issue: Issue) => string | undefined;
}

/** An expectation that was not met, with the ways in which users can word it. */
export interface IssueTemplate extends Expectation {
  /** Takes the place of the label and `message`. */
  readonly wording?: Message;
  /** Leads from the checked value to the part that is wrong. */
  readonly path?: Readonly<Path>;
}

/** A place in a schema where a value can fail. */
export interface Site {
  readonly node: SchemaNode;
  readonly label: NodeOptions['label'];
  readonly secret: boolean;
  /** Set where a record's key is checked, whose path is also that of its value. */
  readonly isKey?: true;
}

/** One failure of one value. Its path is relative to the function that found it. */
export interface Failure {
  readonly previous: Entry | undefined;
  readonly path: Readonly<Path>;
  readonly site: Site;
  readonly template: IssueTemplate;
  readonly value: unknown;
}

/** The entries from `newest` back to `oldestExcluded`, moved under a path without copying them. */
interface Group extends Pick<Failure, 'previous' | 'path' | 'site'> {
  readonly template?: undefined;
  readonly newest: Entry;
  readonly oldestExcluded: Entry | undefined;
}

/** Failures form a chain, newest first, that is never changed and so can be shared. */
export type Entry = Failure | Group;

/** What came of trying a schema on a value, apart from the run's own failures. */
export interface Attempt {
  readonly value: unknown;
  /** `undefined` if the value passed. */
  readonly failures: Entry | undefined;
  readonly count: number;
}

/** An attempt, with the values of the refs that it depended on. */
interface MemoizedAttempt {
  readonly refValues: readonly unknown[];
  readonly attempt: Attempt;
}

/** Results by program and by input. */
export type Results = Map<object, Map<unknown, MemoizedAttempt[]>>;

/** What is kept while several schemas read one value, since they may meet the same parts. */
export class Branching {
  readonly results: Results = new Map();
  /** How much of its input each output of a union's member has lost. */
  readonly losses = new Map<unknown, number>();
  keptFailures = 0;
  /** How often a memoized program has been called. */
  calls = 0;
}

/**
 * What one run has learnt about the parts of a recursive value. A step that reads a whole value
 * would otherwise read the lower levels again at each level above them.
 */
export class Subtrees {
  /** For `unique`, `allow` and `deny`. */
  readonly identities = new Identities();
  /** While serializing, each output as its tests see it. */
  readonly decoded = new Map<object, unknown>();
  /** The copies that transforms were given, which are no longer the caller's objects. */
  readonly copies = new WeakSet<object>();
  /** For each mask, the outputs that have been through it. */
  readonly masked = new Map<object, WeakSet<object>>();
}

/** The run's `Subtrees`, created at the first call. */
export function subtreesOf(run: Run): Subtrees {
  return (run.useCache().subtrees ??= new Subtrees());
}

/** Caches and counters for unions, `allOf`, refs and plugins. Created on first use. */
class RunCache {
  /** Set while a node gives one value to several schemas. */
  branching: Branching | undefined = undefined;
  /** The results for values that refs led to, which each row of a list may ask for again. */
  refResults: Results | undefined = undefined;
  /** How many parts of defaults have been copied from such values. */
  copiedParts = 0;
  /** Once rows share such defaults: an `allOf`'s merges of them, by the earlier member's output. */
  merges: Map<unknown, { readonly later: unknown; readonly merged: unknown }> | undefined =
    undefined;
  /** How many children of users' kinds are under way. Such a kind can recur without `lazy`. */
  childDepth = 0;
  /** The objects that were passed on without a schema that describes them. */
  untyped: Set<unknown> | undefined = undefined;
  /** The objects that a member of an `allOf` made, and that a later one may pass on. */
  described: Set<unknown> | undefined = undefined;
  /** Created for a recursive schema with a step that reads its whole value, and for refs. */
  subtrees: Subtrees | undefined = undefined;
  /** Indexes of the lists that refs led to, by list and by spelling. */
  readonly lookups = new WeakMap<object, Map<unknown, (value: unknown) => boolean>>();
  /** Set for good once a value nests too deep, so that a circular one ends quickly. */
  tooDeep: Site | undefined = undefined;
  /** Set once several schemas have failed on one value, and so may have found the same. */
  mayRepeat = false;
  /** The path to the function that is running, kept only for runtime plugins. */
  path: Readonly<Path> = [];

  /** Notes an output that no schema describes, so that `allOf` and `union` can prefer one that does. */
  noteUntyped(output: unknown): void {
    if (typeof output !== 'object' || this.described?.has(output)) return;
    (this.untyped ??= new Set()).add(output);
  }
}

const DEFAULT_MAX_ISSUES = 100;

/** The state of one call. */
export class Run {
  /** The newest failure. Generated code compares it to learn whether a step failed. */
  last: Entry | undefined = undefined;
  /** How many more failures are worth finding. */
  issuesLeft: number;
  /** How many `lazy` nodes are under way. */
  depth = 0;
  /** Whether the output is used although it has issues, as by a serializer with `onIssues`. */
  keepsOutput = false;
  cache: RunCache | undefined = undefined;

  constructor(readonly options: RunOptions | undefined) {
    this.issuesLeft = options === undefined ? DEFAULT_MAX_ISSUES : issueLimit(options);
  }

  useCache(): RunCache {
    return (this.cache ??= new RunCache());
  }

  fail(site: Site, path: Readonly<Path>, value: unknown, template: IssueTemplate): void {
    this.last = { previous: this.last, path, site, template, value };
    this.issuesLeft--;
  }

  failAll(
    site: Site,
    path: Readonly<Path>,
    value: unknown,
    templates: readonly IssueTemplate[],
  ): void {
    for (const template of templates) this.fail(site, path, value, template);
  }

  /** Moves the failures since `mark` under a path. */
  nest(site: Site, path: Readonly<Path>, mark: Entry | undefined): void {
    if (this.last === undefined || this.last === mark) return;
    this.last = { previous: mark, path, site, newest: this.last, oldestExcluded: mark };
  }

  /** Takes over the failures of an attempt, and gives its value. */
  adopt(site: Site, path: Readonly<Path>, { value, failures, count }: Attempt): unknown {
    if (failures !== undefined) {
      this.last = { previous: this.last, path, site, newest: failures, oldestExcluded: undefined };
      this.issuesLeft -= count;
    }
    return value;
  }
}

/** Whether a finished run found anything wrong. */
export function hasFailed(run: Run): boolean {
  return run.last !== undefined || run.cache?.tooDeep !== undefined;
}

/** What stands for a sensitive value. */
export const HIDDEN = '[hidden]';

/** The issue of a value that nests too deep, or is circular. */
export const TOO_DEEP: IssueTemplate = {
  code: 'depth',
  message: `must not be nested more than ${MAX_DEPTH} levels deep`,
  params: Object.freeze({ depth: MAX_DEPTH }),
};

/** Whether a value under so many levels is too deep. A scalar is not one level more. */
export function isTooDeep(run: Run, site: Site, value: unknown, levels: number): boolean {
  if (run.cache?.tooDeep !== undefined) return true;
  if (levels < (isObject(value) ? MAX_DEPTH : MAX_DEPTH + 1)) return false;
  run.useCache().tooDeep = site;
  return true;
}

/** How many entries a chain has. */
export function countEntries(newest: Entry | undefined): number {
  let count = 0;
  for (let entry = newest; entry; entry = entry.previous) count++;
  return count;
}

/** The oldest failure of a chain, or of its part after `since`. */
export function firstFailure(newest: Entry | undefined, since?: Entry): Failure | undefined {
  if (newest === undefined || newest === since) return undefined;
  let oldest = newest;
  while (oldest.previous !== undefined && oldest.previous !== since) oldest = oldest.previous;
  return oldest.template ? oldest : firstFailure(oldest.newest, oldest.oldestExcluded);
}

/** How many issues a call reports at most. */
export function issueLimit(options: RunOptions | undefined): number {
  const limit = options?.maxIssues ?? DEFAULT_MAX_ISSUES;
  if (typeof limit === 'number' && limit >= 1) return Math.floor(limit);
  throw new StipuleError('STIPULE_INVALID_OPTION', '"maxIssues" must be a number, at least 1.');
}

/** Returns the result of a user's function, and throws if it is a promise instead of a value. */
export function synchronous(result: unknown, maker: string): unknown {
  if (!isPromise(result)) return result;
  result.catch(() => undefined);
  throw new StipuleError(
    'STIPULE_ASYNC_TRANSFORM',
    `${maker} gave a promise. It must be synchronous: do async work in a test.`,
  );
}

/** The value of a default that is a function. */
export function computeDefault(fill: () => unknown): unknown {
  return synchronous(fill(), 'A default');
}
