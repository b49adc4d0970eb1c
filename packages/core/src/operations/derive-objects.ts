import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type NestedSchema, toFields } from '../kinds/complex/nested.js';
import { invalidArgument } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type {
  DerivedFlags,
  ExtendEach,
  KeysOfAny,
  Objects,
  OmitEach,
  PickEach,
} from '../types/derived.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { Flat, Shape, ShapeInput, ShapeOutput, ShapeWritten } from '../types/shape.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { isArray } from '../values/objects.js';
import type { Row } from './from-database.js';
import { type FieldEntries, knownKeys, objectMapper } from './map-objects.js';

function select(schema: unknown, keys: unknown, owner: 'pick' | 'omit'): AnySchema {
  const node = toNode(schema, owner);
  if (!isArray(keys)) throw invalidArgument(owner, 'an array of keys', keys);
  const chosen = keys.map(String);
  const fields = (all: FieldEntries): FieldEntries =>
    all.filter(([key]) => chosen.includes(key) === (owner === 'pick'));
  const derived = objectMapper({ owner, fields })(node);
  const known = knownKeys(node) ?? chosen;
  const stray = chosen.find((key) => !known.includes(key));
  if (stray === undefined) return toValidator(derived);
  throw new StipuleError(
    'STIPULE_UNKNOWN_KEY',
    `${owner}(): the object has no field "${stray}". ${suggestName(stray, known)}`,
  );
}

/**
 * An object with only these fields. Of a union, each member keeps those that it has.
 *
 * @example
 * const Credentials = pick(User, ['email', 'password']);
 */
export function pick<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
): NestedSchema<Flat<Pick<Fields, Key>>, DerivedFlags<Flags>>;
export function pick<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  const Key extends KeysOfAny<Output | Written>,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  keys: readonly Key[],
): SchemaOf<
  PickEach<Output, Key>,
  PickEach<Input, Key>,
  PickEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function pick(schema: unknown, keys: unknown): AnySchema {
  return select(schema, keys, 'pick');
}

/**
 * An object without these fields, or a union of such objects.
 *
 * @example
 * const NewUser = omit(User, ['id']);
 */
export function omit<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
): NestedSchema<Flat<Omit<Fields, Key>>, DerivedFlags<Flags>>;
export function omit<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  const Key extends KeysOfAny<Output | Written>,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  keys: readonly Key[],
): SchemaOf<
  OmitEach<Output, Key>,
  OmitEach<Input, Key>,
  OmitEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function omit(schema: unknown, keys: unknown): AnySchema {
  return select(schema, keys, 'omit');
}

/**
 * An object with more fields, or a union of such objects. A field with a known key replaces the
 * old one, and keeps its position.
 *
 * @example
 * const StoredUser = extend(NewUser, { id: uuid() });
 */
export function extend<Fields extends Shape, Flags, Added extends Shape>(
  schema: NestedSchema<Fields, Flags>,
  shape: Added,
): NestedSchema<Flat<Omit<Fields, keyof Added> & Added>, DerivedFlags<Flags>>;
export function extend<Output extends Objects, Input, Written, Options, Flags, Added extends Shape>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  shape: Added,
): SchemaOf<
  ExtendEach<Output, ShapeOutput<Added>>,
  ExtendEach<Input, ShapeInput<Added>>,
  ExtendEach<
    Written,
    'fromDatabase' extends Flags ? Row<ShapeWritten<Added>> : ShapeWritten<Added>
  >,
  Options,
  DerivedFlags<Flags>
>;
export function extend(schema: unknown, shape: unknown): AnySchema {
  const node = toNode(schema, 'extend');
  const added = toFields(shape, 'extend');
  return toValidator(objectMapper({ owner: 'extend', fields: (all) => [...all, ...added] })(node));
}
