import { allRules } from '../analysis/graph.js';
import { changesValue, producedTypes } from '../analysis/traits.js';
import { equalsOther, listsEqual } from '../runtime/listed.js';
import type { IssueTemplate } from '../runtime/run.js';
import { type Rule, type SchemaNode, memoizeByNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { asParam, showList } from '../schema/wording.js';
import { decoded } from '../values/encoded.js';
import { includesEqual } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { type Code, RUN, either, js } from './code.js';
import { kindOf } from './kind.js';
import { checksConstraints, isWriting, verdictMode } from './mode.js';
import { type RuleHost, behaviourOf } from './rule.js';
import type { Step } from './step.js';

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
function visibleValue(step: Step): Code {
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
    step.skipRest();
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

const LONGEST_COMPARISON_CHAIN = 8;

/** A test that the value is deeply equal to one in a fixed list. */
export function isAmong(value: Code, list: readonly unknown[], subtrees = js`undefined`): Code {
  if (list.some(isObject)) return js`${includesEqual}(${list}, ${value}, ${subtrees}?.identities)`;
  if (list.length > LONGEST_COMPARISON_CHAIN || list.includes(NaN)) {
    return js`${new Set(list)}.has(${value})`;
  }
  return either(list.map((entry) => js`${value} === ${entry}`));
}

/** A fixed entry that sanitizers would change is refused. One from a ref is cleaned like the value. */
export const deniedSpellingOf = memoizeByNode((node: SchemaNode) => {
  const { canonical, normalize } = kindOf(node);
  if (!normalize || !changesValue(node)) return canonical;
  return (text: string): string => (canonical ?? String)(normalize(text, node));
});

/** Emits `allow` and `deny`. */
export function emitLists(step: Step): void {
  const { allow, deny } = step.options;
  if (allow === undefined && deny === undefined) return;
  const value = visibleValue(step);
  const { canonical } = kindOf(step.node);
  const cleaned = deniedSpellingOf(step.node);
  const compared = canonical ? step.variable(js`${canonical}(${value})`) : value;
  const isIn = (list: unknown): Code => {
    const test = (compare: unknown, other: unknown): Code =>
      js`${compare}(${step.setting(other)}, ${value}, ${RUN}, ${list === deny ? cleaned : canonical})`;
    if (!isArray(list)) return test(listsEqual, list);
    const fixed = list
      .filter((entry) => !isReference(entry))
      .map((entry) => (canonical && typeof entry === 'string' ? canonical(entry) : entry));
    const byRef = list.filter(isReference).map((entry) => test(equalsOther, entry));
    return either([isAmong(compared, fixed, step.subtrees), ...byRef]);
  };

  // The entries stay out of this issue, since the given value is one of them.
  const denied = { code: 'deny', message: 'must not be one of the denied values' };
  const isDenied = deny === undefined ? js`false` : step.variable(isIn(deny));
  if (deny !== undefined) step.reportIf(isDenied, denied);
  if (allow === undefined) return;
  const template = notAllowedIssue(step, 'must be one of', 'must be one of the allowed values');
  step.reportIf(js`!${isDenied} && !${isIn(allow)}`, template);
}

/** The issue for a value that is not in `allow`: `listed`, then the entries unless secret. */
export function notAllowedIssue(step: Step, listed: string, unlisted: string): IssueTemplate {
  const { allow = [] } = step.options;
  const isListable = !step.site.secret && !(isArray(allow) && allow.length === 0);
  return {
    code: 'allow',
    message: isListable ? `${listed} ${showList(allow)}` : unlisted,
    params: isListable ? { allow: asParam(allow) } : {},
  };
}

const warnedAbout = new WeakSet<Rule>();
let isWarning = true;

/** Turns on or off the warning for a rule in a definition that does not apply to its kind. */
export function warnings(shouldWarn = false): void {
  isWarning = shouldWarn;
}

/** Warns, once for each rule, that it is skipped. */
function warnOfSkippedRule(rule: Rule, { kind }: SchemaNode): void {
  if (!isWarning || warnedAbout.has(rule)) return;
  warnedAbout.add(rule);
  const message =
    `The rule "${rule.name}" does not apply to ${kind.name}(), and is skipped. ` +
    'Remove it, or call warnings(false).';
  if (typeof process === 'object' && typeof process.emitWarning === 'function') {
    process.emitWarning(message, { type: 'StipuleWarning', code: 'STIPULE_RULE_SKIPPED' });
  } else {
    console.warn(message);
  }
}
