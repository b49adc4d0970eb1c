// A schema without its logic. References, `allOf`, unions and conditions are multiplied out into a
// list of shapes, each of one type, so that two spellings of the same values look alike.
import { asSchema, hasOnly, NOTHING } from '../json-schema/combine.js';
import { evaluate, matches, type Resolve } from '../json-schema/evaluate.js';
import { jsonTypeOf } from '../json-schema/json-value.js';
import { listOf, typesOf, valuesOf } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';

/** Schemas that a value must all pass. */
export type Schemas = readonly JsonSchema[];

/** An integer is a number with a step of 1. Null is last, as it makes the poorest example. */
const TYPES = ['string', 'number', 'boolean', 'object', 'array', 'null'] as const;

export type ShapeType = (typeof TYPES)[number];

/** One end of a range of numbers. */
export interface Bound {
  readonly value: number;
  readonly isOpen: boolean;
}

/** Unions inside an intersection multiply. Beyond this many combinations, a schema has no shapes. */
const MAX_COMBINATIONS = 2000;

/** A range of at most this many integers is treated as a list of them. */
const MAX_LISTED_INTEGERS = 64;

/** What the logic of one schema asks for. */
interface Logic {
  readonly all: Schemas;
  /** Lists of alternatives. A value must pass one of each list. */
  readonly choices: readonly Schemas[];
  readonly excluded: Schemas;
}

/** The patterns of a schema's keys, each with the schema of its values. */
export function patternsOf({ patternProperties }: JsonSchema): [string, unknown][] {
  return Object.entries(asSchema(patternProperties));
}

function readLogic(schema: JsonSchema, resolve: Resolve): Logic {
  const all = listOf(schema.allOf).map(asSchema);
  const choices: Schemas[] = [];
  const excluded = schema.not === undefined ? [] : [asSchema(schema.not)];
  if (schema.$ref !== undefined) all.push(resolve(schema.$ref));
  if (schema.anyOf) choices.push(listOf(schema.anyOf).map(asSchema));
  if (schema.oneOf) {
    const members = listOf(schema.oneOf).map(asSchema);
    const without = (index: number): JsonSchema => ({ anyOf: members.toSpliced(index, 1) });
    choices.push(members.map((member, index) => ({ allOf: [member], not: without(index) })));
  }
  if (schema.if !== undefined) {
    const test = asSchema(schema.if);
    const otherwise = { allOf: [asSchema(schema.else)], not: test };
    choices.push([{ allOf: [test, asSchema(schema.then)] }, otherwise]);
  }
  const dependencies = [schema.dependentRequired, schema.dependentSchemas].map(asSchema);
  for (const [key, needed] of dependencies.flatMap((map) => Object.entries(map))) {
    const present = Array.isArray(needed) ? { required: needed.map(String) } : asSchema(needed);
    choices.push([{ not: { type: 'object', required: [key] } }, present]);
  }
  if (schema.contains !== undefined && schema.minContains !== 0) {
    excluded.push({ type: 'array', items: { not: asSchema(schema.contains) } });
  }
  const members = excluded.flatMap((one) =>
    hasOnly(one, 'anyOf') ? listOf(one.anyOf).map(asSchema) : [one],
  );
  return { all, choices, excluded: members };
}

function allowsType(part: JsonSchema, type: ShapeType): boolean {
  const types = typesOf(part);
  return !types || types.includes(type) || (type === 'number' && types.includes('integer'));
}

/** The keywords that count a value's characters, items or properties. */
export const SIZE_KEYWORDS: Partial<Record<ShapeType, readonly [string, string]>> = {
  string: ['minLength', 'maxLength'],
  array: ['minItems', 'maxItems'],
  object: ['minProperties', 'maxProperties'],
};

/** One way to pass some schemas. */
export class Shape {
  readonly type: ShapeType;
  /** The schemas whose own keywords apply. Their logic is already accounted for. */
  readonly parts: Schemas;
  /** The schemas that a value must fail. */
  readonly excluded: Schemas;
  /** Every value of the shape, if there are few. */
  readonly values: readonly unknown[] | undefined;

  constructor(type: ShapeType, parts: Schemas, excluded: Schemas, resolve: Resolve) {
    this.type = type;
    this.parts = parts;
    this.excluded = excluded;
    this.values = this.#candidates()?.filter(
      (one) => evaluate(this.schema, one, resolve) !== false,
    );
  }

  /** The schema of exactly these values. */
  get schema(): JsonSchema {
    return { type: this.type, allOf: [...this.parts] };
  }

  /** The values that the parts have for a keyword. */
  settings(keyword: string): unknown[] {
    return this.parts.map((part) => part[keyword]).filter((setting) => setting !== undefined);
  }

  #numbers(keyword: string): number[] {
    return this.settings(keyword).filter((setting) => typeof setting === 'number');
  }

  /** Whether the `type` of some part leaves only integers. */
  get isInteger(): boolean {
    return this.parts.some((part) => typesOf(part)?.includes('number') === false);
  }

  /** The numbers that every value is a multiple of. */
  get steps(): number[] {
    return [...this.#numbers('multipleOf'), ...(this.isInteger ? [1] : [])];
  }

  /** The lower (1) or upper (-1) bound of the numbers. For integers, the last one inside. */
  bound(sign: 1 | -1): Bound {
    const name = sign === 1 ? 'inimum' : 'aximum';
    const tightest = (keyword: string): number =>
      Math.max(...this.#numbers(keyword).map((limit) => limit * sign));
    const [closed, open] = [tightest(`m${name}`), tightest(`exclusiveM${name}`)];
    const step = Math.max(...this.steps.filter(Number.isInteger));
    const limit = Math.max(closed, open);
    if (step < 1 || Math.abs(limit) > Number.MAX_SAFE_INTEGER) {
      return { value: limit * sign, isOpen: Number.isFinite(open) && open >= closed };
    }
    const first = Math.max(Math.ceil(closed / step), Math.floor(open / step) + 1);
    // Adding 0 turns -0 into 0.
    return { value: first * step * sign + 0, isOpen: false };
  }

  get size(): [least: number, most: number] {
    const [min, max] = SIZE_KEYWORDS[this.type] ?? ['', ''];
    const closedAt = this.parts
      .filter((part) => this.type === 'array' && part.items === false)
      .map((part) => listOf(part.prefixItems).length);
    const least = Math.max(this.required.size, ...this.#numbers(min));
    return [least, Math.min(...closedAt, ...this.#numbers(max))];
  }

  /** The keys that an object must have. Other types have none. */
  get required(): Set<string> {
    const lists = this.type === 'object' ? this.parts.map(({ required }) => required) : [];
    return new Set(lists.flatMap((keys) => (Array.isArray(keys) ? keys : [])));
  }

  /** The keys that the parts name. */
  get keys(): Set<string> {
    const declared = this.parts.flatMap(({ properties = {} }) => Object.keys(properties));
    return new Set([...declared, ...this.required]);
  }

  /** The schemas of an object's value under a key. */
  property(key: string): Schemas {
    return this.parts.flatMap((part) => {
      const { properties = {}, additionalProperties } = part;
      const matching = patternsOf(part).filter(([pattern]) => matches(pattern, key));
      const named = Object.hasOwn(properties, key) ? [properties[key]] : [];
      const own = [...named, ...matching.map(([, schema]) => schema)];
      if (own.length > 0) return own.map(asSchema);
      return additionalProperties === undefined ? [] : [asSchema(additionalProperties)];
    });
  }

  /** The schemas of an array's item at an index. */
  item(index: number): Schemas {
    return this.parts.flatMap(({ prefixItems, items }) => {
      const item = listOf(prefixItems)[index] ?? items;
      return item === undefined ? [] : [asSchema(item)];
    });
  }

  /** How many of an array's first items have schemas of their own. */
  get prefixLength(): number {
    return Math.max(0, ...this.parts.map((part) => listOf(part.prefixItems).length));
  }

  #candidates(): readonly unknown[] | undefined {
    const listed = this.parts.map(valuesOf).find((values) => Array.isArray(values));
    const typeOf = (value: unknown): unknown => jsonTypeOf(value)?.replace('integer', 'number');
    if (listed) return listed.filter((value) => typeOf(value) === this.type);
    if (this.type === 'null') return [null];
    if (this.type === 'boolean') return [true, false];
    if (this.type !== 'number') return this.size[0] > this.size[1] ? [] : undefined;
    const [low, high] = [this.bound(1).value, this.bound(-1).value];
    if (low >= high) return [low];
    if (high - low >= MAX_LISTED_INTEGERS || !this.steps.some(Number.isInteger)) return undefined;
    return Array.from({ length: high - low + 1 }, (_, offset) => low + offset);
  }
}

/** Finds the shapes of schemas whose references all resolve in one place. */
export class Shapes {
  readonly resolve: Resolve;
  readonly #ids = new Map<JsonSchema, number>();
  readonly #logic = new Map<JsonSchema, Logic>();
  readonly #shapes = new Map<string, readonly Shape[] | undefined>();

  constructor(resolve: Resolve) {
    this.resolve = resolve;
  }

  /** A text that is the same for the same schemas, through whichever reference they are reached. */
  keyOf(schemas: Schemas): string {
    const ids = schemas.map((given) => {
      const schema = hasOnly(given, '$ref') ? this.resolve(String(given.$ref)) : given;
      if (!this.#ids.has(schema)) this.#ids.set(schema, this.#ids.size);
      return this.#ids.get(schema);
    });
    return [...new Set(ids)].sort().join();
  }

  /** The shapes that together hold all the values of some schemas; undefined if too many. */
  of(schemas: Schemas): readonly Shape[] | undefined {
    const key = this.keyOf(schemas);
    if (this.#shapes.has(key)) return this.#shapes.get(key);
    const shapes = this.#multiply(schemas)?.flatMap((parts) => this.#splitByType(parts));
    this.#shapes.set(key, shapes);
    return shapes;
  }

  #logicOf(schema: JsonSchema): Logic {
    const logic = this.#logic.get(schema) ?? readLogic(schema, this.resolve);
    this.#logic.set(schema, logic);
    return logic;
  }

  /** For each way to choose among the alternatives, the schemas that then apply. */
  #multiply(schemas: Schemas): Schemas[] | undefined {
    const finished: Schemas[] = [];
    const open = [new Set(schemas)];
    for (let parts = open.pop(); parts; parts = open.pop()) {
      // A set's iterator also visits what is added on the way.
      for (const part of parts) for (const member of this.#logicOf(part).all) parts.add(member);
      const list = [...parts];
      if (parts.has(NOTHING)) continue;
      const choice = list
        .flatMap((part) => this.#logicOf(part).choices)
        .find((alternatives) => !alternatives.some((one) => parts.has(one)));
      if (choice) open.push(...choice.toReversed().map((one) => new Set([...list, one])));
      else finished.push(list);
      if (finished.length + open.length > MAX_COMBINATIONS) return undefined;
    }
    return finished;
  }

  #splitByType(parts: Schemas): Shape[] {
    const excluded = parts.flatMap((part) => this.#logicOf(part).excluded);
    return TYPES.filter((type) => parts.every((part) => allowsType(part, type)))
      .map((type) => new Shape(type, parts, excluded, this.resolve))
      .filter(({ values }) => values?.length !== 0);
  }
}
