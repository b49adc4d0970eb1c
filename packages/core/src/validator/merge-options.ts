import { nearestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { toRule, toTransform } from '../rules/entries.js';
import { findForeign } from '../schema/foreign.js';
import { type KindInfo, type NodeCondition, type NodeOptions, isNode } from '../schema/node.js';
import {
  ANYTHING,
  COMMON_OPTIONS,
  type OptionSpec,
  canonicalSetting,
  invalidArgument,
  invalidOption,
} from '../schema/option-specs.js';
import { isReference } from '../schema/ref.js';
import { show } from '../schema/wording.js';
import { includesEqual } from '../values/equality.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';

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
  readonly toCondition: (entry: unknown) => NodeCondition;
}

/** Merges option objects into canonical options, from left to right, and checks each setting. */
export function mergeOptions(
  kind: KindInfo,
  base: NodeOptions,
  changes: readonly unknown[],
  toCondition: Draft['toCondition'],
): NodeOptions {
  const draft: Draft = { kind, options: { ...base }, toCondition };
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
    const convert = { tests: toRule, transforms: toTransform, conditions: draft.toCondition }[name];
    const all = [options[name] ?? [], (setting as unknown[]).map((entry) => convert(entry))].flat();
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
