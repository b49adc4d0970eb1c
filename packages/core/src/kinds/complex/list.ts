import { childSchemas } from '../../analysis/graph.js';
import { keepsEmptyText, producedTypes } from '../../analysis/traits.js';
import { join, js } from '../../compiler/code.js';
import { type Constraint, type Kind, kindOf } from '../../compiler/kind.js';
import { holdsOutput } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { ASTChildKind, schemaChild, type SchemaNode } from '../../schema/node.js';
import { FLAG } from '../../schema/option-specs.js';
import { toNode } from '../../schema/variants.js';
import { expectation } from '../../schema/wording.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { arrayFromDatabase } from '../../values/database.js';
import { hasDistinctItems } from '../../values/equality.js';
import { Type } from '../../values/type-mask.js';
import { ItemEmitter, readArray } from '../shared/arrays.js';
import {
  LENGTH_NAMES,
  lengthIn,
  SIZE,
  type Size,
  sizeConstraints,
  verifySizes,
} from '../shared/sizes.js';

/** The options of `list`. */
export interface ListOptions<Item = Loose> extends RawOptions<Item[], readonly Item[]> {
  readonly minLength?: Size;
  readonly maxLength?: Size;
  /** The same as `minLength`. */
  readonly min?: Size;
  /** The same as `maxLength`. */
  readonly max?: Size;
  readonly length?: Size;
  /** No two items of the output are deeply equal. */
  readonly unique?: boolean;
}

type ListNode = SchemaNode<SchemaNode, { unique?: boolean }>;

const JSON_SCALARS = Type.string | Type.number | Type.boolean;

const ITEMS = lengthIn('item');

const UNIQUE: Constraint = {
  ...expectation('unique', true, 'must not have duplicate items'),
  afterChildren: true,
  violated: (step) => js`!${hasDistinctItems}(${step.value}, ${step.subtrees}?.identities)`,
};

/** Whether the schema's JSON is that of each valid value itself: a scalar, or lists of scalars. */
function isOwnJson(node: SchemaNode): boolean {
  const { default: fill, base, raw, fromDatabase } = node.options;
  if ([fill, base, raw, fromDatabase].some((setting) => setting !== undefined)) return false;
  const [item] = childSchemas(node);
  if (item) return node.kind === LIST && isOwnJson(item);
  const isReformatted = kindOf(node).format !== undefined && !node.kind.constants;
  return (producedTypes(node) & ~JSON_SCALARS) === 0 && !isReformatted;
}

function emitItems(step: Step<ListNode>): void {
  const { node, mode, value } = step;
  if (mode.fastPath && holdsOutput(mode) && !mode.fromDatabase && isOwnJson(node.structure)) {
    // Nothing is filtered or encoded, so `JSON.stringify` can be given the array itself.
    const index = step.builder.name();
    step.builder.block(js`for (let ${index} = 0; ${index} < ${value}.length; ${index}++)`, () => {
      step.child(node.structure, { value: js`${value}[${index}]`, key: index });
    });
    return;
  }
  if (!mode.fastPath || !isNumberLeaf(node.structure)) return emitEachItem(step);
  // Points and samples come as many pairs, and a literal takes V8 a third less time than a loop.
  step.when(js`${value}.length === 2`, () => {
    const pair = [0, 1].map((key) =>
      step.child(node.structure, { value: js`${value}[${key}]`, key }),
    );
    step.set(js`[${join(pair, js`, `)}]`);
  });
  step.otherwise(() => emitEachItem(step));
}

function isNumberLeaf(node: SchemaNode): boolean {
  return node.kind.children === undefined && producedTypes(node) === Type.number;
}

function emitEachItem(step: Step<ListNode>): void {
  const items = new ItemEmitter(step);
  items.rest(step.node.structure, 0);
  items.finish();
}

const LIST: Kind<ListNode> = {
  module: 'complex',
  name: 'list',
  options: { minLength: SIZE, maxLength: SIZE, length: SIZE, unique: FLAG },
  aliases: { min: 'minLength', max: 'maxLength' },
  verify: (node) => verifySizes(node, LENGTH_NAMES),
  expected: () => 'a list',
  accepts: (_, coerce) => (coerce ? Type.array | Type.object : Type.array),
  children: (node) => [schemaChild(0, node.structure, ASTChildKind.INFINITY)],
  keepsEmptyText: ({ structure }) => !structure.kind.children && keepsEmptyText(structure),
  headings: ({ structure }) => [['Each item', structure]],
  rejectsEmpty: true,
  fromDatabase: arrayFromDatabase,
  read: readArray,
  constraints: (node) => [
    ...sizeConstraints(node, LENGTH_NAMES, ITEMS),
    ...(node.options.unique ? [UNIQUE] : []),
  ],
  descend: emitItems,
  streams: ({ options }) => !options.unique,
};

/**
 * An array whose items all have one schema.
 *
 * @example
 * list(string(), { minLength: 1, unique: true });
 */
export function list<Item extends AnySchema, const List extends readonly ListOptions[] = []>(
  item: Item,
  ...options: Known<List, ListOptions>
): SchemaOf<
  InferSchema<Item>[],
  InferInput<Item>[],
  readonly InferWritten<Item>[],
  ListOptions,
  Apply<never, List>
> {
  return createValidator(LIST, toNode(item, 'list', 'the schema of its items'), options);
}
