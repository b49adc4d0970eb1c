// `pick`, `omit`, `extend` and `partial` copy a schema with other fields in each of its objects.
import { allRules, childSchemas, layersOf } from '../analysis/graph.js';
import { tagKeysOf } from '../analysis/selection.js';
import { suggestName } from '../errors/nearest-name.js';
import { StipuleError } from '../errors/stipule-error.js';
import { type NestedSchema, toFields } from '../kinds/complex/nested.js';
import { lazy } from '../kinds/complex/wrappers.js';
import { allowAbsence, toRule } from '../rules/entries.js';
import {
  type Branch,
  type ObjectNode,
  type Rule,
  type SchemaNode,
  isNode,
  memoizeByNode,
} from '../schema/node.js';
import { FLAG, checkOptions, choiceSpec, invalidArgument } from '../schema/option-specs.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type {
  DerivedFlags,
  ExtendEach,
  KeysOfAny,
  Objects,
  OmitEach,
  OptionalField,
  PartialEach,
  PickEach,
} from '../types/derived.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { Flat, Shape, ShapeInput, ShapeOutput, ShapeWritten } from '../types/shape.js';
import type { AnySchema } from '../types/validator.js';
import { CompiledSchema, toValidator, verified } from '../validator/validator.js';
import { isArray, mapProperties } from '../values/objects.js';
import type { Row } from './retype.js';

/** The options of `pick`, `omit` and `extend`. */
export interface DeriveOptions {
  /**
   * What becomes of the object's own `tests`, `allow` and `deny`, which were written for its old
   * fields. An object that has any needs this option.
   */
  readonly checks?: Checks;
}

/** The options of `partial`. */
export interface PartialOptions<Deep extends boolean = boolean> extends DeriveOptions {
  /** Also in the objects inside. The items of a list stay whole, since a PATCH replaces a list. */
  readonly deep?: Deep;
}

const DERIVE_OPTIONS = { checks: choiceSpec('keep', 'drop') };
const PARTIAL_OPTIONS = { ...DERIVE_OPTIONS, deep: FLAG };

/** The options that decide what happens when a value is absent. */
const PRESENCE_OPTIONS = ['default', 'required', 'optional'];

function readOptions(owner: string, options: unknown): PartialOptions {
  // `schemas.map(partial)` passes an index.
  if (options === undefined || typeof options === 'number') return {};
  const specs = owner === 'partial' ? PARTIAL_OPTIONS : DERIVE_OPTIONS;
  checkOptions(`${owner}()`, options, specs, { code: 'STIPULE_INVALID_ARGUMENT' });
  return options;
}

function select(
  schema: unknown,
  keys: unknown,
  options: unknown,
  owner: 'pick' | 'omit',
): AnySchema {
  const node = toNode(schema, owner);
  if (!isArray(keys)) throw invalidArgument(owner, 'an array of keys', keys);
  const chosen = keys.map(String);
  const fields = (all: FieldEntries): FieldEntries =>
    all.filter(([key]) => chosen.includes(key) === (owner === 'pick'));
  const derived = objectMapper({ owner, fields, ...readOptions(owner, options) })(node);
  const known = knownKeys(node) ?? chosen;
  const stray = chosen.find((key) => !known.includes(key));
  if (stray === undefined) return toValidator(derived);
  throw new StipuleError(
    'STIPULE_UNKNOWN_KEY',
    `${owner}(): the object has no field "${stray}". ${suggestName(stray, known)}`,
  );
}

/**
 * An object with only these fields. Of a union, each member keeps those that it has.
 *
 * @example
 * const Credentials = pick(User, ['email', 'password']);
 */
export function pick<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
  options?: DeriveOptions,
): NestedSchema<Flat<Pick<Fields, Key>>, DerivedFlags<Flags>>;
export function pick<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  const Key extends KeysOfAny<Output | Written>,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  keys: readonly Key[],
  options?: DeriveOptions,
): SchemaOf<
  PickEach<Output, Key>,
  PickEach<Input, Key>,
  PickEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function pick(schema: unknown, keys: unknown, options?: unknown): AnySchema {
  return select(schema, keys, options, 'pick');
}

/**
 * An object without these fields, or a union of such objects.
 *
 * @example
 * const NewUser = omit(User, ['id']);
 */
export function omit<Fields extends Shape, Flags, const Key extends keyof Fields>(
  schema: NestedSchema<Fields, Flags>,
  keys: readonly Key[],
  options?: DeriveOptions,
): NestedSchema<Flat<Omit<Fields, Key>>, DerivedFlags<Flags>>;
export function omit<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  const Key extends KeysOfAny<Output | Written>,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  keys: readonly Key[],
  options?: DeriveOptions,
): SchemaOf<
  OmitEach<Output, Key>,
  OmitEach<Input, Key>,
  OmitEach<Written, Key>,
  Options,
  DerivedFlags<Flags>
>;
export function omit(schema: unknown, keys: unknown, options?: unknown): AnySchema {
  return select(schema, keys, options, 'omit');
}

/**
 * An object with more fields, or a union of such objects. A field with a known key replaces the
 * old one, and keeps its position.
 *
 * @example
 * const StoredUser = extend(NewUser, { id: uuid() });
 */
export function extend<Fields extends Shape, Flags, Added extends Shape>(
  schema: NestedSchema<Fields, Flags>,
  shape: Added,
  options?: DeriveOptions,
): NestedSchema<Flat<Omit<Fields, keyof Added> & Added>, DerivedFlags<Flags>>;
export function extend<Output extends Objects, Input, Written, Options, Flags, Added extends Shape>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  shape: Added,
  options?: DeriveOptions,
): SchemaOf<
  ExtendEach<Output, ShapeOutput<Added>>,
  ExtendEach<Input, ShapeInput<Added>>,
  ExtendEach<
    Written,
    'fromDatabase' extends Flags ? Row<ShapeWritten<Added>> : ShapeWritten<Added>
  >,
  Options,
  DerivedFlags<Flags>
>;
export function extend(schema: unknown, shape: unknown, options?: unknown): AnySchema {
  const node = toNode(schema, 'extend');
  const added = toFields(shape, 'extend');
  const fields = (all: FieldEntries): FieldEntries => {
    for (const [key, old] of all) verifyReplacement(key, old, added.get(key));
    return [...all, ...added];
  };
  return toValidator(
    objectMapper({ owner: 'extend', fields, added, ...readOptions('extend', options) })(node),
  );
}

/** A field that was replaced to change a bound must not start to travel or show unnoticed. */
function verifyReplacement(key: string, old: SchemaNode, field: SchemaNode | undefined): void {
  for (const option of ['readOnly', 'writeOnly', 'sensitive'] as const) {
    if (field === undefined || field.options[option] !== undefined) continue;
    // `writeOnly` brings `sensitive` with it, and has been restated.
    if (option === 'sensitive' && old.options.writeOnly) continue;
    const isMarked = (node: SchemaNode): boolean =>
      (leadsToLazy(node) ? [node] : layersOf(node)).some(({ options }) => options[option]);
    if (!isMarked(old) || isMarked(field)) continue;
    throw new StipuleError(
      'STIPULE_INVALID_ARGUMENT',
      `extend(): "${key}" replaces a ${option} field. Set "${option}" on it, to true or false.`,
    );
  }
}

/**
 * An object whose fields may all be absent, or a union or an `allOf` of such objects. The fields'
 * defaults are dropped, so a PATCH overwrites only what it sends. A union's tag stays required.
 *
 * @example
 * const UserPatch = partial(User, { deep: true });
 */
export function partial<Fields extends Shape, Flags, Deep extends boolean = false>(
  schema: NestedSchema<Fields, Flags>,
  options?: PartialOptions<Deep>,
): NestedSchema<{ [Key in keyof Fields]: OptionalField<Fields[Key], Deep> }, DerivedFlags<Flags>>;
export function partial<
  Output extends Objects,
  Input,
  Written,
  Options,
  Flags,
  Deep extends boolean = false,
>(
  schema: SchemaOf<Output, Input, Written, Options, Flags>,
  options?: PartialOptions<Deep>,
): SchemaOf<
  PartialEach<Output, Deep, Input>,
  PartialEach<Input, Deep>,
  PartialEach<Written, Deep, Input>,
  Options,
  DerivedFlags<Flags>
>;
export function partial(schema: unknown, options?: unknown): AnySchema {
  const node = toNode(schema, 'partial');
  const { deep, checks } = readOptions('partial', options);
  const inside: NodeChange = (inner) => (deep ? deeply(inner) : inner);
  const fields = (all: FieldEntries, tags: readonly string[]): FieldEntries =>
    all.map(([key, field]) => [
      key,
      tags.includes(key) ? tagCopy(field) : optionalCopy(field, inside),
    ]);
  const change = { owner: 'partial', checks, fields, inside, findsTags: true };
  const deeply = objectMapper({ ...change, isInner: true });
  return toValidator(objectMapper(change)(node));
}

/** With its default, a PATCH that lacks the tag would change the value's kind. */
function tagCopy(tag: SchemaNode): SchemaNode {
  return tag.withExactly(optionsWithout(tag.options, 'default'));
}

/**
 * A copy that leaves an absent value absent, whatever its options, rules and conditions demanded.
 */
function optionalCopy(original: SchemaNode, inside: NodeChange): SchemaNode {
  const field = inside(original);
  const { conditions, tests } = field.options;
  const loosened = conditions?.map(({ when, then, otherwise }) =>
    Object.freeze({
      when,
      ...(then && { then: optionalBranch(then, field, inside) }),
      ...(otherwise && { otherwise: optionalBranch(otherwise, field, inside) }),
    }),
  );
  return field.withExactly({
    ...optionsWithout(field.options, ...PRESENCE_OPTIONS),
    ...(tests && { tests: Object.freeze(allowAbsence(tests, field)) }),
    ...(loosened && { conditions: Object.freeze(loosened) }),
    optional: true,
  });
}

function optionalBranch(branch: Branch, field: SchemaNode, inside: NodeChange): Branch {
  if (isNode(branch)) return optionalCopy(branch, inside);
  const tests: Rule[] | undefined = isArray(branch.tests) ? branch.tests.map(toRule) : undefined;
  return Object.freeze({
    ...optionsWithout(branch, ...PRESENCE_OPTIONS),
    ...(tests && { tests: allowAbsence(tests, field) }),
  });
}

/** The fields of an object, in order. */
type FieldEntries = readonly (readonly [key: string, field: SchemaNode])[];

/** A function that copies a schema. */
type NodeChange = (node: SchemaNode) => SchemaNode;

/** What becomes of an object's own `tests`, `allow` and `deny`. */
type Checks = 'keep' | 'drop';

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

/** The keys of an object or of a union's objects. Undefined if a `lazy` hides some until later. */
function knownKeys(node: SchemaNode): string[] | undefined {
  const { kind } = node;
  if (kind.recurs) return undefined;
  if (kind.fields) return [...kind.fields(node).keys()];
  const keys = (kind.members?.(node) ?? []).map(knownKeys);
  return keys.every((some) => some !== undefined) ? [...new Set(keys.flat())] : undefined;
}

/** Unlike `holdsLazy`, this calls no `lazy`, whose target may not exist yet. */
const leadsToLazy: (node: SchemaNode) => boolean = memoizeByNode(
  (node: SchemaNode) => node.kind.recurs === true || childSchemas(node).some(leadsToLazy),
);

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
function objectMapper(
  change: ObjectChange,
  tags: readonly string[] = [],
  mappers = new Map<string, NodeChange>(),
): NodeChange {
  const { owner, added, inside, isInner } = change;

  function copy(node: SchemaNode, structure: unknown, changed: object = {}): SchemaNode {
    const onlyAdds = added !== undefined && !knownKeys(node)?.some((key) => added.has(key));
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
    const { stripKeys = [], unpicked = [], patterns } = node.options;
    const removed = [...stripKeys, ...fields.keys()].filter((key) => !shape.has(key));
    const notPicked = removed.filter(
      (key) => unpicked.includes(key) || (owner === 'pick' && !stripKeys.includes(key)),
    );
    const mapped = patterns?.map(([key, value]) => Object.freeze([key, inside?.(value) ?? value]));
    return copy(node, shape, {
      stripKeys: removed.length > 0 ? Object.freeze(removed) : undefined,
      unpicked: notPicked.length > 0 ? Object.freeze(notPicked) : undefined,
      patterns: mapped && Object.freeze(mapped),
    });
  }

  /** For a kind whose structure is the array of its parts. */
  function mapParts(node: SchemaNode, mapPart: NodeChange): SchemaNode {
    const parts = childSchemas(node);
    const mapped = parts.map(mapPart);
    if (isInner && mapped.every((part, index) => part === parts[index])) return node;
    return copy(node, Object.freeze(mapped));
  }

  function mapperWith(moreTags: readonly string[]): NodeChange {
    const all = [...new Set([...tags, ...moreTags])].sort();
    return mappers.get(JSON.stringify(all)) ?? objectMapper(change, all, mappers);
  }

  function mapUnion(node: SchemaNode): SchemaNode {
    const members = childSchemas(node);
    if (!change.findsTags || members.filter(hasFields).length < 2) {
      return mapParts(node, (member) => mapMember(member));
    }
    const mapWithTags = (): SchemaNode => {
      const mapper = mapperWith(tagKeysOf(members));
      return mapParts(node, (member) => mapMember(member, mapper));
    };
    // Finding the tags follows each `lazy`, so such a union waits for its first use.
    if (!leadsToLazy(node)) return mapWithTags();
    const deferred = lazy(() => toValidator(mapWithTags()));
    return toNode(deferred, owner);
  }

  /** The test stays whole, and its fields count as tags: without them, a value would go to `else`. */
  function mapConditional(node: SchemaNode): SchemaNode {
    // Cast: this is the structure of a conditional.
    const parts = node.structure as Record<string, SchemaNode | undefined>;
    const mapBranch = mapperWith((parts.if && knownKeys(parts.if)) ?? []);
    const mapped = mapProperties(parts, (part, name) =>
      part && name !== 'if' ? mapMember(part, mapBranch) : part,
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
    if (name === 'lazy') return copy(node, () => mapMember(childSchemas(node)[0] ?? node));
    if (name === 'allOf' && inside && (isInner || childSchemas(node).some(hasFields))) {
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
