import { takesBrackets, type FieldPlan } from './fields.js';
import type { Refusal } from './refusal.js';
import { createValues, type Values } from './values.js';

const BRACKETED = /^[^[\]]+(?:\[[^[\]]+\])*(?:\[\])?$/;

/** Whether any name has a bracket, and so may need `nestBrackets`. */
export function hasBrackets(values: Values, { location }: FieldPlan): boolean {
  if (!takesBrackets(location)) return false;
  for (const name in values) if (name.includes('[')) return true;
  return false;
}

/** The name of the field that `filter[name]` or `tags[]` belongs to. */
export function baseNameOf(key: string, fields: FieldPlan): string {
  const bracket = key.indexOf('[');
  return bracket <= 0 || fields.named.has(key) ? key : key.slice(0, bracket);
}

/** Turns `a[b]=1` into an object and `a[]=1` into a list, for the fields that the schema knows. */
export function nestBrackets(
  flat: Values,
  fields: FieldPlan,
  maxDepth: number,
  refusal: Refusal,
): Values {
  const root = createValues();
  const made = new Set<unknown>();
  for (const key of Object.keys(flat)) {
    const base = baseNameOf(key, fields);
    const isKnown =
      fields.named.has(base) || (fields.unnamed !== undefined && isNestable(key, base, fields));
    if (base === key || !isKnown) {
      place(root, [key], flat[key], made, refusal);
    } else if (!BRACKETED.test(key)) {
      refusal.add([base], 'style', 'must be written as name[key] or name[]');
    } else {
      const isList = key.endsWith('[]');
      const path = key.split(/[[\]]+/).filter(Boolean);
      if (path.length - 1 > maxDepth) {
        refusal.add([base], 'depth', `must be nested at most ${maxDepth} deep`);
      } else {
        place(root, path, isList ? [flat[key]].flat() : flat[key], made, refusal);
      }
    }
  }
  return root;
}

/** In a record of texts, `page[size]` is a key. */
function isNestable(key: string, base: string, { unnamed }: FieldPlan): boolean {
  return unnamed?.isObject === true || key === `${base}[]`;
}

function place(
  root: Values,
  path: readonly string[],
  value: unknown,
  made: Set<unknown>,
  refusal: Refusal,
): void {
  let parent = root;
  for (const [index, key] of path.entries()) {
    const existing = parent[key];
    const isLeaf = index === path.length - 1;
    if (existing !== undefined && made.has(existing) === isLeaf) {
      refusal.add(path.slice(0, index + 1), 'style', 'must have a value or keys, but not both');
      return;
    }
    if (isLeaf) {
      parent[key] = existing === undefined ? value : [existing, value].flat();
    } else {
      // Cast: what is not a record of ours was refused above.
      parent = (parent[key] ??= createValues()) as Values;
      made.add(parent);
    }
  }
}
