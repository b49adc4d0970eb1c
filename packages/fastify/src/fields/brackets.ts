import type { Decoding } from './decoding.js';
import { fieldFor, type FieldPlan } from './fields.js';
import type { ValueShape } from './value-shape.js';
import { createValues, isValues, type Values } from './values.js';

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

/** Builds objects from names with brackets. Numbered keys become lists in a later step. */
export class BracketTree {
  readonly root = createValues();
  /** The objects that brackets made, as opposed to those that were given as values. */
  readonly #branches = new Set<unknown>();

  constructor(private readonly decoding: Decoding) {}

  /** Whether a name is well formed and within the limits. If not, it is refused. */
  checkName(name: FieldName): name is FieldName & { keys: readonly string[] } {
    const { base, keys } = name;
    if (keys !== undefined)
      return keys.length === 0 || this.decoding.countNested(base, keys.length);
    const expectation =
      'must be written as name[key], name[] or, for items with keys, name[0][key]';
    this.decoding.refusal.add([base], 'style', expectation, { reason: 'brackets' });
    return false;
  }

  add(path: readonly string[], value: unknown): void {
    let parent: Values = this.root;
    for (const [index, key] of path.entries()) {
      const existing = parent[key];
      const isLeaf = index === path.length - 1;
      if (existing !== undefined && this.#branches.has(existing) === isLeaf) {
        const expectation = 'must have a value or keys, but not both';
        const params = { reason: 'valueAndKeys' };
        return this.decoding.refusal.add(path.slice(0, index + 1), 'style', expectation, params);
      }
      if (isLeaf) {
        parent[key] = existing === undefined ? value : [existing, value].flat();
      } else {
        parent = parent[key] = isValues(existing) ? existing : createValues();
        this.#branches.add(parent);
      }
    }
  }
}
