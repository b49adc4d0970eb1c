// The dates and times that stay strings.
import type { Kind } from '../../compiler/kind.js';
import {
  LOCAL_DATE_TIME,
  LOCAL_TIME,
  normalizeDateTime,
  normalizeTime,
} from '../../formats/loose-times.js';
import { isCalendarDate, isDateTime, isTime } from '../../formats/rfc3339.js';
import { FLAG } from '../../schema/option-specs.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { dayFromDatabase } from '../../values/database.js';
import { formatKind, type TextFormat } from '../shared/format-kind.js';
import { type NearMiss, nearMiss } from '../shared/near-miss.js';
import type { StringOptions, TextNode } from '../shared/text-kind.js';
import {
  departureFromRfc3339,
  LOST_PLUS,
  lostItsPlus,
  namesNoDay,
  sanitizeDateText,
} from './date-text.js';

interface LocalSettings {
  /** The offset and the seconds may be left out, as HTML's time inputs leave them out. */
  readonly local?: boolean;
}

/** The options of `datetimeISO` and `timeISO`. */
export interface TimeOptions extends StringOptions, LocalSettings {}

interface ClockKindParts {
  readonly name: string;
  /** RFC 3339's grammar. */
  readonly strict: Pick<TextFormat, 'name' | 'expected' | 'test'>;
  /** What `local: true` takes as well. */
  readonly local: { readonly expected: string; readonly pattern: RegExp };
  /** Rewrites what a database gives as RFC 3339 spells it. */
  readonly normalize: (text: string) => string;
}

const ENDS_IN_OFFSET = /(?:z|[+-]\d\d:\d\d)$/i;

/** A kind of string that ends in a time of day and its offset. */
function clockKind(parts: ClockKindParts): Kind<TextNode<undefined, LocalSettings>> {
  const { name, strict, local, normalize } = parts;
  const isLocal = (text: string): boolean => local.pattern.test(text) || strict.test(text);
  const explainSpelling = (text: string, expected: string): NearMiss | undefined => {
    if (namesNoDay(text)) return nearMiss(expected, 'noSuchDay');
    return isLocal(normalize(text)) ? nearMiss(expected, departureFromRfc3339(text)) : undefined;
  };
  const strictFormat: TextFormat = {
    ...strict,
    explain(text, { coerces }) {
      if (coerces && lostItsPlus(text, strict.test)) return LOST_PLUS;
      if (!isLocal(text)) return explainSpelling(text, strict.expected);
      const cause = ENDS_IN_OFFSET.test(text) ? 'noSeconds' : 'noOffset';
      return nearMiss(strict.expected, cause, 'local');
    },
  };
  const localFormat: TextFormat = {
    name: strict.name,
    expected: local.expected,
    test: isLocal,
    forms: [{ format: strict.name }, { pattern: local.pattern }],
    explain: (text, { coerces }) =>
      coerces && lostItsPlus(text, isLocal) ? LOST_PLUS : explainSpelling(text, local.expected),
  };
  const formatOf = (options: LocalSettings): TextFormat =>
    options.local ? localFormat : strictFormat;
  return {
    ...formatKind({ module: 'datetime', name, options: { local: FLAG }, formatOf }),
    sanitize: sanitizeDateText,
    fromDatabase: (value, { options }) =>
      typeof value === 'string' && !formatOf(options).test(value) ? normalize(value) : value,
  };
}

const EXPECTED = 'a date, such as 2026-01-31';
const ENDS_IN_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:/;

const FORMAT: TextFormat = {
  name: 'date',
  expected: EXPECTED,
  test: isCalendarDate,
  explain(text) {
    if (namesNoDay(text)) return nearMiss(EXPECTED, 'noSuchDay');
    return ENDS_IN_TIME.test(text) ? nearMiss(EXPECTED, 'hasTime') : undefined;
  },
};

const DATE_ISO: Kind<TextNode<undefined>> = {
  ...formatKind({ module: 'datetime', name: 'dateISO', formatOf: () => FORMAT }),
  sanitize: sanitizeDateText,
  fromDatabase: dayFromDatabase,
};

/**
 * An RFC 3339 calendar date, kept as a string.
 *
 * @example
 * dateISO().validate('2026-01-31'); // '2026-01-31'
 */
export const dateISO: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(DATE_ISO, undefined, options);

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
