import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { NestedNode } from '../kinds/complex/nested-keys.js';
import { type NestedSchema, toFields } from '../kinds/complex/nested.js';
import { toRule } from '../rules/entries.js';
import { sparingAbsence } from '../rules/sparing-absence.js';
import { type Branch, type Rule, type SchemaNode, isNode } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { Apply } from '../types/flags.js';
import type { RawOptions } from '../types/options.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { Flat, Shape } from '../types/shape.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../types/validator.js';
import { CompiledSchema } from '../validator/validator.js';
import { isArray } from '../values/objects.js';

/** These speak of the whole object as it was, and may not hold for one with other fields. */
const OPTIONS_OF_THE_WHOLE = ['default', 'allow', 'deny', 'title', 'detail', 'meta'];

/** A field of `partial`. The condition keeps this name out of users' declaration files. */
export type OptionalField<Field> = Field extends AnySchema
  ? SchemaOf<
      InferSchema<Field>,
      InferInput<Field>,
      InferWritten<Field>,
      RawOptions<InferSchema<Field>>,
      'optional'
    >
  : never;

/** The flags of an object that is derived from one with these. */
export type DerivedFlags<Flags> = Apply<Flags, [{ default: undefined }]>;

function toObject(schema: unknown, owner: string): NestedNode {
  const node = toNode(schema, owner);
  // Cast: only `nested` has fields.
  if (node.kind.fields) return node as NestedNode;
  throw new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${owner}() takes a nested() schema, but got ${node.kind.name}().`,
  );
}

/** Cast: the caller's signature gives the result its static type. */
function derive(object: NestedNode, fields: Iterable<readonly [string, SchemaNode]>): never {
  // An object literal puts the keys in the order that `JSON.stringify` writes them.
  const structure = toFields(Object.fromEntries(fields), 'nested');
  const options = optionsWithout(object.options, ...OPTIONS_OF_THE_WHOLE);
  return new CompiledSchema(object.kind, structure, options) as never;
}

function select(schema: unknown, keys: unknown, owner: 'pick' | 'omit'): never {
  const object = toObject(schema, owner);
  if (!isArray(keys)) throw invalidArgument(owner, 'an array of keys', keys);
  const names = [...object.structure.keys()];
  const chosen = keys.map(String);
  const stray = chosen.find((key) => !names.includes(key));
  if (stray !== undefined) {
    throw new StipuleError(
      'STIPULE_UNKNOWN_KEY',
      `${owner}(): the object has no field "${stray}". ${suggestName(stray, names)}`,
    );
  }
  const isKept = (key: string): boolean => chosen.includes(key) === (owner === 'pick');
  return derive(
    object,
    [...object.structure].filter(([key]) => isKept(key)),
  );
}

/** An object with only these fields. */
export function pick<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
): NestedSchema<Flat<Pick<Fields, Key>>, DerivedFlags<Flags>> {
  return select(schema, keys, 'pick');
}

/** An object without these fields. */
export function omit<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
): NestedSchema<Flat<Omit<Fields, Key>>, DerivedFlags<Flags>> {
  return select(schema, keys, 'omit');
}

/** An object with more fields. One with a known key replaces the old one, in its place. */
export function extend<Fields extends Shape, Flags, Added extends Shape>(
  schema: NestedSchema<Fields, Flags>,
  shape: Added,
): NestedSchema<Flat<Omit<Fields, keyof Added> & Added>, DerivedFlags<Flags>> {
  const object = toObject(schema, 'extend');
  return derive(object, [...object.structure, ...toFields(shape, 'extend')]);
}

/**
 * An object whose fields may all be absent. Their defaults are dropped, so a PATCH overwrites
 * nothing.
 */
export function partial<Fields extends Shape, Flags>(
  schema: NestedSchema<Fields, Flags>,
): NestedSchema<{ [Key in keyof Fields]: OptionalField<Fields[Key]> }, DerivedFlags<Flags>> {
  const object = toObject(schema, 'partial');
  return derive(
    object,
    Array.from(object.structure, ([key, field]) => [key, optionalCopy(field)]),
  );
}

const DEMANDS = ['default', 'required', 'optional'];

/** A copy that takes absence as it is, whatever its options, rules and conditions demanded. */
function optionalCopy(field: SchemaNode): SchemaNode {
  const { conditions, tests } = field.options;
  const loosened = conditions?.map(({ when, then, otherwise }) =>
    Object.freeze({
      when,
      ...(then && { then: optionalBranch(then, field) }),
      ...(otherwise && { otherwise: optionalBranch(otherwise, field) }),
    }),
  );
  return field.withExactly({
    ...optionsWithout(field.options, ...DEMANDS),
    ...(tests && { tests: Object.freeze(sparingAbsence(tests, field)) }),
    ...(loosened && { conditions: Object.freeze(loosened) }),
    optional: true,
  });
}

function optionalBranch(branch: Branch, field: SchemaNode): Branch {
  if (isNode(branch)) return optionalCopy(branch);
  const tests: Rule[] | undefined = isArray(branch.tests) ? branch.tests.map(toRule) : undefined;
  return Object.freeze({
    ...optionsWithout(branch, ...DEMANDS),
    ...(tests && { tests: sparingAbsence(tests, field) }),
  });
}
