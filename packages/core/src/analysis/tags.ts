import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { leavesOf } from './graph.js';
import { acceptsAbsent, acceptsNull } from './presence.js';
import { changesValue, isRedirected } from './traits.js';

/** A key whose value alone tells the members of a union apart. */
export interface Discriminator {
  readonly key: string;
  /** For each member, the values that lead to it. */
  readonly values: readonly (readonly unknown[])[];
}

function isPredictable(node: SchemaNode, seen: readonly SchemaNode[]): boolean {
  return !seen.includes(node) && !isRedirected(node.options) && !changesValue(node);
}

/** The only values that a node can accept, null and absence included, if they can be listed. */
export function constantsOf(node: SchemaNode, seen: SchemaNode[] = []): unknown[] | undefined {
  if (!isPredictable(node, seen) || node.options.coerce) return undefined;
  const present =
    node.kind.constants?.(node) ??
    fromMembers(node, (member) => constantsOf(member, [...seen, node]));
  if (present === undefined) return undefined;
  const empties = [
    ...(acceptsNull(node) ? [null] : []),
    ...(acceptsAbsent(node) ? [undefined] : []),
  ];
  return [
    ...new Set([...present.filter((value) => value !== null && value !== undefined), ...empties]),
  ];
}

/** The only values that an object can have under a key, if they can be listed. */
function tagsOf(node: SchemaNode, key: string, seen: SchemaNode[] = []): unknown[] | undefined {
  if (!isPredictable(node, seen)) return undefined;
  const field = node.kind.fields?.(node).get(key);
  if (field) return constantsOf(field);
  return fromMembers(node, (member) => tagsOf(member, key, [...seen, node]));
}

function fromMembers(
  node: SchemaNode,
  valuesOf: (member: SchemaNode) => unknown[] | undefined,
): unknown[] | undefined {
  const { kind } = node;
  if (!kind.members) return undefined;
  const lists = kind.members(node).map(valuesOf);
  if (kind.mergesMembers) return lists.find((list) => list !== undefined);
  if (!kind.delegatesWholly || lists.includes(undefined)) return undefined;
  return [...new Set(lists.flat())];
}

function keysOf(node: SchemaNode): Set<string> {
  return new Set(leavesOf(node).flatMap((leaf) => [...(leaf.kind.fields?.(leaf).keys() ?? [])]));
}

/** The keys under which an object takes only constants, with those constants. */
export type Tags = ReadonlyMap<string, readonly unknown[]>;

/** The tags of a schema. One that is not for objects has none. */
export const tagsByKey = memoizeByNode((node: SchemaNode): Tags => {
  const tags = new Map<string, unknown[]>();
  for (const key of keysOf(node)) {
    const values = tagsOf(node, key);
    if (values) tags.set(key, values);
  }
  return tags;
});

/**
 * The keys whose constants differ between members, the most telling first: keys that more members
 * have, then those with one constant in each member, then the first declared.
 */
export function tagKeysOf(members: readonly SchemaNode[]): string[] {
  const listsByKey = new Map<string, (readonly unknown[])[]>();
  for (const member of members) {
    for (const [key, values] of tagsByKey(member)) {
      const lists = listsByKey.get(key) ?? [];
      listsByKey.set(key, lists);
      lists.push(values);
    }
  }
  const differ = (lists: readonly (readonly unknown[])[]): boolean => {
    const distinct = new Set(lists.flat()).size;
    return lists.length < members.length || lists.some(({ length }) => length < distinct);
  };
  const weight = (lists: readonly (readonly unknown[])[]): number =>
    lists.length * 2 + (lists.every(({ length }) => length === 1) ? 1 : 0);
  return [...listsByKey]
    .filter(([, lists]) => differ(lists))
    .sort(([, left], [, right]) => weight(right) - weight(left))
    .map(([key]) => key);
}

/** Whether no value is in two of the lists. */
export function areDisjoint(lists: readonly (readonly unknown[])[]): boolean {
  const values = lists.flat();
  return new Set(values).size === values.length;
}

/** The first key that tells these objects apart. */
export function findDiscriminator(members: readonly SchemaNode[]): Discriminator | undefined {
  const [first] = members;
  for (const key of first ? keysOf(first) : []) {
    const values = members.map((member) => tagsOf(member, key));
    if (values.every((list) => list !== undefined) && areDisjoint(values)) return { key, values };
  }
  return undefined;
}
