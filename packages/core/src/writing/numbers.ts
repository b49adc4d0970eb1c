import * as buffer from './output.js';
import { writeAscii } from './strings.js';

// V8 treats a module's own constants as known, and imported ones as values to load.
const { CAPACITY, bytes: output, flush, view: words } = buffer;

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
function writeDigits(position: number, value: number, count: number): number {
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
function countDigits(value: number): number {
  // Comparisons are added up, since the processor could not predict a branch for each.
  const short = 1 + +(value > 9) + +(value > 99) + +(value > 999);
  if (value < 10_000) return short;
  const medium = 5 + +(value > 99_999) + +(value > 999_999) + +(value > 9_999_999);
  return value < 1e8 ? medium : 9 + +(value > 999_999_999);
}

// The digits after the point, as `String(number)` gives them: the fewest that identify the double,
// and of those the closest.

const ZERO = 0x30;

/** What `writeFraction` returns for a number that it leaves to `String`. */
const UNDECIDED = -1;

/** The smallest number that `writeFraction` takes. The powers of ten that it needs are exact. */
const SMALLEST_FRACTION = 1e-5;

/** Six decimals after nine whole digits are fifteen digits, which a double always tells apart. */
const SHORT_DECIMALS = 6;
const SHORT_SCALE = 1e6;

/** Seventeen significant digits identify any double. */
const MOST_DIGITS = 17;
/** The last eight of them are handled apart from the others, so that each part fits 32 bits. */
const TAIL_DIGITS = 8;
const TAIL_SCALE = 1e8;
/** Far more than the rounding error of the tail. A closer call is left to `String`. */
const MARGIN = 1e-6;
/** Splits a double into two halves of 26 bits, whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
/** The biased binary exponent of `SMALLEST_FRACTION`, and half a last bit for each from there on. */
const LOWEST_EXPONENT = 1023 - 17;
const HALF_GAPS = /* @__PURE__ */ Float64Array.from(
  { length: 48 },
  (_, n) => 1 / Number(1n << BigInt(70 - n)),
);
const scratch = /* @__PURE__ */ new DataView(new ArrayBuffer(8));

/**
 * Writes the decimals of `size`, a number from `SMALLEST_FRACTION` to 1e9 that is not whole, and
 * returns the next position or `UNDECIDED`. `wholeDigits` is 0 for a number below one.
 */
function writeFraction(position: number, size: number, wholeDigits: number): number {
  const whole = size | 0;
  const scaled = Math.floor(size * SHORT_SCALE + 0.5);
  let end =
    scaled / SHORT_SCALE === size
      ? writeDigits(position, (scaled - whole * SHORT_SCALE) | 0, SHORT_DECIMALS)
      : writeLongFraction(position, size, wholeDigits);
  if (end === UNDECIDED) return end;
  while (output[end - 1] === ZERO) end--;
  return end;
}

function writeLongFraction(from: number, size: number, wholeDigits: number): number {
  let position = from;
  for (let power = 1; power < 5 && size * (POWERS_OF_TEN[power] ?? 1) < 1; power++) {
    output[position++] = ZERO;
  }
  const digitCount = MOST_DIGITS - wholeDigits;
  const scale = POWERS_OF_TEN[digitCount + position - from] ?? NaN;

  // The fraction times the scale is exactly `head * TAIL_SCALE + tail`, but for the last rounding.
  const fraction = size - (size | 0);
  const product = fraction * scale;
  let head = Math.floor(product / TAIL_SCALE);
  const tail = product - head * TAIL_SCALE + productError(fraction, scale, product);

  let rounded = roundWithin(tail, halfGap(size) * scale);
  if (rounded < 0) {
    rounded += TAIL_SCALE;
    head--;
  } else if (rounded >= TAIL_SCALE) {
    rounded -= TAIL_SCALE;
    head++;
  }
  const headDigits = digitCount - TAIL_DIGITS;
  if (Number.isNaN(rounded) || head >= (POWERS_OF_TEN[headDigits] ?? 0)) return UNDECIDED;
  if (headDigits > 0) position = writeDigits(position, head | 0, headDigits);
  return writeDigits(position, rounded | 0, TAIL_DIGITS);
}

/** The closest multiple of 100, or else of 10 or 1, within `reach` of `exact`. NaN if in doubt. */
function roundWithin(exact: number, reach: number): number {
  // The reach is below 12, so a multiple of 1,000 within it is also the closest multiple of 100.
  const hundreds = Math.floor(exact * 0.01 + 0.5) * 100;
  const toHundreds = Math.abs(hundreds - exact);
  if (toHundreds < reach + MARGIN) return toHundreds < reach - MARGIN ? hundreds : NaN;
  const tens = Math.floor(exact * 0.1 + 0.5) * 10;
  const toTens = Math.abs(tens - exact);
  if (toTens < reach + MARGIN) return toTens < reach - MARGIN && toTens < 5 - MARGIN ? tens : NaN;
  const ones = Math.floor(exact + 0.5);
  return Math.abs(ones - exact) < 0.5 - MARGIN ? ones : NaN;
}

/** What `product`, the rounded `left * right`, lacks of the exact result (Dekker's method). */
function productError(left: number, right: number, product: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  const crossed = leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh;
  return crossed + leftLow * rightLow;
}

/** Half the distance to the next double: any decimal that is closer is read as this number. */
function halfGap(size: number): number {
  scratch.setFloat64(0, size, true);
  const exponent = scratch.getInt32(4, true) >> 20;
  return HALF_GAPS[exponent - LOWEST_EXPONENT] ?? NaN;
}

const MINUS = 0x2d;
const DOT = 0x2e;

/** The whole part of a smaller number fits 32 bits. */
const WHOLE_LIMIT = 1e9;

/** Writes a number as `JSON.stringify` does, and returns the next position. */
export function writeNumber(from: number, value: number): number {
  const position = from > CAPACITY ? flush(from) : from;
  const whole = value | 0;
  if (whole === value && whole >= 0) return writeDigits(position, whole, countDigits(whole));
  return writeOtherNumber(position, value);
}

function writeOtherNumber(start: number, value: number): number {
  let position = start;
  if (value < 0) output[position++] = MINUS;
  const size = Math.abs(value);
  if (size >= SMALLEST_FRACTION && size < WHOLE_LIMIT) {
    const whole = size | 0;
    const count = countDigits(whole);
    position = writeDigits(position, whole, count);
    if (whole === size) return position;
    output[position] = DOT;
    position = writeFraction(position + 1, size, whole === 0 ? 0 : count);
    if (position !== UNDECIDED) return position;
  } else if (Number.isSafeInteger(size)) {
    return writeLongInteger(position, size);
  }
  return writeAscii(start, Number.isFinite(value) ? `${value}` : 'null');
}

/** Writes a safe integer of ten digits or more, such as an id or a time in milliseconds. */
function writeLongInteger(position: number, size: number): number {
  let head = Math.floor(size / WHOLE_LIMIT) | 0;
  // The division may have rounded up to a whole number.
  if (head * WHOLE_LIMIT > size) head--;
  const tail = (size - head * WHOLE_LIMIT) | 0;
  return writeDigits(writeDigits(position, head, countDigits(head)), tail, 9);
}
