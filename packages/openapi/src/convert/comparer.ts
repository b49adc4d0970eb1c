import { holdsSchemas, mapSchemas, mapValues } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import type { Component, Registry } from '../json-schema/registry.js';

interface Outline {
  readonly text: string;
  readonly targets: readonly string[];
}

interface Pair {
  readonly components: readonly [Component, Component];
  differs: boolean;
  /** The pairs that differ if this one does. */
  readonly dependents: Pair[];
}

/** A schema with its references moved out into `targets`. */
function outline(schema: JsonSchema, targets: string[]): JsonSchema {
  return mapValues(schema, (value, keyword) => {
    if (keyword === '$ref') return targets.push(String(value));
    // A mapping repeats the references of the `oneOf` beside it.
    if (keyword === 'discriminator') return true;
    return holdsSchemas(keyword)
      ? mapSchemas(keyword, value, (child) => outline(child, targets))
      : value;
  });
}

function markDifferent(start: Pair): void {
  const reached = [start];
  for (const pair of reached) {
    pair.differs = true;
    reached.push(...pair.dependents.splice(0));
  }
}

/** Tells whether components say the same, through cycles too. Each pair is compared once. */
export class Comparer {
  readonly #registry: Registry;
  readonly #pairs = new Map<string, Pair>();
  readonly #outlines = new Map<Component, Outline>();
  readonly #waiting: Pair[] = [];

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Whether two components can stand for each other. */
  same(first: Component, second: Component): boolean {
    const pair = this.#pair(first, second);
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.#compare(next);
    return !pair.differs;
  }

  /** What a component says by itself. Components that are the same have the same text. */
  outlineOf(component: Component): Outline {
    let known = this.#outlines.get(component);
    if (known === undefined) {
      const targets: string[] = [];
      const text = JSON.stringify([component.family.name, outline(component.read(), targets)]);
      known = { text, targets };
      this.#outlines.set(component, known);
    }
    return known;
  }

  #pair(first: Component, second: Component): Pair {
    const key = `${first.id} ${second.id}`;
    let pair = this.#pairs.get(key);
    if (pair === undefined) {
      pair = { components: [first, second], differs: false, dependents: [] };
      this.#pairs.set(key, pair);
      if (first !== second) this.#waiting.push(pair);
    }
    return pair;
  }

  #compare(pair: Pair): void {
    const first = this.outlineOf(pair.components[0]);
    const second = this.outlineOf(pair.components[1]);
    if (first.text !== second.text) return markDifferent(pair);
    first.targets.forEach((id, index) => {
      const other = this.#registry.get(second.targets[index] ?? id);
      const inner = this.#pair(this.#registry.get(id), other);
      if (inner.differs) markDifferent(pair);
      else inner.dependents.push(pair);
    });
  }
}
