import { isBytes, isDate } from './builtins.js';
import { Encoded } from './encoded.js';
import {
  type Dictionary,
  MAX_DEPTH,
  holdsProperties,
  isArray,
  isObject,
  isPlainObject,
  readProperty,
  writeProperty,
} from './objects.js';

/** V8 hashes a longer text by its length alone, which would make a Map of them quadratic. */
const LONGEST_HASHED_TEXT = 16_000;

/** Whether a Set finds this value quickly. V8 hashes a bigint by its lowest 64 bits alone. */
export function isWellHashed(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= LONGEST_HASHED_TEXT;
  return typeof value !== 'bigint' && !isObject(value);
}

/**
 * Gives each value a number, the same for two values exactly when they are deeply equal. Each
 * object is visited once, which keeps comparisons linear.
 */
export class Identities {
  readonly #ofValue = new Map<unknown, number>();
  readonly #ofContent = new Map<string, number>();
  /** The latest long string of each length. A default by ref puts the same one in many rows. */
  readonly #longStrings = new Map<number, { text: string; identity: number }>();
  #next = 0;

  of(value: unknown, depthLeft: number = MAX_DEPTH * 4): number {
    if (typeof value === 'string' && value.length > LONGEST_HASHED_TEXT) return this.#ofLong(value);
    if (typeof value === 'bigint') return this.#ofText(`N${value.toString(16)}`);
    if (value instanceof Encoded) return this.of(value.value, depthLeft);
    const known = this.#ofValue.get(value);
    if (known !== undefined) return known;
    // Numbered before its content is visited, so that a circular value does not recur forever.
    let identity = this.#next++;
    this.#ofValue.set(value, identity);
    const content =
      isObject(value) && depthLeft > 0 ? this.#contentOf(value, depthLeft - 1) : undefined;
    if (content !== undefined) {
      identity = this.#ofText(content);
      this.#ofValue.set(value, identity);
    }
    return identity;
  }

  #ofLong(text: string): number {
    const known = this.#longStrings.get(text.length);
    const identity = known?.text === text ? known.identity : this.#ofText(`"${text}`);
    this.#longStrings.set(text.length, { text, identity });
    return identity;
  }

  #contentOf(value: object, depthLeft: number): string | undefined {
    if (isArray(value)) return `[${Array.from(value, (item) => this.of(item, depthLeft)).join()}`;
    if (isDate(value)) return `D${value.getTime()}`;
    if (isBytes(value)) return `B${value.join()}`;
    const isPlain: boolean = isPlainObject(value);
    if (!holdsProperties(value)) return undefined;
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    // An instance with no visible state is only equal to itself.
    const hasClass = value.constructor !== undefined && value.constructor !== Object;
    if (keys.length === 0 && hasClass && !isPlain) return undefined;
    return `{${keys
      .sort()
      .map((key) => `${this.of(key)}:${this.of(value[key], depthLeft)}`)
      .join()}`;
  }

  #ofText(text: string): number {
    if (text.length > LONGEST_HASHED_TEXT) {
      const pieces: number[] = [];
      for (let start = 0; start < text.length; start += LONGEST_HASHED_TEXT) {
        pieces.push(this.#ofText(text.slice(start, start + LONGEST_HASHED_TEXT)));
      }
      return this.#ofText(`+${pieces.join()}`);
    }
    let identity = this.#ofContent.get(text);
    if (identity === undefined) {
      identity = this.#next++;
      this.#ofContent.set(text, identity);
    }
    return identity;
  }
}

/** Deep equality of data. Key order does not count, nor does a key whose value is `undefined`. */
export function isEqual(left: unknown, right: unknown): boolean {
  return includesEqual([left], right);
}

/** Whether a list holds an entry that is deeply equal to the value. */
export function includesEqual(
  list: readonly unknown[],
  value: unknown,
  known?: Identities,
): boolean {
  if (list.includes(value)) return true;
  if (!isObject(value) || !list.some(isObject)) return false;
  const identities = known ?? new Identities();
  const wanted = identities.of(value);
  return list.some((entry) => isObject(entry) && identities.of(entry) === wanted);
}

/** The first of each group of deeply equal items. */
export function distinctItems<Item>(list: readonly Item[], identities = new Identities()): Item[] {
  const seen = new Set<number>();
  return list.filter((item) => {
    const sizeBefore = seen.size;
    return seen.add(identities.of(item)).size > sizeBefore;
  });
}

/** Whether no two items are deeply equal. */
export function hasDistinctItems(list: readonly unknown[], identities?: Identities): boolean {
  if (list.length < 2) return true;
  const distinct = list.every(isWellHashed)
    ? new Set(list).size
    : distinctItems(list, identities).length;
  return distinct === list.length;
}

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
