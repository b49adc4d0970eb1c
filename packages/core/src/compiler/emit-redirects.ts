import { asConditionTest } from '../analysis/presence.js';
import { outwardUses, typesJudgedBy } from '../analysis/refs.js';
import { isAsync } from '../analysis/traits.js';
import {
  type Callable,
  type Eventually,
  andThen,
  attemptOnTarget,
  firstThatPasses,
  mayBeLarge,
} from '../runtime/attempts.js';
import type { Run } from '../runtime/run.js';
import { type Scope, resolve } from '../runtime/scope.js';
import type { NodeCondition, SchemaNode } from '../schema/node.js';
import { type Target, isReference, referTo } from '../schema/ref.js';
import { variantOf, withoutBase, withoutDefault } from '../schema/variants.js';
import { copyData } from '../values/copy.js';
import { isObject } from '../values/objects.js';
import { Type, typeOf } from '../values/type-mask.js';
import { type Code, RUN, js } from './code.js';
import { isWriting, verdictMode } from './mode.js';
import type { Step } from './step.js';

/**
 * Emits a node with a `base`: the schema validates the base value, and the input is returned as is.
 */
export function emitBase(step: Step): void {
  const { node, mode, value } = step;
  if (isWriting(mode)) {
    step.when(js`${value} !== undefined && ${value} !== null`, () =>
      step.set(step.child(withoutBase(node), { mode: { asGiven: true } })),
    );
  } else if (mode.task !== 'cast') {
    const base = step.setting(node.options.base);
    if (isReference(node.options.base)) emitOnTarget(step, withoutBase(node), base);
    else step.child(withoutBase(node), { value: base });
  }
}

function targetsIn(node: SchemaNode): Target[] {
  return outwardUses(node).map(({ target }) => target);
}

/** Emits a schema's run on what a ref led to, and returns the variable with the output. */
function emitOnTarget(step: Step, node: SchemaNode, target: Code): Code {
  const args = js`${step.callable(node)}, ${target}, ${targetsIn(node)}, ${RUN}, ${step.scope}`;
  const result = step.variable(step.awaited(js`${attemptOnTarget}(${args})`));
  return step.variable(js`${RUN}.adopt(${step.site}, ${step.path}, ${result})`);
}

/** A run copies this many parts of defaults from refs. After that, the rows share one output. */
const MOST_COPIED_PARTS = 10_000;

/** Counts a default against the run's allowance for copies. */
function mayCopy(value: unknown, run: Run): boolean {
  if (!isObject(value)) return !mayBeLarge(value);
  const memory = run.remember();
  const parts = memory.merges ? [] : Object.values(value);
  memory.copiedParts += parts.length;
  if (memory.copiedParts <= MOST_COPIED_PARTS) return parts.every((part) => mayCopy(part, run));
  memory.merges ??= new Map();
  return false;
}

/** Emits a default that is a ref. A copy of a large one for each row of a list would be quadratic. */
export function emitDefaultByRef(step: Step): void {
  const { node, value } = step;
  step.set(step.setting(node.options.default));
  step.when(js`!${mayCopy}(${value}, ${RUN})`, () => {
    step.set(emitOnTarget(step, withoutDefault(node), value));
    step.skipRest();
  });
  step.set(js`${copyData}(${value})`);
}

interface FieldTest {
  readonly target: Target;
  readonly test: Callable;
  /** The refs inside the test. */
  readonly refs: readonly Target[];
  /** The `Type` bits of the values that the test's rules would only skip. */
  readonly skipped: number;
}

/**
 * Emits a node with `conditions`. Each combination of outcomes is compiled when it first occurs.
 */
export function emitConditions(step: Step, conditions: readonly NodeCondition[]): void {
  const { compiler, node } = step;
  const { secret, fromDatabase } = step.mode;
  const testMode = verdictMode(step.mode);
  const variantMode = { ...step.placement.mode, secret, fromDatabase };
  const tests = conditions.map(({ when }) =>
    Object.entries(when).map(([path, test]) => ({
      target: referTo(path).target,
      test: compiler.compile(asConditionTest(test), testMode),
      refs: targetsIn(test),
      skipped: Type.present & ~typesJudgedBy(test),
    })),
  );
  const variants = new Map<string, Callable>();
  const select = (outcomes: string): Callable => {
    const decided = Array.from(outcomes, (outcome) => outcome === '1');
    const variant =
      variants.get(outcomes) ?? compiler.compile(variantOf(node, decided), variantMode);
    variants.set(outcomes, variant);
    return variant;
  };

  const outcomes = step.variable(js`''`);
  for (const fields of tests) {
    const holds = step.awaited(js`${allPass}(${fields}, 0, ${RUN}, ${step.scope})`);
    step.emit(js`${outcomes} += ${holds} ? '1' : '0';`);
  }
  const isUncertain = conditions.map(({ when }) => Object.values(when).some(isAsync));
  const variant =
    isWriting(step.mode) && isUncertain.includes(true)
      ? js`${firstThatPasses}(${possibleOutcomes}(${outcomes}, ${isUncertain}).map(${select}))`
      : js`${select}(${outcomes})`;
  step.set(step.call(js`${variant}.run(${step.value}, ${RUN}, ${step.scope})`));
}

/**
 * The outcomes that validation may have had, as strings of `0` and `1`. Writing skips async tests,
 * so a condition that has one and holds here may have failed on input.
 */
function possibleOutcomes(outcomes: string, isUncertain: readonly boolean[]): string[] {
  return Array.from(outcomes).reduce(
    (starts, outcome, index) => [
      ...starts.map((start) => start + outcome),
      ...(outcome === '1' && isUncertain[index] ? starts.map((start) => `${start}0`) : []),
    ],
    [''],
  );
}

function allPass(
  fields: readonly FieldTest[],
  index: number,
  run: Run,
  scope: Scope | undefined,
): Eventually<boolean> {
  const field = fields[index];
  if (field === undefined) return true;
  const value = resolve(field.target, run, scope);
  // A field's type was compared with the test beforehand. Nothing declares what the context holds.
  if (field.target.source !== 'field' && typeOf(value) & field.skipped) return false;
  const result = attemptOnTarget(field.test, value, field.refs, run, scope);
  return andThen(result, ({ failures }) => !failures && allPass(fields, index + 1, run, scope));
}
