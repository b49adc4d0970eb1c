import { reflection, type Validator } from '@stipule/core';
import { Comparer } from './comparer.js';
import { duplicateName } from '../json-schema/names.js';
import { type Form, Registry } from '../json-schema/registry.js';
import { allOf, both, isAnything, orNull } from '../json-schema/combine.js';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { importPlain, type PlainScope } from '../plain/import.js';
import { annotationsOf } from './annotations.js';
import { anyVariant } from './conditions.js';
import { findOriginal } from './copies.js';
import { Cycles, nameCycle } from './cycles.js';
import { convertKind } from './kinds/index.js';
import { leafKey } from './leaves.js';
import { completeNode } from './node.js';
import { assertFinite, childrenOf, kindOf, layersOf, optionsOf, partsOf } from './tree.js';
import type { Body, Node, Reading } from './types.js';
import { must, show } from './wording.js';

/** What a converter does beyond plain JSON Schema. */
interface ConverterSettings {
  /** Write OpenAPI's `discriminator`. */
  readonly discriminators?: boolean;
  /**
   * Tell a client what to send, where the server is more lenient than that: `email({ trim: true })`
   * keeps its keywords. Without it, the schema accepts all that the server accepts.
   */
  readonly document?: boolean;
  /** Give integers the `format` `int32` or `int64`. */
  readonly integerFormats?: boolean;
  /** Names for schemas that have none of their own. */
  readonly names?: readonly (readonly [name: string, schema: unknown])[];
  /** What a name does. By default it makes one component of all schemas that have it. */
  readonly naming?: 'ignore' | 'keepApart';
}

/** Options whose keywords would also judge the keys that other members of an `allOf` add. */
const WHOLE_OBJECT_OPTIONS = ['minKeys', 'maxKeys', 'allow', 'deny', 'tests'];

function formOf({ io, coerce, asGiven }: Reading): Form {
  if (io === 'input') return coerce === true ? 'coercedInput' : 'input';
  if (asGiven) return coerce === true ? 'coercedGiven' : 'given';
  return coerce === true ? 'coercedOutput' : 'output';
}

/** Whether a member of an `allOf` says something else there than it says alone. */
function dependsOnPeers(schema: Validator, { peers }: Reading): boolean {
  if (peers === undefined) return false;
  return layersOf(schema).some((layer) => {
    const options = optionsOf(layer);
    return (
      options.unknownKeys === 'reject' ||
      WHOLE_OBJECT_OPTIONS.some((name) => options[name] !== undefined) ||
      [...partsOf(layer).keys()].some((key) => peers.contested.has(key))
    );
  });
}

/** Whether two schemas say the same, on both sides. */
export function areAlike(first: Validator, second: Validator): boolean {
  for (const schema of [first, second]) assertFinite(schema);
  const registry = new Registry();
  const converter = new Converter(
    { registry, shared: [], component: (name) => ({ title: name }) },
    { naming: 'keepApart' },
  );
  const comparer = new Comparer(registry);
  return (['input', 'output'] as const).every((io) => {
    const [one, other] = [first, second].map((schema) =>
      registry.get(converter.refer(schema, '', { io, coerce: false }).$ref ?? ''),
    );
    return one !== undefined && other !== undefined && comparer.same(one, other);
  });
}

/** Converts Stipule schemas to JSON Schema 2020-12, with references into one registry. */
export class Converter {
  readonly #plain: PlainScope;
  readonly #settings: ConverterSettings;
  readonly #listed: ReadonlyMap<unknown, string>;
  readonly #owners = new Map<string, Validator>();
  readonly #namesakes = new Set<Validator>();
  readonly #leaves = new Map<string, JsonSchema>();
  readonly #cycles = new Cycles();

  constructor(plain: PlainScope, settings: ConverterSettings = {}) {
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
    const original = findOriginal(schema, this.nameOf, reading.coerce === true);
    if (dependsOnPeers(schema, reading)) return this.#inline(schema, reading);
    if (original) return original.adapt(this.refer(original.validator, original.name, reading));
    const converted = this.#cycles.has(schema) ? undefined : this.#inline(schema, reading);
    return converted && !this.#cycles.has(schema)
      ? converted
      : this.refer(schema, undefined, reading);
  };

  /** A reference to the component of a schema. One without a name is part of a cycle. */
  refer(schema: Validator, name: string | undefined, reading: Reading): JsonSchema {
    const { registry } = this.#plain;
    const owner = name === undefined ? schema : this.#ownerOf(name, schema);
    const family = registry.family(owner, name ?? nameCycle(schema), name !== undefined);
    const { io, coerce, asGiven } = reading;
    return registry.refer(family, formOf(reading), () =>
      this.#inline(owner, { io, coerce: coerce === true, asGiven }),
    );
  }

  /** The first schema that came with a name stands for all later ones, which must be like it. */
  #ownerOf(name: string, schema: Validator): Validator {
    if (this.#settings.naming === 'keepApart') return schema;
    const owner = this.#owners.get(name) ?? schema;
    this.#owners.set(name, owner);
    if (owner !== schema && !this.#namesakes.has(schema)) {
      if (!areAlike(owner, schema)) throw duplicateName(name);
      this.#namesakes.add(schema);
    }
    return owner;
  }

  #inline(schema: Validator, reading: Reading): JsonSchema {
    const converted = this.#remembered(schema, reading);
    const annotations = annotationsOf(schema);
    return isAnything(annotations) ? converted : { ...converted, ...annotations };
  }

  #remembered(schema: Validator, reading: Reading): JsonSchema {
    const leaf = leafKey(schema);
    if (leaf === undefined) return this.#assertions(schema, reading);
    const key = `${formOf(reading)} ${reading.coerce} ${leaf}`;
    let converted = this.#leaves.get(key);
    if (converted === undefined) {
      converted = this.#assertions(schema, reading);
      this.#leaves.set(key, converted);
    }
    return converted;
  }

  #assertions(validator: Validator, outer: Reading): JsonSchema {
    const options = optionsOf(validator);
    const { base, raw } = options;
    const { io, peers } = outer;
    if (base !== undefined && io === 'input') {
      const checked = reflection.isRef(base) ? show(base) : 'a fixed value';
      return must(`come with ${checked} being valid, which is checked in its place`);
    }
    const asGiven =
      io === 'output' && (outer.asGiven === true || Boolean(raw) || base !== undefined);
    if (options.conditions && base === undefined) return anyVariant(validator, outer, this.convert);
    if (options.conditions) return must('be what was given');
    const coerce = outer.coerce === 'decoded' ? outer.coerce : (options.coerce ?? outer.coerce);
    const discriminates = this.#settings.discriminators === true;
    const node: Node = {
      validator,
      options,
      reading: { io, coerce, asGiven },
      peers,
      convert: this.convert,
      discriminates,
    };
    const schema = completeNode(this.#body(node), node);
    return base === undefined ? schema : orNull(schema);
  }

  #body(node: Node): Body {
    const { validator, reading, peers } = node;
    const body =
      kindOf(validator) === 'complex.lazy'
        ? {
            schema: allOf(
              childrenOf(validator).map((target) => this.#follow(target, { ...reading, peers })),
            ),
          }
        : convertKind(node);
    const { schema: stated } = getOpenAPI(validator);
    return stated ? { ...body, schema: both(body.schema, importPlain(stated, this.#plain)) } : body;
  }

  #follow(target: Validator, reading: Reading): JsonSchema {
    if (findOriginal(target, this.nameOf, reading.coerce === true) && !reading.peers) {
      return this.convert(target, reading);
    }
    const converted = this.#cycles.enter(target, () => this.convert(target, reading));
    return converted ?? this.convert(target, reading);
  }
}
