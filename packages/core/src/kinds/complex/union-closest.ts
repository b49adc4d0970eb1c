import {
  type LocatedFailure,
  failureKey,
  locateFailures,
  pathKey,
} from '../../runtime/failures.js';
import type { Attempt, IssueTemplate, Run } from '../../runtime/run.js';
import type { UnionSite } from './union-candidates.js';
import { anyOfChanges, anyOfChoices, choicesIn, isMissing } from './union-wording.js';

/** Members with more issues than this are not compared issue by issue. */
const MOST_COMPARED = 100;
/** A message that offers alternatives lists at most so many changes for each. */
const MOST_CHANGES = 8;

/** A member's failed attempt. */
export interface Miss {
  readonly result: Attempt;
  /** Its first failures. */
  readonly failures: readonly LocatedFailure[];
  /** How many of the value's keys it does not know. */
  readonly unknownKeys: number;
}

/**
 * Reports the issues of the member that knows the most keys, and then has the fewest issues. Where
 * several are as close, the issues name them all.
 */
export function reportClosest(
  union: UnionSite,
  misses: readonly Miss[],
  value: unknown,
  run: Run,
): unknown {
  const best = misses.reduce<Miss | undefined>(
    (closest, miss) => (closest && !isCloser(miss, closest) ? closest : miss),
    undefined,
  );
  if (best === undefined) return run.fail(union.site, [], value, union.mismatch);
  const tied = misses.filter((miss) => isAsClose(miss, best));
  const isReported = tied.length > 1 && reportTie(union, tied, value, run);
  return isReported ? best.result.value : run.adopt(union.site, [], best.result);
}

function isCloser(miss: Miss, than: Miss): boolean {
  if (miss.unknownKeys !== than.unknownKeys) return miss.unknownKeys < than.unknownKeys;
  return miss.result.count < than.result.count;
}

/** Whether two members tie. If both only lack keys, the number of missing keys does not count. */
function isAsClose(miss: Miss, best: Miss): boolean {
  if (miss.unknownKeys !== best.unknownKeys) return false;
  if (miss.result.count === best.result.count) return true;
  return miss.failures.every(isMissing) && best.failures.every(isMissing);
}

/**
 * Reports issues that cover all tied members. Returns false if the first member's issues should be
 * reported as they are.
 */
function reportTie(union: UnionSite, tied: readonly Miss[], value: unknown, run: Run): boolean {
  if (tied.some(({ result }) => result.count > MOST_COMPARED)) return false;
  const lists = withoutSupersets(
    tied.map(({ result }) => {
      const found = locateFailures(result.failures, MOST_COMPARED);
      return new Map(found.map((located) => [failureKey(located), located]));
    }),
  );
  const [first] = lists;
  if (first === undefined || lists.length === 1) return false;
  const isShared = (key: string): boolean => lists.every((list) => list.has(key));
  const rests = lists.map((list) =>
    [...list].filter(([key]) => !isShared(key)).map(([, one]) => one),
  );
  // A custom message cannot be merged into a sentence with the other members' messages.
  if (rests.flat().some(({ failure }) => failure.template.wording !== undefined)) return false;
  const isAligned = new Set(rests.map(pathsOf)).size === 1;
  const listed = rests.filter((rest) => rest.length <= MOST_CHANGES);
  if (!isAligned && listed.length < 2) return false;

  let position = 0;
  for (const [key, located] of first) {
    if (isShared(key)) {
      refile(run, union, located);
    } else if (isAligned) {
      const here = rests.flatMap((rest) => rest[position] ?? []);
      const choices = here.flatMap(({ failure }) => choicesIn(failure.template));
      refile(run, union, located, anyOfChoices(located.failure, choices));
      position++;
    }
  }
  if (isAligned) return true;
  const closest = tied.map(({ result }) => result);
  run.fail(union.site, [], value, { ...anyOfChanges(listed), closest });
  return true;
}

/** Drops repeated lists of issues, and each list that contains all of the smallest list. */
function withoutSupersets<List extends ReadonlyMap<string, unknown>>(
  lists: readonly List[],
): List[] {
  const includes = (outer: List, inner: List): boolean =>
    inner.size <= outer.size && [...inner.keys()].every((key) => outer.has(key));
  const smallest = lists.reduce((least, list) => (list.size < least.size ? list : least));
  const distinct = new Map(lists.map((list) => [[...list.keys()].sort().join(), list]));
  return [...distinct.values()].filter(
    (list) => list.size === smallest.size || !includes(list, smallest),
  );
}

function pathsOf(list: readonly LocatedFailure[]): string {
  return list.map(({ path }) => pathKey(path)).join();
}

/** Records a member's failure as the union's own, perhaps with another issue in its place. */
export function refile(
  run: Run,
  union: UnionSite,
  { failure, path, label }: LocatedFailure,
  issue: IssueTemplate = failure.template,
): void {
  // The issue's own path, such as that to an unknown key, is added again when it is located.
  const inner = failure.template.path ?? [];
  const outer = path.slice(0, path.length - inner.length);
  const site = { ...failure.site, label: label ?? (path.length ? undefined : union.site.label) };
  run.fail(site, outer, failure.value, { ...issue, path: inner });
}
