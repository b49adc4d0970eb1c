// Values whose form in JSON is not the value itself.
import { classNameOf, isDate, isError } from './builtins.js';
import {
  hasJsonForm,
  holdsProperties,
  isArray,
  isObject,
  isPlainObject,
  mapProperties,
  MAX_DEPTH,
} from './objects.js';

/** A value with another form in JSON. Tests and refs see `value`; `JSON.stringify` sees `wire`. */
export class Encoded {
  constructor(
    readonly value: unknown,
    readonly wire: unknown,
  ) {}

  toJSON(): unknown {
    // `JSON.stringify` asks only once, so a wire form with a JSON form of its own is asked here.
    const { wire } = this;
    return wire instanceof Encoded || isDate(wire) ? wire.toJSON() : wire;
  }
}

/** Pairs a value with its form in JSON. */
export function encodeAs(value: unknown, wire: unknown): Encoded {
  return new Encoded(value, wire);
}

/** The value as the application knows it, with every wire form taken out. */
export function decoded(
  value: unknown,
  known?: Map<object, unknown>,
  room: number = MAX_DEPTH * 4,
): unknown {
  if (value instanceof Encoded) return value.value;
  if (room === 0 || !(isArray(value) || isPlainObject(value))) return value;
  const decodePart = (part: unknown): unknown => decoded(part, known, room - 1);
  const result =
    known?.get(value) ??
    (isArray(value) ? value.map(decodePart) : mapProperties(value, decodePart));
  known?.set(value, result);
  return result;
}

/** Returned for a value that JSON cannot hold. */
export class Unwritable {
  /** The part that would lose its data, in words. Undefined if the value nests too deep. */
  constructor(readonly part?: string) {}
}

/** `JSON.stringify` writes what these objects hold. */
const BOXES = ['Boolean', 'Number', 'String'];

/** Makes a value of no declared type safe for `JSON.stringify`. A bigint is written as text. */
export function encodeUntyped(value: unknown): unknown {
  if (isJsonData(value, MAX_DEPTH)) return value;
  const state: { failure?: Unwritable } = {};
  const wire = toJsonData(value, '', MAX_DEPTH, state);
  return state.failure ?? (wire === undefined ? undefined : new Encoded(value, wire));
}

function isJsonData(value: unknown, room: number): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (!isObject(value)) return typeof value !== 'bigint';
  if (room === 0 || hasJsonForm(value)) return false;
  if (!isArray(value) && !isPlainObject(value)) return false;
  for (const item of isArray(value) ? value : Object.values(value)) {
    if (!isJsonData(item, room - 1)) return false;
  }
  return true;
}

function toJsonData(
  given: unknown,
  key: string,
  room: number,
  state: { failure?: Unwritable },
): unknown {
  if (state.failure) return undefined;
  const value = hasJsonForm(given) ? given.toJSON(key) : given;
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) {
    state.failure = new Unwritable(`${value}`);
  }
  if (value === null && isDate(given)) state.failure = new Unwritable('an invalid Date');
  if (!isObject(value)) return value;
  if (isError(value) || (!isArray(value) && !holdsProperties(value))) {
    const className = classNameOf(value);
    const isWritten = BOXES.includes(className) || (ArrayBuffer.isView(value) && 'length' in value);
    if (!isWritten) state.failure = new Unwritable(`an instance of ${className}`);
    return value;
  }
  if (room === 0) state.failure = new Unwritable();
  if (isArray(value)) {
    return value.map((item, index) => toJsonData(item, `${index}`, room - 1, state));
  }
  return mapProperties(value, (item, name) => toJsonData(item, name, room - 1, state));
}
