import { isDate } from './builtins.js';
import { MAX_DEPTH, isArray, isPlainObject, mapProperties } from './objects.js';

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
