// The kind `union`. Generated code picks a member by type and by tag; `Chooser` does the rest.
import { Selection, type Split } from '../../analysis/selection.js';
import { INPUT, OUTPUT, changesValue, isSensitive } from '../../analysis/traits.js';
import { type Code, RUN, js } from '../../compiler/code.js';
import { emitValue } from '../../compiler/emit-bytes.js';
import { isAmong } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { type Callable, firstThatPasses } from '../../runtime/attempts.js';
import type { Program } from '../../runtime/scope.js';
import {
  type SchemaNode,
  entryIn,
  memoizeByNode,
  numberOf,
  positionalChildren,
} from '../../schema/node.js';
import { FLAG } from '../../schema/option-specs.js';
import { toNodes } from '../../schema/variants.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { hasJsonForm } from '../../values/objects.js';
import { Type, typeOf } from '../../values/type-mask.js';
import { propertyOf } from '../shared/objects.js';
import { choicesIssue, choicesOf } from './union-issues.js';
import { Chooser, SCALARS, TYPES, type UnionNode, convertsRows } from './union-trials.js';

/** The options of `union`. */
export interface UnionOptions extends RawOptions<Loose> {
  /**
   * Accepts a value if any member does, as JSON Schema's `anyOf` does: even if it fails the member
   * that its tag names, or if that strips a key which another member refuses.
   */
  readonly anyOf?: boolean;
}

/** With more members than this, each one's code is generated when a value first needs it. */
const MOST_MEMBERS_COMPILED_AHEAD = 64;

/** The members for each type. Types with the same members share a group, apart from objects. */
function groupsOf(chooser: Chooser): { types: number; members: readonly SchemaNode[] }[] {
  const groups = new Map<string, { types: number; members: readonly SchemaNode[] }>();
  for (const type of TYPES) {
    const members = chooser.taking(type);
    const name = type === Type.object && members.length > 1 ? '' : members.map(numberOf).join();
    if (members.length > 0) entryIn(groups, name, () => ({ types: 0, members })).types |= type;
  }
  return [...groups.values()];
}

/** `cast` checks no constraints, so it first tries for the member that `validate` would pick. */
function choosingForCast(step: Step<UnionNode>, chooser: Chooser): Program {
  const choosers = [new Chooser(step, 'parse'), chooser];
  return firstThatPasses(choosers.map(({ choose }) => ({ run: choose, isAsync: false }))).run;
}

function emitUnion(step: Step<UnionNode>): void {
  const { node, mode, value } = step;
  const chooser = new Chooser(step);
  const { issues } = chooser;
  const choose = mode.task === 'cast' ? choosingForCast(step, chooser) : chooser.choose;

  const type = step.variable(js`${typeOf}(${value})`);
  if (isWriting(mode)) emitCase(js`${hasJsonForm}(${value})`, () => emitChoosing([]));
  for (const { types, members } of groupsOf(chooser)) {
    emitCase(js`${type} & ${types}`, () => emitGroup(types, members));
  }
  step.builder.block(js``, () => step.reportAndDiscardIf(js`true`, issues.mismatch));

  /** Emits an `if`, whose `else` is the next statement. */
  function emitCase(condition: Code, body: () => void): void {
    step.when(condition, body);
    step.emit(js`else`);
  }

  function emitGroup(types: number, members: readonly SchemaNode[]): void {
    const [only] = members;
    if (only && members.length === 1) return emitMember(only, (types & SCALARS) !== 0);
    if (types === Type.object) return emitSelection(chooser.selectionFor(Type.object));
    // Among scalars order decides, so a lookup serves only where no two members take one value.
    const isLookup =
      !step.coerces &&
      members.every((one) => one.kind.constants && !changesValue(one) && !one.options.coerce);
    if (!isLookup || convertsRows(step, node)) return emitChoosing(members);
    emitSelection(Selection.of(node, Type.present, chooser.direction, members));
  }

  function emitMember(member: SchemaNode, isOnlyForScalar = false): void {
    const namesChoices = isOnlyForScalar && issues.hasSeveral && !mode.fastPath;
    const mark = namesChoices ? step.variable(js`${RUN}.last`) : undefined;
    const output = step.child(member, { mode: chooser.memberMode });
    const naming = js`${issues}.nameChoices(${step.path}, ${value}, ${RUN}, ${mark})`;
    if (mark) step.emit(js`if (${RUN}.last !== ${mark}) ${naming};`);
    step.set(output);
  }

  /** Emits a lookup by the tags at the top of the value, or by the value itself. */
  function emitSelection({ members, split, subject }: Selection): void {
    const [only] = members;
    if (only && members.length === 1) return emitMember(only);
    const [key, deeper] = split?.path ?? [];
    const isConstant = subject.type === Type.present;
    if (!split || deeper !== undefined || subject.transforms || (isConstant && !split.isComplete)) {
      return emitChoosing(members);
    }
    const tag = step.variable(key === undefined ? value : propertyOf(step, String(key)));
    if (isConstant && !mode.fastPath) {
      const constants = split.cases.flatMap(({ values }) => values);
      step.reportAndDiscardIf(js`!${isAmong(tag, [...constants, undefined])}`, issues.mismatch);
    }
    if (members.length > MOST_MEMBERS_COMPILED_AHEAD) return emitTable(tag, split);
    const absent =
      split.absent.members.length === 1 ? [{ values: [undefined], next: split.absent }] : [];
    for (const { values, next } of [...split.cases, ...absent]) {
      emitCase(isAmong(tag, values), () => emitSelection(next));
    }
    step.builder.block(js``, () => emitChoosing(split.other.members));
  }

  function emitTable(tag: Code, { cases }: Split): void {
    const table = new Map<unknown, Callable>();
    for (const { values, next } of cases) {
      const [member, second] = next.members;
      if (member === undefined || second !== undefined) continue;
      const callable = step.callable(member, { mode: chooser.memberMode, onUse: true });
      for (const constant of values) table.set(constant, callable);
    }
    emitChoosing([], js`(${table}.get(${tag})?.run ?? ${choose})`);
  }

  /** Leaves the value to the `Chooser`. The code of the `likely` members is generated ahead. */
  function emitChoosing(likely: readonly SchemaNode[], program = js`${choose}`): void {
    if (likely.length <= MOST_MEMBERS_COMPILED_AHEAD) {
      for (const one of likely) step.callable(one, { mode: chooser.memberMode });
    }
    step.set(step.call(js`${program}(${value}, ${RUN}, ${step.scope})`));
    if (mode.task !== 'write') return;
    step.when(js`${value} !== undefined`, () => emitValue(step.builder, value, Type.present));
  }
}

/** Whether several members may be tried on one object or array. */
const branches = memoizeByNode(
  (node: UnionNode): boolean =>
    Selection.of(node, Type.array, INPUT).members.length > 1 ||
    [INPUT, OUTPUT].some((direction) => !Selection.of(node, Type.object, direction).isDecisive),
);

const UNION: Kind<UnionNode> = {
  module: 'complex',
  name: 'union',
  delegatesWholly: true,
  options: { anyOf: FLAG },
  expected: (node) => choicesIssue(choicesOf([node], isSensitive(node))).params.expected,
  children: (node) => positionalChildren(node.structure),
  members: (node) => node.structure,
  acceptsEmpty: (node, _, acceptsEmpty) => node.structure.some(acceptsEmpty),
  branches,
  headings: ({ structure }) => structure.map((member, index) => [index ? 'Or' : 'Either', member]),
  read: emitUnion,
  streams: () => true,
};

/**
 * A value that one of these schemas takes. Objects with a tag are told apart by it.
 *
 * @example
 * const Payment = union([
 *   nested({ type: literal('card'), token: string() }),
 *   nested({ type: literal('bank'), iban: string() }),
 * ]);
 */
export function union<
  const Members extends readonly AnySchema[],
  const List extends readonly UnionOptions[] = [],
>(
  members: Members,
  ...options: Known<List, UnionOptions>
): SchemaOf<
  InferSchema<Members[number]>,
  InferInput<Members[number]>,
  InferWritten<Members[number]>,
  UnionOptions,
  Apply<never, List>
> {
  return createValidator(UNION, toNodes(members, 'union'), options);
}
