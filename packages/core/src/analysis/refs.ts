import { byName, memoizeByNode, type SchemaNode } from '../schema/node.js';
import { type FieldTarget, type Reference, isReference, referTo } from '../schema/ref.js';
import { allRules, anywhere, attachedSchemas, childSchemas } from './graph.js';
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
  /** Whether the ref decides the value, and does not only constrain it. */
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

const refersToRoot = anywhere((node) => ownUses(node).some(({ target }) => target.up === Infinity));

const reachTests: ((node: SchemaNode) => boolean)[] = [];

/** Whether a node, or any inside it, has a relative ref that goes up so many objects or more. */
function goesUp(node: SchemaNode, levels: number): boolean {
  const isFar = ({ target: { up } }: FieldUse): boolean => up >= levels && up !== Infinity;
  return (reachTests[levels] ??= anywhere((inner) => ownUses(inner).some(isFar)))(node);
}

/** A schema, and the keys that lead to it from where a search began. */
type Visit = readonly [node: SchemaNode, from: readonly string[]];

/** A longer path is cut, or the paths of a model with a long chain would take quadratic space. */
const LONGEST_PATH = 64;

function visitsBelow(node: SchemaNode, from: readonly string[]): Visit[] {
  const under = (key: string): readonly string[] =>
    from.length < LONGEST_PATH ? [...from, key] : from;
  const fields = node.kind.fields?.(node);
  const others = fields ? (node.kind.optionSchemas?.(node) ?? []) : childSchemas(node);
  return [
    ...attachedSchemas(node).map((attached): Visit => [attached, from]),
    ...Array.from(fields ?? [], ([key, field]): Visit => [field, under(key)]),
    ...others.map((other): Visit => [other, fields ? under('*') : from]),
  ];
}

function findOutwardUses(root: SchemaNode, includesRootRefs: boolean): readonly FieldUse[] {
  let farthest = 0;
  while (goesUp(root, farthest + 1)) farthest++;
  const seenAtDepth: Set<SchemaNode>[] = [];
  // Where only refs from the root can lead out, the depth no longer matters.
  const seenDeeper = new Set<SchemaNode>();
  const farRefs = new Set<string | undefined>();
  const uses: FieldUse[] = [];
  const stack: Visit[] = [[root, []]];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const [node, from] = visit;
    const depth = from.length;
    const isNear = depth <= farthest && goesUp(node, depth);
    if (!isNear && !(includesRootRefs && refersToRoot(node))) continue;
    const seen = isNear ? (seenAtDepth[depth] ??= new Set()) : seenDeeper;
    if (seen.has(node)) continue;
    seen.add(node);
    for (const use of ownUses(node)) {
      const up = use.target.up - depth;
      const isFar = depth >= LONGEST_PATH;
      if (up < 0 || (isFar && farRefs.has(use.ref.path))) continue;
      if (isFar) farRefs.add(use.ref.path);
      uses.push({ ...use, target: { ...use.target, up }, from });
    }
    for (const next of visitsBelow(node, from).reverse()) stack.push(next);
  }
  return uses;
}

const allOutwardUses = memoizeByNode((node: SchemaNode) => findOutwardUses(node, true));

/** The refs inside a node that lead to a field outside it, or start at the root. */
export function outwardUses(node: SchemaNode): readonly FieldUse[] {
  return refersToFields(node) ? allOutwardUses(node) : [];
}

/** Like `outwardUses`, but it may leave out the refs from the root, and so need not search far. */
export function nearbyUses(node: SchemaNode): readonly FieldUse[] {
  return refersToFields(node) ? findOutwardUses(node, false) : [];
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
  if (![...fields.values()].some(holdsSensitive)) return new Set();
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
