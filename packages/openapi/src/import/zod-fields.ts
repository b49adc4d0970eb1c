// Zod's conversion is the largest cost of a boot, and most fields are defined alike many times.
// So a plain object is put together from its fields, and Zod converts each definition once.
import { isPlainObject } from '@stipule/core/internal';
import { mapValues, omitKeywords } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { isShared, share } from '../plain/shared.js';

/** What is read here of a Zod schema, or of a check, which has no `type`. */
interface Zod {
  readonly _zod: {
    readonly def: {
      readonly type: string;
      readonly shape?: Readonly<Record<string, Zod>>;
      readonly catchall?: unknown;
    };
    readonly parent?: Zod;
    readonly optin?: string;
    readonly optout?: string;
    readonly toJSONSchema?: unknown;
  };
  meta?(): { readonly id?: unknown } | undefined;
}

/** The types whose JSON Schema follows from their definition and metadata alone. */
const PLAIN_TYPES = new Set([
  ...['string', 'number', 'boolean', 'null', 'enum', 'literal', 'date', 'bigint'],
  ...['array', 'object', 'union', 'optional', 'nullable'],
]);

/** The functions that JSON Schema does not show: messages, and cleaners such as `trim`. */
const UNSEEN = new Set(['error', 'when', 'tx']);

const MAX_FIELDS = 2000;
const converted = new Map<string, JsonSchema>();

interface Registry {
  has(schema: Zod): boolean;
  get(schema: Zod): { readonly id?: unknown } | undefined;
}

/** `schema.meta()` gives the same, but first makes a function for each schema. */
function metaOf(schema: Zod): ReturnType<Registry['get']> {
  // Cast: all copies of Zod keep their metadata there.
  const registry = Reflect.get(globalThis, '__zod_globalRegistry') as Registry | undefined;
  if (registry === undefined) return schema.meta?.();
  // `get` merges objects for each parent, even if none has metadata.
  for (let next: Zod | undefined = schema; next; next = next._zod.parent) {
    if (registry.has(next)) return registry.get(schema);
  }
  return undefined;
}

function isNamed(schema: Zod | undefined): boolean {
  return schema !== undefined && (metaOf(schema)?.id !== undefined || isNamed(schema._zod.parent));
}

/** A definition as text, which is equal only for equal definitions; undefined if it is not plain. */
function spell(value: unknown, open: unknown[]): string | undefined {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object' || value === null) return `${typeof value} ${String(value)}`;
  if (value instanceof RegExp) return `RegExp ${value.source.length}${String(value)}`;
  if (!('_zod' in value)) {
    return Array.isArray(value) || isPlainObject(value) ? spellEntries(value, open) : undefined;
  }
  // Cast: it is a schema or a check.
  const schema = value as Zod;
  const { def, toJSONSchema } = schema._zod;
  if (!('type' in def)) return spellEntries(def, open);
  const isPlain =
    PLAIN_TYPES.has(def.type) && 'meta' in schema && !toJSONSchema && !isNamed(schema);
  if (!isPlain) return undefined;
  const meta = metaOf(schema);
  return spellEntries(meta ? [def, meta] : def, open);
}

function spellEntries(holder: object, open: unknown[]): string | undefined {
  if (open.includes(holder)) return undefined;
  open.push(holder);
  let text = '{';
  for (const key of Object.keys(holder)) {
    const value: unknown = Reflect.get(holder, key);
    if (typeof value === 'function' && UNSEEN.has(key)) continue;
    const spelt = spell(value, open);
    if (spelt === undefined) return undefined;
    text += `${key.length} ${key}${spelt},`;
  }
  open.pop();
  return `${text}}`;
}

/** Zod's JSON Schema for an object of plain fields; undefined for any other schema. */
export function convertByField(
  schema: Zod,
  io: Io,
  convert: (key: string) => JsonSchema,
): JsonSchema | undefined {
  const { def, parent, toJSONSchema } = schema._zod;
  const { shape } = def;
  if (!shape || def.catchall || parent || toJSONSchema || metaOf(schema)) return undefined;
  const keys = Object.keys(shape);
  const texts = keys.map((key) => spell(shape[key], []));
  if (texts.includes(undefined)) return undefined;

  if (converted.size >= MAX_FIELDS) converted.clear();
  let index = 0;
  const properties = mapValues(shape, (_, key) => {
    const text = `${io} ${texts[index++]}`;
    const json = converted.get(text) ?? share(omitKeywords(convert(key), ['$schema']));
    if (isShared(json)) converted.set(text, json);
    return json;
  });
  const required = keys.filter((key) => !shape[key]?._zod[io === 'input' ? 'optin' : 'optout']);
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}
