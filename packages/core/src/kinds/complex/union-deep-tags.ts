import { type Tag, tagAt, tagPathsOf } from '../../analysis/tag-paths.js';
import type { Candidate } from './union-candidates.js';
import type { Miss } from './union-closest.js';
import { isMissing } from './union-wording.js';

/** The members that are left, and the first tag that all of them refuse. */
interface DeeplyNarrowed {
  readonly remaining: readonly Candidate[];
  readonly wrongTag?: Tag;
}

/** The tags in an inner object or in a tuple. Those on the object itself are `narrowByTags`'s. */
function deepTagsOf({ member }: Candidate): Tag[] {
  return tagPathsOf(member).filter(({ path }) => path.length > 1 || typeof path[0] === 'number');
}

/** Finds the members that a value was meant for, by which of them found no fault with its tags. */
export function narrowByDeepTags(
  candidates: readonly Candidate[],
  misses: ReadonlyMap<Candidate, Miss>,
): DeeplyNarrowed {
  const paths = new Map(candidates.flatMap(deepTagsOf).map(({ path }) => [path.join(), path]));
  let remaining = candidates;
  for (const path of paths.values()) {
    const valuesOf = (one: Candidate): Tag['values'] | undefined =>
      tagAt(tagPathsOf(one.member), path)?.values;
    const faultOf = (one: Candidate): Miss['failures'][number] | undefined =>
      misses
        .get(one)
        ?.failures.find(
          (fault) => fault.path.length > 0 && fault.path.every((key, at) => key === path[at]),
        );
    const tagged = remaining.filter((one) => valuesOf(one) !== undefined);
    if (tagged.some((one) => faultOf(one) === undefined)) {
      remaining = remaining.filter((one) => !valuesOf(one) || faultOf(one) === undefined);
      continue;
    }
    const values = [...new Set(tagged.flatMap((one) => valuesOf(one) ?? []))];
    const tellsApart = tagged.some((one) => valuesOf(one)?.length !== values.length);
    const isWrong = tagged
      .map(faultOf)
      .every((one) => one?.path.length === path.length && !isMissing(one));
    if (tellsApart && isWrong && tagged.length === remaining.length) {
      return { remaining, wrongTag: { path, values } };
    }
  }
  return { remaining };
}
