import { ofTypes } from '../json-schema/combine.js';
import { ANNOTATIONS, isObject, omitKeywords, typesOf } from '../json-schema/keywords.js';
import type { JsonSchema, Target } from '../json-schema/types.js';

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

/** Keywords that would refuse null although it is among the types. */
const TYPE_BLIND = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if', 'const'];

const BOUNDS = { exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' };

function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.has(keyword) || keyword === 'example' || keyword.startsWith('x-');
}

/** Applies what a dialect says of `$ref`, and lets `nullable` mean what real documents mean by it. */
function inDialect(schema: JsonSchema, dialect: Target): JsonSchema {
  const ignoresSiblings = schema.$ref !== undefined && dialect !== 'draft-2020-12';
  if (!ignoresSiblings && schema.nullable !== true) return schema;
  const checks = Object.keys(schema).filter((name) => !isAnnotation(name));
  const ignored = ignoresSiblings ? checks.filter((name) => name !== '$ref') : [];
  const node = omitKeywords(schema, ignored);
  if (schema.nullable !== true) return node;
  if (TYPE_BLIND.some((keyword) => keyword in node)) {
    const outer = omitKeywords(node, [...checks, 'discriminator']);
    const inner = omitKeywords(node, [...Object.keys(outer), 'nullable', '$id']);
    return { ...outer, anyOf: [inner, { type: 'null' }] };
  }
  const lacksNull = Array.isArray(node.enum) && !node.enum.includes(null);
  return lacksNull ? { ...node, enum: [...(node.enum ?? []), null] } : node;
}

/**
 * Rewrites one node of draft-07, or of OpenAPI 3.0, in 2020-12. Without a dialect, the node is read
 * as Fastify's Ajv reads it.
 */
export function upgrade(given: JsonSchema, dialect?: Target): JsonSchema {
  const schema = dialect ? inDialect(given, dialect) : given;
  const unset = Object.keys(schema).filter((keyword) => schema[keyword] === undefined);
  const node = omitKeywords(schema, [...REPLACED, ...unset]);
  const types = typesOf(schema);
  if (schema.nullable === true && types) Object.assign(node, ofTypes([...types, 'null']));
  if (Array.isArray(schema.items)) {
    if (schema.items.length > 0) node.prefixItems = schema.items;
    if (schema.additionalItems === undefined) delete node.items;
    else node.items = schema.additionalItems;
  }
  for (const [exclusive, inclusive] of Object.entries(BOUNDS)) {
    if (typeof schema[exclusive] !== 'boolean') continue;
    delete node[exclusive];
    if (!schema[exclusive] || schema[inclusive] === undefined) continue;
    node[exclusive] = schema[inclusive];
    delete node[inclusive];
  }
  if (isObject(schema.dependencies)) Object.assign(node, splitDependencies(schema.dependencies));
  if (schema.example !== undefined) node.examples ??= [schema.example];
  // OpenAPI 3.0 refuses an empty list here, and it means nothing anywhere.
  if (node.required?.length === 0) delete node.required;
  return node;
}
