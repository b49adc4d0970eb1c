import { countDigits, writeDigits } from './digits.js';
import { SMALLEST_FRACTION, UNDECIDED, writeFraction } from './fractions.js';
import * as buffer from './output.js';
import { writeAscii } from './strings.js';

// V8 treats a module's own constants as known, and imported ones as values to load.
const { CAPACITY, bytes, flush } = buffer;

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
  if (value < 0) bytes[position++] = MINUS;
  const size = Math.abs(value);
  if (size >= SMALLEST_FRACTION && size < WHOLE_LIMIT) {
    const whole = size | 0;
    const count = countDigits(whole);
    position = writeDigits(position, whole, count);
    if (whole === size) return position;
    bytes[position] = DOT;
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
