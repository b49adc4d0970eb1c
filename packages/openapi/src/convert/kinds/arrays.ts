import { ASTChildKind, reflection, type Validator } from '@stipule/core';
import { allOf, isAnything, ofValues, orNull, widen } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { constraintChecks } from '../constraints.js';
import { mayLack, outputIsJson } from '../reading.js';
import { fromKeywords } from '../samples.js';
import type { KindSchema, Node } from '../types.js';
import { asExtension } from './extension.js';

const ARRAY: JsonSchema = { type: 'array' };
/** The serializer writes an absent item as null. */
function itemOf(item: Validator, { convert, reading }: Node): JsonSchema {
  const schema = convert(item, reading);
  return reading.io === 'output' && mayLack(item, reading) ? orNull(schema) : schema;
}

/** The names of the transforms that act before the items are read; undefined for a function. */
function transformsOf({ options, reading }: Node): (string | undefined)[] {
  const isAsSent = reading.io === 'input';
  return isAsSent ? (options.transforms ?? []).map(({ name }) => name) : [];
}

/** The kind `list`. */
export function list(node: Node): KindSchema {
  const { validator, options, reading } = node;
  const transforms = transformsOf(node);
  const read = allOf(reflection.getItems(validator).map((item) => itemOf(item, node)));
  const items = transforms.includes('compact') ? widen(read, ofValues([null, false, 0, ''])) : read;
  const schema: JsonSchema = isAnything(items) ? ARRAY : { type: 'array', items };
  const checks = constraintChecks(node, 'array');
  if (transforms.includes(undefined)) {
    return { schema: asExtension(ARRAY, [schema], 'Once transformed'), checks, keepsCount: true };
  }
  // `unique` compares outputs, but equal inputs are sure to be refused too.
  const refusesDuplicates =
    options.unique === true &&
    reading.io === 'input' &&
    transforms.length === 0 &&
    !outputIsJson(validator, reading) &&
    reflection.isDeterministic(validator);
  const samples = options.unique || options.tests ? fromKeywords : undefined;
  const own = refusesDuplicates ? { ...schema, uniqueItems: true } : schema;
  return { schema: own, checks, keepsCount: true, samples };
}

/** The kind `tuple`. */
export function tuple(node: Node): KindSchema {
  const { validator, reading } = node;
  const items = [...reflection.getItems(validator)];
  const hasRest = [...reflection.getChildren(validator)].at(-1)?.kind === ASTChildKind.INFINITY;
  const rest = hasRest ? items.pop() : undefined;
  const minItems = items.findLastIndex((item) => !mayLack(item, reading)) + 1;
  // An absent last item is left out, so that one is never written as null.
  const last = rest ? undefined : items.length - 1;
  const prefixItems = items.map((item, index) =>
    index === last ? node.convert(item, reading) : itemOf(item, node),
  );
  const schema: JsonSchema = {
    ...ARRAY,
    ...(items.length > 0 && { prefixItems }),
    items: rest ? itemOf(rest, node) : false,
    ...(minItems > 0 && { minItems }),
    ...(!rest && { maxItems: items.length }),
  };
  const isChanged = transformsOf(node).length > 0;
  return {
    schema: isChanged ? asExtension(ARRAY, [schema], 'Once transformed') : schema,
    samples: fromKeywords,
  };
}
