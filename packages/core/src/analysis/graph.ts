import { StipuleError } from '../errors/stipule-error.js';
import { ASTChildType, type Rule, type SchemaNode, isNode } from '../schema/node.js';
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

/** A vertex whose links are being made. */
interface Frame {
  readonly vertex: Vertex;
  readonly targets: readonly SchemaNode[];
  readonly lazyLinks: number;
  index: number;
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

/** The graph from a node on. It is built once, without recursion, so a long chain fits the stack. */
function linkGraph(root: SchemaNode): Vertex {
  // A `lazy` function may throw, so nothing is kept before all of it is built.
  const added = new Map<SchemaNode, Vertex>();
  const stack: Frame[] = [];
  const enter = (node: SchemaNode, outerLinks: number): Vertex => {
    const lazyLinks = node.kind.recurs ? outerLinks + 1 : outerLinks;
    if (lazyLinks > MOST_LAZY_LINKS || stack.length > DEEPEST_SCHEMA) throw endlessSchema();
    const vertex: Vertex = { node, ends: [], next: [], results: [], lastSearch: 0 };
    added.set(node, vertex);
    stack.push({ vertex, targets: [...targetsOf(node)], lazyLinks, index: 0 });
    return vertex;
  };
  const start = enter(root, 0);
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const target = frame.targets[frame.index++];
    if (target === undefined) {
      stack.pop();
    } else if (leadsNowhere(target)) {
      frame.vertex.ends.push(target);
    } else {
      const vertex = vertices.get(target) ?? added.get(target) ?? enter(target, frame.lazyLinks);
      frame.vertex.next.push(vertex);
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

function search(start: Vertex, test: number, matches: (node: SchemaNode) => boolean): void {
  const number = ++searchCount;
  start.lastSearch = number;
  const passed = [start];
  const hits: Vertex[] = [];
  for (const vertex of passed) {
    const isHit =
      matches(vertex.node) ||
      vertex.ends.some(matches) ||
      vertex.next.some(({ results }) => results[test] === true);
    if (isHit) {
      hits.push(vertex);
      continue;
    }
    for (const next of vertex.next) {
      if (next.lastSearch === number || next.results[test] !== undefined) continue;
      next.lastSearch = number;
      passed.push(next);
    }
  }
  for (const { results } of passed) results[test] = false;
  if (hits.length > 0) markAncestors(hits, passed, test);
}

/** Sets the test's result for the hits, and for each passed vertex that leads to one. */
function markAncestors(hits: Vertex[], passed: readonly Vertex[], test: number): void {
  const parents = new Map(passed.map((vertex): [Vertex, Vertex[]] => [vertex, []]));
  for (const vertex of passed) {
    for (const next of vertex.next) parents.get(next)?.push(vertex);
  }
  for (let hit = hits.pop(); hit; hit = hits.pop()) {
    if (hit.results[test] === true) continue;
    hit.results[test] = true;
    for (const parent of parents.get(hit) ?? []) hits.push(parent);
  }
}

/**
 * The nodes that finally take a node's own value: itself, or its members and the branches of its
 * conditions. Every node on the way is added to `seen`.
 */
export function leavesOf(root: SchemaNode, seen?: Set<SchemaNode>): SchemaNode[] {
  if (!seen && !root.kind.members && !root.options.conditions) return [root];
  const passed = seen ?? new Set();
  const leaves: SchemaNode[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (passed.has(node)) continue;
    passed.add(node);
    const members = node.options.conditions ? branchesOf(node) : node.kind.members?.(node);
    if (members === undefined) leaves.push(node);
    else for (const member of members.toReversed()) stack.push(member);
  }
  return leaves;
}

function endlessSchema(): StipuleError {
  return new StipuleError(
    'STIPULE_ENDLESS_SCHEMA',
    `The schema does not end within ${MOST_LAZY_LINKS} lazy() links or ${DEEPEST_SCHEMA} levels. ` +
      'If a lazy() builds a new schema on each call, keep that schema in a constant and return ' +
      'it: lazy(() => Tree).',
  );
}
