// Decides which schemas get a function of their own.
import { allRules, anywhere, childSchemas } from '../analysis/graph.js';
import type { SchemaNode } from '../schema/node.js';
import type { FunctionBuilder } from './function-builder.js';
import type { Mode } from './mode.js';

/** A schema with more nodes gets a function of its own, which all its uses share. */
const LARGEST_INLINED_SCHEMA = 40;
/** V8 optimizes a long function late, and a very long one never. */
const LARGEST_FUNCTION = 120;
/** A node that writes bytes takes about three times the code. */
const LARGEST_WRITING_FUNCTION = 48;

/** Whether to inline a schema's code in the current function. One without children always is. */
export function fitsInline(builder: FunctionBuilder, node: SchemaNode, mode: Mode): boolean {
  if (!node.kind.children && !node.options.tests) return true;
  if (isWorthMemoizing(node)) return false;
  const size = countNodes(node, LARGEST_INLINED_SCHEMA + 1);
  const budget = mode.task === 'write' ? LARGEST_WRITING_FUNCTION : LARGEST_FUNCTION;
  return size === 1 || (size <= LARGEST_INLINED_SCHEMA && builder.size + size <= budget);
}

/** Counts the nodes that inlining would generate, and stops at `limit`. */
function countNodes(node: SchemaNode, limit: number): number {
  if (!node.kind.children || node.kind.recurs) return 1;
  let count = 1;
  for (const child of childSchemas(node)) {
    if (count >= limit) break;
    count += countNodes(child, limit - count);
  }
  return count;
}

/** Whether the node can give one object to several schemas. */
export function branches(node: SchemaNode): boolean {
  const { tests } = node.options;
  const triesSchemas = tests && allRules(tests).some((rule) => rule.type === 'oneOfType');
  return triesSchemas === true || node.kind.branches?.(node) === true;
}

const leadsToBranching = anywhere((node) => node.kind.recurs === true || branches(node));

/** Whether to keep the node's result for each object: nested branching would multiply the work. */
export function isWorthMemoizing(node: SchemaNode): boolean {
  if (!branches(node)) return false;
  return node.options.tests !== undefined || childSchemas(node).some(leadsToBranching);
}
