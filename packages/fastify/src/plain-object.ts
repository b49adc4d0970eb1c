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
