import { lacksOffset, normalizeDateTime } from '../formats/loose-times.js';
import { parseDate, parseDateTime } from '../formats/rfc3339.js';
import { isDate } from './builtins.js';

/** The time of a `Date`, of RFC 3339 text or of a plain date. For anything else, `NaN`. */
export function toTime(value: unknown): number {
  if (isDate(value)) return value.getTime();
  if (typeof value !== 'string') return NaN;
  return value.length === 10 ? parseDate(value) : parseDateTime(value);
}

/** Like `toTime`, for any common spelling. A time without an offset counts as UTC. */
export function toTimeInUTC(value: unknown): number {
  const time = toTime(value);
  if (!Number.isNaN(time) || typeof value !== 'string') return time;
  return parseDateTime(normalizeDateTime(lacksOffset(value) ? `${value}Z` : value));
}

/**
 * A bound without the middle of a very long text, which in a time is digits below the millisecond.
 * Each row of a list reads the bound that its ref leads to, so this keeps the work linear.
 */
export function abridged(bound: unknown): unknown {
  const isLong = typeof bound === 'string' && bound.length > 64;
  return isLong ? bound.slice(0, 32) + bound.slice(-32) : bound;
}
