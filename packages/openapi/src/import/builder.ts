import {
  conditional,
  lazy,
  literal,
  never,
  oneOf,
  reflection,
  union,
  unknown,
  type Validator,
} from '@stipule/core';
import { type Guard, guarded, isEqual, merged, untyped } from '@stipule/core/internal';
import { covers } from '../json-schema/combine.js';
import { jsonTypeOf } from '../json-schema/json-value.js';
import type { JsonType } from '../json-schema/types.js';
import { importedSchemas, type Written } from '../plain/written.js';
import { cannotImport, endlessLoop, isOneWay, Part, someMember, withBases } from './parts.js';
import { commonTypes, holders, type Role, SCHEMA_BY_TYPE, type Site } from './types.js';

/** A place where the value decides which further schemas apply to it. */
type Choice =
  | { readonly members: readonly Part[]; readonly isExclusive: boolean }
  | { readonly test: Part; readonly then: readonly Part[]; readonly else: readonly Part[] };

/** The one way in which a field travels, if it does not travel both. */
export type Direction = 'readOnly' | 'writeOnly' | undefined;

type Scalar = string | number | boolean | null;

/** A schema this deep is built later, from a fresh stack. */
const MAX_DEPTH = 100;

/** Choices inside choices multiply, so the schemas built for each part that is read are limited. */
const MAX_SCHEMAS_PER_PART = 30;

const STRIPS = Part.of({ properties: {} });
const KEEPS = Part.of({ additionalProperties: true });

const ONLY_ONE = { code: 'oneOf', message: 'must match only one of the alternatives' };
const EXCLUDED = { code: 'noneOf', message: 'must not be one of the excluded values' };

function isScalar(value: unknown): value is Scalar {
  return value === null || typeof value !== 'object';
}

function holdsObject(value: unknown): boolean {
  return Array.isArray(value) ? value.some(holdsObject) : !isScalar(value);
}

const isRecursive = reflection.createSearch((schema) => reflection.getKindTraits(schema).isLazy);

function choicesOf(part: Part): Choice[] {
  const { anyOf, oneOf: exclusive, dependentSchemas = {} } = part.keywords;
  const under = (keyword: string): Part[] =>
    keyword in part.keywords ? [part.child(keyword)] : [];
  const choices: Choice[] = Object.keys(dependentSchemas).map((key) => ({
    test: Part.of({ type: 'object', required: [key] }),
    then: [part.child('dependentSchemas', key)],
    else: [],
  }));
  if (anyOf) choices.push({ members: part.children('anyOf'), isExclusive: false });
  if (exclusive) choices.push({ members: part.children('oneOf'), isExclusive: true });
  for (const test of under('if')) choices.push({ test, then: under('then'), else: under('else') });
  return choices;
}

/** The values that `const` and `enum` leave; undefined if no part has either. */
function listedValues(parts: readonly Part[]): unknown[] | undefined {
  const [first, ...others] = parts.flatMap(({ keywords }) => [
    ...('const' in keywords ? [[keywords.const]] : []),
    ...(keywords.enum ? [keywords.enum] : []),
  ]);
  if (first === undefined) return undefined;
  const types = commonTypes(parts);
  return others.reduce(
    (values, other) => {
      const scalars = new Set(other);
      return values.filter((value) =>
        isScalar(value) ? scalars.has(value) : other.some((each) => isEqual(each, value)),
      );
    },
    first.filter((value) => covers(types, jsonTypeOf(value) ?? 'object')),
  );
}

function listedScalars(parts: readonly Part[]): unknown[] | undefined {
  const values = listedValues(parts);
  return values?.every(isScalar) ? values : undefined;
}

function areDisjoint(lists: readonly (readonly unknown[] | undefined)[]): boolean {
  const entries = lists.flatMap((entry) => [...new Set(entry)]);
  return !lists.includes(undefined) && new Set(entries).size === entries.length;
}

/** The values that a required key is limited to; undefined if it is no tag. */
function tagValues(parts: readonly Part[], key: string): unknown[] | undefined {
  if (!parts.some(({ keywords }) => keywords.required?.includes(key))) return undefined;
  const fields = parts
    .filter(({ keywords }) => Object.hasOwn(keywords.properties ?? {}, key))
    .map((part) => part.child('properties', key));
  return listedScalars(withBases(fields));
}

/** The types of which several members may take one value, going by their types and their tags. */
function sharedTypes(members: readonly (readonly Part[])[]): JsonType[] {
  const takers = new Map<JsonType, (readonly Part[])[]>();
  for (const parts of members) {
    for (const own of commonTypes(parts)) {
      const type = own === 'integer' ? 'number' : own;
      if (!takers.has(type)) takers.set(type, []);
      takers.get(type)?.push(parts);
    }
  }
  const haveTag = (objects: readonly (readonly Part[])[]): boolean =>
    (objects[0] ?? [])
      .flatMap(({ keywords }) => keywords.required ?? [])
      .some((key) => areDisjoint(objects.map((parts) => tagValues(parts, key))));
  const areConstants = (all: readonly (readonly Part[])[]): boolean =>
    areDisjoint(all.map(listedScalars));
  return [...takers]
    .filter(
      ([type, all]) => all.length > 1 && !(type === 'object' ? haveTag(all) : areConstants(all)),
    )
    .map(([type]) => type);
}

function isContainer(type: JsonType): boolean {
  return type === 'object' || type === 'array';
}

/** Whether several members of a part's `anyOf` may take the same object or array. */
export function overlaps(part: Part): boolean {
  return sharedTypes(part.children('anyOf').map((member) => withBases([member]))).some(isContainer);
}

function declaresKeys(parts: readonly Part[]): boolean {
  return someMember(parts, ({ keywords }) => keywords.properties !== undefined);
}

/** Outside the builder, so that the schema does not keep all of that alive. */
export function markImported(
  schema: Validator,
  source: Omit<Written, 'originals'>,
  originals: readonly Part[],
): void {
  importedSchemas.set(schema, () => ({ ...source, originals }));
}

/** One of some schemas, whose outputs need no merging. */
export function either(members: readonly Validator[]): Validator {
  const [only = never({ optional: false }), ...others] = members;
  return others.length === 0 ? only : union(members, { anyOf: true });
}

/**
 * Builds Stipule schemas from parts, each only once. All the parts that constrain one value
 * become one schema, so an `allOf` of objects is a single `nested`. The members of an `anyOf`, and
 * the branches of an `if`, each include the parts that stand beside them.
 */
export class Builder {
  #built = new WeakMap<object, Validator>();
  /** The schemas under construction, each with the depth of its value. */
  readonly #open = new Map<object, number>();
  readonly #waiting: (readonly Part[])[] = [];
  readonly #copies = new WeakMap<Validator, Map<string, Validator>>();
  /** The parts that this import has combined, and in how many ways. */
  readonly #combined = new Set<Part>();
  #combinations = 0;
  #valueDepth = 0;

  /** `judge` builds the same schemas without defaults. Without it, no default is filled in. */
  constructor(
    protected readonly source: Omit<Written, 'originals'>,
    private readonly judge?: Builder,
  ) {}

  /** The schema of a value that must pass all these parts. */
  import(parts: readonly Part[]): Validator {
    try {
      const schema = this.build(parts);
      for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.build(next);
      return schema;
    } catch (error) {
      // What was built may refer to a schema that will never be finished.
      this.#built = new WeakMap();
      this.#open.clear();
      this.#waiting.length = this.#valueDepth = 0;
      throw error;
    } finally {
      if (this.#combinations > 0) this.#combined.clear();
      this.#combinations = 0;
    }
  }

  /** The `default` of some parts, if they have one that passes them. */
  defaultOf(parts: readonly Part[]): unknown {
    if (this.judge === undefined) return undefined;
    const holder = withBases(parts).findLast(({ keywords }) => 'default' in keywords);
    if (holder === undefined) return undefined;
    const [value, schema] = [holder.keywords.default, this.judge.import(parts)];
    // An object gets the defaults of its own fields, which in a cycle would never end.
    if (holdsObject(value) && isRecursive(schema)) return undefined;
    return schema.tryValidate(value) ? value : undefined;
  }

  /** Whether this builder enforces a keyword. */
  protected counts(_keyword: string, _setting: unknown): boolean {
    return true;
  }

  /** The schema of a date or the like. It is a copy, so that it can be marked as imported. */
  protected native(schema: Validator): Validator {
    return schema.with({});
  }

  protected build(given: readonly Part[]): Validator {
    if (given.length === 0) return unknown();
    const parts = given.length === 1 ? given : [...new Set(given)];
    const key = Part.keyOf(parts);
    const known = this.#built.get(key);
    if (known) return known;
    // Cast: a cycle has a part.
    if (this.#open.get(key) === this.#valueDepth) throw endlessLoop(parts.at(-1) as Part);
    if (this.#open.has(key) || this.#open.size >= MAX_DEPTH) {
      if (!this.#open.has(key)) this.#waiting.push(parts);
      return lazy(() => this.import(parts));
    }
    if (parts.length > 1) this.#countCombination(parts);
    this.#open.set(key, this.#valueDepth);
    const schema = this.create(parts);
    this.#open.delete(key);
    this.#built.set(key, schema);
    if (!importedSchemas.has(schema)) markImported(schema, this.source, parts);
    return schema;
  }

  /** Whether an object keeps the keys that its parts neither name nor forbid. */
  protected keepsOtherKeys(parts: readonly Part[]): boolean {
    const has = (keyword: string): boolean => parts.some(({ keywords }) => keyword in keywords);
    return !has('properties') || has('additionalProperties');
  }

  /** The schema of a property or an item, in a value that has the parts `outer`. */
  protected inner(parts: readonly Part[], role: Role, _outer: readonly Part[]): Validator {
    const schema = this.below(parts);
    if (role === 'item') return schema;
    const direction = this.directionOf(parts);
    if (role === 'required' && direction === undefined) return schema;
    const options = {
      ...(role === 'optional' && { optional: true }),
      ...(direction && { [direction]: true }),
    };
    const fill = role === 'optional' ? this.defaultOf(parts) : undefined;
    if (fill !== undefined) return schema.with({ ...options, default: fill });
    const name = Object.keys(options).join();
    // Each copy is compiled by itself, so a component has one for each set of options.
    const copies = this.#copies.get(schema) ?? new Map<string, Validator>();
    const copy = copies.get(name) ?? schema.with(options);
    this.#copies.set(schema, copies.set(name, copy));
    return copy;
  }

  /** Builds the schema of a value that lies inside the current one. */
  protected below(parts: readonly Part[]): Validator {
    this.#valueDepth++;
    const schema = this.build(parts);
    this.#valueDepth--;
    return schema;
  }

  protected directionOf(parts: readonly Part[]): Direction {
    const [isReadOnly, isWriteOnly] = [isOneWay(parts, 'readOnly'), isOneWay(parts, 'writeOnly')];
    if (isReadOnly && isWriteOnly) {
      throw cannotImport(parts[0]?.pointer ?? '#', 'it is both readOnly and writeOnly.');
    }
    return isReadOnly ? 'readOnly' : isWriteOnly ? 'writeOnly' : undefined;
  }

  /** The schema of a value that must pass at least one member, or exactly one. */
  protected choose(members: readonly (readonly Part[])[], isExclusive: boolean): Validator {
    const schemas = members.map((parts) => this.build(parts));
    const shared = sharedTypes(members.map(withBases));
    const needsMerging = !isExclusive && shared.some(isContainer);
    const schema = needsMerging ? this.merge(schemas) : either(schemas);
    if (!isExclusive || shared.length === 0) return schema;
    const check: Guard['check'] = (value, { passes, report }) => {
      if (schemas.filter((member) => passes(member, value)).length > 1) report(ONLY_ONE);
    };
    return guarded(schema, [{ schemas, check }]);
  }

  /** The schema of an object or an array that several members may take. */
  protected merge(schemas: readonly Validator[]): Validator {
    return merged('any', schemas);
  }

  /** The schema of a value whose parts leave no choice. */
  protected settle(parts: readonly Part[]): Validator {
    if (parts.length === 0) return unknown();
    const guards: Guard[] = [];
    const site: Site = {
      parts,
      guards,
      counts: (keyword, setting) => this.counts(keyword, setting),
      keepsOtherKeys: this.keepsOtherKeys(parts),
      inner: (inner, role) => this.inner(inner, role, parts),
      tested: (inner) => this.below(inner),
    };
    const [values, types] = [listedValues(parts), commonTypes(parts)];
    const shape = values ? this.#listed(values, site) : this.#unlisted(types, site);
    for (const part of types.length === 0 ? [] : holders(site, 'not')) {
      const excluded = this.build([part.child('not')]);
      guards.push({
        schemas: [excluded],
        check: (value, { passes, report }) => passes(excluded, value) && report(EXCLUDED),
      });
    }
    return guards.length === 0 ? shape : guarded(shape, guards);
  }

  protected create(given: readonly Part[]): Validator {
    if (given.every(({ applies, asserts }) => asserts && !applies)) return this.settle(given);
    const [first, ...others] = given;
    const alias = first && others.length === 0 ? aliasOf(first) : undefined;
    if (alias) return this.build([alias]);
    const all = withBases(given);
    const native = all.findLast(({ marks }) => marks.native)?.marks.native;
    if (native) return this.native(native);
    const parts = [...new Set(all.filter(({ asserts }) => asserts).map(({ own }) => own))];
    const choices = all.flatMap(choicesOf);
    if (choices.length === 0) return this.settle(parts);

    // A choice that names no keys must treat other keys as the rest of the schema does.
    const declares = choices.map((choice) => 'members' in choice && declaresKeys(choice.members));
    const otherKeys = declaresKeys(parts) ? [] : [declares.includes(true) ? STRIPS : KEEPS];
    const schemas = choices.map((choice, index) => {
      const needsRule = 'test' in choice || (declares.includes(true) && !declares[index]);
      return this.#branch(choice, needsRule ? [...parts, ...otherKeys] : parts);
    });
    return schemas.length === 1 ? either(schemas) : merged('all', schemas);
  }

  #countCombination(parts: readonly Part[]): void {
    for (const part of parts) this.#combined.add(part);
    if (++this.#combinations <= MAX_SCHEMAS_PER_PART * (this.#combined.size + 50)) return;
    const reason = 'its "anyOf", "oneOf" and "if" combine in too many ways.';
    throw cannotImport(parts.at(-1)?.pointer ?? '#', reason);
  }

  #branch(choice: Choice, parts: readonly Part[]): Validator {
    if ('members' in choice) {
      const members = choice.members.map((member) => [...parts, member]);
      return this.choose(members, choice.isExclusive);
    }
    // The test includes the other parts, since their types say how text is decoded.
    return conditional({
      if: this.build([...parts, choice.test]),
      then: this.build([...parts, ...choice.then]),
      else: this.build([...parts, ...choice.else]),
    });
  }

  #unlisted(types: readonly JsonType[], site: Site): Validator {
    if (types.length === 0 || site.parts.some(({ keywords }) => 'type' in keywords)) {
      return this.#typed(types, site);
    }
    const names = site.parts.flatMap(({ keywords }) => Object.keys(keywords));
    const implied = types.filter((type) => names.some((name) => TYPE_KEYWORDS[type]?.test(name)));
    if (implied.length === 0) return unknown();
    const members = implied.flatMap((type) => SCHEMA_BY_TYPE[type](site) ?? []);
    // A type that no value fits must be refused, and not passed on.
    return members.length < implied.length ? this.#typed(types, site) : untyped(either(members));
  }

  #typed(types: readonly JsonType[], site: Site): Validator {
    const present = types.filter((type) => type !== 'null' || types.length === 1);
    const members = present.flatMap((type) => SCHEMA_BY_TYPE[type](site) ?? []);
    if (present.length === types.length) return either(members);
    return members.length === 0 ? literal(null) : either(members).with({ nullable: true });
  }

  #listed(values: readonly unknown[], site: Site): Validator {
    const types = [...new Set(values.map((value) => jsonTypeOf(value) ?? 'object'))];
    const typed = (): Validator => this.#typed(types, site);
    if (!values.every(isScalar)) {
      const listed = unknown({ allow: values });
      site.guards.push({ schemas: [listed], check: (_, { demand }) => demand(listed) });
      return typed();
    }
    const isConstrained = site.parts.some(({ keywords }) =>
      Object.keys(keywords).some((name) => CONSTRAINTS.test(name) && site.counts(name, undefined)),
    );
    const rest = isConstrained ? typed() : undefined;
    const [first, ...others] = rest ? values.filter((value) => rest.tryValidate(value)) : values;
    if (first === undefined) return either([]);
    return others.length === 0 ? literal(first) : oneOf([first, ...others]);
  }
}

/** The keywords that constrain the values of one type, and let all others pass. */
const TYPE_KEYWORDS: Partial<Record<JsonType, RegExp>> = {
  number: /imum$|^multipleOf$/,
  string: /Length$|^pattern$|^format$/,
  array: /^items$|Items$|^contains$/,
  object: /^properties$|Properties$|^propertyNames$|^required$|^dependentRequired$/,
};

/** The keywords that can rule out a listed string or number. */
const CONSTRAINTS = /imum$|Length$|^multipleOf$|^pattern$|^format$/;

/** The one schema that a part stands for, as a `$ref` with a description does. */
function aliasOf(part: Part): Part | undefined {
  if (part.asserts || choicesOf(part).length > 0) return undefined;
  const [only, ...others] = part.bases();
  return others.length === 0 ? only : undefined;
}
