// A library reads `readOnly` as a mere note, so such fields are taken out before it gets the input.
import { isPlainObject } from '@stipule/core/internal';
import { isShared } from '../plain/shared.js';
import { type Part, someMember, withBases } from './parts.js';
import { KeyRules } from './types.js';

function isReadOnly(parts: readonly Part[]): boolean {
  return someMember(parts, ({ keywords }) => keywords.readOnly === true, 'items');
}

function fieldsOf(part: Part): [string, Part][] {
  return Object.keys(part.keywords.properties ?? {}).map((key) => [
    key,
    part.child('properties', key),
  ]);
}

/** The readOnly fields at any depth, each with whether the library demands it. */
export function findReadOnly(root: Part): { pointer: string; isRequired: boolean }[] {
  const fields = [];
  const reached = new Set([root]);
  for (const part of reached) {
    if (isShared(part.schema)) continue;
    for (const [key, field] of fieldsOf(part)) {
      if (isShared(field.schema) || !isReadOnly([field])) continue;
      const isRequired = !!part.keywords.required?.includes(key) && !('default' in field.keywords);
      fields.push({ pointer: `${part.pointer}/properties/${key}`, isRequired });
    }
    for (const inner of [...part.bases(), ...part.parts()]) reached.add(inner);
  }
  return fields;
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
    return isReadOnly(inner) ? [] : [[key, dropReadOnly(inner, field)]];
  });
  return Object.fromEntries(entries);
}
