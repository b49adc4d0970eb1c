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

/** The member of an `allOf` that serializes the value, and an earlier member that filters it. */
export interface Narrowing {
  readonly writer: Outline;
  readonly filter: Outline;
  readonly site: Site;
}

/**
 * Filters the parts of an output that the writer left untyped, so that no undeclared key leaks. The
 * filter describes the input, before any transform, so only its failures in those parts count.
 */
export function narrowOutput(
  output: unknown,
  filtered: Attempt,
  { writer, filter, site }: Narrowing,
  run: Run,
): unknown {
  let isBlocked = false;
  const block = (remainder: unknown): unknown => {
    isBlocked = true;
    return remainder;
  };
  const hasFailed = filtered.failures !== undefined;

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

  const narrowed = output === null ? null : narrow(output, filtered.value, writer, filter);
  if (isBlocked) run.adopt(site, [], filtered);
  return narrowed;
}
