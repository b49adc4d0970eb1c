import { isValues, type Values } from './pairs.js';
import type { Shape } from './plan.js';

/** The integers that a double cannot hold have at least 16 digits. */
const LONG_NUMBER = /(?:^|[\s:,[])-?\d{16}/;
/** Matches such an integer, and every string, so that the digits in a string are passed over. */
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

function isRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

/**
 * `JSON.parse` rounds an integer past 2^53. Wherever the schema has `bigint()`, this puts the exact
 * value from the text in its place. It changes `parsed`, and returns it unless it is the number.
 */
export function restoreExactIntegers(parsed: unknown, text: string, shape: Shape): unknown {
  if (!LONG_NUMBER.test(text)) return parsed;
  try {
    const quoted = text.replace(STRING_OR_LONG_INTEGER, (one) =>
      one[0] === '"' ? one : `"${one}"`,
    );
    return restore(parsed, JSON.parse(quoted), shape);
  } catch {
    // A value that nests too deep to be valid overflows the stack.
    return parsed;
  }
}

/** `digits` is the same JSON value, with a string in place of each long integer. */
function restore(value: unknown, digits: unknown, shape: Shape | undefined): unknown {
  if (shape === undefined) return value;
  if (isRounded(value) && typeof digits === 'string') {
    if (!shape.traits.needsExactIntegers) return value;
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
