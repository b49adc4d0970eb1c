import { type Constraint, kindOf } from '../compiler/kind.js';
import { behaviourOf } from '../compiler/rule.js';
import { byName, type Rule, type TextForm } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { toNode } from '../schema/variants.js';
import { show } from '../schema/wording.js';
import type { AnySchema } from '../types/validator.js';
import { isArray } from '../values/objects.js';
import { Type } from '../values/type-mask.js';

/** Something that a kind's options demand of a value of the right type. */
export interface ConstraintInfo {
  /** The code of its issue. That is the option's name, or `'format'` or `'pattern'`. */
  readonly code: string;
  /** The option's setting: a number, a `Date`, a ref, or one expression of `match`. */
  readonly setting: unknown;
  /** What follows "must": "have at most 5 items". */
  readonly phrase: string;
  /** A JSON Schema pattern that the text must match, or with `refuses` must not. */
  readonly pattern: Constraint['pattern'];
}

const LISTED_VALUES = 20;

/** A setting in words, for a reader who has no value at hand: a ref is `the value of "size"`. */
export function describeSetting(setting: unknown): string {
  if (!isReference(setting)) return show(setting);
  return setting.path === undefined ? 'a computed value' : `the value of "${setting.path}"`;
}

/** A list of settings in words, or a ref to one. A long list is cut short. */
export function describeSettings(settings: unknown, separator = ', '): string {
  if (!isArray(settings)) return describeSetting(settings);
  const shown = settings.slice(0, LISTED_VALUES).map(describeSetting).join(separator);
  const more = settings.length - LISTED_VALUES;
  return more > 0 ? `${shown} and ${more} more` : shown;
}

/** An issue's message ends in a ref's bare path, which a description introduces. */
function describingRef(phrase: string, setting: unknown): string {
  const path = isReference(setting) ? show(setting) : undefined;
  if (path === undefined || !phrase.endsWith(path)) return phrase;
  return phrase.slice(0, -path.length) + describeSetting(setting);
}

/**
 * What the options of this schema's own kind demand, in the order of their checks.
 *
 * @example
 * reflection.getConstraints(string({ maxLength: 5 }));
 * // [{ code: 'maxLength', setting: 5, phrase: 'have at most 5 characters' }]
 */
export function getConstraints(validator: AnySchema): ConstraintInfo[] {
  const node = toNode(validator, 'getConstraints');
  const constraints = kindOf(node).constraints?.(node) ?? [];
  return constraints.map(({ code, message, params, pattern }, index) => {
    let setting = code === 'pattern' ? node.structure : byName(node.options)[code];
    // Each expression of a list is a constraint of its own.
    if (isArray(setting) && (code === 'match' || code === 'notMatch')) {
      setting = setting[index - constraints.findIndex((other) => other.code === code)];
    }
    setting ??= params?.[code];
    return {
      code,
      setting,
      phrase: describingRef(message.replace(/^must /, ''), setting),
      pattern,
    };
  });
}

/** What follows "must" for a rule, with a bound worded as on a number: "be at least 3". */
export function describeRule(rule: Rule, isSecret = false): string {
  const [argument] = rule.arguments;
  if (isSecret && rule.type === 'includes') return 'include a certain value';
  const behaviour = behaviourOf(rule);
  const type = behaviour.types === Type.date ? Type.date : Type.number;
  return describingRef(behaviour.phrase(type, isSecret), argument);
}

/** The grammars of the strings that this schema itself reads, with or without `coerce`. */
export function getTextForms(validator: AnySchema, coerce = false): readonly TextForm[] {
  const node = toNode(validator, 'getTextForms');
  return node.kind.textForms?.(node, coerce) ?? [];
}

/** The sentences that a kind adds to `describe`, such as the `remarks` given to `defineKind`. */
export function getRemarks(validator: AnySchema): readonly string[] {
  const node = toNode(validator, 'getRemarks');
  return kindOf(node).remarks?.(node) ?? [];
}
