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
  type NodeOptions,
  type ObjectNode,
  type Rule,
  type SchemaNode,
  byName,
  entryIn,
  isNode,
  memoizeByNode,
  numberOf,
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
  readonly checks?: 'keep' | 'drop';
}

/** The options of `partial`. */
export interface PartialOptions<Deep extends boolean = boolean> extends DeriveOptions {
  /** Also in the objects inside. The items of a list stay whole, since a PATCH replaces a list. */
  readonly deep?: Deep;
}

const DERIVE_OPTIONS = { checks: choiceSpec('keep', 'drop') };
const PARTIAL_OPTIONS = { ...DERIVE_OPTIONS, deep: FLAG };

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
  const fields = (all: Field[]): Field[] =>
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
  const fields = (all: Field[]): Field[] => {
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
  const fields: ObjectChange['fields'] = (all, tags) =>
    all.map(([key, field]) => [
      key,
      tags.includes(key) ? tagCopy(field) : optionalCopy(field, inside),
    ]);
  const change = { owner: 'partial', checks, fields, inside };
  const deeply = objectMapper({ ...change, isInner: true });
  return toValidator(objectMapper(change)(node));
}

/** With its default, a PATCH that lacks the tag would change the value's kind. */
function tagCopy(tag: SchemaNode): SchemaNode {
  return tag.withExactly(optionsWithout(tag.options, 'default'));
}

/** A copy that leaves an absent value absent, whatever its options, rules and conditions demand. */
function optionalCopy(original: SchemaNode, inside: NodeChange): SchemaNode {
  const field = inside(original);
  const loosen = (options: NodeOptions): NodeOptions => ({
    ...optionsWithout(options, 'default', 'required', 'optional'),
    ...(options.tests && { tests: Object.freeze(allowAbsence(options.tests.map(toRule), field)) }),
  });
  const options = mapBranches(field.options, (branch) =>
    isNode(branch) ? optionalCopy(branch, inside) : Object.freeze(byName(loosen(branch))),
  );
  return field.withExactly({ ...loosen(options), optional: true });
}

/** The options, with each branch of their conditions changed. */
function mapBranches(options: NodeOptions, change: (branch: Branch) => Branch): NodeOptions {
  const conditions = options.conditions?.map(({ when, ...branches }) =>
    Object.freeze({ when, ...mapProperties(branches, change) }),
  );
  return conditions ? { ...options, conditions: Object.freeze(conditions) } : options;
}

/** A function that copies a schema. */
type NodeChange = (node: SchemaNode) => SchemaNode;

type Field = readonly [key: string, field: SchemaNode];

/** How the objects in a schema are changed. */
interface ObjectChange extends DeriveOptions {
  /** The function that the user called. */
  readonly owner: string;
  /** `tags` are the keys by which the enclosing unions tell this object from their others. */
  readonly fields: (fields: Field[], tags: readonly string[]) => Field[];
  /** The new fields of `extend`. */
  readonly added?: ReadonlyMap<string, SchemaNode>;
  /** For `partial`: changes the schemas of `patterns`, and an `allOf`'s members without fields. */
  readonly inside?: NodeChange;
  /** Also go into `conditional` and the values of records, and keep whatever holds no object. */
  readonly isInner?: boolean;
}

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
function withChecks(node: SchemaNode, { owner, checks, added }: ObjectChange): NodeOptions {
  const { options } = node;
  const { allow, deny, tests = [] } = options;
  if (checks === 'keep') return options;
  if (checks === 'drop') {
    const kept = tests.filter((test) => !readsFields(test));
    const others = optionsWithout(options, 'allow', 'deny', 'tests');
    return kept.length > 0 ? { ...others, tests: Object.freeze(kept) } : others;
  }
  const onlyAdds = added && !knownKeys(node)?.some((key) => added.has(key));
  const name = allow ? 'allow' : deny ? 'deny' : !onlyAdds && tests.some(readsFields) && 'tests';
  if (!name) return options;
  throw new StipuleError(
    'STIPULE_INVALID_ARGUMENT',
    `${owner}(): the object has "${name}", written for its old fields. Pass ` +
      "{ checks: 'keep' } or { checks: 'drop' } as the last argument.",
  );
}

/** Returns a function that makes one copy of each schema, so a recursive one gives a recursive copy. */
function objectMapper(change: ObjectChange): NodeChange {
  const { owner, inside, isInner } = change;
  const copies = new Map<string, SchemaNode>();

  function map(node: SchemaNode, tags: readonly string[] = []): SchemaNode {
    const distinct = [...new Set(tags)].sort();
    const key = JSON.stringify([numberOf(node), distinct]);
    return entryIn(copies, key, () => mapOnce(node, distinct));
  }

  function mapMember(node: SchemaNode, tags: readonly string[]): SchemaNode {
    return ['nil', 'never'].includes(builtInName(node)) ? node : map(node, tags);
  }

  function mapOnce(node: SchemaNode, tags: readonly string[]): SchemaNode {
    const copy = (structure: unknown, changed?: object): SchemaNode => {
      // A schema that a condition puts in the object's place changes with it.
      const options = mapBranches(withChecks(node, change), (branch) =>
        isNode(branch) && hasFields(branch) ? map(branch, tags) : branch,
      );
      // A default holds the old fields.
      const dropped = ['default', 'stripKeys', 'unpicked', ...(isInner ? [] : DESCRIPTIONS)];
      const kept = { ...optionsWithout(options, ...dropped), ...changed };
      return verified(new CompiledSchema(node.kind, structure, kept));
    };
    /** For a kind whose structure is the array of its parts. */
    const mapParts = (mapPart: NodeChange): SchemaNode => {
      const parts = childSchemas(node);
      const mapped = Object.freeze(parts.map(mapPart));
      return isInner && mapped.every((part, index) => part === parts[index]) ? node : copy(mapped);
    };

    const name = builtInName(node);
    if (node.kind.fields) return copy(...changedObject(node, node.kind.fields(node), change, tags));
    if (name === 'lazy') return copy(() => mapMember(childSchemas(node)[0] ?? node, tags));
    if (name === 'union') {
      const members = childSchemas(node);
      const findsTags = inside !== undefined && members.filter(hasFields).length > 1;
      const mapUnion = (): SchemaNode => {
        const all = findsTags ? [...tags, ...tagKeysOf(members)] : tags;
        return mapParts((member) => mapMember(member, all));
      };
      // Finding the tags follows each `lazy`, so such a union waits for its first use.
      if (!findsTags || !leadsToLazy(node)) return mapUnion();
      const deferred = lazy(() => toValidator(mapUnion()));
      return toNode(deferred, owner);
    }
    if (name === 'allOf' && inside && (isInner || childSchemas(node).some(hasFields))) {
      return mapParts((part) => (hasFields(part) ? map(part, tags) : inside(part)));
    }
    if (!isInner) {
      throw new StipuleError(
        'STIPULE_INVALID_ARGUMENT',
        `${owner}() takes a nested() schema, but got ${node.kind.name}(). A union of nested() schemas works too.`,
      );
    }
    if (name === 'record') return mapParts((part) => mapMember(part, tags));
    if (name !== 'conditional') return node;
    // Cast: this is the structure of a conditional.
    const parts = node.structure as Record<string, SchemaNode | undefined>;
    // The test stays whole, and its fields count as tags: without them, a value would go to `else`.
    const all = [...tags, ...((parts.if && knownKeys(parts.if)) ?? [])];
    const mapped = mapProperties(parts, (part, key) =>
      part && key !== 'if' ? mapMember(part, all) : part,
    );
    return mapped.then === parts.then && mapped.else === parts.else ? node : copy(mapped);
  }

  return map;
}

/** An object's new shape, and its options for the keys outside that shape. */
function changedObject(
  { options: { stripKeys = [], unpicked = [], patterns } }: ObjectNode,
  fields: Iterable<Field>,
  { owner, inside, fields: changeFields }: ObjectChange,
  tags: readonly string[],
): [shape: unknown, options: object] {
  const old = [...fields];
  // An object literal puts the keys in the order that `JSON.stringify` writes them.
  const shape = toFields(Object.fromEntries(changeFields(old, tags)), 'nested');
  const removed = [...stripKeys, ...old.map(([key]) => key)].filter((key) => !shape.has(key));
  const notPicked = removed.filter(
    (key) => unpicked.includes(key) || (owner === 'pick' && !stripKeys.includes(key)),
  );
  const mapped = patterns?.map(([key, value]) => Object.freeze([key, inside?.(value) ?? value]));
  const options = {
    ...(removed.length > 0 && { stripKeys: Object.freeze(removed) }),
    ...(notPicked.length > 0 && { unpicked: Object.freeze(notPicked) }),
    ...(mapped && { patterns: Object.freeze(mapped) }),
  };
  return [shape, options];
}
