import type { Rule, SchemaNode } from '../schema/node.js';

const warnedAbout = new WeakSet<Rule>();
let isWarning = true;

/** Turns on or off the warning for a rule in a definition that does not apply to its kind. */
export function warnings(shouldWarn = false): void {
  isWarning = shouldWarn;
}

/** Warns, once for each rule, that it is skipped. */
export function warnOfSkippedRule(rule: Rule, { kind }: SchemaNode): void {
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
