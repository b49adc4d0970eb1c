/* The member of a union that a tag picks decides how the texts beside that tag are read. */
import { reflection } from '@stipule/core';
import { isIndex } from './brackets.js';
import { booleanOf, isTickedPair } from './checkbox.js';
import { ValueShape } from './value-shape.js';
import { isValues, type Values } from './values.js';

type Keys = readonly (string | number)[];

/** Finds the tags among the texts of one request. */
export class SentTags {
  #parsed: Map<string, unknown> | undefined;
  #shapes: Map<string, readonly ValueShape[]> | undefined;

  constructor(private readonly flat: Values) {}

  /**
   * The shape of the value at `keys`, without the members whose tags were not sent. If that leaves
   * members that take any tag, their shape comes second.
   */
  narrow(shape: ValueShape, keys: Keys): readonly ValueShape[] {
    if (shape.concrete.length === 1 || !shape.isContainer) return [shape];
    const name = `${shape.id} ${JSON.stringify(keys.map(String))}`;
    const shapes = this.#shapes?.get(name) ?? this.#narrow(shape, keys);
    (this.#shapes ??= new Map()).set(name, shapes);
    return shapes;
  }

  /** The shape of what lies under one more key of the value at `keys`. */
  under(shape: ValueShape, keys: Keys, key: string): ValueShape | undefined {
    const [chosen, fallback] = this.narrow(shape, keys);
    const inner = (one?: ValueShape): ValueShape | undefined =>
      one?.field(key) ?? (isIndex(key) ? one?.item(+key) : undefined);
    return withFallback(inner(chosen), inner(fallback));
  }

  #narrow(shape: ValueShape, keys: Keys): readonly ValueShape[] {
    const fits = ({ path, values }: reflection.Tag): boolean =>
      mayStandFor(this.#sentAt([...keys, ...path]), values);
    const found = shape.schemas.map((schema) => reflection.getConcreteByTags(schema, fits));
    const chosen = found.flatMap((one) => one.chosen);
    if (chosen.length === shape.concrete.length) return [shape];
    const shapes = [chosen, found.flatMap((one) => one.fallbacks)].map((some) =>
      ValueShape.ofAny(some),
    );
    return shapes.filter((one) => one !== undefined);
  }

  /** What was sent for a path: under its name with brackets, or inside a field that is JSON. */
  #sentAt(path: Keys): unknown {
    let name = '';
    for (const [index, key] of path.entries()) {
      name += index === 0 ? key : `[${key}]`;
      if (!Object.hasOwn(this.flat, name)) continue;
      return path
        .slice(index + 1)
        .reduce((holder, inner) => this.#partOf(holder, inner), this.flat[name]);
    }
    return undefined;
  }

  #partOf(sent: unknown, key: string | number): unknown {
    const holder = typeof sent === 'string' ? this.#parse(sent) : sent;
    if (Array.isArray(holder)) return holder[Number(key)];
    if (isValues(holder)) return Object.hasOwn(holder, key) ? holder[key] : undefined;
    return holder === undefined ? undefined : UNKNOWN;
  }

  #parse(text: string): unknown {
    const parsed = (this.#parsed ??= new Map<string, unknown>());
    try {
      if (!parsed.has(text)) parsed.set(text, JSON.parse(text));
    } catch {
      parsed.set(text, UNKNOWN);
    }
    return parsed.get(text);
  }
}

/**
 * A field as a tagged member and its fallback read it. The fallback takes what the member refuses,
 * so it has a say, unless it takes anything anyway.
 */
export function withFallback(own?: ValueShape, other?: ValueShape): ValueShape | undefined {
  if (own === undefined || other === undefined || other.traits.isOpen) return own ?? other;
  return ValueShape.ofAny([...own.schemas, ...other.schemas]);
}

/** Stands for a tag that cannot be seen yet, as in a text with delimiters. It rules nothing out. */
const UNKNOWN = Symbol('stipule.unknown');

/** Whether a schema could read what was sent as one of these constants. */
function mayStandFor(sent: unknown, constants: readonly unknown[]): boolean {
  if (constants.includes(sent)) return true;
  if (Array.isArray(sent)) return !isTickedPair(sent) || constants.includes(true);
  if (typeof sent === 'number' || typeof sent === 'boolean') sent = String(sent);
  if (typeof sent !== 'string') return sent !== undefined && sent !== null;
  const text = sent;
  return constants.some((constant) => {
    if (constant === undefined) return text === '';
    if (constant === null) return text === '' || text === 'null';
    // A name without `=` may be a flag.
    if (typeof constant === 'boolean') return constant === (text === '' || booleanOf(text));
    // A part that is labelled as JSON has quotes around its string.
    if (typeof constant === 'string') return text === constant || text === JSON.stringify(constant);
    return text.trim() !== '' && Number(text) === Number(constant);
  });
}
