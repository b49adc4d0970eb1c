import { ASTChildKind, reflection, type Validator } from '@stipule/core';
import { allOf, isAnything, ofValues, orNull, widen } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { sizeChecks } from '../bounds.js';
import { isFaithful, keepsItemsApart } from '../fidelity.js';
import { mayLack } from '../presence.js';
import { childrenOf } from '../tree.js';
import type { Body, Check, Kind, Node } from '../types.js';
import { asExtension } from './parked.js';

const ARRAY: JsonSchema = { type: 'array' };
const UNIQUE: Check = {
  phrase: 'have no duplicate items',
  schema: { uniqueItems: true },
  isDeep: true,
};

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

function list(node: Node): Body {
  const { validator, options, reading } = node;
  const transforms = transformsOf(node);
  const read = allOf(childrenOf(validator).map((item) => itemOf(item, node)));
  const items = transforms.includes('compact') ? widen(read, ofValues([null, false, 0, ''])) : read;
  const schema = isAnything(items) ? ARRAY : { ...ARRAY, items };
  const checks = [...sizeChecks(options, 'item'), ...(options.unique ? [UNIQUE] : [])];
  if (transforms.includes(undefined)) {
    return { schema: asExtension(ARRAY, [schema], 'Once transformed'), checks };
  }
  // Where outputs are compared, items that are equal as they come are still refused.
  const refusesTwins =
    options.unique === true &&
    !reading.asGiven &&
    transforms.length === 0 &&
    !isFaithful(validator, reading) &&
    keepsItemsApart(validator, reading);
  return { schema: refusesTwins ? { ...schema, uniqueItems: true } : schema, checks };
}

function tuple(node: Node): Body {
  const { validator, reading } = node;
  const items = childrenOf(validator);
  const hasRest = [...reflection.getChildren(validator)].at(-1)?.kind === ASTChildKind.INFINITY;
  const rest = hasRest ? items.pop() : undefined;
  const minItems = items.findLastIndex((item) => !mayLack(item, reading)) + 1;
  const schema: JsonSchema = {
    ...ARRAY,
    ...(items.length > 0 && { prefixItems: items.map((item) => itemOf(item, node)) }),
    items: rest ? itemOf(rest, node) : false,
    ...(minItems > 0 && { minItems }),
    ...(!rest && { maxItems: items.length }),
  };
  const isChanged = transformsOf(node).length > 0;
  return { schema: isChanged ? asExtension(ARRAY, [schema], 'Once transformed') : schema };
}

/** The kinds of arrays. */
export const ARRAY_KINDS: Readonly<Record<string, Kind>> = {
  'complex.list': list,
  'complex.tuple': tuple,
};
