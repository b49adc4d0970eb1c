import { StipuleError } from '../errors/stipule-error.js';
import { suggestName } from '../errors/nearest-name.js';
import { identifyForeign } from '../schema/foreign.js';
import { type Branch, type NodeCondition, type SchemaNode, isNode } from '../schema/node.js';
import { referTo } from '../schema/ref.js';
import { isStoredSetting } from '../schema/stored.js';
import { show } from '../schema/wording.js';
import { frozenCopy } from '../values/copy.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  mapProperties,
} from '../values/objects.js';

/** The keys of an entry of `conditions`. */
export const CONDITION_KEYS = ['when', 'then', 'otherwise'];

const entriesOfConditions = new WeakMap<object, unknown>();

/**
 * A condition's test has no kind, so each of these options becomes a rule that works on any type.
 */
const RULES_FOR_OPTIONS: Readonly<Record<string, (setting: unknown) => unknown[]>> = {
  min: (bound) => ['min', bound],
  max: (bound) => ['max', bound],
  minLength: (bound) => ['min', bound],
  maxLength: (bound) => ['max', bound],
  exclusiveMin: (bound) => ['min', bound, { inclusive: false }],
  exclusiveMax: (bound) => ['max', bound, { inclusive: false }],
  match: (pattern) => ['matches', pattern, { validateEmpty: true }],
};

/** The options that a condition's test can have, although it has no kind. */
export const UNTYPED_OPTIONS: readonly string[] = Object.keys(RULES_FOR_OPTIONS);

/** An entry of `conditions` in canonical form. `untyped` makes the schema for a test's options. */
export function toCondition(
  entry: unknown,
  untyped: (options: readonly Dictionary[]) => SchemaNode,
): NodeCondition {
  if (!isPlainObject(entry) || !isPlainObject(entry.when) || isNode(entry.when)) {
    throw invalidCondition('A condition is { when: { field: test }, then, otherwise }.');
  }
  const stray = Object.keys(entry).find((key) => !CONDITION_KEYS.includes(key));
  if (stray !== undefined) {
    throw invalidCondition(`A condition has no "${stray}". ${suggestName(stray, CONDITION_KEYS)}`);
  }
  const when = mapProperties(entry.when, (test, path) => {
    referTo(path);
    const part = toPart(test, `The test for "${path}"`);
    const node = isNode(part) ? part : untyped(Object.entries(part).map(toUntypedOption));
    // Notes a test that comes from a definition, which loads also where code would be refused.
    isStoredSetting(node);
    return node;
  });
  const branches = ['then', 'otherwise']
    .filter((name) => entry[name] !== undefined)
    .map((name): [string, Branch] => [name, toPart(entry[name], `"${name}"`)]);
  const condition = Object.freeze({ when: Object.freeze(when), ...Object.fromEntries(branches) });
  entriesOfConditions.set(condition, entry);
  return condition;
}

/** Whether a node's condition was made from this entry. */
export function isSameCondition(condition: unknown, entry: unknown): boolean {
  return isObject(condition) && entriesOfConditions.get(condition) === entry;
}

function toUntypedOption([name, setting]: [string, unknown]): Dictionary {
  const toEntry = Object.hasOwn(RULES_FOR_OPTIONS, name) ? RULES_FOR_OPTIONS[name] : undefined;
  return toEntry ? { tests: [toEntry(setting)] } : { [name]: setting };
}

function toPart(part: unknown, subject: string): Branch {
  if (isNode(part)) return part;
  const foreign = identifyForeign(part);
  if (foreign) throw invalidCondition(`${subject} is ${foreign.description}. ${foreign.remedy}`);
  // Cast: the copy of a plain object is one.
  if (isPlainObject(part)) return frozenCopy(part) as Dictionary;
  const example = isArray(part) ? show(part) : `[${show(part)}]`;
  throw invalidCondition(
    `${subject} must be a schema or an option object, such as { required: true, allow: ${example} }.`,
  );
}

function invalidCondition(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_CONDITION', message);
}
