// What the two forms of a definition, `schema` and `type`, imply without saying it.
import { any } from '../kinds/index.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import { LEFT_TO_MEMBERS } from './definition.js';
import {
  type DefinitionKeys,
  type ReadCursor,
  type Reader,
  readRegExp,
  take,
} from './read-values.js';

/** The keys that only the `type` form has. */
export const TYPE_FORM_KEYS: readonly string[] = [
  'description',
  'entries',
  'allowedKeys',
  'notEmpty',
];

/** The parts and options that the `schema` or `type` form implies without naming them. */
export interface Implied {
  readonly parts: Dictionary;
  /** Completes the options that were read. */
  readonly complete: (options: Dictionary) => Dictionary;
}

/** In the `schema` form, a value is optional by default, and an object with no shape keeps its keys. */
export function readSchemaForm(kind: string, fields: DefinitionKeys): Implied {
  const defers = fields.get('optional')?.value === LEFT_TO_MEMBERS;
  if (defers) fields.delete('optional');
  const isShapeless = kind === 'nested' && fields.get('shape')?.value === undefined;
  return {
    parts: {},
    complete: (options) => ({
      ...(isShapeless && { unknownKeys: 'keep' }),
      ...(!defers && (options.optional ?? options.required) === undefined
        ? { ...options, required: undefined, optional: true }
        : options),
    }),
  };
}

const EVERY_KEY = /^/;

/** Takes the keys of the `type` form out of the fields, or gives them their usual names. */
export function readTypeForm(kind: string, fields: DefinitionKeys, reader: Reader): Implied {
  const countsKeys = kind === 'nested' || kind === 'record';
  rename(fields, 'description', 'detail');
  if (kind !== 'nested') rename(fields, 'entries', 'of');
  if (countsKeys) rename(fields, 'min', 'minKeys');
  if (countsKeys) rename(fields, 'max', 'maxKeys');
  readNotEmpty(fields, countsKeys ? 'minKeys' : 'minLength');
  const object = kind === 'nested' ? readObjectKeys(fields, reader) : undefined;
  return {
    parts: object?.parts ?? {},
    complete: (options) => withPresence(kind, object?.complete(options) ?? options),
  };
}

function rename(fields: DefinitionKeys, written: string, usual: string): void {
  const cursor = take(fields, written);
  if (cursor === undefined) return;
  if (fields.has(usual)) cursor.report('invalid', `Set "${written}" or "${usual}", not both.`);
  else fields.set(usual, cursor);
}

function readNotEmpty(fields: DefinitionKeys, least: string): void {
  const cursor = take(fields, 'notEmpty');
  if (cursor === undefined || cursor.value === false) return;
  if (cursor.value !== true) return cursor.expect('true or false');
  const bound = fields.get(least) ?? fields.get('min');
  if (bound === undefined || bound.value === 0) fields.set(least, cursor.holding(1));
}

function readObjectKeys(fields: DefinitionKeys, reader: Reader): Implied {
  const shape: Dictionary = {};
  const patterns: unknown[] = [];
  const entries = take(fields, 'entries');
  for (const entry of entriesOf(entries)) {
    if (typeof entry.key === 'string' && !hasKey(entry.value)) {
      shape[entry.key] = reader.schema(entry);
    } else {
      patterns.push(...readKeyedEntry(entry, reader));
    }
  }
  if (entries) take(fields, 'shape')?.report('invalid', 'Set "entries" or "shape", not both.');

  const allowed = take(fields, 'allowedKeys');
  const others = readAllowedKeys(allowed).filter((key) => !Object.hasOwn(shape, key));
  const extras = Object.fromEntries(others.map((key) => [key, any({ optional: true })]));
  return {
    parts: { shape: { ...shape, ...extras } },
    complete: (options) => ({
      unknownKeys: allowed?.value ? 'reject' : 'keep',
      ...options,
      ...(patterns.length > 0 && { patterns: patterns.concat(options.patterns ?? []) }),
    }),
  };
}

function entriesOf(cursor: ReadCursor | undefined): Iterable<ReadCursor> {
  const expected = 'an object or an array of definitions';
  if (isArray(cursor?.value)) return cursor.items(expected) ?? [];
  return cursor?.fields(expected)?.values() ?? [];
}

function hasKey(entry: unknown): entry is Dictionary {
  return isPlainObject(entry) && Object.hasOwn(entry, 'key');
}

/** An entry with `key` is for the keys that match it, and one in an array without it is for all. */
function readKeyedEntry(entry: ReadCursor, reader: Reader): unknown[] {
  if (!hasKey(entry.value)) return [[EVERY_KEY, reader.schema(entry)]];
  const key = entry.fields('a definition')?.get('key');
  if (key === undefined) return [];
  const pattern = readRegExp(key);
  const others = Object.entries(entry.value).filter(([name]) => name !== 'key');
  const schema = reader.schema(entry.holding(Object.fromEntries(others)));
  return pattern ? [[pattern, schema]] : [];
}

function readAllowedKeys(cursor: ReadCursor | undefined): string[] {
  if (cursor === undefined || typeof cursor.value === 'boolean') return [];
  return (cursor.items('true, false or an array of further keys') ?? []).flatMap((item) =>
    typeof item.value === 'string' ? [item.value] : (item.expect('text') ?? []),
  );
}

/**
 * In the `type` form a value is required unless it has a default. An optional one defaults to null.
 */
function withPresence(kind: string, options: Dictionary): Dictionary {
  if (kind === 'never' || options.forbidden === true) return options;
  const isOptional = options.optional === true || options.required === false;
  if (!isOptional) {
    const isSettled = 'optional' in options || 'required' in options;
    const nullDefault = options.default === null && { nullable: true };
    return { ...(!isSettled && { required: true }), ...nullDefault, ...options };
  }
  if (options.default !== undefined) return { nullable: true, ...options };
  if (options.nullable === false) return options;
  const conditions = isArray(options.conditions) && {
    conditions: options.conditions.map(withoutImpliedNull),
  };
  return { ...options, nullable: true, default: null, ...conditions };
}

/**
 * In this form an absent optional value becomes null, which must not pass a branch that requires
 * it.
 */
function withoutImpliedNull(condition: unknown): Dictionary {
  const adapt = (branch: unknown): unknown => {
    if (!isPlainObject(branch)) return branch;
    const demands = branch.required === true || branch.optional === false;
    if (!demands && branch.forbidden !== true) return branch;
    return { default: undefined, nullable: false, ...branch };
  };
  // Cast: `readCondition` gives only objects.
  const { when, then, otherwise } = condition as Dictionary;
  return { when, then: adapt(then), otherwise: adapt(otherwise) };
}
