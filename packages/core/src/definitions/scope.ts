import { MIXED } from '../compiler/open-kind.js';
import { any, lazy } from '../kinds/index.js';
import { preview } from '../reports/preview.js';
import { type KindInfo, type SchemaNode, isNode } from '../schema/node.js';
import { COMMON_OPTIONS } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import { isPlainObject } from '../values/objects.js';
import { DEEPEST_DEFINITION, FORMAT_VERSION } from './definition.js';
import { type DefinitionKeys, type Place, take } from './place.js';
import { readTests, readTransforms } from './read-entries.js';
import { readNode, withOptions } from './read-node.js';
import { readConditions, readOptions } from './read-options.js';
import { readPatterns, readRegExp, readValue } from './read-values.js';
import type { Reader, Reading } from './reader.js';
import { KIND_KEYS, type Slot } from './slots.js';

/** Leaves room for the entry's own levels. */
const DEEPEST_USE = (DEEPEST_DEFINITION * 3) / 4;

/** An entry of `definitions`. */
interface Named {
  readonly place: Place;
  readonly scope: DefinitionScope;
  isStarted?: boolean;
  node?: SchemaNode;
}

/** The reader for the part of a definition in which the same `definitions` are in reach. */
export class DefinitionScope implements Reader {
  readonly #named = new Map<string, Named>();
  /** An object that is used in several places is one schema. */
  readonly #built = new Map<unknown, SchemaNode>();

  constructor(
    readonly reading: Reading,
    private readonly outer?: DefinitionScope,
  ) {}

  schema(place: Place): SchemaNode {
    const { value } = place;
    if (isNode(value)) return value;
    const node = this.#built.get(value) ?? this.#read(place);
    if (node === undefined) return standIn();
    this.#built.set(value, node);
    if (!this.reading.places.has(node)) this.reading.places.set(node, place);
    return node;
  }

  deferred(place: Place): () => SchemaNode {
    const { value } = place;
    // Cast: `lazy` checks what the function gives.
    if (typeof value === 'function') return value as () => SchemaNode;
    const isOnlyName = isPlainObject(value) && Object.keys(value).join() === 'use';
    if (!isOnlyName) {
      const node = this.schema(place);
      return () => node;
    }
    const name = place.fields('a definition')?.get('use');
    const named = name && this.#find(name);
    return () => named?.node ?? standIn();
  }

  slot(slot: Slot, place: Place, kind: KindInfo = MIXED): unknown {
    const { reading } = this;
    switch (slot) {
      case 'schema':
        return this.schema(place);
      case 'schemas':
        return place.items('an array of definitions')?.map((item) => this.schema(item));
      case 'shape':
        return this.#readShape(place);
      case 'deferred':
        return this.deferred(place);
      case 'keyPatterns':
        return place.items('an array')?.map((pair) => this.#readKeyPattern(pair));
      case 'tests':
        return readTests(place, this);
      case 'transforms':
        return readTransforms(place, this);
      case 'conditions':
        return readConditions(place, kind, this);
      case 'pattern':
        return readPatterns(place, 'whole', reading);
      case 'setting':
        return readValue(place, 'whole', reading);
      case 'data':
        return readValue(place, 'none', reading);
    }
  }

  #read(place: Place): SchemaNode | undefined {
    const fields = place.fields('an object such as { "schema": "string" }, or a schema');
    if (fields === undefined || !isKnownVersion(take(fields, '$version'))) return undefined;
    take(fields, '$comment');
    keepOneKindKey(fields);
    const definitions = take(fields, 'definitions');
    if (definitions === undefined) return this.#readBody(place, fields);

    const scope = new DefinitionScope(this.reading, this);
    for (const [name, entry] of definitions.fields('an object of definitions') ?? []) {
      scope.#named.set(name, { place: entry, scope });
    }
    const node = scope.#readBody(place, fields);
    for (const named of scope.#named.values()) resolve(named, named.place);
    return node;
  }

  #readBody(place: Place, fields: DefinitionKeys): SchemaNode | undefined {
    const name = take(fields, 'use');
    if (name === undefined) return readNode(place, fields, this);
    const named = this.#find(name);
    if (named === undefined) return undefined;
    // Far down a chain of `use`, the entry is left to the loop in `#read`, which starts at the top.
    const isDeferred = place.depth >= DEEPEST_USE && !named.isStarted && takesLazy(fields);
    const built = isDeferred ? undefined : resolve(named, named.place.reachedFrom(place));
    const node = built ?? recursionTo(named);
    if (fields.size === 0) return node;
    const options = readOptions(fields, { kind: node.kind, otherKeys: ['definitions'] }, this);
    return withOptions(node, options, place, fields, this);
  }

  #find(place: Place): Named | undefined {
    const { value: name } = place;
    if (typeof name !== 'string') return place.expect('the name of one of the "definitions"');
    const scopes = this.#withOuter();
    const named = scopes.find((scope) => scope.#named.has(name));
    if (named) return named.#named.get(name);
    const known = scopes.flatMap((scope) => [...scope.#named.keys()]);
    const problem = `There is no definition named ${preview(name)}.`;
    place.reportUnknown('unknownDefinition', problem, name, known);
    return undefined;
  }

  #withOuter(): DefinitionScope[] {
    return this.outer ? [this, ...this.outer.#withOuter()] : [this];
  }

  #readShape(place: Place): unknown {
    const fields = place.fields('an object of definitions');
    return fields && Object.fromEntries([...fields].map(([key, at]) => [key, this.schema(at)]));
  }

  #readKeyPattern(pair: Place): unknown {
    const expected = 'an array of a pattern and a definition';
    const items = pair.items(expected);
    const [pattern, schema, more] = items ?? [];
    if (!pattern || !schema || more) return items && pair.expect(expected);
    return [readRegExp(pattern, this.reading), this.schema(schema)];
  }
}

/** Whether `lazy` has all of these options, and so can stand in for a schema of any kind. */
function takesLazy(fields: DefinitionKeys): boolean {
  return [...fields.keys()].every((name) => Object.hasOwn(COMMON_OPTIONS, name));
}

function standIn(): SchemaNode {
  return toNode(any(), 'createSchema');
}

/** The schema of a named definition; `undefined` while that is itself being read. */
function resolve(named: Named, place: Place): SchemaNode | undefined {
  if (!named.isStarted) {
    named.isStarted = true;
    named.node = named.scope.schema(place);
  }
  return named.node;
}

function recursionTo(named: Named): SchemaNode {
  // Cast: every node is a validator.
  return toNode(lazy((() => named.node) as never), 'createSchema');
}

function isKnownVersion(place: Place | undefined): boolean {
  if (place === undefined || place.value === FORMAT_VERSION) return true;
  place.report(
    'version',
    `This release reads version ${FORMAT_VERSION} of the format, and the definition is of ` +
      `version ${preview(place.value)}. Upgrade Stipule to read it.`,
  );
  return false;
}

function keepOneKindKey(fields: DefinitionKeys): void {
  const [first, ...others] = KIND_KEYS.filter((key) => fields.get(key)?.value !== undefined);
  for (const key of others) {
    fields.get(key)?.report('invalid', `Set "${first}" or "${key}", not both.`);
  }
  for (const key of KIND_KEYS) if (key !== first) fields.delete(key);
}
