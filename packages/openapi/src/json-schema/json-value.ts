import { StipuleError } from '@stipule/core';
import { isPlainObject, writeProperty } from '@stipule/core/internal';
import type { JsonType } from './types.js';

function encode(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // A Buffer has been through its own toJSON by now, so look at the original.
  const original = this[key];
  if (original instanceof Uint8Array) {
    return btoa(Array.from(original, (byte) => String.fromCharCode(byte)).join(''));
  }
  return typeof value === 'bigint' ? value.toString() : value;
}

/** A value as JSON text, with dates, bigints and bytes in the form that the serializer gives them. */
export function toJsonText(value: unknown): string {
  try {
    return JSON.stringify(value, encode) ?? 'null';
  } catch (cause) {
    throw new StipuleError(
      'STIPULE_OPENAPI_NOT_JSON',
      'A default, an example or an extension cannot be written as JSON. ' +
        'Give it plain data without cycles.',
      { cause },
    );
  }
}

function isPrimitive(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** A copy of a value that holds nothing but JSON. */
export function toJson(value: unknown): unknown {
  if (isPrimitive(value)) return value;
  if (Array.isArray(value) && value.every(isPrimitive)) return Array.from<unknown>(value);
  return JSON.parse(toJsonText(value));
}

/** A copy of a value that is known to be JSON. */
export function copyJson<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  // Casts: a copy has the type of its original.
  if (Array.isArray(value)) return value.map(copyJson) as Value;
  const copy: Record<string, unknown> = {};
  for (const key in value) {
    if (key === '__proto__') writeProperty(copy, key, copyJson(value[key]));
    else copy[key] = copyJson(value[key]);
  }
  return copy as Value;
}

/** The type of a value that JSON text can give, or undefined for any other value. */
export function jsonTypeOf(value: unknown): JsonType | undefined {
  if (value === null) return 'null';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (Number.isFinite(value)) return Number.isInteger(value) ? 'integer' : 'number';
  if (Array.isArray(value)) return value.every(jsonTypeOf) ? 'array' : undefined;
  return isPlainObject(value) && Object.values(value).every(jsonTypeOf) ? 'object' : undefined;
}
