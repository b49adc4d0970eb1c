// `date`, and the dates and times that stay strings.
import { type Code, js } from '../compiler/code.js';
import type { Constraint, Kind } from '../compiler/kind.js';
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
  parseLenientDateTime,
} from '../formats/loose-times.js';
import { isCalendarDate, isDateTime, isTime, parseDateTime } from '../formats/rfc3339.js';
import type { SchemaNode, TextForm } from '../schema/node.js';
import { type OptionSpec, COUNT, FLAG, invalidOption, optionSpec } from '../schema/option-specs.js';
import { refuseInCode } from '../schema/stored.js';
import { sentencesIf } from '../schema/wording.js';
import type { RawOptions } from '../types/options.js';
import type { Constructor } from '../types/schema-of.js';
import { createValidator } from '../validator/validator.js';
import { isDate } from '../values/builtins.js';
import { dateFromDatabase, dayFromDatabase, timeFromDatabase } from '../values/database.js';
import { encodeAs } from '../values/encoded.js';
import { toTime, toTimeInUTC } from '../values/time.js';
import { Type } from '../values/type-mask.js';
import {
  type StringOptions,
  type TextFormat,
  type TextNode,
  TEXT_KIND,
  formatKind,
} from './primitive/string.js';
import {
  type BoundOptions,
  type Scale,
  BOUND_NAMES,
  TIME_WORDS,
  boundConstraints,
  boundSpecs,
  verifyBounds,
} from './shared/limits.js';
import { type Cause, type NearMiss, explainedIssue, nearMiss } from './shared/near-miss.js';

const LOST_PLUS: NearMiss = {
  message: 'has a space where its offset needs a "+"; in a URL, send "+" as %2B',
  params: { cause: 'plusAsSpace' },
};

const SPACE_BEFORE_OFFSET = / (\d\d(?::?\d\d)?)$/;
const STARTS_AS_DAY = /^\d{4}-\d\d-\d\d/;

/** Finds a "+" that a URL's query turned into a space, or a day that does not exist. */
export function explainDate(
  text: string,
  { expected, test }: Pick<TextFormat, 'expected' | 'test'>,
  step: Step,
): NearMiss | undefined {
  if (step.coerces && test(text.replace(SPACE_BEFORE_OFFSET, '+$1'))) return LOST_PLUS;
  const day = STARTS_AS_DAY.exec(text)?.[0];
  return day === undefined || isCalendarDate(day) ? undefined : nearMiss(expected, 'noSuchDay');
}

/** How a time, with or without a date, departs from RFC 3339, given that other programs write it. */
function departureFromRfc3339(text: string): Cause {
  const hasDay = STARTS_AS_DAY.test(text);
  if (hasDay && text[10] === ' ') return 'spaceForT';
  if (text[hasDay ? 16 : 5] !== ':') return 'noSeconds';
  return text.includes(',') ? 'decimalComma' : 'offsetSpelling';
}

interface DateSettings {
  /** Also read `+0200`, `+02` and `UTC` as offsets, a space for `T`, and a time without seconds. */
  readonly lenient?: boolean;
  /** For `fromDatabase`: a stored time without an offset is in UTC, as SQLite's own are. */
  readonly storedInUTC?: boolean;
}

/** The options of `date`. A bound is a `Date`, an RFC 3339 string or a plain date. */
export interface DateOptions
  extends RawOptions<Date, Date | string>, BoundOptions<Date | string>, DateSettings {}

type DateNode = SchemaNode<undefined, BoundOptions<Date> & DateSettings>;

/** Returns epoch milliseconds, or NaN. */
type Parser = (text: string) => number;

/** RFC 3339 has years of four digits. */
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

const DATE_TIME_WORDS = 'a date and time with an offset, such as 2026-01-31T09:30:00Z';

const TIMES: Scale = {
  words: TIME_WORDS,
  measure: (value) => js`${value}.getTime()`,
  toLimit: toTime,
};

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
  if (!coerces) return options.lenient ? parseLenientDateTime : parseDateTime;
  const ownForms = options.lenient ? orElse(toTime, parseLenientDateTime) : toTime;
  if (mode.strictText) return ownForms;
  const parse = mode.text === 'commas' ? orElse(ownForms, parseHttpDate) : ownForms;
  return (text) => parse(text.trim());
}

function inputIssue(step: Step<DateNode>, parse: Parser): Code {
  const expected = step.coerces
    ? `a date, such as 2026-01-31, or ${DATE_TIME_WORDS}`
    : DATE_TIME_WORDS;
  const passes = (text: string): boolean => !Number.isNaN(parse(text));
  return explainedIssue(step, step.wrongType(expected), (value) => {
    if (typeof value !== 'string' || passes(value)) return undefined;
    const miss = explainDate(value, { expected, test: passes }, step);
    if (miss) return miss;
    if (lacksOffset(value)) return nearMiss(expected, 'noOffset');
    if (passes(value.trim())) return nearMiss(expected, 'whiteSpace');
    if (!LENIENT_DATE_TIME.test(value)) return undefined;
    return nearMiss(expected, departureFromRfc3339(value), 'lenient');
  });
}

function isOutOfRange(time: Code): Code {
  return js`!(${time} >= ${EARLIEST} && ${time} <= ${LATEST})`;
}

function hasOwnSpelling(date: Date): boolean {
  return date.toJSON !== Date.prototype.toJSON || date.toISOString !== Date.prototype.toISOString;
}

/** A subclass may spell its time with an offset. Whatever else its `toJSON` returns is not sent. */
function withCheckedSpelling(date: Date): unknown {
  const text: unknown = date.toJSON();
  return typeof text === 'string' && isDateTime(text)
    ? encodeAs(date, text)
    : new Date(date.getTime());
}

function readOutput(step: Step<DateNode>): void {
  const { value } = step;
  const time = step.variable(js`${isDate}(${value}) ? ${value}.getTime() : NaN`);
  const issue = step.wrongType('a valid Date');
  const explain = (given: unknown): NearMiss | undefined =>
    typeof given === 'string' && lacksOffset(given)
      ? nearMiss('a valid Date', 'noOffset', 'storedInUTC', 'is text without an offset')
      : undefined;
  step.reportAndDiscardIf(
    isOutOfRange(time),
    step.mode.fromDatabase ? explainedIssue(step, issue, explain) : issue,
  );
}

function readInput(step: Step<DateNode>): void {
  const { value } = step;
  const parse = parserFor(step);
  const time = step.variable(js`NaN`);
  step.when(js`typeof ${value} === 'string'`, () => step.emit(js`${time} = ${parse}(${value});`));
  step.otherwise(() => step.emit(js`if (${isDate}(${value})) ${time} = ${value}.getTime();`));
  step.reportAndDiscardIf(isOutOfRange(time), inputIssue(step, parse));
  // The output is a new date, so that changing it leaves the input alone.
  step.set(js`new Date(${time})`);
}

function textForms({ options }: DateNode, coerce: boolean): TextForm[] {
  const forms: TextForm[] = [{ format: 'date-time' }];
  if (options.lenient) forms.push({ pattern: LENIENT_DATE_TIME });
  if (coerce) forms.push({ format: 'date' }, { pattern: PADDED_DATE, tolerated: true });
  return forms;
}

const DATE: Kind<DateNode> = {
  module: 'datetime',
  name: 'date',
  options: { ...boundSpecs(BOUND), lenient: FLAG, storedInUTC: FLAG },
  verify: (node) => verifyBounds(node, TIMES),
  expected: () => DATE_TIME_WORDS,
  accepts: () => Type.date | Type.string,
  produces: () => Type.date,
  changesValue: () => true,
  textForms,
  rejectsEmpty: true,
  ownsInstance: isDate,
  fromDatabase: (value, { options }) => dateFromDatabase(value, options.storedInUTC === true),
  read: (step) => (holdsOutput(step.mode) ? readOutput(step) : readInput(step)),
  constraints: ({ options }) => boundConstraints(options, TIMES),
  format(step): void {
    const { value, mode } = step;
    if (!holdsOutput(mode)) return;
    step.when(js`${hasOwnSpelling}(${value})`, () =>
      step.set(js`${withCheckedSpelling}(${value})`),
    );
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
    sanitize(step): void {
      const { mode, value } = step;
      // White space around a date in a query, a header or a form is dropped.
      if (step.coerces && mode.text && !mode.strictText) step.set(js`${value}.trim()`);
      TEXT_KIND.sanitize(step);
    },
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
  const explaining = (format: TextFormat): TextFormat => ({
    ...format,
    explain: (text, step) => explainDate(text, format, step) ?? explainClock(text, format.expected),
  });
  const explainClock = (text: string, expected: string): NearMiss | undefined => {
    const lack = ENDS_IN_OFFSET.test(text) ? 'noSeconds' : 'noOffset';
    if (isLocal(text)) return nearMiss(expected, lack, 'local');
    return isLocal(normalize(text)) ? nearMiss(expected, departureFromRfc3339(text)) : undefined;
  };
  const forms = [{ format: strict.name }, { pattern: local.pattern }];
  const localFormat = explaining({ ...strict, expected: local.expected, test: isLocal, forms });
  const strictFormat = explaining(strict);
  const formatOf = (options: LocalSettings): TextFormat =>
    options.local ? localFormat : strictFormat;
  return {
    ...formatKind<IsoSettings>({ module: 'datetime', name, options: { local: FLAG } }, formatOf),
    fromDatabase(value, { options }): unknown {
      if (typeof value === 'string') {
        return formatOf(options).test(value) ? value : normalize(value);
      }
      return convert ? convert(value, options.local === true) : value;
    },
  };
}

const DAY_WORDS = 'a date, such as 2026-01-31';
const ENDS_IN_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:/;

const DAY_FORMAT: TextFormat = {
  name: 'date',
  expected: DAY_WORDS,
  test: isCalendarDate,
  explain: (text, step) =>
    explainDate(text, DAY_FORMAT, step) ??
    (ENDS_IN_TIME.test(text) ? nearMiss(DAY_WORDS, 'hasTime') : undefined),
};

const DATE_ISO = withBounds(
  {
    ...formatKind<IsoSettings>({ module: 'datetime', name: 'dateISO' }, () => DAY_FORMAT),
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
    strict: { name: 'date-time', expected: DATE_TIME_WORDS, test: isDateTime },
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
