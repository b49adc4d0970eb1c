import { nameComponents } from './names.js';
import type { Component, Registry } from './registry.js';
import { toDraft07 } from './draft-07.js';
import { toJson } from './json-value.js';
import { HINTS, holdsSchemas, isObject, mapSchemas, RULES } from './keywords.js';
import { settleNegations } from './negation.js';
import { toOpenApi30 } from './openapi-30.js';
import type { JsonSchema, Target } from './types.js';

const DIALECTS: Readonly<Record<Target, (schema: JsonSchema) => JsonSchema>> = {
  'draft-2020-12': (schema) => schema,
  'draft-07': toDraft07,
  'openapi-3.0': toOpenApi30,
};

/** The dialects that can be written. */
export const TARGETS = Object.keys(DIALECTS);

/** A place in the written output that is waiting for a component's name. */
interface Blank {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly component: Component;
}

/** A description followed by the sentences of some unsaid rules. */
export function describeRules(description: string | undefined, rules: readonly string[]): string {
  return [description, rules.join(' ')].filter(Boolean).join('\n\n');
}

/** Writes converted schemas in one dialect, as fresh JSON, and collects the components they use. */
export class SchemaWriter {
  readonly #registry: Registry;
  readonly #target: Target;
  readonly #root: Component | undefined;
  readonly #written = new Map<Component, JsonSchema | undefined>();
  readonly #waiting: Component[] = [];
  readonly #blanks: Blank[] = [];

  /** `root` is the component that is written as the whole output, and so is addressed as `#`. */
  constructor(registry: Registry, target: Target, root?: Component) {
    this.#root = root;
    this.#registry = registry;
    this.#target = target;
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
    for (const { holder, key, component } of this.#blanks) {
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
    const node = DIALECTS[this.#target](settleNegations(schema, this.#registry, this.#target));
    const written: JsonSchema = {};
    for (const keyword of Object.keys(node)) {
      const value = node[keyword];
      if (value === undefined || HINTS.has(keyword)) continue;
      written[keyword] = holdsSchemas(keyword)
        ? mapSchemas(keyword, value, this.#node)
        : toJson(value);
    }
    if (node.$ref !== undefined) this.#link(written, '$ref');
    if (isObject(written.discriminator) && isObject(written.discriminator.mapping)) {
      const { mapping } = written.discriminator;
      for (const tag of Object.keys(mapping)) this.#link(mapping, tag);
    }
    if (node[RULES]) written.description = describeRules(node.description, node[RULES]);
    return written;
  };

  #link(holder: Record<string, unknown>, key: string): void {
    const component = this.#registry.get(String(holder[key]));
    if (component === this.#root) {
      holder[key] = '#';
      return;
    }
    this.#blanks.push({ holder, key, component });
    if (this.#written.has(component)) return;
    this.#written.set(component, undefined);
    this.#waiting.push(component);
  }
}
