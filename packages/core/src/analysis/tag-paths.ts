import { ASTChildKind, type SchemaNode, isNode, memoizeByNode } from '../schema/node.js';
import { Type } from '../values/type-mask.js';
import { leavesOf } from './graph.js';
import { Outline } from './outline.js';
import { acceptsAbsent, acceptsNull } from './presence.js';
import { changesValue, isRedirected, producedTypes } from './traits.js';

/** A place in a value where a schema takes only constants. */
export interface Tag {
  readonly path: readonly (string | number)[];
  /** With `undefined` if the tag may be absent, and `null` if it may be null. */
  readonly values: readonly unknown[];
}

/** A tag lies at most this many keys deep, which also ends the search in a recursive schema. */
const DEEPEST_TAG = 3;

const tagsByDepth = memoizeByNode<SchemaNode, (readonly Tag[])[]>(() => []);
const outlineOf = memoizeByNode((node: SchemaNode) => Outline.of([node]));

/** The tags that every value of a schema has, also those in inner objects and in tuples. */
export function tagPathsOf(node: SchemaNode, depth = DEEPEST_TAG): readonly Tag[] {
  const known = tagsByDepth(node);
  if (known[depth] !== undefined) return known[depth];
  // Set first, for a union that is its own member.
  known[depth] = [];
  return (known[depth] = findTags(node, depth));
}

function findTags(node: SchemaNode, depth: number): readonly Tag[] {
  const { kind } = node;
  if (isRedirected(node.options) || (node.options.transforms && !kind.constants)) return [];
  const empties = [
    ...(acceptsNull(node) ? [null] : []),
    ...(acceptsAbsent(node) ? [undefined] : []),
  ];
  const constants = node.options.transforms ? undefined : kind.constants?.(node);
  const tags = constants ? [{ path: [], values: constants }] : innerTags(node, depth);
  if (empties.length === 0) return tags;
  // Where the holder may be empty, what lies in it may be absent.
  return tags.map(({ path, values }) => ({
    path,
    values: [...new Set([...values, ...(path.length === 0 ? empties : [undefined])])],
  }));
}

function innerTags(node: SchemaNode, depth: number): readonly Tag[] {
  const { kind } = node;
  const members = kind.members?.(node).map((member) => tagPathsOf(member, depth));
  if (members && kind.mergesMembers) return members.flat();
  if (members) return kind.delegatesWholly ? sharedTags(members) : [];
  if (depth === 0 || changesValue(node)) return [];
  return [...(kind.fields?.(node) ?? fixedItemsOf(node))].flatMap(([key, part]) =>
    tagPathsOf(part, depth - 1).map(({ path, values }) => ({ path: [key, ...path], values })),
  );
}

function fixedItemsOf(node: SchemaNode): (readonly [number, SchemaNode])[] {
  if (producedTypes(node) !== Type.array) return [];
  return (node.kind.children?.(node) ?? []).flatMap(({ kind, value }, index) =>
    kind !== ASTChildKind.INFINITY && isNode(value) ? [[index, value] as const] : [],
  );
}

/** The tag at a path, if there is one. */
export function tagAt(tags: readonly Tag[], path: Tag['path']): Tag | undefined {
  return tags.find(
    (tag) => tag.path.length === path.length && tag.path.every((key, at) => key === path[at]),
  );
}

function sharedTags(members: readonly (readonly Tag[])[]): Tag[] {
  return (members[0] ?? []).flatMap(({ path }) => {
    const lists = members.map((tags) => tagAt(tags, path)?.values);
    return lists.includes(undefined) ? [] : [{ path, values: [...new Set(lists.flat())] }];
  });
}

/** Whether a schema describes the place of another's tag, but takes more than constants there. */
function takesAnyTagAt(node: SchemaNode, { path }: Tag): boolean {
  if (node.kind.opaque || tagAt(tagPathsOf(node), path)) return false;
  let outline: Outline | undefined = outlineOf(node);
  for (const key of path) outline = outline?.partAt(key)?.outline;
  return outline !== undefined;
}

/**
 * The concrete nodes that a value's tags leave open. The members that take any tag, where another
 * member has this very one, go into `fallbacks`.
 */
export function leavesForTags(
  node: SchemaNode,
  fits: (tag: Tag) => boolean,
  fallbacks: SchemaNode[],
  seen = new Set<SchemaNode>(),
): SchemaNode[] {
  if (seen.has(node)) return [];
  seen.add(node);
  const { kind, options } = node;
  const members = isRedirected(options) || options.transforms ? undefined : kind.members?.(node);
  if (members === undefined) return leavesOf(node);
  const open = kind.mergesMembers ? [] : members.filter((one) => tagPathsOf(one).every(fits));
  const certain = open
    .flatMap((member) => tagPathsOf(member))
    .filter(({ values }) => !values.includes(undefined));
  // One for each path, or a wide union would take quadratic time.
  const distinct = [...new Map(certain.map((tag) => [JSON.stringify(tag.path), tag])).values()];
  const isFallback = (one: SchemaNode): boolean => distinct.some((tag) => takesAnyTagAt(one, tag));
  const exact = open.filter((member) => !isFallback(member));
  const chosen = [exact, open].find((some) => some.length > 0) ?? members;
  if (chosen === exact) fallbacks.push(...open.filter(isFallback).flatMap((one) => leavesOf(one)));
  return chosen.flatMap((member) => leavesForTags(member, fits, fallbacks, seen));
}
