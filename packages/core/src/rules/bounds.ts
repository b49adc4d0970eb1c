import { behaviourOf } from '../compiler/rule.js';
import { isDate } from '../values/builtins.js';
import { toTime } from '../values/time.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument, invalidOption } from '../schema/option-specs.js';
import { type Ref, isReference } from '../schema/ref.js';
import { counted, show } from '../schema/wording.js';
import { isArray, isObject } from '../values/objects.js';
import { countCodePoints } from '../values/text.js';
import { Type } from '../values/type-mask.js';
import { bindAll } from './combinators.js';
import { makeRule, simpleRule } from './make-rule.js';

/** The options of `min`, `max` and `between`. */
export interface BoundRuleOptions extends RuleOptions {
  /** Whether the bound itself passes. By default it does. */
  readonly inclusive?: boolean;
}

/** A number, a date (also as RFC 3339 text), or a ref to one. */
export type Bound = number | bigint | Date | string | Ref;

const MEASURABLE = Type.string | Type.number | Type.bigint | Type.array | Type.date;

/** The words for a bound on a quantity and on a time: inclusive, then exclusive. */
const WORDS = {
  min: { quantity: ['at least', 'more than'], time: ['on or after', 'after'] },
  max: { quantity: ['at most', 'less than'], time: ['on or before', 'before'] },
} as const;

/** The options are checked later, with those of every rule, and so may be anything here. */
function isInclusive(options: BoundRuleOptions): boolean {
  return !isObject(options) || options.inclusive !== false;
}

function unitOf(types: number): { unit: string } | undefined {
  if (types === Type.string) return { unit: 'characters' };
  if (types === Type.array) return { unit: 'items' };
  return types === Type.date ? { unit: 'time' } : undefined;
}

function bounding(type: 'min' | 'max', bound: unknown, options: BoundRuleOptions): Rule {
  const isQuantity = typeof bound === 'bigint' || Number.isFinite(bound);
  if (!isQuantity && !isReference(bound) && Number.isNaN(toTime(bound))) {
    throw invalidArgument(`rules.${type}`, 'a number, a date or a ref', bound);
  }
  const inclusive = isInclusive(options);
  const phrase = (types: number): string => {
    const words = WORDS[type][types === Type.date ? 'time' : 'quantity'][inclusive ? 0 : 1];
    if (types === Type.string) return `have ${words} ${counted(bound, 'character')}`;
    if (types === Type.array) return `have ${words} ${counted(bound, 'item')}`;
    const limit = types === Type.date && isQuantity ? new Date(Number(bound)) : bound;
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
      paramsFor: unitOf,
    },
    (value, resolved) => {
      const limit = limitFor(value, resolved);
      if (limit === undefined) return undefined;
      const [low, high] = type === 'min' ? [limit, measure(value)] : [measure(value), limit];
      return inclusive ? low <= high : low < high;
    },
  );
}

function measure(value: unknown): number | bigint {
  if (typeof value === 'string') return countCodePoints(value);
  if (isArray(value)) return value.length;
  return typeof value === 'bigint' ? value : Number(value);
}

/** The bound as a number, or `undefined` if it cannot be compared with this value. */
function limitFor(value: unknown, bound: unknown): number | bigint | undefined {
  if (typeof bound === 'bigint') return bound;
  if (typeof bound !== 'number' && !isDate(value)) return undefined;
  const limit = typeof bound === 'number' ? bound : toTime(bound);
  return Number.isNaN(limit) ? undefined : limit;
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
      paramsFor: unitOf,
    },
    (host, issuesFor) => bindAll(rules, host, { stopsEarly: true, issuesFor }),
  );
}
