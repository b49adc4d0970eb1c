import { asSchema, covers } from './combine.js';
import { jsonTypeOf } from './json-value.js';
import { ANNOTATIONS, HINTS, isObject, listOf, typesOf } from './keywords.js';
import type { JsonSchema } from './types.js';

/** Returns the schema that a `$ref` names. */
export type Resolve = (reference: string) => JsonSchema;

/** Whether a value passes; undefined where the keywords known here do not settle it. */
type Verdict = boolean | undefined;

/** Evaluates a subschema against the same value, or against a part of it. */
type Inner = (schema: unknown, value: unknown) => Verdict;

type Keyword<Value> = (value: Value, setting: unknown, schema: JsonSchema, inner: Inner) => Verdict;

/** How many references are followed for one value, which keeps the stack shallow. */
const MAX_REFERENCES = 8;

/** No date and time lacks this. It tells one from a plain date, which a default may be. */
const TIME_WITH_OFFSET = /:\d\d:\d\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d)$/i;

function not(verdict: Verdict): Verdict {
  return verdict === undefined ? verdict : !verdict;
}

/** Whether some item passes. One that cannot be settled matters only if no other passes. */
function some<Item>(items: readonly Item[], test: (item: Item, at: number) => Verdict): Verdict {
  const verdicts = items.map(test);
  return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
}

function every<Item>(items: readonly Item[], test: (item: Item, at: number) => Verdict): Verdict {
  return not(some(items, (item, at) => not(test(item, at))));
}

/** A value's JSON with its keys in order, so that equal values give equal texts. */
function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  const members = Object.entries(value).map(([key, item]) => canonical(key) + canonical(item));
  return `{${members.sort().join()}}`;
}

// A long list is indexed once, since each of its own values may be looked up in it.
const indexes = new WeakMap<readonly unknown[], Set<string>>();

/** Whether a list has a value, by JSON's equality. */
export function includesValue(list: readonly unknown[], value: unknown): boolean {
  const index = indexes.get(list) ?? new Set(list.map(canonical));
  indexes.set(list, index);
  return index.has(canonical(value));
}

/** A pattern as a regular expression. Real documents have some that are only valid without `u`. */
export function regExpOf(pattern: string): RegExp | undefined {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** Whether a text matches a pattern; undefined if the pattern is not valid. */
export function matches(pattern: string, text: string): Verdict {
  return regExpOf(pattern)?.test(text);
}

const ANY_TYPE: Record<string, Keyword<unknown>> = {
  type: (value, _, schema) => covers(typesOf(schema) ?? [], jsonTypeOf(value) ?? 'object'),
  const: (value, setting) => canonical(value) === canonical(setting),
  enum: (value, setting) => includesValue(listOf(setting), value),
  allOf: (value, members, _, inner) => every(listOf(members), (each) => inner(each, value)),
  anyOf: (value, members, _, inner) => some(listOf(members), (each) => inner(each, value)),
  oneOf(value, members, _, inner) {
    const verdicts = listOf(members).map((each) => inner(each, value));
    const passed = verdicts.filter(Boolean).length;
    return passed < 2 && verdicts.includes(undefined) ? undefined : passed === 1;
  },
  not: (value, setting, _, inner) => not(inner(setting, value)),
  if(value, setting, schema, inner) {
    const verdict = inner(setting, value);
    return verdict === undefined ? verdict : inner(verdict ? schema.then : schema.else, value);
  },
  then: () => true,
  else: () => true,
};

const NUMBER: Record<string, Keyword<number>> = {
  minimum: (value, limit) => value >= Number(limit),
  maximum: (value, limit) => value <= Number(limit),
  exclusiveMinimum: (value, limit) => value > Number(limit),
  exclusiveMaximum: (value, limit) => value < Number(limit),
  multipleOf(value, step) {
    if (Number.isInteger(step)) return value % Number(step) === 0;
    const quotient = value / Number(step);
    // Validators differ on a quotient that is whole but for the error of floating point.
    const isNearlyWhole = Number.isInteger(Number(quotient.toPrecision(12)));
    return Number.isInteger(quotient) || (isNearlyWhole && undefined);
  },
};

const STRING: Record<string, Keyword<string>> = {
  minLength: (value, limit) => [...value].length >= Number(limit),
  maxLength: (value, limit) => [...value].length <= Number(limit),
  pattern: (value, source) => matches(String(source), value),
  format: (value, name) =>
    name === 'date-time' && !TIME_WITH_OFFSET.test(value) ? false : undefined,
  contentEncoding: () => true,
};

const ARRAY: Record<string, Keyword<unknown[]>> = {
  minItems: (value, limit) => value.length >= Number(limit),
  maxItems: (value, limit) => value.length <= Number(limit),
  uniqueItems: (value, isOn) => !isOn || new Set(value.map(canonical)).size === value.length,
  contains: (value, item, { minContains }, inner) =>
    minContains === 0 || some(value, (each) => inner(item, each)),
  prefixItems: (value, items, _, inner) =>
    every(value, (each, at) => inner(listOf(items)[at], each)),
  items: (value, item, schema, inner) =>
    every(value.slice(listOf(schema.prefixItems).length), (each) => inner(item, each)),
};

/** Each key that is present needs a list of further keys, or a schema. */
const meetsNeeds: Keyword<JsonSchema> = (value, needs, _, inner) =>
  every(
    Object.entries(asSchema(needs)),
    ([key, need]) =>
      !Object.hasOwn(value, key) || inner(Array.isArray(need) ? { required: need } : need, value),
  );

const OBJECT: Record<string, Keyword<JsonSchema>> = {
  minProperties: (value, limit) => Object.keys(value).length >= Number(limit),
  maxProperties: (value, limit) => Object.keys(value).length <= Number(limit),
  required: (value, keys) => listOf(keys).every((key) => Object.hasOwn(value, String(key))),
  propertyNames: (value, names, _, inner) => every(Object.keys(value), (key) => inner(names, key)),
  properties: (value, _, { properties = {} }, inner) =>
    every(
      Object.keys(value),
      (key) => !Object.hasOwn(properties, key) || inner(properties[key], value[key]),
    ),
  patternProperties: (value, patterns, _, inner) =>
    every(Object.entries(asSchema(patterns)), ([pattern, schema]) =>
      every(Object.keys(value), (key) => !matches(pattern, key) || inner(schema, value[key])),
    ),
  additionalProperties(value, other, { properties = {}, patternProperties }, inner) {
    const patterns = Object.keys(asSchema(patternProperties));
    const isDescribed = (key: string): boolean =>
      Object.hasOwn(properties, key) || patterns.some((pattern) => matches(pattern, key));
    return every(Object.keys(value), (key) => isDescribed(key) || inner(other, value[key]));
  },
  dependentRequired: meetsNeeds,
  dependentSchemas: meetsNeeds,
};

function evaluateKeyword(name: string, schema: JsonSchema, value: unknown, inner: Inner): Verdict {
  const rest = [schema[name], schema, inner] as const;
  // A keyword for one type passes the values of every other.
  if (Object.hasOwn(NUMBER, name)) {
    return typeof value !== 'number' || NUMBER[name]?.(value, ...rest);
  }
  if (Object.hasOwn(STRING, name)) {
    return typeof value !== 'string' || STRING[name]?.(value, ...rest);
  }
  if (Object.hasOwn(ARRAY, name)) return !Array.isArray(value) || ARRAY[name]?.(value, ...rest);
  if (Object.hasOwn(OBJECT, name)) return !isObject(value) || OBJECT[name]?.(value, ...rest);
  if (Object.hasOwn(ANY_TYPE, name)) return ANY_TYPE[name]?.(value, ...rest);
  return ANNOTATIONS.has(name) || HINTS.has(name) || undefined;
}

/**
 * Whether a JSON value passes a converted schema, or undefined if that takes more than its
 * keywords. It checks defaults and examples without running a validator, and so no user's function.
 */
export function evaluate(root: JsonSchema, rootValue: unknown, resolve?: Resolve): Verdict {
  const check = (schema: JsonSchema, value: unknown, followed: readonly string[]): Verdict => {
    const inner: Inner = (part, next) =>
      check(asSchema(part), next, next === value ? followed : []);
    const follow = (id: string): Verdict =>
      resolve && !followed.includes(id) && followed.length < MAX_REFERENCES
        ? check(resolve(id), value, [...followed, id])
        : undefined;
    return every(Object.keys(schema), (name) =>
      name === '$ref' ? follow(String(schema.$ref)) : evaluateKeyword(name, schema, value, inner),
    );
  };
  return jsonTypeOf(rootValue) === undefined ? undefined : check(root, rootValue, []);
}
