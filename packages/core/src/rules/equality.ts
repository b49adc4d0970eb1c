import { isSame, listsSame } from '../runtime/listed.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { type Ref, isReference, referTo } from '../schema/ref.js';
import { show, showList } from '../schema/wording.js';
import { isArray } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { simpleRule } from './make-rule.js';

function comparison(type: string, wanted: boolean, other: unknown, options: RuleOptions): Rule {
  const phrase = (_: number, isSecret: boolean): string => {
    if (isReference(other)) return `${wanted ? 'be the same as' : 'differ from'} ${show(other)}`;
    if (isSecret) return wanted ? 'be the expected value' : 'not be the denied value';
    return `${wanted ? 'be' : 'not be'} ${show(other)}`;
  };
  return simpleRule(
    { type, options, phrase, types: Type.present, arguments: [other], params: { [type]: other } },
    (value, resolved) => isSame(value, isArray(other) ? other : resolved) === wanted,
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
    (value, resolved, run) => listsSame(resolved, value, run) === wanted,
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

/** The value is this one, by `===`. */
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
      types: Type.string | Type.array,
      arguments: [part],
      params: { includes: part },
      phrase: () => `include ${show(part)}`,
    },
    (value, resolved) => {
      if (resolved === undefined) return undefined;
      if (typeof value !== 'string') {
        return isArray(value) && value.some((item) => isSame(item, resolved));
      }
      return typeof resolved === 'string' ? value.includes(resolved) : undefined;
    },
  );
}
