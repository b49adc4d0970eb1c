// Dates and times as in RFC 3339, section 5.6. The readers give -1 or NaN for wrong text.

const PLUS = 0x2b;
const HYPHEN = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const LOWER_T = 0x74;
const LOWER_Z = 0x7a;
const LOWER_CASE_BIT = 0x20;

const DATE_LENGTH = 'YYYY-MM-DD'.length;
const CLOCK_LENGTH = 'hh:mm:ss'.length;
const OFFSET_LENGTH = '+hh:mm'.length;

const MINUTES_PER_DAY = 1440;
const MS_PER_MINUTE = 60_000;
const MS_PER_DAY = MINUTES_PER_DAY * MS_PER_MINUTE;
const DAYS_PER_400_YEARS = 146_097;
/** From 1 March of the year 0 to 1 January 1970. */
const DAYS_BEFORE_EPOCH = 719_468;

/** The days that every month has. */
const MONTH_AND_DAY = /(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])/.source;
/** The 29th to the 31st, outside February. */
const END_OF_MONTH = /(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31/.source;
const LEAP_YEAR = /\d\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00/.source;
/** The source of a pattern for a calendar date. */
export const DAY: string = `(?:\\d{4}-(?:${MONTH_AND_DAY}|${END_OF_MONTH})|(?:${LEAP_YEAR})-02-29)`;
/** The source of a pattern for `hh:mm`. */
export const HOUR_AND_MINUTE: string = /(?:[01]\d|2[0-3]):[0-5]\d/.source;

// All date-times but those on a leap second. When the value is not needed, this pattern takes half
// the time of the readers. V8 runs "\d\d\d\d" faster than "\d{4}".
const USUAL_DATE_TIME = new RegExp(
  `^${DAY.replace('{4}', '\\d\\d\\d')}` +
    `T${HOUR_AND_MINUTE}:[0-5]\\d(?:\\.\\d+)?(?:Z|[+-]${HOUR_AND_MINUTE})$`,
);

/** Whether the text is a calendar date such as `2031-02-28`. */
export function isCalendarDate(text: string): boolean {
  return !Number.isNaN(parseDate(text));
}

/** Whether the text is a time with its offset, such as `08:30:00Z` or `08:30:00.25+02:00`. */
export function isTime(text: string): boolean {
  return !Number.isNaN(readTime(text, 0));
}

/** Whether the text is a date, `T`, and a time with its offset. */
export function isDateTime(text: string): boolean {
  return USUAL_DATE_TIME.test(text) || !Number.isNaN(parseDateTime(text));
}

/** The epoch milliseconds of a calendar date's midnight in UTC, or NaN. */
export function parseDate(text: string): number {
  return text.length === DATE_LENGTH ? readDate(text) : NaN;
}

/**
 * The epoch milliseconds of a date-time, or NaN. Digits beyond the millisecond are cut off, and
 * a leap second becomes the last millisecond of its minute.
 */
export function parseDateTime(text: string): number {
  if (text.length <= DATE_LENGTH) return NaN;
  if ((text.charCodeAt(DATE_LENGTH) | LOWER_CASE_BIT) !== LOWER_T) return NaN;
  return readDate(text) + readTime(text, DATE_LENGTH + 1);
}

/** Reads the date in the first ten characters. */
function readDate(text: string): number {
  const century = readTwoDigits(text, 0);
  const yearOfCentury = readTwoDigits(text, 2);
  const month = readTwoDigits(text, 5);
  const day = readTwoDigits(text, 8);
  if (text.charCodeAt(4) !== HYPHEN || text.charCodeAt(7) !== HYPHEN) return NaN;
  if (century < 0 || yearOfCentury < 0 || month < 1 || month > 12 || day < 1) return NaN;
  const year = century * 100 + yearOfCentury;
  if (day > 28 && day > daysInMonth(year, month)) return NaN;
  return daysSinceEpoch(year, month, day) * MS_PER_DAY;
}

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function daysSinceEpoch(year: number, month: number, day: number): number {
  // Years start in March, which puts the leap day last, and 400 years early, which keeps the
  // divisions positive.
  const years = (month > 2 ? year : year - 1) + 400;
  const months = month > 2 ? month - 3 : month + 9;
  const centuries = (years / 100) | 0;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  const dayOfYear = (((153 * months + 2) / 5) | 0) + day - 1;
  return years * 365 + leapDays + dayOfYear - DAYS_PER_400_YEARS - DAYS_BEFORE_EPOCH;
}

/** Reads from `start` to the end: milliseconds after the UTC midnight of the time's own date. */
function readTime(text: string, start: number): number {
  const clockEnd = start + CLOCK_LENGTH;
  if (text.length <= clockEnd) return NaN;
  const localMinute = readHourAndMinute(text, start);
  const second = readTwoDigits(text, start + 6);
  if (localMinute < 0 || second < 0 || text.charCodeAt(start + 5) !== COLON) return NaN;

  const isUtc = (text.charCodeAt(text.length - 1) | LOWER_CASE_BIT) === LOWER_Z;
  const offsetStart = text.length - (isUtc ? 1 : OFFSET_LENGTH);
  const fraction = offsetStart === clockEnd ? 0 : readFraction(text, clockEnd, offsetStart);
  if (fraction < 0) return NaN;

  const minute = isUtc ? localMinute : localMinute - readOffset(text, offsetStart);
  if (second < 60) return minute * MS_PER_MINUTE + second * 1000 + fraction;
  // A leap second ends the last minute of a UTC day.
  const isLeapSecond = second === 60 && (minute + 1) % MINUTES_PER_DAY === 0;
  return isLeapSecond ? (minute + 1) * MS_PER_MINUTE - 1 : NaN;
}

/** Reads a dot and at least one digit as whole milliseconds. */
function readFraction(text: string, start: number, end: number): number {
  if (end - start < 2 || text.charCodeAt(start) !== DOT) return -1;
  let milliseconds = 0;
  let weight = 100;
  for (let index = start + 1; index < end; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    milliseconds += digit * weight;
    weight = (weight / 10) | 0;
  }
  return milliseconds;
}

/** Reads `+hh:mm` or `-hh:mm` as minutes east of UTC. */
function readOffset(text: string, start: number): number {
  const sign = text.charCodeAt(start);
  const minutes = readHourAndMinute(text, start + 1);
  if (minutes < 0 || (sign !== PLUS && sign !== HYPHEN)) return NaN;
  return sign === PLUS ? minutes : 0 - minutes;
}

function readHourAndMinute(text: string, start: number): number {
  const hour = readTwoDigits(text, start);
  const minute = readTwoDigits(text, start + 3);
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59) return -1;
  return text.charCodeAt(start + 2) === COLON ? hour * 60 + minute : -1;
}

function readTwoDigits(text: string, start: number): number {
  const tens = text.charCodeAt(start) - ZERO;
  const ones = text.charCodeAt(start + 1) - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : -1;
}
