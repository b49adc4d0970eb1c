// The dates and times that stay strings.
import { js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import {
  LOCAL_DATE_TIME,
  LOCAL_TIME,
  normalizeDateTime,
  normalizeTime,
} from '../../formats/loose-times.js';
import { isCalendarDate, isDateTime, isTime } from '../../formats/rfc3339.js';
import { COUNT, FLAG, invalidOption, optionSpec } from '../../schema/option-specs.js';
import { refuseInCode } from '../../schema/stored.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { dayFromDatabase, timeFromDatabase } from '../../values/database.js';
import { toTime, toTimeInUTC } from '../../values/time.js';
import {
  BOUND_NAMES,
  boundConstraints,
  type BoundOptions,
  boundSpecs,
  type Scale,
  TIME_WORDS,
  verifyBounds,
} from '../shared/bounds.js';
import { formatKind, type TextFormat } from '../shared/format-kind.js';
import { type NearMiss, nearMiss } from '../shared/near-miss.js';
import { type StringOptions, TEXT_KIND, type TextNode } from '../shared/text-kind.js';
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

/** The options of `datetimeISO` and `timeISO`. A bound is text of the same form, or a `Date`. */
export interface TimeOptions
  extends Omit<StringOptions, 'min' | 'max'>, BoundOptions<Date | string>, LocalSettings {}

type IsoSettings = LocalSettings & BoundOptions<unknown>;
type IsoNode = TextNode<undefined, IsoSettings>;

const MS_PER_DAY = 86_400_000;

function dayOf(value: unknown): number {
  const time = toTime(value);
  if (typeof value === 'string' && !Number.isNaN(time)) return toTime(value.slice(0, 10));
  return Math.floor(time / MS_PER_DAY) * MS_PER_DAY;
}

function timeOfDay(value: unknown): number {
  return typeof value === 'string' ? toTimeInUTC(`1970-01-01T${value}`) : NaN;
}

/** A stored definition may have a number in `min` or `max`, which is a length there. */
function withLengthsApart(node: IsoNode): IsoNode {
  const { min, max, ...others } = node.options;
  if (typeof min !== 'number' && typeof max !== 'number') return node;
  const low = typeof min === 'number' ? { minLength: min } : { min };
  const high = typeof max === 'number' ? { maxLength: max } : { max };
  // Cast: a copy has the same kind.
  return node.withExactly({ ...others, ...low, ...high }) as IsoNode;
}

/** The kind with bounds in time. `timeOf` places a text or a bound in milliseconds, or is NaN. */
function withBounds(
  kind: Kind<IsoNode>,
  expected: string,
  timeOf: (value: unknown) => number,
): Kind<IsoNode> {
  const scale: Scale = {
    words: TIME_WORDS,
    measure: (value) => js`${timeOf}(${value})`,
    toLimit: timeOf,
  };
  const bound = optionSpec(
    expected,
    (setting) => !Number.isNaN(timeOf(setting)) || COUNT.accepts(setting),
  );
  return {
    ...kind,
    aliases: undefined,
    timeOf,
    options: { ...boundSpecs(bound), ...kind.options },
    sanitize: sanitizeDateText,
    verify(node): void {
      TEXT_KIND.verify(node);
      verifyBounds(node, scale);
      for (const name of BOUND_NAMES) {
        if (typeof node.options[name] !== 'number') continue;
        refuseInCode(invalidOption(kind.name, name, `must be ${expected}, and not a number`));
      }
    },
    constraints(given): Constraint[] {
      const node = withLengthsApart(given);
      return [...(kind.constraints?.(node) ?? []), ...boundConstraints(node.options, scale)];
    },
  };
}

interface ClockKindParts {
  readonly name: string;
  /** RFC 3339's grammar. */
  readonly strict: Pick<TextFormat, 'name' | 'expected' | 'test'>;
  /** What `local: true` takes as well. */
  readonly local: { readonly expected: string; readonly pattern: RegExp };
  /** Rewrites a database's text as RFC 3339. */
  readonly normalize: (text: string) => string;
  /** Converts what else a driver may return. */
  readonly convert?: (value: unknown, isLocal: boolean) => unknown;
}

const ENDS_IN_OFFSET = /(?:z|[+-]\d\d:\d\d)$/i;

/** A kind of string that ends in a time of day and its offset. */
function clockKind(parts: ClockKindParts): Kind<IsoNode> {
  const { name, strict, local, normalize, convert } = parts;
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
    ...formatKind<IsoSettings>({ module: 'datetime', name, options: { local: FLAG }, formatOf }),
    fromDatabase(value, { options }): unknown {
      if (typeof value === 'string') {
        return formatOf(options).test(value) ? value : normalize(value);
      }
      return convert ? convert(value, options.local === true) : value;
    },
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

const DATE_ISO = withBounds(
  {
    ...formatKind<IsoSettings>({ module: 'datetime', name: 'dateISO', formatOf: () => FORMAT }),
    fromDatabase: dayFromDatabase,
  },
  'a date such as "2026-01-31"',
  dayOf,
);

/**
 * An RFC 3339 calendar date, kept as a string.
 *
 * @example
 * dateISO().validate('2026-01-31'); // '2026-01-31'
 */
export const dateISO: Constructor<string, string, Omit<TimeOptions, 'local'>> = (
  ...options: readonly unknown[]
) => createValidator(DATE_ISO, undefined, options);

const TIME_ISO = withBounds(
  clockKind({
    name: 'timeISO',
    strict: { name: 'time', expected: 'a time with an offset, such as 09:30:00Z', test: isTime },
    local: { expected: 'a time, such as 09:30', pattern: LOCAL_TIME },
    normalize: normalizeTime,
    convert: timeFromDatabase,
  }),
  'a time such as "09:30:00Z"',
  timeOfDay,
);

/**
 * An RFC 3339 time with its offset, kept as a string.
 *
 * @example
 * timeISO({ local: true }).validate('09:30'); // from <input type="time">
 */
export const timeISO: Constructor<string, string, TimeOptions> = (...options: readonly unknown[]) =>
  createValidator(TIME_ISO, undefined, options);

const DATETIME_ISO = withBounds(
  clockKind({
    name: 'datetimeISO',
    strict: {
      name: 'date-time',
      expected: 'a date and time with an offset, such as 2026-01-31T09:30:00Z',
      test: isDateTime,
    },
    local: { expected: 'a date and time, such as 2026-01-31T09:30', pattern: LOCAL_DATE_TIME },
    normalize: normalizeDateTime,
  }),
  'a date or RFC 3339 text',
  toTimeInUTC,
);

/**
 * An RFC 3339 date and time with its offset, kept as a string. For a `Date`, use `date`.
 *
 * @example
 * datetimeISO({ local: true }).validate('2026-01-31T09:30'); // from <input type="datetime-local">
 */
export const datetimeISO: Constructor<string, string, TimeOptions> = (
  ...options: readonly unknown[]
) => createValidator(DATETIME_ISO, undefined, options);
