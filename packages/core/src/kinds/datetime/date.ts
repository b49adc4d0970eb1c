import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { isDateTime, parseDateTime } from '../../formats/rfc3339.js';
import type { SchemaNode } from '../../schema/node.js';
import type { OptionSpec } from '../../schema/option-specs.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isDate } from '../../values/builtins.js';
import { toTime } from '../../values/time.js';
import { Type } from '../../values/type-mask.js';
import {
  type BoundOptions,
  type Scale,
  boundConstraints,
  boundSpecs,
  verifyBounds,
} from '../shared/bounds.js';
import { LOST_PLUS, lostItsPlus } from './lost-plus.js';

/** The options of `date`. A bound is a `Date`, RFC 3339 text or a plain date. */
export interface DateOptions extends RawOptions<Date, Date | string>, BoundOptions<Date | string> {}

/** RFC 3339 has years of four digits. */
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

const EXPECTED = 'a date and time with an offset, such as 2026-01-31T09:30:00Z';

const TIMES: Scale = {
  words: { min: 'on or after', max: 'on or before', exclusiveMin: 'after', exclusiveMax: 'before' },
  measure: (value) => js`${value}.getTime()`,
  toLimit: toTime,
};

const BOUND: OptionSpec = {
  expected: 'a date or RFC 3339 text',
  accepts: (setting) => !Number.isNaN(toTime(setting)),
  normalize: (setting) => new Date(toTime(setting)),
};

function readDate(step: Step): void {
  const { value, mode } = step;
  const time = step.variable(js`NaN`);
  // Output is a `Date`. Text there is a wrong value, unless it is still what was given.
  const readsText = !holdsOutput(mode);
  step.when(js`typeof ${value} === 'string' && ${readsText}`, () => {
    step.emit(js`${time} = ${step.coerces ? toTime : parseDateTime}(${value});`);
  });
  step.otherwise(() => step.emit(js`if (${isDate}(${value})) ${time} = ${value}.getTime();`));
  step.when(js`!(${time} >= ${EARLIEST} && ${time} <= ${LATEST})`, () => {
    if (step.coerces) {
      step.reject(js`typeof ${value} === 'string' && ${lostItsPlus}(${value}, ${isDateTime})`, {
        ...step.wrongType(),
        message: LOST_PLUS,
      });
    }
    const text = step.coerces ? `a date, such as 2026-01-31, or ${EXPECTED}` : EXPECTED;
    step.reject(js`true`, step.wrongType(readsText ? text : 'a valid Date'));
  });
  // The output is a new date, so that changing it leaves the input alone.
  if (readsText) step.set(js`new Date(${time})`);
}

const DATE: Kind<SchemaNode<undefined, BoundOptions<Date>>> = {
  module: 'datetime',
  name: 'date',
  options: boundSpecs(BOUND),
  verify: (node) => verifyBounds(node, TIMES),
  expected: () => EXPECTED,
  accepts: () => Type.date | Type.string,
  produces: () => Type.date,
  changesValue: () => true,
  ownsInstance: isDate,
  read: readDate,
  constraints: ({ options }) => boundConstraints(options, TIMES),
};

/** A `Date`, read from a `Date` or from RFC 3339 text. */
export const date: Constructor<Date, Date | string, DateOptions> = (...options) =>
  createValidator(DATE, undefined, options);
