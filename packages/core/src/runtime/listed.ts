import { isDate, isSet } from '../values/builtins.js';
import { Identities, includesEqual } from '../values/equality.js';
import { isArray } from '../values/objects.js';
import type { Run } from './run.js';

/** A longer list gets an index, or a ref to it from each of many items would be quadratic. */
const LONGEST_SEARCHED_LIST = 16;

type Lookup = (value: unknown) => boolean;

/** `===`, except that dates compare by time: each is a new object once it is decoded. */
export function isSame(left: unknown, right: unknown): boolean {
  if (isDate(left) && isDate(right)) return left.getTime() === right.getTime();
  return left === right;
}

function indexBySameness(entries: readonly unknown[]): Lookup {
  const values = new Set(entries);
  const times = new Set(entries.filter(isDate).map(Number));
  return (value) => (isDate(value) ? times.has(value.getTime()) : values.has(value));
}

function indexByEquality(entries: readonly unknown[]): Lookup {
  const identities = new Identities();
  const listed = new Set(entries.map((entry) => identities.of(entry)));
  return (value) => listed.has(identities.of(value));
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

function lookupIn(list: object, run: Run, index: (entries: readonly unknown[]) => Lookup): Lookup {
  const byList = run.remember().lookups;
  const lookups = byList.get(list) ?? new Map<unknown, Lookup>();
  const lookup = lookups.get(index) ?? index(entriesOf(list));
  byList.set(list, lookups.set(index, lookup));
  return lookup;
}

/** Whether what a ref led to has an entry that is the same as the value. */
export function listsSame(list: unknown, value: unknown, run: Run): boolean {
  if (isSet(list) && !isDate(value)) return list.has(value);
  if (isLong(list)) return lookupIn(list, run, indexBySameness)(value);
  return entriesOf(list).some((entry) => isSame(entry, value));
}

/** Whether what a ref led to has an entry that is deeply equal to the value. */
export function listsEqual(list: unknown, value: unknown, run: Run): boolean {
  if (typeof value !== 'object') return listsSame(list, value, run);
  if (isLong(list)) return lookupIn(list, run, indexByEquality)(value);
  return includesEqual(entriesOf(list), value);
}
