// What the two forms of a definition, `schema` and `type`, imply without saying it. The function for
// a form rewrites the fields in the usual spelling, and returns a function that completes the options.
import { any } from '../kinds/index.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import { type Cursor, type Fields, take } from './cursor.js';
import { LEFT_TO_MEMBERS } from './definition.js';

/** The keys that only the `type` form has. */
export const TYPE_FORM_KEYS = ['description', 'entries', 'allowedKeys', 'notEmpty'];

type Completion = (options: Dictionary) => Dictionary;

/** In the `schema` form, a value is optional by default, and an object with no shape keeps its keys. */
export function readSchemaForm(kind: string, fields: Fields): Completion {
  const defers = fields.get('optional')?.value === LEFT_TO_MEMBERS;
  if (defers) fields.delete('optional');
  const isShapeless = kind === 'nested' && fields.get('shape')?.value === undefined;
  return (options) => ({
    ...(isShapeless && { unknownKeys: 'keep' }),
    ...(!defers && (options.optional ?? options.required) === undefined
      ? { ...options, required: undefined, optional: true }
      : options),
  });
}

/** In the `type` form, an object keeps its other keys unless it has `allowedKeys`. */
export function readTypeForm(kind: string, fields: Fields, cursor: Cursor): Completion {
  const countsKeys = kind === 'nested' || kind === 'record';
  rename(fields, 'description', 'detail');
  if (kind !== 'nested') rename(fields, 'entries', 'of');
  if (countsKeys) rename(fields, 'min', 'minKeys');
  if (countsKeys) rename(fields, 'max', 'maxKeys');
  take(fields, 'notEmpty')?.attempt((flag) => {
    if (typeof flag.value !== 'boolean') throw flag.expect('true or false');
    const least = countsKeys ? 'minKeys' : 'minLength';
    const bound = fields.get(least) ?? fields.get('min');
    if (flag.value && (bound === undefined || bound.value === 0)) {
      fields.set(least, flag.holding(1));
    }
  });
  if (kind !== 'nested') return (options) => withPresence(kind, options);
  const unknownKeys = fields.get('allowedKeys')?.value ? 'reject' : 'keep';
  readEntries(fields, cursor);
  return (options) => withPresence(kind, { unknownKeys, ...options });
}

function rename(fields: Fields, written: string, usual: string): void {
  const cursor = take(fields, written);
  if (cursor === undefined) return;
  if (fields.has(usual)) cursor.report('invalid', `Set "${written}" or "${usual}", not both.`);
  else fields.set(usual, cursor);
}

/** Turns an object's `entries` and `allowedKeys` into its `shape` and `patterns`. */
function readEntries(fields: Fields, cursor: Cursor): void {
  const shape: Dictionary = {};
  const patterns: unknown[] = [];
  const entries = take(fields, 'entries');
  for (const entry of entries?.attempt(entriesOf).flat() ?? []) {
    if (isPlainObject(entry.value) && Object.hasOwn(entry.value, 'key')) {
      const { key, ...definition } = entry.value;
      patterns.push([entry.at('key', key), entry.holding(definition)]);
    } else if (typeof entry.key === 'string') {
      shape[entry.key] = entry;
    } else {
      // In an array, an entry without `key` is for every key.
      patterns.push([/^/, entry]);
    }
  }
  take(fields, 'shape')?.attempt((given) => {
    if (entries) throw given.report('invalid', 'Set "entries" or "shape", not both.');
    for (const [key, field] of given.fields()) shape[key] = field;
  });
  const others = (take(fields, 'allowedKeys')?.attempt(readAllowedKeys).flat() ?? [])
    .filter((key) => !Object.hasOwn(shape, key))
    .map((key) => [key, any({ optional: true })] as const);
  const implied = cursor.at('entries', { ...shape, ...Object.fromEntries(others) });
  fields.set('shape', implied);
  if (patterns.length === 0) return;
  const more = take(fields, 'patterns')?.attempt((list) => list.items()) ?? [];
  fields.set('patterns', implied.holding(patterns.concat(...more)));
}

function entriesOf(cursor: Cursor): Cursor[] {
  if (isArray(cursor.value)) return cursor.items();
  return [...cursor.fields('an object or an array of definitions').values()];
}

function readAllowedKeys(cursor: Cursor): string[] {
  const { value } = cursor;
  if (typeof value === 'boolean') return [];
  if (isArray(value) && value.every((key) => typeof key === 'string')) return [...value];
  throw cursor.expect('true, false or an array of further keys');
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
