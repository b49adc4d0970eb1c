/* How each field of a query, a path, the headers, the cookies or a form is written. */
import type { Path, Validator } from '@stipule/core';
import {
  getOpenAPI,
  type ResolvedStyle,
  resolveStyle,
  type StyleLocation,
  takesBrackets,
} from '@stipule/openapi';
import { quoteName } from '../errors.js';
import { isIndex, Shape, shapesUnder } from './shape.js';

/** Where named texts come from. Each location writes lists and objects in its own way. */
export type Location = 'params' | 'querystring' | 'headers' | 'cookies' | 'form' | 'multipart';

/** How one value is written. */
export interface Field {
  readonly shape: Shape;
  /** The character between its items, if its style joins them. */
  readonly delimiter?: string;
  /** Whether an object's items are `key=value`, rather than keys and values in turn. */
  readonly hasAssignments?: boolean;
  /** Whether it is an object whose keys stand beside the other fields. */
  readonly isSpread?: boolean;
}

/** A name taken apart: `rows[0][tags][]` has the keys `0` and `tags`, and appends. */
interface FieldName {
  readonly base: string;
  /** Undefined if the brackets are malformed. */
  readonly keys: readonly string[] | undefined;
  /** Whether it ends in `[]`. */
  readonly appends: boolean;
}

const STYLE_LOCATIONS: Record<Location, StyleLocation> = {
  params: 'path',
  querystring: 'query',
  headers: 'header',
  cookies: 'cookie',
  form: 'form',
  multipart: 'multipart',
};

const DELIMITERS = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' };
const STARTS_AS_ITEM = /^\[\d*\]/;
const BRACKETS = /^(?:\[[^[\]]+\])*$/;
const HIDDEN = '[hidden]';

/** The fields of one part of a request. It depends on the schema alone, never on a request. */
export class FieldPlan {
  readonly shape: Shape;
  /** Whether names such as `filter[name]` and `tags[]` have a meaning here. */
  readonly takesBrackets: boolean;
  readonly named = new Map<string, Field>();
  /** The field of every other name, in a record or under `patterns`. */
  readonly unnamed: Field | undefined;
  /** The objects whose keys stand beside the other fields, by their own name. */
  readonly spread = new Map<string, Shape>();
  readonly #innerFields = new Map<Shape, Field>();

  constructor(
    schema: Validator,
    readonly location: Location,
  ) {
    this.shape = Shape.of(schema);
    this.takesBrackets = takesBrackets(STYLE_LOCATIONS[location]);
    for (const [name, shape] of this.shape.named) {
      const field = toField(shape, location);
      this.named.set(name, field);
      if (field.isSpread) this.spread.set(name, shape);
    }
    this.unnamed = this.shape.unnamed && toField(this.shape.unnamed, location);
  }

  /** The field that reads a name: its own, one of a spread object, or the one for all other names. */
  fieldFor(name: string): Field | undefined {
    const own = this.named.get(name);
    if (own !== undefined) return own;
    for (const object of this.spread.values()) {
      const inner = this.innerField(object.field(name));
      if (inner !== undefined) return inner;
    }
    return this.unnamed;
  }

  /** The field of a value inside another. Only a flat list keeps its style, as `filter[tags]=a,b`. */
  innerField(shape: Shape | undefined): Field | undefined {
    if (shape === undefined) return undefined;
    let field = this.#innerFields.get(shape);
    if (field === undefined) {
      const isFlatList = !shape.isObject && !shape.items.some((item) => item.isContainer);
      field = isFlatList ? toField(shape, this.location) : { shape };
      this.#innerFields.set(shape, field);
    }
    return field;
  }

  /** Reads the brackets of a name, if it belongs to a field that the schema knows. */
  parseName(name: string): FieldName {
    const start = this.takesBrackets ? name.indexOf('[') : -1;
    if (start <= 0 || !this.#meansBrackets(name, start)) {
      return { base: name, keys: [], appends: false };
    }
    const base = name.slice(0, start);
    const appends = name.endsWith('[]');
    const brackets = name.slice(start, appends ? -2 : undefined);
    if (brackets === '') return { base, keys: [], appends };
    const keys = BRACKETS.test(brackets) ? brackets.slice(1, -1).split('][') : undefined;
    return { base, keys, appends };
  }

  /** A copy of a path without the keys that the client chose inside a sensitive value. */
  hideKeys(path: Readonly<Path>): Path {
    let holders = [this.shape];
    let isSecret = false;
    return path.map((key) => {
      const name = String(key);
      isSecret ||= holders.some(({ traits }) => traits.isSensitive);
      const isDeclared = holders.some(
        ({ named, isList }) => named.has(name) || (isList && isIndex(name)),
      );
      holders = shapesUnder(holders, name);
      return isSecret && !isDeclared ? HIDDEN : key;
    });
  }

  /** The name of a form's field, quoted for a message and without such keys. */
  quote(name: string): string {
    // Malformed brackets give no path, and so stand for one unknown key.
    const { base, keys = [name] } = this.parseName(name);
    const firstHidden = this.hideKeys([base, ...keys]).indexOf(HIDDEN);
    if (firstHidden === -1) return quoteName(name);
    return quoteName(firstHidden === 0 ? HIDDEN : base + HIDDEN);
  }

  #meansBrackets(name: string, start: number): boolean {
    const declares = (key: string): boolean =>
      this.named.has(key) || [...this.spread.values()].some(({ named }) => named.has(key));
    if (declares(name)) return false;
    const base = name.slice(0, start);
    if (declares(base)) return true;
    // In a record of texts, `page[size]` is a key.
    const shape = this.fieldFor(base)?.shape;
    const brackets = name.slice(start);
    if (shape === undefined) return false;
    return shape.isObject || brackets === '[]' || (shape.isList && STARTS_AS_ITEM.test(brackets));
  }
}

/** How a value is written in a location, as the document says too. */
export function styleOf(shape: Shape, location: Location): ResolvedStyle {
  const children = [...shape.named.values(), shape.unnamed, ...shape.items];
  return resolveStyle(STYLE_LOCATIONS[location], {
    declared: [...shape.schemas, ...shape.concrete].map(getOpenAPI),
    isObject: shape.isObject,
    isList: shape.isList,
    isNested: children.some((child) => child?.isContainer),
  });
}

/** How a value of this shape is written under a name of its own. */
export function toField(shape: Shape, location: Location): Field {
  if (!shape.isContainer) return { shape };
  const { style, explode } = styleOf(shape, location);
  if (style === 'deepObject') return { shape };
  // Core splits the lists of headers, since it knows their quoted strings.
  const isJoined = style === 'simple' ? shape.isObject || location === 'params' : !explode;
  return {
    shape,
    delimiter: isJoined ? DELIMITERS[style] : undefined,
    hasAssignments: explode,
    isSpread: shape.isObject && style === 'form' && explode,
  };
}
