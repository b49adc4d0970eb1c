import { reflection, type Validator } from '@stipule/core';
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
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { type ImportContext, importPlain, importWritten } from '../plain/import.js';
import { findImported, type Written } from '../plain/written.js';
import { withCommonOptions } from './common-options.js';
import { anyVariant } from './conditions.js';
import { annotationsOf, Cycles, findOriginal, LeafCache, nameCycle } from './copies.js';
import { convertKind } from './kinds/index.js';
import { isLeftOutByPeers } from './kinds/objects.js';
import { optionsOf } from './reading.js';
import type { ConverterSettings, KindSchema, Node, Reading } from './types.js';

/** Options whose keywords would also apply to the keys that other members of an `allOf` add. */
const WHOLE_OBJECT_OPTIONS = ['minKeys', 'maxKeys', 'allow', 'deny', 'tests'];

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
  const checksWholeObject = reflection
    .getLayers(schema)
    .map(optionsOf)
    .some(
      (options) =>
        options.unknownKeys === 'reject' ||
        WHOLE_OBJECT_OPTIONS.some((name) => options[name] !== undefined),
    );
  return (
    checksWholeObject ||
    reflection
      .getFields(schema)
      .some(([key]) => peers.contested.has(key) || isLeftOutByPeers(key, peers.objects, io))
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
    const leaf =
      isRecursive || findImported(schema) ? undefined : this.#leaves.entryFor(schema, reading);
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
    if (options.conditions && base === undefined) return anyVariant(validator, outer, this.convert);
    if (options.conditions) return must('be what was given');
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
    if (own.samples && this.#settings.document) schema = { ...schema, [SAMPLES]: own.samples() };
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
