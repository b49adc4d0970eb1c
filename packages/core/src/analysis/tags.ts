// The tags of one schema: the places in a value where it takes only constants.
import { type SchemaNode, entryIn, memoizeByNode } from '../schema/node.js';
import { isArray, isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { fixedItemsOf } from './outline.js';
import { acceptsAbsent, acceptsNull } from './presence.js';
import {
  type Direction,
  acceptedTypes,
  changesAnyValue,
  isObjectSchema,
  isOneWay,
} from './traits.js';

/** A place in a value where a schema takes only constants. */
export interface Tag {
  readonly path: readonly (string | number)[];
  /** With `undefined` if the tag may be absent, and `null` if it may be null. */
  readonly values: readonly unknown[];
  /** Other values may pass too: through a transform, or an inner member without this tag. */
  readonly isOpen: boolean;
  /** A `coerce` option on the way lets text stand for a constant. */
  readonly coerces: boolean;
  readonly isSensitive: boolean;
}

/** A tag lies at most this many keys deep, which also ends the search in a recursive schema. */
export const DEEPEST_TAG = 3;

const knownTags = memoizeByNode(() => new Map<string, readonly Tag[]>());

/** A schema's tags, down to `depth` keys. A `literal` or a `oneOf` has one with an empty path. */
function tagsOf(node: SchemaNode, direction: Direction, depth: number): readonly Tag[] {
  const known = knownTags(node);
  const name = `${direction.isOutput} ${direction.leftOut} ${depth}`;
  if (!known.has(name)) {
    // Set first, for a union that is its own member.
    known.set(name, []);
    known.set(name, findTags(node, direction, depth));
  }
  return known.get(name) ?? [];
}

/** The `Type` bits of the values that have a place for this tag. */
export function typeWith({ path: [first] }: Tag): number {
  if (first === undefined) return Type.present;
  return typeof first === 'number' ? Type.array : Type.object;
}

function findTags(node: SchemaNode, direction: Direction, depth: number): readonly Tag[] {
  const { kind, options } = node;
  if (options.conditions || options.base !== undefined) return [];
  if (direction.isOutput && kind.opaque) return [];
  const tags = kind.members
    ? tagsOfMembers(node, direction, depth)
    : ownTags(node, direction, depth);
  if (tags.length === 0) return tags;
  const empties = [
    ...(acceptsNull(node) ? [null] : []),
    ...(acceptsAbsent(node) ? [undefined] : []),
  ];
  // The transforms of a node with members run on the members' output, after the tag is checked.
  const isTransformed = !direction.isOutput && !kind.members && options.transforms !== undefined;
  return tags.map(({ path, values, isOpen, coerces, isSensitive }) => ({
    path,
    values: path.length === 0 ? [...new Set([...values, ...empties])] : values,
    isOpen: isOpen || isTransformed || Boolean(options.stripEmpty),
    coerces: coerces || options.coerce === true,
    isSensitive: isSensitive || options.sensitive === true,
  }));
}

function ownTags(node: SchemaNode, direction: Direction, depth: number): readonly Tag[] {
  const plain = { path: [], coerces: false, isSensitive: false };
  const constants = node.kind.constants?.(node);
  if (constants) return [{ ...plain, values: constants, isOpen: false }];
  const { allow } = node.options;
  // A kind that is restricted by `allow` may decode or clean a value before it compares it.
  const listsValues = !node.kind.children && !('checkAllowDeny' in node.kind);
  if (listsValues && isArray(allow) && !allow.some(isObject)) {
    return [{ ...plain, values: allow, isOpen: true }];
  }
  if (depth === 0) return [];
  return [...(node.kind.fields?.(node) ?? fixedItemsOf(node).entries())].flatMap(([key, part]) =>
    tagsOf(part, direction, depth - 1)
      .filter(() => !isOneWay(part, direction.leftOut))
      .map((tag) => {
        // Where the holder may be empty, what lies in it may be absent.
        const mayLack = tag.path.length > 0 && (acceptsNull(part) || acceptsAbsent(part));
        const values = mayLack ? [...new Set([...tag.values, undefined])] : tag.values;
        return { ...tag, values, path: [key, ...tag.path] };
      }),
  );
}

/** The tags of several schemas by path, each with the schemas that have it. */
export function groupTags(
  members: readonly SchemaNode[],
  direction: Direction,
  depth: number,
): Map<string, Map<SchemaNode, Tag>> {
  const groups = new Map<string, Map<SchemaNode, Tag>>();
  for (const member of members) {
    for (const tag of tagsOf(member, direction, depth)) {
      entryIn(groups, JSON.stringify(tag.path), () => new Map()).set(member, tag);
    }
  }
  return groups;
}

function tagsOfMembers(node: SchemaNode, direction: Direction, depth: number): Tag[] {
  const members = node.kind.members?.(node) ?? [];
  return [...groupTags(members, direction, depth).values()].flatMap((byMember) => {
    const tags = [...byMember.values()];
    const [first] = tags;
    if (first === undefined) return [];
    let values = [...new Set(tags.flatMap((tag) => tag.values))];
    let isOpen = tags.some((tag) => tag.isOpen);
    if (node.kind.mergesMembers) {
      // Each member of an `allOf` must pass, but one that is no object sees another's output.
      isOpen ||= !members.every(isObjectSchema) && members.some(changesAnyValue);
      if (!isOpen) values = values.filter((one) => tags.every((tag) => tag.values.includes(one)));
    } else {
      const lacksTag = (member: SchemaNode): boolean =>
        !byMember.has(member) && (acceptedTypes(member, false) & typeWith(first)) !== 0;
      isOpen ||= node.kind.isUntyped?.(node) === true || members.some(lacksTag);
    }
    const coerces = tags.some((tag) => tag.coerces);
    const isSensitive = tags.some((tag) => tag.isSensitive);
    return { path: first.path, values, isOpen, coerces, isSensitive };
  });
}
