import type { SchemaNode } from '../schema/node.js';
import { assertFinite } from './graph.js';

type Ask = (node: SchemaNode) => boolean;

/** After this many nodes, check that no `lazy` makes new schemas without end. */
const SUSPICIOUS_SIZE = 10_000;

function hasMembers({ kind, options }: SchemaNode): boolean {
  return kind.members !== undefined || options.conditions !== undefined;
}

/**
 * Makes a memoized test from one that asks the same of a node's members and branches. It needs no
 * deep stack, and members may form a cycle: every node starts as false, and is tested again when
 * one that it asked about turns true. So a true member must never make `test` false.
 */
export function overMembers(test: (node: SchemaNode, ask: Ask) => boolean): Ask {
  const results = new WeakMap<SchemaNode, boolean>();

  function solve(root: SchemaNode): boolean {
    const askers = new Map<SchemaNode, SchemaNode[]>([[root, []]]);
    const waiting = new Set([root]);
    let current = root;
    const ask = (member: SchemaNode): boolean => {
      const known = hasMembers(member) ? results.get(member) : test(member, ask);
      if (known !== undefined) return known;
      if (!askers.has(member)) {
        waiting.add(member);
        if (askers.set(member, []).size === SUSPICIOUS_SIZE) assertFinite(root);
      }
      askers.get(member)?.push(current);
      return false;
    };
    for (current of waiting) {
      waiting.delete(current);
      if (results.has(current) || !test(current, ask)) continue;
      results.set(current, true);
      for (const asker of askers.get(current) ?? []) waiting.add(asker);
    }
    for (const node of askers.keys()) if (!results.has(node)) results.set(node, false);
    return results.get(root) === true;
  }

  const answer: Ask = (node) =>
    hasMembers(node) ? (results.get(node) ?? solve(node)) : test(node, answer);
  return answer;
}
