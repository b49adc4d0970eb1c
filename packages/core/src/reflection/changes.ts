import { anywhere, childSchemas } from '../analysis/graph.js';
import { mayOmit } from '../analysis/presence.js';
import { changesValue, producedTypes } from '../analysis/traits.js';
import { byName, type SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { Type } from '../values/type-mask.js';
import { traitsOf } from './kind-traits.js';
import { getKeySchema, getLayout } from './shape.js';

// Constraints, rules and conditions check a schema's output, while a JSON Schema checks the JSON.
// These functions tell when the two are the same value, in all their parts.

const SCALARS = Type.string | Type.number | Type.boolean;

function passesInputThrough({ options }: SchemaNode): boolean {
  return Boolean(options.raw) || options.base !== undefined;
}

function changesInput(node: SchemaNode): boolean {
  const { options, kind } = node;
  if (changesValue(node) || passesInputThrough(node)) return true;
  if (options.default !== undefined || options.stripEmpty) return true;
  if (kind.fields) return (byName(options).unknownKeys ?? 'strip') === 'strip';
  const key = getKeySchema(toValidator(node));
  return key !== undefined && (producedTypes(toNode(key, 'record')) & ~Type.string) !== 0;
}

function changesOutput(node: SchemaNode): boolean {
  if (passesInputThrough(node) || byName(node.options).unknownKeys === 'keep') return true;
  const layout = getLayout(toValidator(node));
  // An absent item is serialized as null.
  if (layout === 'array') return childSchemas(node).some(mayOmit);
  if (layout === 'object' || node.kind.delegatesWholly) return false;
  return !!node.kind.members || traitsOf(node).decodes || (producedTypes(node) & ~SCALARS) !== 0;
}

function mayVary(node: SchemaNode): boolean {
  const { default: fill, transforms = [] } = node.options;
  const isCleanedText = producedTypes(node) === Type.string && !traitsOf(node).decodes;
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
