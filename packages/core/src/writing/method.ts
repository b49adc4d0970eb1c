// Chooses how a serializer makes its JSON. The result is the same either way; only the time differs.
import { hasJsonForm, isArray, isObject } from '../values/objects.js';
import type { OutputForm } from './output.js';

/**
 * `'stringify'` builds a checked and filtered copy for `JSON.stringify`. `'buffer'` writes bytes
 * while it checks, which takes more code and is only fast once V8 has optimized that.
 */
export type WritingMethod = 'stringify' | 'buffer';

/** About how many nanoseconds the buffer saves on each such part of an output, or loses. */
interface Savings {
  readonly container: number;
  readonly key: number;
  readonly fraction: number;
  /** A date, a bigint or anything else whose `toJSON` has to be called. */
  readonly converted: number;
  readonly string: number;
  readonly character: number;
  /** For text, the buffer's UTF-8 has to be decoded again. */
  readonly nonAsciiCharacter: Readonly<Record<OutputForm, number>>;
}

const BESIDE_SLOW_STRINGIFY: Savings = {
  container: 50,
  key: 20,
  fraction: 80,
  converted: 400,
  string: 15,
  character: 0.5,
  nonAsciiCharacter: { text: -50, bytes: 0 },
};

const BESIDE_FAST_STRINGIFY: Savings = {
  container: 20,
  key: 0,
  fraction: -15,
  converted: 400,
  string: -15,
  character: -1,
  nonAsciiCharacter: { text: -20, bytes: -3 },
};

/** V8 13.8 made `JSON.stringify` more than twice as fast. Unknown engines count as fast too. */
function hasSlowStringify(): boolean {
  const version = typeof process === 'object' ? process.versions?.v8 : undefined;
  const [major = NaN, minor = NaN] = version?.split('.').map(Number) ?? [];
  return major < 13 || (major === 13 && minor < 8);
}

const savings = hasSlowStringify() ? BESIDE_SLOW_STRINGIFY : BESIDE_FAST_STRINGIFY;

/** Outputs are only looked at once this many characters were written. */
const LENGTH_BEFORE_SAMPLING = 10_000_000;
/** About how many nanoseconds it takes to generate the buffer's code, and for V8 to optimize it. */
const WARM_UP_COST = 50_000_000;
/** Data can change, so one output in this many is looked at again. */
const CALLS_BETWEEN_SAMPLES = 1000;
/** Limits on the part of an output that is looked at. */
const MOST_SAMPLED_VALUES = 4000;
const MOST_SAMPLED_ITEMS = 4;
const MOST_SAMPLED_CHARACTERS = 100;
const MOST_SAMPLED_LEVELS = 16;

/** Follows one serializer's outputs in one form, and says which method is the faster for them. */
export class MethodChooser {
  readonly #form: OutputForm;
  #lengthToSampling = LENGTH_BEFORE_SAMPLING;
  /** The buffer waits until it would have saved as much as it costs to warm up. */
  #costToRecover = WARM_UP_COST;
  #callsToSample = 0;
  /** The estimated saving of the latest samples, with the older ones counting less. */
  #saving = 0;

  constructor(form: OutputForm) {
    this.#form = form;
  }

  /** The method for the next call. */
  next(): WritingMethod {
    const pays = this.#saving > 0 && this.#costToRecover <= 0;
    return --this.#callsToSample > 0 && pays ? 'buffer' : 'stringify';
  }

  /** Takes note of a value that was given to `JSON.stringify`, and of the length of its JSON. */
  record(encoded: unknown, length: number): void {
    if (this.#lengthToSampling > 0) {
      this.#lengthToSampling -= length;
    } else if (this.#callsToSample <= 0) {
      this.#callsToSample = CALLS_BETWEEN_SAMPLES;
      this.#saving = this.#saving / 2 + estimateSaving(encoded, this.#form);
    }
    if (this.#saving > 0) this.#costToRecover -= this.#saving;
  }
}

/** Adds up the savings over a value. A few items of each array stand for all of them. */
function estimateSaving(root: unknown, form: OutputForm): number {
  let valuesLeft = MOST_SAMPLED_VALUES;
  const visit = (value: unknown, level: number): number => {
    if (valuesLeft-- <= 0 || level > MOST_SAMPLED_LEVELS) return 0;
    if (typeof value === 'string') return estimateString(value, form);
    if (typeof value === 'number') return Number.isInteger(value) ? 0 : savings.fraction;
    if (!isObject(value)) return 0;
    if (hasJsonForm(value)) return savings.converted;
    const parts = isArray(value) ? value : Object.values(value);
    const stride = isArray(value) ? Math.ceil(parts.length / MOST_SAMPLED_ITEMS) : 1;
    let sum = savings.container + (isArray(value) ? 0 : parts.length * savings.key);
    for (let index = 0; index < parts.length; index += stride) {
      sum += visit(parts[index], level + 1) * Math.min(stride, parts.length - index);
    }
    return sum;
  };
  return visit(root, 0);
}

function estimateString(text: string, form: OutputForm): number {
  const sampled = Math.min(text.length, MOST_SAMPLED_CHARACTERS);
  let nonAscii = 0;
  for (let index = 0; index < sampled; index++) {
    if (text.charCodeAt(index) > 0x7f) nonAscii++;
  }
  const share = nonAscii === 0 ? 0 : nonAscii / sampled;
  const perCharacter = savings.character + share * savings.nonAsciiCharacter[form];
  return savings.string + text.length * perCharacter;
}
