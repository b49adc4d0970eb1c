import { reflection, type Validator } from '@stipule/core';
import { isSame, orNull } from '../json-schema/combine.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { annotationsOf } from './annotations.js';
import { optionsOf } from './reading.js';

/** Options that never change which JSON passes. */
const NEUTRAL = [
  'title',
  'detail',
  'label',
  'meta',
  'typeError',
  'fromDatabase',
  'storedInUTC',
  'readOnly',
  'writeOnly',
];

/** Options that a reference can express beside itself, unless other options depend on them. */
const PRESENCE = ['optional', 'nullable', 'default'];

/** A named schema, and how one that is or copies it differs from it. */
interface Original {
  readonly validator: Validator;
  readonly name: string;
  /** Turns a reference to the original into the schema of the copy. */
  readonly adapt: (reference: JsonSchema) => JsonSchema;
}

function dependsOnPresence(schema: Validator): boolean {
  const options = optionsOf(schema);
  const { stripEmpty, coerce, conditions, base, forbidden, raw } = options;
  return (
    Boolean(stripEmpty ?? coerce ?? conditions ?? forbidden ?? raw) ||
    base !== undefined ||
    reflection.isRef(options.default) ||
    reflection.demandsValue(schema)
  );
}

function adapterFor(
  copy: Validator,
  original: Validator,
  coerces: boolean,
): Original['adapt'] | undefined {
  const [own, theirs] = [optionsOf(copy), optionsOf(original)];
  const isFixed = coerces || dependsOnPresence(copy) || dependsOnPresence(original);
  // `writeOnly` brings `sensitive` with it.
  const free = [...NEUTRAL, ...(isFixed ? [] : PRESENCE), ...(own.writeOnly ? ['sensitive'] : [])];
  const names = [...Object.keys(own), ...Object.keys(theirs)];
  if (names.some((name) => own[name] !== theirs[name] && !free.includes(name))) return undefined;
  if (getOpenAPI(copy).schema !== getOpenAPI(original).schema) return undefined;

  const addsNull = own.nullable !== theirs.nullable && own.nullable === true;
  if (own.nullable !== theirs.nullable && !addsNull) return undefined;
  const [annotations, inherited] = [annotationsOf(copy), annotationsOf(original)];
  // A reference can add annotations to its target's, but cannot remove or assert any.
  if (Object.keys(inherited).some((key) => !(key in annotations))) return undefined;
  if (annotations.format !== inherited.format) return undefined;
  const added = Object.entries(annotations).filter(
    ([key, value]) => !isSame(value, inherited[key]),
  );
  return (reference) => ({
    ...(addsNull ? orNull(reference) : reference),
    ...Object.fromEntries(added),
  });
}

/**
 * The named schema that can stand for this one: itself, or one that it copies with the same
 * constraints.
 */
export function findOriginal(
  schema: Validator,
  nameOf: (schema: Validator) => string | undefined,
  coerces = false,
): Original | undefined {
  for (let next: Validator | undefined = schema; next; next = reflection.getOrigin(next)) {
    const name = nameOf(next);
    if (name === undefined) continue;
    const adapt =
      next === schema
        ? (reference: JsonSchema): JsonSchema => reference
        : adapterFor(schema, next, coerces);
    if (adapt) return { validator: next, name, adapt };
  }
  return undefined;
}
