import { acceptsAbsent, acceptsNull } from '../../analysis/presence.js';
import { areDisjoint, constantsOf, findDiscriminator, tagKeysOf } from '../../analysis/tags.js';
import { acceptedTypes, passesOnAsGiven, producedTypes } from '../../analysis/traits.js';
import { type Code, js } from '../../compiler/code.js';
import { emitValue } from '../../compiler/emit-bytes.js';
import { isAmong } from '../../compiler/emit-lists.js';
import { REQUIRED } from '../../compiler/emit-presence.js';
import { isWriting } from '../../compiler/mode.js';
import { RUN } from '../../compiler/names.js';
import type { Step } from '../../compiler/step.js';
import { type Callable, firstThatPasses } from '../../runtime/attempts.js';
import type { SchemaNode } from '../../schema/node.js';
import { branchesOf } from '../../schema/variants.js';
import { hasJsonForm } from '../../values/objects.js';
import { Type, typeOf, unite } from '../../values/type-mask.js';
import { propertyOf, readObject } from '../shared/objects.js';
import {
  type Trials,
  type UnionNode,
  type UnionSite,
  convertsRows,
  deferCallable,
  memberMode,
  trialsOf,
  unionSiteOf,
} from './union-candidates.js';
import { choose } from './union-choice.js';
import { blameLaterTag, nameOtherChoices } from './union-issues.js';
import { unknownTag } from './union-tags.js';

/** With more members than this, each one's code is generated when a value first needs it. */
const MOST_MEMBERS_COMPILED_AHEAD = 64;

/** The commonest types come first. */
const TYPES = [
  Type.object,
  Type.string,
  Type.number,
  Type.boolean,
  Type.array,
  Type.null,
  Type.absent,
  Type.date,
  Type.bigint,
  Type.other,
];

const CONTAINERS = Type.object | Type.array;

/** The members that can take a value of these types. */
interface Group {
  readonly types: number;
  readonly members: readonly SchemaNode[];
}

/** Emits a union: it dispatches on type, then on a tag or a constant, and else tries in order. */
export function emitUnion(step: Step<UnionNode>): void {
  const { value, mode, node, builder } = step;
  const union = unionSiteOf(step);
  const type = step.variable(js`${typeOf}(${value})`);
  // What `toJSON` gives can be of any type, and only the members know whether to call it.
  // Most apps never send such a value, so the code for it waits for the first.
  if (isWriting(mode)) {
    step.when(js`${hasJsonForm}(${value})`, () => emitTrials(step, union, node.structure, false));
    step.emit(js`else`);
  }
  for (const group of groupByType(step)) {
    step.when(js`${type} & ${group.types}`, () => emitGroup(step, union, group));
    step.emit(js`else`);
  }
  builder.block(js``, () => step.reject(js`true`, union.mismatch));
}

/** A group for each type, where types that have the same members share one. */
function groupByType(step: Step<UnionNode>): Group[] {
  const { structure } = step.node;
  const masks = structure.map((member) => typesTakenBy(member, step));
  const groups = new Map<string, Group>();
  for (const type of TYPES) {
    const takes = masks.map((mask) => (mask & type) !== 0);
    const members = structure.filter((_, index) => takes[index]);
    const types = (groups.get(takes.join())?.types ?? Type.none) | type;
    if (members.length > 0) groups.set(takes.join(), { types, members });
  }
  return [...groups.values()];
}

function typesTakenBy(member: SchemaNode, step: Step): number {
  const { mode, coerces } = step;
  const empties = (acceptsNull(member) ? Type.null : 0) | (acceptsAbsent(member) ? Type.absent : 0);
  const accepted = acceptedTypes(member, coerces);
  if (!isWriting(mode)) return empties | accepted;
  const mayBeInput = mode.asGiven === true || passesOnAsGiven(member);
  const variants = member.options.conditions ? branchesOf(member) : [member];
  const produced = unite(variants.map((variant) => producedTypes(variant)));
  // A database may give a scalar as any other scalar, or as an instance such as a Decimal.
  const isConverted = (produced & ~CONTAINERS) !== 0 && convertsRows(step, member);
  const converted = isConverted ? Type.present & ~Type.array : Type.none;
  return empties | produced | converted | (mayBeInput ? accepted : Type.none);
}

function emitGroup(step: Step, union: UnionSite, { types, members }: Group): void {
  const [only] = members;
  if (only && members.length === 1) return emitOnlyMember(step, union, only, types);
  // Other constants can be written in many ways, so only strings are looked up as they come.
  const converts = step.coerces || members.some((member) => convertsRows(step, member));
  const canLookUp = (lists: readonly (readonly unknown[])[]): boolean =>
    !converts || lists.flat().every((entry) => typeof entry === 'string');

  const constants = members.map((member) => constantsOf(member));
  const areConstants = constants.every((list) => list !== undefined);
  if (areConstants && areDisjoint(constants) && canLookUp(constants)) {
    const emitMiss = (): void => step.reject(js`true`, union.mismatch);
    return emitLookup(step, step.value, members, constants, emitMiss);
  }
  const isForObjects = (types & ~(Type.object | Type.string)) === 0 && (types & Type.object) !== 0;
  const discriminator = isForObjects ? findDiscriminator(members) : undefined;
  if (discriminator && canLookUp(discriminator.values)) {
    return emitTagged(step, union, members, discriminator.key, discriminator.values);
  }
  emitTrials(step, union, members);
}

function emitOnlyMember(step: Step, union: UnionSite, member: SchemaNode, types: number): void {
  const isAnyOfItsType = (types & ~CONTAINERS) === 0 && member.kind.children !== undefined;
  const mayMismatch = (types & Type.present) !== 0 && !isAnyOfItsType && !step.mode.fastPath;
  const mark = mayMismatch ? step.variable(js`${RUN}.last`) : undefined;
  step.set(step.child(member, { mode: memberMode(step) }));
  if (mark === undefined) return;
  step.when(js`${RUN}.last !== ${mark}`, () =>
    step.emit(js`${nameOtherChoices}(${union}, ${member}, ${step.path}, ${RUN}, ${mark});`),
  );
}

function emitTagged(
  step: Step,
  union: UnionSite,
  members: readonly SchemaNode[],
  key: string,
  values: readonly (readonly unknown[])[],
): void {
  readObject(step, union.mismatch);
  const tag = step.variable(propertyOf(step, key));
  const hasEarlierTag = !step.mode.fastPath && tagKeysOf(members).indexOf(key) > 0;
  const before = hasEarlierTag
    ? { value: step.variable(step.value), mark: step.variable(js`${RUN}.last`) }
    : undefined;
  const emitBlame = (): void => {
    if (before === undefined) return;
    const trials = trialsOf(step, union, members, step.mode.task);
    const args = js`${trials}, ${key}, ${step.path}, ${before.value}, ${RUN}, ${before.mark}`;
    step.emit(js`if (${RUN}.last !== ${before.mark}) ${blameLaterTag}(${args});`);
  };
  emitLookup(step, tag, members, values, () => {
    step.reject(js`${tag} === undefined`, { ...REQUIRED, path: [key] });
    step.report(unknownTag(union, key, members, values.flat()));
    emitBlame();
    if (!step.mode.fastPath) step.abandon();
  });
  emitBlame();
}

/** Emits a lookup of the member by a tag's or a constant's value. */
function emitLookup(
  step: Step,
  subject: Code,
  members: readonly SchemaNode[],
  values: readonly (readonly unknown[])[],
  emitMiss: () => void,
): void {
  if (members.length > MOST_MEMBERS_COMPILED_AHEAD) {
    const table = new Map<unknown, () => Callable>();
    members.forEach((member, index) => {
      const callable = deferCallable(step, member, {});
      for (const constant of values[index] ?? []) table.set(constant, callable);
    });
    const found = step.variable(js`${table}.get(${subject})`);
    step.when(js`${found} !== undefined`, () => emitCalled(step, js`${found}().run`));
  } else {
    members.forEach((member, index) => {
      if (index > 0) step.emit(js`else`);
      step.when(isAmong(subject, values[index] ?? []), () =>
        step.set(step.child(member, { mode: memberMode(step) })),
      );
    });
  }
  step.otherwise(emitMiss);
}

function emitTrials(
  step: Step,
  union: UnionSite,
  members: readonly SchemaNode[],
  compilesAhead = members.length <= MOST_MEMBERS_COMPILED_AHEAD,
): void {
  const { task } = step.mode;
  const trials = trialsOf(step, union, members, task);
  if (compilesAhead) for (const candidate of trials.candidates) candidate.callable();
  if (task !== 'cast') return emitCalled(step, js`${choosing(trials).run}`);
  // `cast` checks no constraints, so it could pick another member than `validate`. Validation
  // chooses first.
  const validating = trialsOf(step, union, members, 'parse');
  emitCalled(step, js`${firstThatPasses([validating, trials].map(choosing)).run}`);
}

function choosing(trials: Trials): Callable {
  return { run: (value, run, scope) => choose(trials, value, run, scope), isAsync: false };
}

/**
 * Emits a call of a function that returns the union's output, and serializes it if the mode writes
 * JSON.
 */
function emitCalled(step: Step, program: Code): void {
  step.set(step.call(js`${program}(${step.value}, ${RUN}, ${step.scope})`));
  if (step.mode.task !== 'write') return;
  step.when(js`${step.value} !== undefined`, () =>
    emitValue(step.builder, step.value, Type.present),
  );
}
