import type { Outline } from '../../analysis/outline.js';
import type { Run } from '../../runtime/run.js';
import { isUntypedPart, wasPassedOn } from '../../runtime/untyped.js';
import { Encoded } from '../../values/encoded.js';
import {
  type Dictionary,
  hasJsonForm,
  isArray,
  isObject,
  isObjectPrototype,
  isPlainObject,
  prototypeOf,
  readProperty,
} from '../../values/objects.js';

/**
 * The penalty for a scalar that passes untyped. It has no keys to leak, so it is less than one key.
 */
const UNTYPED_SCALAR = 2 ** -16;

/** Compares the output of a member that passed with the value that it was given. */
export class Fit {
  constructor(
    readonly run: Run,
    readonly isWriting: boolean,
  ) {}

  /** Counts the keys that the output lacks, at any depth. One key outweighs all that are below it. */
  stripped(given: unknown, output: unknown): number {
    return this.#count(given, output, this.run.remember().strippedKeys, (part, kept) =>
      this.stripped(part, kept),
    );
  }

  /** Like `stripped`, but a key that was kept and not declared counts too, as does an untyped part. */
  undescribed(given: unknown, output: unknown, outline: Outline): number {
    if (outline.isUntyped || wasPassedOn(output, this.run)) return this.#weightOfUntyped(given);
    return this.#count(given, output, this.run.remember().undescribedKeys, (item, kept, key) => {
      const part = outline.partAt(isArray(output) ? Number(key) : key);
      if (part === undefined) return 0;
      if (!part.isDeclared) return undefined;
      if (isUntypedPart(kept, part.outline, this.run)) return this.#weightOfUntyped(item);
      return this.undescribed(item, kept, part.outline);
    });
  }

  /** The penalty for an untyped value: worse than a schema that declares none of its keys. */
  #weightOfUntyped(given: unknown): number {
    return isObject(given) ? visibleKeys(this.#inputOf(given)).length + 1 : UNTYPED_SCALAR;
  }

  /** `countPart` gives the count for a part that is in the output, or `undefined` to count its key. */
  #count(
    given: unknown,
    output: unknown,
    counts: Map<unknown, number>,
    countPart: (given: unknown, kept: unknown, key: string) => number | undefined,
  ): number {
    if (!isObject(given) || given === output || output instanceof Encoded) return 0;
    if (!isArray(output) && !isPlainObject(output)) return 0;
    const known = counts.get(output);
    if (known !== undefined) return known;

    const input = this.#inputOf(given);
    let here = 0;
    let below = 0;
    for (const key of visibleKeys(input)) {
      const kept = readProperty(output, key);
      const count = kept === undefined ? undefined : countPart(readProperty(input, key), kept, key);
      if (count !== undefined) below += count;
      else if (!isUnset(input, key)) here++;
    }
    const count = here + below / (below + 1);
    counts.set(output, count);
    return count;
  }

  #inputOf(given: Dictionary): Dictionary {
    const form = this.isWriting && hasJsonForm(given) ? given.toJSON() : given;
    return isObject(form) ? form : {};
  }
}

/** Looks at the descriptor, so that a getter which no member declares is not run. */
function isUnset(object: Dictionary, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor !== undefined && 'value' in descriptor && descriptor.value === undefined;
}

/** An object's own keys, and the getters of its class. */
function visibleKeys(object: Dictionary): string[] {
  const keys = Object.keys(object);
  if (isArray(object) || isPlainObject(object)) return keys;
  let prototype = prototypeOf(object);
  while (prototype !== null && !isObjectPrototype(prototype)) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if ('get' in descriptor) keys.push(key);
    }
    prototype = prototypeOf(prototype);
  }
  return keys;
}
