/*
 * Which members of a union may take an object or an array. The compiler and the document both
 * follow this one analysis, which is why they agree.
 *
 * 1. A matching tag is final: only the members that have this tag are left.
 * 2. Among the members that are left, a key that only some declare is theirs: if the value has
 *    the key, one of them must pass.
 *
 * With the option `anyOf` neither holds, and a tag only rules out the members that would refuse it.
 */
import {
  type NodeOptions,
  type SchemaNode,
  type Transform,
  entryIn,
  memoizeByNode,
  numberOf,
} from '../schema/node.js';
import { isArray, isObject } from '../values/objects.js';
import { Type } from '../values/type-mask.js';
import { delegatesOf, fieldNamesOf, flatten, leavesOf } from './graph.js';
import { type Outline, fixedItemsOf, outlineOf } from './outline.js';
import { acceptsAbsent, acceptsNull } from './presence.js';
import { refersToFields } from './refs.js';
import {
  ANY_ITEM,
  ANY_VALUE,
  type Direction,
  INPUT,
  acceptedTypes,
  changesAnyValue,
  isObjectSchema,
  isOneWay,
} from './traits.js';

/** A place in a value where a schema takes only constants. */
interface Tag {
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
const DEEPEST_TAG = 3;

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
function typeWith({ path: [first] }: Tag): number {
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
function groupTags(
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

/** A union's members and options. */
interface UnionParts {
  readonly structure: readonly SchemaNode[];
  readonly options: NodeOptions & { readonly anyOf?: boolean };
}

/** How one tag divides some members. */
export interface Split {
  readonly path: Tag['path'];
  /** The tag's constants, grouped by the members that they leave. */
  readonly cases: readonly { readonly values: readonly unknown[]; readonly next: Selection }[];
  /** For a tag that is none of the constants. */
  readonly other: Selection;
  readonly absent: Selection;
  /** Whether every member takes only its constants there. */
  readonly isComplete: boolean;
  /** The schemas of the tag that may turn another value into a constant, as `trim` does. */
  readonly cleaners: readonly SchemaNode[];
  readonly coerces: boolean;
  readonly isSensitive: boolean;
}

export type ClaimPath = readonly (string | number | typeof ANY_ITEM | typeof ANY_VALUE)[];

/** If a value has something at one of the `paths`, one of these `members` must pass. */
export interface Claim {
  readonly paths: readonly ClaimPath[];
  readonly members: readonly SchemaNode[];
}

/** What all the selections of one union for one type of value have in common. */
interface Subject {
  /** `Type.object` or `Type.array`; or `Type.present` for members that are all constants. */
  readonly type: number;
  readonly direction: Direction;
  readonly isAnyOf: boolean;
  /** The transforms that every member applies first. Tags and keys are read from their result. */
  readonly transforms: readonly Transform[] | undefined;
}

/** Each further tag may multiply the cases, so claims decide after this many. */
const MOST_TAGS = 4;
/** Members are compared in at most this many places, nearest first. */
const MOST_PLACES = 1000;

/** A member's outline. A codec counts by the schema that it decodes from. */
const wireOutlineOf = memoizeByNode((member: SchemaNode) => outlineOf(leavesOf(member)));
export const outputOutlineOf = memoizeByNode((member: SchemaNode) => outlineOf([member]));

/** The members that are left after some tags. Its parts are worked out when first asked for. */
export class Selection {
  #found: { readonly split: Split | undefined } | undefined;
  #claims: readonly Claim[] | undefined;

  /** The selection among those members of a union that can take values of one type. */
  static of(
    union: UnionParts,
    type: number,
    direction: Direction,
    members: readonly SchemaNode[] = membersOf(union).filter(
      (member) => acceptedTypes(member, false) & type,
    ),
  ): Selection {
    const transforms = direction.isOutput ? undefined : sharedTransforms(members);
    const isAnyOf = union.options.anyOf === true;
    return new Selection(members, { type, direction, isAnyOf, transforms }, [], false);
  }

  private constructor(
    readonly members: readonly SchemaNode[],
    readonly subject: Subject,
    /** The names of the tags that led here. */
    private readonly used: readonly string[],
    /** Whether the last tag ruled out a member that might have accepted the value. */
    readonly overrules: boolean,
  ) {}

  /** The most telling tag, if one tells the members apart. */
  get split(): Split | undefined {
    return (this.#found ??= { split: this.#findSplit() }).split;
  }

  /** The keys that only some of the members declare. They count once no tag is left. */
  get claims(): readonly Claim[] {
    const { members, subject } = this;
    return (this.#claims ??=
      members.length < 2 || subject.isAnyOf ? [] : findClaims(members, subject));
  }

  /** Whether tags alone leave at most one member for every value. */
  get isDecisive(): boolean {
    const { split } = this;
    if (split === undefined) return this.members.length < 2;
    const branches = [...split.cases.map(({ next }) => next), split.other, split.absent];
    return split.isComplete && split.path.length === 1 && branches.every((one) => one.isDecisive);
  }

  #findSplit(): Split | undefined {
    if (this.members.length < 2 || this.used.length === MOST_TAGS) return undefined;
    const { members, subject, used } = this;
    const candidates = (depth: number): TagsAtPath[] =>
      [...groupTags(members, subject.direction, depth)]
        .filter(([name]) => !used.includes(name))
        .map(([, tags]) => tags);
    // Most unions have a tag at the top of every member, which spares the wider search.
    const inAll = candidates(1).filter((tags) => tags.size === members.length);
    const best =
      bestTag(inAll, members, subject) ?? bestTag(candidates(DEEPEST_TAG), members, subject);
    return best && this.#splitBy(best);
  }

  #splitBy({ path, tags, fallbacks }: RankedTag): Split {
    const { members, subject } = this;
    const unsure = new Set(members.filter((member) => tags.get(member)?.isOpen !== false));
    const narrow = (chosen: readonly SchemaNode[]): Selection => {
      const left = subject.isAnyOf ? [...new Set([...chosen, ...unsure])] : chosen;
      const overrules = left.filter((member) => unsure.has(member)).length < unsure.size;
      return new Selection(left, subject, [...this.used, JSON.stringify(path)], overrules);
    };
    const numbersByValue = new Map<unknown, number[]>();
    members.forEach((member, number) => {
      for (const value of tags.get(member)?.values ?? []) {
        if (value !== undefined) entryIn(numbersByValue, value, () => []).push(number);
      }
    });
    const cases = new Map<string, { values: unknown[]; next: Selection }>();
    for (const [value, numbers] of numbersByValue) {
      const chosen = numbers.flatMap((number) => members[number] ?? []);
      entryIn(cases, numbers.join(), () => ({ values: [], next: narrow(chosen) })).values.push(
        value,
      );
    }
    const mayLack = (member: SchemaNode): boolean =>
      unsure.has(member) || tags.get(member)?.values.includes(undefined) === true;
    return {
      path,
      cases: [...cases.values()],
      other: narrow(members.filter((member) => fallbacks.has(member) || tags.get(member)?.isOpen)),
      // Beside a member without the tag, its absence says nothing, and the others' keys still count.
      absent: narrow(tags.size < members.length ? members : members.filter(mayLack)),
      isComplete: unsure.size === 0,
      cleaners: [...(subject.direction.isOutput || subject.isAnyOf ? [] : unsure)]
        .flatMap((member) => schemasAt(member, path, subject.direction) ?? [])
        .filter((field) => changesAnyValue(field) && !refersToFields(field)),
      coerces: [...tags.values()].some(({ coerces }) => coerces),
      isSensitive: [...tags.values()].some(({ isSensitive }) => isSensitive),
    };
  }
}

type TagsAtPath = ReadonlyMap<SchemaNode, Tag>;

interface RankedTag {
  readonly path: Tag['path'];
  readonly tags: TagsAtPath;
  /** The members that read the tag's place too, but take more than constants there. */
  readonly fallbacks: ReadonlySet<SchemaNode>;
}

/**
 * The tag that tells the members apart best: the one that most of them read, then the one that
 * most have constants for, then one with a single constant in each, then the first declared.
 */
function bestTag(
  candidates: readonly TagsAtPath[],
  members: readonly SchemaNode[],
  { type, direction }: Subject,
): RankedTag | undefined {
  const ranked: (RankedTag & { readonly isSingle: boolean })[] = [];
  for (const tags of candidates) {
    const all = [...tags.values()];
    const [first] = all;
    if (first === undefined || typeWith(first) !== type) continue;
    const { path } = first;
    const fallbacks = new Set(
      members.filter((one) => !tags.has(one) && schemasAt(one, path, direction)),
    );
    const isSingle = all.every(
      ({ values }) => values.filter((one) => one !== undefined).length < 2,
    );
    const distinct = new Set(all.flatMap(({ values }) => values)).size;
    const differs =
      tags.size < members.length || all.some(({ values }) => values.length < distinct);
    // An enum that is optional, or that no other member reads, is an ordinary field.
    const isRequired = all.every(({ values }) => !values.includes(undefined));
    const isShared = tags.size + fallbacks.size > 1;
    const isTag = isSingle || tags.size === members.length || (isRequired && isShared);
    if (differs && isTag) ranked.push({ path, tags, fallbacks, isSingle });
  }
  return ranked.sort(
    (left, right) =>
      right.tags.size + right.fallbacks.size - (left.tags.size + left.fallbacks.size) ||
      right.tags.size - left.tags.size ||
      Number(right.isSingle) - Number(left.isSingle),
  )[0];
}

function outlineFor(member: SchemaNode, { isOutput }: Direction): Outline {
  return isOutput ? outputOutlineOf(member) : wireOutlineOf(member);
}

/** Whether a transform may rename a value's keys before this outline's schemas read them. */
function mayRename({ leaves }: Outline, { isOutput }: Direction): boolean {
  return !isOutput && leaves.some(({ options }) => options.transforms !== undefined);
}

/** A member's schemas for what lies at a path. `undefined` if it neither declares nor keeps that. */
function schemasAt(
  member: SchemaNode,
  path: Tag['path'],
  direction: Direction,
): readonly SchemaNode[] | undefined {
  let outline: Outline | undefined = outlineFor(member, direction);
  let isRenamed = false;
  for (const key of path) {
    isRenamed ||= outline !== undefined && mayRename(outline, direction);
    outline = outline?.partAt(key)?.outline;
  }
  return outline?.nodes ?? (isRenamed ? [] : undefined);
}

function sharedTransforms(members: readonly SchemaNode[]): readonly Transform[] | undefined {
  const [first, ...rest] = flatten(members, delegatesOf);
  const transforms = first?.options.transforms;
  const isSame = ({ options }: SchemaNode): boolean =>
    options.transforms?.length === transforms?.length &&
    options.transforms?.every(({ apply }, index) => apply === transforms?.[index]?.apply) === true;
  return rest.every(isSame) ? transforms : undefined;
}

/** A place in a value that several members declare, and what each says about it. */
interface Place {
  readonly path: ClaimPath;
  readonly outlines: ReadonlyMap<SchemaNode, Outline>;
  /** The members whose own code reads this place. They count as declaring every key in it. */
  readonly opaque: readonly SchemaNode[];
  readonly parent?: Place;
}

function findClaims(members: readonly SchemaNode[], subject: Subject): Claim[] {
  const claims = new Map<string, { paths: ClaimPath[]; members: SchemaNode[] }>();
  const outlines = new Map(members.map((one) => [one, outlineFor(one, subject.direction)]));
  const places: Place[] = [{ path: [], outlines, opaque: [] }];
  for (const place of places) {
    for (const step of stepsFrom(place, subject)) {
      const { inner, isContested } = follow(place, step, subject);
      // A field that is ignored in this direction is never wrong, so it claims nothing.
      const fields = [...inner.outlines.values()].flatMap(({ nodes }) => nodes);
      const isIgnored = (field: SchemaNode): boolean => isOneWay(field, subject.direction.leftOut);
      if (fields.length > 0 && fields.every(isIgnored)) continue;
      if (isContested) {
        const owners = [...inner.outlines.keys(), ...inner.opaque];
        const name = owners.map(numberOf).join();
        entryIn(claims, name, () => ({ paths: [], members: owners })).paths.push(inner.path);
      }
      if (places.length < MOST_PLACES && isWorthComparing(inner)) places.push(inner);
    }
  }
  return [...claims.values()];
}

/** The keys and indexes that the members declare at a place. */
function stepsFrom({ path, outlines }: Place, { type, direction }: Subject): ClaimPath {
  const all = [...outlines.values()].filter(({ isOpaque }) => !(isOpaque && direction.isOutput));
  const leaves = all.flatMap((outline) => outline.leaves);
  const names = [...new Set(fieldNamesOf(leaves))];
  const positions = leaves.reduce((most, leaf) => Math.max(most, fixedItemsOf(leaf).length), 0);
  const inObjects: ClaimPath = names.length > 0 ? names : [ANY_VALUE];
  const inArrays: ClaimPath = positions > 0 ? [...Array(positions).keys()] : [ANY_ITEM];
  if (path.length > 0) return [...inObjects, ...inArrays];
  return type === Type.array ? inArrays : inObjects;
}

/** The place one step further in. It is contested if some member would strip or ignore it. */
function follow(
  place: Place,
  step: ClaimPath[number],
  { direction, transforms }: Subject,
): { inner: Place; isContested: boolean } {
  const outlines = new Map<SchemaNode, Outline>();
  const opaque = [...place.opaque];
  const isTransformed = place.path.length === 0 && transforms !== undefined;
  const isNamed = typeof step === 'string';
  let isContested = false;
  for (const [member, outline] of place.outlines) {
    const part = outline.partAt(step === ANY_ITEM ? Infinity : step === ANY_VALUE ? '' : step);
    if (outline.isOpaque || (!isTransformed && mayRename(outline, direction))) opaque.push(member);
    else if (part && (part.isDeclared || !isNamed)) outlines.set(member, part.outline);
    else if (isNamed && outline.takesObjects) isContested = true;
  }
  return { inner: { path: [...place.path, step], outlines, opaque, parent: place }, isContested };
}

/** Whether members describe a place differently, and it is not a recursion to an outer one. */
function isWorthComparing({ outlines, parent }: Place): boolean {
  const [first, ...rest] = [...outlines.values()].map(({ leaves }) => leaves);
  const isSame = (leaves: readonly SchemaNode[]): boolean =>
    leaves.length === first?.length && leaves.every((leaf, index) => leaf === first[index]);
  if (rest.every(isSame)) return false;
  for (let outer = parent; outer; outer = outer.parent) {
    const earlier = outer.outlines;
    if ([...outlines].every(([member, outline]) => earlier.get(member) === outline)) return false;
  }
  return true;
}

/** Whether this is a union that adds nothing to its members, and so is one list of them. */
export function isBareUnion({ kind, options }: SchemaNode): boolean {
  const isNote = (name: string): boolean => ['title', 'detail', 'meta'].includes(name);
  return kind.delegatesWholly === true && !kind.recurs && Object.keys(options).every(isNote);
}

/** A union's members, with those of inner unions in their place. A union of unions is one union. */
export function membersOf({ structure, options }: UnionParts): readonly SchemaNode[] {
  if (options.anyOf) return structure;
  return flatten(structure, (one) => (isBareUnion(one) ? delegatesOf(one) : undefined));
}

/** The selections that validation makes for a union: for objects, and for arrays. */
export function selectionsOf(union: SchemaNode): Selection[] {
  const parts = { structure: union.kind.members?.(union) ?? [], options: union.options };
  if (membersOf(parts).filter(({ kind }) => !kind.constants).length < 2) return [];
  return [Type.object, Type.array].map((type) => Selection.of(parts, type, INPUT));
}

/** The keys at the top of an object that hold the tags of a union with these members. */
export function tagKeysOf(members: readonly SchemaNode[]): string[] {
  const keys = new Set<string>();
  const waiting = [Selection.of({ structure: members, options: {} }, Type.object, INPUT)];
  for (const { split } of waiting) {
    if (split === undefined) continue;
    const key = String(split.path[0]);
    keys.add(key);
    waiting.push(...split.cases.map(({ next }) => next), split.other);
    // Members that lack this tag altogether may have one of their own.
    const lacksKey = (member: SchemaNode): boolean => !fieldNamesOf(leavesOf(member)).includes(key);
    if (split.absent.members.some(lacksKey)) waiting.push(split.absent);
  }
  return [...keys];
}

/** A key whose value alone tells the members of a union apart. */
export interface Discriminator {
  readonly key: string;
  /** For each member, the values that lead to it. */
  readonly values: readonly (readonly unknown[])[];
}

/** The first key under which each of these objects requires constants of its own. */
export function findDiscriminator(
  members: readonly SchemaNode[],
  direction: Direction,
): Discriminator | undefined {
  for (const byMember of groupTags(members, direction, 1).values()) {
    const tags = members.flatMap((member) => byMember.get(member) ?? []);
    const key = tags[0]?.path[0];
    const values = tags.map((tag) => tag.values);
    const all = values.flat();
    const isExact =
      tags.length === members.length && !tags.some((tag) => tag.isOpen || tag.coerces);
    const isDisjoint = new Set(all).size === all.length && !all.includes(undefined);
    const areObjects = members.every((one) => acceptedTypes(one, false) === Type.object);
    if (typeof key === 'string' && isExact && isDisjoint && areObjects) return { key, values };
  }
  return undefined;
}
