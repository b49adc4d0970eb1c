// Finds the named schema that a copy can refer to, and what the copy says beside the reference.
import { reflection, type Validator } from '@stipule/core';
import { isSame } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { DEFAULT } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { changedOptions, NEUTRAL_OPTIONS } from '../plain/written.js';
import { optionsOf } from './node.js';

/** The keywords that describe a schema and check nothing: its title, default and metadata. */
export function annotationsOf(schema: Validator): JsonSchema {
  const { title, detail, default: fill, readOnly, writeOnly } = optionsOf(schema);
  const annotations: JsonSchema = {};
  if (title !== undefined) annotations.title = title;
  if (detail !== undefined) annotations.description = detail;
  if (readOnly) annotations.readOnly = true;
  if (writeOnly) annotations.writeOnly = true;
  const isFixed = fill !== undefined && typeof fill !== 'function' && !reflection.isRef(fill);
  if (isFixed && !reflection.holdsSensitive(schema)) annotations[DEFAULT] = toJson(fill);
  const metadata = getOpenAPI(schema);
  for (const key in metadata) {
    if (key !== 'name' && key !== 'schema') annotations[key] = toJson(Reflect.get(metadata, key));
  }
  return annotations;
}

/** Options that a reference can express beside itself, unless other options depend on them. */
const PRESENCE = ['optional', 'nullable', 'default'];

/** A named schema, and what a copy of it adds. */
interface Original {
  readonly validator: Validator;
  readonly name: string;
  readonly addsNull?: boolean;
  readonly annotations?: JsonSchema;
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

/** What a copy adds to its original; undefined if it differs in more than a reference can say. */
function additionsOf(
  copy: Validator,
  original: Validator,
  coerces: boolean,
): Pick<Original, 'addsNull' | 'annotations'> | undefined {
  const [own, theirs] = [optionsOf(copy), optionsOf(original)];
  const isFixed = coerces || dependsOnPresence(copy) || dependsOnPresence(original);
  // `writeOnly` brings `sensitive` with it.
  const free = [
    ...NEUTRAL_OPTIONS,
    'storedInUTC',
    ...(isFixed ? [] : PRESENCE),
    ...(own.writeOnly ? ['sensitive'] : []),
  ];
  if (!changedOptions(copy, original).every((name) => free.includes(name))) return undefined;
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
  return { addsNull, annotations: Object.fromEntries(added) };
}

/**
 * The named schema that can stand for this one: itself, or one that it copies with the same
 * constraints. `listed` has names for schemas without one of their own.
 */
export function findOriginal(
  schema: Validator,
  listed?: ReadonlyMap<unknown, string>,
  coerces = false,
): Original | undefined {
  for (let next: Validator | undefined = schema; next; next = reflection.getOrigin(next)) {
    const name = getOpenAPI(next).name ?? listed?.get(next);
    if (name === undefined) continue;
    if (next === schema) return { validator: next, name };
    const additions = additionsOf(schema, next, coerces);
    if (additions) return { validator: next, name, ...additions };
  }
  return undefined;
}
