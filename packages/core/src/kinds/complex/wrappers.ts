// The kinds that hand the whole value to one other schema: `lazy` and `codec`.
import { expectedOfLeaves } from '../../analysis/traits.js';
import { type Code, RUN, js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { SchemaError } from '../../errors/schema-error.js';
import { withFramesOf } from '../../errors/stipule-error.js';
import { issuesInError } from '../../runtime/issues.js';
import { TOO_DEEP, isTooDeep, synchronous } from '../../runtime/run.js';
import { type SchemaNode, memoizeByNode, positionalChildren } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import { toNode } from '../../schema/variants.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { encodeAs } from '../../values/encoded.js';
import { type Dictionary, isObject } from '../../values/objects.js';
import { Type } from '../../values/type-mask.js';

type LazyNode = SchemaNode<() => unknown>;

/** Where `lazy` was called with each function. A wrong result only shows long after that. */
const callSites = new WeakMap<() => unknown, Error>();

/** One function always gives one schema, so `lazy(makeTree)` inside `makeTree` comes to an end. */
const resolve = memoizeByNode((getSchema: () => unknown) => {
  const schema = getSchema();
  try {
    return toNode(schema, 'lazy', 'a function that returns a schema');
  } catch (error) {
    throw error instanceof Error ? withFramesOf(error, callSites.get(getSchema)) : error;
  }
});

function targetOf(node: LazyNode): SchemaNode {
  return resolve(node.structure);
}

function readLazy(step: Step<LazyNode>): void {
  step.reportAndDiscardIf(
    js`${isTooDeep}(${RUN}, ${step.site}, ${step.value}, ${RUN}.depth)`,
    TOO_DEEP,
  );
  step.emit(js`${RUN}.depth++;`);
  step.set(step.child(targetOf(step.node), { separate: true }));
  step.emit(js`${RUN}.depth--;`);
}

const LAZY: Kind<LazyNode> = {
  module: 'complex',
  name: 'lazy',
  recurs: true,
  delegatesWholly: true,
  expected: expectedOfLeaves,
  children: (node) => positionalChildren([targetOf(node)]),
  members: (node) => [targetOf(node)],
  acceptsEmpty: (node, _, acceptsEmpty) => acceptsEmpty(targetOf(node)),
  headings: (node) => [['That is', targetOf(node)]],
  read: readLazy,
  streams: () => true,
};

/**
 * A schema that is looked up on first use, so that it can refer to itself or to a later one.
 *
 * @example
 * const Tree: Validator<Tree> = nested({ name: string(), children: list(lazy(() => Tree)) });
 */
export function lazy<
  Target extends AnySchema,
  const List extends readonly RawOptions<Loose>[] = [],
>(
  getSchema: () => Target,
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<
  InferSchema<Target>,
  InferInput<Target>,
  InferWritten<Target>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  if (typeof getSchema !== 'function') {
    throw invalidArgument('lazy', 'a function that returns a schema', getSchema);
  }
  callSites.set(getSchema, new Error());
  return createValidator(LAZY, getSchema, options);
}

/**
 * The two directions of a codec. Neither sees null or absence. Either may return a `SchemaError`.
 */
export interface Coding<Wire, Value, Written = Wire> {
  readonly decode: (wire: Wire) => Value | SchemaError;
  readonly encode: (value: Value) => Written | SchemaError;
}

type CodecNode = SchemaNode<{ readonly wire: SchemaNode } & Coding<unknown, unknown>>;

type Empty = null | undefined;

function isPresent(value: Code): Code {
  return js`${value} !== undefined && ${value} !== null`;
}

/** Emits a call of the user's function, and returns the variable with its result. */
function emitCoding(step: Step<CodecNode>, direction: 'decode' | 'encode'): Code {
  const { value } = step;
  const call = js`${step.node.structure[direction]}(${value})`;
  const result = step.variable(js`${synchronous}(${call}, ${`A codec's ${direction}()`})`);
  step.when(js`${result} instanceof ${SchemaError}`, () => {
    const templates = js`${issuesInError}(${result}, ${{ ...step.wrongType(), code: direction }})`;
    step.emit(js`${RUN}.failAll(${step.site}, ${step.path}, ${value}, ${templates});`);
    step.discard();
  });
  return result;
}

function readCodec(step: Step<CodecNode>): void {
  const { value, mode } = step;
  const { wire } = step.node.structure;
  if (mode.asGiven) return step.set(step.child(wire));
  if (isWriting(mode)) {
    const encoded = step.variable(value);
    step.when(isPresent(value), () => step.emit(js`${encoded} = ${emitCoding(step, 'encode')};`));
    const written = step.child(wire, { value: encoded });
    const isPaired = js`${isPresent(value)} && ${written} !== undefined`;
    return step.set(js`${isPaired} ? ${encodeAs}(${value}, ${written}) : ${written}`);
  }
  const hasFailed = step.watch();
  step.set(step.child(wire));
  step.when(hasFailed, () => step.set(js`undefined`));
  step.when(isPresent(value), () => step.set(emitCoding(step, 'decode')));
}

const CODEC: Kind<CodecNode> = {
  module: 'complex',
  name: 'codec',
  opaque: true,
  encodes: true,
  expected: ({ structure: { wire } }) => wire.kind.expected(wire),
  produces: () => Type.present,
  children: ({ structure }) => positionalChildren([structure.wire]),
  members: ({ structure }) => [structure.wire],
  acceptsEmpty: ({ structure }, _, acceptsEmpty) => acceptsEmpty(structure.wire),
  changesValue: () => true,
  headings: ({ structure }) => [['It is decoded from', structure.wire]],
  read: readCodec,
};

/**
 * A value of your own type, decoded from what `wire` reads and encoded for it to write.
 *
 * @example
 * const Link = codec(url(), { decode: (text) => new URL(text), encode: (link) => link.href });
 */
export function codec<
  Wire extends AnySchema,
  Value,
  const List extends readonly RawOptions<NoInfer<Value>, InferInput<Wire>>[] = [],
>(
  wire: Wire,
  coding: Coding<NonNullable<InferSchema<Wire>>, Value, InferWritten<Wire>>,
  ...options: Known<List, RawOptions<NoInfer<Value>, InferInput<Wire>>>
): SchemaOf<
  Value | Extract<InferSchema<Wire>, Empty>,
  InferInput<Wire>,
  Value | Extract<InferWritten<Wire>, Empty>,
  RawOptions<Value, InferInput<Wire>>,
  Apply<never, List>
> {
  const { decode, encode }: Dictionary = isObject(coding) ? coding : {};
  if (typeof decode !== 'function' || typeof encode !== 'function') {
    throw invalidArgument('codec', 'the functions { decode, encode } after its schema', coding);
  }
  const structure = { wire: toNode(wire, 'codec'), decode, encode };
  // Cast: the signature has paired the two functions with the schema.
  return createValidator(CODEC, structure as CodecNode['structure'], options);
}
