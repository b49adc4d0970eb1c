// Walks and searches over the graph of schemas. None recurses, so a long chain fits the stack.
import { StipuleError } from '../errors/stipule-error.js';
import { ASTChildType, type Rule, type SchemaNode, entryIn, isNode } from '../schema/node.js';
import { branchesOf } from '../schema/variants.js';

/** A longer chain is taken to be endless. A finite model has at most one link for each `lazy`. */
const MOST_LAZY_LINKS = 15_000;
const DEEPEST_SCHEMA = 100_000;

/** Up to this many schemas are quicker to list than to link, and most routes have fewer. */
const LARGEST_LISTED = 64;

/** A schema that leads to others, with what has been found out about it. */
interface Vertex {
  readonly node: SchemaNode;
  /** The schemas that it leads to and that need no vertex: leaves, or all of a small schema. */
  readonly ends: SchemaNode[];
  readonly next: Vertex[];
  /** The result of each test that `anywhere` made, by the test's number. */
  readonly results: (boolean | undefined)[];
  /** The number of the latest search that came by, which saves each search a Set. */
  lastSearch: number;
}

const vertices = new WeakMap<SchemaNode, Vertex>();
let testCount = 0;
let searchCount = 0;

/** Each rule, and the rules inside it. */
export function allRules(rules: readonly Rule[] = []): Rule[] {
  return rules.flatMap((rule) => [rule, ...allRules(rule.rules)]);
}

/** The schemas that a node's value, or a part of it, is handed to. */
export function childSchemas(node: SchemaNode): SchemaNode[] {
  const schemas: SchemaNode[] = [];
  for (const child of node.kind.children?.(node) ?? []) {
    if (child.type === ASTChildType.VALIDATOR) schemas.push(child.value);
  }
  return node.kind.optionSchemas ? [...schemas, ...node.kind.optionSchemas(node)] : schemas;
}

/** The schemas in a node's conditions and rules. Their refs start where the node's do. */
export function attachedSchemas(node: SchemaNode): SchemaNode[] {
  const { conditions, tests } = node.options;
  if (conditions === undefined && tests === undefined) return [];
  return [
    ...(conditions ?? []).flatMap(({ when }) => Object.values(when)),
    ...branchesOf(node),
    ...allRules(tests).flatMap((rule) => rule.arguments.flat().filter(isNode)),
  ];
}

function leadsNowhere({ kind, options }: SchemaNode): boolean {
  return !kind.children && !options.conditions && !options.tests;
}

function targetsOf(node: SchemaNode): Iterable<SchemaNode> {
  const { kind, options } = node;
  const hasOthers = options.conditions ?? options.tests ?? kind.optionSchemas?.(node).length;
  if (hasOthers) return [...childSchemas(node), ...attachedSchemas(node)];
  return kind.fields?.(node).values() ?? childSchemas(node);
}

/** Adds all that a node leads to, parents first. It gives up on a large schema, and on `lazy`. */
function listInto(listed: SchemaNode[], node: SchemaNode): boolean {
  if (node.kind.recurs) return false;
  for (const target of targetsOf(node)) {
    if (listed.push(target) > LARGEST_LISTED) return false;
    if (!leadsNowhere(target) && !listInto(listed, target)) return false;
  }
  return true;
}

function vertexOf(root: SchemaNode): Vertex {
  const known = vertices.get(root);
  if (known) return known;
  const ends: SchemaNode[] = [];
  if (!listInto(ends, root)) return linkGraph(root);
  const vertex: Vertex = { node: root, ends, next: [], results: [], lastSearch: 0 };
  vertices.set(root, vertex);
  return vertex;
}

/** Links all that a node leads to. It goes depth first, to find an endless schema soon. */
function linkGraph(root: SchemaNode): Vertex {
  // A `lazy` function may throw, so nothing is kept before all of it is built.
  const added = new Map<SchemaNode, Vertex>();
  const stack: { vertex: Vertex; depth: number; lazyLinks: number }[] = [];
  const add = (node: SchemaNode, depth: number, outerLinks: number): Vertex => {
    const lazyLinks = node.kind.recurs ? outerLinks + 1 : outerLinks;
    if (lazyLinks > MOST_LAZY_LINKS || depth > DEEPEST_SCHEMA) throw endlessSchema();
    const vertex: Vertex = { node, ends: [], next: [], results: [], lastSearch: 0 };
    added.set(node, vertex);
    stack.push({ vertex, depth, lazyLinks });
    return vertex;
  };
  const start = add(root, 0, 0);
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { vertex, depth, lazyLinks } = top;
    for (const to of targetsOf(vertex.node)) {
      if (leadsNowhere(to)) vertex.ends.push(to);
      else vertex.next.push(vertices.get(to) ?? added.get(to) ?? add(to, depth + 1, lazyLinks));
    }
  }
  for (const vertex of added.values()) vertices.set(vertex.node, vertex);
  return start;
}

/** Whether `matches` holds for a node or any that it leads to, parents first. */
export function someReachable(
  root: SchemaNode,
  matches: (node: SchemaNode) => boolean,
  isSettled: (node: SchemaNode) => boolean = () => false,
): boolean {
  if (leadsNowhere(root)) return matches(root);
  const seen = new Set<Vertex>();
  const stack = [vertexOf(root)];
  for (let vertex = stack.pop(); vertex; vertex = stack.pop()) {
    if (seen.has(vertex) || isSettled(vertex.node)) continue;
    seen.add(vertex);
    if (matches(vertex.node) || vertex.ends.some((end) => matches(end))) return true;
    for (const next of vertex.next.toReversed()) stack.push(next);
  }
  return false;
}

/** A node and all that it leads to, parents first. A small one may come more than once. */
export function allSchemas(root: SchemaNode): SchemaNode[] {
  const all: SchemaNode[] = [];
  someReachable(root, (node) => all.push(node) === 0);
  return all;
}

/** Throws for a schema without end, on which a walk would never finish. */
export function assertFinite(root: SchemaNode): void {
  if (!leadsNowhere(root)) vertexOf(root);
}

/**
 * Makes a memoized test of whether `matches` holds for a node or any that it leads to. One search
 * answers for every node that it passes, so asking about all nodes of a model takes linear time.
 */
export function anywhere(matches: (node: SchemaNode) => boolean): (node: SchemaNode) => boolean {
  const test = testCount++;
  return (root) => {
    if (leadsNowhere(root)) return matches(root);
    const start = vertexOf(root);
    if (start.next.length === 0) {
      return (start.results[test] ??= matches(root) || start.ends.some(matches));
    }
    if (start.results[test] === undefined) search(start, test, matches);
    return start.results[test] === true;
  };
}

/** Goes down until the test holds, and then up again from each such hit. */
function search(start: Vertex, test: number, matches: (node: SchemaNode) => boolean): void {
  const number = (start.lastSearch = ++searchCount);
  const passed = [start];
  const hits = new Set<Vertex>();
  for (const vertex of passed) {
    if (vertex.results[test] ?? (matches(vertex.node) || vertex.ends.some(matches))) {
      hits.add(vertex);
      continue;
    }
    for (const next of vertex.next) {
      if (next.lastSearch !== number && next.results[test] !== false) passed.push(next);
      next.lastSearch = number;
    }
  }
  const parents = new Map<Vertex, Vertex[]>();
  for (const vertex of hits.size > 0 ? passed : []) {
    for (const next of vertex.next) entryIn(parents, next, () => []).push(vertex);
  }
  for (const hit of hits) for (const parent of parents.get(hit) ?? []) hits.add(parent);
  for (const vertex of passed) vertex.results[test] = hits.has(vertex);
}

/** Replaces each schema with those that `expand` gives, at any depth. `seen` gets all on the way. */
export function flatten(
  roots: readonly SchemaNode[],
  expand: (node: SchemaNode) => readonly SchemaNode[] | undefined,
  seen = new Set<SchemaNode>(),
): SchemaNode[] {
  const leaves: SchemaNode[] = [];
  const stack = roots.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    const inner = expand(node);
    if (inner === undefined) leaves.push(node);
    else for (const one of inner.toReversed()) stack.push(one);
  }
  return leaves;
}

/** The schemas that a node hands its whole value to: its conditions' branches, or its members. */
export function delegatesOf(node: SchemaNode): readonly SchemaNode[] | undefined {
  return node.options.conditions ? branchesOf(node) : node.kind.members?.(node);
}

/** The schemas that finally take a node's value: the node itself, or its delegates at any depth. */
export function leavesOf(root: SchemaNode, seen?: Set<SchemaNode>): SchemaNode[] {
  if (!seen && !root.kind.members && !root.options.conditions) return [root];
  return flatten([root], delegatesOf, seen);
}

/** A node, its leaves, and every schema between them. */
export function layersOf(root: SchemaNode): SchemaNode[] {
  const layers = new Set<SchemaNode>();
  leavesOf(root, layers);
  return [...layers];
}

/** The keys that these schemas themselves declare. */
export function fieldNamesOf(nodes: readonly SchemaNode[]): string[] {
  return nodes.flatMap((node) => [...(node.kind.fields?.(node).keys() ?? [])]);
}

function endlessSchema(): StipuleError {
  return new StipuleError(
    'STIPULE_ENDLESS_SCHEMA',
    `The schema does not end within ${MOST_LAZY_LINKS} lazy() links or ${DEEPEST_SCHEMA} levels. ` +
      'If a lazy() builds a new schema on each call, keep that schema in a constant and return ' +
      'it: lazy(() => Tree).',
  );
}
