/**
 * Whether the value is an object literal, of any realm, or an object without a prototype. An
 * instance of a class, such as another library's schema, is not.
 */
export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // Another realm's Object.prototype has no parent. Nor has the prototype of a parsed query.
  if (Object.getPrototypeOf(prototype) === null) return true;
  // An object that inherits its keys from a plain one has no class of its own either.
  return !Object.hasOwn(prototype as object, 'constructor') && isPlainObject(prototype);
}

/** The value itself, or the first inside its plain objects and arrays, that matches. */
export function findInside(root: unknown, matches: (value: unknown) => boolean): unknown {
  if (!isPlainObject(root) && !Array.isArray(root)) return matches(root) ? root : undefined;
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (matches(value)) return value;
    if (!isPlainObject(value) && !Array.isArray(value)) continue;
    for (const child of Object.values(value)) reached.add(child);
  }
  return undefined;
}
