import { asSchema, covers, isSame } from './combine.js';
import { jsonTypeOf } from './json-value.js';
import { ANNOTATIONS, HINTS, isObject, typesOf } from './keywords.js';
import type { Registry } from './registry.js';
import type { JsonSchema } from './types.js';

/** Whether a value passes; undefined where the keywords known here do not settle it. */
type Verdict = boolean | undefined;

/** Evaluates a subschema against the same value, or against a part of it. */
type Inner = (schema: unknown, value: unknown) => Verdict;

type Keyword<Value> = (value: Value, setting: unknown, schema: JsonSchema, inner: Inner) => Verdict;

/** How many references are followed for one value, which keeps the stack shallow. */
const MAX_REFERENCES = 8;

/** No date and time lacks this. It tells one from a plain date, which a default may be. */
const TIME_WITH_OFFSET = /:\d\d:\d\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d)$/i;

function join(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.includes(undefined) ? undefined : !decisive;
}

function all(verdicts: readonly Verdict[]): Verdict {
  return join(verdicts, false);
}

function listOf(setting: unknown): unknown[] {
  return Array.isArray(setting) ? setting : [];
}

const ANY_TYPE: Record<string, Keyword<unknown>> = {
  type: (value, _, schema) => covers(typesOf(schema) ?? [], jsonTypeOf(value) ?? 'object'),
  const: (value, setting) => isSame(value, setting),
  enum: (value, setting) => listOf(setting).some((listed) => isSame(value, listed)),
  allOf: (value, members, _, inner) => all(listOf(members).map((each) => inner(each, value))),
  anyOf: (value, members, _, inner) =>
    join(
      listOf(members).map((each) => inner(each, value)),
      true,
    ),
  oneOf: (value, members, _, inner) =>
    listOf(members).every((each) => inner(each, value) === false) ? false : undefined,
  not(value, setting, _, inner) {
    const verdict = inner(setting, value);
    return verdict === undefined ? verdict : !verdict;
  },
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
  // Validators differ on decimal steps, which floating point cannot hold.
  multipleOf: (value, step) =>
    Number.isInteger(step) ? value % Number(step) === 0 : value === 0 || undefined,
};

const STRING: Record<string, Keyword<string>> = {
  minLength: (value, limit) => [...value].length >= Number(limit),
  maxLength: (value, limit) => [...value].length <= Number(limit),
  pattern: (value, source) => new RegExp(String(source), 'u').test(value),
  format: (value, name) =>
    name === 'date-time' && !TIME_WITH_OFFSET.test(value) ? false : undefined,
  contentEncoding: () => true,
};

const ARRAY: Record<string, Keyword<unknown[]>> = {
  minItems: (value, limit) => value.length >= Number(limit),
  maxItems: (value, limit) => value.length <= Number(limit),
  uniqueItems: (value, isOn) =>
    !isOn || new Set(value.map((item) => JSON.stringify(item))).size === value.length,
  contains: (value, item, _, inner) =>
    join(
      value.map((each) => inner(item, each)),
      true,
    ),
  prefixItems: (value, items, _, inner) =>
    all(value.map((each, index) => inner(listOf(items)[index], each))),
  items: (value, item, schema, inner) =>
    all(value.slice(listOf(schema.prefixItems).length).map((each) => inner(item, each))),
};

const OBJECT: Record<string, Keyword<JsonSchema>> = {
  minProperties: (value, limit) => Object.keys(value).length >= Number(limit),
  maxProperties: (value, limit) => Object.keys(value).length <= Number(limit),
  required: (value, keys) => listOf(keys).every((key) => Object.hasOwn(value, String(key))),
  propertyNames: (value, names, _, inner) =>
    all(Object.keys(value).map((key) => inner(names, key))),
  properties(value, _, { properties = {} }, inner) {
    const keys = Object.keys(value).filter((key) => Object.hasOwn(properties, key));
    return all(keys.map((key) => inner(properties[key], value[key])));
  },
  patternProperties: () => undefined,
  additionalProperties(value, other, { properties = {}, patternProperties }, inner) {
    const keys = Object.keys(value).filter((key) => !Object.hasOwn(properties, key));
    return patternProperties ? undefined : all(keys.map((key) => inner(other, value[key])));
  },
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
export function evaluate(root: JsonSchema, rootValue: unknown, registry?: Registry): Verdict {
  const check = (schema: JsonSchema, value: unknown, followed: readonly string[]): Verdict => {
    const inner: Inner = (part, next) =>
      check(asSchema(part), next, next === value ? followed : []);
    const follow = (id: string): Verdict =>
      registry && !followed.includes(id) && followed.length < MAX_REFERENCES
        ? check(registry.get(id).read(), value, [...followed, id])
        : undefined;
    return all(
      Object.keys(schema).map((name) =>
        name === '$ref' ? follow(String(schema.$ref)) : evaluateKeyword(name, schema, value, inner),
      ),
    );
  };
  return jsonTypeOf(rootValue) === undefined ? undefined : check(root, rootValue, []);
}
