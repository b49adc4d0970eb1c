import { type Code, js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import {
  lacksOffset,
  LENIENT_DATE_TIME,
  PADDED_DATE,
  parseHttpDate,
  parseLenientDateTime,
} from '../../formats/loose-times.js';
import { isDateTime, parseDateTime } from '../../formats/rfc3339.js';
import type { SchemaNode, TextForm } from '../../schema/node.js';
import { FLAG, type OptionSpec } from '../../schema/option-specs.js';
import { sentencesIf } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isDate } from '../../values/builtins.js';
import { dateFromDatabase } from '../../values/database.js';
import { encodeAs } from '../../values/encoded.js';
import { toTime } from '../../values/time.js';
import { Type } from '../../values/type-mask.js';
import {
  boundConstraints,
  type BoundOptions,
  boundSpecs,
  type Scale,
  TIME_WORDS,
  verifyBounds,
} from '../shared/bounds.js';
import { explainedIssue, type NearMiss, nearMiss } from '../shared/near-miss.js';
import { departureFromRfc3339, LOST_PLUS, lostItsPlus, namesNoDay } from './date-text.js';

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

const EXPECTED = 'a date and time with an offset, such as 2026-01-31T09:30:00Z';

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
  const { coerces } = step;
  const expected = coerces ? `a date, such as 2026-01-31, or ${EXPECTED}` : EXPECTED;
  const passes = (text: string): boolean => !Number.isNaN(parse(text));
  return explainedIssue(step, step.wrongType(expected), (value) => {
    if (typeof value !== 'string' || passes(value)) return undefined;
    if (coerces && lostItsPlus(value, passes)) return LOST_PLUS;
    if (namesNoDay(value)) return nearMiss(expected, 'noSuchDay');
    if (lacksOffset(value)) return nearMiss(expected, 'noOffset');
    if (passes(value.trim())) return nearMiss(expected, 'whiteSpace');
    if (!LENIENT_DATE_TIME.test(value)) return undefined;
    return nearMiss(expected, departureFromRfc3339(value), 'lenient');
  });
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
    js`!(${time} >= ${EARLIEST} && ${time} <= ${LATEST})`,
    step.mode.fromDatabase ? explainedIssue(step, issue, explain) : issue,
  );
}

function readInput(step: Step<DateNode>): void {
  const { value } = step;
  const parse = parserFor(step);
  const time = step.variable(js`NaN`);
  step.when(js`typeof ${value} === 'string'`, () => step.emit(js`${time} = ${parse}(${value});`));
  step.otherwise(() => step.emit(js`if (${isDate}(${value})) ${time} = ${value}.getTime();`));
  step.reportAndDiscardIf(
    js`!(${time} >= ${EARLIEST} && ${time} <= ${LATEST})`,
    inputIssue(step, parse),
  );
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
  expected: () => EXPECTED,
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
