import { classNameOf, mayBeForeign } from './builtins.js';

/** An object whose properties are not known. */
export type Dictionary = Record<string, unknown>;

/** How deep a value may nest. A circular value meets this limit too. */
export const MAX_DEPTH = 128;

/** Whether this is an object or an array, of any class. */
export function isObject(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null;
}

/** `Array.isArray`, without the `any`. */
export function isArray(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** Whether this is an object of no class. Parsers of query strings give theirs a bare prototype. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

const CLASSES_WITHOUT_PROPERTIES = new Set([
  'ArrayBuffer',
  'Blob',
  'Boolean',
  'Date',
  'File',
  'Map',
  'Number',
  'Promise',
  'RegExp',
  'Set',
  'String',
]);

/** Whether this is an object that keeps its data in properties, as a Date or a Map does not. */
export function holdsProperties(value: unknown): value is Dictionary {
  if (!isObject(value) || Array.isArray(value)) return false;
  if (mayBeForeign(value)) {
    return !ArrayBuffer.isView(value) && !CLASSES_WITHOUT_PROPERTIES.has(classNameOf(value));
  }
  return !(
    value instanceof Date ||
    value instanceof Map ||
    value instanceof Set ||
    value instanceof Promise ||
    value instanceof RegExp ||
    value instanceof ArrayBuffer ||
    value instanceof String ||
    value instanceof Number ||
    value instanceof Boolean ||
    ArrayBuffer.isView(value) ||
    (Symbol.toStringTag in value && value instanceof Blob)
  );
}

/** `Object.getPrototypeOf`. Cast: its declared result is `any`. */
export function prototypeOf(object: object): object | null {
  return Object.getPrototypeOf(object) as object | null;
}

/** Whether this is the `Object.prototype` of any realm. */
export function isObjectPrototype(object: object): boolean {
  if (object === Object.prototype) return true;
  return prototypeOf(object) === null && Object.hasOwn(object, 'isPrototypeOf');
}

/** Reads a property. One that is only inherited from `Object.prototype` is absent. */
export function readProperty(object: object, key: string): unknown {
  // Cast: any object can be read by a key.
  const properties = object as Dictionary;
  if (!(key in Object.prototype) || Object.hasOwn(object, key)) return properties[key];
  if (key === 'constructor') return undefined;
  let holder = prototypeOf(object);
  while (holder !== null && !isObjectPrototype(holder)) {
    if (Object.hasOwn(holder, key)) return properties[key];
    holder = prototypeOf(holder);
  }
  return undefined;
}

/** Follows a path of properties, and gives `undefined` where it ends early. */
export function readPath(start: unknown, path: readonly string[]): unknown {
  let value = start;
  for (const key of path) {
    if (value === undefined || value === null) return undefined;
    // Cast: `Object` is declared to give `any`.
    value = readProperty(Object(value) as object, key);
  }
  return value;
}

/** Sets an own property, also where plain assignment would reach the prototype. */
export function writeProperty(object: Dictionary, key: string, value: unknown): void {
  if (key in Object.prototype) {
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  } else {
    object[key] = value;
  }
}

/** A new object with each own property changed. */
export function mapProperties<From, To>(
  object: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, item]) => [key, change(item, key)]));
}

/** Whether `JSON.stringify` would ask this value for its JSON form. */
export function hasJsonForm(value: unknown): value is { toJSON(key?: string): unknown } {
  return isObject(value) && typeof value.toJSON === 'function';
}

/** `null`, `''`, `[]` and `{}`. */
export function isEmpty(value: unknown): boolean {
  if (value === null || value === '') return true;
  if (Array.isArray(value)) return value.length === 0;
  return isPlainObject(value) && Object.keys(value).length === 0;
}

/** Whether arrays and plain objects nest deeper than the limit. */
export function nestsTooDeep(value: unknown, depthLeft: number = MAX_DEPTH): boolean {
  if (typeof value !== 'object') return false;
  const items = isArray(value) ? value : isPlainObject(value) ? Object.values(value) : undefined;
  if (items === undefined) return false;
  if (depthLeft === 0) return true;
  for (const item of items) {
    if (typeof item === 'object' && nestsTooDeep(item, depthLeft - 1)) return true;
  }
  return false;
}
