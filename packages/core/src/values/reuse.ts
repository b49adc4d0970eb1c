import { isBytes, isDate } from './builtins.js';
import { isEqual } from './equality.js';
import {
  type Dictionary,
  MAX_DEPTH,
  isArray,
  isPlainObject,
  readProperty,
  writeProperty,
} from './objects.js';

/**
 * A value equal to `next`, made of the objects of `previous` wherever the two are equal. Results
 * that are memoized by object are then found again after a step that only copied them.
 * The objects in `untouched` are never replaced.
 */
export function reuseEqualParts(
  previous: unknown,
  next: unknown,
  untouched?: ReadonlySet<unknown>,
  depthLeft: number = MAX_DEPTH * 4,
): unknown {
  if (previous === next || typeof next !== 'object' || depthLeft === 0) return next;
  if (untouched?.has(next)) return next;
  if (isArray(previous) && isArray(next)) {
    const items = next.map((item, index) =>
      reuseEqualParts(previous[index], item, untouched, depthLeft - 1),
    );
    const isSame = (item: unknown, index: number): boolean => Object.is(item, previous[index]);
    if (items.length === previous.length && items.every(isSame)) return previous;
    return items.every((item, index) => Object.is(item, next[index])) ? next : items;
  }
  if (isPlainObject(previous) && isPlainObject(next)) {
    const keys = Object.keys(next);
    const previousKeys = Object.keys(previous);
    const copy: Dictionary = {};
    let isSame = keys.length === previousKeys.length;
    keys.forEach((key, index) => {
      const before = readProperty(previous, key);
      const part = reuseEqualParts(before, next[key], untouched, depthLeft - 1);
      isSame &&= key === previousKeys[index] && Object.is(part, before);
      writeProperty(copy, key, part);
    });
    if (isSame) return previous;
    return keys.every((key) => Object.is(copy[key], next[key])) ? next : copy;
  }
  return (isDate(next) || isBytes(next)) && isEqual(previous, next) ? previous : next;
}
