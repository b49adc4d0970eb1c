import { omitKeywords } from './keywords.js';
import type { JsonSchema } from './types.js';

/** Before 2019, keywords beside a `$ref` are ignored, so the reference moves into `allOf`. */
export function isolateReference(schema: JsonSchema): JsonSchema {
  if (schema.$ref === undefined || Object.keys(schema).length === 1) return schema;
  const { $ref, ...siblings } = schema;
  return { ...siblings, allOf: [{ $ref }, ...(schema.allOf ?? [])] };
}

/** Rewrites one node of 2020-12 in draft-07. */
export function toDraft07(schema: JsonSchema): JsonSchema {
  const node = isolateReference(schema);
  const { prefixItems, items, dependentRequired, dependentSchemas } = node;
  const rewritten = omitKeywords(node, ['prefixItems', 'dependentRequired', 'dependentSchemas']);
  if (prefixItems !== undefined) {
    rewritten.items = prefixItems;
    rewritten.additionalItems = items;
  }
  if (dependentRequired !== undefined || dependentSchemas !== undefined) {
    rewritten.dependencies = Object.assign({}, dependentRequired, dependentSchemas);
  }
  return rewritten;
}
