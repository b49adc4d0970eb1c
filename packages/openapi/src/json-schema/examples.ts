import { asSchema } from './combine.js';
import { evaluate } from './evaluate.js';
import { DEFAULT, RULES, SAMPLES, typesOf, valuesOf } from './keywords.js';
import type { Registry } from './registry.js';
import type { JsonSchema, JsonType } from './types.js';

// Without an example, Swagger UI makes one up from the keywords: the bound of a number, random
// text for a pattern, `additionalProp1` for a key. A document gives one where that goes wrong.

type SamplesOf = (schema: unknown) => unknown[];

/** Keywords that Swagger UI's own example ignores, or satisfies with nonsense. */
const MISHANDLED = [
  ...['pattern', 'not', 'allOf', 'anyOf', 'multipleOf', 'exclusiveMinimum', 'exclusiveMaximum'],
  ...['prefixItems', 'contains', 'propertyNames'],
];

/** Formats that Swagger UI has a good example for, in every version of OpenAPI. */
const KNOWN_FORMATS = ['email', 'uuid', 'hostname', 'date', 'date-time'];

/** How deep an example may nest, and how many values are tried for one schema. */
const MAX_DEPTH = 4;
const MAX_SAMPLES = 12;

function needsExample(schema: JsonSchema): boolean {
  const { format, minimum, maximum, minLength, maxLength, minItems } = schema;
  if (schema.examples !== undefined || schema.default !== undefined || valuesOf(schema)) {
    return false;
  }
  if (MISHANDLED.some((keyword) => keyword in schema)) return true;
  if (minimum === Number.MIN_SAFE_INTEGER || maximum === Number.MAX_SAFE_INTEGER) return true;
  if (schema.uniqueItems === true && Number(minItems) > 1) return true;
  if (format === undefined) return false;
  // A known format can still be narrowed by a length, or by a rule such as the bound of a date.
  return !KNOWN_FORMATS.includes(format) || (minLength ?? maxLength ?? schema[RULES]) !== undefined;
}

/** Swagger UI takes the first member of a union, and makes `{}` of one that is a union itself. */
export function startsWithUnion({ anyOf }: JsonSchema, registry: Registry): boolean {
  const first = anyOf?.[0] && registry.resolve(anyOf[0]);
  return (first?.oneOf ?? first?.anyOf) !== undefined;
}

function numberSamples(schema: JsonSchema, type: JsonType): number[] {
  const low = Number(schema.exclusiveMinimum ?? schema.minimum ?? -Infinity);
  const high = Number(schema.exclusiveMaximum ?? schema.maximum ?? Infinity);
  const step = Number(schema.multipleOf ?? 1);
  // Start at the first multiple from 1, or else at the bound that is nearest to it.
  const start = Math.ceil(Math.min(Math.max(1, low), high) / step);
  const multiples = [0, 1, 2, 3, 4, -1, -2].map((offset) => (start + offset) * step);
  const rounded = multiples.map((value) =>
    Number.isInteger(value) ? value : +value.toPrecision(12),
  );
  const samples = schema.multipleOf === undefined ? [...rounded, (low + high) / 2] : rounded;
  return samples.filter(type === 'integer' ? Number.isInteger : Number.isFinite);
}

function arraySamples(schema: JsonSchema, samplesOf: SamplesOf): unknown[][] {
  const { prefixItems, items, contains, minItems = 0, uniqueItems } = schema;
  const fixed = Array.isArray(prefixItems) ? prefixItems.map((item) => samplesOf(item)[0]) : [];
  const count = Math.max(Number(minItems), fixed.length, 1);
  const pool = [...new Set([...(contains ? samplesOf(contains) : []), ...samplesOf(items)])];
  if (count > Math.max(fixed.length, MAX_SAMPLES)) return [];
  const rest = Array.from({ length: count - fixed.length }, (_, at) => pool[uniqueItems ? at : 0]);
  const sample = [...fixed, ...rest];
  return sample.includes(undefined) ? [[]] : [sample, []];
}

function objectSamples(schema: JsonSchema, samplesOf: SamplesOf): object[] {
  const { properties = {}, required = [], propertyNames, minProperties = 1 } = schema;
  const entries = required.map((key): [string, unknown] => [key, samplesOf(properties[key])[0]]);
  if (propertyNames !== undefined) {
    const [value] = samplesOf(schema.additionalProperties);
    const keys = samplesOf(propertyNames).slice(0, Math.max(1, Number(minProperties)));
    entries.push(...keys.map((key): [string, unknown] => [String(key), value]));
  }
  return entries.some(([, value]) => value === undefined)
    ? [{}]
    : [Object.fromEntries(entries), {}];
}

function samplesOfType(type: JsonType, schema: JsonSchema, samplesOf: SamplesOf): unknown[] {
  switch (type) {
    case 'integer':
    case 'number':
      return numberSamples(schema, type);
    case 'string':
      return (schema[SAMPLES] ?? schema.format ?? schema.pattern) ? [] : ['string', 'text', 'word'];
    case 'boolean':
      return [true, false];
    case 'array':
      return arraySamples(schema, samplesOf);
    case 'object':
      return objectSamples(schema, samplesOf);
    default:
      return [];
  }
}

/** Values that pass a schema as far as its keywords tell, the most sensible first. */
function findSamples(given: JsonSchema, registry: Registry, depth: number): unknown[] {
  const schema = registry.resolve(given);
  const samplesOf: SamplesOf = (inner) =>
    depth < MAX_DEPTH ? findSamples(asSchema(inner), registry, depth + 1) : [];
  const members = (schema.anyOf ?? schema.oneOf)?.slice(0, MAX_SAMPLES);
  const listed = [schema.examples ?? [], valuesOf(schema) ?? [], schema[SAMPLES] ?? []].flat();
  const made =
    members?.flatMap(samplesOf) ??
    (typesOf(schema) ?? ['string']).flatMap((type) => samplesOfType(type, schema, samplesOf));
  return [...listed, ...made]
    .slice(0, MAX_SAMPLES)
    .filter((value) => evaluate(given, value, registry) !== false);
}

/**
 * Turns a converter's hints into `default` and `examples`. A default that fails the schema is left
 * out: that happens on output, where the default has been through the schema before it is written.
 */
export function withDefaultAndExample(schema: JsonSchema, registry: Registry): JsonSchema {
  const node = { ...schema };
  const fill = schema[DEFAULT];
  if (fill !== undefined && evaluate(schema, fill, registry) !== false) node.default = fill;
  if (schema[SAMPLES] !== undefined && needsExample(node)) {
    const [example] = findSamples(schema, registry, 0);
    if (example !== undefined) node.examples = [example];
  }
  return node;
}
