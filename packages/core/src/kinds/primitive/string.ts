import type { Kind } from '../../compiler/kind.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { stringFromDatabase } from '../../values/database.js';
import { type StringOptions, TEXT_KIND, type TextNode } from '../shared/text-kind.js';

const STRING: Kind<TextNode> = {
  ...TEXT_KIND,
  module: 'primitive',
  name: 'string',
  keepsEmptyText: () => true,
  fromDatabase: stringFromDatabase,
};

/**
 * A string. Its lengths count code points.
 *
 * @example
 * string({ trim: true, minLength: 1, maxLength: 80 });
 */
export const string: Constructor<string, string, StringOptions> = (
  ...options: readonly unknown[]
) => createValidator(STRING, undefined, options);
