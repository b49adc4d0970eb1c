import { ofTypes } from '../json-schema/combine.js';
import { isObject, omitKeywords, typesOf } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';

/** Keywords that are dropped: they only locate a schema in its file, or are rewritten below. */
const REPLACED = [
  '$id',
  '$anchor',
  '$schema',
  '$async',
  '$defs',
  'definitions',
  'nullable',
  'additionalItems',
  'dependencies',
  'example',
];

function splitDependencies(dependencies: JsonSchema): JsonSchema {
  const entries = Object.entries(dependencies);
  const keys = entries.filter(([, needed]) => Array.isArray(needed));
  const schemas = entries.filter(([, needed]) => !Array.isArray(needed));
  return {
    ...(keys.length > 0 && { dependentRequired: Object.fromEntries(keys) }),
    ...(schemas.length > 0 && { dependentSchemas: Object.fromEntries(schemas) }),
  };
}

/** Rewrites one node of draft-07, or of OpenAPI 3.0, in 2020-12. A 2020-12 node stays as it is. */
export function upgrade(schema: JsonSchema): JsonSchema {
  const unset = Object.keys(schema).filter((keyword) => schema[keyword] === undefined);
  const node = omitKeywords(schema, [...REPLACED, ...unset]);
  const types = typesOf(schema);
  if (schema.nullable === true && types) Object.assign(node, ofTypes([...types, 'null']));
  if (Array.isArray(schema.items)) {
    if (schema.items.length > 0) node.prefixItems = schema.items;
    if (schema.additionalItems === undefined) delete node.items;
    else node.items = schema.additionalItems;
  }
  if (isObject(schema.dependencies)) Object.assign(node, splitDependencies(schema.dependencies));
  if (schema.example !== undefined) node.examples ??= [schema.example];
  // OpenAPI 3.0 refuses an empty list here, and it means nothing anywhere.
  if (node.required?.length === 0) delete node.required;
  return node;
}
