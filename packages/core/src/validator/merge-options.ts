// Turns the option objects that a user wrote into a node's canonical options.
import { MIXED } from '../compiler/open-kind.js';
import { nearestName, suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { toRule, toTransform } from '../rules/entries.js';
import { findForeign, identifyForeign } from '../schema/foreign.js';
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
  invalidArgument,
  invalidOption,
} from '../schema/option-specs.js';
import { isReference, referTo } from '../schema/ref.js';
import { isStoredSetting } from '../schema/stored.js';
import { show } from '../schema/wording.js';
import { frozenCopy } from '../values/copy.js';
import { includesEqual } from '../values/equality.js';
import {
  type Dictionary,
  isArray,
  isObject,
  isPlainObject,
  mapProperties,
} from '../values/objects.js';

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

/** The options of a node that is being built. */
interface Draft {
  readonly kind: KindInfo;
  readonly options: Dictionary;
  /** Makes the schema for a condition's test that is given as options. */
  readonly untyped: (options: readonly Dictionary[]) => SchemaNode;
}

/** Merges option objects into canonical options, from left to right, and checks each setting. */
export function mergeOptions(
  kind: KindInfo,
  base: NodeOptions,
  changes: readonly unknown[],
  untyped: Draft['untyped'],
): NodeOptions {
  const draft: Draft = { kind, options: { ...base }, untyped };
  for (const change of changes) {
    if (change === undefined) continue;
    if (!isPlainObject(change) || '~standard' in change) throw notOptions(kind, change);
    for (const name of Object.keys(change)) apply(draft, name, change[name]);
  }
  if (draft.options.writeOnly) draft.options.sensitive = true;
  return draft.options;
}

/** The canonical name of an option, and what it takes, if the kind has it. */
export function findOption(kind: KindInfo, written: string): [string, OptionSpec] | undefined {
  const name = ownEntry(kind.aliases, written) ?? written;
  const spec = ownEntry(kind.options, name) ?? ownEntry(COMMON_OPTIONS, name);
  return spec && [name, spec];
}

/** The names of all options that a kind takes, with their aliases. */
export function optionNames(kind: KindInfo): string[] {
  return Object.keys({ ...kind.options, ...kind.aliases, ...COMMON_OPTIONS });
}

function ownEntry<Value>(
  table: Readonly<Record<string, Value>> | undefined,
  name: string,
): Value | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

function apply(draft: Draft, written: string, setting: unknown): void {
  const { kind, options } = draft;
  const found = findOption(kind, written);
  if (found === undefined) throw unknownOption(kind, written);
  const [name, spec] = found;
  const isAccepted = setting === undefined || spec.accepts(setting);
  const foreign = spec === ANYTHING ? undefined : findForeign(setting);
  // A ref from a second copy of core would otherwise pass for data, as a `default` or in `allow`.
  if (foreign && (foreign.source === 'copy' || !isAccepted)) {
    throw new StipuleError(
      'STIPULE_INVALID_OPTION',
      `${kind.name}(): "${written}" got ${foreign.description}. ${foreign.remedy}`,
    );
  }
  if (!isAccepted) {
    const given = options.sensitive || name === 'default' ? '' : `, but is ${show(setting)}`;
    const reason = spec.explain?.(setting) ?? `must be ${spec.expected}`;
    throw invalidOption(kind.name, written, `${reason}${given}`);
  }
  if (name === 'optional' || name === 'required') remove(options, 'optional', 'required');
  if (setting === undefined) {
    remove(options, name);
  } else if (name === 'required' && !isReference(setting)) {
    options.optional = !setting;
  } else if (name === 'valid' || name === 'invalid') {
    // Cast: the spec has accepted only an array.
    moveEntries(draft, name, canonicalSetting(spec, setting) as unknown[]);
  } else if (name === 'tests' || name === 'transforms' || name === 'conditions') {
    const convert = { tests: toRule, transforms: toTransform, conditions: toCondition }[name];
    const added = (setting as unknown[]).map((entry) => convert(entry, draft.untyped));
    const all = [options[name] ?? [], added].flat();
    if (all.length > 0) options[name] = Object.freeze(all);
  } else {
    options[name] = canonicalSetting(spec, setting);
  }
}

function remove(options: Dictionary, ...names: string[]): void {
  for (const name of names) if (name in options) Reflect.deleteProperty(options, name);
}

function moveEntries({ kind, options }: Draft, name: string, entries: readonly unknown[]): void {
  const [gaining, losing] = name === 'valid' ? ['allow', 'deny'] : ['deny', 'allow'];
  const gained = options[gaining] ?? [];
  const lost = options[losing];
  if (!isArray(gained)) {
    throw invalidOption(kind.name, name, `cannot add to the ref in "${gaining}"`);
  }
  if (entries.length === 0) return;
  const added = entries.filter((entry) => !includesEqual(gained, entry));
  options[gaining] = Object.freeze([...gained, ...added]);
  if (isArray(lost)) {
    options[losing] = Object.freeze(lost.filter((entry) => !includesEqual(entries, entry)));
  }
}

function notOptions(kind: KindInfo, given: unknown): StipuleError {
  const remedy =
    typeof given === 'function'
      ? 'If it is a helper, call it: optional(), not optional.'
      : undefined;
  if (!isNode(given)) return invalidArgument(kind.name, 'option objects there', given, remedy);
  return new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${kind.name}() got a schema where it takes options. Several schemas go in an array or a shape.`,
  );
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

/** The keys of an entry of `conditions`. */
export const CONDITION_KEYS = ['when', 'then', 'otherwise'];

const entriesOfConditions = new WeakMap<object, unknown>();

/** The rules measure values and lengths alike, so these tell `typesMeantBy` which was written. */
const OF_VALUE = { params: { measures: 'value' } };
const OF_LENGTH = { params: { measures: 'length' } };

/**
 * A condition's test has no kind, so each of these options becomes a rule that works on any type.
 */
const RULES_FOR_OPTIONS: Readonly<Record<string, (setting: unknown) => unknown[]>> = {
  min: (bound) => ['min', bound, OF_VALUE],
  max: (bound) => ['max', bound, OF_VALUE],
  minLength: (bound) => ['min', bound, OF_LENGTH],
  maxLength: (bound) => ['max', bound, OF_LENGTH],
  exclusiveMin: (bound) => ['min', bound, { inclusive: false, ...OF_VALUE }],
  exclusiveMax: (bound) => ['max', bound, { inclusive: false, ...OF_VALUE }],
  match: (pattern) => ['matches', pattern, { validateEmpty: true }],
};

/** `mixed` with those options, for the reader of definitions. */
export const TEST_KIND: KindInfo = {
  ...MIXED,
  options: mapProperties(RULES_FOR_OPTIONS, () => ANYTHING),
};

/** An entry of `conditions` in canonical form. */
function toCondition(entry: unknown, untyped: Draft['untyped']): NodeCondition {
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
  const toEntry = ownEntry(RULES_FOR_OPTIONS, name);
  return toEntry ? { tests: [toEntry(setting)] } : { [name]: setting };
}

function toPart(part: unknown, subject: string): Branch {
  if (isNode(part)) return part;
  const foreign = identifyForeign(part);
  if (foreign) throw invalidCondition(`${subject} is ${foreign.description}. ${foreign.remedy}`);
  if (isPlainObject(part)) {
    // Cast: the copy of a plain object is one.
    const options = frozenCopy(part) as Dictionary;
    // Notes a branch that comes from a definition, since it is merged only when it first applies.
    isStoredSetting(options);
    return options;
  }
  const example = isArray(part) ? show(part) : `[${show(part)}]`;
  throw invalidCondition(
    `${subject} must be a schema or an option object, such as { required: true, allow: ${example} }.`,
  );
}

function invalidCondition(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_CONDITION', message);
}
