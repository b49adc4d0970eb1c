// Without an example, Swagger UI makes one up from the keywords: the bound of a number, random
// text for a pattern, `additionalProp1` for a key. A document gives one where that goes wrong.
import { RULES, SAMPLES, valuesOf } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { JsonSchema } from '../json-schema/types.js';
import { ValueGenerator } from './generator.js';
import { Shapes } from './shapes.js';

/** Keywords that Swagger UI's own example ignores, or satisfies with nonsense. */
const MISHANDLED = [
  ...['pattern', 'not', 'allOf', 'anyOf', 'multipleOf', 'exclusiveMinimum', 'exclusiveMaximum'],
  ...['prefixItems', 'contains', 'propertyNames'],
];

/** Formats that Swagger UI has a good example for, in every version of OpenAPI. */
const KNOWN_FORMATS = ['email', 'uuid', 'hostname', 'date', 'date-time'];

/** An example whose JSON is longer than this helps nobody. */
const LONGEST_EXAMPLE = 1024;

/** Swagger UI takes the first member of a union, and makes `{}` of one that is a union itself. */
function startsWithUnion({ anyOf }: JsonSchema, registry: Registry): boolean {
  const first = anyOf?.[0] && registry.resolve(anyOf[0]);
  return (first?.oneOf ?? first?.anyOf) !== undefined;
}

function needsExample(schema: JsonSchema, registry: Registry): boolean {
  if (schema[SAMPLES] === undefined && !startsWithUnion(schema, registry)) return false;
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

/** Returns a function that adds an example to a converted schema, if the docs page needs one. */
export function exampleWriter(registry: Registry): (schema: JsonSchema) => JsonSchema {
  const generator = new ValueGenerator(new Shapes(registry.read));
  return (schema) => {
    const example = needsExample(schema, registry) ? generator.generate([schema], 0) : undefined;
    const isUseful = example !== undefined && JSON.stringify(example).length <= LONGEST_EXAMPLE;
    return isUseful ? { ...schema, examples: [example] } : schema;
  };
}
