import { view } from './output.js';

// V8 treats a module's own constants as known, and imported ones as values to load.
const words = view;

/** The four ASCII digits of a number below 10,000, with the first in the lowest byte. */
function fourDigits(value: number): number {
  const hundreds = (value * 5243) >> 19;
  const pairs = hundreds | ((value - hundreds * 100) << 16);
  // Both pairs are divided by ten at once.
  const tens = (Math.imul(pairs, 103) >> 10) & 0x000f000f;
  return tens | ((pairs - Math.imul(tens, 10)) << 8) | 0x30303030;
}

/** Writes `count` digits, four at most, with leading zeros. Four bytes are stored in any case. */
function writeShort(position: number, value: number, count: number): number {
  words.setInt32(position, fourDigits(value) >> (32 - 8 * count), true);
  return position + count;
}

/** Writes a 32-bit number that is not negative in `count` digits, twelve at most. */
export function writeDigits(position: number, value: number, count: number): number {
  if (count <= 4) return writeShort(position, value, count);
  const head = (value / 10_000) | 0;
  if (count <= 8) {
    writeShort(position, head, count - 4);
  } else {
    const top = (head / 10_000) | 0;
    writeShort(position, top, count - 8);
    writeShort(position + count - 8, head - top * 10_000, 4);
  }
  return writeShort(position + count - 4, value - head * 10_000, 4);
}

/** How many digits a 32-bit number has that is not negative. */
export function countDigits(value: number): number {
  // Comparisons are added up, since the processor could not predict a branch for each.
  const short = 1 + +(value > 9) + +(value > 99) + +(value > 999);
  if (value < 10_000) return short;
  const medium = 5 + +(value > 99_999) + +(value > 999_999) + +(value > 9_999_999);
  return value < 1e8 ? medium : 9 + +(value > 999_999_999);
}
