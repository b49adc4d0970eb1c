import { assertFinite, attachedSchemas, childSchemas } from '../analysis/graph.js';
import { acceptsAbsent, asConditionTest } from '../analysis/presence.js';
import { DefinitionError } from '../errors/schema-error.js';
import { preview } from '../reports/preview.js';
import { toRule, toTransform } from '../rules/entries.js';
import { type SchemaNode, isNode } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import type { Dictionary } from '../values/objects.js';
import { Cursor, Walk } from './cursor.js';
import {
  type Definition,
  type NamedCode,
  type Slot,
  LEFT_TO_MEMBERS,
  MAX_DEFINITION_DEPTH,
  namedEntries,
  partsOfKind,
  slotOfArgument,
  slotOfOption,
  toParts,
  verifyNamedCode,
  writtenKindName,
} from './definition.js';
import { writeValue } from './values.js';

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
  // Any level may be written as a `use`, which the reader counts as a level too.
  const walk = new Walk(code, MAX_DEFINITION_DEPTH / 2);
  const [definition] = new Cursor(node, walk).attempt((root) => new Writer().writeRoot(root));
  if (definition && walk.mistakes.length === 0) return definition;
  const headline = 'The schema cannot be written as a definition:';
  throw new DefinitionError('STIPULE_NOT_DATA', headline, walk.mistakes);
}

class Writer {
  /** The object that was first written for each schema. */
  readonly #written = new Map<SchemaNode, Dictionary>();
  /** The schemas that go into `definitions`: those that recur, and those used more than once. */
  readonly #names = new Map<SchemaNode, string>();
  readonly #timesNamed = new Map<string, number>();

  readonly #writers: Record<Slot, (cursor: Cursor) => unknown> = {
    schema: (cursor) => this.#schema(cursor),
    schemas: (cursor) => cursor.mapItems(this.#writers.schema),
    shape: (cursor) => cursor.mapFields(this.#writers.schema),
    deferred: (cursor) => ({ use: this.#nameOf(cursor) }),
    pattern: (cursor) => writeValue(cursor, 'whole'),
    data: (cursor) => writeValue(cursor, 'none'),
    tests: (cursor) => cursor.mapItems(this.#writers.rule),
    transforms: (cursor) => cursor.mapItems((entry) => this.#transform(entry)),
    conditions: (cursor) => cursor.mapItems((entry) => this.#condition(entry)),
    keyPatterns: (cursor) => cursor.mapItems((pair) => this.#each(pair, ['data', 'schema'])),
    setting: (cursor) => writeValue(cursor, 'whole'),
    rule: (cursor) => this.#rule(cursor),
    path: (cursor) =>
      (isReference(cursor.value) && cursor.value.path) || writeValue(cursor, 'entries'),
    patternArgument: (cursor) => writeValue(cursor, 'entries'),
    argument: (cursor) => writeValue(cursor, 'entries'),
  };

  writeRoot(cursor: Cursor): Definition {
    const root = this.#schema(cursor);
    if (this.#names.size === 0) return root;
    const holder = cursor.at('definitions', undefined);
    // Writing an entry can add names, and this loop over the Map visits those too.
    for (const [node, name] of this.#names) {
      if (!this.#written.has(node)) holder.at(name, node).attempt(this.#writers.schema);
    }
    const definitions = [...this.#names].map(([node, name]) => [name, this.#moveOut(node, name)]);
    // Cast: each body is a definition.
    return { ...root, definitions: Object.fromEntries(definitions) as Definition['definitions'] };
  }

  #schema(cursor: Cursor): Dictionary {
    const node = toNode(cursor.value, 'toDefinition');
    const { kind, options } = node;
    const isRepeated = this.#written.has(node);
    if (isRepeated && holdsSchemas(node)) return { use: this.#nameOf(cursor) };
    const parts = kind.opaque ? undefined : partsOfKind(kind.name);
    if (!parts) throw cursor.report('code', `The kind "${kind.module}.${kind.name}" is code.`);
    const body = {
      schema: writtenKindName(kind.name),
      ...presenceOf(node),
      ...cursor
        .holding(toParts(node))
        .mapFields((part, key) => this.#writers[parts[key]?.slot ?? 'data'](part)),
      ...this.#options(cursor.holding(optionsWithout(options, 'optional'))),
    };
    if (!isRepeated) this.#written.set(node, body);
    if (!isRepeated) cursor.walk.origins.set(node, cursor);
    return body;
  }

  #options(cursor: Cursor): Dictionary {
    return cursor.mapFields((setting, name) =>
      this.#writers[setting.value === undefined ? 'data' : slotOfOption(name)](setting),
    );
  }

  #condition(cursor: Cursor): Dictionary {
    const writeTest = (test: Cursor): Dictionary =>
      this.#schema(test.holding(asConditionTest(toNode(test.value, 'toDefinition'))));
    return cursor.mapFields((part, key) => {
      if (key === 'when') return part.mapFields(writeTest);
      return isNode(part.value) ? this.#schema(part) : this.#options(part);
    });
  }

  #rule(cursor: Cursor): unknown {
    const rule = toRule(cursor.value);
    const { tests } = cursor.walk.code;
    const named = findCall(rule, tests);
    if (named) return this.#call(cursor, named, 'argument');
    if (rule.type === 'custom') {
      // Its function's name will do only if reading that name gives the same test back.
      const isPlain = Object.keys(rule.options).every((key) => key === 'async');
      if (isPlain && tests?.[rule.name] === rule.arguments[0]) return rule.name;
      const remedy = 'Name it: toDefinition(schema, { tests: { name: it } }).';
      throw cursor.report('code', `The test ${preview(rule.name)} is code. ${remedy}`);
    }
    const slot = slotOfArgument(rule.type);
    const args = slot === 'rule' ? rule.rules : slot === 'tests' ? [rule.rules] : rule.arguments;
    const options = Object.entries(rule.options).filter(([, setting]) => setting !== undefined);
    return this.#call(cursor, [rule.type, ...args], slot, options);
  }

  #transform(cursor: Cursor): unknown {
    const { name, arguments: args, apply } = toTransform(cursor.value);
    const call =
      name === undefined ? findCall(apply, cursor.walk.code.transforms) : [name, ...args];
    if (call) return this.#call(cursor, call, 'data');
    const remedy = 'Name it: toDefinition(schema, { transforms: { name: it } }).';
    throw cursor.report('code', `This transform is code. ${remedy}`);
  }

  /** A name, or an array of a name, its arguments and any options. */
  #call(cursor: Cursor, call: Call, slot: Slot, options: [string, unknown][] = []): unknown {
    const entries = options.length > 0 ? [...call, Object.fromEntries(options)] : call;
    const slots = call.map((_, index) => (index === 0 ? 'data' : slot));
    return entries.length === 1 ? call[0] : this.#each(cursor.holding(entries), slots);
  }

  /** An array with a slot for each item. Any further items are data. */
  #each(cursor: Cursor, slots: readonly Slot[]): unknown[] {
    return cursor.mapItems((item) => this.#writers[slots[Number(item.key)] ?? 'data'](item));
  }

  /** A schema is named after the field that first had it. */
  #nameOf(cursor: Cursor): string {
    const node = toNode(cursor.value, 'toDefinition');
    const known = this.#names.get(node);
    if (known !== undefined) return known;
    const { path } = cursor.walk.origins.get(node) ?? cursor;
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
    const body = this.#written.get(node) ?? {};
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

/** A name, and then its arguments. */
type Call = readonly unknown[];

/** The name and the arguments of a user's rule or function, if it has a name. */
function findCall(code: object, table: Readonly<Dictionary> = {}): Call | undefined {
  const name = Object.keys(table).find((key) => table[key] === code);
  return namedEntries.get(code) ?? (name === undefined ? undefined : [name]);
}
