import type { FieldUse } from '../analysis/refs.js';
import { findRefMistakes } from '../analysis/verify-refs.js';
import { appliesTo } from '../compiler/emit-checks.js';
import { MIXED } from '../compiler/open-kind.js';
import { nearestName } from '../errors/nearest-name.js';
import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { lazy } from '../kinds/complex/wrappers.js';
import { any } from '../kinds/primitive/simple.js';
import { preview } from '../reports/preview.js';
import { type KindInfo, type SchemaNode, isNode } from '../schema/node.js';
import { COMMON_OPTIONS } from '../schema/option-specs.js';
import { referTo } from '../schema/ref.js';
import { whileLoadingDefinition } from '../schema/stored.js';
import { toNode } from '../schema/variants.js';
import { counted } from '../schema/wording.js';
import type { Validator } from '../types/validator.js';
import {
  CONDITION_KEYS,
  UNTYPED_OPTIONS,
  findOption,
  optionNames,
} from '../validator/merge-options.js';
import { compiledSchema, toValidator } from '../validator/validator.js';
import { type Dictionary, isPlainObject, mapProperties } from '../values/objects.js';
import {
  DefinitionError,
  MAX_DEFINITION_DEPTH,
  type NamedCode,
  type Slot,
  canonicalKindName,
  fromParts,
  kindNames,
  partsOfKind,
  slotOfOption,
  verifyNamedCode,
  writtenKindName,
} from './definition.js';
import { type Implied, TYPE_FORM_KEYS, readSchemaForm, readTypeForm } from './forms.js';
import {
  type DefinitionKeys,
  ReadCursor,
  type Reader,
  outcomeOf,
  readPatterns,
  readRegExp,
  readTests,
  readTransforms,
  readValue,
  take,
} from './read-values.js';

/** The newest version of the stored format. A definition that names none is of version 1. */
const FORMAT_VERSION = 1;

/** The keys that say which schema a definition is. It has one of them at most. */
const KIND_KEYS = ['schema', 'type', 'use'];

function read(owner: string, definition: unknown, code: NamedCode): [SchemaNode, ReadCursor] {
  verifyNamedCode(owner, code);
  const root = ReadCursor.root(definition, code);
  return [whileLoadingDefinition(() => new DefinitionReader().schema(root)), root];
}

/**
 * Builds a schema from a definition, or throws a `DefinitionError` with its mistakes. Nothing
 * checks that `Output`, if you give it, is the type that the definition describes.
 *
 * @example
 * const Port = createSchema<number>({ type: 'integer', min: 1024, max: 65535 });
 */
export function createSchema<Output = unknown>(
  definition: unknown,
  code: NamedCode = {},
): Validator<Output> {
  const [node, root] = read('createSchema', definition, code);
  const { mistakes } = root.state;
  if (mistakes.length > 0) {
    const headline = `The definition has ${counted(mistakes.length, 'mistake')}:`;
    throw new DefinitionError('STIPULE_INVALID_DEFINITION', headline, mistakes);
  }
  return toValidator<Output>(node);
}

/**
 * Every mistake in a definition, with its path there: those that `createSchema` throws for, and
 * those that would only show in use, such as a ref to no field.
 *
 * @example
 * selfcheck({ schema: 'strnig' }); // one issue, which suggests "string"
 */
export function selfcheck(definition: unknown, code: NamedCode = {}): Issue[] {
  const [node, root] = read('selfcheck', definition, code);
  return [...root.state.mistakes, ...root.state.warnings, ...refIssues(node, root)];
}

function refIssues(node: SchemaNode, root: ReadCursor): Issue[] {
  const found = outcomeOf(() => findRefMistakes(node));
  if (found instanceof StipuleError) return [root.issue('invalid', found.message)];
  const issues = found
    // A definition of one field is meant to go into an object, whose fields it cannot know.
    .filter(({ use }) => use.from.length > 0)
    .map(({ use, error }): Issue => {
      const code = error.code === 'STIPULE_CIRCULAR_REF' ? 'circularRef' : 'unknownRef';
      return { path: pathOf(use, root), code, message: error.message, params: {} };
    });
  // A ref is met again in each variant that conditions make of its schema.
  return [...new Map(issues.map((issue) => [JSON.stringify(issue), issue])).values()];
}

function pathOf({ ref, holder }: FieldUse, { state: { cursors } }: ReadCursor): Issue['path'] {
  const written = cursors.get(ref);
  if (written) return written.path;
  const path = cursors.get(holder)?.path;
  const key = ref.path ?? '';
  const index = holder.options.conditions?.findIndex(({ when }) => Object.hasOwn(when, key)) ?? -1;
  return path && index >= 0 ? [...path, 'conditions', index, 'when', key] : (path ?? []);
}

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
class DefinitionReader implements Reader {
  readonly #named = new Map<string, Named>();
  /** An object that is used in several places becomes one schema. */
  readonly #built = new Map<unknown, SchemaNode>();

  constructor(private readonly outer?: DefinitionReader) {}

  schema(cursor: ReadCursor): SchemaNode {
    const { value } = cursor;
    if (isNode(value)) return value;
    const node = this.#built.get(value) ?? this.#read(cursor);
    if (node === undefined) return placeholder();
    this.#built.set(value, node);
    if (!cursor.state.cursors.has(node)) cursor.state.cursors.set(node, cursor);
    return node;
  }

  /** A function that returns the schema, once the whole definition is read. */
  #readDeferred(cursor: ReadCursor): () => SchemaNode {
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
    switch (slot) {
      case 'schema':
        return this.schema(cursor);
      case 'schemas':
        return cursor.items('an array of definitions')?.map((item) => this.schema(item));
      case 'shape':
        return this.#readShape(cursor);
      case 'deferred':
        return this.#readDeferred(cursor);
      case 'keyPatterns':
        return cursor.items('an array')?.map((pair) => this.#readKeyPattern(pair));
      case 'tests':
        return readTests(cursor, this);
      case 'transforms':
        return readTransforms(cursor);
      case 'conditions':
        return (cursor.items('an array') ?? []).flatMap(
          (at) => readCondition(at, kind, this) ?? [],
        );
      case 'pattern':
        return readPatterns(cursor, 'whole');
      case 'setting':
        return readValue(cursor, 'whole');
      case 'data':
        return readValue(cursor, 'none');
    }
  }

  #read(cursor: ReadCursor): SchemaNode | undefined {
    const fields = cursor.fields('an object such as { "schema": "string" }, or a schema');
    if (fields === undefined || !isKnownVersion(take(fields, '$version'))) return undefined;
    take(fields, '$comment');
    keepOneKindKey(fields);
    const definitions = take(fields, 'definitions');
    if (definitions === undefined) return this.#readBody(cursor, fields);

    const scope = new DefinitionReader(this);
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
    return withOptions(node, options, cursor, fields);
  }

  #find(cursor: ReadCursor): Named | undefined {
    const { value: name } = cursor;
    if (typeof name !== 'string') return cursor.expect('the name of one of the "definitions"');
    const scopes = this.#withOuter();
    const named = scopes.find((scope) => scope.#named.has(name));
    if (named) return named.#named.get(name);
    const known = scopes.flatMap((scope) => [...scope.#named.keys()]);
    const message = `There is no definition named ${preview(name)}.`;
    return cursor.reportUnknown('unknownDefinition', message, name, known);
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
    return [readRegExp(pattern), this.schema(schema)];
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

/** Reads a definition whose kind is named by `schema`, by `type`, or not at all. */
function readNode(
  cursor: ReadCursor,
  fields: DefinitionKeys,
  reader: Reader,
): SchemaNode | undefined {
  const typed = take(fields, 'type');
  const named = typed ?? take(fields, 'schema');
  const name = named ? readKindName(named) : impliedKindName(fields);
  if (name === undefined) return undefined;

  const implied = typed ? readTypeForm(name, fields, reader) : readSchemaForm(name, fields);
  const bare = readStructure(cursor, fields, name, implied, reader);
  const advice = (key: string): string | undefined => {
    if (!named) return 'Without "schema" or "type", a definition is of that kind. Name another.';
    return TYPE_FORM_KEYS.includes(key) && !typed
      ? 'It goes with "type", not "schema".'
      : undefined;
  };
  const formKeys = typed ? TYPE_FORM_KEYS : named ? [] : KIND_KEYS;
  const otherKeys = [...Object.keys(partsOfKind(name) ?? {}), ...formKeys, 'definitions'];
  const options = readOptions(fields, { kind: bare.kind, otherKeys, advice }, reader);
  return withOptions(bare, implied.complete(options), cursor, fields);
}

/** Applies a definition's options to a schema. An invalid option is reported and left out. */
function withOptions(
  bare: SchemaNode,
  options: Dictionary,
  cursor: ReadCursor,
  fields: DefinitionKeys,
): SchemaNode {
  // `sensitive` goes first, so that no error shows a setting of such a schema.
  const secrecy =
    (options.sensitive ?? options.writeOnly) === true ? { sensitive: true } : undefined;
  const build = (entries: readonly [string, unknown][]): SchemaNode | StipuleError =>
    outcomeOf(() => compiledSchema(bare).with(secrecy, Object.fromEntries(entries)));
  let entries = Object.entries(options);
  let node = build(entries);
  while (node instanceof StipuleError) {
    // To locate the mistake, find the last option whose removal changes or removes the error.
    const { message } = node;
    const all = entries;
    const culprit = all.findLast((entry) => {
      const result = build(all.filter((other) => other !== entry));
      return !(result instanceof StipuleError) || result.message !== message;
    });
    ((culprit && fields.get(culprit[0])) ?? cursor).report('invalid', message);
    if (culprit === undefined) return bare;
    entries = all.filter((entry) => entry !== culprit);
    node = build(entries);
  }
  for (const rule of node.options.tests ?? []) {
    const written = cursor.state.cursors.get(rule);
    if (written === undefined || node.kind.members || appliesTo(rule, node)) continue;
    const kind = writtenKindName(node.kind.name);
    const message = `The rule "${rule.name}" does not apply to "${kind}", and would be skipped.`;
    cursor.state.warnings.push(written.issue('skippedRule', message));
  }
  return node;
}

/** A misspelt name is read as the nearest one, so that the mistakes inside are found too. */
function readKindName(cursor: ReadCursor): string | undefined {
  const { value } = cursor;
  if (typeof value !== 'string') return cursor.expect('the name of a kind, such as "string"');
  if (partsOfKind(canonicalKindName(value))) return canonicalKindName(value);
  cursor.reportUnknown('unknownKind', `There is no kind ${preview(value)}.`, value, kindNames());
  const name = nearestName(value, kindNames());
  return name && canonicalKindName(name);
}

function impliedKindName(fields: DefinitionKeys): string {
  if (fields.has('shape')) return 'nested';
  return fields.has('of') ? 'list' : 'mixed';
}

function readStructure(
  cursor: ReadCursor,
  fields: DefinitionKeys,
  name: string,
  implied: Implied,
  reader: Reader,
): SchemaNode {
  const expected = partsOfKind(name) ?? {};
  const written: ReadCursor[] = [];
  const parts = mapProperties(expected, (part, key) => {
    const given = take(fields, key);
    if (given === undefined) {
      if (key in implied.parts || part.whenAbsent === 'nothing') return implied.parts[key];
      if (part.whenAbsent === undefined) {
        cursor.report('missing', `"${writtenKindName(name)}" needs "${key}".`, { key });
      }
      return part.placeholder();
    }
    written.push(given);
    const read = (): unknown => reader.slot(part.slot, given);
    // A schema with a mistake inside is still built, since refs may name its other fields.
    if (part.slot !== 'data' && part.slot !== 'pattern') return read() ?? part.placeholder();
    const found = given.ifValid(read);
    return found.length > 0 ? found[0] : part.placeholder();
  });
  const [only = cursor, another] = written;
  const node = (another ? cursor : only).attempt(() => fromParts(name, parts));
  return (
    node ??
    fromParts(
      name,
      mapProperties(expected, (part) => part.placeholder()),
    )
  );
}

/** The kind that a definition's remaining keys are options of. */
interface OptionOwner {
  readonly kind: KindInfo;
  /** The keys that it takes besides options, for suggestions. */
  readonly otherKeys: readonly string[];
  /** Options that are checked only as the schema is built. */
  readonly unchecked?: readonly string[];
  /** Advice for an unknown key that resembles no known one. */
  readonly advice?: (key: string) => string | undefined;
}

/** The options that the fields set, less those that have mistakes. */
function readOptions(fields: DefinitionKeys, owner: OptionOwner, reader: Reader): Dictionary {
  const options: Dictionary = {};
  for (const [name, cursor] of fields) {
    const [, spec] = findOption(owner.kind, name) ?? [];
    if (spec === undefined && !owner.unchecked?.includes(name)) {
      reportUnknownKey(name, cursor, owner);
      continue;
    }
    const slot = slotOfOption(name);
    const read = (): unknown =>
      cursor.value === undefined ? undefined : reader.slot(slot, cursor, owner.kind);
    // These readers have already dropped their wrong entries, so the rest can still be checked.
    const keepsRest = slot === 'tests' || slot === 'conditions';
    for (const setting of keepsRest ? [read()] : cursor.ifValid(read)) {
      if (setting === undefined || !spec || spec.accepts(setting)) options[name] = setting;
      else cursor.expect(spec.expected);
    }
  }
  return options;
}

function reportUnknownKey(name: string, cursor: ReadCursor, owner: OptionOwner): void {
  const { kind, otherKeys, unchecked = [] } = owner;
  const own = [...otherKeys, ...unchecked, ...Object.keys(kind.options ?? {})];
  cursor.reportUnknown(
    'unknownKey',
    `"${writtenKindName(kind.name)}" has no key ${preview(name)}.`,
    name,
    [...own, ...optionNames(kind)],
    owner.advice?.(name) ?? `Besides the common options it has: ${own.join(', ')}.`,
  );
}

/** An entry of `conditions` as a constructor takes it. */
function readCondition(cursor: ReadCursor, kind: KindInfo, reader: Reader): Dictionary | undefined {
  const fields = cursor.fields('an object with "when", and "then" or "otherwise"');
  if (fields === undefined) return undefined;
  const [when, then, otherwise] = CONDITION_KEYS.map((key) => take(fields, key));
  for (const [key, stray] of fields) {
    const message = `A condition has no key ${preview(key)}.`;
    stray.reportUnknown('unknownKey', message, key, CONDITION_KEYS);
  }
  if (when === undefined) cursor.report('missing', 'A condition needs "when".', { key: 'when' });
  const owner: OptionOwner = {
    kind,
    otherKeys: KIND_KEYS,
    advice: () => 'A branch sets options, or with "schema" replaces the whole schema.',
  };
  return {
    when: when ? readFieldTests(when, reader) : {},
    then: then && readPart(then, owner, reader),
    otherwise: otherwise && readPart(otherwise, owner, reader),
  };
}

function readFieldTests(cursor: ReadCursor, reader: Reader): Dictionary {
  const owner: OptionOwner = { kind: MIXED, otherKeys: KIND_KEYS, unchecked: UNTYPED_OPTIONS };
  const tests = [...(cursor.fields('an object with a test for each field') ?? [])];
  return Object.fromEntries(
    tests.flatMap(([path, test]) => {
      const part = readPart(test, owner, reader);
      return test.attempt(() => referTo(path)) ? [[path, part]] : [];
    }),
  );
}

function readPart(cursor: ReadCursor, owner: OptionOwner, reader: Reader): unknown {
  const { value } = cursor;
  const namesKind = isPlainObject(value) && KIND_KEYS.some((key) => Object.hasOwn(value, key));
  if (isNode(value) || namesKind) return reader.schema(cursor);
  const fields = cursor.fields('a definition or options, such as { "required": true }');
  if (fields === undefined) return {};
  take(fields, '$comment');
  return readOptions(fields, owner, reader);
}
