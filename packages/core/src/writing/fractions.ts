// The digits after the point, as `String(number)` gives them: the fewest that identify the double,
// and of those the closest.
import { writeDigits } from './digits.js';
import { bytes } from './output.js';

const output = bytes;

const ZERO = 0x30;

/** What `writeFraction` returns for a number that it leaves to `String`. */
export const UNDECIDED = -1;

/** The smallest number that `writeFraction` takes. The powers of ten that it needs are exact. */
export const SMALLEST_FRACTION = 1e-5;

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
export function writeFraction(position: number, size: number, wholeDigits: number): number {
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
