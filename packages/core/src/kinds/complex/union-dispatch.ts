import { leavesOf } from '../../analysis/graph.js';
import { acceptsAbsent, acceptsNull } from '../../analysis/presence.js';
import { areDisjoint, constantsOf, findDiscriminator } from '../../analysis/tags.js';
import {
  acceptedTypes,
  filtersKeys,
  holdsSensitive,
  passesOnAsGiven,
  producedTypes,
} from '../../analysis/traits.js';
import { type Code, js } from '../../compiler/code.js';
import { emitValue } from '../../compiler/emit-bytes.js';
import { isAmong } from '../../compiler/emit-lists.js';
import { REQUIRED } from '../../compiler/emit-presence.js';
import { type Mode, isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { type Callable, firstThatPasses } from '../../runtime/attempts.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { branchesOf } from '../../schema/variants.js';
import { expectation, showList } from '../../schema/wording.js';
import { hasJsonForm } from '../../values/objects.js';
import { Type, typeOf, unite } from '../../values/type-mask.js';
import { propertyOf, readObject } from '../shared/objects.js';
import { type Choice, choose } from './union-choice.js';

/** A node of the kind `union`. */
export type UnionNode = SchemaNode<readonly SchemaNode[]>;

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

/** The members that can take a value of each type, with types that have the same ones together. */
function groupByType(step: Step<UnionNode>): { types: number; members: SchemaNode[] }[] {
  const { structure } = step.node;
  const masks = structure.map((member) => typesTakenBy(member, step));
  const groups = new Map<string, { types: number; members: SchemaNode[] }>();
  for (const type of TYPES) {
    const takes = masks.map((mask) => (mask & type) !== 0);
    const members = structure.filter((_, index) => takes[index]);
    const types = (groups.get(takes.join())?.types ?? Type.none) | type;
    if (members.length > 0) groups.set(takes.join(), { types, members });
  }
  return [...groups.values()];
}

function typesTakenBy(member: SchemaNode, { mode, coerces }: Step): number {
  const empties = (acceptsNull(member) ? Type.null : 0) | (acceptsAbsent(member) ? Type.absent : 0);
  const accepted = acceptedTypes(member, coerces);
  if (!isWriting(mode)) return empties | accepted;
  const mayBeInput = mode.asGiven === true || passesOnAsGiven(member);
  const variants = member.options.conditions ? branchesOf(member) : [member];
  return (
    empties | unite(variants.map((variant) => producedTypes(variant))) | (mayBeInput ? accepted : 0)
  );
}

/** Emits a union: it dispatches on type, then on a tag or a constant, and else tries in order. */
export function emitUnion(step: Step<UnionNode>): void {
  const { value, mode, node, builder } = step;
  const mismatch = { ...step.wrongType(), code: 'union' };
  const groups = groupByType(step);
  const type = step.variable(js`${typeOf}(${value})`);
  // What `toJSON` gives can be of any type, and only the members know whether to ask it.
  if (isWriting(mode)) {
    step.when(js`${hasJsonForm}(${value})`, () => emitTrials(step, node.structure, mismatch));
    step.emit(js`else`);
  }
  for (const { types, members } of groups) {
    step.when(js`${type} & ${types}`, () => emitGroup(step, types, members, mismatch));
    step.emit(js`else`);
  }
  builder.block(js``, () => step.reject(js`true`, mismatch));
}

function emitGroup(
  step: Step,
  types: number,
  members: SchemaNode[],
  mismatch: IssueTemplate,
): void {
  const [only] = members;
  if (only && members.length === 1) return step.set(step.child(only));
  // Text spells other constants in many ways, so only strings can be looked up as they come.
  const canLookUp = (lists: readonly (readonly unknown[])[]): boolean =>
    !step.coerces || lists.flat().every((entry) => typeof entry === 'string');

  const constants = members.map((member) => constantsOf(member));
  if (
    constants.every((list) => list !== undefined) &&
    areDisjoint(constants) &&
    canLookUp(constants)
  ) {
    return emitLookup(step, step.value, members, constants, () => step.reject(js`true`, mismatch));
  }
  const isForObjects = (types & ~(Type.object | Type.string)) === 0 && (types & Type.object) !== 0;
  const discriminator = isForObjects ? findDiscriminator(members) : undefined;
  if (!discriminator || !canLookUp(discriminator.values)) {
    return emitTrials(step, members, mismatch);
  }

  const { key, values } = discriminator;
  readObject(step, mismatch);
  const tag = step.variable(propertyOf(step, key));
  const tags = values.flat().filter((entry) => entry !== undefined);
  const isListable = !step.site.secret && !members.some((member) => hidesKey(member, key));
  const unknownTag: IssueTemplate = isListable
    ? expectation('union', tags, `must be one of ${showList(tags)}`)
    : { code: 'union', message: 'must be an allowed value' };
  emitLookup(step, tag, members, values, () => {
    step.reject(js`${tag} === undefined`, { ...REQUIRED, path: [key] });
    step.reject(js`true`, { ...unknownTag, path: [key] });
  });
}

function hidesKey(member: SchemaNode, key: string): boolean {
  return leavesOf(member).some((leaf) => {
    const field = leaf.kind.fields?.(leaf).get(key);
    return field !== undefined && holdsSensitive(field);
  });
}

function emitLookup(
  step: Step,
  subject: Code,
  members: readonly SchemaNode[],
  values: readonly (readonly unknown[])[],
  emitMiss: () => void,
): void {
  members.forEach((member, index) => {
    step.when(isAmong(subject, values[index] ?? []), () => step.set(step.child(member)));
    step.emit(js`else`);
  });
  step.builder.block(js``, emitMiss);
}

function choiceOf(
  step: Step,
  members: readonly SchemaNode[],
  mismatch: IssueTemplate,
  task: Mode['task'],
): Choice {
  const writes = isWriting(step.mode);
  // A codec would be handed values of any type, so it gets only what no other member takes.
  const isLast = (member: SchemaNode): boolean => writes && member.kind.opaque === true;
  const ordered = [...members.filter((member) => !isLast(member)), ...members.filter(isLast)];
  return {
    candidates: ordered.map((member) => {
      const callable = step.callable(member, { mode: { task } });
      return {
        run: (value, run, scope) => callable.run(value, run, scope),
        isAsync: callable.isAsync,
        competes: !member.kind.opaque && filtersKeys(member),
      };
    }),
    site: step.site,
    isWriting: writes,
    mismatch,
  };
}

function choosing(choice: Choice): Callable {
  return { run: (value, run, scope) => choose(choice, value, run, scope), isAsync: false };
}

function emitTrials(step: Step, members: readonly SchemaNode[], mismatch: IssueTemplate): void {
  const { task } = step.mode;
  const choice = choiceOf(step, members, mismatch, task);
  const args = js`${step.value}, run, ${step.scope}`;
  if (task === 'cast') {
    // Casting judges nothing, so by itself it could take another member than validation does.
    const judging = choiceOf(step, members, mismatch, 'parse');
    const { run: cast } = firstThatPasses([judging, choice].map(choosing));
    return step.set(step.call(js`${cast}(${args})`));
  }
  step.set(step.call(js`${choose}(${choice}, ${args})`));
  if (task === 'write') {
    step.when(js`${step.value} !== undefined`, () =>
      emitValue(step.builder, step.value, Type.present),
    );
  }
}
