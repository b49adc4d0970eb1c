// What a schema takes, in words.
import type { SchemaNode } from '../schema/node.js';
import { alternatives } from '../schema/wording.js';
import { layersOf, leavesOf } from './graph.js';

/** Whether the node is sensitive, or a schema that takes the same value is. */
export function isSensitive(node: SchemaNode): boolean {
  return layersOf(node).some(({ options }) => options.sensitive);
}

/** A node's type in words, for a message. Where the value is secret, no constant is spelled out. */
export function expectedType(node: SchemaNode, isSecret: boolean): string {
  const leaves = leavesOf(node);
  const hides = isSecret || isSensitive(node);
  if (!hides || leaves.every((leaf) => !leaf.kind.constants)) return node.kind.expected(node);
  return alternatives(
    leaves.map((leaf) => (leaf.kind.constants ? 'an allowed value' : leaf.kind.expected(leaf))),
  );
}

/** The types of the nodes that finally take a node's value, in words. */
export function expectedOfLeaves(node: SchemaNode): string {
  return alternatives(leavesOf(node).map((leaf) => leaf.kind.expected(leaf)));
}
