import { isArray, isPlainObject } from '../values/objects.js';
import { type Branch, type NodeOptions, type SchemaNode, isNode, memoizeByNode } from './node.js';
import { invalidArgument } from './option-specs.js';

const KEPT_BY_REPLACEMENT = ['sensitive', 'label', 'title', 'detail'] as const;

const internalCopies = new WeakSet<SchemaNode>();

/** Checks that a user passed a schema to the function `owner`, and returns it as a node. */
export function toNode(value: unknown, owner: string, expected = 'a schema'): SchemaNode {
  if (isNode(value)) return value;
  throw invalidArgument(owner, expected, value, remedyFor(value));
}

/** The likely remedy for a value that was passed in place of a schema. */
function remedyFor(given: unknown): string | undefined {
  if (given === undefined) {
    return 'If the schema is declared later, or refers to itself, wrap it in lazy(() => schema).';
  }
  if (typeof given === 'function') return 'If it is a kind, call it: string(), not string.';
  if (isArray(given)) return 'Write list(item), tuple(items) or union(members).';
  if (!isPlainObject(given)) return undefined;
  return Object.values(given).some(isNode)
    ? 'Wrap the fields in nested({ ... }).'
    : 'If it is a definition, build it with createSchema().';
}

/** Like `toNode`, for an array of at least `least` schemas. */
export function toNodes(values: unknown, owner: string, least = 1): readonly SchemaNode[] {
  if (!Array.isArray(values) || values.length < least) {
    throw invalidArgument(owner, `an array of ${least ? 'one or more ' : ''}schemas`, values);
  }
  return Object.freeze(Array.from(values, (value) => toNode(value, owner, 'only schemas')));
}

/** A copy of the options without these. */
export function optionsWithout(options: NodeOptions, ...names: readonly string[]): NodeOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));
}

/** Whether core made this copy to apply `base` or a condition. Plugins only see the original. */
export function isInternalCopy(node: SchemaNode): boolean {
  return internalCopies.has(node);
}

function internalCopy(node: SchemaNode, options: NodeOptions): SchemaNode {
  const copy = node.withExactly(options);
  internalCopies.add(copy);
  return copy;
}

/** The schema that checks a node's `base`. */
export const withoutBase = memoizeByNode((node: SchemaNode) =>
  internalCopy(node, optionsWithout(node.options, 'base')),
);

/** The schema that checks a node's default. */
export const withoutDefault = memoizeByNode((node: SchemaNode) =>
  internalCopy(node, optionsWithout(node.options, 'default')),
);

/** The schema that applies when the node's conditions have these outcomes. */
export function variantOf(node: SchemaNode, outcomes: readonly boolean[]): SchemaNode {
  const branches = (node.options.conditions ?? []).map((condition, index) =>
    outcomes[index] ? condition.then : condition.otherwise,
  );
  return applyBranches(node, branches);
}

/** The node with each branch applied alone, and also with none if all conditions can be skipped. */
export const branchesOf = memoizeByNode((node: SchemaNode): readonly SchemaNode[] => {
  const { conditions = [] } = node.options;
  if (conditions.length === 0) return [];
  const branches: (Branch | undefined)[] = conditions
    .flatMap(({ then, otherwise }) => [then, otherwise])
    .filter((branch) => branch !== undefined);
  const isAlwaysChanged = conditions.some(({ then, otherwise }) => then && otherwise);
  if (!isAlwaysChanged) branches.push(undefined);
  return branches.map((branch) => applyBranches(node, [branch]));
});

function applyBranches(node: SchemaNode, branches: readonly (Branch | undefined)[]): SchemaNode {
  let variant = internalCopy(node, optionsWithout(node.options, 'conditions'));
  for (const branch of branches) {
    if (branch === undefined) continue;
    variant = isNode(branch) ? replace(variant, branch) : variant.withBranch(branch);
    if (!isNode(branch)) internalCopies.add(variant);
  }
  return variant;
}

function replace(node: SchemaNode, replacement: SchemaNode): SchemaNode {
  const kept = KEPT_BY_REPLACEMENT.filter((name) => node.options[name] !== undefined);
  if (kept.length === 0) return replacement;
  const inherited = Object.fromEntries(kept.map((name) => [name, node.options[name]]));
  const secrecy = node.options.sensitive ? { sensitive: true } : {};
  return replacement.withExactly({ ...inherited, ...replacement.options, ...secrecy });
}
