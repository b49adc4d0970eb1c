import { LOCAL_DATE_TIME, normalizeDateTime } from '../../formats/loose-times.js';
import { isDateTime } from '../../formats/rfc3339.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type TimeOptions, clockKind } from './clock-kind.js';

const DATETIME_ISO = clockKind({
  name: 'datetimeISO',
  strict: {
    name: 'date-time',
    expected: 'a date and time with an offset, such as 2026-01-31T09:30:00Z',
    test: isDateTime,
  },
  local: { expected: 'a date and time, such as 2026-01-31T09:30', pattern: LOCAL_DATE_TIME },
  normalize: normalizeDateTime,
});

/**
 * An RFC 3339 date and time with its offset, kept as a string. For a `Date`, use `date`.
 *
 * @example
 * datetimeISO({ local: true }).validate('2026-01-31T09:30'); // from <input type="datetime-local">
 */
export const datetimeISO: Constructor<string, string, TimeOptions> = (
  ...options: readonly unknown[]
) => createValidator(DATETIME_ISO, undefined, options);
