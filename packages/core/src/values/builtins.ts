/*
 * Type tests that also hold for a value from another realm, such as a `node:vm` context or Jest's
 * sandbox, where `instanceof` says no. A value from this realm costs only `instanceof` checks.
 */

/** The name in `[object Date]`, which is the same in every realm. */
export function classNameOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function hasForeignClass(value: unknown, className: string): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return !(value instanceof Object) && classNameOf(value) === className;
}

/** Any object can claim a class name, but a built-in method throws unless it gets the real thing. */
const PROBES = {
  Date: (value: object): unknown => Date.prototype.getTime.call(value),
  RegExp: (value: object): unknown => Reflect.get(RegExp.prototype, 'source', value),
  Map: (value: object): unknown => Map.prototype.has.call(value, undefined),
  Set: (value: object): unknown => Set.prototype.has.call(value, undefined),
};

function isForeign(value: unknown, className: keyof typeof PROBES): boolean {
  if (!hasForeignClass(value, className)) return false;
  try {
    PROBES[className](value);
    return true;
  } catch {
    return false;
  }
}

/** Whether this is a `Date`, valid or not, from any realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || isForeign(value, 'Date');
}

/** Whether this is a `RegExp` from any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || isForeign(value, 'RegExp');
}

/** Whether this is a `Map` from any realm. */
export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || isForeign(value, 'Map');
}

/** Whether this is a `Set` from any realm. */
export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || isForeign(value, 'Set');
}

/** Whether this is a `Uint8Array` or a `Buffer` from any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  if (value instanceof Uint8Array) return true;
  return ArrayBuffer.isView(value) && classNameOf(value) === 'Uint8Array';
}

/** Whether this is a native promise from any realm. Other thenables are not. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || hasForeignClass(value, 'Promise');
}

/** Whether this is an `Error` from any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || hasForeignClass(value, 'Error');
}
