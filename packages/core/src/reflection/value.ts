// Reflection on the values that a schema takes: their shape, their presence, and what changes them.
import { anywhere, childSchemas, layersOf, leavesOf } from '../analysis/graph.js';
import * as presence from '../analysis/presence.js';
import { acceptedTypes, changesValue, producedTypes, returnsInput } from '../analysis/traits.js';
import * as traits from '../analysis/traits.js';
import { nullTexts } from '../compiler/kind.js';
import { type SchemaNode, byName, entryIn, memoizeByNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { Type } from '../values/type-mask.js';
import { type BuiltInId, getBuiltInId, getKindTraits } from './schema.js';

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

const allLayers = memoizeByNode((node: SchemaNode) =>
  Object.freeze(layersOf(node).map(toValidator)),
);
const allLeaves = memoizeByNode((node: SchemaNode) =>
  Object.freeze(leavesOf(node).map(toValidator)),
);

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
  return isConcrete(node) ? [toValidator(node)] : allLayers(node);
}

/**
 * The schemas that finally read a value, once unions, `allOf`, `lazy` and conditions are resolved.
 *
 * @example
 * reflection.getConcrete(union([lazy(() => User), string()])); // User and the string
 */
export function getConcrete(validator: AnySchema): readonly Validator[] {
  const node = toNode(validator, 'getConcrete');
  return isConcrete(node) ? [toValidator(node)] : allLeaves(node);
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
  const isIn = (type: ValueType): boolean => (mask & Type[type]) !== 0;
  return entryIn(typesByMask, mask, () => Object.freeze(VALUE_TYPES.filter(isIn)));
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
  return presence.acceptsAbsent(toNode(validator, 'hasTextForm'));
}

export type { Acceptance } from '../analysis/presence.js';

function demands({ options }: SchemaNode): boolean {
  return options.tests?.some(presence.demandsValue) === true;
}

/** Whether the input may lack the value: yes, no, or `undefined` if other values decide that. */
export function getAbsenceAcceptance(validator: AnySchema): presence.Acceptance {
  return presence.absenceAcceptance(toNode(validator, 'getAbsenceAcceptance'));
}

/**
 * Whether the input may lack the value, under some outcome of refs and conditions.
 *
 * @example
 * reflection.acceptsAbsent(integer({ default: 1 })); // true
 */
export function acceptsAbsent(validator: AnySchema): boolean {
  return presence.absenceAcceptance(toNode(validator, 'acceptsAbsent')) !== false;
}

/** Whether the input may be null, under some outcome of refs and conditions. */
export function acceptsNull(validator: AnySchema): boolean {
  return presence.nullAcceptance(toNode(validator, 'acceptsNull')) !== false;
}

/** Whether the output may lack the value. */
export function mayOmit(validator: AnySchema): boolean {
  return presence.mayOmit(toNode(validator, 'mayOmit'));
}

/** Whether this schema's own `tests` refuse null and absence, as `rules.required()` does. */
export function demandsValue(validator: AnySchema): boolean {
  return demands(toNode(validator, 'demandsValue'));
}

/**
 * What this schema itself does with null: accept it, refuse it, or pass it on to its members or
 * constants. Its `tests` count, unless a member's default may replace the null before they run.
 */
export function getNullTreatment(validator: AnySchema, runsTests = true): presence.Treatment {
  const node = toNode(validator, 'getNullTreatment');
  const { kind } = node;
  if (runsTests && demands(node) && !kind.members?.(node).some(presence.mayFill)) return 'refuse';
  const setting = presence.presenceSetting(node, null);
  if (setting !== undefined) return setting ? 'accept' : 'refuse';
  // The members are not asked, since a forbidden or tested one may still be serialized as null.
  return kind.acceptsEmpty?.(node, null, () => true) ? 'pass' : 'refuse';
}

/** Whether empty text is a value where text is decoded. If not, it counts as absent. */
export function keepsEmptyText(validator: AnySchema): boolean {
  return traits.keepsEmptyText(toNode(validator, 'keepsEmptyText'));
}

/** The texts that mean null in a query, a header or a form: `'null'`, `''`, both or neither. */
export function getNullTexts(validator: AnySchema): readonly string[] {
  return nullTexts(toNode(validator, 'getNullTexts'));
}

// Constraints, rules and conditions check a schema's output, while a JSON Schema checks the JSON.
// These functions tell when the two are the same value, in all their parts.

const SCALARS = Type.string | Type.number | Type.boolean;

function changesInput(node: SchemaNode): boolean {
  const { options, kind } = node;
  if (changesValue(node) || returnsInput(node)) return true;
  if (options.default !== undefined || options.stripEmpty) return true;
  if (kind.fields) return (byName(options).unknownKeys ?? 'strip') === 'strip';
  const key = getKeySchema(toValidator(node));
  return key !== undefined && (producedTypes(toNode(key, 'record')) & ~Type.string) !== 0;
}

function changesOutput(node: SchemaNode): boolean {
  if (returnsInput(node) || byName(node.options).unknownKeys === 'keep') return true;
  const layout = getLayout(toValidator(node));
  // An absent item is serialized as null.
  if (layout === 'array') return childSchemas(node).some(presence.mayOmit);
  if (layout === 'object' || node.kind.delegatesWholly) return false;
  return (
    !!node.kind.members ||
    getKindTraits(toValidator(node)).decodes ||
    (producedTypes(node) & ~SCALARS) !== 0
  );
}

function mayVary(node: SchemaNode): boolean {
  const { default: fill, transforms = [] } = node.options;
  const isCleanedText =
    producedTypes(node) === Type.string && !getKindTraits(toValidator(node)).decodes;
  return (
    typeof fill === 'function' ||
    isReference(fill) ||
    transforms.some(({ name }) => name === undefined) ||
    (changesValue(node) && !isCleanedText)
  );
}

const changesAnyInput = anywhere(changesInput);
const coercesAnyInput = anywhere(({ options }) => options.coerce === true);
const changesAnyOutput = anywhere(changesOutput);
const mayVaryAnywhere = anywhere(mayVary);

/** Whether validation gives a value equal to its input. `isDecoded` says that `coerce` has run. */
export function keepsInput(validator: AnySchema, isDecoded = false): boolean {
  const node = toNode(validator, 'keepsInput');
  return !changesAnyInput(node) && (isDecoded || !coercesAnyInput(node));
}

/** Whether the serializer writes JSON that parses to a value equal to the output. */
export function keepsOutput(validator: AnySchema): boolean {
  return !changesAnyOutput(toNode(validator, 'keepsOutput'));
}

/** Whether equal inputs are sure to give equal outputs. A user's function need not. */
export function isDeterministic(validator: AnySchema): boolean {
  return !mayVaryAnywhere(toNode(validator, 'isDeterministic'));
}
