import { isAsync } from '../analysis/traits.js';
import {
  type Callable,
  type Eventually,
  andThen,
  attempt,
  firstThatPasses,
} from '../runtime/attempts.js';
import type { Run } from '../runtime/run.js';
import { type Scope, resolve } from '../runtime/scope.js';
import type { NodeCondition } from '../schema/node.js';
import { type Target, referTo } from '../schema/ref.js';
import { variantOf, withoutBase } from '../schema/variants.js';
import { js } from './code.js';
import { isWriting, verdictMode } from './mode.js';
import { RUN } from './names.js';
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
    step.child(withoutBase(node), { value: step.setting(node.options.base) });
  }
}

interface FieldTest {
  readonly target: Target;
  readonly test: Callable;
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
      test: compiler.compile(test, testMode),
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
  const result = attempt(field.test, resolve(field.target, run, scope), run, scope);
  return andThen(result, ({ failures }) => !failures && allPass(fields, index + 1, run, scope));
}
