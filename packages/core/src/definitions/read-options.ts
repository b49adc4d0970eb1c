import { MIXED } from '../compiler/open-kind.js';
import { preview } from '../reports/preview.js';
import { type KindInfo, isNode } from '../schema/node.js';
import { referTo } from '../schema/ref.js';
import { CONDITION_KEYS, UNTYPED_OPTIONS } from '../validator/conditions.js';
import { findOption, optionNames } from '../validator/merge-options.js';
import { type Dictionary, isPlainObject } from '../values/objects.js';
import { writtenKindName } from './kind-syntax.js';
import { type DefinitionKeys, type ReadCursor, take } from './read-cursor.js';
import type { Reader } from './reader.js';
import { KIND_KEYS, namesKind, slotOfOption } from './slots.js';

/** The kind whose options the remaining keys of a definition set. */
interface OptionOwner {
  readonly kind: KindInfo;
  /** The keys that it takes besides options, for suggestions. */
  readonly otherKeys: readonly string[];
  /** Options that are checked only as the schema is built. */
  readonly unchecked?: readonly string[];
  /** Advice for an unknown key that resembles no known one. */
  readonly advice?: (key: string) => string | undefined;
}

/** The options that the fields set, less those that have mistakes. */
export function readOptions(
  fields: DefinitionKeys,
  owner: OptionOwner,
  reader: Reader,
): Dictionary {
  const options: Dictionary = {};
  for (const [name, cursor] of fields) {
    const [, spec] = findOption(owner.kind, name) ?? [];
    if (spec === undefined && !owner.unchecked?.includes(name)) {
      reportUnknownKey(name, cursor, owner);
      continue;
    }
    const slot = slotOfOption(name);
    const read = (): unknown =>
      cursor.value === undefined ? undefined : reader.slot(slot, cursor, owner.kind);
    // These readers have already dropped their wrong entries, so the rest can still be checked.
    const keepsRest = slot === 'tests' || slot === 'conditions';
    for (const setting of keepsRest ? [read()] : cursor.ifValid(read)) {
      if (setting === undefined || !spec || spec.accepts(setting)) options[name] = setting;
      else cursor.expect(spec.expected);
    }
  }
  return options;
}

function reportUnknownKey(name: string, cursor: ReadCursor, owner: OptionOwner): void {
  const { kind, otherKeys, unchecked = [] } = owner;
  const own = [...otherKeys, ...unchecked, ...Object.keys(kind.options ?? {})];
  cursor.reportUnknown(
    'unknownKey',
    `"${writtenKindName(kind.name)}" has no key ${preview(name)}.`,
    name,
    [...own, ...optionNames(kind)],
    owner.advice?.(name) ?? `Besides the common options it has: ${own.join(', ')}.`,
  );
}

/** The entries of `conditions` as a constructor takes them. */
export function readConditions(cursor: ReadCursor, kind: KindInfo, reader: Reader): Dictionary[] {
  return (cursor.items('an array') ?? []).flatMap<Dictionary>(
    (entry) => readCondition(entry, kind, reader) ?? [],
  );
}

function readCondition(cursor: ReadCursor, kind: KindInfo, reader: Reader): Dictionary | undefined {
  const fields = cursor.fields('an object with "when", and "then" or "otherwise"');
  if (fields === undefined) return undefined;
  const [when, then, otherwise] = CONDITION_KEYS.map((key) => take(fields, key));
  for (const [key, stray] of fields) {
    const message = `A condition has no key ${preview(key)}.`;
    stray.reportUnknown('unknownKey', message, key, CONDITION_KEYS);
  }
  if (when === undefined) cursor.report('missing', 'A condition needs "when".', { key: 'when' });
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

function readFieldTests(cursor: ReadCursor, reader: Reader): Dictionary {
  const owner: OptionOwner = { kind: MIXED, otherKeys: KIND_KEYS, unchecked: UNTYPED_OPTIONS };
  const tests = [...(cursor.fields('an object with a test for each field') ?? [])];
  return Object.fromEntries(
    tests.flatMap(([path, test]) => {
      const part = readPart(test, owner, reader);
      return test.attempt(() => referTo(path)) ? [[path, part]] : [];
    }),
  );
}

function readPart(cursor: ReadCursor, owner: OptionOwner, reader: Reader): unknown {
  const { value } = cursor;
  if (isNode(value) || (isPlainObject(value) && namesKind(value))) return reader.schema(cursor);
  const fields = cursor.fields('a definition or options, such as { "required": true }');
  if (fields === undefined) return {};
  take(fields, '$comment');
  return readOptions(fields, owner, reader);
}
