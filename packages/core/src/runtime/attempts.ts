import type { Target } from '../schema/ref.js';
import { isEqual } from '../values/equality.js';
import { isObject } from '../values/objects.js';
import { type Attempt, type Entry, type Run, type Site, countEntries, issueLimit } from './run.js';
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

/** Tries a program on a value, and keeps its failures out of the run. */
export function attempt(
  callable: Callable,
  value: unknown,
  run: Run,
  scope: Scope | undefined,
): Eventually<Attempt> {
  const { last, issuesLeft } = run;
  const limit = issueLimit(run.options);
  run.last = undefined;
  run.issuesLeft = limit;
  const output = callable.run(value, run, scope);
  if (!callable.isAsync) return conclude(output, run, last, issuesLeft, limit);
  // Cast: `isAsync` says that the program gives a promise.
  return (output as Promise<unknown>).then((kept) => conclude(kept, run, last, issuesLeft, limit));
}

/** Runs sync programs in order until one accepts the value. If none does, the last one reports. */
export function firstThatPasses(callables: readonly Callable[]): Callable {
  return callables.reduceRight((later, callable) => ({
    isAsync: false,
    run: (value, run, scope) =>
      andThen(attempt(callable, value, run, scope), (result) =>
        result.failures ? later.run(value, run, scope) : result.value,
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
  const count = limit === Infinity ? countEntries(failures) : limit - run.issuesLeft;
  run.last = last;
  run.issuesLeft = issuesLeft;
  return { value, failures, count };
}

/** For a run with no limit on issues. A group counts as one, which is enough to rank members. */
/**
 * Memoizes a union's or an `allOf`'s result for each input object, while nested in another one.
 * Without that, members that overlap would take exponential time.
 */
export function remembering(inner: Callable, site: Site, refs: readonly Target[]): Program {
  return (value, run, scope) => {
    if (!isObject(value)) return inner.run(value, run, scope);
    const memory = run.remember();
    const adopt = (result: Attempt): unknown => run.adopt(site, [], result);
    const tryNow = (): Eventually<Attempt> => {
      memory.branching++;
      return andThen(attempt(inner, value, run, scope), (result) => {
        memory.branching--;
        return result;
      });
    };
    if (memory.branching === 0) return andThen(tryNow(), adopt);

    const earlier = entryOf(
      entryOf(memory.attempts, inner, () => new Map()),
      value,
      () => [],
    );
    const refValues = refs.map((target) => resolve(target, run, scope));
    const known = earlier.find((entry) =>
      entry.refValues.every((refValue, index) => isEqual(refValue, refValues[index])),
    );
    if (known) {
      return inner.isAsync ? Promise.resolve(known.attempt).then(adopt) : adopt(known.attempt);
    }
    return andThen(tryNow(), (result) => {
      earlier.push({ refValues, attempt: result });
      return adopt(result);
    });
  };
}

function entryOf<Value>(
  map: Map<unknown, Value>,
  key: unknown,
  create: () => NoInfer<Value>,
): Value {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
