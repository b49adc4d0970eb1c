// The kinds that test a value against other schemas: `conditional` and `noneOf`.
import { allSchemas, fieldNamesOf, leavesOf } from '../../analysis/graph.js';
import {
  changesAnyValue,
  expectedOfLeaves,
  holdsLazy,
  isAsync,
  mayReturnInput,
  producedTypes,
} from '../../analysis/traits.js';
import { type Code, RUN, either, js } from '../../compiler/code.js';
import { emitEmptyExit } from '../../compiler/emit-checks.js';
import type { Kind } from '../../compiler/kind.js';
import { type Mode, checksConstraints, holdsOutput, isWriting } from '../../compiler/mode.js';
import { readUntyped } from '../../compiler/open-kind.js';
import type { Step } from '../../compiler/step.js';
import { attempt } from '../../runtime/attempts.js';
import {
  ASTChildKind,
  type SchemaNode,
  positionalChildren,
  schemaChild,
} from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import { toNode, toNodes } from '../../schema/variants.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, SchemaOf } from '../../types/schema-of.js';
import type { AnySchema, InferSide, Side } from '../../types/validator.js';
import { createValidator } from '../../validator/validator.js';
import { isDate } from '../../values/builtins.js';
import { isPlainObject } from '../../values/objects.js';
import { Type } from '../../values/type-mask.js';

/**
 * Emits a test of the step's value against a schema, whose output and issues are dropped. The value
 * is read as input, also while casting, unless `mode` says that it is output.
 */
function emitPasses(step: Step, node: SchemaNode, mode: Partial<Mode> = {}): Code {
  const callable = step.callable(node, { mode: { task: 'parse', asGiven: false, ...mode } });
  const result = step.call(js`${attempt}(${callable}, ${step.value}, ${RUN}, ${step.scope})`);
  return js`(${result}.failures === undefined)`;
}

/** The parts of a `conditional`. */
export interface Branches {
  /** Only tests. Its output and its issues are dropped. */
  readonly if: AnySchema;
  readonly then?: AnySchema;
  readonly else?: AnySchema;
}

/** One side of a conditional's type. A missing branch passes any value. */
export type BranchesOf<Parts, Of extends Side> = Parts extends {
  readonly then: infer Then extends AnySchema;
  readonly else: infer Else extends AnySchema;
}
  ? InferSide<Then | Else, Of>
  : unknown;

type ConditionalNode = SchemaNode<{
  readonly if: SchemaNode;
  readonly then?: SchemaNode;
  readonly else?: SchemaNode;
}>;

const PART_NAMES = ['if', 'then', 'else'] as const;

function branchesIn({ structure }: ConditionalNode): SchemaNode[] {
  return [structure.then, structure.else].filter((branch) => branch !== undefined);
}

function isOpen({ structure }: ConditionalNode): boolean {
  return !structure.then || !structure.else;
}

/** Whether a branch's output can pass the test where its input failed it, or the reverse. */
function mayChangeTestResult(branch: SchemaNode, test: SchemaNode): boolean {
  if (changesAnyValue(branch) || changesAnyValue(test) || isAsync(test)) return true;
  const kept = new Set(fieldNamesOf(allSchemas(branch)));
  const filters = leavesOf(branch).some((leaf) => leaf.kind.fields !== undefined);
  return filters && fieldNamesOf(allSchemas(test)).some((key) => !kept.has(key));
}

/**
 * Emits the branch that the test chose. When serializing, the value may be the other branch's
 * transformed output, so that branch is tried if this one fails.
 */
function emitBranch(step: Step<ConditionalNode>, taken?: SchemaNode, other?: SchemaNode): void {
  const { value, scope, site, mode } = step;
  if (taken === undefined) return readUntyped(step);
  const mayBeOthers =
    isWriting(mode) && other && (mode.coerce || mayChangeTestResult(other, step.node.structure.if));
  if (!mayBeOthers) return step.set(step.child(taken));
  const first = step.call(js`${attempt}(${step.callable(taken)}, ${value}, ${RUN}, ${scope})`);
  step.when(js`${first}.failures !== undefined`, () => {
    const second = step.call(js`${attempt}(${step.callable(other)}, ${value}, ${RUN}, ${scope})`);
    step.emit(js`if (${second}.failures === undefined) ${first} = ${second};`);
  });
  step.set(js`${RUN}.adopt(${site}, ${step.path}, ${first})`);
}

function emitTest(step: Step<ConditionalNode>): Code {
  const { if: test, then } = step.node.structure;
  // Serializing checks only the type under `raw` or `base`, so such a test runs as validation.
  const isOutput = holdsOutput(step.mode) && !mayReturnInput(test);
  if (!isOutput) return emitPasses(step, test);
  const passesAsOutput = emitPasses(step, test, { task: 'encode' });
  // A missing branch passes its input on, so that may be what is written.
  return then ? passesAsOutput : either([passesAsOutput, emitPasses(step, test)]);
}

function readConditional(step: Step<ConditionalNode>): void {
  const { if: test, then, else: otherwise } = step.node.structure;
  const passes = step.variable(emitTest(step));
  if (step.mode.fromDatabase && otherwise) {
    // A scalar that passes the test only after conversion goes to `else`, if that accepts it
    // unconverted. Objects are exempt: `else` could accept one just by dropping a key.
    const isScalar = js`(typeof ${step.value} !== 'object' || ${isDate}(${step.value}))`;
    const unconverted = (node: SchemaNode): Code =>
      emitPasses(step, node, { task: 'encode', fromDatabase: false });
    step.when(js`${passes} && ${isScalar}`, () =>
      step.emit(js`${passes} = ${unconverted(test)} || !${unconverted(otherwise)};`),
    );
  }
  step.when(passes, () => emitBranch(step, then, otherwise));
  step.otherwise(() => emitBranch(step, otherwise, then));
}

const CONDITIONAL: Kind<ConditionalNode> = {
  module: 'logic',
  name: 'conditional',
  expected: (node) => (isOpen(node) ? 'any value' : expectedOfLeaves(node)),
  accepts: () => Type.present,
  produces: (node) =>
    isOpen(node) || holdsLazy(node)
      ? Type.present
      : branchesIn(node).reduce((types, branch) => types | producedTypes(branch), 0),
  children: ({ structure }) =>
    PART_NAMES.flatMap((name) => {
      const part = structure[name];
      return part ? [schemaChild(name, part, ASTChildKind.POSITIONAL)] : [];
    }),
  members: branchesIn,
  acceptsEmpty: (node, _, acceptsEmpty) => isOpen(node) || branchesIn(node).some(acceptsEmpty),
  branches: () => true,
  isUntyped: isOpen,
  read: readConditional,
};

/**
 * `then` for a value that passes `if`, and `else` for any other. A missing branch passes it on.
 *
 * @example
 * const Login = conditional({ if: pattern(/@/), then: email(), else: string({ alphaNum: true }) });
 */
export function conditional<
  Parts extends Branches,
  const List extends readonly RawOptions<Loose>[] = [],
>(
  parts: Parts,
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<
  BranchesOf<Parts, 'output'>,
  BranchesOf<Parts, 'input'>,
  BranchesOf<Parts, 'written'>,
  RawOptions<Loose>,
  Apply<never, List>
> {
  const isPart = (key: string): boolean => PART_NAMES.some((name) => name === key);
  if (!isPlainObject(parts) || !Object.keys(parts).every(isPart)) {
    throw invalidArgument('conditional', '{ if, then, else }', parts);
  }
  const read = (name: keyof Branches): SchemaNode =>
    toNode(parts[name], 'conditional', `a schema for "${name}"`);
  const structure = {
    if: read('if'),
    then: parts.then && read('then'),
    else: parts.else && read('else'),
  };
  return createValidator(CONDITIONAL, structure, options);
}

type NoneOfNode = SchemaNode<readonly SchemaNode[]>;

const EXCLUDED = { code: 'noneOf', message: 'must not be one of the excluded values' };

function readNoneOf(step: Step<NoneOfNode>): void {
  const { mode, node } = step;
  // Without its async steps a member would pass too much, and so exclude too much.
  const members = node.structure.filter((member) => mode.async === true || !isAsync(member));
  for (const member of checksConstraints(mode) ? members : []) {
    step.reportAndDiscardIf(emitPasses(step, member), EXCLUDED);
  }
  emitEmptyExit(step);
  readUntyped(step);
}

const NONE_OF: Kind<NoneOfNode> = {
  module: 'logic',
  name: 'noneOf',
  expected: () => 'any value but the excluded ones',
  accepts: () => Type.present,
  children: (node) => positionalChildren(node.structure),
  // Whether a member takes the empty value can depend on refs, so they are always asked.
  acceptsEmpty: () => true,
  keepsEmptyText: () => true,
  ownsInstance: () => true,
  isUntyped: () => true,
  branches: () => true,
  headings: ({ structure }) => structure.map((member) => ['Excluded', member]),
  read: readNoneOf,
};

/**
 * Any value that none of these schemas takes. It is passed on as it is.
 *
 * @example
 * const Slug = allOf([string(), noneOf([uuid()])]);
 */
export function noneOf<const List extends readonly RawOptions<Loose>[] = []>(
  members: readonly AnySchema[],
  ...options: Known<List, RawOptions<Loose>>
): SchemaOf<unknown, unknown, unknown, RawOptions<Loose>, Apply<never, List>> {
  return createValidator(NONE_OF, toNodes(members, 'noneOf'), options);
}
