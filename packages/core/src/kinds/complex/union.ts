// The kind `union`. Generated code picks a member by type and by tag; `Chooser` does the rest.
import { Selection, type Split } from '../../analysis/selection.js';
import { INPUT, OUTPUT } from '../../analysis/tags.js';
import { changesValue } from '../../analysis/traits.js';
import { type Code, RUN, js } from '../../compiler/code.js';
import { emitValue } from '../../compiler/emit-bytes.js';
import { isAmong } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import { firstThatPasses } from '../../runtime/attempts.js';
import type { Program } from '../../runtime/scope.js';
import { type SchemaNode, memoizeByNode, positionalChildren } from '../../schema/node.js';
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

/** Emits one union. */
class UnionEmitter {
  readonly #chooser: Chooser;
  readonly #choose: Program;

  constructor(private readonly step: Step<UnionNode>) {
    this.#chooser = new Chooser(step);
    this.#choose = this.#chooser.choose;
    if (step.mode.task !== 'cast') return;
    // `cast` checks no constraints, so it could pick another member than `validate` does.
    const choosers = [new Chooser(step, 'parse'), this.#chooser];
    this.#choose = firstThatPasses(
      choosers.map(({ choose }) => ({ run: choose, isAsync: false })),
    ).run;
  }

  emit(): void {
    const { step } = this;
    const type = step.variable(js`${typeOf}(${step.value})`);
    if (isWriting(step.mode)) {
      step.when(js`${hasJsonForm}(${step.value})`, () => this.#emitChoosing([]));
      step.emit(js`else`);
    }
    for (const [types, members] of this.#groups()) {
      step.when(js`${type} & ${types}`, () => this.#emitGroup(types, members));
      step.emit(js`else`);
    }
    step.builder.block(js``, () =>
      step.reportAndDiscardIf(js`true`, this.#chooser.issues.mismatch),
    );
  }

  /** The members for each type. Types with the same members share a group, apart from objects. */
  #groups(): (readonly [types: number, members: readonly SchemaNode[]])[] {
    const groups: [number, readonly SchemaNode[]][] = [];
    for (const type of TYPES) {
      const members = this.#chooser.taking(type);
      const same = groups.find(
        ([types, others]) =>
          (types !== Type.object || members.length === 1) &&
          others.length === members.length &&
          others.every((other, index) => other === members[index]),
      );
      if (same) same[0] |= type;
      else if (members.length > 0) groups.push([type, members]);
    }
    return groups;
  }

  #emitGroup(types: number, members: readonly SchemaNode[]): void {
    const [only] = members;
    if (only && members.length === 1) return this.#emitOnlyMember(only, types);
    if (types === Type.object) return this.#emitSelection(this.#chooser.selectionFor(Type.object));
    const constants = Selection.of(this.step.node, Type.present, this.#chooser.direction, members);
    // Among scalars order decides, so a lookup serves only where no two members take one value.
    const isLookup =
      !this.step.coerces &&
      members.every((one) => one.kind.constants && !changesValue(one) && !one.options.coerce);
    if (isLookup && !convertsRows(this.step, this.step.node)) this.#emitSelection(constants);
    else this.#emitChoosing(members);
  }

  #emitMember(member: SchemaNode): void {
    this.step.set(this.step.child(member, { mode: this.#chooser.memberMode }));
  }

  #emitOnlyMember(member: SchemaNode, types: number): void {
    const { step } = this;
    const isScalar = (types & SCALARS) !== 0;
    if (!isScalar || !this.#chooser.issues.hasSeveral || step.mode.fastPath) {
      return this.#emitMember(member);
    }
    const [given, mark] = [step.variable(step.value), step.variable(js`${RUN}.last`)];
    this.#emitMember(member);
    const naming = js`${this.#chooser.issues}.nameChoices(${step.path}, ${given}, ${RUN}, ${mark})`;
    step.emit(js`if (${RUN}.last !== ${mark}) ${naming};`);
  }

  /** Emits a lookup by the tags at the top of the value, or by the value itself. */
  #emitSelection(selection: Selection): void {
    const { step } = this;
    const { members, split, subject } = selection;
    const [only] = members;
    if (only && members.length === 1) return this.#emitMember(only);
    const [key, deeper] = split?.path ?? [];
    const isConstant = subject.type === Type.present;
    if (!split || deeper !== undefined || subject.transforms || (isConstant && !split.isComplete)) {
      return this.#emitChoosing(members);
    }
    const tag = step.variable(key === undefined ? step.value : propertyOf(step, String(key)));
    if (isConstant && !step.mode.fastPath) {
      const constants = split.cases.flatMap(({ values }) => values);
      step.reportAndDiscardIf(
        js`!${isAmong(tag, [...constants, undefined])}`,
        this.#chooser.issues.mismatch,
      );
    }
    if (members.length > MOST_MEMBERS_COMPILED_AHEAD) return this.#emitTable(tag, split);
    const absent =
      split.absent.members.length === 1 ? [{ values: [undefined], next: split.absent }] : [];
    for (const { values, next } of [...split.cases, ...absent]) {
      step.when(isAmong(tag, values), () => this.#emitSelection(next));
      step.emit(js`else`);
    }
    step.builder.block(js``, () => this.#emitChoosing(split.other.members));
  }

  #emitTable(tag: Code, { cases }: Split): void {
    const table = new Map<unknown, Program>();
    for (const { values, next } of cases) {
      const [member, second] = next.members;
      if (member === undefined || second !== undefined) continue;
      const run: Program = (value, state, scope) =>
        this.#chooser.callableOf(member).run(value, state, scope);
      for (const value of values) table.set(value, run);
    }
    this.#emitCall(js`(${table}.get(${tag}) ?? ${this.#choose})`);
  }

  /** Leaves the value to the `Chooser`. The code of the `likely` members is generated ahead. */
  #emitChoosing(likely: readonly SchemaNode[]): void {
    if (likely.length <= MOST_MEMBERS_COMPILED_AHEAD) {
      for (const member of likely) this.#chooser.callableOf(member);
    }
    this.#emitCall(js`${this.#choose}`);
  }

  /** Emits a call that returns the union's output, and writes that if the mode writes JSON. */
  #emitCall(program: Code): void {
    const { step } = this;
    step.set(step.call(js`${program}(${step.value}, ${RUN}, ${step.scope})`));
    if (step.mode.task !== 'write') return;
    step.when(js`${step.value} !== undefined`, () =>
      emitValue(step.builder, step.value, Type.present),
    );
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
  expected: (node) => choicesIssue(choicesOf([node], false)).params.expected,
  children: (node) => positionalChildren(node.structure),
  members: (node) => node.structure,
  acceptsEmpty: (node, _, acceptsEmpty) => node.structure.some(acceptsEmpty),
  branches,
  headings: ({ structure }) => structure.map((member, index) => [index ? 'Or' : 'Either', member]),
  read: (step) => new UnionEmitter(step).emit(),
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
