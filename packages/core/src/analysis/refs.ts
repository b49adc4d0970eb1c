import { byName, memoizeByNode, type SchemaNode } from '../schema/node.js';
import { type FieldTarget, type Reference, isReference, referTo } from '../schema/ref.js';
import { allRules, anywhere, attachedSchemas, childSchemas, someReachable } from './graph.js';
import { holdsSensitive } from './traits.js';

/** Options that decide what a value is, so that a circle of them has no answer. */
const SHAPING_OPTIONS = new Set(['default', 'stripEmpty', 'raw']);

/** A ref to a field, as seen from a node that holds it. */
export interface FieldUse {
  readonly ref: Reference;
  /** The node that has the ref in its options. */
  readonly holder: SchemaNode;
  /** Counted from the object that encloses the node. */
  readonly target: FieldTarget;
  /** The keys from the node down to the field that has the ref. */
  readonly from: readonly string[];
  /** Whether the ref decides the value, and does not only judge it. */
  readonly shapesValue: boolean;
}

function ownUses(holder: SchemaNode): FieldUse[] {
  const { options } = holder;
  const uses: FieldUse[] = [];
  const collect = (setting: unknown, shapesValue: boolean): void => {
    if (Array.isArray(setting)) {
      for (const entry of setting) collect(entry, shapesValue);
    } else if (isReference(setting) && setting.target.source === 'field') {
      uses.push({ ref: setting, holder, target: setting.target, from: [], shapesValue });
    }
  };
  for (const name of Object.keys(options)) {
    if (name !== 'meta') collect(byName(options)[name], SHAPING_OPTIONS.has(name));
  }
  if (!options.tests && !options.conditions) return uses;
  for (const rule of allRules(options.tests)) collect(rule.arguments, false);
  for (const { when } of options.conditions ?? []) collect(Object.keys(when).map(referTo), true);
  return uses;
}

/** Whether a node, or any inside it, refers to a field. */
export const refersToFields = anywhere((node) => mayHoldRef(node) && ownUses(node).length > 0);

/** Most options are numbers, flags and text. */
function mayHoldRef({ options }: SchemaNode): boolean {
  for (const name in options) if (typeof byName(options)[name] === 'object') return true;
  return false;
}

function farthestReach(root: SchemaNode): number {
  let farthest = 0;
  someReachable(root, (node) => {
    for (const { target } of ownUses(node)) {
      if (target.up !== Infinity) farthest = Math.max(farthest, target.up);
    }
    return false;
  });
  return farthest;
}

const findOutwardUses = memoizeByNode((root: SchemaNode): readonly FieldUse[] => {
  // Below this depth only refs from the root lead out, so deeper visits are all alike.
  const deepest = farthestReach(root) + 1;
  const seenAt = Array.from({ length: deepest + 1 }, () => new Set<SchemaNode>());
  const uses: FieldUse[] = [];
  const visit = (node: SchemaNode, from: readonly string[]): void => {
    const seen = seenAt[Math.min(from.length, deepest)];
    if (!seen || seen.has(node) || !refersToFields(node)) return;
    seen.add(node);
    for (const use of ownUses(node)) {
      const up = use.target.up - from.length;
      if (up >= 0) uses.push({ ...use, target: { ...use.target, up }, from });
    }
    for (const attached of attachedSchemas(node)) visit(attached, from);
    const fields = node.kind.fields?.(node);
    for (const [key, field] of fields ?? []) visit(field, [...from, key]);
    const others = fields ? (node.kind.optionSchemas?.(node) ?? []) : childSchemas(node);
    for (const other of others) visit(other, fields ? [...from, '*'] : from);
  };
  visit(root, []);
  return uses;
});

/** The refs inside a node that lead to a field outside it, or start at the root. */
export function outwardUses(node: SchemaNode): readonly FieldUse[] {
  return refersToFields(node) ? findOutwardUses(node) : [];
}

/** The keys of the siblings that a field may refer to. */
function siblingsUsedBy(field: SchemaNode): string[] {
  return outwardUses(field)
    .filter(({ target }) => target.up === 0 || target.up === Infinity)
    .flatMap(({ target }) => target.keys.slice(0, 1));
}

/**
 * The keys of an object in an order that puts a ref's target first, where no circle prevents it.
 */
export function evaluationOrder(fields: ReadonlyMap<string, SchemaNode>): string[] {
  const seen = new Set<string>();
  const order: string[] = [];
  const visit = (key: string): void => {
    const field = fields.get(key);
    if (field === undefined || seen.has(key)) return;
    seen.add(key);
    siblingsUsedBy(field).forEach(visit);
    order.push(key);
  };
  for (const key of fields.keys()) visit(key);
  return order;
}

/** The keys whose values would give a sensitive one away, because a ref ties them to it. */
export function keysTiedToSecrets(fields: ReadonlyMap<string, SchemaNode>): Set<string> {
  const ties = [...fields].flatMap(([key, field]) =>
    siblingsUsedBy(field).map((sibling) => [key, sibling]),
  );
  const tied = new Set<string>();
  const isSecret = (key: string): boolean => {
    const field = fields.get(key);
    return tied.has(key) || (field !== undefined && holdsSensitive(field));
  };
  for (let known = -1; known !== tied.size;) {
    known = tied.size;
    for (const key of ties.filter((pair) => pair.some(isSecret)).flat()) tied.add(key);
  }
  return tied;
}
