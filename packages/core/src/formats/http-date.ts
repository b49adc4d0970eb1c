// The three forms of a date in an HTTP header, as in RFC 9110, section 5.6.7.

import { parseDateTime } from './rfc3339.js';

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
