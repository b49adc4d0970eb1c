import { isBytes, isDate, isMap, isSet } from './builtins.js';
import { MAX_DEPTH, isArray, isObject, isPlainObject, writeProperty } from './objects.js';

/** Copies data, so that changing the copy leaves the original alone. Other instances are shared. */
export function copyData(value: unknown): unknown {
  return isObject(value) ? copy(value, MAX_DEPTH, new Map()) : value;
}

/**
 * Like `copyData`, and adds each new object to `own`. A value that is in there already is not the
 * caller's, so only its top level is copied.
 */
export function copyUnlessOwn(value: unknown, own: WeakSet<object>): unknown {
  const copies = new Map<unknown, object>();
  const result = copy(value, isObject(value) && own.has(value) ? 1 : MAX_DEPTH, copies);
  for (const made of copies.values()) own.add(made);
  return result;
}

/** Each object is copied once, or a circular one would be copied along every path into it. */
function copy(value: unknown, depthLeft: number, copies: Map<unknown, unknown>): unknown {
  if (!isObject(value) || depthLeft === 0) return value;
  if (copies.has(value)) return copies.get(value);
  const copyItem = (item: unknown): unknown => copy(item, depthLeft - 1, copies);
  const begin = <Copy>(empty: Copy): Copy => {
    copies.set(value, empty);
    return empty;
  };
  if (isArray(value)) {
    const items = begin<unknown[]>([]);
    for (const item of value) items.push(copyItem(item));
    return items;
  }
  if (isDate(value)) return new Date(value.getTime());
  if (isBytes(value)) return Uint8Array.prototype.slice.call(value);
  if (isSet(value)) {
    const members = begin(new Set<unknown>());
    for (const member of value) members.add(copyItem(member));
    return members;
  }
  if (isMap(value)) {
    const entries = begin(new Map<unknown, unknown>());
    for (const [key, item] of value) entries.set(key, copyItem(item));
    return entries;
  }
  if (!isPlainObject(value)) return value;
  const object = begin({});
  for (const key of Object.keys(value)) writeProperty(object, key, copyItem(value[key]));
  return object;
}

/** A copy of data whose arrays and plain objects are frozen. */
export function frozenCopy(value: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const result = copy(value, MAX_DEPTH, copies);
  for (const made of copies.values()) if (!isSet(made) && !isMap(made)) Object.freeze(made);
  return result;
}
