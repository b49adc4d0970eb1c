// The built-in rules. Every export of this file is a member of the public `rules`.
import { MEASURABLE } from '../analysis/refs.js';
import { expectedType } from '../analysis/traits.js';
import { appliesTo, deniedSpellingOf } from '../compiler/emit-checks.js';
import { type Kind, kindOf } from '../compiler/kind.js';
import { RunnableRule, type Verdict, behaviourOf } from '../compiler/rule.js';
import { StipuleError } from '../errors/stipule-error.js';
import { isEmail } from '../formats/names.js';
import { compileMatcher } from '../formats/pattern.js';
import { type Eventually, andThen, attempt } from '../runtime/attempts.js';
import { equalsOther, listsEqual } from '../runtime/listed.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument, invalidOption } from '../schema/option-specs.js';
import { type Ref, type Reference, isReference, referTo } from '../schema/ref.js';
import { toNodes } from '../schema/variants.js';
import { BOUND_WORDS, alternatives, counted, show, showList } from '../schema/wording.js';
import type { AnySchema } from '../types/validator.js';
import { isRegExp } from '../values/builtins.js';
import { isArray, isObject } from '../values/objects.js';
import { countCodePoints, matchesFound } from '../values/text.js';
import { abridged, toTime } from '../values/time.js';
import { Type, typeOf, unite } from '../values/type-mask.js';
import { type RuleParts, makeRule, simpleRule } from './make-rule.js';

function comparison(type: string, wanted: boolean, other: unknown, options: RuleOptions): Rule {
  return simpleRule(type, options, {
    arguments: [other],
    phrase(_, isSecret): string {
      if (isReference(other)) return `${wanted ? 'be the same as' : 'differ from'} ${show(other)}`;
      if (isSecret) return wanted ? 'be the expected value' : 'not be the denied value';
      return `${wanted ? 'be' : 'not be'} ${show(other)}`;
    },
    holds: (value, found, run, node) =>
      equalsOther(found, value, run, kindOf(node).canonical) === wanted,
  });
}

function membership(type: string, wanted: boolean, list: unknown, options: RuleOptions): Rule {
  if (!isArray(list) && !isReference(list)) {
    throw invalidArgument(`rules.${type}`, 'an array or a ref', list);
  }
  const values = isArray(list) ? Object.freeze([...list]) : list;
  const [verb, hidden] = wanted ? ['be', 'the allowed values'] : ['not be', 'the denied values'];
  return simpleRule(type, options, {
    arguments: [values],
    params: { values },
    phrase: (_, isSecret) => `${verb} one of ${isSecret ? hidden : showList(values)}`,
    holds(value, found, run, node): boolean {
      const spelling = wanted ? kindOf(node).canonical : deniedSpellingOf(node);
      return listsEqual(found, value, run, spelling) === wanted;
    },
  });
}

function toRef(field: string | Ref): Ref {
  // Cast: `referTo` refuses what is not text.
  return isReference(field) ? field : referTo(field as string);
}

/** The value is present, not null, and not `''` or `[]`. */
export function required(options: RuleOptions = {}): Rule {
  return simpleRule('required', options, {
    types: Type.present | Type.null | Type.absent,
    phrase: () => 'be given',
    message: 'is required',
    holds: (value) => (value ?? '') !== '' && !(isArray(value) && value.length === 0),
  });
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
  return simpleRule('includes', options, {
    types: typeof part === 'string' || isReference(part) ? Type.string | Type.array : Type.array,
    arguments: [part],
    phrase: () => `include ${show(part)}`,
    holds(value, found, run): boolean | undefined {
      if (found === undefined) return undefined;
      if (isArray(value)) return value.some((item) => equalsOther(found, item, run));
      return typeof found === 'string' ? String(value).includes(found) : undefined;
    },
  });
}

/** The options of `min`, `max` and `between`. */
interface BoundRuleOptions extends RuleOptions {
  /** Whether the bound itself passes. By default it does. */
  readonly inclusive?: boolean;
}

/** A number, a date (also as RFC 3339 text), or a ref to one. */
type Bound = number | bigint | Date | string | Ref;

type Quantity = number | bigint;

function isQuantity(bound: unknown): bound is Quantity {
  return typeof bound === 'bigint' || typeof bound === 'number';
}

/** The options are checked later, with those of every rule, and so may be anything here. */
function isInclusive(options: BoundRuleOptions): boolean {
  return !isObject(options) || options.inclusive !== false;
}

/** What a bound measures in a value with these `Type` bits. On text, a fixed number is a length. */
function unitOf(types: number, bound: unknown): 'characters' | 'items' | 'time' | undefined {
  if (types === (Type.string | Type.date)) return isQuantity(bound) ? 'characters' : 'time';
  if (types === Type.string) return 'characters';
  if (types === Type.array) return 'items';
  return types === Type.date ? 'time' : undefined;
}

function bounding(type: 'min' | 'max', bound: unknown, options: BoundRuleOptions): Rule {
  const isFixedQuantity = typeof bound === 'bigint' || Number.isFinite(bound);
  if (!isFixedQuantity && !isReference(bound) && Number.isNaN(toTime(bound))) {
    throw invalidArgument(`rules.${type}`, 'a number, a date or a ref', bound);
  }
  const inclusive = isInclusive(options);
  const exclusive = type === 'min' ? 'exclusiveMin' : 'exclusiveMax';
  return simpleRule(type, options, {
    types: isFixedQuantity || isReference(bound) ? MEASURABLE : Type.date,
    flag: 'inclusive',
    arguments: [bound],
    params: { [type]: bound, inclusive },
    unitFor: (types) => unitOf(types, bound),
    phrase(types): string {
      const unit = unitOf(types, bound);
      const words =
        BOUND_WORDS[unit === 'time' ? 'time' : 'quantity'][inclusive ? type : exclusive];
      if (unit === 'time') return `be ${words} ${show(asTime(bound))}`;
      return unit
        ? `have ${words} ${counted(bound, unit.slice(0, -1))}`
        : `be ${words} ${show(bound)}`;
    },
    holds(value, found, _, node): boolean | undefined {
      const timeOf = isFixedQuantity ? undefined : kindOf(node).timeOf;
      const [size, limit] = measure(value, abridged(found), timeOf);
      if (Number.isNaN(size) || Number.isNaN(limit)) return undefined;
      const [low, high] = type === 'min' ? [limit, size] : [size, limit];
      return inclusive ? low <= high : low < high;
    },
  });
}

/** As a bound on a time, a number counts milliseconds. */
function asTime(bound: unknown): unknown {
  return isQuantity(bound) ? new Date(Number(bound)) : bound;
}

/** The value and its bound as `<` compares them. NaN stands for one that cannot be compared. */
function measure(value: unknown, bound: unknown, timeOf: Kind['timeOf']): [Quantity, Quantity] {
  if (timeOf) return [timeOf(value), timeOf(asTime(bound))];
  if (!isQuantity(bound)) return [toTime(value), toTime(bound)];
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
  return combination('between', rules, options, {
    types: MEASURABLE,
    flag: 'inclusive',
    arguments: [low, high],
    params: { min: low, max: high, inclusive },
    unitFor: (types) => unitOf(types, low),
    phrase(types): string {
      const [from = '', to = ''] = rules.map((rule) => behaviourOf(rule).phrase(types, false));
      return `${from} and ${to.replace(/^\w+ /, '')}`;
    },
  });
}

/** The options of `matches` and `email`. */
interface TextRuleOptions extends RuleOptions {
  /** Whether empty text is checked too. By default it passes. */
  readonly validateEmpty?: boolean;
}

type Pattern = string | RegExp | Ref;

const ON_TEXT = { types: Type.string, flag: 'validateEmpty' };

/** The string matches the pattern, or one of several. A string is a regular expression's source. */
export function matches(
  pattern: Pattern | readonly Pattern[],
  options: TextRuleOptions = {},
): Rule {
  const patterns = (isArray(pattern) ? pattern : [pattern]).map(toPattern);
  const matchers = patterns.map((entry) =>
    isReference(entry) ? undefined : compileMatcher(entry),
  );
  return simpleRule('matches', options, {
    ...ON_TEXT,
    arguments: [isArray(pattern) ? Object.freeze(patterns) : patterns[0]],
    phrase: () => `match ${alternatives(patterns.map(show))}`,
    holds(value, found): boolean | undefined {
      if (value === '' && !options.validateEmpty) return true;
      const entries = isArray(pattern) && isArray(found) ? found : [found];
      if (entries.every((entry) => entry === undefined)) return undefined;
      const text = String(value);
      return matchers.some((test, index) => test?.(text) ?? matchesFound(text, entries[index]));
    },
  });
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
  return simpleRule('email', options, {
    ...ON_TEXT,
    phrase: () => 'be an email address',
    holds: (value) => (value === '' && !options.validateEmpty) || isEmail(String(value)),
  });
}

/** The untyped value passes one of these schemas. It is not changed by them. */
export function oneOfType(schemas: readonly AnySchema[], options: RuleOptions = {}): Rule {
  const nodes = toNodes(schemas, 'rules.oneOfType');
  const phrase = (_: number, isSecret: boolean): string =>
    `be ${alternatives(nodes.map((node) => expectedType(node, isSecret)))}`;
  return makeRule('oneOfType', options, { arguments: [nodes], phrase }, (host, issuesFor) => {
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

/** A rule that checks several in turn. With parts of its own, its one issue replaces theirs. */
function combination(
  type: string,
  rules: readonly Rule[],
  options: RuleOptions,
  own?: RuleParts,
): Rule {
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
  return makeRule(type, options, { rules, types, phrase, ...own }, (host, issuesFor) => {
    const isOneIssue = (own ?? options.name ?? options.message ?? options.params) !== undefined;
    const checks = rules
      .filter((rule) => appliesTo(rule, host.node))
      .map((rule) => behaviourOf(rule).bind(host));
    return (value, run, scope) => {
      const from = (index: number, sofar: Verdict): Eventually<Verdict> => {
        const check = checks[index];
        const hasFailed = typeof sofar === 'object';
        if (check === undefined || (hasFailed && type !== 'combine')) {
          return hasFailed && isOneIssue ? issuesFor(value) : sofar;
        }
        return andThen(check(value, run, scope), (next) => from(index + 1, both(sofar, next)));
      };
      return from(0, 'skip');
    };
  });
}

function both(first: Verdict, second: Verdict): Verdict {
  if (typeof first === 'object') return typeof second === 'object' ? [...first, ...second] : first;
  return second === 'skip' ? first : second;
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
  const parts = { rules: [rule], types: inner.types, phrase, params };
  return makeRule('negate', options, parts, (host, issuesFor) => {
    const check = inner.bind(host);
    return (value, run, scope) =>
      andThen(check(value, run, scope), (verdict): Verdict => {
        if (verdict === 'skip') return verdict;
        return verdict === 'pass' ? issuesFor(value) : 'pass';
      });
  });
}
