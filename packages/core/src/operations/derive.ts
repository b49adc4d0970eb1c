import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type NestedSchema, toFields } from '../kinds/complex/nested.js';
import { allowAbsence, toRule } from '../rules/entries.js';
import { type Branch, type Rule, type SchemaNode, isNode } from '../schema/node.js';
import { FLAG, checkOptions, choiceSpec, invalidArgument } from '../schema/option-specs.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type {
  DerivedFlags,
  ExtendEach,
  KeysOfAny,
  Objects,
  OmitEach,
  OptionalField,
  PartialEach,
  PickEach,
} from '../types/derived.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { Flat, Shape, ShapeInput, ShapeOutput, ShapeWritten } from '../types/shape.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { isArray } from '../values/objects.js';
import type { Row } from './from-database.js';
import {
  type Checks,
  type FieldEntries,
  type NodeChange,
  objectMapper,
  objectsIn,
} from './map-objects.js';

/** The options of `pick`, `omit` and `extend`. */
export interface DeriveOptions {
  /**
   * What becomes of the object's own `tests`, `allow` and `deny`, which were written for its old
   * fields. An object that has any needs this option.
   */
  readonly checks?: Checks;
}

/** The options of `partial`. */
export interface PartialOptions<Deep extends boolean = boolean> extends DeriveOptions {
  /** Also in the objects inside. The items of a list stay whole, since a PATCH replaces a list. */
  readonly deep?: Deep;
}

const DERIVE_OPTIONS = { checks: choiceSpec('keep', 'drop') };
const PARTIAL_OPTIONS = { ...DERIVE_OPTIONS, deep: FLAG };

/** The options that decide what happens when a value is absent. */
const PRESENCE_OPTIONS = ['default', 'required', 'optional'];

function readOptions(owner: string, options: unknown): PartialOptions {
  // `schemas.map(partial)` passes an index.
  if (options === undefined || typeof options === 'number') return {};
  const specs = owner === 'partial' ? PARTIAL_OPTIONS : DERIVE_OPTIONS;
  checkOptions(`${owner}()`, options, specs, { code: 'STIPULE_INVALID_ARGUMENT' });
  // Cast: the specs have accepted it.
  return options as PartialOptions;
}

function select(
  schema: unknown,
  keys: unknown,
  options: unknown,
  owner: 'pick' | 'omit',
): AnySchema {
  const node = toNode(schema, owner);
  if (!isArray(keys)) throw invalidArgument(owner, 'an array of keys', keys);
  const chosen = keys.map(String);
  const fields = (all: FieldEntries): FieldEntries =>
    all.filter(([key]) => chosen.includes(key) === (owner === 'pick'));
  const derived = objectMapper({ owner, fields, ...readOptions(owner, options) })(node);
  const known = objectsIn(node)?.flatMap((object) => [...object.keys()]) ?? chosen;
  const stray = chosen.find((key) => !known.includes(key));
  if (stray === undefined) return toValidator(derived);
  throw new StipuleError(
    'STIPULE_UNKNOWN_KEY',
    `${owner}(): the object has no field "${stray}". ${suggestName(stray, [...new Set(known)])}`,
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
  options?: DeriveOptions,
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
  options?: DeriveOptions,
): SchemaOf<
  PickEach<Output, Key>,
  PickEach<Input, Key>,
  PickEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function pick(schema: unknown, keys: unknown, options?: unknown): AnySchema {
  return select(schema, keys, options, 'pick');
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
  options?: DeriveOptions,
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
  options?: DeriveOptions,
): SchemaOf<
  OmitEach<Output, Key>,
  OmitEach<Input, Key>,
  OmitEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function omit(schema: unknown, keys: unknown, options?: unknown): AnySchema {
  return select(schema, keys, options, 'omit');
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
  options?: DeriveOptions,
): NestedSchema<Flat<Omit<Fields, keyof Added> & Added>, DerivedFlags<Flags>>;
export function extend<Output extends Objects, Input, Written, Options, Flags, Added extends Shape>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  shape: Added,
  options?: DeriveOptions,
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
export function extend(schema: unknown, shape: unknown, options?: unknown): AnySchema {
  const node = toNode(schema, 'extend');
  const added = toFields(shape, 'extend');
  const fields = (all: FieldEntries): FieldEntries => [...all, ...added];
  return toValidator(
    objectMapper({ owner: 'extend', fields, added, ...readOptions('extend', options) })(node),
  );
}

/**
 * An object whose fields may all be absent, or a union or an `allOf` of such objects. The fields'
 * defaults are dropped, so a PATCH overwrites only what it sends. A union's tag stays required.
 *
 * @example
 * const UserPatch = partial(User, { deep: true });
 */
export function partial<Fields extends Shape, Flags, Deep extends boolean = false>(
  schema: NestedSchema<Fields, Flags>,
  options?: PartialOptions<Deep>,
): NestedSchema<{ [Key in keyof Fields]: OptionalField<Fields[Key], Deep> }, DerivedFlags<Flags>>;
export function partial<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  Deep extends boolean = false,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  options?: PartialOptions<Deep>,
): SchemaOf<
  PartialEach<Output, Deep, Input>,
  PartialEach<Input, Deep>,
  PartialEach<Written, Deep, Input>,
  Options,
  DerivedFlags<Flags>
>;
export function partial(schema: unknown, options?: unknown): AnySchema {
  const node = toNode(schema, 'partial');
  const { deep, checks } = readOptions('partial', options);
  const inside: NodeChange = (inner) => (deep ? deeply(inner) : inner);
  const fields = (all: FieldEntries, tags: readonly string[]): FieldEntries =>
    all.map(([key, field]) => [
      key,
      tags.includes(key) ? tagCopy(field) : optionalCopy(field, inside),
    ]);
  const change = { owner: 'partial', checks, fields, inside, findsTags: true };
  const deeply = objectMapper({ ...change, isInner: true });
  return toValidator(objectMapper(change)(node));
}

/** With its default, a PATCH that lacks the tag would change the value's kind. */
function tagCopy(tag: SchemaNode): SchemaNode {
  return tag.withExactly(optionsWithout(tag.options, 'default'));
}

/**
 * A copy that leaves an absent value absent, whatever its options, rules and conditions demanded.
 */
function optionalCopy(original: SchemaNode, inside: NodeChange): SchemaNode {
  const field = inside(original);
  const { conditions, tests } = field.options;
  const loosened = conditions?.map(({ when, then, otherwise }) =>
    Object.freeze({
      when,
      ...(then && { then: optionalBranch(then, field, inside) }),
      ...(otherwise && { otherwise: optionalBranch(otherwise, field, inside) }),
    }),
  );
  return field.withExactly({
    ...optionsWithout(field.options, ...PRESENCE_OPTIONS),
    ...(tests && { tests: Object.freeze(allowAbsence(tests, field)) }),
    ...(loosened && { conditions: Object.freeze(loosened) }),
    optional: true,
  });
}

function optionalBranch(branch: Branch, field: SchemaNode, inside: NodeChange): Branch {
  if (isNode(branch)) return optionalCopy(branch, inside);
  const tests: Rule[] | undefined = isArray(branch.tests) ? branch.tests.map(toRule) : undefined;
  return Object.freeze({
    ...optionsWithout(branch, ...PRESENCE_OPTIONS),
    ...(tests && { tests: allowAbsence(tests, field) }),
  });
}
