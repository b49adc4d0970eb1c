import { assertFinite, attachedSchemas, childSchemas } from '../analysis/graph.js';
import { acceptsAbsent } from '../analysis/presence.js';
import { byName, isNode, type NodeCondition, type SchemaNode } from '../schema/node.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { type Dictionary, mapProperties } from '../values/objects.js';
import { type Definition, LEFT_TO_MEMBERS, type NamedCode } from './definition.js';
import { findSyntax, writtenKindName } from './kind-syntax.js';
import { verifyNamedCode } from './named-code.js';
import { type Slot, slotOfOption } from './slots.js';
import { WriteCursor, notData } from './write-cursor.js';
import { type Writer, writeRule, writeTransform } from './write-entries.js';
import { writeValue } from './write-values.js';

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

class DefinitionWriter implements Writer {
  /** Where each schema was first written, and the object that was written for it. */
  readonly #written = new Map<
    SchemaNode,
    { readonly cursor: WriteCursor; readonly body: Dictionary }
  >();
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
    const syntax = kind.opaque ? undefined : findSyntax(kind.name);
    if (syntax === undefined) {
      cursor.report('code', `The kind "${kind.module}.${kind.name}" is code.`);
      return {};
    }
    const parts = mapProperties(syntax.partsOf(node), (part, key) =>
      this.slot(syntax.parts[key]?.slot ?? 'data', part, cursor.at(key)),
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
      when: mapProperties(when, (test, path) => part(test, cursor.at('when').at(path))),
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
