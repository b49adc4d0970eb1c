import { fieldFor, toField, type Field, type FieldPlan } from './fields.js';
import type { ValueShape } from './value-shape.js';

/** A name taken apart: `rows[0][tags][]` has the keys `0` and `tags`, and appends. */
export interface FieldName {
  readonly base: string;
  /** Undefined if the brackets are malformed. */
  readonly keys: readonly string[] | undefined;
  /** Whether it ends in `[]`. */
  readonly appends: boolean;
}

const INDEX = /^(?:0|[1-9]\d*)$/;
const STARTS_AS_ITEM = /^\[\d*\]/;
const BRACKETS = /^(?:\[[^[\]]+\])*$/;
const NO_KEYS: readonly string[] = [];

/** Whether a key is a position in a list. */
export function isIndex(key: string): boolean {
  return INDEX.test(key);
}

/** Reads the brackets of a name, if it belongs to a field that the schema knows. */
export function parseName(name: string, plan: FieldPlan): FieldName {
  const start = plan.takesBrackets ? name.indexOf('[') : -1;
  if (start <= 0 || !hasBracketMeaning(name, start, plan)) {
    return { base: name, keys: NO_KEYS, appends: false };
  }
  const base = name.slice(0, start);
  const appends = name.endsWith('[]');
  const brackets = name.slice(start, appends ? -2 : undefined);
  if (brackets === '') return { base, keys: NO_KEYS, appends };
  const keys = BRACKETS.test(brackets) ? brackets.slice(1, -1).split('][') : undefined;
  return { base, keys, appends };
}

function hasBracketMeaning(name: string, start: number, plan: FieldPlan): boolean {
  const declares = (key: string): boolean =>
    plan.named.has(key) || plan.spread.some(([, object]) => object.named.has(key));
  if (declares(name)) return false;
  const base = name.slice(0, start);
  if (declares(base)) return true;
  // In a record of texts, `page[size]` is a key.
  const shape = fieldFor(base, plan)?.shape;
  const brackets = name.slice(start);
  if (shape === undefined) return false;
  return shape.isObject || brackets === '[]' || (shape.isList && STARTS_AS_ITEM.test(brackets));
}

/** The field of a value inside an object, as `filter[tags]` is, if it is a list with a style. */
export function innerListOf(
  shape: ValueShape | undefined,
  { location }: FieldPlan,
): Field | undefined {
  const isFlatList =
    shape?.isList && !shape.isObject && !shape.items.some((one) => one.isContainer);
  return shape && isFlatList ? toField(shape, location) : undefined;
}

/** The shapes that may get the value under one more key. A lone value is a list of one. */
export function shapesUnder(shapes: readonly ValueShape[], key: string): ValueShape[] {
  return withItems(
    shapes.flatMap((shape) => [shape.field(key), isIndex(key) ? shape.item(+key) : undefined]),
  );
}

/** The shapes, with the items of those that are lists, at any depth. */
export function withItems(shapes: readonly (ValueShape | undefined)[]): ValueShape[] {
  const all = new Set(shapes.filter((shape) => shape !== undefined));
  for (const shape of all) for (const item of shape.items) all.add(item);
  return [...all];
}
