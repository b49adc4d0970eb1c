import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import { readUntyped } from '../../compiler/open-kind.js';
import type { SchemaNode } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import type { Apply } from '../../types/flags.js';
import type { Known, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';

type Class<Instance = unknown> = abstract new (...args: never[]) => Instance;

const INSTANCE_OF: Kind<SchemaNode<Class>> = {
  module: 'complex',
  name: 'instanceOf',
  expected: ({ structure }) => `an instance of ${structure.name || 'its class'}`,
  accepts: () => Type.object | Type.array | Type.date | Type.other,
  ownsInstance: () => true,
  isUntyped: () => true,
  read: (step) => step.reportAndDiscardIf(js`!(${step.value} instanceof ${step.node.structure})`),
  format(step): void {
    if (isWriting(step.mode)) readUntyped(step);
  },
};

/**
 * An instance of a class, passed on as it is. It is written as `JSON.stringify` would.
 *
 * @example
 * instanceOf(URL);
 */
export function instanceOf<
  Instance,
  const List extends readonly RawOptions<NoInfer<Instance>>[] = [],
>(
  constructor: Class<Instance>,
  ...options: Known<List, RawOptions<NoInfer<Instance>>>
): SchemaOf<Instance, Instance, Instance, RawOptions<Instance>, Apply<never, List>> {
  if (typeof constructor !== 'function' || constructor.prototype === undefined) {
    throw invalidArgument('instanceOf', 'a class', constructor);
  }
  return createValidator(INSTANCE_OF, constructor, options);
}
