import { asSchema } from '../json-schema/combine.js';
import { evaluate } from '../json-schema/evaluate.js';
import { SAMPLES } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { patternsOf, type Schemas, type Shape, type Shapes } from './shapes.js';
import { FORMAT_SAMPLES, lengthen, samplerOf, WORDS } from './strings.js';

/** The bounds on the search for one value: parts made, nesting, and the size of a text or a list. */
const MAX_STEPS = 30_000;
const MAX_DEPTH = 200;
const MAX_SIZE = 1_100_000;

/** How many objects or arrays are made for one shape before it is given up. */
const TRIES = 3;

/**
 * Makes JSON values that pass a schema, as far as `evaluate` can tell. The same seed gives the same
 * value. Seed 0 gives the plainest one: the first alternative, only required keys, and small numbers.
 */
export class ValueGenerator {
  readonly #shapes: Shapes;
  readonly #samplers = new Map<string, ReturnType<typeof samplerOf>>();
  /** The shapes of the values that are being filled. None is entered twice, so recursion ends. */
  readonly #open = new Set<Shape>();
  #state = 0;
  #steps = 0;

  constructor(shapes: Shapes) {
    this.#shapes = shapes;
  }

  /** A value that passes all of some schemas, or undefined if the search finds none. */
  generate(schemas: Schemas, seed: number): unknown {
    this.#state = Math.imul(seed, 0x9e3779b1);
    this.#steps = 0;
    this.#open.clear();
    return this.#value(schemas);
  }

  /** The next index below a count, by xorshift. From the state 0 it is always 0. */
  readonly #pick = (count: number): number => {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * count);
  };

  /** The items, starting from a random one. */
  #rotate<Item>(items: readonly Item[]): Item[] {
    const start = this.#pick(items.length);
    return [...items.slice(start), ...items.slice(0, start)];
  }

  /** `taken` has the JSON of values to avoid. */
  #value(schemas: Schemas, taken?: ReadonlySet<string>): unknown {
    const whole = { allOf: [...schemas] };
    for (const shape of this.#rotate(this.#shapes.of(schemas) ?? [])) {
      if (this.#open.has(shape) || this.#open.size > MAX_DEPTH) continue;
      for (const value of this.#candidates(shape, taken?.size ?? 0)) {
        if (++this.#steps > MAX_STEPS) return undefined;
        if (value === undefined || taken?.has(JSON.stringify(value))) continue;
        if (evaluate(whole, value, this.#shapes.resolve) !== false) return value;
      }
    }
    return undefined;
  }

  /** `serial` counts the values that a new one must differ from. */
  *#candidates(shape: Shape, serial: number): Iterable<unknown> {
    const suggested = [...shape.settings('examples'), ...shape.settings(SAMPLES)].flat();
    yield* this.#rotate(suggested);
    if (shape.type === 'number') yield* this.#rotate(numbersOf(shape, serial));
    if (shape.values) yield* this.#rotate(shape.values);
    else if (shape.type === 'string') yield* this.#strings(shape, serial);
    else if (shape.type !== 'number') {
      for (let round = 0; round < TRIES; round++) {
        this.#open.add(shape);
        const extra = round + (serial > 0 ? 1 : 0);
        const made =
          shape.type === 'array' ? this.#array(shape, extra) : this.#object(shape, extra);
        this.#open.delete(shape);
        if (made === undefined) return;
        yield made;
      }
    }
  }

  *#strings(shape: Shape, serial: number): Iterable<string> {
    const [least, most] = shape.size;
    if (least > MAX_SIZE) return;
    const formatted = shape.settings('format').flatMap((name) => FORMAT_SAMPLES.get(name) ?? []);
    if (formatted.length > 0) {
      yield* this.#rotate(formatted).map((sample) => lengthen(sample, least));
      return;
    }
    const patterns = shape.settings('pattern').map(String);
    const length = Math.min(Math.max(least, 8), most);
    const counts = [3, 1, length, Math.ceil(length / 2), length - 1, length - 2, 2, 12];
    const repeats = counts.flatMap((count) => [[count, 0] as const, [count, count] as const]);
    for (const pattern of patterns) {
      const sample = this.#samplers.get(pattern) ?? samplerOf(pattern, this.#pick);
      this.#samplers.set(pattern, sample);
      for (const count of this.#rotate(repeats)) {
        const text = sample(count);
        if (text !== '') yield text;
        if (text.length < least && !pattern.endsWith('$')) yield text.padEnd(least, text.at(-1));
      }
    }
    for (const word of [...this.#rotate(WORDS), serial.toString(36)]) {
      // Words stay short beside a pattern: a long text that fails one can take it very long.
      if (word.length >= least || patterns.length > 0) yield word.slice(0, most);
      else yield word === WORDS[0] ? 'a'.repeat(least) : word.padEnd(least, 'a');
    }
  }

  /** `extra` asks for more than the shape needs, since the least was not good enough. */
  #array(shape: Shape, extra: number): unknown[] | undefined {
    const [least, most] = shape.size;
    // An empty list shows nothing, so the outermost one gets an item.
    const shown = this.#open.size === 1 ? Math.max(1, shape.prefixLength) : 0;
    const length = Math.min(Math.max(least, shown) + this.#pick(2) + extra, most);
    const isUnique = shape.settings('uniqueItems').includes(true);
    const taken = isUnique ? new Set<string>() : undefined;
    const wanted = shape.settings('contains').map(asSchema);
    const prefixLength = shape.prefixLength;
    const items: unknown[] = [];
    while (items.length < length && least <= MAX_SIZE) {
      const index = items.length;
      const needed = index >= prefixLength ? wanted.splice(0, 1) : [];
      // Repeating an item keeps a long list cheap, and gives the duplicates that a test may need.
      const repeats = !isUnique && index > prefixLength && !needed[0] && this.#pick(index) !== 1;
      const item = repeats ? items.at(-1) : this.#value([...needed, ...shape.item(index)], taken);
      if (item === undefined) break;
      taken?.add(JSON.stringify(item));
      items.push(item);
    }
    return items.length >= least ? items : undefined;
  }

  #object(shape: Shape, extra: number): object | undefined {
    const [least, most] = shape.size;
    const entries = new Map<string, unknown>();
    const add = (key: string): boolean => {
      const value = this.#value(shape.property(key));
      if (value !== undefined) entries.set(key, value);
      return value !== undefined;
    };
    if (![...shape.required].every(add)) return undefined;

    const names = shape.settings('propertyNames').map(asSchema);
    const declared = shape.keys;
    const shown = names.length > 0 && this.#open.size === 1 ? 1 : 0;
    const optional = this.#pick(2) === 0 ? 0 : this.#pick(Math.min(declared.size, 3) + 1);
    const size = Math.min(Math.max(least, shown) + optional + extra, most);
    for (const key of this.#rotate([...declared])) {
      if (entries.size < size && !entries.has(key)) add(key);
    }
    // Undeclared keys are the last resort in an object that declares some.
    const needed = declared.size > 0 ? least : size;
    const taken = new Set([...declared].map((key) => JSON.stringify(key)));
    const patterns = shape.parts.flatMap(patternsOf).map(([pattern]) => ({ pattern }));
    const key: JsonSchema = { type: 'string', anyOf: [...patterns, {}] };
    while (entries.size < needed) {
      const name = this.#value([key, ...names], taken);
      if (typeof name !== 'string' || !add(name)) break;
      taken.add(JSON.stringify(name));
    }
    return entries.size >= least ? Object.fromEntries(entries) : undefined;
  }
}

/** Numbers near 1 and near the bounds, on the shape's step if it has one. */
function numbersOf(shape: Shape, serial: number): number[] {
  const [low, high] = [shape.bound(1).value, shape.bound(-1).value];
  const steps = shape.steps;
  const step = steps.length > 0 ? Math.max(...steps) : 1;
  const start = Math.ceil(Math.min(Math.max(1, low), high) / step);
  const near = [0, 1, 2, 3, 4, -1, -2, serial, -serial].map((offset) => (start + offset) * step);
  const product = steps.reduce((total, one) => total * one, 1);
  const between =
    steps.length > 0 ? [] : [(low + high) / 2, start + 0.5, start - 0.5, start + 0.125];
  return [...near, Math.ceil(low / product) * product, product, low, high, ...between]
    .filter(Number.isFinite)
    .map((value) => (Number.isInteger(value) ? value + 0 : Number(value.toPrecision(12))));
}
