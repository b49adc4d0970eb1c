// Decides where each schema's JSON Schema stands: in place, in a component, or shared with others.
import { reflection, type Validator } from '@stipule/core';
import { entryIn, toNode } from '@stipule/core/internal';
import {
  attach,
  both,
  isAnything,
  must,
  orNull,
  withoutListedNull,
} from '../json-schema/combine.js';
import { SAMPLES } from '../json-schema/keywords.js';
import { classify, duplicateName } from '../json-schema/names.js';
import { type Form, Registry } from '../json-schema/registry.js';
import { Trie } from '../json-schema/trie.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { type ImportContext, importPlain, importWritten } from '../plain/import.js';
import { findImported, type Written } from '../plain/written.js';
import { withCommonOptions } from './checks.js';
import { convertConditional } from './conditions.js';
import { isDecidedByPeers } from './kinds/containers.js';
import { convertKind } from './kinds/index.js';
import {
  type Cached,
  checksWhole,
  type ConverterSettings,
  type KindSchema,
  type Node,
  optionsOf,
  type Peers,
  type Reading,
} from './node.js';
import { annotationsOf, findOriginal } from './originals.js';

/** From this many open `lazy` schemas on, all further ones count as part of a cycle. */
const LONGEST_CHAIN = 64;

/** The target of every `lazy` that a schema leads to. Throws if they have no end. */
function lazyTargetsIn(start: Validator): Validator[] {
  const lazies: Validator[] = [];
  reflection.someSchema(start, (schema) => {
    if (reflection.getKindTraits(schema).isLazy) lazies.push(schema);
    return false;
  });
  return lazies.flatMap((lazy) => reflection.getMembers(lazy) ?? []);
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
function dependsOnPeers(schema: Validator, peers: Peers, io: Io): boolean {
  return (
    reflection.getLayers(schema).some(checksWhole) ||
    reflection.getFields(schema).some(([key]) => isDecidedByPeers(key, peers, io))
  );
}

/** Whether a schema accepts null although no text decodes to it, as a nullable `string` does. */
function lacksNullText(schema: Validator): boolean {
  return reflection.acceptsNull(schema) && reflection.getNullTexts(schema).length === 0;
}

const lacksNullTextAnywhere = reflection.createSearch(lacksNullText);

/** For a schema, another one that is known to convert alike. */
const twins = new WeakMap<Validator, Validator>();

/** Throws unless two schemas with one name convert alike, for input and for output. */
export function checkAlike(name: string, first: Validator, second: Validator, uses = ''): void {
  if (twins.get(second) === first) return;
  // Throws for a schema without end, whose components would never run out.
  for (const schema of [first, second]) reflection.walk(schema, () => false);
  const registry = new Registry();
  const converter = new Converter(
    { registry, shared: [], component: (title) => ({ title }) },
    { naming: 'keepApart' },
  );
  for (const io of ['input', 'output'] as const) {
    const pair = [first, second].map((schema) =>
      registry.get(converter.refer(schema, '', { io, coerce: false }).$ref ?? ''),
    );
    if (new Set(pair.map(classify(pair, registry))).size > 1) throw duplicateName(name, uses);
  }
  twins.set(second, first);
}

/** Converts Stipule schemas to JSON Schema 2020-12, with references into one registry. */
export class Converter {
  readonly #plain: ImportContext;
  readonly #settings: ConverterSettings;
  /** The first schema to use a name owns its component. */
  readonly #owners = new Map<string, Validator>();
  /** By the kind, the options and the parts of a schema. */
  readonly #leaves = { input: new Trie<Cached>(), output: new Trie<Cached>() };
  /** The targets of the `lazy` schemas that are being converted. */
  readonly #open: Validator[] = [];
  /** The unnamed schemas that are known to lead back to themselves. */
  readonly #recursive = new Set<Validator>();
  #depth = 0;

  constructor(plain: ImportContext, settings: ConverterSettings = {}) {
    this.#plain = plain;
    this.#settings = settings;
  }

  /** Converts a schema. A named or recursive one gives a reference. */
  readonly convert = (schema: Validator, reading: Reading): JsonSchema => {
    const leaf = this.#entryFor(schema, reading);
    if (leaf) return (leaf.schema ??= this.#inline(schema, reading));
    const { peers, io } = reading;
    if (peers && dependsOnPeers(schema, peers, io)) return this.#inline(schema, reading);
    const original = this.#findOriginal(schema, reading);
    if (original) {
      const { validator, name, addsNull, annotations } = original;
      const reference = this.refer(validator, name, reading);
      const copy = annotations && { ...(addsNull ? orNull(reference) : reference), ...annotations };
      return this.#forText(copy ?? reference, schema, reading);
    }
    const isDeferred = this.#recursive.has(schema) || this.#depth >= MAX_DEPTH;
    const converted = isDeferred ? undefined : this.#inline(schema, reading);
    // Converting it may have shown that it is part of a cycle.
    return converted && !this.#recursive.has(schema)
      ? converted
      : this.refer(schema, undefined, reading);
  };

  /** A reference to the component of a schema. One without a name is part of a cycle. */
  refer(schema: Validator, name: string | undefined, reading: Reading): JsonSchema {
    const { registry } = this.#plain;
    const isShared = name !== undefined && this.#settings.naming !== 'keepApart';
    const owner = isShared ? entryIn(this.#owners, name, () => schema) : schema;
    if (isShared && owner !== schema) checkAlike(name, owner, schema);
    const family = registry.family(owner, name ?? nameCycle(schema), name !== undefined);
    // A parameter reuses the JSON component, unless that offers a null which text cannot carry.
    const isText = this.#isText(reading) && lacksNullTextAnywhere(owner);
    const coerce = isText ? 'decoded' : reading.coerce === true;
    const own: Reading = { io: reading.io, coerce, asGiven: reading.asGiven };
    return registry.refer(family, formOf(own), () => this.#inline(owner, own));
  }

  #findOriginal(schema: Validator, { coerce }: Reading): ReturnType<typeof findOriginal> {
    const { naming, names } = this.#settings;
    return naming === 'ignore' ? undefined : findOriginal(schema, names, coerce === true);
  }

  /**
   * The cache entry shared by leaves, or lists of them, that convert alike; undefined for any other
   * schema. An API repeats a few dozen such schemas thousands of times, each as a separate object.
   */
  readonly #entryFor = (schema: Validator, reading: Reading): Cached | undefined => {
    const node = toNode(schema, 'convert');
    const { isLeaf } = reflection.getKindTraits(schema);
    if (!isLeaf && reflection.getLayout(schema) !== 'array') return undefined;
    if (reading.peers || reading.asGiven || this.#recursive.has(schema)) return undefined;
    if (findImported(schema) || this.#findOriginal(schema, reading)) return undefined;
    let entry = this.#leaves[reading.io]
      .step(formOf(reading))
      .step(node.kind)
      .step(getOpenAPI(schema));
    const options = optionsOf(schema);
    for (const name in options) entry = entry.step(name).step(options[name]);
    for (const { key, kind, value } of node.kind.children?.(node) ?? []) {
      const isItem = !isLeaf && reflection.isSchema(value);
      const item =
        isItem && reflection.getKindTraits(value).isLeaf && this.#entryFor(value, reading);
      if (isItem && !item) return undefined;
      const part = item || value;
      entry = entry.step(key).step(kind).step(part);
    }
    return (entry.value ??= { schema: undefined, asField: undefined });
  };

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
      cacheFor: this.#entryFor,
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

  /** Converts the target of a `lazy`, and marks the cycle that it closes. */
  readonly #follow = (target: Validator, reading: Reading): JsonSchema => {
    if (this.#findOriginal(target, reading) && !reading.peers) return this.convert(target, reading);
    const start = this.#open.indexOf(target);
    if (start >= 0) for (const member of this.#open.slice(start)) this.#recursive.add(member);
    if (this.#open.length === LONGEST_CHAIN && !this.#recursive.has(target)) {
      for (const each of [...this.#open, target, ...lazyTargetsIn(target)]) {
        this.#recursive.add(each);
      }
    }
    if (this.#recursive.has(target)) return this.convert(target, reading);
    this.#open.push(target);
    const converted = this.convert(target, reading);
    this.#open.pop();
    return this.#recursive.has(target) ? this.convert(target, reading) : converted;
  };
}
