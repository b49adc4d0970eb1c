import { MIXED } from '../compiler/open-kind.js';
import { any, lazy } from '../kinds/index.js';
import { preview } from '../reports/preview.js';
import { type KindInfo, type SchemaNode, isNode } from '../schema/node.js';
import { COMMON_OPTIONS } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import { isPlainObject } from '../values/objects.js';
import { MAX_DEFINITION_DEPTH, FORMAT_VERSION } from './definition.js';
import { type DefinitionKeys, type ReadCursor, take } from './read-cursor.js';
import { readTests, readTransforms } from './read-entries.js';
import { readNode, withOptions } from './read-node.js';
import { readConditions, readOptions } from './read-options.js';
import { readPatterns, readRegExp, readValue } from './read-values.js';
import type { Reader, ReadState } from './reader.js';
import { KIND_KEYS, type Slot } from './slots.js';

/** How deep a chain of `use` is followed at once. The rest of the limit is for the entry itself. */
const MAX_USE_DEPTH = (MAX_DEFINITION_DEPTH * 3) / 4;

/** An entry of `definitions`. */
interface Named {
  readonly cursor: ReadCursor;
  readonly scope: DefinitionReader;
  isStarted?: boolean;
  node?: SchemaNode;
}

/**
 * Reads a part of a definition. Each `definitions` key starts a new reader, inside the outer one.
 */
export class DefinitionReader implements Reader {
  readonly #named = new Map<string, Named>();
  /** An object that is used in several places becomes one schema. */
  readonly #built = new Map<unknown, SchemaNode>();

  constructor(
    readonly state: ReadState,
    private readonly outer?: DefinitionReader,
  ) {}

  schema(cursor: ReadCursor): SchemaNode {
    const { value } = cursor;
    if (isNode(value)) return value;
    const node = this.#built.get(value) ?? this.#read(cursor);
    if (node === undefined) return placeholder();
    this.#built.set(value, node);
    if (!this.state.cursors.has(node)) this.state.cursors.set(node, cursor);
    return node;
  }

  deferred(cursor: ReadCursor): () => SchemaNode {
    const { value } = cursor;
    // Cast: `lazy` checks what the function gives.
    if (typeof value === 'function') return value as () => SchemaNode;
    const isOnlyName = isPlainObject(value) && Object.keys(value).join() === 'use';
    if (!isOnlyName) {
      const node = this.schema(cursor);
      return () => node;
    }
    const name = cursor.fields('a definition')?.get('use');
    const named = name && this.#find(name);
    return () => named?.node ?? placeholder();
  }

  slot(slot: Slot, cursor: ReadCursor, kind: KindInfo = MIXED): unknown {
    const { state } = this;
    switch (slot) {
      case 'schema':
        return this.schema(cursor);
      case 'schemas':
        return cursor.items('an array of definitions')?.map((item) => this.schema(item));
      case 'shape':
        return this.#readShape(cursor);
      case 'deferred':
        return this.deferred(cursor);
      case 'keyPatterns':
        return cursor.items('an array')?.map((pair) => this.#readKeyPattern(pair));
      case 'tests':
        return readTests(cursor, this);
      case 'transforms':
        return readTransforms(cursor, this);
      case 'conditions':
        return readConditions(cursor, kind, this);
      case 'pattern':
        return readPatterns(cursor, 'whole', state);
      case 'setting':
        return readValue(cursor, 'whole', state);
      case 'data':
        return readValue(cursor, 'none', state);
    }
  }

  #read(cursor: ReadCursor): SchemaNode | undefined {
    const fields = cursor.fields('an object such as { "schema": "string" }, or a schema');
    if (fields === undefined || !isKnownVersion(take(fields, '$version'))) return undefined;
    take(fields, '$comment');
    keepOneKindKey(fields);
    const definitions = take(fields, 'definitions');
    if (definitions === undefined) return this.#readBody(cursor, fields);

    const scope = new DefinitionReader(this.state, this);
    for (const [name, entry] of definitions.fields('an object of definitions') ?? []) {
      scope.#named.set(name, { cursor: entry, scope });
    }
    const node = scope.#readBody(cursor, fields);
    for (const named of scope.#named.values()) resolve(named, named.cursor);
    return node;
  }

  #readBody(cursor: ReadCursor, fields: DefinitionKeys): SchemaNode | undefined {
    const name = take(fields, 'use');
    if (name === undefined) return readNode(cursor, fields, this);
    const named = this.#find(name);
    if (named === undefined) return undefined;
    // A long chain of `use` would exceed the depth limit, so `#read` picks this entry up later,
    // from depth 0.
    const isDeferred = cursor.depth >= MAX_USE_DEPTH && !named.isStarted && takesLazy(fields);
    const built = isDeferred ? undefined : resolve(named, named.cursor.reachedFrom(cursor));
    const node = built ?? recursionTo(named);
    if (fields.size === 0) return node;
    const options = readOptions(fields, { kind: node.kind, otherKeys: ['definitions'] }, this);
    return withOptions(node, options, cursor, fields, this);
  }

  #find(cursor: ReadCursor): Named | undefined {
    const { value: name } = cursor;
    if (typeof name !== 'string') return cursor.expect('the name of one of the "definitions"');
    const scopes = this.#withOuter();
    const named = scopes.find((scope) => scope.#named.has(name));
    if (named) return named.#named.get(name);
    const known = scopes.flatMap((scope) => [...scope.#named.keys()]);
    const message = `There is no definition named ${preview(name)}.`;
    cursor.reportUnknown('unknownDefinition', message, name, known);
    return undefined;
  }

  #withOuter(): DefinitionReader[] {
    return this.outer ? [this, ...this.outer.#withOuter()] : [this];
  }

  #readShape(cursor: ReadCursor): unknown {
    const fields = cursor.fields('an object of definitions');
    return fields && Object.fromEntries([...fields].map(([key, at]) => [key, this.schema(at)]));
  }

  #readKeyPattern(pair: ReadCursor): unknown {
    const expected = 'an array of a pattern and a definition';
    const items = pair.items(expected);
    const [pattern, schema, more] = items ?? [];
    if (!pattern || !schema || more) return items && pair.expect(expected);
    return [readRegExp(pattern, this.state), this.schema(schema)];
  }
}

/** Whether `lazy` has all of these options, and so can stand in for a schema of any kind. */
function takesLazy(fields: DefinitionKeys): boolean {
  return [...fields.keys()].every((name) => Object.hasOwn(COMMON_OPTIONS, name));
}

function placeholder(): SchemaNode {
  return toNode(any(), 'createSchema');
}

/** The schema of a named definition; `undefined` while that is itself being read. */
function resolve(named: Named, cursor: ReadCursor): SchemaNode | undefined {
  if (!named.isStarted) {
    named.isStarted = true;
    named.node = named.scope.schema(cursor);
  }
  return named.node;
}

function recursionTo(named: Named): SchemaNode {
  // Cast: every node is a validator.
  return toNode(lazy((() => named.node) as never), 'createSchema');
}

function isKnownVersion(cursor: ReadCursor | undefined): boolean {
  if (cursor === undefined || cursor.value === FORMAT_VERSION) return true;
  cursor.report(
    'version',
    `This release reads version ${FORMAT_VERSION} of the format, and the definition is of ` +
      `version ${preview(cursor.value)}. Upgrade Stipule to read it.`,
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
