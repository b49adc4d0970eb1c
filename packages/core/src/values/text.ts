import { isRegExp } from './builtins.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Reading a bigint takes more than linear time. */
const LONGEST_BIGINT_TEXT = 4096;
const TRUE_WORDS = new Set(['true', '1', 'on', 'yes']);
const FALSE_WORDS = new Set(['false', '0', 'off', 'no']);

/** Reads decimal text. Other text comes back as it is, for the type check to refuse. */
export function numberFromText(text: string): number | string {
  const trimmed = text.trim();
  if (!DECIMAL.test(trimmed)) return text;
  const number = Number(trimmed);
  // Beyond the safe range, the number that arrives is not the one that was sent.
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

/**
 * Reads a safe integer or decimal text as a bigint. Lenient text may have a plus sign and outer
 * spaces. Anything else comes back as it is.
 */
export function toBigInt(value: unknown, isLenient: boolean): unknown {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value !== 'string' || value.length > LONGEST_BIGINT_TEXT) return value;
  return (isLenient ? /^\s*[+-]?\d+\s*$/ : /^-?\d+$/).test(value) ? BigInt(value) : value;
}

/** Reads the usual words for yes and no. Other text comes back as it is. */
export function booleanFromText(text: string): boolean | string {
  const word = text.toLowerCase();
  if (TRUE_WORDS.has(word)) return true;
  return FALSE_WORDS.has(word) ? false : text;
}

/** Reads the items of a list from a field that was given once, or several times. */
export function listFromText(value: unknown, splitsCommas: boolean): unknown[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (!splitsCommas) return items;
  return items.flatMap((item) =>
    typeof item === 'string' ? item.split(',').map((part) => part.trim()) : [item],
  );
}

/** The length as JSON Schema counts it: a surrogate pair is one character. */
export function countCodePoints(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length - 1; index++) {
    const isPair =
      (text.charCodeAt(index) & 0xfc00) === 0xd800 &&
      (text.charCodeAt(index + 1) & 0xfc00) === 0xdc00;
    if (isPair) count--;
  }
  return count;
}

/**
 * Whether a text matches what a ref led to; `undefined` if that is no pattern. Text from a ref may
 * be a client's, so it is looked for as it is, and never run as a regular expression.
 */
export function matchesFound(text: string, found: unknown): boolean | undefined {
  if (isRegExp(found)) return text.search(found) >= 0;
  return typeof found === 'string' ? text.includes(found) : undefined;
}
