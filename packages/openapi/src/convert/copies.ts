// When one JSON Schema serves several schemas: copies of a named one, equal leaves, and cycles.
import { reflection, type Validator } from '@stipule/core';
import { isSame, orNull } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { DEFAULT } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { optionsOf } from './reading.js';
import type { Reading } from './types.js';

function isShown(fill: unknown, schema: Validator): boolean {
  if (fill === undefined || typeof fill === 'function' || reflection.isRef(fill)) return false;
  return !reflection.holdsSensitive(schema);
}

/** The keywords that describe a schema and check nothing: its title, default and metadata. */
export function annotationsOf(schema: Validator): JsonSchema {
  const { title, detail, default: fill, readOnly, writeOnly } = optionsOf(schema);
  const annotations: JsonSchema = {};
  if (title !== undefined) annotations.title = title;
  if (detail !== undefined) annotations.description = detail;
  if (readOnly) annotations.readOnly = true;
  if (writeOnly) annotations.writeOnly = true;
  if (isShown(fill, schema)) annotations[DEFAULT] = toJson(fill);
  for (const [key, value] of Object.entries(getOpenAPI(schema))) {
    if (key !== 'name' && key !== 'schema') annotations[key] = toJson(value);
  }
  return annotations;
}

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

/** A named schema, and how a copy of it differs. */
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

/** A node of the cache's trie, which is keyed by a schema's kind and options. */
export class LeafCache {
  schema: JsonSchema | undefined;
  #next: Map<unknown, LeafCache> | undefined;

  /**
   * The cache entry shared by childless schemas that convert alike; undefined for any other schema.
   * An API repeats a few dozen such schemas thousands of times, each as a separate object.
   */
  entryFor(schema: Validator, { io, coerce, asGiven, peers }: Reading): LeafCache | undefined {
    const traits = reflection.getKindTraits(schema);
    if (!traits.isLeaf || peers || asGiven) return undefined;
    let entry = this.#step(traits).#step(io).#step(coerce).#step(getOpenAPI(schema));
    const options = optionsOf(schema);
    for (const name in options) entry = entry.#step(name).#step(options[name]);
    for (const { key, value } of reflection.getChildren(schema)) {
      entry = entry.#step(key).#step(value);
    }
    return entry;
  }

  #step(key: unknown): LeafCache {
    let next = this.#next?.get(key);
    if (next === undefined) (this.#next ??= new Map()).set(key, (next = new LeafCache()));
    return next;
  }
}

/** From this many open `lazy` schemas on, a cycle is not followed to its end. */
const LONGEST_CHAIN = 64;

/** Finds the unnamed schemas that lead back to themselves, while they are being converted. */
export class Cycles {
  readonly #open: Validator[] = [];
  readonly #recursive = new Set<Validator>();

  /** Whether a schema is known to be part of a cycle. */
  has(schema: Validator): boolean {
    return this.#recursive.has(schema);
  }

  /** Converts the target of a `lazy`, or returns undefined if that turns out to be in a cycle. */
  enter<Result>(target: Validator, convert: () => Result): Result | undefined {
    const start = this.#open.indexOf(target);
    if (start >= 0) for (const member of this.#open.slice(start)) this.#recursive.add(member);
    if (this.#open.length === LONGEST_CHAIN && !this.has(target)) this.#markAllFrom(target);
    if (this.has(target)) return undefined;
    this.#open.push(target);
    const result = convert();
    this.#open.pop();
    return this.has(target) ? undefined : result;
  }

  /** Treats every `lazy` of a long chain as part of a cycle. Throws if the chain has no end. */
  #markAllFrom(start: Validator): void {
    for (const target of [...this.#open, start]) this.#recursive.add(target);
    reflection.someSchema(start, (schema) => {
      const targets = reflection.getKindTraits(schema).isLazy ? reflection.getMembers(schema) : [];
      for (const target of targets ?? []) this.#recursive.add(target);
      return false;
    });
  }
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  }
  return (sum >>> 0).toString(16).padStart(8, '0');
}

/** A name that does not depend on other schemas: the title, else a digest of the keys and kinds. */
export function nameCycle(schema: Validator): string {
  const titled = optionsOf(schema).title?.replace(/[^\w.-]/g, '');
  if (titled) return titled;
  const parts = [...reflection.getChildren(schema)].flatMap(({ key, value }) =>
    reflection.isSchema(value) ? [[String(key), reflection.getValidatorId(value)]] : [],
  );
  return `Recursive_${hash(JSON.stringify([reflection.getValidatorId(schema), parts]))}`;
}
