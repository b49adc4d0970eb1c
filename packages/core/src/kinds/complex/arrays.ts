// `list` and `tuple`.
import { childSchemas, leavesOf } from '../../analysis/graph.js';
import { outlineOf } from '../../analysis/outline.js';
import { acceptsAbsent } from '../../analysis/presence.js';
import { keepsEmptyText, producedTypes } from '../../analysis/traits.js';
import { type Code, join, js } from '../../compiler/code.js';
import { emitText } from '../../compiler/emit-bytes.js';
import { type Constraint, type Kind, kindOf } from '../../compiler/kind.js';
import { holdsOutput, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import {
  ASTChildKind,
  type SchemaNode,
  isNode,
  positionalChildren,
  schemaChild,
} from '../../schema/node.js';
import { FLAG, optionSpec } from '../../schema/option-specs.js';
import { toNode, toNodes } from '../../schema/variants.js';
import { counted, expectation } from '../../schema/wording.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type {
  AnySchema,
  InferInput,
  InferSchema,
  InferSide,
  InferWritten,
  Side,
} from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { arrayFromDatabase } from '../../values/database.js';
import { hasDistinctItems } from '../../values/equality.js';
import { isPlainObject } from '../../values/objects.js';
import { listFromText } from '../../values/text.js';
import { Type } from '../../values/type-mask.js';
import { type LengthOptions, type Size, lengthsIn } from '../shared/limits.js';
import { mix } from '../shared/mixins.js';
import { emitLoop } from '../shared/objects.js';

const NUMBERED_KEYS = {
  code: 'type',
  message: 'may be a list or an object here, so its numbered keys are ambiguous; send it as JSON',
  params: Object.freeze({ expected: 'an array', cause: 'numberedKeys' }),
};

const DIGITS = /^\d+$/;

function isNumbered(value: unknown): boolean {
  if (!isPlainObject(value) || !Object.hasOwn(value, 0)) return false;
  return Object.keys(value).every((key) => DIGITS.test(key));
}

/** Whether the first item would strip the key `0`, and so make `[{}]` of numbered items. */
function stripsNumbers(list: SchemaNode): boolean {
  const [item] = childSchemas(list);
  if (item === undefined) return false;
  // A transform sees the keys before they are stripped.
  const strips = leavesOf(item).some(({ kind, options }) => kind.fields && !options.transforms);
  return strips && outlineOf([item]).partAt('0') === undefined;
}

/** Rejects what is not an array. In text, one value is a list of one. */
function readArray(step: Step): void {
  const { value, mode } = step;
  if (mode.text && !isWriting(mode)) {
    if (stripsNumbers(step.node)) {
      step.reportAndDiscardIf(js`${isNumbered}(${value})`, NUMBERED_KEYS);
    }
    step.when(js`${value} !== undefined && ${value} !== null`, () =>
      step.set(js`${listFromText}(${value}, ${mode.text === 'commas'})`),
    );
  }
  step.reportAndDiscardIf(js`!Array.isArray(${value})`);
}

/** Emits one item, and returns the variable with its output. */
function emitItem(step: Step, node: SchemaNode, index: number | Code): Code {
  // A recursive list would otherwise wrap a lone value in an array without end.
  const isRecursive = step.mode.text && leavesOf(node).includes(step.node);
  const mode = isRecursive ? { text: undefined } : undefined;
  const handover = { value: js`${step.value}[${index}]`, key: index, mode };
  if (step.mode.task !== 'write') return step.child(node, handover);
  const before = (): void => step.when(js`${index} > 0`, () => emitText(step.builder, ','));
  const absent = (): void => {
    before();
    emitText(step.builder, 'null');
  };
  return step.child(node, { ...handover, framing: { before, absent } });
}

/** Emits a loop over the items from an index on. */
function emitEachIndex(step: Step, from: number, body: (index: Code) => void): void {
  const index = step.builder.name();
  const head = js`for (let ${index} = ${from}; ${index} < ${step.value}.length; ${index}++)`;
  emitLoop(step, head, () => body(index));
}

/** Emits the items that have a position and then all others, as JSON text or into a new array. */
function emitItems(step: Step, fixed: readonly SchemaNode[], rest: SchemaNode | undefined): void {
  const { value, mode } = step;
  if (mode.task === 'write') {
    emitText(step.builder, '[');
    fixed.forEach((node, index) => emitItem(step, node, index));
    if (rest) emitEachIndex(step, fixed.length, (index) => emitItem(step, rest, index));
    return emitText(step.builder, ']');
  }
  // With `onIssues`, the serializer leaves out an item of the wrong type, unless it has a position.
  // Otherwise every item is kept, and an array of the right length need not grow.
  const dropsItems = mode.task === 'encode' && !mode.fastPath;
  const output = step.variable(dropsItems ? js`[]` : js`new Array(${value}.length)`);
  fixed.forEach((node, index) => {
    const item = emitItem(step, node, index);
    step.emit(
      js`if (${index} < ${value}.length || ${item} !== undefined) ${output}[${index}] = ${item};`,
    );
  });
  if (rest) {
    emitEachIndex(step, fixed.length, (index) => {
      if (!dropsItems) return step.emit(js`${output}[${index}] = ${emitItem(step, rest, index)};`);
      const hasFailed = step.watch();
      const item = emitItem(step, rest, index);
      step.emit(js`if (${item} !== undefined || !${hasFailed}) ${output}.push(${item});`);
    });
  }
  step.set(output);
}

/** The options of `list`. */
export interface ListOptions<Item = Loose>
  extends RawOptions<Item[], readonly Item[]>, LengthOptions {
  /** The same as `minLength`. */
  readonly min?: Size;
  /** The same as `maxLength`. */
  readonly max?: Size;
  /** No two items of the output are deeply equal. */
  readonly unique?: boolean;
}

type ListNode = SchemaNode<SchemaNode, { unique?: boolean }>;

const JSON_SCALARS = Type.string | Type.number | Type.boolean;

function uniqueness({ options }: ListNode): Constraint[] {
  if (!options.unique) return [];
  const message = 'must not have duplicate items';
  const violated = (step: Step): Code =>
    js`!${hasDistinctItems}(${step.value}, ${step.subtrees}?.identities)`;
  return [{ ...expectation('unique', true, message), afterChildren: true, violated }];
}

/** Whether the schema's JSON is that of each valid value itself: a scalar, or lists of scalars. */
function isOwnJson(node: SchemaNode): boolean {
  const { default: fill, base, raw, fromDatabase } = node.options;
  if ([fill, base, raw, fromDatabase].some((setting) => setting !== undefined)) return false;
  const [item] = childSchemas(node);
  if (item) return node.kind === LIST && isOwnJson(item);
  const isReformatted = kindOf(node).format !== undefined && !node.kind.constants;
  return (producedTypes(node) & ~JSON_SCALARS) === 0 && !isReformatted;
}

function emitListItems(step: Step<ListNode>): void {
  const { mode, value } = step;
  const item = step.node.structure;
  if (mode.fastPath && holdsOutput(mode) && !mode.fromDatabase && isOwnJson(item)) {
    // Nothing is filtered or encoded, so `JSON.stringify` can be given the array itself.
    return emitEachIndex(step, 0, (index) => emitItem(step, item, index));
  }
  const isOfNumbers = !item.kind.children && producedTypes(item) === Type.number;
  if (!mode.fastPath || !isOfNumbers) return emitItems(step, [], item);
  // Points and samples come as many pairs, and a literal takes V8 a third less time than a loop.
  step.when(js`${value}.length === 2`, () => emitLiteral(step, [item, item]));
  step.otherwise(() => emitItems(step, [], item));
}

/** Emits an array literal of the outputs of exactly these items. */
function emitLiteral(step: Step, items: readonly SchemaNode[]): void {
  const outputs = items.map((item, index) => emitItem(step, item, index));
  step.set(js`[${join(outputs, js`, `)}]`);
}

const LIST: Kind<ListNode> = {
  module: 'complex',
  name: 'list',
  ...mix<ListNode>(lengthsIn('item'), { options: { unique: FLAG }, constraints: uniqueness }),
  aliases: { min: 'minLength', max: 'maxLength' },
  expected: () => 'a list',
  accepts: (_, coerce) => (coerce ? Type.array | Type.object : Type.array),
  children: (node) => [schemaChild(0, node.structure, ASTChildKind.INFINITY)],
  keepsEmptyText: ({ structure }) => !structure.kind.children && keepsEmptyText(structure),
  headings: ({ structure }) => [['Each item', structure]],
  rejectsEmpty: true,
  fromDatabase: arrayFromDatabase,
  read: readArray,
  descend: emitListItems,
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

function emitTupleItems(step: Step<TupleNode>): void {
  const { structure, options } = step.node;
  if (step.mode.fastPath && !step.mode.text && !options.rest && !structure.some(acceptsAbsent)) {
    // Every item is there, and a literal takes V8 less time than an array that it fills.
    return emitLiteral(step, structure);
  }
  emitItems(step, structure, options.rest);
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
  descend: emitTupleItems,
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
