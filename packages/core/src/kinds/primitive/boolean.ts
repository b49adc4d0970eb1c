import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { booleanFromDatabase } from '../../values/database.js';
import { BOOLEAN_TEXT, booleanFromText } from '../../values/text.js';
import { Type } from '../../values/type-mask.js';

/** The options of `boolean`. */
export type BooleanOptions = RawOptions<boolean>;

const BOOLEAN: Kind = {
  module: 'primitive',
  name: 'boolean',
  expected: () => 'a boolean',
  accepts: () => Type.boolean,
  textForms: (_, coerce) => (coerce ? [{ pattern: BOOLEAN_TEXT }] : []),
  rejectsEmpty: true,
  fromDatabase: booleanFromDatabase,
  read(step): void {
    const { value } = step;
    if (step.coerces) {
      step.when(js`typeof ${value} === 'string'`, () => step.set(js`${booleanFromText}(${value})`));
    }
    step.reportAndDiscardIf(js`typeof ${value} !== 'boolean'`);
  },
};

/**
 * `true` or `false`.
 *
 * @example
 * boolean({ default: false });
 */
export const boolean: Constructor<boolean, boolean, BooleanOptions> = (
  ...options: readonly unknown[]
) => createValidator(BOOLEAN, undefined, options);
