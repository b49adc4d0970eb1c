import { reflection, type Validator } from '@stipule/core';
import type { ValueShape } from './value-shape.js';
import { isValues, type Values } from './values.js';
import { walkInput } from './walk-input.js';

/** The integers that a double cannot hold have at least 16 digits. */
const LONG_NUMBER = /(?:^|[\s:,[])-?\d{16}/;
const INTEGER = /^-?\d+$/;

/** Node 22 and later tell a reviver the text that each number was parsed from. */
type Reviver = (key: string, value: unknown, context?: { source?: string }) => unknown;

const revivesSource: Reviver = (_key, _value, context) => context?.source !== undefined;
const HAS_SOURCE_TEXT = JSON.parse('0', revivesSource) === true;

const keepDigits: Reviver = (_key, value, context) =>
  isRounded(value) ? (context?.source ?? value) : value;

function isRounded(value: unknown): value is number {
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
export function restoreExactIntegers(parsed: unknown, text: string, shape: ValueShape): unknown {
  if (!HAS_SOURCE_TEXT || !LONG_NUMBER.test(text)) return parsed;
  const withDigits = parseKeepingDigits(text);
  walkInput(parsed, shape, withDigits, ({ holder, key, shape: member, state }) => {
    // Cast: a list can be read by its keys too.
    const digits = isValues(state) || Array.isArray(state) ? (state as Values)[key] : undefined;
    if (isRounded(holder[key])) holder[key] = exactly(holder[key], digits, member);
    return digits;
  });
  return isRounded(parsed) ? exactly(parsed, withDigits, shape) : parsed;
}

function parseKeepingDigits(text: string): unknown {
  try {
    return JSON.parse(text, keepDigits);
  } catch {
    // A reviver recurses, so a value that nests too deep to be valid overflows the stack.
    return undefined;
  }
}

/** An app's parser may have changed the number, and then the digits are no longer its own. */
function exactly(rounded: number, digits: unknown, shape: ValueShape): unknown {
  const isSame = typeof digits === 'string' && INTEGER.test(digits) && Number(digits) === rounded;
  if (!isSame || !shape.traits.needsExactIntegers) return rounded;
  // Past 308 digits it is left to `bigint()`, which reads text and limits its length.
  return Number.isFinite(rounded) ? BigInt(digits) : digits;
}
