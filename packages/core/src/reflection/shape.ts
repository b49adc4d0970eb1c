import { childSchemas, leavesOf } from '../analysis/graph.js';
import { acceptsAbsent } from '../analysis/presence.js';
import { acceptedTypes, producedTypes } from '../analysis/traits.js';
import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { Type } from '../values/type-mask.js';
import { type BuiltInId, getBuiltInId } from './built-in.js';

/** A field of an object, with its name. */
export type NamedField = readonly [name: string, field: Validator];

/** How a concrete schema sees a value: by its keys, by its items, as anything, or as one piece. */
export type Layout = 'object' | 'array' | 'any' | 'single';

const VALUE_TYPES = [
  'string',
  'number',
  'boolean',
  'bigint',
  'array',
  'date',
  'object',
  'other',
] as const;

/** The type of a value that is present and not null. `'other'` is a function or a symbol. */
export type ValueType = (typeof VALUE_TYPES)[number];

const NONE: readonly never[] = Object.freeze([]);

const LAYOUTS = new Map<BuiltInId | undefined, Layout>([
  ['complex.nested', 'object'],
  ['complex.record', 'object'],
  ['complex.list', 'array'],
  ['complex.tuple', 'array'],
  ['primitive.any', 'any'],
  ['primitive.unknown', 'any'],
  ['primitive.mixed', 'any'],
]);

function isConcrete({ kind, options }: SchemaNode): boolean {
  return kind.members === undefined && options.conditions === undefined;
}

const resolve = memoizeByNode((node: SchemaNode) => {
  const layers = new Set<SchemaNode>();
  const concrete = leavesOf(node, layers).map(toValidator);
  return { concrete: Object.freeze(concrete), layers: Object.freeze([...layers].map(toValidator)) };
});

/**
 * The schemas that get this one's whole value: the members of a `union` or an `allOf`, the
 * branches of a `conditional`, the target of a `lazy`, the wire schema of a `codec`. It is
 * undefined for a kind that reads the value itself.
 */
export function getMembers(validator: AnySchema): readonly Validator[] | undefined {
  const node = toNode(validator, 'getMembers');
  return node.kind.members?.(node).map(toValidator);
}

/**
 * A schema, then every schema that validates the same value: its members and its conditions'
 * branches.
 */
export function getLayers(validator: AnySchema): readonly Validator[] {
  const node = toNode(validator, 'getLayers');
  return isConcrete(node) ? [toValidator(node)] : resolve(node).layers;
}

/**
 * The schemas that finally read a value, once unions, `allOf`, `lazy` and conditions are resolved.
 *
 * @example
 * reflection.getConcrete(union([lazy(() => User), string()])); // User and the string
 */
export function getConcrete(validator: AnySchema): readonly Validator[] {
  const node = toNode(validator, 'getConcrete');
  return isConcrete(node) ? [toValidator(node)] : resolve(node).concrete;
}

/** How this schema itself sees a value. Ask it of what `getConcrete` gives. */
export function getLayout(validator: AnySchema): Layout {
  return LAYOUTS.get(getBuiltInId(validator)) ?? 'single';
}

/** Whether some concrete schema reads an object by its keys: a `nested` or a `record`. */
export function readsObject(validator: AnySchema): boolean {
  return getConcrete(validator).some((concrete) => getLayout(concrete) === 'object');
}

/** Whether some concrete schema reads an array by its items: a `list` or a `tuple`. */
export function readsArray(validator: AnySchema): boolean {
  return getConcrete(validator).some((concrete) => getLayout(concrete) === 'array');
}

/** Gathers a list from a schema's concrete nodes. Only a search through members is memoized. */
function gathering<Entry>(
  caller: string,
  entriesOf: (concrete: SchemaNode) => readonly Entry[],
): (validator: AnySchema) => readonly Entry[] {
  const gather = memoizeByNode((node: SchemaNode) =>
    Object.freeze(leavesOf(node).flatMap(entriesOf)),
  );
  return (validator) => {
    const node = toNode(validator, caller);
    if (!isConcrete(node)) return gather(node);
    return node.kind.children ? entriesOf(node) : NONE;
  };
}

/** The named fields of every object that the schema may be. A name can come more than once. */
export const getFields = gathering('getFields', (node): NamedField[] => {
  const fields: NamedField[] = [];
  node.kind.fields?.(node).forEach((field, name) => fields.push([name, toValidator(field)]));
  return fields;
});

/** The schemas for keys that have no field of their own: a record's value, and `patterns`. */
export const getUnnamedFields = gathering('getUnnamedFields', (node): Validator[] => {
  if (getLayout(toValidator(node)) !== 'object') return [];
  // A record's children are its key and its value.
  const fields = node.kind.fields ? node.kind.optionSchemas?.(node) : childSchemas(node).slice(1);
  return (fields ?? []).map(toValidator);
});

/** The schema of the keys, if this schema itself is a `record`. */
export function getKeySchema(validator: AnySchema): Validator | undefined {
  const node = toNode(validator, 'getKeySchema');
  const [key] = getBuiltInId(validator) === 'complex.record' ? childSchemas(node) : NONE;
  return key && toValidator(key);
}

/** The item schemas of every list and tuple that the schema may be. */
export const getItems = gathering('getItems', (node): Validator[] =>
  getLayout(toValidator(node)) === 'array' ? childSchemas(node).map(toValidator) : [],
);

/** The only values that this schema itself takes, if it is a `literal` or a `oneOf`. */
export function getConstants(validator: AnySchema): readonly unknown[] | undefined {
  const node = toNode(validator, 'getConstants');
  return node.kind.constants?.(node);
}

const typesByMask = new Map<number, readonly ValueType[]>();

function typesIn(mask: number): readonly ValueType[] {
  let types = typesByMask.get(mask);
  if (types === undefined) {
    types = Object.freeze(VALUE_TYPES.filter((type) => (mask & Type[type]) !== 0));
    typesByMask.set(mask, types);
  }
  return types;
}

/** The types that a schema may accept, with or without the decoding of text. */
export function getAcceptedTypes(validator: AnySchema, coerce = false): readonly ValueType[] {
  return typesIn(acceptedTypes(toNode(validator, 'getAcceptedTypes'), coerce));
}

/** Whether a schema may accept values of every type, as `unknown` and a user's kind do. */
export function acceptsEveryType(validator: AnySchema): boolean {
  return acceptedTypes(toNode(validator, 'acceptsEveryType'), false) === Type.present;
}

/** Whether this schema itself may accept a number beyond the safe integers as a number. */
export function acceptsUnsafeNumbers(validator: AnySchema): boolean {
  if (getBuiltInId(validator) === 'primitive.number') return true;
  return getOutputTypes(validator).includes('number') && acceptsEveryType(validator);
}

/** The types that a schema's kind may give, which are what its tests and transforms see. */
export function getOutputTypes(validator: AnySchema): readonly ValueType[] {
  return typesIn(producedTypes(toNode(validator, 'getOutputTypes')));
}

/** Whether JSON can hold the values of this schema itself. It cannot hold a class's instances. */
export function hasJsonForm(validator: AnySchema): boolean {
  return getBuiltInId(validator) !== 'complex.instanceOf';
}

/** Whether some text can stand for a value of this schema itself. */
export function hasTextForm(validator: AnySchema): boolean {
  if (getBuiltInId(validator) !== 'primitive.nil') return hasJsonForm(validator);
  return acceptsAbsent(toNode(validator, 'hasTextForm'));
}
