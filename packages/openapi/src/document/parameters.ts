// Takes an object schema apart into fields, and writes them as OpenAPI's parameters and headers.
import { matching } from '../convert/checks.js';
import {
  anyOf,
  ANYTHING,
  both,
  excludesType,
  isNothing,
  NOTHING,
  rule,
} from '../json-schema/combine.js';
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

/** Keywords that a list of parameters cannot express. */
const ACROSS_FIELDS = new Set([
  ...['not', 'if', 'const', 'enum', 'minProperties', 'maxProperties'],
  ...['dependentRequired', 'dependentSchemas', 'unevaluatedProperties'],
]);

/** The keywords for the keys that `properties` does not list, if a schema describes such keys. */
function unnamedOf(part: JsonSchema): JsonSchema | undefined {
  const { patternProperties, propertyNames, additionalProperties } = part;
  if (!isObject(patternProperties ?? propertyNames ?? additionalProperties)) return undefined;
  const unnamed = { patternProperties, propertyNames, additionalProperties };
  return Object.fromEntries(Object.entries(part).filter(([keyword]) => keyword in unnamed));
}

/** One object schema with the keys of all members of a union. */
function unite(members: readonly JsonSchema[][]): JsonSchema {
  const all = members.map(fieldsOf);
  const names = [...new Set(all.flatMap((fields) => [...fields.keys()]))];
  const schemaOf = (name: string): JsonSchema =>
    anyOf(all.map((fields) => fields.get(name)?.schema ?? NOTHING));
  return {
    ...members.flat().map(unnamedOf).find(Boolean),
    properties: Object.fromEntries(names.map((name) => [name, schemaOf(name)])),
    required: names.filter((name) => all.every((fields) => fields.get(name)?.isRequired)),
    // Which of the keys may come together is a rule across fields.
    if: ANYTHING,
  };
}

/** The object schemas that all apply to a value, through references, intersections and unions. */
export function partsOf(
  schema: JsonSchema,
  registry: Registry,
  within: readonly string[] = [],
): JsonSchema[] {
  const { $ref, allOf, anyOf: some, oneOf } = schema;
  if (!($ref ?? allOf ?? some ?? oneOf)) return [schema];
  const inner = (member: JsonSchema): JsonSchema[] => partsOf(member, registry, within);
  const unions = [some, oneOf].flatMap((members = []) => {
    const objects = members.filter((member) => !excludesType(member, 'object')).map(inner);
    return objects.length > 1 ? [unite(objects)] : objects.flat();
  });
  const isFollowed = $ref !== undefined && !within.includes($ref);
  const target = isFollowed ? partsOf(registry.read($ref), registry, [...within, $ref]) : [];
  return [schema, ...(allOf ?? []).flatMap(inner), ...unions, ...target];
}

/** The keys that the parts of an object schema name. */
export function fieldsOf(parts: readonly JsonSchema[]): Map<string, Field> {
  const fields = new Map<string, Field>();
  const add = (name: string, schema: JsonSchema, isRequired: boolean): void => {
    const known = fields.get(name) ?? { schema: ANYTHING, isRequired };
    fields.set(name, {
      schema: both(known.schema, schema),
      isRequired: isRequired || known.isRequired,
    });
  };
  for (const { properties, required } of parts) {
    for (const name in properties) add(name, properties[name]!, false);
    required?.forEach((name) => add(name, ANYTHING, true));
  }
  return fields;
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

/** The schema of a path parameter, with what the router knows about its placeholder. */
function placeholderSchema(
  { pattern, description }: Placeholder,
  declared: JsonSchema,
  registry: Registry,
): JsonSchema {
  let schema = declared;
  const resolved = registry.resolve(schema);
  if (pattern !== undefined) {
    const isDecoded = excludesType(resolved, 'string');
    schema = both(
      schema,
      isDecoded ? rule(`Its text must match /${pattern}/.`) : matching(new RegExp(pattern)),
    );
  }
  const isDescribed = description === undefined || resolved.description !== undefined;
  return isDescribed ? schema : { ...schema, description };
}

/** A location has no schema of its own in OpenAPI, so its examples are shared among its fields. */
function shareExamples(fields: Map<string, Field>, examples: readonly JsonSchema[]): void {
  for (const [name, { schema, isRequired }] of fields) {
    const given = examples.filter((example) => Object.hasOwn(example, name));
    if (given.length === 0) continue;
    const all = new Set([...[schema.examples ?? []].flat(), ...given.map((one) => one[name])]);
    fields.set(name, { schema: { ...schema, examples: [...all] }, isRequired });
  }
}

/** Adds the parameters of one location, and the sentences for what their list cannot express. */
function addLocation(
  { list, notes, rules, joint }: Parameters,
  location: Location,
  schema: JsonSchema,
  placeholders: readonly PathParameter[],
  context: OperationContext,
): void {
  const { registry } = context;
  const whole = registry.resolve(schema);
  const parts = partsOf(schema, registry);
  const fields = fieldsOf(parts);
  if (Array.isArray(whole.examples)) shareExamples(fields, whole.examples.filter(isObject));
  if (whole.description) notes.push(whole.description);

  const add = (name: string, field: Field): void => {
    const written = writeField({ name, in: location }, field, location, context);
    if (whole.deprecated === true) written.deprecated = true;
    for (const key in whole) {
      if (key.startsWith('x-') && !key.startsWith('x-stipule')) written[key] = toJson(whole[key]);
    }
    list.push(written);
  };
  let isComplete = !parts.some((part) => Object.keys(part).some((key) => ACROSS_FIELDS.has(key)));
  fields.forEach((field, name) => {
    if (isNothing(field.schema)) isComplete = false;
    else if (location !== 'path' && !isHidden(field.schema, context)) add(name, field);
  });
  const unnamed = parts.map(unnamedOf).find(Boolean);
  if (unnamed && location === 'query') {
    // The keys of a record become one exploded object, whose entries are the parameters.
    let name: string = location;
    while (fields.has(name)) name += '_';
    const entries = { type: 'object', ...unnamed, style: 'form', explode: true } as const;
    add(name, { schema: entries, isRequired: false });
  }

  const isClosed = parts.some((part) => part.additionalProperties === false && !unnamedOf(part));
  if (isClosed && location !== 'path') rules.push(`No other ${location} parameter is accepted.`);
  for (const part of parts) {
    part[RULES]?.forEach((sentence) => rules.push(`The ${location} parameters: ${sentence}`));
  }
  if (!isComplete || (unnamed && location !== 'query')) {
    joint[location] = context.writer.write(schema);
    rules.push(`Together, the ${location} parameters must satisfy ${JOINT_SCHEMAS}.`);
  }
  for (const placeholder of location === 'path' ? placeholders : []) {
    const declared = fields.get(placeholder.key)?.schema ?? TEXT;
    add(placeholder.name, {
      schema: placeholderSchema(placeholder, declared, registry),
      isRequired: true,
    });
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
    if (source === undefined && (location !== 'path' || placeholders.length === 0)) continue;
    const schema =
      source === undefined ? ANYTHING : readSchema(source, context, context.request, true);
    addLocation(parameters, location, schema, placeholders, context);
  }
  return parameters;
}
