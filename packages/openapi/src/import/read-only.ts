// A library reads `readOnly` as a mere note, so such fields are taken out before it gets the input.
import { isPlainObject } from '@stipule/core/internal';
import { isShared } from '../plain/shared.js';
import { isOneWay, type Part, withBases } from './parts.js';
import { KeyRules } from './types.js';

function fieldsOf(part: Part): [string, Part][] {
  return Object.keys(part.keywords.properties ?? {}).map((key) => [
    key,
    part.child('properties', key),
  ]);
}

/** An object's readOnly fields, each with whether the library demands it. */
export function readOnlyFieldsOf(part: Part): { pointer: string; isRequired: boolean }[] {
  return fieldsOf(part)
    .filter(([, field]) => isOneWay([field], 'readOnly'))
    .map(([key, { keywords }]) => ({
      pointer: `${part.pointer}/properties/${key}`,
      isRequired: !!part.keywords.required?.includes(key) && !('default' in keywords),
    }));
}

/** Whether the value has a tag that rules out this member of a union. */
function hasOtherTag(member: Part, value: object): boolean {
  return withBases([member])
    .flatMap(fieldsOf)
    .some(([key, { keywords }]) => {
      const tags = 'const' in keywords ? [keywords.const] : keywords.enum;
      const tag: unknown = Reflect.get(value, key);
      // A default or a `catch` may stand in for a missing or wrong tag.
      return tags && tag !== undefined && !('default' in keywords) && !tags.includes(tag);
    });
}

/** The parts, with their bases and the members that the library may choose for a value. */
function applying(parts: readonly Part[], value: object): Part[] {
  const found = new Set(parts);
  for (const part of found) {
    const members = [...part.children('anyOf'), ...part.children('oneOf')];
    const possible = members.filter((member) => !hasOtherTag(member, value));
    for (const next of [...part.bases(), ...possible]) found.add(next);
  }
  return [...found].filter(({ schema }) => !isShared(schema));
}

/** A copy of some input without its readOnly fields. */
export function dropReadOnly(given: readonly Part[], value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const parts = applying(given, value);
  if (parts.length === 0) return value;
  if (Array.isArray(value)) {
    return value.map((item, index) =>
      dropReadOnly(
        parts.flatMap((part) => part.itemAt(index)),
        item,
      ),
    );
  }
  if (!isPlainObject(value)) return value;
  const rules = parts.map((part) => new KeyRules(part));
  const entries = Object.entries(value).flatMap(([key, field]) => {
    const inner = rules.flatMap((rule) => rule.partsAt(key));
    return isOneWay(inner, 'readOnly') ? [] : [[key, dropReadOnly(inner, field)]];
  });
  return Object.fromEntries(entries);
}
