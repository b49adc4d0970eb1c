import type { Identities } from '../values/equality.js';
import { brandInstances } from './foreign.js';
import type { OptionSpecs } from './option-specs.js';
import type { Reference } from './ref.js';

/** Whether a child is a validator or a plain value. */
export enum ASTChildType {
  VALIDATOR,
  PRIMITIVE,
}

/** How a child sits in its parent: under a name, at a position, or repeated without end. */
export enum ASTChildKind {
  PROPERTY,
  POSITIONAL,
  INFINITY,
}

/** A template with `${name}` placeholders, or a function of the same names. */
export type Message =
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each rule has its own params
  string | ((params: { label: string; value: any; [name: string]: any }) => string);

/** The last argument of every rule. */
export interface RuleOptions {
  /** The code. By default, the rule's own name. */
  readonly name?: string;
  /** Added to the issue's `params`, and available to `message`. */
  readonly params?: Readonly<Record<string, unknown>>;
  readonly message?: Message;
}

/** A check in a schema's `tests`, as data. */
export interface Rule {
  /** The built-in rule that this is, or `'custom'`. */
  readonly type: string;
  readonly name: string;
  readonly arguments: readonly unknown[];
  readonly options: RuleOptions & {
    readonly inclusive?: boolean;
    readonly validateEmpty?: boolean;
    readonly async?: boolean;
  };
  /** The rules inside `negate`, `combine`, `serial` and `between`. */
  readonly rules: readonly Rule[];
}

/** An entry of a schema's `transforms`, as data. A plain function has no name. */
export interface Transform {
  readonly name: string | undefined;
  readonly arguments: readonly unknown[];
  readonly apply: (value: never, identities?: Identities) => unknown;
}

/** What a condition does to a schema: replace it, or merge options into it. */
export type Branch = SchemaNode | Readonly<Record<string, unknown>>;

/** An entry of `conditions`, with every test as a schema. */
export interface NodeCondition {
  readonly when: Readonly<Record<string, SchemaNode>>;
  readonly then?: Branch;
  readonly otherwise?: Branch;
}

/** The options of every kind, in canonical form. */
export interface NodeOptions {
  readonly optional?: boolean;
  readonly required?: Reference;
  readonly forbidden?: boolean | Reference;
  readonly nullable?: boolean;
  readonly default?: unknown;
  readonly stripEmpty?: boolean | Reference;
  readonly raw?: boolean | Reference;
  readonly base?: unknown;
  readonly coerce?: boolean;
  readonly allow?: readonly unknown[] | Reference;
  readonly deny?: readonly unknown[] | Reference;
  readonly tests?: readonly Rule[];
  readonly transforms?: readonly Transform[];
  readonly conditions?: readonly NodeCondition[];
  readonly title?: string;
  readonly detail?: string;
  readonly label?: string | (() => string);
  readonly meta?: unknown;
  readonly typeError?: Message;
  readonly sensitive?: boolean;
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  /** Set by `fromDatabase()`. While writing, it holds for the node and all that is inside it. */
  readonly fromDatabase?: boolean;
}

/** A node as code sees it that needs an object's options for the keys outside its shape. */
export type ObjectNode = SchemaNode<
  unknown,
  {
    unknownKeys?: string;
    stripKeys?: readonly string[];
    /** Those `stripKeys` that `pick` left behind. Another member of a union may still add them. */
    unpicked?: readonly string[];
    patterns?: readonly (readonly [RegExp, SchemaNode])[];
  }
>;

/** A child as its kind lists it. */
export type Child = { readonly key: string | number; readonly kind: ASTChildKind } & (
  | { readonly type: ASTChildType.VALIDATOR; readonly value: SchemaNode }
  | { readonly type: ASTChildType.PRIMITIVE; readonly value: unknown }
);

/** One grammar of the strings that a kind reads, in JSON Schema's terms. */
export interface TextForm {
  /** JSON Schema's name for the format. */
  readonly format?: string;
  /** Anchored, and without flags. */
  readonly pattern?: RegExp;
  readonly minLength?: number;
  readonly maxLength?: number;
  /** Set if the kind checks more than the format and the pattern say. */
  readonly approximate?: true;
  /** Set if such strings are read, but a document need not offer them. */
  readonly tolerated?: true;
}

/** Facts about a kind that need no generated code. The compiler's `Kind` adds its checks. */
export interface KindInfo<Node = SchemaNode> {
  readonly module: string;
  readonly name: string;
  /** Options beyond the common ones. */
  readonly options?: OptionSpecs;
  /** Other names for options. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The kind's defaults for the options `optional` and `nullable`. */
  readonly presence?: { readonly optional?: boolean; readonly nullable?: boolean };
  /** Set on `lazy`, whose member may contain the node itself. */
  readonly recurs?: boolean;
  /** Set if the kind checks nothing itself, and passes every value on to its members. */
  readonly delegatesWholly?: boolean;
  /** Set if the members describe one object together, so a key of one is not unknown to another. */
  readonly mergesMembers?: boolean;
  /** Set if a user's code makes the output, so that its type is not known. */
  readonly opaque?: boolean;
  /** Set if a user's code also turns the output back into JSON. */
  readonly encodes?: boolean;
  /** Set if the kind reads an object by its keys. */
  readonly readsKeys?: true;
  /** Set on the kinds that `defineKind` makes. */
  readonly userDefined?: true;
  /** Throws if the options contradict each other. */
  verify?(node: Node): void;
  /** The type in words: "a string". */
  expected(node: Node): string;
  /** The `Type` bits that the kind reads; by default, those of its members. */
  accepts?(node: Node, coerce: boolean): number;
  /** The `Type` bits that tests and transforms see; by default, those that it reads. */
  produces?(node: Node): number;
  children?(node: Node): readonly Child[];
  /** Schemas in the kind's own options. */
  optionSchemas?(node: Node): readonly SchemaNode[];
  /** The children that validate the whole value, as a union's do, and not a field or an item. */
  members?(node: Node): readonly SchemaNode[];
  /**
   * For a kind whose members decide on `null` and `undefined`: whether they may accept this one.
   */
  acceptsEmpty?(
    node: Node,
    empty: null | undefined,
    acceptsEmpty: (member: SchemaNode) => boolean,
  ): boolean;
  /** The declared fields of an object, which refs can name. */
  fields?(node: Node): ReadonlyMap<string, SchemaNode>;
  /** The only values that the kind accepts. */
  constants?(node: Node): readonly unknown[];
  /**
   * Whether `''` stays a value when text is coerced, or counts as absent. By default, members
   * decide.
   */
  keepsEmptyText?(node: Node): boolean;
  /** Whether several members may validate the same object, so that results are worth memoizing. */
  branches?(node: Node): boolean;
  /** Where the kind reads only some strings: it reads those that fit any of these. */
  textForms?(node: Node, coerce: boolean): readonly TextForm[];
  /** Whether the kind may pass a value on without describing its parts, as `unknown` does. */
  isUntyped?(node: Node): boolean;
  isAsync?(node: Node): boolean;
  /** Whether the kind's output can differ from its input, apart from what children change. */
  changesValue?(node: Node): boolean;
  /**
   * The JSON Schema that a kind from `defineKind` gives for a value that is present and not null.
   */
  jsonSchema?(node: Node, io: 'input' | 'output'): Readonly<Record<string, unknown>> | undefined;
}

interface Facts {
  /** The schemas that the node leads to directly. */
  targets: readonly SchemaNode[] | undefined;
  /** By the number of the question. */
  readonly answers: unknown[];
}

/**
 * A schema as core sees it: a kind, frozen options, and its structure, such as an object's fields.
 */
export abstract class SchemaNode<Structure = unknown, Options = unknown> {
  abstract readonly kind: KindInfo;
  abstract readonly structure: Structure;
  abstract readonly options: NodeOptions & Readonly<Options>;
  #facts: Facts | undefined;

  /** What `analysis/graph.ts` has found out. A WeakMap would double the time to verify a schema. */
  get facts(): Facts {
    return (this.#facts ??= { targets: undefined, answers: [] });
  }

  /** A copy with exactly these options, which must already be checked and normalized. */
  abstract withExactly(options: NodeOptions): SchemaNode;

  /** A copy with a condition's options merged in. They may contradict each other. */
  abstract withBranch(changes: Readonly<Record<string, unknown>>): SchemaNode;
}

brandInstances(SchemaNode.prototype, 'schema');

/** The options as a dictionary. Cast: an interface has no index signature. */
export function byName(options: NodeOptions): Readonly<Record<string, unknown>> {
  return options as Record<string, unknown>;
}

export function isNode(value: unknown): value is SchemaNode {
  return value instanceof SchemaNode;
}

/** A child that is a schema. */
export function schemaChild(key: string | number, value: SchemaNode, kind: ASTChildKind): Child {
  return { type: ASTChildType.VALIDATOR, key, value, kind };
}

/** Children that are schemas, keyed by position. */
export function positionalChildren(nodes: readonly SchemaNode[]): Child[] {
  return nodes.map((node, index) => schemaChild(index, node, ASTChildKind.POSITIONAL));
}

/** Children that are plain values, keyed by position. */
export function primitiveChildren(values: readonly unknown[]): Child[] {
  const kind = ASTChildKind.POSITIONAL;
  return values.map((value, key) => ({ type: ASTChildType.PRIMITIVE, key, value, kind }));
}

/** Memoizes a function of one node, without keeping the node alive. */
export function memoizeByNode<Node extends object, Result>(
  derive: (node: Node) => Result,
): (node: Node) => Result {
  const results = new WeakMap<Node, Result>();
  return (node) => {
    const known = results.get(node);
    // Cast: `undefined` was stored only if it is a `Result`.
    if (known !== undefined || results.has(node)) return known as Result;
    const result = derive(node);
    results.set(node, result);
    return result;
  };
}

/** The value under a key of a map. It is made and stored if there is none yet. */
export function entryIn<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

let nodeCount = 0;

/** A number that no other node has, for cache keys. */
export const numberOf = memoizeByNode<SchemaNode, number>(() => nodeCount++);
