import type { Rule, SchemaNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { branchesOf } from '../schema/variants.js';

/** What a node does with null or absence: take it, refuse it, or hand it to its members. */
export type Treatment = 'accept' | 'refuse' | 'pass';

/** How a node's own options and kind treat an absent value, once defaults are filled. */
export function absenceTreatment(node: SchemaNode, seen: SchemaNode[] = []): Treatment {
  const { optional, required, forbidden } = node.options;
  const setting = required !== undefined || forbidden === true ? true : optional;
  return treatment(node, undefined, setting ?? node.kind.presence?.optional, seen);
}

/** How a node's own options and kind treat null. */
export function nullTreatment(node: SchemaNode, seen: SchemaNode[] = []): Treatment {
  return treatment(node, null, node.options.nullable ?? node.kind.presence?.nullable, seen);
}

function treatment(
  node: SchemaNode,
  empty: null | undefined,
  setting: boolean | undefined,
  seen: SchemaNode[],
): Treatment {
  if (setting !== undefined) return setting ? 'accept' : 'refuse';
  if (seen.includes(node)) return 'refuse';
  const acceptsEmpty = (member: SchemaNode): boolean => mayAccept(member, empty, [...seen, node]);
  return node.kind.acceptsEmpty?.(node, empty, acceptsEmpty) ? 'pass' : 'refuse';
}

function mayAccept(node: SchemaNode, empty: null | undefined, seen: SchemaNode[]): boolean {
  const { options } = node;
  if (options.base !== undefined) return true;
  if (options.conditions) return branchesOf(node).some((branch) => mayAccept(branch, empty, seen));
  if (empty === null && options.stripEmpty && mayAccept(node, undefined, seen)) return true;
  if (empty === undefined && (options.default !== undefined || options.forbidden)) return true;
  if (options.forbidden === true || (empty === null && options.stripEmpty === true)) return false;
  const own = empty === undefined ? absenceTreatment(node, seen) : nullTreatment(node, seen);
  if (!options.tests?.some(demandsValue)) return own !== 'refuse';
  // The tests come after the members, and so see a member's default.
  return own === 'pass' && mayFill(node, []);
}

/** Whether a node, or one that it hands its value to, has a default. */
function mayFill(node: SchemaNode, seen: SchemaNode[]): boolean {
  if (seen.includes(node)) return false;
  if (node.options.default !== undefined) return true;
  const next = node.options.conditions ? branchesOf(node) : (node.kind.members?.(node) ?? []);
  return next.some((member) => mayFill(member, [...seen, node]));
}

/** Whether a rule refuses null and absence. */
export function demandsValue(rule: Rule): boolean {
  return rule.type === 'required' || (rule.type !== 'negate' && rule.rules.some(demandsValue));
}

/** Whether the input may lack the value, under some outcome of refs and conditions. */
export function acceptsAbsent(node: SchemaNode): boolean {
  return mayAccept(node, undefined, []);
}

/** Whether the input may be null, under some outcome of refs and conditions. */
export function acceptsNull(node: SchemaNode): boolean {
  return mayAccept(node, null, []);
}

/** Whether a value that must be in the output is left to a schema that may leave it out. */
export function mayLoseValue(node: SchemaNode): boolean {
  const isAtRisk =
    node.options.conditions ?? node.kind.members?.(node).some((member) => mayOmit(member));
  return Boolean(isAtRisk) && !mayOmit(node);
}

/** Whether the output may lack the value. */
export function mayOmit(node: SchemaNode, seen: SchemaNode[] = []): boolean {
  const { options, kind } = node;
  if (seen.includes(node)) return false;
  if (options.base !== undefined) return true;
  const omits = (member: SchemaNode): boolean => mayOmit(member, [...seen, node]);
  if (options.conditions) return branchesOf(node).some(omits);
  // A raw value is written without its tests, so no rule can demand it there.
  if (options.raw) return acceptsAbsent(node) || absenceTreatment(node) !== 'refuse';
  if (!acceptsAbsent(node)) return false;
  if (options.forbidden) return true;
  // A function or a ref can give `undefined` again.
  const isComputed = typeof options.default === 'function' || isReference(options.default);
  if (options.default !== undefined && !isComputed) return false;
  if (options.tests?.some(demandsValue)) return false;
  const own = absenceTreatment(node);
  if (own !== 'pass') return own === 'accept';
  return kind.acceptsEmpty?.(node, undefined, omits) === true;
}
