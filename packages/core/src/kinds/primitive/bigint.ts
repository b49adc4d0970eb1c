import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { SchemaNode } from '../../schema/node.js';
import type { OptionSpec } from '../../schema/option-specs.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { bigintFromDatabase } from '../../values/database.js';
import { encodeAs } from '../../values/encoded.js';
import {
  INTEGER_TEXT,
  LENIENT_INTEGER_TEXT,
  LONGEST_BIGINT_TEXT,
  toBigInt,
} from '../../values/text.js';
import { Type } from '../../values/type-mask.js';
import {
  type BoundOptions,
  QUANTITIES,
  boundConstraints,
  boundSpecs,
  verifyBounds,
} from '../shared/bounds.js';
import { explainedIssue, type NearMiss } from '../shared/near-miss.js';

/** What `bigint` reads: a bigint, decimal text or a safe integer. */
export type BigIntInput = bigint | string | number;

/** The options of `bigint`. */
export interface BigIntOptions extends RawOptions<bigint, BigIntInput>, BoundOptions<BigIntInput> {}

const BOUND: OptionSpec = {
  expected: 'a bigint, decimal text or a safe integer',
  accepts: (setting) => typeof toBigInt(setting, false) === 'bigint',
  normalize: (setting) => toBigInt(setting, false),
};

/** `JSON.parse` has already rounded such a number, so the digits that were sent are lost. */
function explainUnsafe(value: unknown): NearMiss | undefined {
  if (!Number.isInteger(value)) return undefined;
  return {
    message: 'is too large to be read exactly as a JSON number; send it as text, in quotes',
    params: { cause: 'unsafeNumber' },
  };
}

function explainRounded(value: unknown): NearMiss | undefined {
  if (!Number.isInteger(value)) return undefined;
  return {
    message: 'may have been rounded by the driver; have it return a bigint or a string',
    params: { cause: 'unsafeNumber' },
  };
}

const BIGINT: Kind<SchemaNode<undefined, BoundOptions<bigint>>> = {
  module: 'primitive',
  name: 'bigint',
  options: boundSpecs(BOUND),
  verify: (node) => verifyBounds(node, QUANTITIES),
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
    const isOutput = holdsOutput(mode);
    if (!isOutput) step.set(js`${toBigInt}(${value}, ${step.coerces})`);
    const issue = isOutput ? step.wrongType('a bigint') : step.wrongType();
    const explain = isOutput ? mode.fromDatabase && explainRounded : explainUnsafe;
    step.reportAndDiscardIf(
      js`typeof ${value} !== 'bigint'`,
      explain ? explainedIssue(step, issue, explain) : issue,
    );
  },
  constraints: ({ options }) => boundConstraints(options, QUANTITIES),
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
