import { childSchemas } from '../../analysis/graph.js';
import { outlineOf } from '../../analysis/outline.js';
import { mayOmit } from '../../analysis/presence.js';
import { evaluationOrder, keysTiedToSecrets, outwardUses } from '../../analysis/refs.js';
import { changesAnyValue, holdsOneWay, holdsUntyped, isOneWay } from '../../analysis/traits.js';
import { type Code, POSITION, RUN, TARGET, join, js, quote } from '../../compiler/code.js';
import { emitText } from '../../compiler/emit-bytes.js';
import { isAmong } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { checksConstraints, isWriting, leftOutBy } from '../../compiler/mode.js';
import { UNKNOWN } from '../../compiler/open-kind.js';
import { type Step, emitOutlined } from '../../compiler/step.js';
import { compileMatcher } from '../../formats/pattern.js';
import { type Narrowing, narrowUntyped } from '../../runtime/outputs.js';
import type { IssueTemplate } from '../../runtime/run.js';
import { type Layout, Scope } from '../../runtime/scope.js';
import { identifyForeign } from '../../schema/foreign.js';
import {
  ASTChildKind,
  type Child,
  type ObjectNode,
  type SchemaNode,
  isNode,
  schemaChild,
} from '../../schema/node.js';
import {
  choiceSpec,
  invalidArgument,
  invalidOption,
  optionSpec,
} from '../../schema/option-specs.js';
import { toNode } from '../../schema/variants.js';
import { sentencesIf, show, showList } from '../../schema/wording.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, InputOf, OutputOf, WrittenOf } from '../../types/schema-of.js';
import type { Shape, ShapeInput, ShapeOutput, ShapeWritten } from '../../types/shape.js';
import type { AnySchema, Validating } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { isRegExp } from '../../values/builtins.js';
import { isArray, isPlainObject, startsWithDigit, writeProperty } from '../../values/objects.js';
import { Type } from '../../values/type-mask.js';
import { writeCommaIfDue } from '../../writing/output.js';
import { type KeyCountOptions, keyCounts } from '../shared/limits.js';
import { emitLoop, keyCounter, keyInPath, propertyOf, readObject } from '../shared/objects.js';

/** The schemas of an object's fields, by key. */
export type Fields = ReadonlyMap<string, SchemaNode>;

/** A node of the kind `nested`. */
export type NestedNode = SchemaNode<Fields, ObjectNode['options'] & KeyCountOptions>;

/** The fields that the step's mode reads or writes. In an `allOf`, a peer can make one one-way. */
function activeFields({ node, mode }: Step<NestedNode>): Fields {
  const option = leftOutBy(mode);
  const { peers = [] } = mode;
  if (![node, ...peers].some(holdsOneWay[option])) return node.structure;
  const isLeftOut = ([key, field]: [string, SchemaNode]): boolean => {
    const others = peers.flatMap((peer) => peer.kind.fields?.(peer).get(key) ?? []);
    const isLeftOutByPeers = others.length > 0 && others.every((other) => isOneWay(other, option));
    return isLeftOutByPeers || isOneWay(field, option);
  };
  return new Map([...node.structure].filter((field) => !isLeftOut(field)));
}

function unknownKey(key: string): IssueTemplate {
  return { code: 'unknownKeys', message: 'is not a known field', path: [key] };
}

/** Whether the output can have keys that the shape does not name. */
function keepsOtherKeys({ options }: NestedNode): boolean {
  return options.unknownKeys === 'keep' || (options.patterns?.length ?? 0) > 0;
}

/** Emits the handling of keys that the shape does not name. What is kept goes into `output`. */
function emitOtherKeys(step: Step<NestedNode>, output: Code, scope: Code): void {
  const { node, mode, value } = step;
  const { unknownKeys, stripKeys = [], patterns = [] } = node.options;
  const rejects = unknownKeys === 'reject' && checksConstraints(mode) && !isWriting(mode);
  if (!rejects && !keepsOtherKeys(node)) return;

  if (patterns.slice(0, -1).some(([, schema]) => holdsUntyped(schema))) {
    step.emit(js`${RUN}.useCache();`);
  }
  const countKey = keyCounter(step);
  const key = step.builder.name();
  const shownKey = keyInPath(key, step.site.secret);
  emitLoop(step, js`for (const ${key} of Object.keys(${value}))`, () => {
    step.emit(js`if (${new Set(node.structure.keys())}.has(${key})) continue;`);
    const item = step.variable(js`${value}[${key}]`);
    step.emit(js`if (${item} === undefined) continue;`);
    const isStripped = step.variable(isAmong(key, stripKeys));
    const handover = { value: item, key: shownKey, scope };
    const { kept, source } = emitPatterns(step, key, isStripped, handover);
    step.when(js`${source} < 0 && !${peerKnowledge(mode.peers ?? [])}(${key})`, () => {
      if (rejects) step.report(js`${unknownKey}(${shownKey})`);
      if (unknownKeys !== 'keep') return;
      step.emit(js`if (${isStripped}) continue;`);
      // A function has no form in JSON, so an object that is written just lacks it.
      const isWritable = js`typeof ${item} !== 'function' && typeof ${item} !== 'symbol'`;
      step.when(isWriting(mode) ? isWritable : js`true`, () => {
        const untyped = createValidator(UNKNOWN, undefined, []);
        const own = step.child(untyped, { ...handover, mode: { observed: false } });
        step.emit(js`${kept} = ${own};`);
      });
    });
    step.when(js`${kept} !== undefined`, () =>
      step.emit(js`${writeProperty}(${output}, ${key}, ${kept}); ${countKey}`),
    );
  });
}

/**
 * Emits the checks of every pattern that matches a key. Returns the variables with the output, and
 * with the index of the pattern that gave it, or -1.
 */
function emitPatterns(
  step: Step<NestedNode>,
  key: Code,
  isStripped: Code,
  handover: { value: Code },
): { kept: Code; source: Code } {
  const { patterns = [] } = step.options;
  const schemas = patterns.map(([, schema]) => schema);
  const [kept, source] = [step.variable(), step.variable(js`-1`)];
  const rechecks = schemas.length > 1 && !isWriting(step.mode) && schemas.some(changesAnyValue);
  const hasKeyFailed = rechecks ? step.watch() : undefined;
  patterns.forEach(([pattern, schema], index) => {
    step.when(js`!${isStripped} && ${compileMatcher(pattern)}(${key})`, () => {
      const hasFailed = step.watch();
      const own = step.child(schema, handover);
      const isUncleaned = js`typeof ${own} === 'string' && ${kept} === ${handover.value}`;
      step.emit(js`if (${source} < 0 || ${isUncleaned}) ${kept} = ${own}, ${source} = ${index};`);
      // The first pattern that matches gives the output, and later ones filter its untyped parts.
      const earlier = schemas.slice(0, index);
      if (!earlier.some(holdsUntyped)) return;
      const narrowing: Narrowing = { writer: outlineOf(earlier), filter: outlineOf([schema]) };
      const call = js`${narrowUntyped}(${kept}, ${own}, ${hasFailed}, ${narrowing}, ${RUN})`;
      step.emit(js`else ${kept} = ${call}.value;`);
    });
  });
  if (!hasKeyFailed) return { kept, source };
  // The text that one pattern cleaned is what is kept, so the others must pass that too.
  const isCleaned = js`typeof ${kept} === 'string' && ${kept} !== ${handover.value}`;
  patterns.forEach(([pattern, schema], index) => {
    const isDue = js`${source} !== ${index} && !${hasKeyFailed} && ${compileMatcher(pattern)}(${key})`;
    step.when(js`${isCleaned} && ${isDue}`, () => step.child(schema, { ...handover, value: kept }));
  });
  return { kept, source };
}

/** Returns the test of whether another object in the same `allOf` declares or keeps a key. */
function peerKnowledge(peers: readonly SchemaNode[]): (key: string) => boolean {
  const objects = peers.filter((peer): peer is NestedNode => peer.kind.fields !== undefined);
  if (objects.length < peers.length) return () => true;
  const matchers = objects
    .flatMap(({ options }) => options.patterns ?? [])
    .map(([pattern]) => compileMatcher(pattern));
  return (key) =>
    objects.some(({ structure }) => structure.has(key)) || matchers.some((matches) => matches(key));
}

const FIELDS_IN_GROUP = 32;

/** Emits the fields of a wide object in groups, each in a function of its own that gets `target`. */
function emitInGroups(
  step: Step<NestedNode>,
  target: Code,
  fields: readonly [string, SchemaNode][],
  emitField: (part: Step<NestedNode>, key: string, field: SchemaNode) => void,
): void {
  for (let start = 0; start < fields.length; start += FIELDS_IN_GROUP) {
    const group = fields.slice(start, start + FIELDS_IN_GROUP);
    emitOutlined(step, target, (part) => group.forEach((field) => emitField(part, ...field)));
  }
}

/** Whether a ref inside the object leads to one of its fields, or through it. */
function needsScope(node: NestedNode): boolean {
  return childSchemas(node).some((child) => outwardUses(child).length > 0);
}

/** Emits the fields of an object, and makes a new object of their outputs. */
function emitFields(step: Step<NestedNode>): void {
  const fields = activeFields(step);
  const layout = needsScope(step.node) ? layoutOf(step, fields) : undefined;
  if (!layout && isWide(step, fields)) return emitFieldGroups(step, fields);
  const scope = layout
    ? step.variable(js`new ${Scope}(${step.scope}, ${layout}, ${step.value})`)
    : step.scope;
  const secretKeys = layout && keysTiedToSecrets(layout.fields);

  const outputs = new Map<string, Code>();
  for (const key of layout ? evaluationOrder(step.node.structure) : fields.keys()) {
    const field = fields.get(key);
    if (field === undefined) continue;
    const value = layout ? js`${scope}.given(${quote(key)})` : propertyOf(step, key);
    const mode = secretKeys?.has(key) ? { secret: true } : undefined;
    const output = step.child(field, { value, key, scope, mode });
    if (layout) step.emit(js`${scope}.settle(${quote(key)}, ${output});`);
    outputs.set(key, output);
  }
  const output = emitObject(step, fields, outputs);
  emitOtherKeys(step, output, scope);
  step.set(output);
}

function emitFieldGroups(step: Step<NestedNode>, fields: Fields): void {
  // Unlike a literal, a copy has a fast layout also with hundreds of keys.
  const blank = Object.fromEntries(leadingKeys(step, fields).map((key) => [key, undefined]));
  const output = step.variable(js`{ ...${blank} }`);
  emitInGroups(step, output, [...fields], (part, key, field) =>
    emitStore(part, TARGET, key, part.child(field, { value: propertyOf(part, key), key })),
  );
  emitOtherKeys(step, output, step.scope);
  step.set(output);
}

function layoutOf(step: Step<NestedNode>, fields: Fields): Layout {
  const peerFields = (step.mode.peers ?? [])
    .flatMap((peer) => [...(peer.kind.fields?.(peer) ?? [])])
    .filter(
      ([key, field]) => !step.node.structure.has(key) && !isOneWay(field, leftOutBy(step.mode)),
    );
  const writes = isWriting(step.mode);
  const mode = { task: writes ? 'encode' : 'cast', async: false, observed: false } as const;
  return {
    fields: new Map([...peerFields, ...fields]),
    isWriting: writes,
    previewOf: (field) => step.callable(field, { key: '', mode }).run,
  };
}

/** Each combination of absent keys gets its own object literal, up to this many optional keys. */
const MOST_OPTIONAL_KEYS_IN_CASES = 2;
const MOST_KEYS_IN_CASES = 32;
/** V8 makes a slow hash table of a literal with 128 keys, and is slow to optimize a long one. */
const MOST_KEYS_IN_LITERAL = 127;
/** V8's optimizer can take minutes over a function that adds hundreds of keys one by one. */
const MOST_ADDED_KEYS = 40;

/** Whether every valid output has this key. */
function isCertain({ node, mode }: Step<NestedNode>, key: string): boolean {
  const field = node.structure.get(key);
  return field !== undefined && mode.task !== 'cast' && !mayOmit(field);
}

/** The keys before the first that may be absent. */
function leadingKeys(step: Step<NestedNode>, fields: Fields): string[] {
  const keys = [...fields.keys()];
  const firstOptional = keys.findIndex((key) => !isCertain(step, key));
  return firstOptional < 0 ? keys : keys.slice(0, firstOptional);
}

/** Whether the object has too many fields for one function to build it. */
function isWide(step: Step<NestedNode>, fields: Fields): boolean {
  const { size } = fields;
  if (size <= MOST_ADDED_KEYS) return false;
  return size > MOST_KEYS_IN_LITERAL || size - leadingKeys(step, fields).length > MOST_ADDED_KEYS;
}

/** Emits the store of a field's output, unless it is absent. */
function emitStore(step: Step<NestedNode>, object: Code, key: string, output: Code): void {
  const store =
    key in Object.prototype || startsWithDigit(key)
      ? js`${writeProperty}(${object}, ${quote(key)}, ${output});`
      : js`${object}[${quote(key)}] = ${output};`;
  step.emit(isCertain(step, key) ? store : js`if (${output} !== undefined) ${store}`);
}

/** Emits a new object of the fields' outputs, in the shape's order, and returns its variable. */
function emitObject(step: Step<NestedNode>, fields: Fields, outputs: Map<string, Code>): Code {
  const outputOf = (key: string): Code => outputs.get(key) ?? js`undefined`;
  // Only a computed `__proto__` makes a property.
  const property = (key: string): Code =>
    js`${key === '__proto__' ? js`[${quote(key)}]` : quote(key)}: ${outputOf(key)}`;
  const literals = (keys: string[], [open, ...others]: string[]): Code => {
    if (open === undefined) return js`{ ${join(keys.map(property), js`, `)} }`;
    const without = keys.filter((key) => key !== open);
    const [ifPresent, ifAbsent] = [literals(keys, others), literals(without, others)];
    return js`(${outputOf(open)} !== undefined ? ${ifPresent} : ${ifAbsent})`;
  };
  const keys = [...fields.keys()];
  const optional = keys.filter((key) => !isCertain(step, key));
  // One literal is the fastest way to an object.
  if (optional.length <= MOST_OPTIONAL_KEYS_IN_CASES && keys.length <= MOST_KEYS_IN_CASES) {
    return step.variable(literals(keys, optional));
  }
  const leading = leadingKeys(step, fields);
  const object = step.variable(literals(leading, []));
  for (const key of keys.slice(leading.length)) emitStore(step, object, key, outputOf(key));
  return object;
}

/** An object with more fields is written by several functions. */
const MOST_FIELDS_IN_FUNCTION = 40;

/** Emits the fields of an object as JSON text. */
function streamFields(step: Step<NestedNode>): void {
  // An object puts its integer keys first, and so does `JSON.stringify`.
  const fields = Object.entries(Object.fromEntries(activeFields(step)));
  const firstCertain = fields.findIndex(([, field]) => !mayOmit(field));
  if (firstCertain !== 0) emitText(step.builder, '{');

  let index = 0;
  const emitField = (part: Step, key: string, field: SchemaNode): void => {
    const before = keyEmitter(part, key, index++, firstCertain);
    part.child(field, { value: propertyOf(part, key), key, framing: { before } });
  };
  if (fields.length > MOST_FIELDS_IN_FUNCTION) emitInGroups(step, POSITION, fields, emitField);
  else for (const [key, field] of fields) emitField(step, key, field);
  emitText(step.builder, '}');
}

/** `firstCertain` is the index of the first key that is always written, or -1. */
function keyEmitter(step: Step, key: string, index: number, firstCertain: number): () => void {
  const name = `${JSON.stringify(key)}:`;
  return () => {
    if (index === 0) return emitText(step.builder, firstCertain === 0 ? `{${name}` : name);
    if (firstCertain >= 0 && index > firstCertain) return emitText(step.builder, `,${name}`);
    step.emit(js`${POSITION} = ${writeCommaIfDue}(${POSITION});`);
    emitText(step.builder, name);
  };
}

/** The options of `nested`. */
export interface NestedOptions<Value = Loose, Input = Value>
  extends RawOptions<Value, Input>, KeyCountOptions {
  /** What becomes of keys that neither the shape nor a pattern names. By default, `'strip'`. */
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  /** Keys that neither `'keep'` nor a pattern lets through. `omit` and `pick` add to them. */
  readonly stripKeys?: readonly string[];
  /** Schemas for keys that the shape does not name. Every pattern that matches a key applies. */
  readonly patterns?: readonly (readonly [RegExp, AnySchema])[];
}

/** The schema of an object with these fields. `Flags` stands for its options. */
export interface NestedSchema<Fields extends Shape, Flags = never> extends Validating<{
  // The output and written types depend on the input type only through flags, so without flags it
  // is not computed.
  readonly output: [Flags] extends [never]
    ? ShapeOutput<Fields>
    : OutputOf<ShapeOutput<Fields>, ShapeInput<Fields>, Flags>;
  readonly input: InputOf<ShapeInput<Fields>, Flags>;
  readonly written: [Flags] extends [never]
    ? ShapeWritten<Fields>
    : WrittenOf<ShapeWritten<Fields>, ShapeInput<Fields>, Flags>;
}> {
  /** Carries the type. It has no value. */
  readonly '~flags'?: Flags;
  /** A copy with these options merged in. `undefined` removes a setting. */
  with<const List extends readonly NestedOptions[]>(
    ...options: Known<List, NestedOptions>
  ): NestedSchema<Fields, Apply<Flags, List>>;
}

const KEYS = optionSpec(
  'an array of keys',
  (keys) => isArray(keys) && keys.every((key) => typeof key === 'string'),
);

const PATTERNS = optionSpec(
  'an array of [regular expression, schema] pairs',
  (pairs) =>
    isArray(pairs) && pairs.every((one) => isArray(one) && isRegExp(one[0]) && isNode(one[1])),
);

const KEY_COUNTS = keyCounts(() => true);

const NESTED: Kind<NestedNode> = {
  module: 'complex',
  name: 'nested',
  readsKeys: true,
  options: {
    unknownKeys: choiceSpec('strip', 'reject', 'keep'),
    stripKeys: KEYS,
    unpicked: KEYS,
    patterns: PATTERNS,
    ...KEY_COUNTS.options,
  },
  verify(node) {
    KEY_COUNTS.verify(node);
    if (node.options.stripKeys && node.options.raw) {
      throw invalidOption('nested', 'raw', 'returns the input as it came, with the removed keys');
    }
  },
  expected: () => 'an object',
  accepts: () => Type.object,
  fields: (node) => node.structure,
  children({ structure }): Child[] {
    const children: Child[] = [];
    structure.forEach((field, key) =>
      children.push(schemaChild(key, field, ASTChildKind.PROPERTY)),
    );
    return children;
  },
  optionSchemas: ({ options }) => options.patterns?.map(([, schema]) => schema) ?? [],
  remarks(node): string[] {
    const { unknownKeys = 'strip', stripKeys } = node.options;
    return sentencesIf(
      [unknownKeys === 'strip', 'Other keys are dropped.'],
      [unknownKeys === 'reject', 'It must have no other keys.'],
      [unknownKeys === 'keep', 'Other keys are kept.'],
      [keepsOtherKeys(node) && stripKeys, `It never keeps ${showList(stripKeys)}.`],
    );
  },
  headings: ({ structure, options: { patterns = [] } }) => [
    ...structure,
    ...patterns.map(([key, schema]) => [`Other keys that match ${show(key)}`, schema] as const),
  ],
  branches: ({ options }) => (options.patterns?.length ?? 0) > 1,
  rejectsEmpty: true,
  read: readObject,
  constraints: KEY_COUNTS.constraints,
  descend: (step) => (step.mode.task === 'write' ? streamFields(step) : emitFields(step)),
  streams: (node) =>
    !keepsOtherKeys(node) && !needsScope(node) && KEY_COUNTS.constraints(node).length === 0,
};

/** The fields of a shape that a user passed to `owner`. */
export function toFields(shape: unknown, owner: string): NestedNode['structure'] {
  if (!isPlainObject(shape) || identifyForeign(shape)) {
    throw invalidArgument(owner, 'an object of schemas', shape);
  }
  const fields = new Map<string, SchemaNode>();
  for (const key of Object.keys(shape)) {
    const field = shape[key];
    fields.set(key, isNode(field) ? field : toNode(field, owner, `a schema for "${key}"`));
  }
  return fields;
}

/**
 * An object with these fields. Other keys are stripped, unless `unknownKeys` says otherwise.
 *
 * @example
 * const User = nested({ name: string(), age: integer({ optional: true }) });
 * User.validate({ name: 'Ada', admin: true }); // { name: 'Ada' }
 */
export function nested<Fields extends Shape, const List extends readonly NestedOptions[] = []>(
  shape: Fields,
  ...options: Known<List, NestedOptions>
): NestedSchema<Fields, Apply<never, List>> {
  return createValidator(NESTED, toFields(shape, 'nested'), options);
}
