import { jsonTypeOf } from './json-value.js';
import {
  extensionFor,
  HIDDEN,
  isObject,
  omitKeywords,
  RULES,
  SAMPLES,
  typesOf,
  valuesOf,
} from './keywords.js';
import type { JsonSchema, JsonType } from './types.js';

// Schemas are shared between their uses until they are written, so nothing here changes one.

/** The schema that every value passes. */
export const ANYTHING: JsonSchema = Object.freeze({});

/** The schema that no value passes. */
export const NOTHING: JsonSchema = Object.freeze({ not: ANYTHING });

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

/** Keywords that change each other's meaning, so two schemas' sets must not be mixed. */
const GROUPS = [
  ['properties', 'patternProperties', 'additionalProperties'],
  ['prefixItems', 'items'],
  ['if', 'then', 'else'],
];

/** Keywords that apply to values of every type, null among them. */
export const TYPE_BLIND = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if'];

/** A keyword's value as a schema object: `false` is nothing, `true` and absence anything. */
export function asSchema(value: unknown): JsonSchema {
  if (isObject(value)) return value;
  return value === false ? NOTHING : ANYTHING;
}

/** Whether a schema has no keyword. */
export function isAnything(schema: object): boolean {
  for (const keyword in schema) if (Object.hasOwn(schema, keyword)) return false;
  return true;
}

/** Whether a schema plainly refuses every value. */
export function isNothing(schema: JsonSchema): boolean {
  return schema.not !== undefined && isAnything(schema.not);
}

/** Whether this is the schema's only keyword. */
export function hasOnly(schema: JsonSchema, keyword: string): boolean {
  return keyword in schema && Object.keys(schema).length === 1;
}

/** Whether two schemas, or two values of a keyword, have the same JSON. */
export function isSame(first: unknown, second: unknown): boolean {
  return (
    first === second ||
    (typeof first === 'object' && JSON.stringify(first) === JSON.stringify(second))
  );
}

function unique<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

/** The items without those that repeat the JSON of an earlier one. */
export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** A schema that stands for a check which JSON Schema cannot express. */
export function rule(sentence: string): JsonSchema {
  return { [RULES]: [sentence] };
}

/** The sentence that a value "must" do something. */
export function must(phrase: string): JsonSchema {
  return rule(`Must ${phrase}.`);
}

/** Adds a sentence, even to a schema that accepts nothing, from which `both` would drop it. */
export function withRule(schema: JsonSchema, sentence: string): JsonSchema {
  return { ...schema, [RULES]: unique([...(schema[RULES] ?? []), sentence]) };
}

/** The schema of some types. */
export function ofTypes(types: readonly JsonType[]): JsonSchema {
  const needed = unique(types).filter((type) => type !== 'integer' || !types.includes('number'));
  if (needed.length === 0) return NOTHING;
  return { type: needed.length === 1 ? needed[0] : needed };
}

/** The schema of one array or object, by its parts. Client generators fail on one in an `enum`. */
function ofStructure(value: object): JsonSchema {
  const parts = Object.entries(value).map(([key, part]) => [key, ofValues([part])] as const);
  const size = parts.length;
  if (Array.isArray(value)) {
    const items = { prefixItems: parts.map(([, part]) => part), minItems: size };
    return { type: 'array', ...(size > 0 && items), maxItems: size };
  }
  const fields = { properties: Object.fromEntries(parts), required: Object.keys(value) };
  return { type: 'object', ...(size > 0 && fields), maxProperties: size };
}

/** The schema of exactly these JSON values. */
export function ofValues(values: readonly unknown[]): JsonSchema {
  const isStructure = (value: unknown): value is object =>
    typeof value === 'object' && value !== null;
  const scalars = unique(values.filter((value) => !isStructure(value)));
  const structures = values.filter(isStructure).map(ofStructure);
  if (scalars.length === 0) return anyOf(structures);
  const listed = scalars.length === 1 ? { const: scalars[0] } : { enum: scalars };
  return structures.length === 0 ? listed : anyOf([listed, ...structures]);
}

/** As `ofValues`, with the `type` that code generators and forms look for. */
export function ofTypedValues(values: readonly unknown[]): JsonSchema {
  if (values.length > 0 && values.every((value) => value === null)) return { type: 'null' };
  const types = unique(values.flatMap((value) => jsonTypeOf(value) ?? []));
  const typed = ofTypes(types);
  const isMixed = (typesOf(typed) ?? []).filter((type) => type !== 'null').length > 1;
  return isMixed ? ofValues(values) : { ...typed, ...ofValues(values) };
}

/** The schema of raw bytes of some media types; of any type if none is given. */
export function binary(mediaTypes: readonly string[]): JsonSchema {
  const [only = '*', ...others] = mediaTypes;
  const isKnown = others.length === 0 && !only.includes('*');
  return {
    type: 'string',
    // In 3.1 this is only an annotation, but tools need it to offer a file picker and a `Blob`.
    format: 'binary',
    contentMediaType: isKnown ? only : 'application/octet-stream',
    acceptedTypes: mediaTypes,
  };
}

/** Whether a list of types takes the values of one type. */
export function covers(types: readonly JsonType[], type: JsonType): boolean {
  return types.includes(type) || (type === 'integer' && types.includes('number'));
}

/** The one value of a keyword that means both of two values, if there is such a value. */
function mergeKeyword(keyword: string, first: unknown, second: unknown): unknown {
  if (isSame(first, second) || keyword === SAMPLES) return first;
  if (typeof first === 'number' && typeof second === 'number') {
    if (LOWER_BOUNDS.includes(keyword)) return Math.max(first, second);
    if (UPPER_BOUNDS.includes(keyword)) return Math.min(first, second);
  }
  const appends = [RULES, HIDDEN, 'required', 'allOf'].includes(keyword);
  if (appends && Array.isArray(first) && Array.isArray(second)) {
    return unique<unknown>(first.concat(second));
  }
  return undefined;
}

function sharesGroup(first: JsonSchema, second: JsonSchema): boolean {
  return GROUPS.some(
    (group) =>
      group.some((key) => key in second) &&
      group.some((key) => key in first) &&
      !group.every((key) => isSame(first[key], second[key])),
  );
}

/** The schema of the values that pass both: one flat schema where their keywords allow it. */
export function both(first: JsonSchema, second: JsonSchema): JsonSchema {
  if (isAnything(second) || isNothing(first)) return first;
  if (isAnything(first) || isNothing(second)) return second;
  const merged: JsonSchema = { ...first };
  let isFlat = !sharesGroup(first, second);
  for (const keyword of Object.keys(second)) {
    const value = second[keyword];
    merged[keyword] = keyword in first ? mergeKeyword(keyword, first[keyword], value) : value;
    isFlat &&= merged[keyword] !== undefined;
  }
  return isFlat ? merged : { ...first, allOf: [...(first.allOf ?? []), second] };
}

/** As `both`, but the second stays a node of its own, so that the writer still visits it. */
export function attach(schema: JsonSchema, other: JsonSchema): JsonSchema {
  return both(schema, hasOnly(other, 'anyOf') || isAnything(other) ? other : { allOf: [other] });
}

/** The schema of the values that pass all. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  return schemas.reduce(both, ANYTHING);
}

/** As `allOf`, but each schema stays a member of its own. */
export function together(schemas: readonly JsonSchema[]): JsonSchema {
  const members = schemas.filter((schema) => !isAnything(schema));
  return members.length > 1 ? { allOf: members } : (members[0] ?? ANYTHING);
}

/** Adds schemas that apply to a changed value, under an extension that no validator applies. */
export function asExtension(
  certain: JsonSchema,
  later: readonly JsonSchema[],
  when: string,
): JsonSchema {
  const keyword = extensionFor('allOf');
  return both(certain, { [keyword]: later, ...rule(`${when}, must satisfy ${keyword}.`) });
}

/** The schema of the values that pass at least one. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const members = distinct(
    schemas
      .flatMap((schema) => (hasOnly(schema, 'anyOf') ? (schema.anyOf ?? []) : [schema]))
      .filter((schema) => !isNothing(schema)),
  );
  if (members.some(isAnything)) return ANYTHING;
  return members.length > 1 ? { anyOf: members } : (members[0] ?? NOTHING);
}

/** The schema of the values that fail. The writer loosens it if `schema` is not exact. */
export function not(schema: JsonSchema): JsonSchema {
  if (isNothing(schema)) return ANYTHING;
  return isAnything(schema) ? NOTHING : { not: schema };
}

/** The schema that applies `then` to the values that pass `test`, and `otherwise` to the rest. */
export function choose(test: JsonSchema, then: JsonSchema, otherwise: JsonSchema): JsonSchema {
  if (isAnything(test)) return then;
  if (isNothing(test)) return otherwise;
  if (isAnything(then) && isAnything(otherwise)) return ANYTHING;
  return {
    if: test,
    ...(!isAnything(then) && { then }),
    ...(!isAnything(otherwise) && { else: otherwise }),
  };
}

/** Widens a schema by others, and keeps its sentences at the top, where a reader looks. */
export function widen(schema: JsonSchema, ...others: JsonSchema[]): JsonSchema {
  const rules = schema[RULES];
  if (rules === undefined) return anyOf([schema, ...others]);
  return both(anyOf([omitKeywords(schema, [RULES]), ...others]), { [RULES]: rules });
}

/** The schema that also takes null. */
export function orNull(schema: JsonSchema): JsonSchema {
  if (isNothing(schema)) return { type: 'null' };
  if (TYPE_BLIND.some((keyword) => keyword in schema)) return widen(schema, { type: 'null' });
  const types = typesOf(schema);
  const values = valuesOf(schema);
  return {
    ...(values ? omitKeywords(schema, ['const', 'enum']) : schema),
    ...(types && ofTypes([...types, 'null'])),
    ...(values && ofValues([...values, null])),
  };
}

/** Whether a schema's own keywords show that it refuses every value of a type. */
export function excludesType(schema: JsonSchema, type: JsonType): boolean {
  const types = typesOf(schema) ?? valuesOf(schema)?.flatMap((value) => jsonTypeOf(value) ?? []);
  if (types) return !covers(types, type) && !(type === 'number' && types.includes('integer'));
  const members = schema.anyOf ?? schema.oneOf;
  return isNothing(schema) || (members?.every((member) => excludesType(member, type)) ?? false);
}

/** The schema that refuses null. */
export function notNull(schema: JsonSchema): JsonSchema {
  if (excludesType(schema, 'null')) return schema;
  const types = typesOf(schema)?.filter((type) => type !== 'null');
  if (types === undefined) return both(schema, { not: { type: 'null' } });
  return types.length === 0 ? NOTHING : { ...schema, ...ofTypes(types) };
}

/** A schema without the null that it lists as a type, a constant or a member. */
export function withoutListedNull(schema: JsonSchema): JsonSchema {
  const [types, values] = [typesOf(schema), valuesOf(schema)];
  const present = values?.filter((value) => value !== null);
  const narrowed = [
    types ? ofTypes(types.filter((type) => type !== 'null')) : ANYTHING,
    present ? ofValues(present) : ANYTHING,
    schema.anyOf ? anyOf(schema.anyOf.map(withoutListedNull)) : ANYTHING,
  ];
  return allOf([...narrowed, omitKeywords(schema, ['type', 'const', 'enum', 'anyOf'])]);
}
