// Combines the outputs that several schemas made of one value, so that no undeclared key gets out.
import { type Outline, partsAt } from '../analysis/outline.js';
import { type OneWay, isOneWay, readsKeys } from '../analysis/traits.js';
import { Encoded } from '../values/encoded.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  readProperty,
  writeProperty,
} from '../values/objects.js';
import type { Run } from './run.js';

/**
 * Whether an output is an object or a list that its schema left untyped, as `unknown` does. That is
 * known only at run time, since it depends on which member of a union accepted the value.
 */
export function isUntypedOutput(output: unknown, run: Run | undefined): boolean {
  if (!isObject(output)) return false;
  if (run?.cache?.untyped?.has(output) === true) return true;
  return output instanceof Encoded && isUntypedOutput(output.wire, run);
}

/** Records the typed parts of an output, so that a later `unknown` does not mark them untyped. */
export function noteDescribed(output: unknown, run: Run): void {
  const described = (run.useCache().described ??= new Set());
  const stack = [output];
  while (stack.length > 0) {
    const part = stack.pop();
    const isData = isArray(part) || isPlainObject(part);
    if (!isData || described.has(part) || isUntypedOutput(part, run)) continue;
    described.add(part);
    for (const inner of Object.values(part)) if (isObject(inner)) stack.push(inner);
  }
}

/** Like `isUntypedOutput`, for a field or an item: there a record of untyped values counts too. */
export function isUntypedPart(
  output: unknown,
  outline: Outline | undefined,
  run: Run | undefined,
): boolean {
  return (
    isUntypedOutput(output, run) || (outline?.takesAnyObject === true && isPlainObject(output))
  );
}

/** The outlines of the two schemas whose outputs are merged. Only set if one has an untyped part. */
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
  if (earlier !== undefined && isUntypedOutput(later, run)) return earlier;
  return isUntypedOutput(earlier, run)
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
  const givenPart = isObject(given) ? readProperty(given, String(key)) : undefined;
  const merges =
    givenPart === undefined && isObject(later) ? merging.run?.cache?.merges : undefined;
  const known = merges?.get(earlier);
  if (known?.later === later) return known.merged;
  const merged = combine(earlier, later, givenPart, outlines, merging);
  merges?.set(earlier, { later, merged });
  return merged;
}

function combine(
  earlier: unknown,
  later: unknown,
  given: unknown,
  outlines: Outlines,
  merging: Merging,
): unknown {
  if (later === given && !isObject(later) && earlier !== undefined) return earlier;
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

/** An output of a union's member, or a part of one, and what the member says about it. */
export interface MemberOutput {
  readonly output: unknown;
  readonly outline: Outline | undefined;
}

/**
 * Adds to the best member's output the keys that only the other members name. If the result would
 * hold a key that one of them leaves out or has no room for, the best output stays as it is.
 */
export function addNamedKeys(
  best: MemberOutput,
  others: readonly MemberOutput[],
  leftOut: OneWay,
): unknown {
  let isRefused = false;

  const join = (first: MemberOutput, rest: readonly MemberOutput[]): unknown => {
    const { output } = first;
    if (!isDescribed(first)) return output;
    const more = rest.filter((one) => one.output !== output && isDescribed(one));
    if (more.length === 0) return output;
    if (isArray(output)) {
      const lists = more.filter(
        ({ output: list }) => isArray(list) && list.length === output.length,
      );
      const itemsAt = (index: number): MemberOutput[] => lists.map((one) => partOf(one, index));
      return output.map((_, index) => join(partOf(first, index), itemsAt(index)));
    }
    const all = [first, ...more.filter((one) => isPlainObject(one.output))];
    const joined: Dictionary = {};
    // Cast: all of these outputs are plain objects.
    for (const key of new Set(all.flatMap((one) => Object.keys(one.output as Dictionary)))) {
      const [head, ...tail] = all
        .filter((one) => has(one, key) && (one === first || has(first, key) || names(one, key)))
        .map((one) => partOf(one, key))
        // Of a new key, the output that was filtered comes first.
        .sort((left, right) => (has(first, key) ? 0 : openness(left) - openness(right)));
      if (head === undefined) continue;
      isRefused ||= all.some((one) => !has(one, key) && keepsOut(one, key, leftOut));
      writeProperty(joined, key, join(head, tail));
    }
    return joined;
  };

  const joined = join(best, others);
  return isRefused ? best.output : joined;
}

function isDescribed({ output, outline }: MemberOutput): boolean {
  if (!outline || outline.isOpaque || outline.mayBeUntyped) return false;
  return isArray(output) || isPlainObject(output);
}

function openness({ outline }: MemberOutput): number {
  return Number(outline?.leadsToUntyped) + Number(outline?.mayBeUntyped);
}

function partOf({ output, outline }: MemberOutput, key: string | number): MemberOutput {
  const part = isObject(output) ? readProperty(output, String(key)) : undefined;
  return { output: part, outline: outline?.partAt(key)?.outline };
}

function has({ output }: MemberOutput, key: string): boolean {
  return isObject(output) && Object.hasOwn(output, key);
}

/** Whether a key of this output is a field, and cannot have come through `'keep'` or a record. */
function names({ outline }: MemberOutput, key: string): boolean {
  return (outline?.leaves ?? []).every((leaf) =>
    leaf.kind.fields
      ? leaf.options.unknownKeys !== 'keep' || partsAt(leaf, key).length > 0
      : !readsKeys(leaf),
  );
}

/** Whether an object that lacks a key must stay without it. */
function keepsOut({ outline }: MemberOutput, key: string, leftOut: OneWay): boolean {
  return (outline?.leaves ?? []).some((leaf) => {
    const { stripKeys, unpicked, unknownKeys, allow } = leaf.options;
    const isClosed = unknownKeys === 'reject' || allow !== undefined || 'maxKeys' in leaf.options;
    const isOneWayKey = partsAt(leaf, key).some((field) => isOneWay(field, leftOut));
    const isOmitted = stripKeys?.includes(key) === true && !unpicked?.includes(key);
    return isClosed || isOneWayKey || isOmitted;
  });
}

/** The schemas that made an output, and another schema of the same value that filters it. */
export interface Narrowing {
  readonly writer: Outline;
  readonly filter: Outline;
}

/**
 * Filters the parts of an output that the writer left untyped, so that no undeclared key leaks.
 * `isBlocked` says that a part was left out because the filter refused it.
 */
export function narrowUntyped(
  output: unknown,
  filtered: unknown,
  hasFailed: boolean,
  { writer, filter }: Narrowing,
  run: Run,
): { value: unknown; isBlocked: boolean } {
  let isBlocked = false;
  const block = (remainder: unknown): unknown => {
    isBlocked = true;
    return remainder;
  };

  const narrow = (own: unknown, other: unknown, ours?: Outline, theirs?: Outline): unknown => {
    if (own === other || !ours?.leadsToUntyped || !theirs) return own;
    if (other === undefined) return hasFailed && typeof own === 'object' ? block(undefined) : own;
    if (isUntypedPart(own, ours, run)) return other;
    if (isUntypedOutput(other, run)) return own;
    if (isArray(own) && isArray(other)) {
      if (own.length !== other.length) return hasFailed ? block([]) : own;
      return own.map((item, index) =>
        narrow(item, other[index], ours.partAt(index)?.outline, theirs.partAt(index)?.outline),
      );
    }
    if (!isPlainObject(own) || !isPlainObject(other)) return own;
    const narrowed: Dictionary = {};
    for (const key of Object.keys(own)) {
      const [ourPart, theirPart] = [ours.partAt(key), theirs.partAt(key)];
      const described = readProperty(other, key);
      if (described === undefined && !ourPart?.isDeclared && !theirPart?.isDeclared) continue;
      const part = narrow(own[key], described, ourPart?.outline, theirPart?.outline);
      if (part !== undefined) writeProperty(narrowed, key, part);
    }
    return narrowed;
  };

  const value = output === null ? null : narrow(output, filtered, writer, filter);
  return { value, isBlocked };
}
