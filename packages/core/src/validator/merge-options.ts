// Turns the option objects that a user wrote into a node's canonical options.
import { nearestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { toRule, toTransform } from '../rules/entries.js';
import { findForeign } from '../schema/foreign.js';
import {
  type Branch,
  type KindInfo,
  type NodeCondition,
  type NodeOptions,
  type SchemaNode,
  isNode,
} from '../schema/node.js';
import {
  ANYTHING,
  COMMON_OPTIONS,
  type OptionSpec,
  canonicalSetting,
  checkOptions,
  invalidArgument,
  invalidOption,
  optionSpec,
  requiredSpec,
  showMistake,
} from '../schema/option-specs.js';
import { isReference, referTo } from '../schema/ref.js';
import { isStoredSetting } from '../schema/stored.js';
import { frozenCopy } from '../values/copy.js';
import { includesEqual } from '../values/equality.js';
import { type Dictionary, isArray, isPlainObject, mapProperties } from '../values/objects.js';

/** What to suggest for a keyword of JSON Schema. */
const OPTION_FOR_KEYWORD = new Map([
  ['additionalProperties', 'unknownKeys'],
  ['description', 'detail'],
  ['enum', 'allow'],
  ['exclusiveMaximum', 'exclusiveMax'],
  ['exclusiveMinimum', 'exclusiveMin'],
  ['maximum', 'max'],
  ['maxItems', 'maxLength'],
  ['maxProperties', 'maxKeys'],
  ['minimum', 'min'],
  ['minItems', 'minLength'],
  ['minProperties', 'minKeys'],
  ['pattern', 'match'],
  ['patternProperties', 'patterns'],
  ['uniqueItems', 'unique'],
]);

const NO_OPTIONS: NodeOptions = Object.freeze({});

/** Makes a `mixed` schema, for a condition's test that is given as options. */
type MakeTest = (options: readonly Dictionary[]) => SchemaNode;

/** Merges option objects into canonical options, from left to right, and checks each setting. */
export function mergeOptions(
  kind: KindInfo,
  base: NodeOptions | undefined,
  changes: readonly unknown[],
  makeTest: MakeTest,
): NodeOptions {
  if (changes.length === 0) return base ?? NO_OPTIONS;
  const options: Dictionary = base ? { ...base } : {};
  for (let index = 0; index < changes.length; index++) {
    const change = changes[index];
    if (change === undefined) continue;
    if (!isOptionObject(change)) throw notOptions(kind, change);
    for (const written in change) {
      if (Object.hasOwn(change, written)) apply(kind, options, written, change[written], makeTest);
    }
  }
  if (options.writeOnly) options.sensitive = true;
  return options;
}

function isOptionObject(value: unknown): value is Dictionary {
  return isPlainObject(value) && !('~standard' in value);
}

/** The name under which a node stores an option. */
export function canonicalName({ aliases }: KindInfo, written: string): string {
  return ownEntry(aliases, written) ?? written;
}

/** What an option takes, if the kind has it. */
export function findOption(kind: KindInfo, written: string): OptionSpec | undefined {
  const name = canonicalName(kind, written);
  return ownEntry(kind.options, name) ?? ownEntry(COMMON_OPTIONS, name);
}

/** The names of all options that a kind takes, with their aliases. */
export function optionNames(kind: KindInfo): string[] {
  return Object.keys({ ...kind.options, ...kind.aliases, ...COMMON_OPTIONS });
}

function ownEntry<Value>(
  table: Record<string, Value> | undefined,
  name: string,
): Value | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

function apply(
  kind: KindInfo,
  options: Dictionary,
  written: string,
  setting: unknown,
  makeTest: MakeTest,
): void {
  const name = canonicalName(kind, written);
  const spec = findOption(kind, written);
  if (spec === undefined) throw unknownOption(kind, written);
  // A ref from a second copy of core would otherwise pass for data, as a `default` or in `allow`.
  const isCopy = spec !== ANYTHING && findForeign(setting)?.source === 'copy';
  if (isCopy || (setting !== undefined && !spec.accepts(setting))) {
    const isSecret = (options.sensitive === true || name === 'default') && !findForeign(setting);
    const reason = spec.explain?.(setting) ?? `must be ${spec.expected}`;
    const given = isSecret ? '.' : `, but is ${showMistake(setting)}`;
    throw new StipuleError(
      'STIPULE_INVALID_OPTION',
      `${kind.name}(): "${written}" ${reason}${given}`,
    );
  }
  if (name === 'optional' || name === 'required') {
    remove(options, 'optional');
    remove(options, 'required');
  }
  if (setting === undefined) {
    remove(options, name);
  } else if (name === 'required' && !isReference(setting)) {
    options.optional = !setting;
  } else if (name === 'valid' || name === 'invalid') {
    // Cast: the spec has accepted only an array.
    moveEntries(kind, options, name, canonicalSetting(spec, setting) as unknown[]);
  } else if (name === 'tests' || name === 'transforms' || name === 'conditions') {
    const convert = { tests: toRule, transforms: toTransform, conditions: toCondition }[name];
    const all = [options[name] ?? []].flat();
    for (const entry of setting as unknown[]) all.push(convert(entry, makeTest));
    if (all.length > 0) options[name] = Object.freeze(all);
  } else {
    options[name] = canonicalSetting(spec, setting);
  }
}

function remove(options: Dictionary, name: string): void {
  if (name in options) Reflect.deleteProperty(options, name);
}

function moveEntries(kind: KindInfo, options: Dictionary, name: string, entries: unknown[]): void {
  const [gaining, losing] = name === 'valid' ? ['allow', 'deny'] : ['deny', 'allow'];
  const gained = options[gaining] ?? [];
  const lost = options[losing];
  if (!isArray(gained)) throw invalidOption(kind.name, name, `cannot add to a ref in "${gaining}"`);
  if (entries.length === 0) return;
  const added = entries.filter((entry) => !includesEqual(gained, entry));
  options[gaining] = Object.freeze([...gained, ...added]);
  if (!isArray(lost)) return;
  options[losing] = Object.freeze(lost.filter((entry) => !includesEqual(entries, entry)));
}

function notOptions(kind: KindInfo, given: unknown): StipuleError {
  const remedy = isNode(given)
    ? 'Several schemas go in an array or a shape.'
    : typeof given === 'function' && 'If it is a helper, call it: optional(), not optional.';
  return invalidArgument(kind.name, 'option objects there', given, remedy || undefined);
}

function unknownOption(kind: KindInfo, name: string): StipuleError {
  const known = optionNames(kind);
  const nearest =
    known.find((one) => one === OPTION_FOR_KEYWORD.get(name)) ?? nearestName(name, known);
  const own = Object.keys(kind.options ?? {});
  const listed = own.length > 0 ? `Its own are ${own.join(', ')}.` : 'It has only the common ones.';
  return new StipuleError(
    'STIPULE_UNKNOWN_OPTION',
    `${kind.name}() has no option "${name}". ${nearest ? `Did you mean "${nearest}"?` : listed}`,
  );
}

/** The entry that each of a node's conditions was made from, by which `without` finds it. */
export const entriesOfConditions = new WeakMap<object, unknown>();

const PART = optionSpec(
  'a schema or an option object, such as { required: true, allow: [value] }',
  (part) => isNode(part) || isOptionObject(part),
);
const TESTS = requiredSpec(optionSpec('an object with a test for each field', isOptionObject));
const CONDITION = { when: TESTS, then: PART, otherwise: PART };
const AS_CONDITION = { code: 'STIPULE_INVALID_CONDITION' } as const;

/** The keys of an entry of `conditions`. */
export const CONDITION_KEYS = Object.keys(CONDITION);

/** The rules measure values and lengths alike, so these tell `typesMeantBy` which was written. */
const OF_VALUE = { params: { measures: 'value' } };
const OF_LENGTH = { params: { measures: 'length' } };

/**
 * A condition's test has no kind, so each of these options becomes a rule that works on any type.
 */
export const RULES_FOR_OPTIONS: Readonly<Record<string, (setting: unknown) => unknown[]>> = {
  min: (bound) => ['min', bound, OF_VALUE],
  max: (bound) => ['max', bound, OF_VALUE],
  minLength: (bound) => ['min', bound, OF_LENGTH],
  maxLength: (bound) => ['max', bound, OF_LENGTH],
  exclusiveMin: (bound) => ['min', bound, { inclusive: false, ...OF_VALUE }],
  exclusiveMax: (bound) => ['max', bound, { inclusive: false, ...OF_VALUE }],
  match: (pattern) => ['matches', pattern, { validateEmpty: true }],
};

/** An entry of `conditions` in canonical form. */
function toCondition(entry: unknown, makeTest: MakeTest): NodeCondition {
  checkOptions('A condition', entry, CONDITION, AS_CONDITION);
  // Cast: `TESTS` has accepted it.
  const tests = entry.when as Dictionary;
  const specs = mapProperties(tests, () => requiredSpec(PART));
  checkOptions(`A condition's "when"`, tests, specs, AS_CONDITION);
  const when = mapProperties(tests, (test, path) => {
    referTo(path);
    const part = toPart(test);
    return noted(isNode(part) ? part : makeTest(Object.entries(part).map(toUntypedOption)));
  });
  const condition = Object.freeze({
    when: Object.freeze(when),
    ...(entry.then !== undefined && { then: toPart(entry.then) }),
    ...(entry.otherwise !== undefined && { otherwise: toPart(entry.otherwise) }),
  });
  entriesOfConditions.set(condition, entry);
  return condition;
}

function toUntypedOption([name, setting]: [string, unknown]): Dictionary {
  const toEntry = ownEntry(RULES_FOR_OPTIONS, name);
  return toEntry ? { tests: [toEntry(setting)] } : { [name]: setting };
}

function toPart(part: unknown): Branch {
  // Cast: the copy of a plain object is one.
  return isNode(part) ? part : noted(frozenCopy(part) as Dictionary);
}

/** Notes a part that comes from a definition: it is checked only later, and must still load. */
function noted<Part extends object>(part: Part): Part {
  isStoredSetting(part);
  return part;
}
