import { choicesOf, distinctChoices, expectedAmong } from '../../analysis/choices.js';
import { findDiscriminator } from '../../analysis/tags.js';
import { acceptedTypes } from '../../analysis/traits.js';
import type { Kind } from '../../compiler/kind.js';
import { type SchemaNode, memoizeByNode, positionalChildren } from '../../schema/node.js';
import { toNodes } from '../../schema/variants.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';
import type { UnionNode } from './union-candidates.js';
import { emitUnion } from './union-dispatch.js';

const branches = memoizeByNode(({ structure }: UnionNode): boolean => {
  const taking = (type: number): SchemaNode[] =>
    structure.filter((member) => acceptedTypes(member, false) & type);
  if (taking(Type.array).length > 1) return true;
  const objects = taking(Type.object);
  if (objects.length < 2) return false;
  const tags = findDiscriminator(objects)?.values.flat();
  return !tags?.every((tag) => typeof tag === 'string');
});

const UNION: Kind<UnionNode> = {
  module: 'complex',
  name: 'union',
  delegatesWholly: true,
  expected: (node) => expectedAmong(distinctChoices(choicesOf(node, false))),
  children: (node) => positionalChildren(node.structure),
  members: (node) => node.structure,
  acceptsEmpty: (node, _, acceptsEmpty) => node.structure.some(acceptsEmpty),
  branches,
  headings: ({ structure }) => structure.map((member, index) => [index ? 'Or' : 'Either', member]),
  read: emitUnion,
  streams: () => true,
};

/**
 * A value that one of these schemas takes. Objects with a tag are told apart by it.
 *
 * @example
 * const Payment = union([
 *   nested({ type: literal('card'), token: string() }),
 *   nested({ type: literal('bank'), iban: string() }),
 * ]);
 */
export function union<
  const Members extends readonly AnySchema[],
  const List extends readonly RawOptions<Loose>[] = [],
>(
  members: Members,
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<
  InferSchema<Members[number]>,
  InferInput<Members[number]>,
  InferWritten<Members[number]>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  return createValidator(UNION, toNodes(members, 'union'), options);
}
