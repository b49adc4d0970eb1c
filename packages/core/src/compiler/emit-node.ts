// The steps of one node, in their order.
import { asConditionTest, mayLoseValue } from '../analysis/presence.js';
import { targetsIn, typesMeantBy } from '../analysis/refs.js';
import { isAsync } from '../analysis/traits.js';
import { notifyValidation } from '../plugins/registry.js';
import {
  type Callable,
  type Eventually,
  andThen,
  attemptOnTarget,
  firstThatPasses,
} from '../runtime/attempts.js';
import { type Run, type Subtrees, synchronous } from '../runtime/run.js';
import { type Scope, resolve } from '../runtime/scope.js';
import { type NodeCondition, type SchemaNode, type Transform, entryIn } from '../schema/node.js';
import { isReference, referTo } from '../schema/ref.js';
import { isInternalCopy, variantOf, withoutBase } from '../schema/variants.js';
import { copyData, copyUnlessOwn } from '../values/copy.js';
import { Type, typeOf } from '../values/type-mask.js';
import { type Code, RUN, either, js } from './code.js';
import { emitEmptyExit, emitLists, emitTests } from './emit-checks.js';
import {
  REQUIRED,
  emitAbsentIfCleanedToEmpty,
  emitOnTarget,
  emitPresence,
  emitRetryIfEmptied,
  flag,
  mayCleanToEmpty,
  withRequiredRule,
} from './emit-presence.js';
import { type Constraint, kindOf } from './kind.js';
import { masksOf } from './masks.js';
import { checksConstraints, isWriting, leftOutBy, verdictMode } from './mode.js';
import type { Step } from './step.js';

/**
 * Emits all of a node's steps. While writing, it reports `required` if a member turned a required
 * value into `undefined`. Otherwise the JSON would lack the field, or have a key without a value.
 */
export function emitNode(step: Step): void {
  const { node, value, mode } = step;
  if (!isWriting(mode) || !mayLoseValue(node)) return emitSteps(step);
  // Under `raw` or `base` the output is the input, which may be absent where there is a default.
  const isDue = mode.asGiven ? step.variable(js`${value} !== undefined`) : js`true`;
  const hasFailed = step.watch();
  emitSteps(step);
  const isLost = js`${isDue} && ${value} === undefined && !${hasFailed}`;
  step.reportIf(isLost, withRequiredRule(REQUIRED, node));
}

function emitSteps(step: Step): void {
  const { node, options, mode, value, builder } = step;
  if (mode.observed && !isInternalCopy(node)) {
    step.emit(js`${notifyValidation}(${RUN}, ${step.site}, ${step.path}, ${value});`);
  }
  if (options.base !== undefined) return emitBase(step);
  if (options.conditions) return emitConditions(step, options.conditions);

  const original = options.raw && !isWriting(mode) ? step.variable(value) : undefined;
  emitRetryIfEmptied(step, () =>
    builder.block(js`${step.exit}:`, () => {
      const given = mayCleanToEmpty(step) ? step.variable(value) : undefined;
      emitJsonValue(step);
      emitPresence(step);
      emitPresent(step, given);
    }),
  );
  for (const mask of masksOf(node, leftOutBy(mode))) {
    step.set(js`${mask}.apply(${value}, ${step.subtrees})`);
  }
  if (original) step.when(flag(step, options.raw), () => step.set(original));
}

function emitPresent(step: Step, given: Code | undefined): void {
  const { node, mode } = step;
  const kind = kindOf(node);
  const hasFailedToRead = given && step.watch();
  emitRead(step);
  if (!isWriting(mode)) {
    kind.sanitize?.(step);
    emitTransforms(step);
  }
  if (given) emitUnless(step, hasFailedToRead, () => emitAbsentIfCleanedToEmpty(step, given));
  const constraints = checksConstraints(mode) ? (kind.constraints?.(node) ?? []) : [];
  const onInput = constraints.filter(({ afterChildren }) => !afterChildren);
  const sizes = onInput.filter(({ isSize }) => isSize);
  const others = onInput.filter(({ isSize }) => !isSize);
  const onOutput = constraints.filter(({ afterChildren }) => afterChildren);
  const { allow, deny, tests } = step.options;
  const hasFailed = tests && step.watch();
  const hasWrongSize = emitSizes(step, sizes);
  emitUnless(step, hasWrongSize, () => emitConstraints(step, others));
  // The serializer goes on, because with `onIssues` it still writes the filtered value.
  if (hasWrongSize && kind.descend && !isWriting(mode)) {
    step.when(hasWrongSize, () => step.discard());
  }

  const checksOutput = onOutput.length > 0 || (allow ?? deny) !== undefined;
  const hasFailedChild = kind.descend && checksOutput ? step.watch() : undefined;
  kind.descend?.(step);
  if (checksConstraints(mode)) {
    emitUnless(step, hasFailedChild ?? hasWrongSize, () => {
      emitConstraints(step, onOutput);
      if (kind.checkAllowDeny) kind.checkAllowDeny(step);
      else emitLists(step);
    });
    // A test may assume that the value is valid, and must never act on one that was refused.
    emitUnless(step, hasFailed, () => emitTests(step));
  }
  kind.format?.(step);
}

function emitUnless(step: Step, condition: Code | undefined, body: () => void): void {
  if (condition) step.when(js`!${condition}`, body);
  else body();
}

/**
 * Emits the checks of a length or a count, and returns the condition that one failed. Such a value
 * may be huge, so it gets no further work: no patterns, no children and no tests.
 */
function emitSizes(step: Step, sizes: readonly Constraint[]): Code | undefined {
  const hasFailed = sizes.length > 0 && !step.mode.fastPath ? step.watch() : undefined;
  emitConstraints(step, sizes);
  return hasFailed && step.variable(hasFailed);
}

function emitRead(step: Step): void {
  const { node, mode, value, options } = step;
  const kind = kindOf(node);
  if (!kind.members && !kind.opaque) {
    if (!mode.asGiven || kind.descend) return kind.read(step);
    // Under `raw` or `base`, a string that decodes to a valid value is written as it came.
    const given = step.variable(value);
    kind.read(step);
    return step.when(js`typeof ${given} === 'string'`, () => {
      step.set(given);
      step.skipRest();
    });
  }
  const hasLaterSteps = options.transforms ?? options.allow ?? options.deny ?? options.tests;
  if (!hasLaterSteps) return kind.read(step);
  const hasFailed = step.watch();
  kind.read(step);
  step.when(hasFailed, () => step.skipRest());
  emitEmptyExit(step);
}

function emitTransforms(step: Step): void {
  const kind = kindOf(step.node);
  for (const transform of step.options.transforms ?? []) {
    step.set(js`${applyTransform}(${transform}, ${step.value}, ${step.subtrees})`);
    if (!kind.members && !kind.opaque) kind.read(step);
  }
}

function applyTransform({ name, apply }: Transform, value: never, subtrees?: Subtrees): unknown {
  if (name !== undefined) return apply(value, subtrees?.identities);
  // A user's function gets a copy, so that it cannot change the input.
  const copy = subtrees ? copyUnlessOwn(value, subtrees.copies) : copyData(value);
  // Cast: the copy has the type of the value.
  return synchronous(apply(copy as never), 'A transform');
}

function emitConstraints(step: Step, constraints: readonly Constraint[]): void {
  for (const constraint of constraints) {
    const { code, message, params } = constraint;
    const violated = constraint.violated(step);
    if (step.mode.fastPath) step.exitFastPathIf(violated);
    else step.reportIf(violated, constraint.issue?.(step) ?? { code, message, params });
  }
}

/**
 * Among text fields, reads a value that came as JSON by JSON's rules, so that the
 * string `"007"` stays a string. See the run option `json`.
 */
function emitJsonValue(step: Step): void {
  const { node, value, mode } = step;
  if (!mode.text || mode.fastPath || isWriting(mode) || !node.kind.children) return;
  const asJson = step.compiler.compileOnUse(node, { ...mode, text: undefined, coerce: false });
  step.when(js`typeof ${value} === 'object' && ${RUN}.options?.json?.values.has(${value})`, () => {
    step.emit(js`if (${value} instanceof String) ${value} = String(${value});`);
    step.set(step.call(js`${asJson}.run(${value}, ${RUN}, ${step.scope})`));
    step.skipRest();
  });
}

/** Emits a node with a `base`: the schema validates that value, and the input is returned as is. */
function emitBase(step: Step): void {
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

/** Emits whether the target of a ref passes a condition's test. */
function passesTest(step: Step, path: string, test: SchemaNode): Code {
  const { target } = referTo(path);
  const callable = step.compiler.compile(asConditionTest(test), verdictMode(step.mode));
  const refs = targetsIn(test);
  // A field's type was compared with the test beforehand. Nothing declares what the context holds.
  const skipped = target.source === 'field' ? Type.none : Type.present & ~typesMeantBy(test);
  const passes = (run: Run, scope: Scope | undefined): Eventually<boolean> => {
    const value = resolve(target, run, scope);
    if (typeOf(value) & skipped) return false;
    return andThen(attemptOnTarget(callable, value, refs, run, scope), ({ failures }) => !failures);
  };
  return step.awaited(js`${passes}(${RUN}, ${step.scope})`);
}

/**
 * Emits a node with `conditions`. Each combination of outcomes is compiled when it first occurs.
 */
function emitConditions(step: Step, conditions: readonly NodeCondition[]): void {
  const { compiler, node } = step;
  const { secret, fromDatabase } = step.mode;
  const variantMode = { ...step.placement.mode, secret, fromDatabase };
  const variants = new Map<string, Callable>();
  const select = (outcomes: string): Callable =>
    entryIn(variants, outcomes, () => {
      const decided = Array.from(outcomes, (outcome) => outcome === '1');
      return compiler.compile(variantOf(node, decided), variantMode);
    });

  const outcomes = step.variable(js`''`);
  for (const { when } of conditions) {
    const fails = Object.entries(when).map(([path, test]) => js`!${passesTest(step, path, test)}`);
    step.emit(js`${outcomes} += ${either(fails)} ? '0' : '1';`);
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
