import { demandsValue } from '../analysis/presence.js';
import { producedTypes } from '../analysis/traits.js';
import type { Rule, SchemaNode } from '../schema/node.js';
import { Type } from '../values/type-mask.js';
import { min } from './bounds.js';
import { combine, serial } from './combinators.js';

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
