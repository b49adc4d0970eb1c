import { writeNumber } from './numbers.js';
import { bytes, CAPACITY, flush, writeVerbatim } from './output.js';
import { writeAscii, writeString } from './strings.js';

/**
 * Writes an encoded value exactly as `JSON.stringify` does. Each writer returns the next position.
 */
export function writeValue(position: number, value: unknown): number {
  if (typeof value === 'string') return writeString(position, value);
  if (typeof value === 'number') return writeNumber(position, value);
  return value === null
    ? writeAscii(position, 'null')
    : writeVerbatim(position, JSON.stringify(value));
}

const QUOTE = 0x22;
const ZERO = 0x30;
const MS_PER_DAY = 86_400_000;

function writePair(position: number, value: number, separator: number): void {
  const tens = (value / 10) | 0;
  bytes[position] = ZERO + tens;
  bytes[position + 1] = ZERO + value - tens * 10;
  bytes[position + 2] = separator;
}

/** Writes a date. Arithmetic is several times as fast as `toISOString`. */
export function writeDate(from: number, date: Date): number {
  const time = date.getTime();
  // Before 1970 or after 9999, the sums below would not hold.
  if (!(time >= 0 && time < 253_402_300_800_000)) {
    return writeVerbatim(from, JSON.stringify(date));
  }
  const position = from > CAPACITY ? flush(from) : from;
  const days = Math.floor(time / MS_PER_DAY) | 0;
  const milliseconds = (time - days * MS_PER_DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  bytes[position] = QUOTE;
  writeCalendarDate(position + 1, days);
  writePair(position + 12, (minutes / 60) | 0, 0x3a);
  writePair(position + 15, minutes % 60, 0x3a);
  writePair(position + 18, seconds % 60, 0x2e);
  const fraction = milliseconds - seconds * 1000;
  writePair(position + 21, (fraction / 10) | 0, ZERO + (fraction % 10));
  bytes[position + 24] = 0x5a;
  bytes[position + 25] = QUOTE;
  return position + 26;
}

/** Counts from 1 March of the year 0, so that a leap day is the last day of its year. */
function writeCalendarDate(position: number, daysSince1970: number): void {
  const quarterDays = 4 * (daysSince1970 + 719_468) + 3;
  const century = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const yearOfCentury = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury % 1461) >> 2;
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1;
  const isNextYear = monthFromMarch >= 10;
  const year = century * 100 + yearOfCentury + (isNextYear ? 1 : 0);
  writePair(position, (year / 100) | 0, 0);
  writePair(position + 2, year % 100, 0x2d);
  writePair(position + 5, monthFromMarch + (isNextYear ? -9 : 3), 0x2d);
  writePair(position + 8, day, 0x54);
}
