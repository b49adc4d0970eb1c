import { allRules } from '../analysis/graph.js';
import { producedTypes } from '../analysis/traits.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { decoded } from '../values/encoded.js';
import { Type } from '../values/type-mask.js';
import { type Code, js } from './code.js';
import { kindOf } from './kind.js';
import { checksConstraints, isWriting, verdictMode } from './mode.js';
import { RUN } from './names.js';
import { behaviourOf, type RuleHost } from './rule.js';
import type { Step } from './step.js';
import { warnOfSkippedRule } from './warnings.js';

/** Whether a rule applies to any type of value that this schema can produce. */
export function appliesTo(rule: Rule, node: SchemaNode): boolean {
  if (rule.type === 'oneOfType') return producedTypes(node) === Type.present;
  if (rule.rules.length > 0) return rule.rules.some((inner) => appliesTo(inner, node));
  // Null and absence can reach every node, whatever its type.
  return (behaviourOf(rule).types & (typesForRules(node) | Type.absent)) !== 0;
}

/** The `Type` bits that rules see. Text that stands for a time counts as a date too. */
export function typesForRules(node: SchemaNode, types: number = producedTypes(node)): number {
  return kindOf(node).timeOf ? types | Type.date : types;
}

/** The value that tests and lists get. While writing, encoded parts such as dates are decoded. */
export function visibleValue(step: Step): Code {
  return isWriting(step.mode)
    ? step.variable(js`${decoded}(${step.value}, ${step.subtrees}?.decoded)`)
    : step.value;
}

/** Emits the tests of a present value. */
export function emitTests(step: Step): void {
  const { node } = step;
  const { tests } = node.options;
  if (tests === undefined) return;
  for (const rule of allRules(tests)) {
    if (rule.rules.length === 0 && !appliesTo(rule, node)) warnOfSkippedRule(rule, node);
  }
  const value = visibleValue(step);
  for (const rule of tests) if (appliesTo(rule, node)) emitRule(step, rule, value);
}

/** Emits the tests that apply to null and absence, such as `rules.required()`. */
export function emitEmptyTests(step: Step): void {
  if (!checksConstraints(step.mode)) return;
  for (const rule of step.options.tests ?? []) {
    if (behaviourOf(rule).types & Type.absent) emitRule(step, rule, step.value);
  }
}

/** Emits the end of the steps for null or absence that a kind's own `read` has accepted. */
export function emitEmptyExit(step: Step): void {
  step.when(js`${step.value} === undefined || ${step.value} === null`, () => {
    emitEmptyTests(step);
    step.leave();
  });
}

function emitRule(step: Step, rule: Rule, value: Code): void {
  const host: RuleHost = {
    node: step.node,
    isAsync: step.mode.async === true,
    isSecret: step.site.secret,
    compile: (node) => step.compiler.compile(node, verdictMode(step.mode)),
  };
  const check = behaviourOf(rule).bind(host);
  const verdict = step.variable(step.awaited(js`${check}(${value}, ${RUN}, ${step.scope})`));
  step.when(js`typeof ${verdict} === 'object'`, () =>
    step.emit(js`${RUN}.failAll(${step.site}, ${step.path}, ${value}, ${verdict});`),
  );
}
