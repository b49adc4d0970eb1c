// Dates and times that are near to RFC 3339, as HTML inputs, databases and other languages write
// them. Each pattern knows the calendar, so that JSON Schema can use it as it is.

import { DAY, HOUR_AND_MINUTE, parseDateTime } from './rfc3339.js';

const SECONDS = /:[0-5]\d(?:\.\d+)?/.source;
const OFFSET = `(?:[Zz]|[+-]${HOUR_AND_MINUTE})`;
const LENIENT_CLOCK = `${HOUR_AND_MINUTE}(?::[0-5]\\d(?:[.,]\\d+)?)?`;
const LENIENT_OFFSET = / ?(?:[Zz]|UTC|GMT|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)/.source;

/** A time whose seconds and offset are optional: `09:30`. */
export const LOCAL_TIME: RegExp = new RegExp(`^${HOUR_AND_MINUTE}(?:${SECONDS})?${OFFSET}?$`);

/** A date and time whose seconds and offset are optional: `2026-01-31T09:30`. */
export const LOCAL_DATE_TIME: RegExp = new RegExp(
  `^${DAY}[Tt]${HOUR_AND_MINUTE}(?:${SECONDS})?${OFFSET}?$`,
);

/** A date and time with an offset, in any common spelling: `2026-01-31 09:30+02`. */
export const LENIENT_DATE_TIME: RegExp = new RegExp(
  `^${DAY}[Tt ]${LENIENT_CLOCK}${LENIENT_OFFSET}$`,
);

/** An RFC 3339 date, with or without a time, and any white space around it. */
export const PADDED_DATE: RegExp = new RegExp(
  `^\\s*${DAY}(?:[Tt]${HOUR_AND_MINUTE}${SECONDS}${OFFSET})?\\s*$`,
);

const LENIENT_TIME = new RegExp(`^${LENIENT_CLOCK}(?:${LENIENT_OFFSET})?$`);
const WITHOUT_OFFSET = new RegExp(`^${DAY}[Tt ]${LENIENT_CLOCK}$`);
const TIME_PARTS = /^(\d\d:\d\d)(:[\d.,]+)? ?(?:([+-]\d\d):?(\d\d)?|([A-Za-z]+))?$/;
const DAY_LENGTH = 'YYYY-MM-DD'.length;

/** Whether the text is a date and time, in any common spelling, that has no offset. */
export function lacksOffset(text: string): boolean {
  return WITHOUT_OFFSET.test(text);
}

/** Rewrites a time as RFC 3339 spells it. A missing offset stays missing; other text is kept. */
export function normalizeTime(text: string): string {
  const parts = LENIENT_TIME.test(text) ? TIME_PARTS.exec(text) : null;
  if (parts === null) return text;
  const [, clock = '', seconds = ':00', offsetHours, offsetMinutes = '00', utc] = parts;
  const offset = offsetHours === undefined ? '' : `${offsetHours}:${offsetMinutes}`;
  return `${clock}${seconds.replace(',', '.')}${utc === undefined ? offset : 'Z'}`;
}

/** Like `normalizeTime`, for a date and time. */
export function normalizeDateTime(text: string): string {
  if (!LENIENT_DATE_TIME.test(text) && !lacksOffset(text)) return text;
  return `${text.slice(0, DAY_LENGTH)}T${normalizeTime(text.slice(DAY_LENGTH + 1))}`;
}

// The three forms of a date in an HTTP header, as in RFC 9110, section 5.6.7.

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const SHORT_WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const LONG_WEEKDAY = '(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const CLOCK = /(?<clock>\d\d:\d\d:\d\d)/.source;

const FORMS = [
  // Sat, 31 Jan 2026 09:30:00 GMT
  `^${SHORT_WEEKDAY}, (?<day>\\d\\d) ${MONTH} (?<year>\\d{4}) ${CLOCK} GMT$`,
  // Saturday, 31-Jan-26 09:30:00 GMT
  `^${LONG_WEEKDAY}, (?<day>\\d\\d)-${MONTH}-(?<year>\\d\\d) ${CLOCK} GMT$`,
  // Sat Jan 31 09:30:00 2026
  `^${SHORT_WEEKDAY} ${MONTH} (?<day>[ \\d]\\d) ${CLOCK} (?<year>\\d{4})$`,
].map((source) => new RegExp(source));

/** The epoch milliseconds of an HTTP date, or NaN. The weekday is not compared with the date. */
export function parseHttpDate(text: string): number {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (parts === undefined) return NaN;
  const { year = '', month = '', day = '', clock = '' } = parts;
  const monthNumber = String(MONTHS.indexOf(month) + 1).padStart(2, '0');
  return parseDateTime(`${fullYear(year)}-${monthNumber}-${day.replace(' ', '0')}T${clock}Z`);
}

/** Two digits stand for the latest such year that is at most 50 years ahead. */
function fullYear(year: string): string {
  if (year.length === 4) return year;
  const latest = new Date().getUTCFullYear() + 50;
  return String(latest - ((latest - Number(year)) % 100));
}
