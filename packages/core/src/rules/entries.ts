// Reads the entries of the options `tests` and `transforms`.
import { demandsValue } from '../analysis/presence.js';
import { producedTypes } from '../analysis/traits.js';
import { RunnableRule } from '../compiler/rule.js';
import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { Rule, SchemaNode, Transform } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { show } from '../schema/wording.js';
import { type Identities, distinctItems } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';
import { isReplacement, replaceText } from '../values/text.js';
import { Type } from '../values/type-mask.js';
import * as rules from './built-in.js';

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
export function allowAbsence(tests: readonly Rule[], node: SchemaNode): Rule[] {
  const hasLength = (producedTypes(node) & ~(Type.string | Type.array)) === 0;
  return tests.flatMap((rule) => {
    if (!demandsValue(rule)) return [rule];
    if (rule.type === 'negate') {
      const [inner] = rule.rules;
      return inner?.type === 'negate' ? allowAbsence(inner.rules, node) : [rule];
    }
    if (rule.type === 'required') {
      const options = { name: rule.name, message: '${label} must not be empty', ...rule.options };
      return hasLength ? [rules.min(1, options)] : [];
    }
    const inner = allowAbsence(rule.rules, node);
    const join = rule.type === 'serial' ? rules.serial : rules.combine;
    return inner.length > 0 ? [join(inner, rule.options)] : [];
  });
}

type Apply = (value: unknown, identities?: Identities) => unknown;

const known = new WeakSet<object>();

function onText(change: (text: string) => string): Apply {
  return (value) => (typeof value === 'string' ? change(value) : value);
}

/** The built-in transforms, by name. */
export const TRANSFORMS = new Map<string, (args: readonly unknown[]) => Apply>([
  ['trim', () => onText((text) => text.trim())],
  ['strip', () => onText((text) => text.replace(/\s+/g, ''))],
  ['lowercase', () => onText((text) => text.toLowerCase())],
  ['uppercase', () => onText((text) => text.toUpperCase())],
  ['compact', () => (value) => (isArray(value) ? value.filter(Boolean) : value)],
  [
    'unique',
    () => (value, identities) => (isArray(value) ? distinctItems(value, identities) : value),
  ],
  [
    'replace',
    (args) => {
      if (!isReplacement(args)) throw invalidArgument('replace', 'a pattern and a text', args);
      return onText((text) => replaceText(text, ...args));
    },
  ],
]);

/** The transform for an entry of `transforms`: a function, a name, or a name with its arguments. */
export function toTransform(entry: unknown): Transform {
  // Cast: `known` holds only transforms.
  if (isObject(entry) && known.has(entry)) return entry as unknown as Transform;
  // Cast: only the user knows what the function takes.
  const transform: Transform =
    typeof entry === 'function'
      ? { name: undefined, arguments: [], apply: entry as Apply }
      : namedTransform(isArray(entry) ? entry : [entry]);
  known.add(transform);
  return Object.freeze(transform);
}

function namedTransform([name, ...args]: readonly unknown[]): Transform {
  const make = typeof name === 'string' ? TRANSFORMS.get(name) : undefined;
  if (make) return { name: String(name), arguments: Object.freeze(args), apply: make(args) };
  throw new StipuleError(
    'STIPULE_UNKNOWN_TRANSFORM',
    `There is no transform ${show(name)}. ${suggestName(String(name), [...TRANSFORMS.keys()])}`,
  );
}
