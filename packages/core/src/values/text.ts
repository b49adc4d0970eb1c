import { isRegExp } from './builtins.js';

/** The strings that stand for a number where text is decoded. */
export const DECIMAL_TEXT: RegExp = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;

/**
 * The strings that stand for a boolean where text is decoded: true, on, yes, 1 or their opposites.
 */
export const BOOLEAN_TEXT: RegExp =
  /^(?:[01]|[tT][rR][uU][eE]|[fF][aA][lL][sS][eE]|[oO](?:[nN]|[fF][fF])|[yY][eE][sS]|[nN][oO])$/;

/** A bigint in JSON. */
export const INTEGER_TEXT: RegExp = /^-?\d+$/;

/** A bigint where text is decoded. */
export const LENIENT_INTEGER_TEXT: RegExp = /^\s*[+-]?\d+\s*$/;

/** Reading a bigint takes more than linear time, so its length is limited. */
export const LONGEST_BIGINT_TEXT = 4096;

const TRUE_WORDS = new Set(['true', '1', 'on', 'yes']);

/** Reads decimal text. Other text comes back as it is, for the type check to refuse. */
export function numberFromText(text: string): number | string {
  if (!DECIMAL_TEXT.test(text)) return text;
  const number = Number(text);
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
  return (isLenient ? LENIENT_INTEGER_TEXT : INTEGER_TEXT).test(value) ? BigInt(value) : value;
}

/** Reads the usual words for yes and no. Other text comes back as it is. */
export function booleanFromText(text: string): boolean | string {
  return BOOLEAN_TEXT.test(text) ? TRUE_WORDS.has(text.toLowerCase()) : text;
}

/** Reads the items of a list from a field that was given once, or several times. */
export function listFromText(value: unknown, splitsCommas: boolean): unknown[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  if (!splitsCommas) return items;
  return items.flatMap((item) =>
    typeof item === 'string' ? splitAtCommas(item).map((part) => part.trim()) : [item],
  );
}

/** Where HTTP lets a quoted string begin: `"a,b"`, `W/"a,b"` and `title="a,b"`. */
const BEFORE_QUOTE = /[\s,=/]/;

/** A comma in a quoted string is data, as in an entity tag. The quotes stay in the item. */
function splitAtCommas(text: string): string[] {
  if (!text.includes('"')) return text.split(',');
  const items: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (isQuoted) {
      if (character === '\\') index++;
      isQuoted = character !== '"';
    } else if (character === '"') {
      isQuoted = BEFORE_QUOTE.test(text[index - 1] ?? ',');
    } else if (character === ',') {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return isQuoted ? text.split(',') : [...items, text.slice(start)];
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

/** Whether this is a pattern and its replacement. */
export function isReplacement(pair: unknown): pair is readonly [string | RegExp, string] {
  if (!Array.isArray(pair) || pair.length !== 2 || typeof pair[1] !== 'string') return false;
  return typeof pair[0] === 'string' || isRegExp(pair[0]);
}

/** Replaces text everywhere, and a regular expression as its flags say. */
export function replaceText(text: string, pattern: string | RegExp, replacement: string): string {
  if (typeof pattern === 'string') return text.replaceAll(pattern, replacement);
  // A sticky pattern would carry its position from one call to the next.
  return text.replace(pattern.sticky ? new RegExp(pattern) : pattern, replacement);
}
