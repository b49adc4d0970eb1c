import type { Outline } from '../analysis/outline.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  readProperty,
  writeProperty,
} from '../values/objects.js';
import type { Run } from './run.js';
import { isUntypedPart, wasPassedOn } from './untyped.js';

/**
 * The outlines of the two schemas whose outputs are merged. Only set if one has an untyped part.
 */
export interface Outlines {
  readonly earlier?: Outline;
  readonly later?: Outline;
}

/** What a merge needs besides the two outputs. */
interface Merging {
  readonly run: Run | undefined;
  /** Set where the outputs lack the parts that were wrong, and are written all the same. */
  readonly isPartial: boolean;
}

/**
 * Merges two `allOf` members' outputs for one value, at every depth. A part that one schema
 * describes wins over the same part that the other left untyped, and one that was cleaned wins over
 * one that is still as it was `given`. Otherwise the later one wins.
 */
export function mergeOutputs(
  earlier: unknown,
  later: unknown,
  outlines: Outlines = {},
  run?: Run,
  isPartial = false,
  given?: unknown,
): unknown {
  if (later === undefined || later === earlier) return earlier;
  if (earlier !== undefined && wasPassedOn(later, run)) return earlier;
  return wasPassedOn(earlier, run)
    ? later
    : combine(earlier, later, given, outlines, { run, isPartial });
}

function mergeParts(
  earlier: unknown,
  later: unknown,
  given: unknown,
  key: string | number,
  outer: Outlines,
  merging: Merging,
): unknown {
  if (later === earlier) return earlier;
  const parts = { earlier: outer.earlier?.partAt(key), later: outer.later?.partAt(key) };
  if (earlier === undefined || later === undefined) {
    // A part that one schema dropped as invalid must not return, unfiltered, from the other.
    const [lacking, other] =
      earlier === undefined ? [parts.earlier, parts.later] : [parts.later, parts.earlier];
    const isDropped = merging.isPartial && lacking?.isDeclared && other?.outline.leadsToUntyped;
    if (isDropped) return undefined;
    return later === undefined ? earlier : later;
  }
  const outlines = { earlier: parts.earlier?.outline, later: parts.later?.outline };
  if (isUntypedPart(earlier, outlines.earlier, merging.run)) return later;
  if (isUntypedPart(later, outlines.later, merging.run)) return earlier;
  const isUntypedScalar = !isObject(later) && outlines.later?.mayBeUntyped === true;
  if (isUntypedScalar && !outlines.earlier?.isUntyped) return earlier;
  return combine(
    earlier,
    later,
    isObject(given) ? readProperty(given, String(key)) : undefined,
    outlines,
    merging,
  );
}

function combine(
  earlier: unknown,
  later: unknown,
  given: unknown,
  outlines: Outlines,
  merging: Merging,
): unknown {
  if (later === given && !isObject(later) && typeof earlier === typeof later) return earlier;
  if (isArray(earlier) && isArray(later)) {
    if (earlier.length === later.length) {
      return later.map((item, index) =>
        mergeParts(earlier[index], item, given, index, outlines, merging),
      );
    }
    // Items that do not line up cannot be merged, so the list that is described throughout wins.
    const isLaterAsGiven = isArray(given) && given.length === later.length;
    if (isLaterAsGiven && !outlines.earlier?.leadsToUntyped) return earlier;
    if (!outlines.later?.leadsToUntyped) return later;
    if (!outlines.earlier?.leadsToUntyped) return earlier;
    return merging.isPartial ? [] : later;
  }
  if (!isPlainObject(earlier) || !isPlainObject(later)) return later;
  const merged: Dictionary = {};
  const add = (key: string): void => {
    const [left, right] = [readProperty(earlier, key), readProperty(later, key)];
    const part = mergeParts(left, right, given, key, outlines, merging);
    if (part !== undefined) writeProperty(merged, key, part);
  };
  for (const key of Object.keys(earlier)) add(key);
  for (const key of Object.keys(later)) if (!Object.hasOwn(earlier, key)) add(key);
  return merged;
}
