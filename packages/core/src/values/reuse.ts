import { isBytes, isDate } from './builtins.js';
import { isEqual } from './equality.js';
import { MAX_DEPTH, isArray, isPlainObject, readProperty, writeProperty } from './objects.js';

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
    return items.length === previous.length && items.every(isSame) ? previous : items;
  }
  if (isPlainObject(previous) && isPlainObject(next)) {
    const keys = Object.keys(next);
    const previousKeys = Object.keys(previous);
    const copy = {};
    let isSame = keys.length === previousKeys.length;
    keys.forEach((key, index) => {
      const before = readProperty(previous, key);
      const part = reuseEqualParts(before, next[key], untouched, depthLeft - 1);
      isSame &&= key === previousKeys[index] && Object.is(part, before);
      writeProperty(copy, key, part);
    });
    return isSame ? previous : copy;
  }
  return (isDate(next) || isBytes(next)) && isEqual(previous, next) ? previous : next;
}
