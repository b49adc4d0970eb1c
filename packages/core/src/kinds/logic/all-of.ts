import { acceptedTypes, producedTypes } from '../../analysis/traits.js';
import type { Kind } from '../../compiler/kind.js';
import { positionalChildren } from '../../schema/node.js';
import { isStoredSetting } from '../../schema/stored.js';
import { toNodes } from '../../schema/variants.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';
import { type AllOfNode, emitAllOf, isTyped } from './all-of-steps.js';
import type { SeriesInput, SeriesOutput, SeriesWritten } from './all-of-types.js';

export type { SeriesInput, SeriesOutput, SeriesWritten };

const ALL_OF: Kind<AllOfNode> = {
  module: 'logic',
  name: 'allOf',
  mergesMembers: true,
  expected({ structure }): string {
    const first = structure.find(isTyped);
    return first ? first.kind.expected(first) : 'any value';
  },
  accepts: ({ structure: [first] }, coerce) =>
    first ? acceptedTypes(first, coerce) : Type.present,
  produces({ structure }): number {
    const last = structure.findLast(isTyped);
    return last && !last.kind.recurs ? producedTypes(last) : Type.present;
  },
  children: (node) => positionalChildren(node.structure),
  members: (node) => node.structure,
  acceptsEmpty({ structure }, empty, acceptsEmpty): boolean {
    // Once a member has filled in a default, the later members no longer see an absent value.
    const filler = structure.findIndex(
      ({ options }) => options.default !== undefined && (empty === undefined || options.stripEmpty),
    );
    return (filler < 0 ? structure : structure.slice(0, filler + 1)).every(acceptsEmpty);
  },
  branches: ({ structure }) =>
    structure.filter((member) => member.kind.children !== undefined).length > 1,
  headings: ({ structure }) => structure.map((member, index) => [index ? 'And' : 'First', member]),
  read: emitAllOf,
};

/**
 * All of these schemas, each given the output of the one before. Objects each read the original,
 * and their outputs are merged. A part that one member describes is filtered, even if another
 * takes it as `unknown()`.
 *
 * @example
 * const Page = nested({ items: list(unknown()), total: integer() });
 * const UserPage = allOf([Page, nested({ items: list(User) })]);
 */
export function allOf<
  const Members extends readonly AnySchema[],
  const List extends readonly RawOptions<Loose>[] = [],
>(
  members: Members,
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<
  SeriesOutput<Members>,
  SeriesInput<Members>,
  SeriesWritten<Members>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  const structure = toNodes(members, 'allOf');
  // Notes members that come from a definition, which `verifyCleaning` lets pass.
  isStoredSetting(structure);
  return createValidator(ALL_OF, structure, options);
}
