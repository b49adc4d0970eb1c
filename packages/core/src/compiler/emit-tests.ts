import { allRules } from '../analysis/graph.js';
import { producedTypes } from '../analysis/traits.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { decoded } from '../values/encoded.js';
import { Type } from '../values/type-mask.js';
import { type Code, js } from './code.js';
import { checksConstraints, isWriting, verdictMode } from './mode.js';
import { RUN } from './names.js';
import { type RuleHost, behaviourOf } from './rule.js';
import type { Step } from './step.js';
import { warnOfSkippedRule } from './warnings.js';

/** Whether a rule has a say on any value of this schema. */
export function appliesTo(rule: Rule, node: SchemaNode): boolean {
  if (rule.type === 'oneOfType') return producedTypes(node) === Type.present;
  if (rule.rules.length > 0) return rule.rules.some((inner) => appliesTo(inner, node));
  // Any node can meet null or absence, also one that has no other value.
  return (behaviourOf(rule).types & (producedTypes(node) | Type.absent)) !== 0;
}

/** The step's value as tests and lists see it: while writing, without the wire forms. */
export function visibleValue(step: Step): Code {
  return isWriting(step.mode) ? step.variable(js`${decoded}(${step.value})`) : step.value;
}

/** Emits the tests. Custom ones wait for `isWhole`, since they trust the type of every part. */
export function emitTests(step: Step, isWhole: Code | undefined): void {
  const { node } = step;
  const { tests } = node.options;
  if (tests === undefined || !checksConstraints(step.mode)) return;
  for (const rule of allRules(tests)) {
    if (rule.rules.length === 0 && !appliesTo(rule, node)) warnOfSkippedRule(rule, node);
  }
  const value = visibleValue(step);
  for (const rule of tests.filter((test) => appliesTo(test, node))) {
    const isCustom = allRules([rule]).some(({ type }) => type === 'custom');
    if (isCustom && isWhole) step.when(isWhole, () => emitRule(step, rule, value));
    else emitRule(step, rule, value);
  }
}

/** Emits the tests that have a say on null and absence. */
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
