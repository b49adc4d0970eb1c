// `number`, `integer` and `bigint`.
import { type Code, js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { type OptionSpec, optionSpec, orRef } from '../../schema/option-specs.js';
import type { Ref } from '../../schema/ref.js';
import { expectation, show } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { bigintFromDatabase, hasTooManyDigits, numberFromDatabase } from '../../values/database.js';
import { encodeAs } from '../../values/encoded.js';
import {
  DECIMAL_TEXT,
  INTEGER_TEXT,
  LENIENT_INTEGER_TEXT,
  LONGEST_BIGINT_TEXT,
  numberFromText,
  toBigInt,
} from '../../values/text.js';
import { Type } from '../../values/type-mask.js';
import { type BoundOptions, bounds } from '../shared/limits.js';
import { type NodeOf, mix } from '../shared/mixins.js';
import { type NearMiss, rejectTypeIf } from '../shared/near-miss.js';

/** Whether a number is a multiple of a step, in decimal arithmetic. An invalid step passes. */
function isMultiple(value: number, step: unknown): boolean {
  if (typeof step !== 'number' || !Number.isFinite(step) || step <= 0) return true;
  if (Number.isSafeInteger(step) && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
    return value % step === 0;
  }
  const [valueDigits, valueExponent] = toDecimal(value);
  const [stepDigits, stepExponent] = toDecimal(step);
  const shift = valueExponent - stepExponent;
  if (shift < 0) return valueDigits === 0n;
  return (valueDigits * 10n ** BigInt(shift)) % stepDigits === 0n;
}

/** The number as digits with no trailing zero, times ten to an exponent. */
function toDecimal(value: number): [digits: bigint, exponent: number] {
  const [mantissa = '', exponent = ''] = value.toExponential().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** The options of `number` and `integer`. */
export interface NumberOptions extends RawOptions<number>, BoundOptions<number> {
  /** In decimal terms: 0.07 is a multiple of 0.01. */
  readonly multipleOf?: number | Ref;
}

type NumberNode = NodeOf<NumberOptions>;

const NUMBER_BOUNDS = bounds(optionSpec('a finite number', Number.isFinite));
const STEP = optionSpec('a number above 0', (step) => Number.isFinite(step) && Number(step) > 0);

function multipleConstraints({ options: { multipleOf } }: NumberNode): Constraint[] {
  if (multipleOf === undefined) return [];
  const violated = (step: Step): Code =>
    js`!${isMultiple}(${step.value}, ${step.setting(multipleOf)})`;
  const message = `must be a multiple of ${show(multipleOf)}`;
  return [{ ...expectation('multipleOf', multipleOf, message), violated }];
}

const MULTIPLES = { options: { multipleOf: orRef(STEP) }, constraints: multipleConstraints };

/** Past 2^53 - 1, the number that arrives is not always the one that was sent. */
function isUnsafe(value: unknown): boolean {
  if (typeof value === 'string') return DECIMAL_TEXT.test(value) && isUnsafe(Number(value));
  return Number.isFinite(value) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
}

function explainNumber(value: unknown, { node, mode, coerces }: Step): NearMiss | undefined {
  if (mode.fromDatabase && hasTooManyDigits(value)) return { cause: 'tooManyDigits' };
  const hasSafeRange = coerces || node.kind.name === 'integer';
  return hasSafeRange && isUnsafe(value) ? { cause: 'unsafeNumber' } : undefined;
}

function numberKind(name: string, expected: string, isOfKind: Code): Kind<NumberNode> {
  return {
    ...mix<NumberNode>(NUMBER_BOUNDS, MULTIPLES),
    module: 'primitive',
    name,
    expected: () => expected,
    accepts: () => Type.number,
    textForms: (_, coerce) => (coerce ? [{ pattern: DECIMAL_TEXT }] : []),
    rejectsEmpty: true,
    fromDatabase: numberFromDatabase,
    read(step): void {
      const { value } = step;
      if (step.coerces) {
        step.emit(js`if (typeof ${value} === 'string') ${value} = ${numberFromText}(${value});`);
      }
      rejectTypeIf(step, js`!${isOfKind}(${value})`, explainNumber);
    },
  };
}

const NUMBER = numberKind('number', 'a number', js`Number.isFinite`);
const INTEGER = numberKind('integer', 'an integer', js`Number.isSafeInteger`);
const WHOLE_NUMBER = numberKind('integer', 'an integer', js`Number.isInteger`);

/**
 * A finite number.
 *
 * @example
 * number({ exclusiveMin: 0, multipleOf: 0.01 });
 */
export const number: Constructor<number, number, NumberOptions> = (
  ...options: readonly unknown[]
) => createValidator(NUMBER, undefined, options);

/**
 * A safe integer: at most 2^53 - 1 either way.
 *
 * @example
 * integer({ min: 1, max: 100, default: 20 });
 */
export const integer: Constructor<number, number, NumberOptions> = (
  ...options: readonly unknown[]
) => createValidator(INTEGER, undefined, options);

/** JSON Schema's `integer`, which has no limit. Only imported schemas use it. */
export const wholeNumber: typeof integer = (...options: readonly unknown[]) =>
  createValidator(WHOLE_NUMBER, undefined, options);

/** What `bigint` reads: a bigint, decimal text or a safe integer. */
export type BigIntInput = bigint | string | number;

/** The options of `bigint`. */
export interface BigIntOptions extends RawOptions<bigint, BigIntInput>, BoundOptions<BigIntInput> {}

const BIGINT_BOUND: OptionSpec = {
  expected: 'a bigint, decimal text or a safe integer',
  accepts: (setting) => typeof toBigInt(setting, false) === 'bigint',
  normalize: (setting) => toBigInt(setting, false),
};

/** `JSON.parse` or the driver has already rounded an unsafe integer, so its digits are lost. */
function explainBigInt(value: unknown, { mode }: Step): NearMiss | undefined {
  if (!Number.isInteger(value) || (holdsOutput(mode) && !mode.fromDatabase)) return undefined;
  const words = holdsOutput(mode)
    ? 'may have been rounded by the driver; have it return a bigint or a string'
    : 'is too large to be read exactly as a JSON number; send it as text, in quotes';
  return { cause: 'unsafeNumber', words };
}

const BIGINT: Kind = {
  ...bounds(BIGINT_BOUND),
  module: 'primitive',
  name: 'bigint',
  expected: () => 'a whole number, as decimal text or a safe integer',
  accepts: () => Type.bigint | Type.string | Type.number,
  produces: () => Type.bigint,
  changesValue: () => true,
  textForms: (_, coerce) => [
    { pattern: coerce ? LENIENT_INTEGER_TEXT : INTEGER_TEXT, maxLength: LONGEST_BIGINT_TEXT },
  ],
  rejectsEmpty: true,
  fromDatabase: bigintFromDatabase,
  read(step): void {
    const { value, mode } = step;
    if (!holdsOutput(mode)) step.set(js`${toBigInt}(${value}, ${step.coerces})`);
    const expected = holdsOutput(mode) ? 'a bigint' : undefined;
    rejectTypeIf(step, js`typeof ${value} !== 'bigint'`, explainBigInt, expected);
  },
  format(step): void {
    if (isWriting(step.mode)) step.set(js`${encodeAs}(${step.value}, String(${step.value}))`);
  },
};

/**
 * A whole number of any size. JSON holds it as text, of at most 4,096 characters.
 *
 * @example
 * bigint().validate('7310000000000000123'); // 7310000000000000123n
 */
export const bigint: Constructor<bigint, BigIntInput, BigIntOptions> = (
  ...options: readonly unknown[]
) => createValidator(BIGINT, undefined, options);
