import { classNameOf } from './builtins.js';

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

/** Built-in classes that keep their data out of sight, apart from those that can be iterated. */
const CLASSES_WITHOUT_PROPERTIES = new Set([
  'ArrayBuffer',
  'Blob',
  'Boolean',
  'DataView',
  'Date',
  'File',
  'Number',
  'Promise',
  'RegExp',
  'String',
  'WeakMap',
  'WeakSet',
]);

/** Whether this is a built-in collection, such as a Map, a FormData or a generator. */
export function isCollection(value: unknown): value is object {
  if (!isObject(value) || !(Symbol.toStringTag in value)) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** Whether this is an object that keeps its data in properties, as a Date or a Map does not. */
export function holdsProperties(value: unknown): value is Dictionary {
  if (!isObject(value) || Array.isArray(value)) return false;
  if (Object.prototype.toString.call(value) === '[object Object]') return true;
  return !CLASSES_WITHOUT_PROPERTIES.has(classNameOf(value)) && !isCollection(value);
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

/** Up to this index, V8 makes an array for it however few keys the object has. */
const LARGEST_INDEX_IN_ARRAY = 5000;
/** An array of this many slots for each key is no waste, and is faster than a hash table. */
const SLOTS_PER_KEY = 16;
const LARGEST_INDEX = 2 ** 32 - 2;

/** Whether V8 may store this key as an index into an array. */
export function startsWithDigit(key: string): boolean {
  const code = key.charCodeAt(0);
  return code >= 0x30 && code <= 0x39;
}

/**
 * For the key `'1000'`, V8 gives an empty object an array of 12 KB. Once an object has had a huge
 * index, V8 keeps its indexes in a hash table instead.
 */
function prepareForIndex(object: Dictionary, index: number, keyCount: number): void {
  const isSparse = index > SLOTS_PER_KEY * keyCount && index <= LARGEST_INDEX_IN_ARRAY;
  if (!isSparse || index - 1 in object || LARGEST_INDEX in object) return;
  object[LARGEST_INDEX] = undefined;
  Reflect.deleteProperty(object, LARGEST_INDEX);
}

/**
 * Sets an own property under any key, also where plain assignment would reach the prototype.
 * `keyCount` is about how many keys the object will have.
 */
export function writeProperty(object: Dictionary, key: string, value: unknown, keyCount = 1): void {
  if (startsWithDigit(key)) prepareForIndex(object, Number(key), keyCount);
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
  const changed: Record<string, To> = {};
  for (const [key, item] of Object.entries(object)) writeProperty(changed, key, change(item, key));
  return changed;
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
