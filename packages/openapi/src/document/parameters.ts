import { matching } from '../convert/constraints.js';
import { both, excludesType, isNothing, rule } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { isObject, RULES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { describeRules } from '../json-schema/writer.js';
import { type Field, type Fields, fieldsOf, styleOf } from './fields.js';
import { isHidden, type Json, type OperationContext, readSchema } from './operation-context.js';
import type { OperationParameters, Placeholder } from './types.js';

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
  const { registry } = context.plain;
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

function writeParameter(
  name: string,
  location: Location,
  field: Field,
  context: OperationContext,
): Json {
  return writeField({ name, in: location }, field, location, context);
}

function writePathParameter(
  placeholder: PathParameter,
  fields: Fields | undefined,
  context: OperationContext,
): Json {
  const { name, key, pattern, description } = placeholder;
  let schema = fields?.fields.get(key)?.schema ?? TEXT;
  const resolved = context.plain.registry.resolve(schema);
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
  return writeParameter(name, 'path', { schema, isRequired: true }, context);
}

/** The keys of a record become one exploded object, whose entries are the parameters. */
function writeUnnamed(
  location: Location,
  { fields, unnamed }: Fields,
  context: OperationContext,
): Json {
  let name: string = location;
  while (fields.has(name)) name += '_';
  const schema = { type: 'object', ...unnamed, style: 'form', explode: true } as const;
  return writeParameter(name, location, { schema, isRequired: false }, context);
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
  const { registry } = context.plain;
  const part = withExamples(fieldsOf(schema, registry), registry.resolve(schema).examples);
  if (location !== 'path') {
    for (const [name, field] of part.fields) {
      if (isNothing(field.schema) || isHidden(field.schema, context)) continue;
      into.list.push(writeParameter(name, location, field, context));
    }
    if (part.isClosed) into.rules.push(`No other ${location} parameter is accepted.`);
  }
  const canListUnnamed = location === 'query';
  if (part.unnamed && canListUnnamed) into.list.push(writeUnnamed(location, part, context));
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
  sources: OperationParameters,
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
    if (schema) addAnnotations(parameters, start, context.plain.registry.resolve(schema));
  }
  return parameters;
}
