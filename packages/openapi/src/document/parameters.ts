// Takes an object schema apart into fields, and writes them as OpenAPI's parameters and headers.
import { matching } from '../convert/checks.js';
import { anyOf, ANYTHING, both, excludesType, isNothing, rule } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { isObject, RULES, typesOf } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { JsonSchema, JsonType } from '../json-schema/types.js';
import { describeRules } from '../json-schema/writer.js';
import { isHidden, type Json, type OperationContext, readSchema } from './context.js';
import { type ResolvedStyle, resolveStyle, type StyleLocation } from './resolve-style.js';
import type { OperationParameters, Placeholder, Webhook } from './types.js';

/** One key of an object schema. */
interface Field {
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

/** An object schema taken apart, as OpenAPI wants parameters. */
interface Fields {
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
  if (!($ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf)) return ownFields(schema);
  const inner = (member: JsonSchema): Fields => fieldsOf(member, registry, within);
  const unions = [schema.anyOf, schema.oneOf].flatMap((members) =>
    members ? [unite(members.filter((member) => !excludesType(member, 'object')).map(inner))] : [],
  );
  const parts = [...(schema.allOf ?? []).map(inner), ...unions];
  if ($ref !== undefined && !within.includes($ref)) {
    parts.push(fieldsOf(registry.read($ref), registry, [...within, $ref]));
  }
  return parts.reduce(intersect, ownFields(schema));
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
  const facets = registry.facetsOf(schema);
  const isObjectValue = hasType(facets, 'object');
  const isList = hasType(facets, 'array');
  const isContainer = (child: JsonSchema): boolean => {
    const inner = registry.facetsOf(child);
    return hasType(inner, 'object') || hasType(inner, 'array');
  };
  return resolveStyle(location, {
    declared: facets.map(({ style, explode }) => ({ style, explode })),
    isObject: isObjectValue,
    isList,
    isNested: (isObjectValue || isList) && facets.flatMap(childrenOf).some(isContainer),
  });
}

/** Holds, on an operation, the schemas whose fields depend on each other. */
export const JOINT_SCHEMAS = 'x-stipule-parameters';

type Location = keyof OperationParameters;

const LOCATIONS: readonly Location[] = ['path', 'query', 'header', 'cookie'];
const TEXT: JsonSchema = { type: 'string' };

/** A placeholder under the name that the document's path gives it. */
export interface PathParameter extends Placeholder {
  readonly name: string;
  readonly key: string;
}

/** An operation's parameters, and the rules among them that a list cannot express. */
interface Parameters {
  readonly list: Json[];
  /** The descriptions of the locations' own schemas, which OpenAPI has no place for. */
  readonly notes: string[];
  readonly rules: string[];
  readonly joint: Json;
}

/** Completes a Parameter Object or a Header Object, which differ only in `name` and `in`. */
export function writeField(
  written: Json,
  field: Field,
  location: Location,
  context: OperationContext,
): Json {
  const { registry } = context;
  const resolved = registry.resolve(field.schema);
  const rules = resolved[RULES];
  const description = rules ? describeRules(resolved.description, rules) : resolved.description;
  if (description) written.description = description;
  if (field.isRequired) written.required = true;
  if (resolved.deprecated === true) written.deprecated = true;
  const { style, explode, isDeclared } = styleOf(field.schema, location, registry);
  if (isDeclared || style === 'deepObject') Object.assign(written, { style, explode });
  written.schema = context.writer.write(field.schema);
  return written;
}

function writePathParameter(
  placeholder: PathParameter,
  fields: Fields | undefined,
  context: OperationContext,
): Json {
  const { name, key, pattern, description } = placeholder;
  let schema = fields?.fields.get(key)?.schema ?? TEXT;
  const resolved = context.registry.resolve(schema);
  if (pattern !== undefined) {
    const isDecoded = excludesType(resolved, 'string');
    schema = both(
      schema,
      isDecoded ? rule(`Its text must match /${pattern}/.`) : matching(new RegExp(pattern)),
    );
  }
  if (description !== undefined && resolved.description === undefined) {
    schema = { ...schema, description };
  }
  return writeField({ name, in: 'path' }, { schema, isRequired: true }, 'path', context);
}

/** A location has no schema of its own in OpenAPI, so its examples are shared among its fields. */
function withExamples(part: Fields, examples: unknown): Fields {
  if (!Array.isArray(examples)) return part;
  const fields = new Map(part.fields);
  for (const [name, field] of part.fields) {
    const given = examples.filter(isObject).filter((example) => Object.hasOwn(example, name));
    if (given.length === 0) continue;
    const own = [field.schema.examples ?? []].flat();
    const all = [...new Set([...own, ...given.map((example) => example[name])])];
    fields.set(name, { ...field, schema: { ...field.schema, examples: all } });
  }
  return { ...part, fields };
}

function addPart(
  into: Parameters,
  location: Location,
  schema: JsonSchema,
  context: OperationContext,
): Fields {
  const { registry } = context;
  const part = withExamples(fieldsOf(schema, registry), registry.resolve(schema).examples);
  const add = (name: string, field: Field): void => {
    into.list.push(writeField({ name, in: location }, field, location, context));
  };
  if (location !== 'path') {
    for (const [name, field] of part.fields) {
      if (!isNothing(field.schema) && !isHidden(field.schema, context)) add(name, field);
    }
    if (part.isClosed) into.rules.push(`No other ${location} parameter is accepted.`);
  }
  const canListUnnamed = location === 'query';
  if (part.unnamed && canListUnnamed) {
    // The keys of a record become one exploded object, whose entries are the parameters.
    let name: string = location;
    while (part.fields.has(name)) name += '_';
    const entries = { type: 'object', ...part.unnamed, style: 'form', explode: true } as const;
    add(name, { schema: entries, isRequired: false });
  }
  for (const sentence of part.rules) into.rules.push(`The ${location} parameters: ${sentence}`);
  if (!part.isComplete || (part.unnamed && !canListUnnamed)) {
    into.joint[location] = context.writer.write(schema);
    into.rules.push(`Together, the ${location} parameters must satisfy ${JOINT_SCHEMAS}.`);
  }
  return part;
}

/** What a location's schema says of itself goes to the operation, and to its parameters from `start`. */
function addAnnotations({ list, notes }: Parameters, start: number, schema: JsonSchema): void {
  if (schema.description) notes.push(schema.description);
  for (const parameter of list.slice(start)) {
    if (schema.deprecated === true) parameter.deprecated = true;
    for (const key in schema) {
      if (key.startsWith('x-') && !key.startsWith('x-stipule')) {
        parameter[key] = toJson(schema[key]);
      }
    }
  }
}

/** Turns the object schema of each location into a list of parameters. */
export function writeParameters(
  { parameters: sources = {} }: Webhook,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): Parameters {
  const parameters: Parameters = { list: [], notes: [], rules: [], joint: {} };
  for (const location of LOCATIONS) {
    const source = sources[location];
    const schema =
      source === undefined ? undefined : readSchema(source, context, context.request, true);
    const start = parameters.list.length;
    const part = schema && addPart(parameters, location, schema, context);
    for (const each of location === 'path' ? placeholders : []) {
      parameters.list.push(writePathParameter(each, part, context));
    }
    if (schema) addAnnotations(parameters, start, context.registry.resolve(schema));
  }
  return parameters;
}
