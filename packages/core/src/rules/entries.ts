import { demandsValue } from '../analysis/presence.js';
import { producedTypes } from '../analysis/traits.js';
import { RunnableRule } from '../compiler/rule.js';
import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { show } from '../schema/wording.js';
import { isArray } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { min } from './built-in.js';
import { combine, serial } from './combinators.js';
import * as rules from './index.js';

/** The built-in rules, by name. Cast: each checks its own arguments. */
export const RULES = new Map(Object.entries(rules)) as ReadonlyMap<
  string,
  (...args: unknown[]) => Rule
>;

const FUNCTION_REMEDY =
  ' Call a built-in rule, as in rules.required(); wrap your own function as test(name, fn).';

/** The rule for an entry of `tests`: a rule, a name, or a name with its arguments. */
export function toRule(entry: unknown): Rule {
  if (entry instanceof RunnableRule) return entry;
  const [name, ...args] = isArray(entry) ? entry : [entry];
  if (typeof name !== 'string') {
    const remedy = typeof name === 'function' ? FUNCTION_REMEDY : '';
    throw new StipuleError(
      'STIPULE_UNKNOWN_RULE',
      `An entry of "tests" is a rule, a name or [name, ...arguments], not ${show(name)}.${remedy}`,
    );
  }
  const make = RULES.get(name);
  if (make === undefined) {
    const suggestion = suggestName(name, [...RULES.keys()]);
    throw new StipuleError('STIPULE_UNKNOWN_RULE', `There is no rule "${name}". ${suggestion}`);
  }
  const [first, ...rest] = args;
  if (name === 'negate') return make(toRule(first), ...rest);
  const holdsRules = (name === 'combine' || name === 'serial') && isArray(first);
  return holdsRules ? make(first.map(toRule), ...rest) : make(...args);
}

/** The rules, changed to let an absent value pass. `required` then only refuses `''` and `[]`. */
export function allowAbsence(rules: readonly Rule[], node: SchemaNode): Rule[] {
  const hasLength = (producedTypes(node) & ~(Type.string | Type.array)) === 0;
  return rules.flatMap((rule) => {
    if (!demandsValue(rule)) return [rule];
    if (rule.type === 'negate') {
      const [inner] = rule.rules;
      return inner?.type === 'negate' ? allowAbsence(inner.rules, node) : [rule];
    }
    if (rule.type === 'required') {
      const options = { name: rule.name, message: '${label} must not be empty', ...rule.options };
      return hasLength ? [min(1, options)] : [];
    }
    const inner = allowAbsence(rule.rules, node);
    const join = rule.type === 'serial' ? serial : combine;
    return inner.length > 0 ? [join(inner, rule.options)] : [];
  });
}
