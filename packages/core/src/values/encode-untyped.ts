import { classNameOf } from './builtins.js';
import { Encoded } from './encoded.js';
import {
  MAX_DEPTH,
  hasJsonForm,
  holdsProperties,
  isArray,
  isObject,
  isPlainObject,
  mapProperties,
} from './objects.js';

/** Returned for a value that JSON cannot hold. */
export class Unwritable {
  /** The class of the part that would lose its data. Undefined if the value nests too deep. */
  constructor(readonly className?: string) {}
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
  if (!isObject(value)) return value;
  if (!isArray(value) && !holdsProperties(value)) {
    const className = classNameOf(value);
    const isWritten = BOXES.includes(className) || (ArrayBuffer.isView(value) && 'length' in value);
    if (!isWritten) state.failure = new Unwritable(className);
    return value;
  }
  if (room === 0) state.failure = new Unwritable();
  if (isArray(value)) {
    return value.map((item, index) => toJsonData(item, `${index}`, room - 1, state));
  }
  return mapProperties(value, (item, name) => toJsonData(item, name, room - 1, state));
}
