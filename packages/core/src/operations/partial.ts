import type { NestedSchema } from '../kinds/complex/nested.js';
import { allowAbsence, toRule } from '../rules/entries.js';
import { type Branch, isNode, type Rule, type SchemaNode } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { DerivedFlags, Objects, OptionalField, PartialEach } from '../types/derived.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { Shape } from '../types/shape.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { isArray, isPlainObject } from '../values/objects.js';
import { type FieldEntries, objectMapper } from './map-objects.js';

/** The options of `partial`. */
export interface PartialOptions<Deep extends boolean = boolean> {
  /** Also in the objects inside. The items of a list stay whole, since a PATCH replaces a list. */
  readonly deep?: Deep;
}

type NodeChange = (node: SchemaNode) => SchemaNode;

/** The options that decide what happens when a value is absent. */
const PRESENCE_OPTIONS = ['default', 'required', 'optional'];

const unchanged: NodeChange = (node) => node;

const deeplyPartial: NodeChange = objectMapper({
  owner: 'partial',
  fields: (fields) => optionalFields(fields, deeplyPartial),
  inside: (node) => deeplyPartial(node),
  isInner: true,
});

/**
 * An object whose fields may all be absent, or a union or an `allOf` of such objects. The fields'
 * defaults are dropped, so a PATCH overwrites only what it sends.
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
  const inside = isDeep(options) ? deeplyPartial : unchanged;
  const fields = (all: FieldEntries): FieldEntries => optionalFields(all, inside);
  return toValidator(objectMapper({ owner: 'partial', fields, inside })(node));
}

function isDeep(options: unknown): boolean {
  // `schemas.map(partial)` passes an index.
  if (options === undefined || typeof options === 'number') return false;
  if (isPlainObject(options)) {
    const { deep = false, ...others } = options;
    if (typeof deep === 'boolean' && Object.keys(others).length === 0) return deep;
  }
  throw invalidArgument('partial', '{ deep: true } or nothing after the schema', options);
}

function optionalFields(fields: FieldEntries, inside: NodeChange): FieldEntries {
  return fields.map(([key, field]) => [key, optionalCopy(field, inside)]);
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
