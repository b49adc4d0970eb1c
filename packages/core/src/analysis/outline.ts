import {
  ASTChildKind,
  type Child,
  type ObjectNode,
  type SchemaNode,
  entryIn,
  isNode,
  numberOf,
} from '../schema/node.js';
import { Type } from '../values/type-mask.js';
import { childSchemas, delegatesOf, fieldNamesOf, flatten, leavesOf } from './graph.js';
import { acceptedTypes, holdsUntyped, isUntyped, producedTypes, readsKeys } from './traits.js';

/** The key and value schemas of a record. */
function recordSchemas(leaf: SchemaNode): SchemaNode[] {
  return readsKeys(leaf) && !leaf.kind.fields ? childSchemas(leaf) : [];
}

/** Whether this is a record such as `record(string(), unknown())`, which says only "any object". */
function isUntypedRecord(leaf: SchemaNode): boolean {
  const [key, value] = recordSchemas(leaf);
  if (!key || !value) return false;
  return (
    leavesOf(value).every(isUntyped) &&
    !leavesOf(key).every(({ kind }) => kind.constants !== undefined)
  );
}

/** What one schema, or several, say about the value under a key or an index. */
interface Part {
  /** Set where a schema names the key, and does not merely keep it. */
  readonly isDeclared: boolean;
  readonly outline: Outline;
}

/**
 * Tells, while an output is walked, which of its parts a set of schemas describes and which it
 * leaves untyped. It covers all members of a union, since it cannot know which one matched.
 */
class Outline {
  /** Whether at least one of the schemas leaves the value untyped. */
  readonly mayBeUntyped: boolean;
  /** Whether all of the schemas leave the value untyped. */
  readonly isUntyped: boolean;
  /** Whether the value, or any part of it, may be left untyped. */
  readonly leadsToUntyped: boolean;
  /** Whether no schema here says more about an object than that it is one. */
  readonly takesAnyObject: boolean;
  /** The schemas that finally read the value. */
  readonly leaves: readonly ObjectNode[];
  /** Set where a user's code makes the output, which then counts as described throughout. */
  readonly isOpaque: boolean;
  /** What is said about a key of an object, or an index of a list. `undefined` if it is dropped. */
  readonly partAt: (key: string | number) => Part | undefined;
  readonly #inheritsUntyped: boolean;

  /** `isKept` adds an untyped schema, as for an unknown key that an object keeps. */
  constructor(
    readonly nodes: readonly SchemaNode[],
    isKept: boolean,
    /** The outlines under one root are shared, so that a recursive schema has finitely many. */
    private readonly pool: Map<string, Outline>,
  ) {
    const passed = new Set<SchemaNode>();
    const leaves = flatten(nodes, delegatesOf, passed);
    const all = [...passed];
    this.leaves = leaves;
    this.isOpaque = all.some(({ kind }) => kind.opaque === true || kind.userDefined === true);
    this.#inheritsUntyped = isKept || all.some(isUntyped);
    this.mayBeUntyped = this.#inheritsUntyped && !all.some(({ options }) => options.transforms);
    this.isUntyped = this.mayBeUntyped && !this.isOpaque && leaves.every(isUntyped);
    this.leadsToUntyped = isKept || nodes.some(holdsUntyped);
    const objects = leaves.filter((leaf) => producedTypes(leaf) & Type.object);
    this.takesAnyObject =
      !this.isOpaque &&
      objects.length > 0 &&
      objects.every((leaf) => isUntyped(leaf) || isUntypedRecord(leaf));
    this.partAt = this.isOpaque
      ? () => ({ isDeclared: true, outline: this })
      : memoizeByKey(leaves, (key) => this.#findPart(key));
  }

  /** Whether the value may be an object. */
  get takesObjects(): boolean {
    const takes = (leaf: SchemaNode): boolean => (acceptedTypes(leaf, false) & Type.object) !== 0;
    return this.#inheritsUntyped || this.leaves.some(takes);
  }

  #findPart(key: string | number): Part | undefined {
    const nodes = new Set<SchemaNode>();
    let isDeclared = false;
    let isKept = this.#inheritsUntyped;
    for (const leaf of this.leaves) {
      const own = partsAt(leaf, key);
      for (const node of own) nodes.add(node);
      if (own.length > 0) isDeclared ||= !isUntypedRecord(leaf);
      else isKept ||= typeof key === 'string' && leaf.options.unknownKeys === 'keep';
    }
    if (nodes.size === 0 && !isKept) return undefined;
    const name = `${isKept} ${[...nodes].map(numberOf).join()}`;
    const outline = entryIn(this.pool, name, () => new Outline([...nodes], isKept, this.pool));
    return { isDeclared, outline };
  }
}

export type { Outline };

/** The outline of some schemas of one value. */
export function outlineOf(nodes: readonly SchemaNode[]): Outline {
  return new Outline(nodes, false, new Map());
}

/**
 * Memoizes a question about a key or an index of these schemas' value. The keys that get the same
 * schemas share one answer, so that the input cannot grow the cache.
 */
export function memoizeByKey<Answer>(
  leaves: readonly ObjectNode[],
  find: (key: string | number) => Answer,
): (key: string | number) => Answer {
  const stripped = leaves.flatMap(({ options }) => options.stripKeys ?? []);
  const names = new Set([...fieldNamesOf(leaves), ...stripped]);
  const patterns = leaves.flatMap(({ options }) => options.patterns ?? []);
  const items = leaves.reduce((most, leaf) => Math.max(most, itemsOf(leaf).length), 0);
  const answers = new Map<string | number, Answer>();
  return (key) => {
    let entry: string | number;
    if (typeof key === 'number') entry = Math.min(key, items);
    else if (names.has(key)) entry = `.${key}`;
    else entry = patterns.map(([pattern]) => matches(pattern, key)).join();
    if (!answers.has(entry)) answers.set(entry, find(key));
    // Cast: the answer has just been stored.
    return answers.get(entry) as Answer;
  };
}

/** `search` ignores the `lastIndex` of a global expression. */
function matches(pattern: RegExp, key: string): boolean {
  return key.search(pattern) >= 0;
}

/** The schemas that this very node has for the value under a key, or at an index. */
export function partsAt(leaf: ObjectNode, key: string | number): SchemaNode[] {
  if (typeof key === 'number') {
    const items = itemsOf(leaf);
    const item = items[key] ?? items.find(({ kind }) => kind === ASTChildKind.INFINITY);
    return isNode(item?.value) ? [item.value] : [];
  }
  if (!leaf.kind.fields) return recordSchemas(leaf).slice(1);
  const field = leaf.kind.fields(leaf).get(key);
  if (field) return [field];
  const patterns = leaf.options.patterns ?? [];
  return patterns.filter(([pattern]) => matches(pattern, key)).map(([, schema]) => schema);
}

/** The children of a list or a tuple. */
function itemsOf(leaf: SchemaNode): readonly Child[] {
  return producedTypes(leaf) === Type.array ? (leaf.kind.children?.(leaf) ?? []) : [];
}

/** The schemas that a tuple has for single positions. */
export function fixedItemsOf(leaf: SchemaNode): SchemaNode[] {
  const fixed = itemsOf(leaf).filter(({ kind }) => kind !== ASTChildKind.INFINITY);
  return fixed.map(({ value }) => value).filter(isNode);
}
