import { appliesTo } from '../compiler/emit-checks.js';
import {
  type BoundRule,
  type RuleHost,
  RunnableRule,
  type Verdict,
  behaviourOf,
} from '../compiler/rule.js';
import { type Eventually, andThen } from '../runtime/attempts.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { isArray } from '../values/objects.js';
import { unite } from '../values/type-mask.js';
import { type IssueMaker, makeRule } from './make-rule.js';

interface Combination {
  /** Whether the first rule that fails is the last to run. */
  readonly stopsEarly: boolean;
  /** If given, its one issue replaces those of the rules. */
  readonly issuesFor?: IssueMaker;
}

/** The check that all of several rules hold. They run one after the other. */
export function bindAll(rules: readonly Rule[], host: RuleHost, how: Combination): BoundRule {
  const checks = rules
    .filter((rule) => appliesTo(rule, host.node))
    .map((rule) => behaviourOf(rule).bind(host));
  return (value, run, scope) => {
    const from = (index: number, sofar: Verdict): Eventually<Verdict> => {
      const check = checks[index];
      const hasFailed = typeof sofar === 'object';
      if (check === undefined || (hasFailed && how.stopsEarly)) {
        return hasFailed && how.issuesFor ? how.issuesFor(value) : sofar;
      }
      return andThen(check(value, run, scope), (next) => from(index + 1, both(sofar, next)));
    };
    return from(0, 'skip');
  };
}

function both(first: Verdict, second: Verdict): Verdict {
  if (typeof first === 'object') return typeof second === 'object' ? [...first, ...second] : first;
  return second === 'skip' ? first : second;
}

function combination(type: string, rules: readonly Rule[], options: RuleOptions): Rule {
  if (
    !isArray(rules) ||
    rules.length === 0 ||
    !rules.every((rule) => rule instanceof RunnableRule)
  ) {
    throw invalidArgument(`rules.${type}`, 'an array of rules', rules);
  }
  const behaviours = rules.map(behaviourOf);
  const phrase = (types: number, isSecret: boolean): string =>
    behaviours.map((inner) => inner.phrase(types, isSecret)).join(' and ');
  const types = unite(behaviours.map((inner) => inner.types));
  // With a name, a message or params of its own, it reports one issue for all of its rules.
  const reportsOneIssue = (): boolean =>
    (options.name ?? options.message ?? options.params) !== undefined;
  return makeRule({ type, options, rules, types, phrase }, (host, issuesFor) =>
    bindAll(rules, host, {
      stopsEarly: type === 'serial',
      issuesFor: reportsOneIssue() ? issuesFor : undefined,
    }),
  );
}

/** All of these rules. Each that fails is an issue, unless the options word one for them all. */
export function combine(rules: readonly Rule[], options: RuleOptions = {}): Rule {
  return combination('combine', rules, options);
}

/** These rules in turn, up to the first that fails. */
export function serial(rules: readonly Rule[], options: RuleOptions = {}): Rule {
  return combination('serial', rules, options);
}

/** The arguments of a custom test and of `oneOfType` are code, which `params` cannot hold. */
function isData({ type }: Rule): boolean {
  return type !== 'custom' && type !== 'oneOfType';
}

/** The opposite of a rule. A value that the rule skips is skipped here too. */
export function negate(rule: Rule, options: RuleOptions = {}): Rule {
  if (!(rule instanceof RunnableRule)) throw invalidArgument('rules.negate', 'a rule', rule);
  const inner = behaviourOf(rule);
  const phrase = (types: number, isSecret: boolean): string => {
    const positive = inner.phrase(types, isSecret);
    return positive.startsWith('not ') ? positive.slice('not '.length) : `not ${positive}`;
  };
  const params = {
    rule: rule.name,
    ...(rule.arguments.length > 0 && isData(rule) && { arguments: rule.arguments }),
  };
  const parts = { type: 'negate', options, rules: [rule], types: inner.types, phrase, params };
  return makeRule(parts, (host, issuesFor) => {
    const check = inner.bind(host);
    return (value, run, scope) =>
      andThen(check(value, run, scope), (verdict): Verdict => {
        if (verdict === 'skip') return verdict;
        return verdict === 'pass' ? issuesFor(value) : 'pass';
      });
  });
}
