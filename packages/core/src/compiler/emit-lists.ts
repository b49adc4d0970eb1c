import { equalsOther, listsEqual } from '../runtime/listed.js';
import type { IssueTemplate } from '../runtime/run.js';
import { isReference } from '../schema/ref.js';
import { asParam, showList } from '../schema/wording.js';
import { includesEqual } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';
import { type Code, either, js } from './code.js';
import { visibleValue } from './emit-tests.js';
import { kindOf } from './kind.js';
import { RUN } from './names.js';
import type { Step } from './step.js';

const LONGEST_COMPARISON_CHAIN = 8;

/** A test that the value is deeply equal to one in a fixed list. */
export function isAmong(value: Code, list: readonly unknown[], subtrees = js`undefined`): Code {
  if (list.some(isObject)) return js`${includesEqual}(${list}, ${value}, ${subtrees}?.identities)`;
  if (list.length > LONGEST_COMPARISON_CHAIN || list.includes(NaN)) {
    return js`${new Set(list)}.has(${value})`;
  }
  return either(list.map((entry) => js`${value} === ${entry}`));
}

/** Emits `allow` and `deny`. */
export function emitLists(step: Step): void {
  const { allow, deny } = step.options;
  if (allow === undefined && deny === undefined) return;
  const value = visibleValue(step);
  const { canonical } = kindOf(step.node);
  const compared = canonical ? step.variable(js`${canonical}(${value})`) : value;
  const isIn = (list: unknown): Code => {
    const test = (compare: unknown, other: unknown): Code =>
      js`${compare}(${step.setting(other)}, ${value}, ${RUN}, ${canonical})`;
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
  if (deny !== undefined) step.fail(isDenied, denied);
  if (allow === undefined) return;
  const template = notAllowedIssue(step, 'must be one of', 'must be one of the allowed values');
  step.fail(js`!${isDenied} && !${isIn(allow)}`, template);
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
