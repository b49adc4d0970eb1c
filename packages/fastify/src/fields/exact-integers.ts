import { reflection, type Validator } from '@stipule/core';
import { isValues, type Values } from './pairs.js';
import type { Shape } from './shape.js';

/** The integers that a double cannot hold have at least 16 digits. */
const LONG_NUMBER = /(?:^|[\s:,[])-?\d{16}/;
const INTEGER = /^-?\d+$/;

/** Node 22 and later tell a reviver the text that each number was parsed from. */
type Reviver = (key: string, value: unknown, context?: { source?: string }) => unknown;

const revivesSource: Reviver = (_key, _value, context) => context?.source !== undefined;
const HAS_SOURCE_TEXT = JSON.parse('0', revivesSource) === true;

const keepDigits: Reviver = (_key, value, context) =>
  isRounded(value) ? (context?.source ?? value) : value;

function isRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/** Whether `restoreExactIntegers` can ever change a value of this schema. */
export function mayNeedExactIntegers(schema: Validator): boolean {
  const needs = (one: Validator): boolean =>
    reflection.getAcceptedTypes(one).includes('bigint') &&
    reflection.getMembers(one) === undefined &&
    !reflection.acceptsUnsafeNumbers(one);
  return HAS_SOURCE_TEXT && reflection.someSchema(schema, needs);
}

/**
 * `JSON.parse` rounds an integer past 2^53. Wherever the schema has `bigint()`, this puts the exact
 * value from the text in its place. It changes `parsed`, and returns it unless it is the number.
 */
export function restoreExactIntegers(parsed: unknown, text: string, shape: Shape): unknown {
  if (!HAS_SOURCE_TEXT || !LONG_NUMBER.test(text)) return parsed;
  try {
    return restore(parsed, JSON.parse(text, keepDigits), shape);
  } catch {
    // Both calls recurse, so a value that nests too deep to be valid overflows the stack.
    return parsed;
  }
}

/** `digits` is the same JSON value, with the source text in place of each rounded number. */
function restore(value: unknown, digits: unknown, shape: Shape | undefined): unknown {
  if (shape === undefined) return value;
  if (isRounded(value) && typeof digits === 'string') {
    if (!INTEGER.test(digits) || !shape.traits.needsExactIntegers) return value;
    // Past 308 digits it is left to `bigint()`, which reads text and limits its length.
    return Number.isFinite(value) ? BigInt(digits) : digits;
  }
  if (!Array.isArray(value) && !isValues(value)) return value;
  // Cast: a list can be read by its keys too, and both values come from one text.
  const [holder, source] = [value, digits] as [Values, Values];
  for (const key of Object.keys(holder)) {
    const inner = Array.isArray(value) ? shape.item(Number(key)) : shape.field(key);
    holder[key] = restore(holder[key], source[key], inner);
  }
  return value;
}
