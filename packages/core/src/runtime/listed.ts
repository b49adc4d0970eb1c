// Compares a value with a list, or with what a ref led to. Equality is deep.
import { entryIn } from '../schema/node.js';
import { isSet } from '../values/builtins.js';
import { isWellHashed } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';
import { type Run, subtreesOf } from './run.js';

/** A longer list gets an index, or a ref to it from each of many items would be quadratic. */
const LONGEST_SEARCHED_LIST = 16;

type Lookup = (value: unknown) => boolean;

/** Returns the one spelling that a kind compares, such as a host name in lower case. */
type Canonical = ((text: string) => string) | undefined;

function spelled(value: unknown, canonical: Canonical): unknown {
  return canonical && typeof value === 'string' ? canonical(value) : value;
}

function indexOf(entries: readonly unknown[], canonical: Canonical, run: Run): Lookup {
  const { identities } = subtreesOf(run);
  // A Set compares most scalars by itself. The numbers of other values go in a Set of their own.
  const all = entries.map((entry) => spelled(entry, canonical));
  const scalars = new Set(all.filter(isWellHashed));
  const others = new Set(all.filter((one) => !isWellHashed(one)).map((one) => identities.of(one)));
  return (given) => {
    const value = spelled(given, canonical);
    return isWellHashed(value) ? scalars.has(value) : others.has(identities.of(value));
  };
}

/** The entries of what a ref led to: an array, a Set or a lone value. */
export function entriesOf(list: unknown): readonly unknown[] {
  if (isArray(list)) return list;
  return isSet(list) ? [...list] : [list];
}

function isLong(list: unknown): list is readonly unknown[] | Set<unknown> {
  if (isArray(list)) return list.length > LONGEST_SEARCHED_LIST;
  return isSet(list) && list.size > LONGEST_SEARCHED_LIST;
}

/** Whether the value equals another. A run reads each object once, however often it is compared. */
export function equalsOther(
  other: unknown,
  value: unknown,
  run: Run,
  canonical?: Canonical,
): boolean {
  if (other === value || Object.is(other, value)) return true;
  if (!isObject(other) || !isObject(value)) {
    // Spelling out a long text for each of many short ones would be quadratic.
    if (!canonical || typeof other !== 'string' || typeof value !== 'string') return false;
    return other.length < 4 * value.length + 16 && canonical(other) === canonical(value);
  }
  const { identities } = subtreesOf(run);
  return identities.of(other) === identities.of(value);
}

/** Whether a list has an entry that equals the value. */
export function listsEqual(
  list: unknown,
  value: unknown,
  run: Run,
  canonical?: Canonical,
): boolean {
  if (isSet(list) && !isObject(value) && !canonical) return list.has(value);
  if (!isLong(list)) return entriesOf(list).some((one) => equalsOther(one, value, run, canonical));
  const lookups = entryIn(run.useCache().lookups, list, () => new Map<unknown, Lookup>());
  return entryIn(lookups, canonical, () => indexOf(entriesOf(list), canonical, run))(value);
}
