// Takes fields out of a value that a library gets or gives. To it, a one-way mark is a mere note.
import { isPlainObject } from '@stipule/core/internal';
import { isShared } from '../plain/shared.js';
import { isOneWay, type Part, withBases } from './parts.js';
import { KeyRules } from './types.js';

/** Which fields to drop, going by their parts, and which schemas cannot hold one. */
interface Rule {
  readonly drops: (field: readonly Part[]) => boolean;
  readonly skips?: (schema: unknown) => boolean;
  /** Whether the library made the value, which then has all the keys that its member requires. */
  readonly isOutput?: boolean;
}

/** The fields that a client cannot send. */
export const READ_ONLY: Rule = { drops: (field) => isOneWay(field, 'readOnly'), skips: isShared };

/** The fields that a client must not get. */
export const WRITE_ONLY: Rule = {
  drops: (field) => isOneWay(field, 'writeOnly'),
  skips: isShared,
  isOutput: true,
};

/** The keys that a strict object refuses, and that no other member of its union declares. */
export const REFUSED: Rule = {
  drops: (field) => field.length > 0 && field.every(({ schema }) => schema === false),
};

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
  // A default or a `catch` may stand in for a wrong tag, which is then not required.
  const requiredOf = (part: Part): [string, Part][] =>
    fieldsOf(part).filter(([key]) => part.keywords.required?.includes(key));
  return withBases([member])
    .flatMap(requiredOf)
    .some(([key, { keywords, marks }]) => {
      const tags = 'const' in keywords ? [keywords.const] : keywords.enum;
      const tag: unknown = Reflect.get(value, key);
      const isReplaced = 'default' in keywords || marks.preprocess !== undefined;
      return tags && tag !== undefined && !isReplaced && !tags.includes(tag);
    });
}

function lacksKey(member: Part, value: object): boolean {
  return withBases([member]).some(({ keywords }) =>
    keywords.required?.some((key) => !(key in value)),
  );
}

/** The parts, with their bases and the members that the library may choose for a value. */
function applying(parts: readonly Part[], value: object, { isOutput }: Rule): Part[] {
  const found = new Set(parts);
  for (const part of found) {
    const members = [...part.children('anyOf'), ...part.children('oneOf')];
    const possible = members.filter(
      (member) => !hasOtherTag(member, value) && !(isOutput && lacksKey(member, value)),
    );
    for (const next of [...part.bases(), ...possible]) found.add(next);
  }
  return [...found];
}

/** A copy of a value without some fields, at any depth. */
export function dropFields(given: readonly Part[], value: unknown, rule: Rule): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const parts = applying(given, value, rule).filter(({ schema }) => !rule.skips?.(schema));
  if (parts.length === 0) return value;
  if (Array.isArray(value)) {
    return value.map((item, index) =>
      dropFields(
        parts.flatMap((part) => part.itemAt(index)),
        item,
        rule,
      ),
    );
  }
  const keys = parts.map((part) => new KeyRules(part));
  const entries = Object.entries(value).flatMap(([key, field]) => {
    const inner = keys.flatMap((each) => each.partsAt(key));
    return rule.drops(inner) ? [] : [[key, dropFields(inner, field, rule)]];
  });
  const copy = Object.fromEntries(entries) as object;
  if (isPlainObject(value)) return copy;
  // An instance of a class, such as a date, is copied only if it must be.
  const isSame = Object.entries(value).every(([key, field]) => Reflect.get(copy, key) === field);
  return isSame ? value : Object.setPrototypeOf(copy, Reflect.getPrototypeOf(value));
}
