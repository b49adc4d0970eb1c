import type { Outline } from '../analysis/outline.js';
import {
  type Dictionary,
  isArray,
  isPlainObject,
  readProperty,
  writeProperty,
} from '../values/objects.js';
import type { Attempt, Run, Site } from './run.js';
import { isUntypedPart, wasPassedOn } from './untyped.js';

/** The schemas that made an output, and another schema of the same value that filters it. */
export interface Narrowing {
  readonly writer: Outline;
  readonly filter: Outline;
}

/** A filtered output. It `isBlocked` if a part was left out because the filter refused it. */
interface Narrowed {
  readonly value: unknown;
  readonly isBlocked: boolean;
}

/**
 * `narrowUntyped` for an earlier member of an `allOf`. That describes the input, before any
 * transform, so only its failures in the untyped parts count.
 */
export function narrowOutput(
  output: unknown,
  filtered: Attempt,
  narrowing: Narrowing & { readonly site: Site },
  run: Run,
): unknown {
  const hasFailed = filtered.failures !== undefined;
  const { value, isBlocked } = narrowUntyped(output, filtered.value, hasFailed, narrowing, run);
  if (isBlocked) run.adopt(narrowing.site, [], filtered);
  return value;
}

/** Filters the parts of an output that the writer left untyped, so that no undeclared key leaks. */
export function narrowUntyped(
  output: unknown,
  filtered: unknown,
  hasFailed: boolean,
  { writer, filter }: Narrowing,
  run: Run,
): Narrowed {
  let isBlocked = false;
  const block = (remainder: unknown): unknown => {
    isBlocked = true;
    return remainder;
  };

  const narrow = (own: unknown, other: unknown, ours?: Outline, theirs?: Outline): unknown => {
    if (own === other || !ours?.leadsToUntyped || !theirs) return own;
    if (other === undefined) return hasFailed && typeof own === 'object' ? block(undefined) : own;
    if (isUntypedPart(own, ours, run)) return other;
    if (wasPassedOn(other, run)) return own;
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
