// Copies a schema with other fields in its object, or in each object of its unions.
import { allRules } from '../analysis/graph.js';
import { StipuleError } from '../errors/stipule-error.js';
import { lazy } from '../kinds/complex/lazy.js';
import { toFields } from '../kinds/complex/nested.js';
import { type Branch, type Rule, type SchemaNode, isNode, memoizeByNode } from '../schema/node.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import { CompiledSchema, toValidator, verified } from '../validator/validator.js';
import { mapProperties } from '../values/objects.js';

/** The fields of an object, in order. */
export type FieldEntries = readonly (readonly [key: string, field: SchemaNode])[];

/** A function that copies a schema. */
export type NodeChange = (node: SchemaNode) => SchemaNode;

/** What becomes of an object's own `tests`, `allow` and `deny`. */
export type Checks = 'keep' | 'drop';

/** How the objects in a schema are changed. */
interface ObjectChange {
  /** The function that the user called, for messages. */
  readonly owner: string;
  /** `tags` are the keys by which the enclosing unions tell this object from their others. */
  readonly fields: (fields: FieldEntries, tags: readonly string[]) => FieldEntries;
  readonly findsTags?: boolean;
  readonly checks?: Checks;
  /** The new fields of `extend`. */
  readonly added?: Fields;
  /** Changes the schemas of `patterns`, and the members of an `allOf` that are not `nested`. */
  readonly inside?: NodeChange;
  /** Also go into `conditional` and the values of records, and keep whatever holds no object. */
  readonly isInner?: boolean;
}

type Fields = ReadonlyMap<string, SchemaNode>;

type ObjectNode = SchemaNode<
  unknown,
  { stripKeys?: readonly string[]; patterns?: readonly (readonly [RegExp, SchemaNode])[] }
>;

/** Options that describe the original object, and not a copy with other fields. */
const DESCRIPTIONS = ['title', 'detail', 'meta'];

/** The name of a built-in kind. A user's kind may have the same name, and gets none here. */
function builtInName({ kind }: SchemaNode): string {
  return kind.userDefined ? '' : kind.name;
}

/** Whether a member of an `allOf` is an object with fields, or may lead to one. */
function hasFields(node: SchemaNode): boolean {
  return ['nested', 'union', 'lazy', 'allOf'].includes(builtInName(node));
}

function partsOf(node: SchemaNode): SchemaNode[] {
  return (node.kind.children?.(node) ?? []).map(({ value }) => value).filter(isNode);
}

/**
 * The fields of an object, or of each object in a union. The objects of an `allOf` count as one.
 * Returns `undefined` at a `lazy` that is not to be followed, since its target may not exist yet.
 */
export function objectsIn(node: SchemaNode, followed?: Set<SchemaNode>): Fields[] | undefined {
  const { kind } = node;
  if (kind.recurs) {
    if (followed === undefined) return undefined;
    if (followed.has(node)) return [];
    followed.add(node);
  }
  if (kind.fields) return [kind.fields(node)];
  const lists = (kind.members?.(node) ?? []).map((member) => objectsIn(member, followed));
  if (!lists.every((list) => list !== undefined)) return undefined;
  const objects = lists.flat();
  return kind.mergesMembers ? [new Map(objects.flatMap((fields) => [...fields]))] : objects;
}

function constantsOf(field: SchemaNode): readonly unknown[] {
  const { kind } = field;
  if (builtInName(field) === 'union') return partsOf(field).flatMap(constantsOf);
  return kind.constants?.(field) ?? [];
}

/** The objects that have a key, grouped by its constants. None if some constants overlap. */
function groupByTag(objects: readonly Fields[], key: string): Fields[][] {
  const groups = new Map<string, Fields[]>();
  const groupOfConstant = new Map<unknown, string>();
  for (const fields of objects) {
    const field = fields.get(key);
    if (field === undefined) continue;
    const constants = constantsOf(field);
    const name = JSON.stringify(constants.map(String).sort());
    if (constants.some((constant) => (groupOfConstant.get(constant) ?? name) !== name)) return [];
    for (const constant of constants) groupOfConstant.set(constant, name);
    groups.set(name, [...(groups.get(name) ?? []), fields]);
  }
  return [...groups.values()];
}

/** The key that best tells the objects apart, and then those for objects that share its value. */
function tagsOf(objects: readonly Fields[]): string[] {
  let best: { key: string; groups: Fields[][] } | undefined;
  for (const key of new Set(objects.flatMap((fields) => [...fields.keys()]))) {
    const groups = groupByTag(objects, key);
    if (groups.length > (best?.groups.length ?? 1)) best = { key, groups };
  }
  return best ? [best.key, ...best.groups.flatMap(tagsOf)] : [];
}

function readsFields(test: Rule): boolean {
  return allRules([test]).some(({ type, rules }) => rules.length === 0 && type !== 'required');
}

/**
 * The options for a copy with other fields. A check of the whole object may then read a field that
 * is gone, or never match, so the caller has to decide. Tests stay valid if fields are only added.
 */
function withChecks(
  node: SchemaNode,
  change: ObjectChange,
  onlyAdds: boolean,
): SchemaNode['options'] {
  const { options } = node;
  if (change.checks === 'keep') return options;
  const { allow, deny, tests = [] } = options;
  if (change.checks === 'drop') {
    const kept = tests.filter((test) => !readsFields(test));
    const others = optionsWithout(options, 'allow', 'deny', 'tests');
    return kept.length > 0 ? { ...others, tests: Object.freeze(kept) } : others;
  }
  const name = allow ? 'allow' : deny ? 'deny' : !onlyAdds && tests.some(readsFields) && 'tests';
  if (!name) return options;
  throw new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${change.owner}(): the object has "${name}", written for its old fields. Pass ` +
      "{ checks: 'keep' } or { checks: 'drop' } as the last argument.",
  );
}

/** Returns a function that makes one copy of each schema, so a recursive one gives a recursive copy. */
export function objectMapper(
  change: ObjectChange,
  tags: readonly string[] = [],
  mappers = new Map<string, NodeChange>(),
): NodeChange {
  const { owner, added, inside, isInner } = change;

  function copy(node: SchemaNode, structure: unknown, changed: object = {}): SchemaNode {
    const isReplaced = (fields: Fields): boolean =>
      [...fields.keys()].some((key) => added?.has(key));
    const onlyAdds = added !== undefined && !objectsIn(node)?.some(isReplaced);
    const options = { ...withChecks(node, change, onlyAdds), ...mapConditions(node), ...changed };
    // A default holds the old fields.
    const dropped = ['default', ...(isInner ? [] : DESCRIPTIONS)];
    const kept = Object.entries(options).filter(
      ([name, setting]) => setting !== undefined && !dropped.includes(name),
    );
    return verified(new CompiledSchema(node.kind, structure, Object.fromEntries(kept)));
  }

  /** A schema that a condition puts in the object's place changes with it. */
  function mapConditions({ options: { conditions } }: SchemaNode): object {
    const mapBranch = (branch: Branch): Branch =>
      isNode(branch) && hasFields(branch) ? map(branch) : branch;
    const mapped = conditions?.map(({ when, ...branches }) =>
      Object.freeze({ when, ...mapProperties(branches, mapBranch) }),
    );
    return { conditions: mapped && Object.freeze(mapped) };
  }

  function mapObject(node: ObjectNode, fields: Fields): SchemaNode {
    // An object literal puts the keys in the order that `JSON.stringify` writes them.
    const shape = toFields(Object.fromEntries(change.fields([...fields], tags)), 'nested');
    const { stripKeys = [], patterns } = node.options;
    const removed = [...stripKeys, ...fields.keys()].filter((key) => !shape.has(key));
    const mapped = patterns?.map(([key, value]) => Object.freeze([key, inside?.(value) ?? value]));
    return copy(node, shape, {
      stripKeys: removed.length > 0 ? Object.freeze(removed) : undefined,
      patterns: mapped && Object.freeze(mapped),
    });
  }

  /** For a kind whose structure is the array of its parts. */
  function mapParts(node: SchemaNode, mapPart: NodeChange): SchemaNode {
    const parts = partsOf(node);
    const mapped = parts.map(mapPart);
    if (isInner && mapped.every((part, index) => part === parts[index])) return node;
    return copy(node, Object.freeze(mapped));
  }

  function mapUnion(node: SchemaNode, followed?: Set<SchemaNode>): SchemaNode {
    const objects =
      change.findsTags && partsOf(node).filter(hasFields).length > 1
        ? objectsIn(node, followed)
        : [];
    // A `lazy` member hides its tag until first use, so the whole union waits until then.
    if (objects === undefined) {
      return toNode(
        lazy(() => toValidator(mapUnion(node, new Set()))),
        owner,
      );
    }
    const allTags = [...new Set([...tags, ...tagsOf(objects)])].sort();
    const mapWithTags =
      mappers.get(JSON.stringify(allTags)) ?? objectMapper(change, allTags, mappers);
    return mapParts(node, (member) => mapMember(member, mapWithTags));
  }

  /** The test stays whole: with optional fields, every object would pass it. */
  function mapConditional(node: SchemaNode): SchemaNode {
    // Cast: this is the structure of a conditional.
    const parts = node.structure as Record<string, SchemaNode | undefined>;
    const mapped = mapProperties(parts, (part, name) =>
      part && name !== 'if' ? mapMember(part) : part,
    );
    return mapped.then === parts.then && mapped.else === parts.else ? node : copy(node, mapped);
  }

  function mapMember(node: SchemaNode, mapper = map): SchemaNode {
    return ['nil', 'never'].includes(builtInName(node)) ? node : mapper(node);
  }

  const map: NodeChange = memoizeByNode((node: SchemaNode): SchemaNode => {
    const name = builtInName(node);
    if (node.kind.fields) return mapObject(node, node.kind.fields(node));
    if (name === 'union') return mapUnion(node);
    if (name === 'lazy') return copy(node, () => mapMember(partsOf(node)[0] ?? node));
    if (name === 'allOf' && inside && (isInner || partsOf(node).some(hasFields))) {
      return mapParts(node, (part) => (hasFields(part) ? map(part) : inside(part)));
    }
    if (!isInner) throw notAnObject(owner, node);
    if (name === 'conditional') return mapConditional(node);
    return name === 'record' ? mapParts(node, (part) => mapMember(part)) : node;
  });
  mappers.set(JSON.stringify(tags), map);
  return map;
}

function notAnObject(owner: string, { kind }: SchemaNode): StipuleError {
  return new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${owner}() takes a nested() schema, but got ${kind.name}(). A union of nested() schemas works too.`,
  );
}
