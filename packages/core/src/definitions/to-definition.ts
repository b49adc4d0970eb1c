import { assertFinite, attachedSchemas, childSchemas } from '../analysis/graph.js';
import { acceptsAbsent } from '../analysis/presence.js';
import { byName, isNode, type NodeCondition, type SchemaNode } from '../schema/node.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { AnySchema } from '../types/validator.js';
import { type Dictionary, mapProperties } from '../values/objects.js';
import { type Definition, LEFT_TO_MEMBERS, type NamedCode } from './definition.js';
import { findSpelling, writtenKindName } from './kind-spellings.js';
import { verifyNamedCode } from './named-code.js';
import { type Slot, slotOfOption } from './slots.js';
import { Spot, notData } from './spot.js';
import { type Writer, writeRule, writeTransform } from './write-entries.js';
import { writeValue } from './write-values.js';

/**
 * A schema as a definition in the `schema` form, which JSON can hold. If a part is code that `code`
 * has no name for, it throws a `DefinitionError` with the path of each such part.
 */
export function toDefinition(schema: AnySchema, code: NamedCode = {}): Definition {
  const node = toNode(schema, 'toDefinition');
  verifyNamedCode('toDefinition', code);
  assertFinite(node);
  const root = new Spot([]);
  const definition = new DefinitionWriter(code).writeRoot(node, root);
  if (root.refusals.length > 0) throw notData(root.refusals);
  return definition;
}

class DefinitionWriter implements Writer {
  /** The first place where each schema was written, and the object that stands there. */
  readonly #written = new Map<SchemaNode, { readonly spot: Spot; readonly body: Dictionary }>();
  /** The schemas that go into `definitions`: those that recur, and those used more than once. */
  readonly #names = new Map<SchemaNode, string>();
  readonly #timesNamed = new Map<string, number>();

  constructor(readonly code: NamedCode) {}

  writeRoot(node: SchemaNode, spot: Spot): Definition {
    const root = this.#schema(node, spot);
    // The loop also meets the names that it adds.
    for (const [named, name] of this.#names) {
      if (!this.#written.has(named)) this.#schema(named, spot.at('definitions').at(name));
    }
    if (this.#names.size === 0) return root;
    const definitions = [...this.#names].map(([named, name]) => [name, this.#moveOut(named, name)]);
    // Cast: each body is a definition.
    return { ...root, definitions: Object.fromEntries(definitions) as Definition['definitions'] };
  }

  // Cast: a node only ever holds in each slot what its constructor has checked.
  slot(slot: Slot, value: unknown, spot: Spot): unknown {
    const each = (write: (item: never, at: Spot) => unknown): unknown[] =>
      (value as never[]).map((item, index) => write(item, spot.at(index)));
    switch (slot) {
      case 'schema':
        return this.#schema(value as SchemaNode, spot);
      case 'schemas':
        return each((item, at) => this.#schema(item, at));
      case 'shape':
        return mapProperties(value as Record<string, SchemaNode>, (field, key) =>
          this.#schema(field, spot.at(key)),
        );
      case 'deferred':
        return { use: this.#nameOf(value as SchemaNode, spot) };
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
        return writeValue(value, 'whole', spot);
      case 'data':
        return writeValue(value, 'none', spot);
    }
  }

  #schema(node: SchemaNode, spot: Spot): Dictionary {
    const isRepeated = this.#written.has(node);
    if (isRepeated && holdsSchemas(node)) return { use: this.#nameOf(node, spot) };
    const body = this.#body(node, spot);
    if (!isRepeated) this.#written.set(node, { spot, body });
    return body;
  }

  #body(node: SchemaNode, spot: Spot): Dictionary {
    const { kind, options } = node;
    const spelling = kind.opaque ? undefined : findSpelling(kind.name);
    if (spelling === undefined) {
      spot.refuse('code', `The kind "${kind.module}.${kind.name}" is code.`);
      return {};
    }
    const parts = mapProperties(spelling.partsOf(node), (part, key) =>
      this.slot(spelling.parts[key]?.slot ?? 'data', part, spot.at(key)),
    );
    const settings = this.#options(optionsWithout(options, 'optional'), spot);
    return { schema: writtenKindName(kind.name), ...presenceOf(node), ...parts, ...settings };
  }

  #options(options: object, spot: Spot): Dictionary {
    return mapProperties(byName(options), (setting, name) =>
      this.slot(setting === undefined ? 'data' : slotOfOption(name), setting, spot.at(name)),
    );
  }

  #condition({ when, then, otherwise }: NodeCondition, spot: Spot): Dictionary {
    const part = (value: object, at: Spot): Dictionary =>
      isNode(value) ? this.#schema(value, at) : this.#options(value, at);
    return {
      when: mapProperties(when, (test, path) => part(test, spot.at('when').at(path))),
      ...(then && { then: part(then, spot.at('then')) }),
      ...(otherwise && { otherwise: part(otherwise, spot.at('otherwise')) }),
    };
  }

  /** A schema is named after the field that first had it. */
  #nameOf(node: SchemaNode, spot: Spot): string {
    const known = this.#names.get(node);
    if (known !== undefined) return known;
    const { path } = this.#written.get(node)?.spot ?? spot;
    const field = path.findLast((_, index) => path[index - 1] === 'shape');
    const stem = /^[a-z]+/i.exec(String(field ?? ''))?.[0] ?? 'schema';
    const times = (this.#timesNamed.get(stem) ?? 0) + 1;
    const name = times === 1 ? stem : `${stem}${times}`;
    this.#timesNamed.set(stem, times);
    this.#names.set(node, name);
    return name;
  }

  /** Gives a schema's definition, and leaves `use` where it was first written. */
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
