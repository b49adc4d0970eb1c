// Converts the values of database drivers for the serializer. If a conversion would lose something,
// the function returns its argument unchanged, and the kind's type check rejects it.

import { lacksOffset, normalizeTime } from '../formats/loose-times.js';
import { isBytes, isDate } from './builtins.js';
import { isObject } from './objects.js';
import { LONGEST_BIGINT_TEXT, toBigInt } from './text.js';
import { toTimeInUTC } from './time.js';

const DECIMAL_PARTS = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,4}))?$/i;
const DAY_AT_MIDNIGHT = /^(\d{4}-\d\d-\d\d)[T ]00:00:00(?:\.0+)?(?:Z| ?\+00(?::?00)?)?$/;
const MS_PER_DAY = 86_400_000;

/** A number as its significant digits, with their sign, times ten to an exponent. */
interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

/** The instances of decimal.js, big.js, bignumber.js and Prisma's `Decimal`. */
function isDecimalObject(value: unknown): value is { toJSON(): unknown } {
  return (
    isObject(value) && typeof value.toFixed === 'function' && typeof value.toJSON === 'function'
  );
}

function toDecimal(value: unknown): Decimal | undefined {
  const text =
    typeof value === 'bigint' ? String(value) : isDecimalObject(value) ? value.toJSON() : value;
  if (typeof text !== 'string' || text.length > LONGEST_BIGINT_TEXT) return undefined;
  const [, sign = '', whole, fraction = '', exponent = '0'] = DECIMAL_PARTS.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = `${whole}${fraction}`.replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  if (length === 0) return { digits: '0', exponent: 0 };
  return {
    digits: sign + digits.slice(0, length),
    exponent: Number(exponent) - fraction.length + digits.length - length,
  };
}

/** A bigint, a decimal string or a Decimal as a number, if JSON would then show the same digits. */
export function numberFromDatabase(value: unknown): unknown {
  const given = typeof value === 'number' ? undefined : toDecimal(value);
  if (given === undefined) return value;
  const number = Number(`${given.digits}e${given.exponent}`);
  const written = toDecimal(String(number));
  return written?.digits === given.digits && written.exponent === given.exponent ? number : value;
}

/** Whether this is a decimal or a bigint that no number holds exactly. */
export function hasTooManyDigits(value: unknown): boolean {
  return toDecimal(value) !== undefined && typeof numberFromDatabase(value) !== 'number';
}

/** A bigint as its digits. A Decimal needs nothing here, since its `toJSON` returns a string. */
export function stringFromDatabase(value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

/** A safe integer, or a decimal string or a Decimal that is whole, as a bigint. */
export function bigintFromDatabase(value: unknown): unknown {
  if (typeof value === 'bigint' || typeof value === 'number') return toBigInt(value, false);
  const given = toDecimal(value);
  if (given === undefined || given.exponent < 0) return value;
  return BigInt(given.digits) * 10n ** BigInt(given.exponent);
}

/** 0 and 1 as booleans. For `BIT(1)`, mysql2 returns a Buffer of one byte, and pg a string. */
export function booleanFromDatabase(value: unknown): unknown {
  const bit = isBytes(value) && value.length === 1 ? value[0] : value;
  if (bit === 1 || bit === 1n || bit === '1') return true;
  return bit === 0 || bit === 0n || bit === '0' ? false : value;
}

/** The one of these constants that a driver's value stands for. */
export function constantFromDatabase(value: unknown, constants: readonly unknown[]): unknown {
  if (constants.includes(value)) return value;
  const readers = [numberFromDatabase, bigintFromDatabase, booleanFromDatabase, stringFromDatabase];
  return readers.map((read) => read(value)).find((one) => constants.includes(one)) ?? value;
}

/** A typed array, such as an embedding, as an array. Bytes are not a list of numbers. */
export function arrayFromDatabase(value: unknown): unknown {
  const isTypedArray = ArrayBuffer.isView(value) && Symbol.iterator in value && !isBytes(value);
  // Cast: the only views that can be iterated are the typed arrays.
  return isTypedArray ? Array.from(value as Iterable<unknown>) : value;
}

/** A string as a `Date`. A time without an offset is ambiguous, unless it is known to be in UTC. */
export function dateFromDatabase(value: unknown, isStoredInUTC: boolean): unknown {
  if (typeof value !== 'string' || (!isStoredInUTC && lacksOffset(value))) return value;
  const time = toTimeInUTC(value);
  return Number.isNaN(time) ? value : new Date(time);
}

/** A time of day as RFC 3339 text. Prisma returns one as that time on 1 January 1970, in UTC. */
export function timeFromDatabase(value: unknown, isLocal: boolean): unknown {
  if (typeof value === 'string') return normalizeTime(value);
  if (!isDate(value) || Math.floor(value.getTime() / MS_PER_DAY) !== 0) return value;
  const clock = new Date(value.getTime()).toISOString().slice('1970-01-01T'.length, -1);
  return clock.replace('.000', '') + (isLocal ? '' : 'Z');
}

/**
 * A `Date` at midnight as its day. Drivers differ: some return midnight in UTC, some local midnight.
 * A database without a type for days returns text that ends in midnight.
 */
export function dayFromDatabase(value: unknown): unknown {
  if (typeof value === 'string') return DAY_AT_MIDNIGHT.exec(value)?.[1] ?? value;
  if (!isDate(value)) return value;
  const time = value.getTime();
  if (time % MS_PER_DAY === 0) return dayInUTC(value);
  // Where summer time skips midnight, `setHours` gives the day's first moment, as drivers do.
  if (new Date(time).setHours(0, 0, 0, 0) !== time) return value;
  const day = new Date(0);
  day.setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate());
  return dayInUTC(day);
}

function dayInUTC(date: Date): string {
  return date.toISOString().slice(0, -'T00:00:00.000Z'.length);
}
