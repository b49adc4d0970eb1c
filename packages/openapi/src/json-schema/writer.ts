import { loosenNegations, NullFolder, toDraft07, toOpenApi30 } from './dialects.js';
import { evaluate } from './evaluate.js';
import { copyJson, toJson } from './json-value.js';
import {
  DEFAULT,
  HIDDEN,
  HINTS,
  holdsSchemas,
  isObject,
  mapSchemas,
  omitKeywords,
  RULES,
  subschemas,
} from './keywords.js';
import { nameComponents } from './names.js';
import type { Component, Registry } from './registry.js';
import type { JsonSchema, Target } from './types.js';

/** Leaves out the properties with `OpenAPI({ hide: true })`, also from the default. */
function withoutHidden(given: JsonSchema, registry: Registry): JsonSchema {
  const fill =
    typeof given.default === 'object' && shownPart(toJson(given.default), [given], registry);
  const schema = fill ? { ...given, default: fill } : given;
  const hidden = schema[HIDDEN];
  if (!Array.isArray(hidden)) return schema;
  const shown = Object.entries(schema.properties ?? {}).filter(([key]) => !hidden.includes(key));
  const required = schema.required?.filter((key) => !hidden.includes(key)) ?? [];
  // The hidden keys are still sent, so the object cannot be closed against them.
  const open = omitKeywords(schema, ['required', 'additionalProperties']);
  return {
    ...open,
    properties: Object.fromEntries(shown),
    ...(required.length > 0 && { required }),
  };
}

/** A JSON value without the fields that any of its schemas hides, at any depth. */
function shownPart(value: unknown, given: readonly unknown[], registry: Registry): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const facets = [...new Set(given)].filter(isObject).flatMap((each) => registry.facetsOf(each));
  if (Array.isArray(value)) {
    return value.map((item, index) => {
      const inner = facets.map(({ prefixItems, items }): unknown =>
        Array.isArray(prefixItems) ? (prefixItems[index] ?? items) : items,
      );
      return shownPart(item, inner, registry);
    });
  }
  const hidden = facets.flatMap((schema) => schema[HIDDEN] ?? []);
  const shown = Object.entries(value).filter(([key]) => !hidden.includes(key));
  return Object.fromEntries(
    shown.map(([key, field]) => {
      const inner = facets.map((schema) => schema.properties?.[key] ?? schema.additionalProperties);
      return [key, shownPart(field, inner, registry)];
    }),
  );
}

const DIALECTS: Readonly<Record<Target, (schema: JsonSchema) => JsonSchema>> = {
  'draft-2020-12': (schema) => schema,
  'draft-07': toDraft07,
  'openapi-3.0': toOpenApi30,
};

/** The dialects that can be written. */
export const TARGETS = Object.keys(DIALECTS);

/** A `$ref` in the written output that is waiting for its component's name. */
interface PendingReference {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly component: Component;
}

/** Where the schemas are written to. */
interface Destination {
  /** For a JSON Schema that stands alone: the component that is the whole output, addressed as `#`. */
  readonly root?: Component;
  /** Set for an OpenAPI document. */
  readonly document?: { readonly addExample: (schema: JsonSchema) => JsonSchema };
}

/** A description followed by the sentences of `x-stipule-rules`. */
export function describeRules(description: string | undefined, rules: readonly string[]): string {
  const sentences = rules.join(' ');
  return description && sentences ? `${description}\n\n${sentences}` : description || sentences;
}

function holdsReference(schema: JsonSchema): boolean {
  return schema.$ref !== undefined || subschemas(schema).some(holdsReference);
}

/** Prism refuses every array under `items: false`, and `maxItems` means the same. */
function closeTuple(schema: JsonSchema): JsonSchema {
  const count = Array.isArray(schema.prefixItems) ? schema.prefixItems.length : 0;
  const maxItems = Math.min(count, Number(schema.maxItems ?? count));
  return { ...omitKeywords(schema, ['items']), maxItems };
}

/** Writes converted schemas in one dialect, as fresh JSON, and collects the components they use. */
export class SchemaWriter {
  readonly #registry: Registry;
  readonly #target: Target;
  readonly #destination: Destination;
  readonly #nulls: NullFolder | undefined;
  readonly #written = new Map<Component, JsonSchema | undefined>();
  readonly #waiting: Component[] = [];
  readonly #references: PendingReference[] = [];
  /** The converter shares one object between equal schemas, so each is translated only once. */
  readonly #translated = new Map<JsonSchema, JsonSchema>();
  #isInsideCopy = false;

  constructor(registry: Registry, target: Target, destination: Destination) {
    this.#destination = destination;
    this.#registry = registry;
    this.#target = target;
    if (target === 'openapi-3.0' && destination.document) {
      this.#nulls = new NullFolder(registry, (id, copy) => this.#writeNullable(id, copy));
    }
  }

  /** Writes a schema and the components it needs. Its references are filled in by `finish`. */
  write(schema: JsonSchema): JsonSchema {
    const written = this.#node(schema);
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) {
      this.#written.set(next, this.#node(next.read()));
    }
    return written;
  }

  /** Names the components, completes every reference, and gives the components sorted by name. */
  finish(address: (name: string) => string): Record<string, JsonSchema> {
    const names = nameComponents(this.#written.keys(), this.#registry);
    for (const { holder, key, component } of this.#references) {
      holder[key] = address(names.get(component) ?? '');
    }
    const byName = new Map([...names].map(([component, name]) => [name, component]));
    return Object.fromEntries(
      [...byName]
        .sort(([first], [second]) => (first < second ? -1 : 1))
        .map(([name, component]) => [name, this.#written.get(component) ?? {}]),
    );
  }

  readonly #node = (schema: JsonSchema): JsonSchema => {
    const known = this.#translated.get(schema);
    if (known) return copyJson(known);
    const wasInsideCopy = this.#isInsideCopy;
    const referenceCount = this.#references.length;
    const node = this.#translate(schema);
    const written: JsonSchema = {};
    for (const keyword in node) {
      const value = node[keyword];
      if (value === undefined || HINTS.has(keyword)) continue;
      const hasSchemas = typeof value === 'object' && holdsSchemas(keyword);
      written[keyword] = hasSchemas ? mapSchemas(keyword, value, this.#node) : toJson(value);
    }
    this.#isInsideCopy = wasInsideCopy;
    if (node.$ref !== undefined) this.#link(written, '$ref');
    if (isObject(written.discriminator) && isObject(written.discriminator.mapping)) {
      const { mapping } = written.discriminator;
      for (const tag of Object.keys(mapping)) this.#link(mapping, tag);
    }
    if (node[RULES]) written.description = describeRules(node.description, node[RULES]);
    // A copy of a reference would not get its name from `finish`.
    if (this.#references.length === referenceCount) this.#translated.set(schema, written);
    return written;
  };

  /** One node as the target has it. Its subschemas are still as they were converted. */
  #translate(schema: JsonSchema): JsonSchema {
    let node = this.#nulls?.fold(schema) ?? schema;
    // On output, a default has been through the schema before it is written, and may not pass it.
    const fill = node[DEFAULT];
    if (fill !== undefined && evaluate(node, fill, this.#registry.read) !== false) {
      node = { ...node, default: fill };
    }
    const { document } = this.#destination;
    if (document) node = withoutHidden(document.addExample(node), this.#registry);
    node = DIALECTS[this.#target](loosenNegations(node, this.#registry, this.#target));
    return node.items === false && document ? closeTuple(node) : node;
  }

  /**
   * A nullable copy of a component is written in place. Inside such a copy, one that has references
   * of its own becomes a component, such as `UserNullable`: otherwise a cycle would never end.
   */
  #writeNullable(id: string, copy: JsonSchema): JsonSchema {
    const component = this.#registry.get(id);
    // Generated clients keep their type for the name.
    this.#use(component);
    if (!holdsReference(copy)) return copy;
    if (!this.#isInsideCopy) {
      this.#isInsideCopy = true;
      return copy;
    }
    const name = `${component.family.name}Nullable`;
    const family = this.#registry.family(component.family, name, false);
    return this.#registry.refer(family, component.form, () => copy);
  }

  #link(holder: Record<string, unknown>, key: string): void {
    const component = this.#registry.get(String(holder[key]));
    if (component === this.#destination.root) {
      holder[key] = '#';
    } else {
      this.#references.push({ holder, key, component });
      this.#use(component);
    }
  }

  #use(component: Component): void {
    if (this.#written.has(component)) return;
    this.#written.set(component, undefined);
    this.#waiting.push(component);
  }
}
