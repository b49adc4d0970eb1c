import { LOCAL_TIME, normalizeTime } from '../../formats/loose-times.js';
import { isTime } from '../../formats/rfc3339.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type TimeOptions, clockKind } from './clock-kind.js';

const TIME_ISO = clockKind({
  name: 'timeISO',
  strict: { name: 'time', expected: 'a time with an offset, such as 09:30:00Z', test: isTime },
  local: { expected: 'a time, such as 09:30', pattern: LOCAL_TIME },
  normalize: normalizeTime,
});

/**
 * An RFC 3339 time with its offset, kept as a string.
 *
 * @example
 * timeISO({ local: true }).validate('09:30'); // from <input type="time">
 */
export const timeISO: Constructor<string, string, TimeOptions> = (...options: readonly unknown[]) =>
  createValidator(TIME_ISO, undefined, options);
