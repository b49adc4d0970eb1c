import { reflection, type Validator } from '@stipule/core';
import type { JsonSchema } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { optionsOf } from './reading.js';
import type { Reading } from './types.js';

/** A node of the cache's trie, which is keyed by a schema's kind and options. */
export class LeafCache {
  schema: JsonSchema | undefined;
  #next: Map<unknown, LeafCache> | undefined;

  /**
   * The cache entry shared by childless schemas that convert alike; undefined for any other schema.
   * An API repeats a few dozen such schemas thousands of times, each as a separate object.
   */
  entryFor(schema: Validator, { io, coerce, asGiven, peers }: Reading): LeafCache | undefined {
    const traits = reflection.getKindTraits(schema);
    if (!traits.isLeaf || peers || asGiven) return undefined;
    let entry = this.#step(traits).#step(io).#step(coerce).#step(getOpenAPI(schema));
    const options = optionsOf(schema);
    for (const name in options) entry = entry.#step(name).#step(options[name]);
    for (const { key, value } of reflection.getChildren(schema)) {
      entry = entry.#step(key).#step(value);
    }
    return entry;
  }

  #step(key: unknown): LeafCache {
    let next = this.#next?.get(key);
    if (next === undefined) (this.#next ??= new Map()).set(key, (next = new LeafCache()));
    return next;
  }
}
