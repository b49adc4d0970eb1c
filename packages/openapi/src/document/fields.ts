import { ANYTHING, anyOf, both, excludesType, isNothing } from '../json-schema/combine.js';
import { isObject, RULES, typesOf } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { JsonSchema, JsonType } from '../json-schema/types.js';
import { type ResolvedStyle, resolveStyle, type StyleLocation } from './resolve-style.js';

/** One key of an object schema. */
export interface Field {
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

/** An object schema taken apart, as OpenAPI wants parameters. */
export interface Fields {
  readonly fields: ReadonlyMap<string, Field>;
  /** False if the schema also has rules across fields, as a union does. */
  readonly isComplete: boolean;
  /** Whether other keys are refused. */
  readonly isClosed: boolean;
  /** The keywords for keys that `properties` does not list, as in a record. */
  readonly unnamed: JsonSchema | undefined;
  readonly rules: readonly string[];
}

const CROSS_FIELD_KEYWORDS = [
  'not',
  'if',
  'const',
  'enum',
  'minProperties',
  'maxProperties',
  'dependentRequired',
  'dependentSchemas',
  'unevaluatedProperties',
];
const UNNAMED = ['patternProperties', 'propertyNames', 'additionalProperties'];

function isComposed(schema: JsonSchema): boolean {
  return (schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf) !== undefined;
}

function ownFields(schema: JsonSchema): Fields {
  const required = new Set(schema.required);
  const fields = new Map<string, Field>();
  for (const [name, property] of Object.entries(schema.properties ?? {})) {
    fields.set(name, { schema: property, isRequired: required.has(name) });
  }
  for (const name of required) {
    if (!fields.has(name)) fields.set(name, { schema: ANYTHING, isRequired: true });
  }
  const hasUnnamed = UNNAMED.some((keyword) => isObject(schema[keyword]));
  return {
    fields,
    isComplete:
      !CROSS_FIELD_KEYWORDS.some((keyword) => keyword in schema) &&
      ![...fields.values()].some((field) => isNothing(field.schema)),
    isClosed: schema.additionalProperties === false && !hasUnnamed,
    unnamed: hasUnnamed
      ? Object.fromEntries(Object.entries(schema).filter(([key]) => UNNAMED.includes(key)))
      : undefined,
    rules: schema[RULES] ?? [],
  };
}

function intersect(first: Fields, second: Fields): Fields {
  const fields = new Map(first.fields);
  for (const [name, field] of second.fields) {
    const other = fields.get(name) ?? field;
    fields.set(name, {
      schema: other === field ? field.schema : both(other.schema, field.schema),
      isRequired: other.isRequired || field.isRequired,
    });
  }
  return {
    fields,
    isComplete: first.isComplete && second.isComplete,
    isClosed: first.isClosed || second.isClosed,
    unnamed: first.unnamed ?? second.unnamed,
    rules: [...first.rules, ...second.rules],
  };
}

function unite(members: readonly Fields[]): Fields {
  if (members.length < 2) return members[0] ?? ownFields(ANYTHING);
  const names = new Set(members.flatMap((member) => [...member.fields.keys()]));
  const fields = [...names].map((name): [string, Field] => {
    const found = members.map((member) => member.fields.get(name));
    const schema = anyOf(found.filter((field) => field !== undefined).map(({ schema }) => schema));
    return [name, { schema, isRequired: found.every((field) => field?.isRequired) }];
  });
  const unnamed = members.find((member) => member.unnamed)?.unnamed;
  return { fields: new Map(fields), isComplete: false, isClosed: false, unnamed, rules: [] };
}

/** The keys of an object schema, through references, intersections and unions. */
export function fieldsOf(
  schema: JsonSchema,
  registry: Registry,
  within: readonly string[] = [],
): Fields {
  const { $ref } = schema;
  if (!isComposed(schema)) return ownFields(schema);
  const inner = (member: JsonSchema): Fields => fieldsOf(member, registry, within);
  const unions = [schema.anyOf, schema.oneOf].flatMap((members) =>
    members ? [unite(members.filter((member) => !excludesType(member, 'object')).map(inner))] : [],
  );
  const parts = [...(schema.allOf ?? []).map(inner), ...unions];
  if ($ref !== undefined && !within.includes($ref)) {
    parts.push(fieldsOf(registry.get($ref).read(), registry, [...within, $ref]));
  }
  return parts.reduce(intersect, ownFields(schema));
}

/** A schema and the members of its `allOf`, `anyOf` and `oneOf`, with references resolved. */
export function facetsOf(schema: JsonSchema, registry: Registry): JsonSchema[] {
  if (!isComposed(schema)) return [schema];
  const reached = new Set([schema]);
  const facets: JsonSchema[] = [];
  for (const node of reached) {
    const resolved = registry.resolve(node);
    facets.push(resolved);
    for (const members of [resolved.allOf, resolved.anyOf, resolved.oneOf]) {
      for (const member of members ?? []) reached.add(member);
    }
  }
  return facets;
}

/** Whether any of the schemas names a type. */
export function hasType(facets: readonly JsonSchema[], type: JsonType): boolean {
  return facets.some((facet) => typesOf(facet)?.includes(type));
}

/** The schemas of the items and properties that a schema has directly. */
export function childrenOf(facet: JsonSchema): JsonSchema[] {
  const children = [
    facet.items,
    facet.prefixItems,
    facet.additionalProperties,
    Object.values(facet.properties ?? {}),
    Object.values(facet.patternProperties ?? {}),
  ];
  return children.flat().filter((child): child is JsonSchema => isObject(child));
}

/** Asks `resolveStyle` about a value that is described by JSON Schema. */
export function styleOf(
  schema: JsonSchema,
  location: StyleLocation,
  registry: Registry,
): ResolvedStyle {
  const facets = facetsOf(schema, registry);
  const isObjectValue = hasType(facets, 'object');
  const isList = hasType(facets, 'array');
  const isContainer = (child: JsonSchema): boolean => {
    const inner = facetsOf(child, registry);
    return hasType(inner, 'object') || hasType(inner, 'array');
  };
  return resolveStyle(location, {
    declared: facets.map(({ style, explode }) => ({ style, explode })),
    isObject: isObjectValue,
    isList,
    isNested: (isObjectValue || isList) && facets.flatMap(childrenOf).some(isContainer),
  });
}
