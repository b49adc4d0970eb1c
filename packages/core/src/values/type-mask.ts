import { isDate } from './builtins.js';

/** Sets of JavaScript types, as bits. Unions dispatch on them, and rules say where they apply. */
export const Type = {
  none: 0,
  string: 1,
  number: 2,
  boolean: 4,
  bigint: 8,
  array: 16,
  date: 32,
  object: 64,
  other: 128,
  null: 256,
  absent: 512,
  /** Any value that is present and not null. */
  present: 255,
} as const;

/** The one bit that stands for this value's type. */
export function typeOf(value: unknown): number {
  if (typeof value === 'string') return Type.string;
  if (typeof value === 'number') return Type.number;
  if (typeof value === 'object') {
    if (value === null) return Type.null;
    if (Array.isArray(value)) return Type.array;
    return isDate(value) ? Type.date : Type.object;
  }
  if (typeof value === 'boolean') return Type.boolean;
  if (typeof value === 'bigint') return Type.bigint;
  return value === undefined ? Type.absent : Type.other;
}

/** All the types of several sets. */
export function unite(masks: readonly number[]): number {
  return masks.reduce((all, mask) => all | mask, Type.none);
}
