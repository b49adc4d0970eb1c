import { childSchemas } from '../../analysis/graph.js';
import { acceptsAbsent } from '../../analysis/presence.js';
import { type Code, join, js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import type { Step } from '../../compiler/step.js';
import {
  ASTChildKind,
  isNode,
  positionalChildren,
  schemaChild,
  type SchemaNode,
} from '../../schema/node.js';
import { optionSpec } from '../../schema/option-specs.js';
import { toNodes } from '../../schema/variants.js';
import { counted, expectation } from '../../schema/wording.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferSide, Side } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { arrayFromDatabase } from '../../values/database.js';
import { Type } from '../../values/type-mask.js';
import { ItemEmitter, readArray } from '../shared/arrays.js';

/** The options of `tuple`. */
export interface TupleOptions extends RawOptions<Loose> {
  /** The schema of any further items. Without it there may be none. */
  readonly rest?: AnySchema;
}

type Fixed<Items extends readonly AnySchema[], Of extends Side> = {
  -readonly [Index in keyof Items]: InferSide<Items[Index], Of>;
};

/** Makes the trailing items that may be absent optional. */
type Trailing<Items extends unknown[], Tail extends unknown[]> = Items extends [
  ...infer Head,
  infer Last,
]
  ? undefined extends Last
    ? unknown extends Last
      ? [...Items, ...Tail]
      : Trailing<Head, [Last?, ...Tail]>
    : [...Items, ...Tail]
  : [...Items, ...Tail];

type RestOf<List extends readonly unknown[]> = Extract<List[number], { rest: AnySchema }>['rest'];

/** One side of a tuple's type. */
export type TupleOf<
  Items extends readonly AnySchema[],
  Rest extends AnySchema,
  Of extends Side,
> = Trailing<Fixed<Items, Of>, [Rest] extends [never] ? [] : InferSide<Rest, Of>[]>;

type TupleNode = SchemaNode<readonly SchemaNode[], { rest?: SchemaNode }>;

/** JSON would write an absent item as null, which its schema may refuse. */
function dropTrailingAbsent(items: unknown[]): void {
  while (items.length > 0 && items.at(-1) === undefined) items.pop();
}

function emitItems(step: Step<TupleNode>): void {
  const { structure, options } = step.node;
  if (step.mode.fastPath && !step.mode.text && !options.rest && !structure.some(acceptsAbsent)) {
    // Every item is there, and a literal takes V8 less time than an array that it fills.
    const outputs = structure.map((item, key) =>
      step.child(item, { value: js`${step.value}[${key}]`, key }),
    );
    return step.set(js`[${join(outputs, js`, `)}]`);
  }
  const items = new ItemEmitter(step);
  structure.forEach((item, index) => items.fixed(item, index));
  if (options.rest) items.rest(options.rest, structure.length);
  items.finish();
  if (step.mode.task === 'encode') step.emit(js`${dropTrailingAbsent}(${step.value});`);
}

const TUPLE: Kind<TupleNode> = {
  module: 'complex',
  name: 'tuple',
  options: { rest: optionSpec('a schema', isNode) },
  expected: () => 'a list',
  accepts: () => Type.array,
  children: ({ structure, options: { rest } }) => [
    ...positionalChildren(structure),
    ...(rest ? [schemaChild(structure.length, rest, ASTChildKind.INFINITY)] : []),
  ],
  headings: ({ structure, options: { rest } }) => [
    ...structure.map((item, index) => [`Item ${index}`, item] as const),
    ...(rest ? [['Each further item', rest] as const] : []),
  ],
  rejectsEmpty: true,
  fromDatabase: arrayFromDatabase,
  read: readArray,
  constraints({ structure: { length }, options }) {
    if (options.rest) return [];
    const message = `must have at most ${counted(length, 'item')}`;
    const violated = (step: Step): Code => js`${step.value}.length > ${length}`;
    return [{ ...expectation('maxLength', length, message), isSize: true, violated }];
  },
  descend: emitItems,
  streams: (node) => !childSchemas(node).some(acceptsAbsent),
};

/**
 * An array with a schema for each position. Trailing items that may be absent can be left off.
 *
 * @example
 * const Point = tuple([number(), number()]);
 */
export function tuple<
  const Items extends readonly AnySchema[],
  const List extends readonly TupleOptions[] = [],
>(
  items: Items,
  ...options: Known<List, TupleOptions>
): SchemaOf<
  TupleOf<Items, RestOf<List>, 'output'>,
  TupleOf<Items, RestOf<List>, 'input'>,
  Readonly<TupleOf<Items, RestOf<List>, 'written'>>,
  TupleOptions,
  Apply<never, List>
> {
  return createValidator(TUPLE, toNodes(items, 'tuple', 0), options);
}
