import type { FieldName } from './brackets.js';
import type { Decoding } from './decoding.js';
import { createValues, isValues, type Values } from './values.js';

/** Builds objects from names with brackets. Numbered keys become lists in a later step. */
export class BracketTree {
  readonly root = createValues();
  /** The objects that brackets made, as opposed to those that were given as values. */
  readonly #branches = new Set<unknown>();

  constructor(private readonly decoding: Decoding) {}

  /** Whether a name is well formed and within the limits. If not, it is refused. */
  checkName(name: FieldName): name is FieldName & { keys: readonly string[] } {
    const { base, keys } = name;
    if (keys !== undefined) {
      return keys.length === 0 || this.decoding.countNested(base, keys.length);
    }
    const expectation =
      'must be written as name[key], name[] or, for items with keys, name[0][key]';
    this.decoding.refusal.add([base], 'style', expectation, { reason: 'brackets' });
    return false;
  }

  add(path: readonly string[], value: unknown): void {
    let parent: Values = this.root;
    for (const [index, key] of path.entries()) {
      const existing = parent[key];
      const isLeaf = index === path.length - 1;
      if (existing !== undefined && this.#branches.has(existing) === isLeaf) {
        const expectation = 'must have a value or keys, but not both';
        const params = { reason: 'valueAndKeys' };
        return this.decoding.refusal.add(path.slice(0, index + 1), 'style', expectation, params);
      }
      if (isLeaf) {
        parent[key] = existing === undefined ? value : [existing, value].flat();
      } else {
        parent = parent[key] = isValues(existing) ? existing : createValues();
        this.#branches.add(parent);
      }
    }
  }
}
