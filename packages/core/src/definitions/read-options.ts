import { MIXED } from '../compiler/open-kind.js';
import { preview } from '../reports/preview.js';
import { type KindInfo, isNode } from '../schema/node.js';
import { referTo } from '../schema/ref.js';
import { CONDITION_KEYS, UNTYPED_OPTIONS } from '../validator/conditions.js';
import { findOption, optionNames } from '../validator/merge-options.js';
import { type Dictionary, isPlainObject } from '../values/objects.js';
import { writtenKindName } from './kind-spellings.js';
import { type DefinitionKeys, type Place, take } from './place.js';
import type { Reader } from './reader.js';
import { KIND_KEYS, namesKind, slotOfOption } from './slots.js';

/** What the keys that are left of a definition are options of. */
interface OptionOwner {
  readonly kind: KindInfo;
  /** The keys that it takes besides options, for suggestions. */
  readonly otherKeys: readonly string[];
  /** Options that are checked only as the schema is built. */
  readonly unchecked?: readonly string[];
  /** What to say of a key that is near to no other. */
  readonly advice?: (key: string) => string | undefined;
}

/** The options that the fields set, less those that have mistakes. */
export function readOptions(
  fields: DefinitionKeys,
  owner: OptionOwner,
  reader: Reader,
): Dictionary {
  const options: Dictionary = {};
  for (const [name, place] of fields) {
    const [, spec] = findOption(owner.kind, name) ?? [];
    if (spec === undefined && !owner.unchecked?.includes(name)) {
      reportUnknownKey(name, place, owner);
      continue;
    }
    const slot = slotOfOption(name);
    const read = (): unknown =>
      place.value === undefined ? undefined : reader.slot(slot, place, owner.kind);
    // A list of entries has already left out the wrong ones, and the others are worth checking.
    const keepsRest = slot === 'tests' || slot === 'conditions';
    for (const setting of keepsRest ? [read()] : place.flawless(read)) {
      if (setting === undefined || !spec || spec.accepts(setting)) options[name] = setting;
      else place.expect(spec.expected);
    }
  }
  return options;
}

function reportUnknownKey(name: string, place: Place, owner: OptionOwner): void {
  const { kind, otherKeys, unchecked = [] } = owner;
  const own = [...otherKeys, ...unchecked, ...Object.keys(kind.options ?? {})];
  place.reportUnknown(
    'unknownKey',
    `"${writtenKindName(kind.name)}" has no key ${preview(name)}.`,
    name,
    [...own, ...optionNames(kind)],
    owner.advice?.(name) ?? `Besides the common options it has: ${own.join(', ')}.`,
  );
}

/** The entries of `conditions` as a constructor takes them. */
export function readConditions(place: Place, kind: KindInfo, reader: Reader): Dictionary[] {
  return (place.items('an array') ?? []).flatMap<Dictionary>(
    (entry) => readCondition(entry, kind, reader) ?? [],
  );
}

function readCondition(place: Place, kind: KindInfo, reader: Reader): Dictionary | undefined {
  const fields = place.fields('an object with "when", and "then" or "otherwise"');
  if (fields === undefined) return undefined;
  const [when, then, otherwise] = CONDITION_KEYS.map((key) => take(fields, key));
  for (const [key, stray] of fields) {
    const problem = `A condition has no key ${preview(key)}.`;
    stray.reportUnknown('unknownKey', problem, key, CONDITION_KEYS);
  }
  if (when === undefined) place.report('missing', 'A condition needs "when".', { key: 'when' });
  const owner: OptionOwner = {
    kind,
    otherKeys: KIND_KEYS,
    advice: () => 'A branch sets options, or with "schema" replaces the whole schema.',
  };
  return {
    when: when ? readFieldTests(when, reader) : {},
    then: then && readPart(then, owner, reader),
    otherwise: otherwise && readPart(otherwise, owner, reader),
  };
}

function readFieldTests(place: Place, reader: Reader): Dictionary {
  const owner: OptionOwner = { kind: MIXED, otherKeys: KIND_KEYS, unchecked: UNTYPED_OPTIONS };
  const tests = [...(place.fields('an object with a test for each field') ?? [])];
  return Object.fromEntries(
    tests.flatMap(([path, test]) => {
      const part = readPart(test, owner, reader);
      return test.attempt(() => referTo(path)) ? [[path, part]] : [];
    }),
  );
}

function readPart(place: Place, owner: OptionOwner, reader: Reader): unknown {
  const { value } = place;
  if (isNode(value) || (isPlainObject(value) && namesKind(value))) return reader.schema(place);
  const fields = place.fields('a definition or options, such as { "required": true }');
  if (fields === undefined) return {};
  take(fields, '$comment');
  return readOptions(fields, owner, reader);
}
