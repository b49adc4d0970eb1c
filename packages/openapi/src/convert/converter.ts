// Decides where each schema's JSON Schema stands: in place, in a component, or shared with others.
import { reflection, type Validator } from '@stipule/core';
import {
  attach,
  both,
  isAnything,
  isSame,
  must,
  orNull,
  withoutListedNull,
} from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { DEFAULT, SAMPLES } from '../json-schema/keywords.js';
import { classify, duplicateName } from '../json-schema/names.js';
import { type Form, Registry } from '../json-schema/registry.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { type ImportContext, importPlain, importWritten } from '../plain/import.js';
import { changedOptions, findImported, NEUTRAL_OPTIONS, type Written } from '../plain/written.js';
import { withCommonOptions } from './common-options.js';
import { convertConditional } from './conditions.js';
import { isLeftOutByPeers } from './kinds/containers.js';
import { convertKind } from './kinds/index.js';
import {
  checksWhole,
  type ConverterSettings,
  type KindSchema,
  type Node,
  optionsOf,
  type Reading,
} from './node.js';

/** The keywords that describe a schema and check nothing: its title, default and metadata. */
function annotationsOf(schema: Validator): JsonSchema {
  const { title, detail, default: fill, readOnly, writeOnly } = optionsOf(schema);
  const annotations: JsonSchema = {};
  if (title !== undefined) annotations.title = title;
  if (detail !== undefined) annotations.description = detail;
  if (readOnly) annotations.readOnly = true;
  if (writeOnly) annotations.writeOnly = true;
  const isFixed = fill !== undefined && typeof fill !== 'function' && !reflection.isRef(fill);
  if (isFixed && !reflection.holdsSensitive(schema)) annotations[DEFAULT] = toJson(fill);
  for (const [key, value] of Object.entries(getOpenAPI(schema))) {
    if (key !== 'name' && key !== 'schema') annotations[key] = toJson(value);
  }
  return annotations;
}

/** Options that a reference can express beside itself, unless other options depend on them. */
const PRESENCE = ['optional', 'nullable', 'default'];

/** A named schema, and how a copy of it differs. */
interface Original {
  readonly validator: Validator;
  readonly name: string;
  /** Turns a reference to the original into the schema of the copy. */
  readonly adapt: (reference: JsonSchema) => JsonSchema;
}

function dependsOnPresence(schema: Validator): boolean {
  const options = optionsOf(schema);
  const { stripEmpty, coerce, conditions, base, forbidden, raw } = options;
  return (
    Boolean(stripEmpty ?? coerce ?? conditions ?? forbidden ?? raw) ||
    base !== undefined ||
    reflection.isRef(options.default) ||
    reflection.demandsValue(schema)
  );
}

function adapterFor(
  copy: Validator,
  original: Validator,
  coerces: boolean,
): Original['adapt'] | undefined {
  const [own, theirs] = [optionsOf(copy), optionsOf(original)];
  const isFixed = coerces || dependsOnPresence(copy) || dependsOnPresence(original);
  // `writeOnly` brings `sensitive` with it.
  const free = [
    ...NEUTRAL_OPTIONS,
    'storedInUTC',
    ...(isFixed ? [] : PRESENCE),
    ...(own.writeOnly ? ['sensitive'] : []),
  ];
  if (!changedOptions(copy, original).every((name) => free.includes(name))) return undefined;
  if (getOpenAPI(copy).schema !== getOpenAPI(original).schema) return undefined;

  const addsNull = own.nullable !== theirs.nullable && own.nullable === true;
  if (own.nullable !== theirs.nullable && !addsNull) return undefined;
  const [annotations, inherited] = [annotationsOf(copy), annotationsOf(original)];
  // A reference can add annotations to its target's, but cannot remove or assert any.
  if (Object.keys(inherited).some((key) => !(key in annotations))) return undefined;
  if (annotations.format !== inherited.format) return undefined;
  const added = Object.entries(annotations).filter(
    ([key, value]) => !isSame(value, inherited[key]),
  );
  return (reference) => ({
    ...(addsNull ? orNull(reference) : reference),
    ...Object.fromEntries(added),
  });
}

/**
 * The named schema that can stand for this one: itself, or one that it copies with the same
 * constraints.
 */
export function findOriginal(
  schema: Validator,
  nameOf: (schema: Validator) => string | undefined,
  coerces = false,
): Original | undefined {
  for (let next: Validator | undefined = schema; next; next = reflection.getOrigin(next)) {
    const name = nameOf(next);
    if (name === undefined) continue;
    const adapt: Original['adapt'] | undefined =
      next === schema ? (same) => same : adapterFor(schema, next, coerces);
    if (adapt) return { validator: next, name, adapt };
  }
  return undefined;
}

/** A node of the cache's trie, which is keyed by a schema's kind and options. */
class LeafCache {
  schema: JsonSchema | undefined;
  #next: Map<unknown, LeafCache> | undefined;

  /**
   * The cache entry shared by leaves, or lists of them, that convert alike; undefined for any other
   * schema. An API repeats a few dozen such schemas thousands of times, each as a separate object.
   */
  entryFor(
    schema: Validator,
    reading: Reading,
    isInline: (item: Validator) => boolean,
  ): LeafCache | undefined {
    const traits = reflection.getKindTraits(schema);
    if (reading.peers || reading.asGiven || findImported(schema)) return undefined;
    if (!traits.isLeaf && reflection.getLayout(schema) !== 'array') return undefined;
    const parts: unknown[] = [];
    for (const { key, kind, value } of reflection.getChildren(schema)) {
      const isItem = !traits.isLeaf && reflection.isSchema(value);
      const item =
        isItem &&
        reflection.getKindTraits(value).isLeaf &&
        isInline(value) &&
        this.entryFor(value, reading, isInline);
      if (isItem && !item) return undefined;
      parts.push(key, kind, item || value);
    }
    let entry = this.#step(traits)
      .#step(reading.io)
      .#step(reading.coerce)
      .#step(getOpenAPI(schema));
    const options = optionsOf(schema);
    for (const name in options) entry = entry.#step(name).#step(options[name]);
    for (const part of parts) entry = entry.#step(part);
    return entry;
  }

  #step(key: unknown): LeafCache {
    let next = this.#next?.get(key);
    if (next === undefined) (this.#next ??= new Map()).set(key, (next = new LeafCache()));
    return next;
  }
}

/** From this many open `lazy` schemas on, a cycle is not followed to its end. */
const LONGEST_CHAIN = 64;

/** Finds the unnamed schemas that lead back to themselves, while they are being converted. */
class Cycles {
  readonly #open: Validator[] = [];
  readonly #recursive = new Set<Validator>();

  /** Whether a schema is known to be part of a cycle. */
  has(schema: Validator): boolean {
    return this.#recursive.has(schema);
  }

  /** Converts the target of a `lazy`, or returns undefined if that turns out to be in a cycle. */
  enter<Result>(target: Validator, convert: () => Result): Result | undefined {
    const start = this.#open.indexOf(target);
    if (start >= 0) for (const member of this.#open.slice(start)) this.#recursive.add(member);
    if (this.#open.length === LONGEST_CHAIN && !this.has(target)) this.#markAllFrom(target);
    if (this.has(target)) return undefined;
    this.#open.push(target);
    const result = convert();
    this.#open.pop();
    return this.has(target) ? undefined : result;
  }

  /** Treats every `lazy` of a long chain as part of a cycle. Throws if the chain has no end. */
  #markAllFrom(start: Validator): void {
    for (const target of [...this.#open, start]) this.#recursive.add(target);
    reflection.someSchema(start, (schema) => {
      const targets = reflection.getKindTraits(schema).isLazy ? reflection.getMembers(schema) : [];
      for (const target of targets ?? []) this.#recursive.add(target);
      return false;
    });
  }
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  }
  return (sum >>> 0).toString(16).padStart(8, '0');
}

/** A name that does not depend on other schemas: the title, else a digest of the keys and kinds. */
function nameCycle(schema: Validator): string {
  const titled = optionsOf(schema).title?.replace(/[^\w.-]/g, '');
  if (titled) return titled;
  const parts = [...reflection.getChildren(schema)].flatMap(({ key, value }) =>
    reflection.isSchema(value) ? [[String(key), reflection.getValidatorId(value)]] : [],
  );
  return `Recursive_${hash(JSON.stringify([reflection.getValidatorId(schema), parts]))}`;
}

/** A schema this deep becomes a component, which is converted later and from a fresh stack. */
const MAX_DEPTH = 256;

function formOf({ io, coerce, asGiven }: Reading): Form {
  if (coerce === 'decoded') return 'text';
  if (io === 'input') return coerce ? 'coercedInput' : 'input';
  if (asGiven) return coerce ? 'coercedGiven' : 'given';
  return coerce ? 'coercedOutput' : 'output';
}

/** Whether a member of an `allOf` converts differently there than it does alone. */
function dependsOnPeers(schema: Validator, { peers, io }: Reading): boolean {
  if (peers === undefined) return false;
  const isShared = (key: string): boolean =>
    peers.contested.has(key) || isLeftOutByPeers(key, peers.objects, io);
  return (
    reflection.getLayers(schema).some(checksWhole) ||
    reflection.getFields(schema).some(([key]) => isShared(key))
  );
}

/** Whether a schema accepts null although no text decodes to it, as a nullable `string` does. */
function lacksNullText(schema: Validator): boolean {
  return reflection.acceptsNull(schema) && reflection.getNullTexts(schema).length === 0;
}

const lacksNullTextAnywhere = reflection.createSearch(lacksNullText);

/** Whether two schemas convert to the same JSON Schema, for input and for output. */
function areAlike(first: Validator, second: Validator): boolean {
  // Throws for a schema without end, whose components would never run out.
  for (const schema of [first, second]) reflection.walk(schema, () => false);
  const registry = new Registry();
  const converter = new Converter(
    { registry, shared: [], component: (name) => ({ title: name }) },
    { naming: 'keepApart' },
  );
  return (['input', 'output'] as const).every((io) => {
    const pair = [first, second].map((schema) =>
      registry.get(converter.refer(schema, '', { io, coerce: false }).$ref ?? ''),
    );
    return new Set(pair.map(classify(pair, registry))).size === 1;
  });
}

/**
 * Makes a function that returns the first schema to claim a name, which owns the component. It
 * throws for a later one that converts differently.
 */
export function createNameOwners(): (
  name: string,
  schema: Validator,
  usedIn?: string,
) => Validator {
  const owners = new Map<string, { schema: Validator; usedIn?: string; alike: Set<Validator> }>();
  return (name, schema, usedIn) => {
    const owner = owners.get(name) ?? { schema, usedIn, alike: new Set([schema]) };
    if (!owner.alike.has(schema) && !areAlike(owner.schema, schema)) {
      throw duplicateName(name, usedIn && `, one in ${owner.usedIn} and one in ${usedIn}`);
    }
    owner.alike.add(schema);
    owners.set(name, owner);
    return owner.schema;
  };
}

/** Converts Stipule schemas to JSON Schema 2020-12, with references into one registry. */
export class Converter {
  readonly #plain: ImportContext;
  readonly #settings: ConverterSettings;
  readonly #listed: ReadonlyMap<unknown, string>;
  readonly #claim = createNameOwners();
  readonly #leaves = new LeafCache();
  readonly #cycles = new Cycles();
  #depth = 0;

  constructor(plain: ImportContext, settings: ConverterSettings = {}) {
    this.#plain = plain;
    this.#settings = settings;
    this.#listed = new Map(settings.names?.map(([name, schema]) => [schema, name]));
  }

  /** The name of a schema's component, if it has one. */
  readonly nameOf = (schema: Validator): string | undefined =>
    this.#settings.naming === 'ignore'
      ? undefined
      : (getOpenAPI(schema).name ?? this.#listed.get(schema));

  /** Converts a schema. A named or recursive one gives a reference. */
  readonly convert = (schema: Validator, reading: Reading): JsonSchema => {
    if (dependsOnPeers(schema, reading)) return this.#inline(schema, reading);
    const original = findOriginal(schema, this.nameOf, reading.coerce === true);
    if (original) {
      const reference = this.refer(original.validator, original.name, reading);
      return this.#forText(original.adapt(reference), schema, reading);
    }
    const isRecursive = this.#cycles.has(schema);
    const leaf = isRecursive ? undefined : this.#leaves.entryFor(schema, reading, this.#isInline);
    if (leaf) return (leaf.schema ??= this.#inline(schema, reading));
    const isDeferred = isRecursive || this.#depth >= MAX_DEPTH;
    const converted = isDeferred ? undefined : this.#inline(schema, reading);
    // Converting it may have shown that it is part of a cycle.
    return converted && !this.#cycles.has(schema)
      ? converted
      : this.refer(schema, undefined, reading);
  };

  /** A reference to the component of a schema. One without a name is part of a cycle. */
  refer(schema: Validator, name: string | undefined, reading: Reading): JsonSchema {
    const { registry } = this.#plain;
    const isShared = name !== undefined && this.#settings.naming !== 'keepApart';
    const owner = isShared ? this.#claim(name, schema) : schema;
    const family = registry.family(owner, name ?? nameCycle(schema), name !== undefined);
    // A parameter reuses the JSON component, unless that offers a null which text cannot carry.
    const isText = this.#isText(reading) && lacksNullTextAnywhere(owner);
    const coerce = isText ? 'decoded' : reading.coerce === true;
    const own: Reading = { io: reading.io, coerce, asGiven: reading.asGiven };
    return registry.refer(family, formOf(own), () => this.#inline(owner, own));
  }

  readonly #isInline = (schema: Validator): boolean => !findOriginal(schema, this.nameOf);

  /** Whether a document is telling a client what text to send. */
  #isText({ io, coerce }: Reading): boolean {
    return coerce === 'decoded' && io === 'input' && this.#settings.document === true;
  }

  #forText(converted: JsonSchema, schema: Validator, reading: Reading): JsonSchema {
    return this.#isText(reading) && lacksNullText(schema)
      ? withoutListedNull(converted)
      : converted;
  }

  #inline(schema: Validator, reading: Reading): JsonSchema {
    this.#depth++;
    let converted = this.#forText(this.#assertions(schema, reading), schema, reading);
    this.#depth--;
    const annotations = annotationsOf(schema);
    if (isAnything(annotations)) return converted;
    // An exact schema still asserts the kind's format, beside the one from `OpenAPI({ format })`.
    const { format } = converted;
    if (!this.#settings.document && format && (annotations.format ?? format) !== format) {
      converted = attach(converted, { format });
    }
    return { ...converted, ...annotations };
  }

  #assertions(validator: Validator, outer: Reading): JsonSchema {
    const options = optionsOf(validator);
    const { base, raw } = options;
    const { io, peers } = outer;
    const imported = findImported(validator);
    if (imported && !imported.isChanged) {
      const written = this.#asWritten(imported.written(io), outer);
      return imported.addsNull ? orNull(written) : written;
    }
    if (base !== undefined && io === 'input') {
      const checked = reflection.isRef(base) ? reflection.describeSetting(base) : 'a fixed value';
      return must(`come with ${checked} being valid, which is checked in its place`);
    }
    const asGiven =
      io === 'output' && (outer.asGiven === true || Boolean(raw) || base !== undefined);
    if (options.conditions) {
      if (base !== undefined) return must('be what was given');
      return convertConditional(validator, { reading: outer, convert: this.convert }).schema;
    }
    const coerce = outer.coerce === 'decoded' ? outer.coerce : (options.coerce ?? outer.coerce);
    const node: Node = {
      validator,
      options,
      reading: { io, coerce, asGiven },
      peers,
      settings: this.#settings,
      convert: this.convert,
      follow: this.#follow,
    };
    const schema = withCommonOptions(this.#kindSchema(node), node);
    return base === undefined ? schema : orNull(schema);
  }

  /** The kind's schema, with its samples and with any JSON Schema that a user gave for it. */
  #kindSchema(node: Node): KindSchema {
    const { validator, reading } = node;
    // No table has the kinds that only imported schemas use.
    const imported =
      reflection.getValidatorModule(validator) === 'imported' && findImported(validator);
    if (imported) return { schema: this.#asWritten(imported.written(reading.io), reading) };
    const own = convertKind(node);
    let { schema } = own;
    if (own.samples && this.#settings.document) schema = { ...schema, [SAMPLES]: own.samples };
    const stated = getOpenAPI(validator).schema ?? reflection.getJsonSchema(validator, reading.io);
    if (stated) schema = both(schema, importPlain(stated, this.#plain));
    return schema === own.schema ? own : { ...own, schema };
  }

  #asWritten(written: Written, { io, coerce }: Reading): JsonSchema {
    return importWritten(written, this.#plain, (native) => this.#inline(native, { io, coerce }));
  }

  readonly #follow = (target: Validator, reading: Reading): JsonSchema => {
    if (findOriginal(target, this.nameOf, reading.coerce === true) && !reading.peers) {
      return this.convert(target, reading);
    }
    const converted = this.#cycles.enter(target, () => this.convert(target, reading));
    return converted ?? this.convert(target, reading);
  };
}
