import { boolean } from '@stipule/core';

const TextBoolean = boolean({ coerce: true });

/** The boolean that a text stands for, if any. */
export function booleanOf(text: unknown): boolean | undefined {
  return TextBoolean.check(text).value;
}

/** A form sends nothing for an unticked box, so frameworks add a hidden field: false, or empty. */
export function isTickedPair(values: readonly unknown[]): boolean {
  if (values.length !== 2) return false;
  const meanings = values.map((value) => value !== '' && booleanOf(value));
  return meanings.includes(true) && meanings.includes(false);
}
