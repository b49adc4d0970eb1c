import { leavesOf } from '../../analysis/graph.js';
import { absenceTreatment, mayOmit } from '../../analysis/presence.js';
import {
  acceptedTypes,
  changesAnyValue,
  filtersKeys,
  isObjectSchema,
  producedTypes,
  readsKeys,
} from '../../analysis/traits.js';
import { type Code, js } from '../../compiler/code.js';
import { emitFilledAsOnInput } from '../../compiler/emit-presence.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { type SchemaNode, positionalChildren } from '../../schema/node.js';
import { toNodes } from '../../schema/variants.js';
import type { Apply } from '../../types/flags.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { SchemaOf } from '../../types/schema-of.js';
import type { Flat } from '../../types/shape.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { copyData } from '../../values/copy.js';
import { decoded } from '../../values/encoded.js';
import { mergeOutputs } from '../../values/merge.js';
import { Type } from '../../values/type-mask.js';

type AllOfNode = SchemaNode<readonly SchemaNode[]>;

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

/** The output of members in series. */
export type SeriesOutput<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesOutput<Rest, Then<Sofar, InferSchema<First>>>
  : Sofar;

/** What the serializer of members in series takes. */
export type SeriesWritten<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesWritten<Rest, Then<Sofar, InferWritten<First>>>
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

function isTyped(member: SchemaNode): boolean {
  if (member.options.base !== undefined) return false;
  return member.kind.opaque === true || producedTypes(member) !== Type.present;
}

/** Each object member reads the same value, and knows the keys of the others. */
function emitObjects(step: Step, objects: readonly SchemaNode[], hasFailed: Code): void {
  const original = step.variable(step.value);
  objects.forEach((member, index) => {
    const others = objects
      .filter((_, other) => other !== index)
      .flatMap((other) => leavesOf(other));
    const peers = [...new Set([...(step.mode.peers ?? []), ...others.filter(readsKeys)])];
    const output = step.child(member, { value: original, mode: { peers } });
    // What is no object at all is reported once.
    step.when(js`${hasFailed} && ${output} === undefined`, () => step.abandon());
    if (member.options.raw) step.emit(js`${output} = ${copyData}(${output});`);
    // A member that passed the value on as it came would bring back what the others strip,
    // which only a raw one is meant to.
    const merged = js`${mergeOutputs}(${step.value}, ${output})`;
    const combined = js`${step.value} === ${original} ? ${output} : ${merged}`;
    step.when(js`${output} !== ${original}`, () => step.set(combined));
  });
  if (!step.mode.fastPath) step.emit(js`if (${hasFailed}) run.remember().mayRepeat = true;`);
}

function emitSeries(step: Step<AllOfNode>, hasFailed: Code): void {
  const members = step.node.structure;
  const objects = members.filter(isObjectSchema);
  members.forEach((member, index) => {
    if (objects.includes(member) && index !== members.indexOf(objects[0] ?? member)) return;
    if (objects.includes(member)) emitObjects(step, objects, hasFailed);
    else step.set(step.child(member));
    step.when(hasFailed, () => step.leave());
  });
}

/** Output has passed through every member. One writes it, and those that saw the same check it. */
function emitWriting(step: Step<AllOfNode>, hasFailed: Code): void {
  const members = step.node.structure.filter(({ options }) => options.base === undefined);
  const objects = members.filter(isObjectSchema);
  const shapes = (member: SchemaNode): boolean => changesAnyValue(member) || filtersKeys(member);
  const typed = members.filter(isTyped);
  const opaque = members.find((member) => member.kind.opaque);
  const writer = opaque ?? objects[0] ?? typed.findLast(shapes) ?? typed[0] ?? members[0];
  // Cast: an `allOf` has one member at least.
  if (writer === undefined) return step.set(step.child(step.node.structure[0] as SchemaNode));

  // The default may be that of a member which does not write.
  if (!step.mode.asGiven && absenceTreatment(step.node) === 'pass' && !mayOmit(step.node)) {
    step.when(js`${step.value} === undefined`, () => emitFilledAsOnInput(step));
  }
  const isMerged = objects.includes(writer);
  if (isMerged) emitObjects(step, objects, hasFailed);
  else step.set(step.child(writer));
  step.when(hasFailed, () => step.leave());
  const checkers = members
    .slice(Math.max(0, members.findLastIndex(shapes)))
    .filter((member) => member !== writer && !(isMerged && objects.includes(member)));
  for (const member of checkers) step.child(member, { value: js`${decoded}(${step.value})` });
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
    // Once a member has filled in a value, the later ones no longer meet the empty one.
    const filler = structure.findIndex(
      ({ options }) => options.default !== undefined && (empty === undefined || options.stripEmpty),
    );
    return (filler < 0 ? structure : structure.slice(0, filler + 1)).every(acceptsEmpty);
  },
  branches: ({ structure }) =>
    structure.filter((member) => member.kind.children !== undefined).length > 1,
  headings: ({ structure }) => structure.map((member, index) => [index ? 'And' : 'First', member]),
  read(step): void {
    const hasFailed = step.watch();
    if (isWriting(step.mode)) emitWriting(step, hasFailed);
    else emitSeries(step, hasFailed);
  },
};

/**
 * All of these schemas, each fed the last one's output. Objects each read the original, and merge.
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
  return createValidator(ALL_OF, toNodes(members, 'allOf'), options);
}
