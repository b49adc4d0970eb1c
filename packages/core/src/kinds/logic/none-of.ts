import { isAsync } from '../../analysis/traits.js';
import { emitEmptyExit } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { checksConstraints } from '../../compiler/mode.js';
import { readUntyped } from '../../compiler/open-kind.js';
import type { Step } from '../../compiler/step.js';
import { type SchemaNode, positionalChildren } from '../../schema/node.js';
import { toNodes } from '../../schema/variants.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';
import { emitPasses } from './conditional.js';

type NoneOfNode = SchemaNode<readonly SchemaNode[]>;

const EXCLUDED = { code: 'noneOf', message: 'must not be one of the excluded values' };

function readNoneOf(step: Step<NoneOfNode>): void {
  const { mode, node } = step;
  // Without its async steps a member would pass too much, and so exclude too much.
  const members = node.structure.filter((member) => mode.async === true || !isAsync(member));
  for (const member of checksConstraints(mode) ? members : []) {
    step.reportAndDiscardIf(emitPasses(step, member), EXCLUDED);
  }
  emitEmptyExit(step);
  readUntyped(step);
}

const NONE_OF: Kind<NoneOfNode> = {
  module: 'logic',
  name: 'noneOf',
  expected: () => 'any value but the excluded ones',
  accepts: () => Type.present,
  children: (node) => positionalChildren(node.structure),
  // Whether a member takes the empty value can depend on refs, so they are always asked.
  acceptsEmpty: () => true,
  keepsEmptyText: () => true,
  ownsInstance: () => true,
  isUntyped: () => true,
  branches: () => true,
  headings: ({ structure }) => structure.map((member) => ['Excluded', member]),
  read: readNoneOf,
};

/**
 * Any value that none of these schemas takes. It is passed on as it is.
 *
 * @example
 * const Slug = allOf([string(), noneOf([uuid()])]);
 */
export function noneOf<const List extends readonly RawOptions<Loose>[] = []>(
  members: readonly AnySchema[],
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<unknown, unknown, unknown, RawOptions<Loose>, Apply<never, List>> {
  return createValidator(NONE_OF, toNodes(members, 'noneOf'), options);
}
