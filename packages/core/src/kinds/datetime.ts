// `date`, and the dates and times that stay strings.
import { type Code, js } from '../compiler/code.js';
import type { Kind } from '../compiler/kind.js';
import { holdsOutput } from '../compiler/mode.js';
import type { Step } from '../compiler/step.js';
import {
  LENIENT_DATE_TIME,
  LOCAL_DATE_TIME,
  LOCAL_TIME,
  PADDED_DATE,
  lacksOffset,
  normalizeDateTime,
  normalizeTime,
  parseHttpDate,
} from '../formats/loose-times.js';
import { isCalendarDate, isDateTime, isTime, parseDateTime } from '../formats/rfc3339.js';
import type { TextForm } from '../schema/node.js';
import { type OptionSpec, COUNT, FLAG, optionSpec } from '../schema/option-specs.js';
import { isLoadingDefinition } from '../schema/stored.js';
import { sentencesIf } from '../schema/wording.js';
import type { RawOptions } from '../types/options.js';
import type { Constructor } from '../types/schema-of.js';
import { createValidator } from '../validator/validator.js';
import { isDate } from '../values/builtins.js';
import { dateFromDatabase, dayFromDatabase, timeFromDatabase } from '../values/database.js';
import { encodeAs } from '../values/encoded.js';
import { toTime, toTimeInUTC } from '../values/time.js';
import { Type } from '../values/type-mask.js';
import { type StringOptions, type TextFormat, formatKind } from './primitive/string.js';
import { type BoundOptions, bounds } from './shared/limits.js';
import { type NodeOf, mix } from './shared/mixins.js';
import { type NearMiss, rejectTypeIf } from './shared/near-miss.js';

const SPACE_BEFORE_OFFSET = / (\d\d(?::?\d\d)?)$/;
const STARTS_AS_DAY = /^\d{4}-\d\d-\d\d/;

/** Finds a "+" that a URL's query turned into a space, or a day that does not exist. */
function explainDay(text: string, passes: TextFormat['test'], step: Step): NearMiss | undefined {
  const hasLostPlus = step.coerces && passes(text.replace(SPACE_BEFORE_OFFSET, '+$1'));
  if (hasLostPlus) return { cause: 'plusAsSpace' };
  const day = STARTS_AS_DAY.exec(text)?.[0];
  return day === undefined || isCalendarDate(day) ? undefined : { cause: 'noSuchDay' };
}

/** How a time, with or without a date, departs from RFC 3339, given that other programs write it. */
function departureOf(text: string): NearMiss['cause'] {
  const hasDay = STARTS_AS_DAY.test(text);
  if (hasDay && text[10] === ' ') return 'spaceForT';
  if (text[hasDay ? 16 : 5] !== ':') return 'noSeconds';
  return text.includes(',') ? 'decimalComma' : 'offsetSpelling';
}

/** The options of `date`. A bound is a `Date`, an RFC 3339 string or a plain date. */
export interface DateOptions extends RawOptions<Date, Date | string>, BoundOptions<Date | string> {
  /** Also read `+0200`, `+02` and `UTC` as offsets, a space for `T`, and a time without seconds. */
  readonly lenient?: boolean;
  /** For `fromDatabase`: a stored time without an offset is in UTC, as SQLite's own are. */
  readonly storedInUTC?: boolean;
}

type DateNode = NodeOf<DateOptions>;

/** Returns epoch milliseconds, or NaN. */
type Parser = (text: string) => number;

/** RFC 3339 has years of four digits. */
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

const DATE_TIME_WORDS = 'a date and time with an offset, such as 2026-01-31T09:30:00Z';
const DAY_WORDS = 'a date, such as 2026-01-31';

const BOUND: OptionSpec = {
  expected: 'a date or RFC 3339 text',
  accepts: (setting) => !Number.isNaN(toTime(setting)),
  normalize: (setting) => new Date(toTime(setting)),
};

function orElse(first: Parser, second: Parser): Parser {
  return (text) => {
    const time = first(text);
    return Number.isNaN(time) ? second(text) : time;
  };
}

function parserFor({ options, mode, coerces }: Step<DateNode>): Parser {
  const strict = coerces ? toTime : parseDateTime;
  const ownForms = options.lenient
    ? orElse(strict, (text) => parseDateTime(normalizeDateTime(text)))
    : strict;
  if (!coerces || mode.strictText) return ownForms;
  const parse = mode.text === 'commas' ? orElse(ownForms, parseHttpDate) : ownForms;
  return (text) => parse(text.trim());
}

function explainInput(value: unknown, step: Step, parse: Parser): NearMiss | undefined {
  const passes = (text: string): boolean => !Number.isNaN(parse(text));
  if (typeof value !== 'string' || passes(value)) return undefined;
  const miss = explainDay(value, passes, step);
  if (miss) return miss;
  if (lacksOffset(value)) return { cause: 'noOffset' };
  if (passes(value.trim())) return { cause: 'whiteSpace' };
  return LENIENT_DATE_TIME.test(value)
    ? { cause: departureOf(value), option: 'lenient' }
    : undefined;
}

function explainOutput(value: unknown, { mode }: Step): NearMiss | undefined {
  if (!mode.fromDatabase || typeof value !== 'string' || !lacksOffset(value)) return undefined;
  return { cause: 'noOffset', option: 'storedInUTC', words: 'is text without an offset' };
}

function readDate(step: Step<DateNode>): void {
  const { value } = step;
  const timeOfDate = js`${isDate}(${value}) ? ${value}.getTime() : NaN`;
  const isWrong = (time: Code): Code => js`!(${time} >= ${EARLIEST} && ${time} <= ${LATEST})`;
  if (holdsOutput(step.mode)) {
    return rejectTypeIf(step, isWrong(step.variable(timeOfDate)), explainOutput, 'a valid Date');
  }
  const parse = parserFor(step);
  const time = step.variable(js`typeof ${value} === 'string' ? ${parse}(${value}) : ${timeOfDate}`);
  const expected = step.coerces ? `${DAY_WORDS}, or ${DATE_TIME_WORDS}` : DATE_TIME_WORDS;
  rejectTypeIf(step, isWrong(time), (given) => explainInput(given, step, parse), expected);
  // The output is a new date, so that changing it leaves the input alone.
  step.set(js`new Date(${time})`);
}

/** A subclass may spell its time with an offset. Whatever else its `toJSON` returns is not sent. */
function withCheckedSpelling(date: Date): unknown {
  const { prototype } = Date;
  if (date.toJSON === prototype.toJSON && date.toISOString === prototype.toISOString) return date;
  const text: unknown = date.toJSON();
  const isValid = typeof text === 'string' && isDateTime(text);
  return isValid ? encodeAs(date, text) : new Date(date.getTime());
}

function textForms({ options }: DateNode, coerce: boolean): TextForm[] {
  const forms: TextForm[] = [{ format: 'date-time' }];
  if (options.lenient) forms.push({ pattern: LENIENT_DATE_TIME });
  if (coerce) forms.push({ format: 'date' }, { pattern: PADDED_DATE, tolerated: true });
  return forms;
}

const DATE_BOUNDS = bounds(BOUND, { measure: (value) => js`${value}.getTime()`, toLimit: toTime });

const DATE: Kind<DateNode> = {
  ...mix(DATE_BOUNDS, { options: { lenient: FLAG, storedInUTC: FLAG } }),
  module: 'datetime',
  name: 'date',
  expected: () => DATE_TIME_WORDS,
  accepts: () => Type.date | Type.string,
  produces: () => Type.date,
  changesValue: () => true,
  textForms,
  rejectsEmpty: true,
  ownsInstance: isDate,
  fromDatabase: (value, { options }) => dateFromDatabase(value, options.storedInUTC === true),
  read: readDate,
  format(step): void {
    if (holdsOutput(step.mode)) step.set(js`${withCheckedSpelling}(${step.value})`);
  },
  remarks: ({ options }) =>
    sentencesIf(
      [options.lenient, 'It may have a space for "T", no seconds, or an offset such as +02.'],
      [options.storedInUTC, 'From a database, a time without an offset is taken as UTC.'],
    ),
};

/**
 * A `Date`, read from a `Date` or from an RFC 3339 string.
 *
 * @example
 * date({ min: '2020-01-01' }).validate('2026-01-31T09:30:00Z'); // a Date
 */
export const date: Constructor<Date, Date | string, DateOptions> = (
  ...options: readonly unknown[]
) => createValidator(DATE, undefined, options);

/** The options of `datetimeISO` and `timeISO`. A bound is text of the same form, or a `Date`. */
export interface TimeOptions
  extends Omit<StringOptions, 'min' | 'max'>, BoundOptions<Date | string> {
  /** The offset and the seconds may be left out, as HTML's time inputs leave them out. */
  readonly local?: boolean;
}

type IsoNode = NodeOf<TimeOptions>;

/** What sets one of the three ISO kinds apart. */
interface IsoParts {
  readonly name: string;
  readonly strict: TextFormat;
  /** What `local: true` takes, if the kind has that option. */
  readonly local?: TextFormat;
  /** A bound in words. */
  readonly bound: string;
  /** Places a text or a bound in milliseconds, or returns NaN. */
  readonly timeOf: (value: unknown) => number;
  /** Converts what a driver returns, if that does not have the format. */
  readonly convert: (value: unknown, isLocal: boolean) => unknown;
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

function isoKind({ name, strict, local, bound, timeOf, convert }: IsoParts): Kind<IsoNode> {
  const formatOf = (options: IsoNode['options']): TextFormat => (options.local && local) || strict;
  const isBound = (setting: unknown): boolean =>
    !Number.isNaN(timeOf(setting)) || (isLoadingDefinition() && COUNT.accepts(setting));
  const measure = (value: Code): Code => js`${timeOf}(${value})`;
  const text = formatKind(formatOf, {
    module: 'datetime',
    name,
    options: local && { local: FLAG },
  });
  const kind = mix(text, bounds(optionSpec(bound, isBound), { measure, toLimit: timeOf }));
  return {
    ...kind,
    aliases: undefined,
    timeOf,
    fromDatabase: (value, { options }) =>
      typeof value === 'string' && formatOf(options).test(value)
        ? value
        : convert(value, options.local === true),
    sanitize(step): void {
      const { mode, value } = step;
      // White space around a date in a query, a header or a form is dropped.
      if (step.coerces && mode.text && !mode.strictText) step.set(js`${value}.trim()`);
      kind.sanitize?.(step);
    },
    constraints: (node) => kind.constraints?.(withLengthsApart(node)) ?? [],
  };
}

const ENDS_IN_OFFSET = /(?:z|[+-]\d\d:\d\d)$/i;

/** The formats of strings that end in a time of day. `normalize` rewrites other spellings of one. */
function clockFormats(
  strict: TextFormat,
  local: { readonly expected: string; readonly pattern: RegExp },
  normalize: (text: string) => string,
): Pick<IsoParts, 'strict' | 'local'> {
  const isLocal = (text: string): boolean => local.pattern.test(text) || strict.test(text);
  const explainClock = (text: string): NearMiss | undefined => {
    const lack = ENDS_IN_OFFSET.test(text) ? 'noSeconds' : 'noOffset';
    if (isLocal(text)) return { cause: lack, option: 'local' };
    return isLocal(normalize(text)) ? { cause: departureOf(text) } : undefined;
  };
  const explaining = (format: TextFormat): TextFormat => ({
    ...format,
    explain: (text, step) => explainDay(text, format.test, step) ?? explainClock(text),
  });
  const forms = [{ format: strict.name }, { pattern: local.pattern }];
  return {
    strict: explaining(strict),
    local: explaining({ name: strict.name, expected: local.expected, test: isLocal, forms }),
  };
}

const MS_PER_DAY = 86_400_000;
const ENDS_IN_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:/;

const DATE_ISO = isoKind({
  name: 'dateISO',
  strict: {
    name: 'date',
    expected: DAY_WORDS,
    test: isCalendarDate,
    explain: (text, step) =>
      explainDay(text, isCalendarDate, step) ??
      (ENDS_IN_TIME.test(text) ? { cause: 'hasTime' } : undefined),
  },
  bound: 'a date such as "2026-01-31"',
  timeOf(value): number {
    const time = toTime(value);
    if (typeof value === 'string' && !Number.isNaN(time)) return toTime(value.slice(0, 10));
    return Math.floor(time / MS_PER_DAY) * MS_PER_DAY;
  },
  convert: dayFromDatabase,
});

/**
 * An RFC 3339 calendar date, kept as a string.
 *
 * @example
 * dateISO().validate('2026-01-31'); // '2026-01-31'
 */
export const dateISO: Constructor<string, string, Omit<TimeOptions, 'local'>> = (
  ...options: readonly unknown[]
) => createValidator(DATE_ISO, undefined, options);

const TIME_ISO = isoKind({
  name: 'timeISO',
  ...clockFormats(
    { name: 'time', expected: 'a time with an offset, such as 09:30:00Z', test: isTime },
    { expected: 'a time, such as 09:30', pattern: LOCAL_TIME },
    normalizeTime,
  ),
  bound: 'a time such as "09:30:00Z"',
  timeOf: (value) => (typeof value === 'string' ? toTimeInUTC(`1970-01-01T${value}`) : NaN),
  convert: timeFromDatabase,
});

/**
 * An RFC 3339 time with its offset, kept as a string.
 *
 * @example
 * timeISO({ local: true }).validate('09:30'); // from <input type="time">
 */
export const timeISO: Constructor<string, string, TimeOptions> = (...options: readonly unknown[]) =>
  createValidator(TIME_ISO, undefined, options);

const DATETIME_ISO = isoKind({
  name: 'datetimeISO',
  ...clockFormats(
    { name: 'date-time', expected: DATE_TIME_WORDS, test: isDateTime },
    { expected: 'a date and time, such as 2026-01-31T09:30', pattern: LOCAL_DATE_TIME },
    normalizeDateTime,
  ),
  bound: BOUND.expected,
  timeOf: toTimeInUTC,
  convert: (value) => (typeof value === 'string' ? normalizeDateTime(value) : value),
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
