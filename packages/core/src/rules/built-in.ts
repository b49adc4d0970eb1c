// The built-in rules. Every export of this file is a member of the public `rules`.
import { MEASURABLE } from '../analysis/refs.js';
import { deniedSpellingOf } from '../compiler/emit-checks.js';
import { expectedType } from '../analysis/traits.js';
import { appliesTo } from '../compiler/emit-checks.js';
import type { Kind } from '../compiler/kind.js';
import {
  type BoundRule,
  type RuleHost,
  RunnableRule,
  type Verdict,
  behaviourOf,
} from '../compiler/rule.js';
import { StipuleError } from '../errors/stipule-error.js';
import { isEmail } from '../formats/names.js';
import { compileMatcher } from '../formats/pattern.js';
import { type Eventually, andThen, attempt } from '../runtime/attempts.js';
import { equalsOther, listsEqual } from '../runtime/listed.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument, invalidOption } from '../schema/option-specs.js';
import { type Ref, type Reference, isReference, referTo } from '../schema/ref.js';
import { toNodes } from '../schema/variants.js';
import { alternatives, counted, show, showList } from '../schema/wording.js';
import type { AnySchema } from '../types/validator.js';
import { isRegExp } from '../values/builtins.js';
import { isArray, isObject } from '../values/objects.js';
import { countCodePoints, matchesFound } from '../values/text.js';
import { abridged, toTime } from '../values/time.js';
import { Type, typeOf, unite } from '../values/type-mask.js';
import { type IssueMaker, makeRule, simpleRule } from './make-rule.js';

function comparison(type: string, wanted: boolean, other: unknown, options: RuleOptions): Rule {
  const phrase = (_: number, isSecret: boolean): string => {
    if (isReference(other)) return `${wanted ? 'be the same as' : 'differ from'} ${show(other)}`;
    if (isSecret) return wanted ? 'be the expected value' : 'not be the denied value';
    return `${wanted ? 'be' : 'not be'} ${show(other)}`;
  };
  return simpleRule(
    { type, options, phrase, types: Type.present, arguments: [other], params: { [type]: other } },
    (value, resolved, run, { canonical }) =>
      equalsOther(resolved, value, run, canonical) === wanted,
  );
}

function membership(type: string, wanted: boolean, list: unknown, options: RuleOptions): Rule {
  if (!isArray(list) && !isReference(list)) {
    throw invalidArgument(`rules.${type}`, 'an array or a ref', list);
  }
  const values = isArray(list) ? Object.freeze([...list]) : list;
  const phrase = (_: number, isSecret: boolean): string => {
    const hidden = `the ${wanted ? 'allowed' : 'denied'} values`;
    return `${wanted ? 'be' : 'not be'} one of ${isSecret ? hidden : showList(values)}`;
  };
  return simpleRule(
    { type, options, phrase, types: Type.present, arguments: [values], params: { values } },
    (value, resolved, run, { canonical }, node) =>
      listsEqual(resolved, value, run, wanted ? canonical : deniedSpellingOf(node)) === wanted,
  );
}

function toRef(field: string | Ref): Ref {
  // Cast: `referTo` refuses what is not text.
  return isReference(field) ? field : referTo(field as string);
}

/** The value is present, not null, and not `''` or `[]`. */
export function required(options: RuleOptions = {}): Rule {
  const types = Type.present | Type.null | Type.absent;
  return simpleRule(
    { type: 'required', options, types, phrase: () => 'be given', message: 'is required' },
    (value) => (value ?? '') !== '' && !(isArray(value) && value.length === 0),
  );
}

/** The value is deeply equal to this one. */
export function is(value: unknown, options: RuleOptions = {}): Rule {
  return comparison('is', true, value, options);
}

/** The value is not this one. */
export function not(value: unknown, options: RuleOptions = {}): Rule {
  return comparison('not', false, value, options);
}

/** The value is the same as another field's. */
export function same(field: string | Ref, options: RuleOptions = {}): Rule {
  return comparison('same', true, toRef(field), options);
}

/** The value differs from another field's. */
export function different(field: string | Ref, options: RuleOptions = {}): Rule {
  return comparison('different', false, toRef(field), options);
}

/** The value is one of these. The list, or any entry, may be a ref. */
export function oneOf(values: readonly unknown[] | Ref, options: RuleOptions = {}): Rule {
  return membership('oneOf', true, values, options);
}

/** The value is none of these. */
export function notOneOf(values: readonly unknown[] | Ref, options: RuleOptions = {}): Rule {
  return membership('notOneOf', false, values, options);
}

/** The string or the array includes this. */
export function includes(part: unknown, options: RuleOptions = {}): Rule {
  return simpleRule(
    {
      type: 'includes',
      options,
      types: typeof part === 'string' || isReference(part) ? Type.string | Type.array : Type.array,
      arguments: [part],
      params: { includes: part },
      phrase: () => `include ${show(part)}`,
    },
    (value, resolved, run) => {
      if (resolved === undefined) return undefined;
      if (typeof value !== 'string') {
        return isArray(value) && value.some((item) => equalsOther(resolved, item, run));
      }
      return typeof resolved === 'string' ? value.includes(resolved) : undefined;
    },
  );
}

/** The options of `min`, `max` and `between`. */
interface BoundRuleOptions extends RuleOptions {
  /** Whether the bound itself passes. By default it does. */
  readonly inclusive?: boolean;
}

/** A number, a date (also as RFC 3339 text), or a ref to one. */
type Bound = number | bigint | Date | string | Ref;

/** The words for a bound on a quantity and on a time: inclusive, then exclusive. */
const WORDS = {
  min: { quantity: ['at least', 'more than'], time: ['on or after', 'after'] },
  max: { quantity: ['at most', 'less than'], time: ['on or before', 'before'] },
} as const;

/** The options are checked later, with those of every rule, and so may be anything here. */
function isInclusive(options: BoundRuleOptions): boolean {
  return !isObject(options) || options.inclusive !== false;
}

/** What a bound measures in a value with these `Type` bits. On text, a fixed number is a length. */
function unitOf(types: number, bound: unknown): 'characters' | 'items' | 'time' | undefined {
  const isQuantity = typeof bound === 'number' || typeof bound === 'bigint';
  if (types === (Type.string | Type.date)) return isQuantity ? 'characters' : 'time';
  if (types === Type.string) return 'characters';
  if (types === Type.array) return 'items';
  return types === Type.date ? 'time' : undefined;
}

function bounding(type: 'min' | 'max', bound: unknown, options: BoundRuleOptions): Rule {
  const isQuantity = typeof bound === 'bigint' || Number.isFinite(bound);
  if (!isQuantity && !isReference(bound) && Number.isNaN(toTime(bound))) {
    throw invalidArgument(`rules.${type}`, 'a number, a date or a ref', bound);
  }
  const inclusive = isInclusive(options);
  const phrase = (types: number): string => {
    const unit = unitOf(types, bound);
    const words = WORDS[type][unit === 'time' ? 'time' : 'quantity'][inclusive ? 0 : 1];
    if (unit === 'characters') return `have ${words} ${counted(bound, 'character')}`;
    if (unit === 'items') return `have ${words} ${counted(bound, 'item')}`;
    const limit = unit === 'time' && isQuantity ? new Date(Number(bound)) : bound;
    return `be ${words} ${show(limit)}`;
  };
  return simpleRule(
    {
      type,
      options,
      phrase,
      types: isQuantity || isReference(bound) ? MEASURABLE : Type.date,
      flags: ['inclusive'],
      arguments: [bound],
      params: { [type]: bound, inclusive },
      unitFor: (types) => unitOf(types, bound),
    },
    (value, resolved, _, { timeOf }) => {
      const [size, limit] = measure(value, abridged(resolved), isQuantity ? undefined : timeOf);
      if (Number.isNaN(size) || Number.isNaN(limit)) return undefined;
      const [low, high] = type === 'min' ? [limit, size] : [size, limit];
      return inclusive ? low <= high : low < high;
    },
  );
}

type Quantity = number | bigint;

/** The value and its bound as `<` compares them. NaN stands for one that cannot be compared. */
function measure(value: unknown, bound: unknown, timeOf: Kind['timeOf']): [Quantity, Quantity] {
  const isQuantity = typeof bound === 'number' || typeof bound === 'bigint';
  if (timeOf) return [timeOf(value), timeOf(isQuantity ? new Date(Number(bound)) : bound)];
  if (!isQuantity) return [toTime(value), toTime(bound)];
  if (typeof value === 'string') return [countCodePoints(value), bound];
  if (isArray(value)) return [value.length, bound];
  return [typeof value === 'bigint' ? value : Number(value), bound];
}

/** The number or the date, or the length of the string or the array, is at least this. */
export function min(bound: Bound, options: BoundRuleOptions = {}): Rule {
  return bounding('min', bound, options);
}

/** The number or the date, or the length of the string or the array, is at most this. */
export function max(bound: Bound, options: BoundRuleOptions = {}): Rule {
  return bounding('max', bound, options);
}

/** Both `min` and `max`, reported as one issue. */
export function between(low: Bound, high: Bound, options: BoundRuleOptions = {}): Rule {
  const inclusive = isInclusive(options);
  const shared = inclusive ? {} : { inclusive };
  const rules = [min(low, shared), max(high, shared)];
  if (typeof low === typeof high && !isReference(low) && !isReference(high) && low > high) {
    throw invalidOption('rules.between', 'min', 'must not be above "max"');
  }
  const phrase = (types: number): string => {
    const [from = '', to = ''] = rules.map((rule) => behaviourOf(rule).phrase(types, false));
    return `${from} and ${to.replace(/^\w+ /, '')}`;
  };
  return makeRule(
    {
      type: 'between',
      options,
      phrase,
      rules,
      types: MEASURABLE,
      flags: ['inclusive'],
      arguments: [low, high],
      params: { min: low, max: high, inclusive },
      unitFor: (types) => unitOf(types, low),
    },
    (host, issuesFor) => bindAll(rules, host, true, issuesFor),
  );
}

/** The options of `matches` and `email`. */
interface TextRuleOptions extends RuleOptions {
  /** Whether empty text is checked too. By default it passes. */
  readonly validateEmpty?: boolean;
}

type Pattern = string | RegExp | Ref;

const ON_TEXT = { types: Type.string, flags: ['validateEmpty'] };

/** The string matches the pattern, or one of several. A string is a regular expression's source. */
export function matches(
  pattern: Pattern | readonly Pattern[],
  options: TextRuleOptions = {},
): Rule {
  const patterns = (isArray(pattern) ? pattern : [pattern]).map(toPattern);
  const matchers = patterns.map((entry) =>
    isReference(entry) ? undefined : compileMatcher(entry),
  );
  const argument = isArray(pattern) ? Object.freeze(patterns) : patterns[0];
  return simpleRule(
    {
      ...ON_TEXT,
      type: 'matches',
      options,
      arguments: [argument],
      params: { matches: argument },
      phrase: () => `match ${alternatives(patterns.map(show))}`,
    },
    (value, resolved) => {
      if (value === '' && !options.validateEmpty) return true;
      const entries = isArray(pattern) && isArray(resolved) ? resolved : [resolved];
      if (entries.every((entry) => entry === undefined)) return undefined;
      const text = String(value);
      return matchers.some(
        (matcher, index) => matcher?.(text) ?? matchesFound(text, entries[index]),
      );
    },
  );
}

function toPattern(pattern: unknown): RegExp | Reference {
  if (isRegExp(pattern) || isReference(pattern)) return pattern;
  if (typeof pattern !== 'string') throw invalidArgument('rules.matches', 'a pattern', pattern);
  try {
    return new RegExp(pattern);
  } catch (cause) {
    const message = `rules.matches(): ${show(pattern)} is not a regular expression.`;
    throw new StipuleError('STIPULE_INVALID_ARGUMENT', message, { cause });
  }
}

/** The string is an email address. */
export function email(options: TextRuleOptions = {}): Rule {
  return simpleRule(
    { ...ON_TEXT, type: 'email', options, phrase: () => 'be an email address' },
    (value) => (value === '' && !options.validateEmpty) || isEmail(String(value)),
  );
}

/** The untyped value passes one of these schemas. It is not changed by them. */
export function oneOfType(schemas: readonly AnySchema[], options: RuleOptions = {}): Rule {
  const nodes = toNodes(schemas, 'rules.oneOfType');
  const phrase = (_: number, isSecret: boolean): string =>
    `be ${alternatives(nodes.map((node) => expectedType(node, isSecret)))}`;
  const parts = { type: 'oneOfType', options, types: Type.present, arguments: [nodes], phrase };
  return makeRule(parts, (host, issuesFor) => {
    const candidates = nodes.map((node) => host.compile(node));
    return (value, run, scope) => {
      const from = (index: number): Eventually<Verdict> => {
        const candidate = candidates[index];
        if (candidate === undefined) return issuesFor(value);
        return andThen(attempt(candidate, value, run, scope), ({ failures }) =>
          failures ? from(index + 1) : 'pass',
        );
      };
      return typeOf(value) & Type.present ? from(0) : 'skip';
    };
  });
}

/** Checks all of several rules, in turn. With `issuesFor`, its one issue replaces theirs. */
function bindAll(
  rules: readonly Rule[],
  host: RuleHost,
  stopsEarly: boolean,
  issuesFor?: IssueMaker,
): BoundRule {
  const checks = rules
    .filter((rule) => appliesTo(rule, host.node))
    .map((rule) => behaviourOf(rule).bind(host));
  return (value, run, scope) => {
    const from = (index: number, sofar: Verdict): Eventually<Verdict> => {
      const check = checks[index];
      const hasFailed = typeof sofar === 'object';
      if (check === undefined || (hasFailed && stopsEarly)) {
        return hasFailed && issuesFor ? issuesFor(value) : sofar;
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
  const areRules = isArray(rules) && rules.every((rule) => rule instanceof RunnableRule);
  if (!areRules || rules.length === 0) {
    throw invalidArgument(`rules.${type}`, 'an array of rules', rules);
  }
  const behaviours = rules.map(behaviourOf);
  const phrase = (types: number, isSecret: boolean): string =>
    behaviours.map((inner) => inner.phrase(types, isSecret)).join(' and ');
  const types = unite(behaviours.map((inner) => inner.types));
  return makeRule({ type, options, rules, types, phrase }, (host, issuesFor) => {
    // With a name, a message or params of its own, it reports one issue for all of its rules.
    const isOneIssue = (options.name ?? options.message ?? options.params) !== undefined;
    return bindAll(rules, host, type === 'serial', isOneIssue ? issuesFor : undefined);
  });
}

/** All of these rules. Each that fails is an issue, unless the options word one for them all. */
export function combine(rules: readonly Rule[], options: RuleOptions = {}): Rule {
  return combination('combine', rules, options);
}

/** These rules in turn, up to the first that fails. */
export function serial(rules: readonly Rule[], options: RuleOptions = {}): Rule {
  return combination('serial', rules, options);
}

/** The opposite of a rule. A value that the rule skips is skipped here too. */
export function negate(rule: Rule, options: RuleOptions = {}): Rule {
  if (!(rule instanceof RunnableRule)) throw invalidArgument('rules.negate', 'a rule', rule);
  const inner = behaviourOf(rule);
  const phrase = (types: number, isSecret: boolean): string => {
    const positive = inner.phrase(types, isSecret);
    return positive.startsWith('not ') ? positive.slice('not '.length) : `not ${positive}`;
  };
  // The arguments of a custom test and of `oneOfType` are code, which `params` cannot hold.
  const hasData = rule.arguments.length > 0 && rule.type !== 'custom' && rule.type !== 'oneOfType';
  const params = { rule: rule.name, ...(hasData && { arguments: rule.arguments }) };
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
