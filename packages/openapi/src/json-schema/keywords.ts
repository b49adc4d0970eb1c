import type { JsonSchema, JsonType } from './types.js';

/** The keyword that lists, in sentences, the checks that the other keywords cannot express. */
export const RULES = 'x-stipule-rules';

/** The keyword that marks JSON which stands for a `'date'`, a `'bigint'` or `'bytes'`. */
export const VALUE_TYPE = 'x-stipule-type';

/** A hint with a Stipule schema's default, which is written only if it passes. */
export const DEFAULT = 'stipuleDefault';

/** A hint that a schema may get an example, with any values that its kind suggests. */
export const SAMPLES = 'stipuleSamples';

/** A hint with the properties that a document leaves out. */
export const HIDDEN = 'stipuleHidden';

/** Keywords that guide the writer and the document, and never reach a written schema. */
export const HINTS: ReadonlySet<string> = new Set([
  'style',
  'explode',
  'hide',
  'acceptedTypes',
  DEFAULT,
  HIDDEN,
  SAMPLES,
]);

/** Keywords that describe a value, and check nothing. */
export const ANNOTATIONS: ReadonlySet<string> = new Set([
  ...['title', 'description', 'default', 'examples', 'deprecated', 'readOnly', 'writeOnly'],
  ...['discriminator', 'style', 'explode', 'hide', DEFAULT, VALUE_TYPE],
]);

/** The name of the extension that keeps a keyword which a validator must not apply. */
export function extensionFor(keyword: string): string {
  return `x-jsonschema-${keyword}`;
}

const ONE = [
  'items',
  'additionalItems',
  'additionalProperties',
  'contains',
  'propertyNames',
  'not',
  'if',
  'then',
  'else',
  'unevaluatedItems',
  'unevaluatedProperties',
  'contentSchema',
];
const LIST = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const MAP = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  'definitions',
  '$defs',
];

const HOLDERS: ReadonlyMap<string, 'schemas' | 'map'> = new Map(
  [...ONE, ...LIST, ...MAP].flatMap((keyword) => {
    const holds = MAP.includes(keyword) ? 'map' : 'schemas';
    return [[keyword, holds] as const, [extensionFor(keyword), holds] as const];
  }),
);

/** Whether a value is an object with keys, as a schema is. */
export function isObject(value: unknown): value is JsonSchema {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a keyword's value is made of schemas. */
export function holdsSchemas(keyword: string): boolean {
  return HOLDERS.has(keyword);
}

/** Copies an object with each value changed. A `__proto__` key stays a key. */
export function mapValues<From, To>(
  values: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  // Without a prototype `__proto__` is a plain key, and V8 makes no hidden class for each new name.
  const changed = Object.create(null) as Record<string, To>;
  // Cast: the key is one of the object's own.
  Object.keys(values).forEach((key) => (changed[key] = change(values[key] as From, key)));
  return Object.setPrototypeOf(changed, Object.prototype) as Record<string, To>;
}

/** Copies the value of a keyword that holds schemas, with each schema object changed. */
export function mapSchemas(
  keyword: string,
  value: unknown,
  change: (schema: JsonSchema, key?: string | number) => JsonSchema,
): unknown {
  const changeOne = (item: unknown, key?: string | number): unknown =>
    isObject(item) ? change(item, key) : item;
  if (Array.isArray(value)) return value.map(changeOne);
  return HOLDERS.get(keyword) === 'map' && isObject(value)
    ? mapValues(value, changeOne)
    : changeOne(value);
}

/** The schemas directly inside a schema. */
export function subschemas(schema: JsonSchema): JsonSchema[] {
  return Object.entries(schema)
    .flatMap(([keyword, value]): unknown[] => {
      if (!holdsSchemas(keyword)) return [];
      return HOLDERS.get(keyword) === 'map' && isObject(value)
        ? Object.values(value)
        : [value].flat();
    })
    .filter(isObject);
}

/** The items of a keyword that should hold a list; none if it is absent or malformed. */
export function listOf(setting: unknown): unknown[] {
  return Array.isArray(setting) ? setting : [];
}

/** The `type` keyword as a list, or undefined where there is none. */
export function typesOf(schema: JsonSchema): JsonType[] | undefined {
  return typeof schema.type === 'string' ? [schema.type] : schema.type;
}

/** The values that `const` and `enum` leave, or undefined where there is neither. */
export function valuesOf(schema: JsonSchema): unknown[] | undefined {
  if (!('const' in schema)) return schema.enum;
  const text = JSON.stringify(schema.const);
  return schema.enum?.filter((value) => JSON.stringify(value) === text) ?? [schema.const];
}

/** A copy of a schema without some keywords. */
export function omitKeywords(schema: JsonSchema, keywords: readonly string[]): JsonSchema {
  const kept: JsonSchema = {};
  for (const key of Object.keys(schema)) {
    // Assigning `__proto__` would set the prototype, and no dialect has such a keyword.
    if (!keywords.includes(key) && key !== '__proto__') kept[key] = schema[key];
  }
  return kept;
}
