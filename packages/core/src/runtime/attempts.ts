import { entryIn } from '../schema/node.js';
import type { Target } from '../schema/ref.js';
import { isObject } from '../values/objects.js';
import { equalsOther } from './listed.js';
import {
  type Attempt,
  Branching,
  type Entry,
  type Results,
  type Run,
  type Site,
  countEntries,
  issueLimit,
} from './run.js';
import { type Program, type Scope, resolve } from './scope.js';

/** A result, or in an async call perhaps a promise of it. */
export type Eventually<Value> = Value | Promise<Value>;

/** Passes a result to the next step: at once, or when its promise resolves. */
export function andThen<From, To>(
  result: Eventually<From>,
  next: (value: From) => Eventually<To>,
): Eventually<To> {
  return result instanceof Promise ? result.then(next) : next(result);
}

/** A program, and whether it returns a promise. Only then may its result be awaited. */
export interface Callable {
  readonly run: Program;
  readonly isAsync: boolean;
}

/** Past this many failures in memoized results, each further attempt stops at its first one. */
const MOST_KEPT_FAILURES = 10_000;

/** Tries a program on a value, and keeps its failures out of the run. */
export function attempt(
  callable: Callable,
  value: unknown,
  run: Run,
  scope: Scope | undefined,
): Eventually<Attempt> {
  const { last, issuesLeft } = run;
  const isOverBudget = (run.cache?.branching?.keptFailures ?? 0) > MOST_KEPT_FAILURES;
  const limit = isOverBudget ? 1 : issueLimit(run.options);
  run.last = undefined;
  run.issuesLeft = limit;
  const output = callable.run(value, run, scope);
  if (!callable.isAsync) return conclude(output, run, last, issuesLeft, limit);
  // Cast: `isAsync` says that the program gives a promise.
  return (output as Promise<unknown>).then((kept) => conclude(kept, run, last, issuesLeft, limit));
}

/** `attempt` for a program that was compiled without `async`. Cast: it gives no promise. */
export function attemptSync(callable: Callable, value: unknown, run: Run): Attempt {
  return attempt(callable, value, run, undefined) as Attempt;
}

/** Runs sync programs in order until one accepts the value. If none does, the last one reports. */
export function firstThatPasses(callables: readonly Callable[]): Callable {
  return callables.reduceRight((later, callable) => ({
    isAsync: false,
    run: (value, run, scope) =>
      whileBranching(run, () =>
        andThen(attempt(callable, value, run, scope), (result) =>
          result.failures ? later.run(value, run, scope) : result.value,
        ),
      ),
  }));
}

function conclude(
  value: unknown,
  run: Run,
  last: Entry | undefined,
  issuesLeft: number,
  limit: number,
): Attempt {
  const failures = run.last;
  // With no limit a group counts as one, which is enough to rank members.
  const count = limit === Infinity ? countEntries(failures) : limit - run.issuesLeft;
  run.last = last;
  run.issuesLeft = issuesLeft;
  return { value, failures, count };
}

/** Runs code that gives one value to several schemas. The outermost such call frees the results. */
export function whileBranching<Result>(
  run: Run,
  body: () => Eventually<Result>,
): Eventually<Result> {
  const cache = run.useCache();
  if (cache.branching) return body();
  cache.branching = new Branching();
  return andThen(body(), (result) => {
    cache.branching = undefined;
    return result;
  });
}

/**
 * Memoizes a union's or an `allOf`'s result for each input object, while an enclosing node gives
 * its value to several schemas. Without that, members that overlap would take exponential time.
 */
export function memoized(inner: Callable, site: Site, refs: readonly Target[]): Program {
  // A union calls `whileBranching` itself, and only for a value that leaves it several members.
  const isUnion = site.node.kind.delegatesWholly === true && site.node.options.tests === undefined;
  return (value, run, scope) => {
    const branching = run.cache?.branching;
    if (!isObject(value) || (isUnion && !branching)) return inner.run(value, run, scope);
    if (!branching) return whileBranching(run, () => inner.run(value, run, scope));
    // A union that met no inner one is cheap to run again, and most objects are such leaves.
    const calls = ++branching.calls;
    const isWorthKeeping = (): boolean => !isUnion || branching.calls > calls;
    const result = attemptOnce(branching.results, inner, value, refs, run, scope, isWorthKeeping);
    const adopted = andThen(result, (settled) => {
      branching.keptFailures += settled.count;
      return run.adopt(site, [], settled);
    });
    return inner.isAsync ? Promise.resolve(adopted) : adopted;
  };
}

/** Text up to this length is quicker to check again than to look up. */
const LONGEST_RECHECKED_TEXT = 64;

/** Whether checking a value may take long, so that the result is worth keeping. */
export function mayBeLarge(value: unknown): boolean {
  return isObject(value) || (typeof value === 'string' && value.length > LONGEST_RECHECKED_TEXT);
}

/** `attempt` on a value that a ref led to. It is checked once, however many rows refer to it. */
export function attemptOnTarget(
  callable: Callable,
  value: unknown,
  refs: readonly Target[],
  run: Run,
  scope: Scope | undefined,
): Eventually<Attempt> {
  if (!mayBeLarge(value)) return attempt(callable, value, run, scope);
  const results = (run.useCache().refResults ??= new Map<never, never>());
  return attemptOnce(results, callable, value, refs, run, scope);
}

/** One input has results for at most this many sets of ref values, which keeps the search short. */
const MOST_VARIANTS = 32;

/** `attempt`, unless `results` has one for this input, and for equal values of these refs. */
function attemptOnce(
  results: Results,
  callable: Callable,
  value: unknown,
  refs: readonly Target[],
  run: Run,
  scope: Scope | undefined,
  isWorthKeeping = (): boolean => true,
): Eventually<Attempt> {
  const byValue = entryIn(results, callable, () => new Map());
  const earlier = byValue.get(value);
  const refValues = refs.length === 0 ? refs : refs.map((target) => resolve(target, run, scope));
  const known = earlier?.find((entry) =>
    entry.refValues.every((refValue, index) => equalsOther(refValue, refValues[index], run)),
  );
  if (known) return known.attempt;
  return andThen(attempt(callable, value, run, scope), (result) => {
    if (!isWorthKeeping()) return result;
    const entry = { refValues, attempt: result };
    byValue.set(value, earlier ? [entry, ...earlier.slice(0, MOST_VARIANTS)] : [entry]);
    return result;
  });
}
