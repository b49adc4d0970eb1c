import { assertFinite, attachedSchemas, childSchemas } from '../analysis/graph.js';
import { acceptsAbsent, asConditionTest } from '../analysis/presence.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { preview } from '../reports/preview.js';
import { toRule, toTransform } from '../rules/entries.js';
import { type NodeCondition, type Rule, type SchemaNode, byName, isNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { type Dictionary, isArray, isPlainObject, mapProperties } from '../values/objects.js';
import {
  type Definition,
  type NamedCode,
  type RefDepth,
  type Slot,
  DefinitionError,
  LEFT_TO_MEMBERS,
  MAX_DEFINITION_DEPTH,
  OBJECT_TAG,
  TAGS,
  markerOf,
  namedEntries,
  partsOfKind,
  slotOfOption,
  toParts,
  verifyNamedCode,
  writtenKindName,
} from './definition.js';

/**
 * A schema as a definition in the `schema` form, which JSON can hold. If a part is code that `code`
 * has no name for, it throws a `DefinitionError` with the path of each such part.
 *
 * @example
 * toDefinition(integer({ min: 1 })); // { schema: 'integer', required: true, min: 1 }
 */
export function toDefinition(schema: AnySchema, code: NamedCode = {}): Definition {
  const node = toNode(schema, 'toDefinition');
  verifyNamedCode('toDefinition', code);
  assertFinite(node);
  const root = new WriteCursor([]);
  const definition = new DefinitionWriter(code).writeRoot(node, root);
  if (root.issues.length > 0) throw notData(root.issues);
  return definition;
}

class DefinitionWriter {
  /** Where each schema was first written, and the object that was written for it. */
  readonly #written = new Map<SchemaNode, { cursor: WriteCursor; body: Dictionary }>();
  /** The schemas that go into `definitions`: those that recur, and those used more than once. */
  readonly #names = new Map<SchemaNode, string>();
  readonly #timesNamed = new Map<string, number>();

  constructor(readonly code: NamedCode) {}

  writeRoot(node: SchemaNode, cursor: WriteCursor): Definition {
    const root = this.#schema(node, cursor);
    // Writing an entry can add names, and this loop over the Map visits those too.
    for (const [named, name] of this.#names) {
      if (!this.#written.has(named)) this.#schema(named, cursor.at('definitions').at(name));
    }
    if (this.#names.size === 0) return root;
    const definitions = [...this.#names].map(([named, name]) => [name, this.#moveOut(named, name)]);
    // Cast: each body is a definition.
    return { ...root, definitions: Object.fromEntries(definitions) as Definition['definitions'] };
  }

  // Cast: a node only ever holds in each slot what its constructor has checked.
  slot(slot: Slot, value: unknown, cursor: WriteCursor): unknown {
    const each = (write: (item: never, at: WriteCursor) => unknown): unknown[] =>
      (value as never[]).map((item, index) => write(item, cursor.at(index)));
    switch (slot) {
      case 'schema':
        return this.#schema(value as SchemaNode, cursor);
      case 'schemas':
        return each((item, at) => this.#schema(item, at));
      case 'shape':
        return mapProperties(value as Record<string, SchemaNode>, (field, key) =>
          this.#schema(field, cursor.at(key)),
        );
      case 'deferred':
        return { use: this.#nameOf(value as SchemaNode, cursor) };
      case 'keyPatterns':
        return each(([pattern, schema]: [RegExp, SchemaNode], at) => [
          writeValue(pattern, 'none', at.at(0)),
          this.#schema(schema, at.at(1)),
        ]);
      case 'tests':
        return each((entry, at) => writeRule(entry, at, this));
      case 'transforms':
        return each((entry, at) => writeTransform(entry, at, this));
      case 'conditions':
        return each((condition, at) => this.#condition(condition, at));
      case 'pattern':
      case 'setting':
        return writeValue(value, 'whole', cursor);
      case 'data':
        return writeValue(value, 'none', cursor);
    }
  }

  #schema(node: SchemaNode, cursor: WriteCursor): Dictionary {
    const isRepeated = this.#written.has(node);
    if (isRepeated && holdsSchemas(node)) return { use: this.#nameOf(node, cursor) };
    const body = this.#body(node, cursor);
    if (!isRepeated) this.#written.set(node, { cursor, body });
    return body;
  }

  #body(node: SchemaNode, cursor: WriteCursor): Dictionary {
    const { kind, options } = node;
    const syntax = kind.opaque ? undefined : partsOfKind(kind.name);
    if (syntax === undefined) {
      cursor.report('code', `The kind "${kind.module}.${kind.name}" is code.`);
      return {};
    }
    const parts = mapProperties(toParts(node), (part, key) =>
      this.slot(syntax[key]?.slot ?? 'data', part, cursor.at(key)),
    );
    const settings = this.#options(optionsWithout(options, 'optional'), cursor);
    return { schema: writtenKindName(kind.name), ...presenceOf(node), ...parts, ...settings };
  }

  #options(options: object, cursor: WriteCursor): Dictionary {
    return mapProperties(byName(options), (setting, name) =>
      this.slot(setting === undefined ? 'data' : slotOfOption(name), setting, cursor.at(name)),
    );
  }

  #condition({ when, then, otherwise }: NodeCondition, cursor: WriteCursor): Dictionary {
    const part = (value: object, at: WriteCursor): Dictionary =>
      isNode(value) ? this.#schema(value, at) : this.#options(value, at);
    return {
      when: mapProperties(when, (test, path) =>
        part(asConditionTest(test), cursor.at('when').at(path)),
      ),
      ...(then && { then: part(then, cursor.at('then')) }),
      ...(otherwise && { otherwise: part(otherwise, cursor.at('otherwise')) }),
    };
  }

  /** A schema is named after the field that first had it. */
  #nameOf(node: SchemaNode, cursor: WriteCursor): string {
    const known = this.#names.get(node);
    if (known !== undefined) return known;
    const { path } = this.#written.get(node)?.cursor ?? cursor;
    const field = path.findLast((_, index) => path[index - 1] === 'shape');
    const stem = /^[a-z]+/i.exec(String(field ?? ''))?.[0] ?? 'schema';
    const times = (this.#timesNamed.get(stem) ?? 0) + 1;
    const name = times === 1 ? stem : `${stem}${times}`;
    this.#timesNamed.set(stem, times);
    this.#names.set(node, name);
    return name;
  }

  /** Moves a schema's definition to `definitions`, and leaves a `use` in its old place. */
  #moveOut(node: SchemaNode, name: string): Dictionary {
    const body = this.#written.get(node)?.body ?? {};
    const moved = { ...body };
    for (const key of Object.keys(body)) Reflect.deleteProperty(body, key);
    body.use = name;
    return moved;
  }
}

function holdsSchemas(node: SchemaNode): boolean {
  const hasChildren = !node.kind.recurs && childSchemas(node).length > 0;
  return hasChildren || attachedSchemas(node).length > 0;
}

/** In the `schema` form, a value is optional unless it says otherwise. */
function presenceOf(node: SchemaNode): Dictionary {
  const { kind, options } = node;
  const isOptional = options.optional ?? kind.presence?.optional;
  if (isOptional === true || options.required !== undefined) return {};
  const defers = isOptional === undefined && kind.acceptsEmpty?.(node, undefined, acceptsAbsent);
  return defers ? { optional: LEFT_TO_MEMBERS } : { required: true };
}

/** Half of the reader's limit: any level may be written as a `use`, which the reader counts too. */
const MAX_WRITTEN_DEPTH = MAX_DEFINITION_DEPTH / 2;

/** The error for a schema with these parts, which JSON cannot hold. */
function notData(parts: Issue[]): DefinitionError {
  const headline = 'The schema cannot be written as a definition:';
  return new DefinitionError('STIPULE_NOT_DATA', headline, parts);
}

/** Points into a definition that is being written, and collects the parts that JSON cannot hold. */
class WriteCursor {
  constructor(
    readonly issues: Issue[],
    readonly path: Path = [],
  ) {}

  /** The cursor for a key. It throws past the depth limit, which also stops a circular value. */
  at(key: string | number): WriteCursor {
    const inner = new WriteCursor(this.issues, [...this.path, key]);
    if (key === '__proto__') inner.report('reservedKey', 'A definition cannot have this key.');
    if (inner.path.length < MAX_WRITTEN_DEPTH) return inner;
    inner.report('depth', `This is circular, or nests more than ${MAX_WRITTEN_DEPTH} levels deep.`);
    throw notData(this.issues);
  }

  /** Records that the part at this path cannot be written. */
  report(code: 'code' | 'reservedKey' | 'depth', message: string): null {
    this.issues.push({ path: this.path, code, message, params: {} });
    return null;
  }
}

/** An entry of `tests`: a name, or an array of a name and its arguments. */
function writeRule(entry: unknown, cursor: WriteCursor, writer: DefinitionWriter): unknown {
  const rule = toRule(entry);
  const { tests } = writer.code;
  const named = findCall(rule, tests);
  if (named) return writeCall(named, 'entries', cursor);
  if (rule.type === 'custom') {
    // Its function's name will do only if reading that name gives the same test back.
    const isPlain = Object.keys(rule.options).every((key) => key === 'async');
    if (isPlain && tests?.[rule.name] === rule.arguments[0]) return rule.name;
    const remedy = 'Name it: toDefinition(schema, { tests: { name: it } }).';
    return cursor.report('code', `The test ${preview(rule.name)} is code. ${remedy}`);
  }
  const args = writeArguments(rule, cursor, writer);
  const options = Object.entries(rule.options).filter(([, setting]) => setting !== undefined);
  if (options.length > 0) {
    args.push(writeValue(Object.fromEntries(options), 'none', cursor.at(args.length + 1)));
  }
  return args.length === 0 ? rule.type : [rule.type, ...args];
}

/** An entry of `transforms`: a name, or an array of a name and its arguments. */
function writeTransform(entry: unknown, cursor: WriteCursor, { code }: DefinitionWriter): unknown {
  const { name, arguments: args, apply } = toTransform(entry);
  const named: Call | undefined =
    name === undefined ? findCall(apply, code.transforms) : [name, ...args];
  if (named) return writeCall(named, 'none', cursor);
  const remedy = 'Name it: toDefinition(schema, { transforms: { name: it } }).';
  return cursor.report('code', `This transform is code. ${remedy}`);
}

function writeArguments(rule: Rule, cursor: WriteCursor, writer: DefinitionWriter): unknown[] {
  const { type, rules, arguments: args } = rule;
  if (type === 'negate') return rules.map((inner) => writeRule(inner, cursor.at(1), writer));
  if (type === 'combine' || type === 'serial') return [writer.slot('tests', rules, cursor.at(1))];
  if (type === 'oneOfType') return [writer.slot('schemas', args[0], cursor.at(1))];
  const takesPath = type === 'same' || type === 'different';
  return args.map(
    (argument, index) =>
      (takesPath && isReference(argument) && argument.path) ||
      writeValue(argument, 'entries', cursor.at(index + 1)),
  );
}

type Call = readonly [name: string, ...args: unknown[]];

/** The name and the arguments of a user's rule or function, if it has a name. */
function findCall(code: object, table: Readonly<Dictionary> = {}): Call | undefined {
  const name = Object.keys(table).find((key) => table[key] === code);
  return namedEntries.get(code) ?? (name === undefined ? undefined : [name]);
}

function writeCall([name, ...args]: Call, refs: RefDepth, cursor: WriteCursor): unknown {
  const written = args.map((argument, index) => writeValue(argument, refs, cursor.at(index + 1)));
  return args.length === 0 ? name : [name, ...written];
}

/** The JSON for a value, with tags for what JSON lacks. */
function writeValue(value: unknown, refs: RefDepth, cursor: WriteCursor): unknown {
  for (const [name, tag] of TAGS) {
    const content = tag.write(value);
    if (content === undefined) continue;
    if (tag.read(content).length > 0) return { [name]: content };
    return cursor.report('code', `This is out of ${name}'s range.`);
  }
  if (value === null || ['string', 'number', 'boolean'].includes(typeof value)) return value;
  if (isReference(value)) {
    if (value.path === undefined) return cursor.report('code', 'A computed ref is code.');
    if (refs === 'none') return cursor.report('code', 'A ref cannot stand here.');
    return { ref: value.path };
  }
  if (isArray(value)) {
    const inner = refs === 'entries' ? 'whole' : 'none';
    return Array.from(value, (item, index) => writeValue(item, inner, cursor.at(index)));
  }
  if (!isPlainObject(value)) {
    const found = typeof value === 'symbol' ? 'a symbol' : preview(value);
    return cursor.report('code', `This is ${found}, not data.`);
  }
  const isEscaped = markerOf(value) !== undefined;
  const holder = isEscaped ? cursor.at(OBJECT_TAG) : cursor;
  const properties = mapProperties(value, (item, key) => writeValue(item, 'none', holder.at(key)));
  return isEscaped ? { [OBJECT_TAG]: properties } : properties;
}
