import { type Code, js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import type { SchemaNode } from '../../schema/node.js';
import { optionSpec, orRef } from '../../schema/option-specs.js';
import type { Ref } from '../../schema/ref.js';
import { expectation, show } from '../../schema/wording.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { hasTooManyDigits, numberFromDatabase } from '../../values/database.js';
import { DECIMAL_TEXT, numberFromText } from '../../values/text.js';
import { Type } from '../../values/type-mask.js';
import {
  boundConstraints,
  type BoundOptions,
  boundSpecs,
  QUANTITIES,
  verifyBounds,
} from '../shared/bounds.js';
import { explainedIssue, type NearMiss } from '../shared/near-miss.js';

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

type NumberNode = SchemaNode<undefined, Omit<NumberOptions, keyof RawOptions>>;

const OPTIONS = {
  ...boundSpecs(optionSpec('a finite number', Number.isFinite)),
  multipleOf: orRef(
    optionSpec('a number above 0', (setting) => Number.isFinite(setting) && Number(setting) > 0),
  ),
};

function multipleConstraints({ multipleOf }: NumberNode['options']): Constraint[] {
  if (multipleOf === undefined) return [];
  return [
    {
      ...expectation('multipleOf', multipleOf, `must be a multiple of ${show(multipleOf)}`),
      violated: (step) => js`!${isMultiple}(${step.value}, ${step.setting(multipleOf)})`,
    },
  ];
}

const SAFE_RANGE = `from ${Number.MIN_SAFE_INTEGER} to ${Number.MAX_SAFE_INTEGER}`;

/** Past 2^53 - 1, the number that arrives is not always the one that was sent. */
function isUnsafe(value: unknown): boolean {
  if (typeof value === 'string') return DECIMAL_TEXT.test(value) && isUnsafe(Number(value));
  return Number.isFinite(value) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER;
}

const TOO_MANY_DIGITS: NearMiss = {
  message:
    'has more digits than a number holds; round it in the query, or declare string() or bigint()',
  params: { cause: 'tooManyDigits' },
};

function numberKind(name: string, expected: string, isOfKind: Code): Kind<NumberNode> {
  const explain = (value: unknown): NearMiss | undefined =>
    isUnsafe(value)
      ? { message: `must be ${expected} ${SAFE_RANGE}`, params: { cause: 'unsafeNumber' } }
      : undefined;
  const explainRow = (value: unknown): NearMiss | undefined =>
    hasTooManyDigits(value) ? TOO_MANY_DIGITS : name === 'integer' ? explain(value) : undefined;
  return {
    module: 'primitive',
    name,
    options: OPTIONS,
    verify: (node) => verifyBounds(node, QUANTITIES),
    expected: () => expected,
    accepts: () => Type.number,
    textForms: (_, coerce) => (coerce ? [{ pattern: DECIMAL_TEXT }] : []),
    rejectsEmpty: true,
    fromDatabase: numberFromDatabase,
    read(step): void {
      const { value } = step;
      if (step.coerces) {
        step.when(js`typeof ${value} === 'string'`, () =>
          step.set(js`${numberFromText}(${value})`),
        );
      }
      const issue = step.wrongType();
      const { fromDatabase } = step.mode;
      const hasCause = name === 'integer' || step.coerces || fromDatabase;
      step.reportAndDiscardIf(
        js`!${isOfKind}(${value})`,
        hasCause ? explainedIssue(step, issue, fromDatabase ? explainRow : explain) : issue,
      );
    },
    constraints: ({ options }) => [
      ...boundConstraints(options, QUANTITIES),
      ...multipleConstraints(options),
    ],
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
