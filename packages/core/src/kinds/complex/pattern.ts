import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { compileMatcher } from '../../formats/pattern.js';
import { primitiveChildren } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import { expectation, show } from '../../schema/wording.js';
import type { Apply } from '../../types/flags.js';
import type { Known } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { isRegExp } from '../../values/builtins.js';
import { stringFromDatabase } from '../../values/database.js';
import { type StringOptions, TEXT_KIND, type TextNode } from '../shared/text-kind.js';

const PATTERN: Kind<TextNode<RegExp>> = {
  ...TEXT_KIND,
  module: 'complex',
  name: 'pattern',
  fromDatabase: stringFromDatabase,
  children: (node) => primitiveChildren([node.structure]),
  refusesText: (text, node) => text.search(node.structure) < 0,
  constraints: (node) => [
    {
      ...expectation('pattern', node.structure, `must match ${show(node.structure)}`),
      violated: (step) => js`!${compileMatcher(node.structure)}(${step.value})`,
    },
    ...TEXT_KIND.constraints(node),
  ],
};

/**
 * A string that matches a regular expression.
 *
 * @example
 * pattern(/^[A-Z]{3}$/, { upperCase: true }).validate('eur'); // 'EUR'
 */
export function pattern<const List extends readonly StringOptions[] = []>(
  regexp: RegExp,
  ...options: Known<List, StringOptions>
): SchemaOf<string, string, string, StringOptions, Apply<never, List>> {
  if (!isRegExp(regexp)) throw invalidArgument('pattern', 'a regular expression', regexp);
  return createValidator(PATTERN, regexp, options);
}
