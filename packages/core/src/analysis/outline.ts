import { ASTChildKind, type SchemaNode, isNode } from '../schema/node.js';
import { Type } from '../values/type-mask.js';
import { anywhere, childSchemas, leavesOf } from './graph.js';
import { acceptedTypes, producedTypes, readsKeys } from './traits.js';

/** The options of an object for the keys that its shape does not name. */
type ObjectNode = SchemaNode<
  unknown,
  { unknownKeys?: string; patterns?: readonly (readonly [RegExp, SchemaNode])[] }
>;

function isUntyped(node: SchemaNode): boolean {
  return node.kind.isUntyped?.(node) === true;
}

function keepsUnknownKeys({ options }: ObjectNode): boolean {
  return options.unknownKeys === 'keep';
}

/** Whether the value, or a part of it, may be untyped: accepted by `unknown`, `mixed` or `keep`. */
export const holdsUntyped = anywhere((node) => isUntyped(node) || keepsUnknownKeys(node));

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

/** The outlines that belong to one root, so that a recursive schema has finitely many. */
interface Pool {
  readonly numbers: Map<SchemaNode, number>;
  readonly outlines: Map<string, Outline>;
}

/**
 * Tells, while an output is walked, which of its parts a set of schemas describes and which it
 * leaves untyped. It covers all members of a union, since it cannot know which one matched.
 */
export class Outline {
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
  readonly #inheritsUntyped: boolean;
  readonly #pool: Pool;
  readonly #fieldNames: ReadonlySet<string>;
  readonly #patterns: readonly RegExp[];
  readonly #fixedItems: number;
  readonly #parts = new Map<string | number, Part | undefined>();

  static of(nodes: readonly SchemaNode[]): Outline {
    return new Outline(nodes, false, { numbers: new Map(), outlines: new Map() });
  }

  /** `isKept` adds an untyped schema, as for an unknown key that an object keeps. */
  private constructor(
    readonly nodes: readonly SchemaNode[],
    isKept: boolean,
    pool: Pool,
  ) {
    const passed = new Set<SchemaNode>();
    const leaves: ObjectNode[] = nodes.flatMap((node) => leavesOf(node, passed));
    const all = [...passed];
    this.leaves = leaves;
    this.#pool = pool;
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
    this.#fieldNames = new Set(
      leaves.flatMap((leaf) => [...(leaf.kind.fields?.(leaf).keys() ?? [])]),
    );
    this.#patterns = leaves.flatMap(({ options }) => options.patterns ?? []).map(([key]) => key);
    this.#fixedItems = leaves.reduce((most, leaf) => Math.max(most, itemsOf(leaf).length), 0);
  }

  /** Whether the value may be an object. */
  get takesObjects(): boolean {
    const takes = (leaf: SchemaNode): boolean => (acceptedTypes(leaf, false) & Type.object) !== 0;
    return this.#inheritsUntyped || this.leaves.some(takes);
  }

  /** How many items have a schema of their own, in the longest tuple here. */
  get tupleLength(): number {
    const fixed = (leaf: SchemaNode): number =>
      itemsOf(leaf).filter(({ kind }) => kind !== ASTChildKind.INFINITY).length;
    return this.leaves.reduce((most, leaf) => Math.max(most, fixed(leaf)), 0);
  }

  /** The keys that the shapes here name. */
  fieldNames(): string[] {
    return [...this.#fieldNames];
  }

  /** What is said about a key of an object, or an index of a list. `undefined` if it is dropped. */
  partAt(key: string | number): Part | undefined {
    if (this.isOpaque) return { isDeclared: true, outline: this };
    const name = this.#cacheKey(key);
    if (!this.#parts.has(name)) this.#parts.set(name, this.#findPart(key));
    return this.#parts.get(name);
  }

  /** Keys that get the same schemas share a cache key, so that the input cannot grow the cache. */
  #cacheKey(key: string | number): string | number {
    if (typeof key === 'number') return Math.min(key, this.#fixedItems);
    if (this.#fieldNames.has(key)) return `.${key}`;
    return this.#patterns.map((pattern) => (matches(pattern, key) ? '1' : '0')).join('');
  }

  #findPart(key: string | number): Part | undefined {
    const nodes = new Set<SchemaNode>();
    let isDeclared = false;
    let isKept = this.#inheritsUntyped;
    for (const leaf of this.leaves) {
      const own = typeof key === 'number' ? itemAt(leaf, key) : valuesAt(leaf, key);
      for (const node of own) nodes.add(node);
      if (own.length > 0) isDeclared ||= !isUntypedRecord(leaf);
      else isKept ||= typeof key === 'string' && keepsUnknownKeys(leaf);
    }
    if (nodes.size === 0 && !isKept) return undefined;
    return { isDeclared, outline: this.#pooled([...nodes], isKept) };
  }

  #pooled(nodes: readonly SchemaNode[], isKept: boolean): Outline {
    const { numbers, outlines } = this.#pool;
    for (const node of nodes) numbers.set(node, numbers.get(node) ?? numbers.size);
    const name = `${isKept} ${nodes.map((node) => numbers.get(node)).join()}`;
    const outline = outlines.get(name) ?? new Outline(nodes, isKept, this.#pool);
    outlines.set(name, outline);
    return outline;
  }
}

/** `search` ignores the `lastIndex` of a global expression. */
function matches(pattern: RegExp, key: string): boolean {
  return key.search(pattern) >= 0;
}

/** The schemas that an object or a record has for the value under a key. */
export function valuesAt(leaf: ObjectNode, key: string): SchemaNode[] {
  if (!leaf.kind.fields) return recordSchemas(leaf).slice(1);
  const field = leaf.kind.fields(leaf).get(key);
  if (field) return [field];
  const patterns = leaf.options.patterns ?? [];
  return patterns.filter(([pattern]) => matches(pattern, key)).map(([, schema]) => schema);
}

/** The children of a list or a tuple. */
export function itemsOf(leaf: SchemaNode): readonly { kind: ASTChildKind; value: unknown }[] {
  return producedTypes(leaf) === Type.array ? (leaf.kind.children?.(leaf) ?? []) : [];
}

/** The schema that a list or a tuple has for an index, if any. */
export function itemAt(leaf: SchemaNode, index: number): SchemaNode[] {
  const items = itemsOf(leaf);
  const item = items[index] ?? items.find(({ kind }) => kind === ASTChildKind.INFINITY);
  return isNode(item?.value) ? [item.value] : [];
}
