// The kind `allOf`: members in series, and objects whose outputs are merged.
import { allSchemas, delegatesOf, flatten } from '../../analysis/graph.js';
import { outlineOf } from '../../analysis/outline.js';
import { absenceTreatment, mayOmit } from '../../analysis/presence.js';
import {
  acceptedTypes,
  changesAnyValue,
  filtersKeys,
  holdsLazy,
  holdsUntyped,
  isObjectSchema,
  producedTypes,
  readsKeys,
} from '../../analysis/traits.js';
import { type Code, RUN, js } from '../../compiler/code.js';
import { emitFilledAsOnInput } from '../../compiler/emit-node.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { attempt } from '../../runtime/attempts.js';
import {
  type Outlines,
  mergeOutputs,
  narrowUntyped,
  noteDescribed,
} from '../../runtime/outputs.js';
import type { Attempt, Run } from '../../runtime/run.js';
import { type SchemaNode, memoizeByNode, positionalChildren } from '../../schema/node.js';
import { isStoredSetting } from '../../schema/stored.js';
import { toNodes } from '../../schema/variants.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type { Flat } from '../../types/shape.js';
import type { AnySchema, InferInput, InferSide, Side } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { copyData } from '../../values/copy.js';
import { decoded } from '../../values/encoded.js';
import { reuseEqualParts } from '../../values/equality.js';
import { Type } from '../../values/type-mask.js';

type Both<Left, Right> = Left extends unknown
  ? Right extends unknown
    ? [Left, Right] extends [Record<string, unknown>, Record<string, unknown>]
      ? Flat<Left & Right>
      : [Left, Right] extends [object, object]
        ? Left & Right
        : Narrower<Left, Right>
    : never
  : never;

/** The compiler keeps `string & Date`, though no value is both. */
type Narrower<Left, Right> = Left extends Right ? Left : Right extends Left ? Right : never;

/** Objects merge. Any other member replaces the type, unless it only narrows it. */
type Then<Left, Right> = [Both<NonNullable<Left>, NonNullable<Right>>] extends [never]
  ? Right
  : Both<Left, Right>;

/** The output of members in series, or what their serializer takes. */
export type Series<Members, Of extends Side, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? Series<Rest, Of, Then<Sofar, InferSide<First, Of>>>
  : Sofar;

/** The input of members in series: the first one's, or all objects' together. */
export type SeriesInput<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesInput<
      Rest,
      Sofar extends Record<string, unknown>
        ? Both<Sofar, InferInput<First>>
        : unknown extends Sofar
          ? InferInput<First>
          : Sofar
    >
  : Sofar;

type AllOfNode = SchemaNode<readonly SchemaNode[]>;

/** Whether a member says of what type its output is. */
function isTyped(member: SchemaNode): boolean {
  if (member.options.base !== undefined) return false;
  return member.kind.opaque === true || producedTypes(member) !== Type.present;
}

function changesOrFilters(member: SchemaNode): boolean {
  return changesAnyValue(member) || filtersKeys(member);
}

/**
 * Whether several steps of the series lead back to the node. Each would then run the node again on
 * the copy that the step before made, which doubles the work at each level.
 */
const recursInSeries = memoizeByNode((node: AllOfNode): boolean => {
  const recursive = node.structure.filter(holdsLazy);
  if (recursive.length < 2 || recursive.every(isObjectSchema)) return false;
  // A copy with other options, such as a condition's branch, shares the structure.
  const isSelf = ({ structure }: SchemaNode): boolean => structure === node.structure;
  return recursive.filter((member) => allSchemas(member).some(isSelf)).length > 1;
});

function emitSeries(step: Step<AllOfNode>, hasFailed: Code): void {
  const members = step.node.structure;
  const objects = members.filter(isObjectSchema);
  const firstObject = members.findIndex(isObjectSchema);
  members.forEach((member, index) => {
    if (index !== firstObject && objects.includes(member)) return;
    if (index > 0 && holdsUntyped(step.node)) {
      step.emit(js`${noteDescribed}(${step.value}, ${RUN});`);
    }
    const before = recursInSeries(step.node) ? step.variable(step.value) : undefined;
    if (index === firstObject) emitObjects(step, objects, hasFailed);
    else step.set(step.child(member));
    step.when(hasFailed, () => step.skipRest());
    if (before) step.set(js`${reuseEqualParts}(${before}, ${step.value}, ${RUN}.cache?.untyped)`);
  });
}

/** Each object member reads the same value, and knows the keys of the others. */
function emitObjects(step: Step, objects: readonly SchemaNode[], hasFailed: Code): void {
  const original = step.variable(step.value);
  const hasUntyped = objects.some(holdsUntyped);
  objects.forEach((member, index) => {
    const others = flatten(objects.toSpliced(index, 1), delegatesOf);
    const peers = [...new Set([...(step.mode.peers ?? []), ...others.filter(readsKeys)])];
    const output = step.child(member, { value: original, mode: { peers } });
    // A value that is not an object at all is reported once.
    step.when(js`${hasFailed} && ${output} === undefined`, () => step.discard());
    if (member.options.raw) step.emit(js`${output} = ${copyData}(${output});`);
    const outlines: Outlines = hasUntyped
      ? { earlier: outlineOf(objects.slice(0, index)), later: outlineOf([member]) }
      : {};
    const needsRun = hasUntyped || !step.mode.fastPath;
    const details = js`${needsRun ? RUN : undefined}, ${hasUntyped && hasFailed}`;
    const given = isWriting(step.mode) ? undefined : original;
    const merged = js`${mergeOutputs}(${step.value}, ${output}, ${outlines}, ${details}, ${given})`;
    // Merging with the input itself would bring back the keys that the other members strip.
    const combined = js`${step.value} === ${original} ? ${output} : ${merged}`;
    step.when(js`${output} !== ${original}`, () => step.set(combined));
  });
  if (!step.mode.fastPath) step.emit(js`if (${hasFailed}) ${RUN}.useCache().mayRepeat = true;`);
}

/**
 * Emits an `allOf` for serializing. An output fits the later members, but perhaps not the earlier
 * ones, whose result was changed since. So one member serializes it, and only the members from the
 * last transforming one onwards check it.
 */
function emitWriting(step: Step<AllOfNode>, hasFailed: Code): void {
  const members = step.node.structure.filter(({ options }) => options.base === undefined);
  const objects = members.filter(isObjectSchema);
  const typed = members.filter(isTyped);
  const opaque = members.find((member) => member.kind.opaque && !objects.includes(member));
  const writer = opaque ?? objects[0] ?? typed.findLast(changesOrFilters) ?? typed[0] ?? members[0];
  // Cast: an `allOf` has one member at least.
  if (writer === undefined) return step.set(step.child(step.node.structure[0] as SchemaNode));

  // The default may belong to a member other than the one that serializes.
  if (!step.mode.asGiven && absenceTreatment(step.node) === 'pass' && !mayOmit(step.node)) {
    step.when(js`${step.value} === undefined`, () => emitFilledAsOnInput(step));
  }
  const original = step.variable(step.value);
  const writers = objects.includes(writer) ? objects : [writer];
  if (writers === objects) emitObjects(step, objects, hasFailed);
  else step.set(step.child(writer));
  const others = members.filter((member) => !writers.includes(member));
  if (!opaque && writers.some(holdsUntyped)) {
    emitNarrowing(step, original, writers, others.filter(filtersKeys));
  }
  step.when(hasFailed, () => step.skipRest());

  const checkers = members
    .slice(Math.max(0, members.findLastIndex(changesOrFilters)))
    .filter((member) => others.includes(member));
  for (const member of checkers) {
    const plain = js`${decoded}(${step.value})`;
    const value = recursInSeries(step.node) ? js`${reuseEqualParts}(${original}, ${plain})` : plain;
    step.child(member, { value });
  }
}

/**
 * Emits the removal of undeclared keys from parts that the serializing members take as `unknown`,
 * but that another member describes.
 */
function emitNarrowing(
  step: Step,
  original: Code,
  writers: readonly SchemaNode[],
  filters: readonly SchemaNode[],
): void {
  for (const member of filters) {
    const narrowing = { writer: outlineOf(writers), filter: outlineOf([member]) };
    const narrow = (output: unknown, filtered: Attempt, run: Run): unknown => {
      const hasFailed = filtered.failures !== undefined;
      const { value, isBlocked } = narrowUntyped(output, filtered.value, hasFailed, narrowing, run);
      // The member describes the input, before any transform, so only failures in those parts count.
      if (isBlocked) run.adopt({ ...step.site, label: undefined }, [], filtered);
      return value;
    };
    const filtered = js`${attempt}(${step.callable(member)}, ${original}, ${RUN}, ${step.scope})`;
    step.set(step.call(js`${narrow}(${step.value}, ${filtered}, ${RUN})`));
  }
}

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
  read(step): void {
    if (holdsUntyped(step.node)) step.emit(js`${RUN}.useCache();`);
    (isWriting(step.mode) ? emitWriting : emitSeries)(step, step.watch());
  },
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
  Series<Members, 'output'>,
  SeriesInput<Members>,
  Series<Members, 'written'>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  const structure = toNodes(members, 'allOf');
  // Notes members that come from a definition, which `verifyCleaning` lets pass.
  isStoredSetting(structure);
  return createValidator(ALL_OF, structure, options);
}
