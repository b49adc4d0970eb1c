import { reflection, type Validator } from '@stipule/core';
import { optionsOf } from './reading.js';

/** From this many open `lazy` schemas on, a cycle is not followed to its end. */
const LONGEST_CHAIN = 64;

/** Finds the unnamed schemas that lead back to themselves, while they are being converted. */
export class Cycles {
  readonly #open: Validator[] = [];
  readonly #recursive = new Set<Validator>();

  /** Whether a schema is known to be part of a cycle. */
  has(schema: Validator): boolean {
    return this.#recursive.has(schema);
  }

  /** Converts the target of a `lazy`, or gives undefined if that turns out to be in a cycle. */
  enter<Result>(target: Validator, convert: () => Result): Result | undefined {
    const start = this.#open.indexOf(target);
    if (start >= 0) for (const member of this.#open.slice(start)) this.#recursive.add(member);
    if (this.#open.length === LONGEST_CHAIN && !this.has(target)) this.#markAllFrom(target);
    if (this.has(target)) return undefined;
    this.#open.push(target);
    const result = convert();
    this.#open.pop();
    return this.has(target) ? undefined : result;
  }

  /** Treats every `lazy` of a long chain as part of a cycle. Throws if the chain has no end. */
  #markAllFrom(start: Validator): void {
    for (const target of [...this.#open, start]) this.#recursive.add(target);
    reflection.someSchema(start, (schema) => {
      const targets = reflection.getKindTraits(schema).isLazy ? reflection.getMembers(schema) : [];
      for (const target of targets ?? []) this.#recursive.add(target);
      return false;
    });
  }
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  }
  return (sum >>> 0).toString(16).padStart(8, '0');
}

/** A name that does not depend on other schemas: the title, else a digest of the keys and kinds. */
export function nameCycle(schema: Validator): string {
  const titled = optionsOf(schema).title?.replace(/[^\w.-]/g, '');
  if (titled) return titled;
  const parts = [...reflection.getChildren(schema)].flatMap(({ key, value }) =>
    reflection.isSchema(value) ? [[String(key), reflection.getValidatorId(value)]] : [],
  );
  return `Recursive_${hash(JSON.stringify([reflection.getValidatorId(schema), parts]))}`;
}
