/* How each field of a query, a path, the headers, the cookies or a form is written. */
import { type Path, reflection, type Validator } from '@stipule/core';
import {
  getOpenAPI,
  type ResolvedStyle,
  resolveStyle,
  type StyleLocation,
  takesBrackets,
} from '@stipule/openapi';
import { quoteName } from '../errors.js';
import { isUpload } from '../schemas/bodies.js';
import { type Input, textModeAt } from './step.js';

/** The options that decide what becomes of a field, and of the keys that an object does not declare. */
interface KeyOptions {
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly sensitive?: boolean;
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  readonly transforms?: unknown;
}

/** What the schemas of a value accept besides objects and lists, and how they treat keys. */
class Traits {
  /** Some schema takes values of every type: `any()`, or a kind of the user's. */
  readonly isOpen: boolean;
  /** Some schema is neither an object nor a list. */
  readonly takesSingle: boolean;
  /** Some schema takes free text, so no text is given another meaning here. */
  readonly takesAnyText: boolean;
  /** The types that the schemas accept without decoding text. */
  readonly types: ReadonlySet<reflection.ValueType>;
  /** An integer past 2^53 is accepted as a bigint, and in no other way. */
  readonly needsExactIntegers: boolean;
  readonly takesFile: boolean;
  /** Undeclared keys reach the output, or a transform that might rename them. */
  readonly keepsUnknownKeys: boolean;
  readonly rejectsUnknownKeys: boolean;
  /** No schema reads the value. */
  readonly isReadOnly: boolean;
  readonly isSensitive: boolean;

  constructor({ schemas, concrete }: Shape) {
    const singles = concrete.filter(
      (one) => !['object', 'array'].includes(reflection.getLayout(one)),
    );
    const described = singles.filter((one) => !isUpload(one));
    const options = schemas.flatMap(layerOptionsOf);
    const types = concrete.flatMap((one) =>
      isUpload(one) ? 'object' : reflection.getAcceptedTypes(one),
    );
    this.isOpen = described.some((one) => accepts(one, 'object') && accepts(one, 'string'));
    this.takesSingle = singles.length > 0;
    this.takesAnyText = this.isOpen || described.some(takesFreeText);
    this.types = new Set(types);
    this.needsExactIntegers =
      this.types.has('bigint') && !described.some(reflection.acceptsUnsafeNumbers);
    this.takesFile = singles.some((one) => accepts(one, 'object'));
    this.keepsUnknownKeys =
      this.isOpen || options.some((one) => one.unknownKeys === 'keep' || one.transforms);
    this.rejectsUnknownKeys = options.some(({ unknownKeys }) => unknownKeys === 'reject');
    this.isReadOnly = schemas.every((one) => layerOptionsOf(one).some(({ readOnly }) => readOnly));
    this.isSensitive = options.some(({ sensitive, writeOnly }) => sensitive || writeOnly);
  }
}

/** A tree of the shapes made so far, with one level for each of a shape's schemas. */
interface ShapeCache {
  shape?: Shape;
  next?: WeakMap<Validator, ShapeCache>;
}

const shapes: ShapeCache = {};
const INDEX = /^(?:0|[1-9]\d*)$/;

/**
 * All the schemas that may get one value of a request, seen as one: under a union of objects, a
 * key has a schema from each member. Children are worked out on first use.
 */
export class Shape {
  /** The schemas that read the value, with unions, `allOf` and `lazy` unwrapped. */
  readonly concrete: readonly Validator[];
  readonly isObject: boolean;
  readonly isList: boolean;
  readonly isContainer: boolean;
  #traits: Traits | undefined;
  #fields: { named: Map<string, Shape>; unnamed: Shape | undefined } | undefined;
  #items: Shape[] | undefined;

  private constructor(readonly schemas: readonly Validator[]) {
    this.concrete = schemas.flatMap(reflection.getConcrete);
    const layouts = this.concrete.map(reflection.getLayout);
    this.isObject = layouts.includes('object');
    this.isList = layouts.includes('array');
    this.isContainer = this.isObject || this.isList;
  }

  /** The same schemas give the same shape, so a recursive schema has a finite number of them. */
  static of(...schemas: readonly Validator[]): Shape {
    const distinct = [...new Set(schemas)];
    let cache = shapes;
    for (const schema of distinct) {
      const next = cache.next?.get(schema) ?? {};
      (cache.next ??= new WeakMap()).set(schema, next);
      cache = next;
    }
    return (cache.shape ??= new Shape(distinct));
  }

  get traits(): Traits {
    return (this.#traits ??= new Traits(this));
  }

  /** The declared fields of the objects. */
  get named(): ReadonlyMap<string, Shape> {
    return (this.#fields ??= fieldsOf(this.concrete)).named;
  }

  /** The shape of every other key, in a record or under `patterns`. */
  get unnamed(): Shape | undefined {
    return (this.#fields ??= fieldsOf(this.concrete)).unnamed;
  }

  /** The items of the lists by position. The last stands for all further ones too. */
  get items(): readonly Shape[] {
    return (this.#items ??= itemsOf(this.concrete));
  }

  field(key: string): Shape | undefined {
    return this.named.get(key) ?? this.unnamed;
  }

  item(index: number): Shape | undefined {
    return this.items[index] ?? this.items.at(-1);
  }
}

export function isIndex(key: string): boolean {
  return INDEX.test(key);
}

/** The shapes and, since a lone value is a list of one, their items at any depth. */
export function withItems(shapes: readonly (Shape | undefined)[]): Shape[] {
  const all = new Set(shapes.filter((shape) => shape !== undefined));
  for (const shape of all) for (const item of shape.items) all.add(item);
  return [...all];
}

/** The shapes that may get the value under one more key. */
export function shapesUnder(holders: readonly Shape[], key: string): Shape[] {
  return withItems(
    holders.flatMap((shape) => [shape.field(key), isIndex(key) ? shape.item(+key) : undefined]),
  );
}

function fieldsOf(concrete: readonly Validator[]) {
  const variants = new Map<string, Validator[]>();
  for (const [name, field] of concrete.flatMap(reflection.getFields)) {
    variants.set(name, [...(variants.get(name) ?? []), field]);
  }
  const open = concrete.filter((one) => reflection.getUnnamedFields(one).length > 0);
  const named = new Map<string, Shape>();
  for (const [name, fields] of variants) {
    const lacking = open.filter((one) => !reflection.getFields(one).some(([key]) => key === name));
    named.set(name, Shape.of(...fields, ...lacking.flatMap(reflection.getUnnamedFields)));
  }
  const others = open.flatMap(reflection.getUnnamedFields);
  return { named, unnamed: others.length > 0 ? Shape.of(...others) : undefined };
}

function itemsOf(concrete: readonly Validator[]): Shape[] {
  const lists = concrete.map(reflection.getItems).filter((items) => items.length > 0);
  const length = Math.max(0, ...lists.map((items) => items.length));
  return Array.from({ length }, (_, index) =>
    Shape.of(...lists.flatMap((items) => items[index] ?? items.slice(-1))),
  );
}

function accepts(schema: Validator, type: reflection.ValueType): boolean {
  return reflection.getAcceptedTypes(schema).includes(type);
}

function takesFreeText(schema: Validator): boolean {
  return reflection.keepsEmptyText(schema) && reflection.getConstants(schema) === undefined;
}

function layerOptionsOf(schema: Validator): KeyOptions[] {
  return reflection.getLayers(schema).map((layer) => reflection.getOptions<KeyOptions>(layer));
}

/** Where named texts come from. Each location writes lists and objects in its own way. */
export type Location = 'params' | 'querystring' | 'headers' | 'cookies' | 'form' | 'multipart';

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
    readonly schema: Validator,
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

  /** What the schema gets, once the fields have their structure. */
  inputFor(value: unknown, json?: Input['json']): Input {
    return { schema: this.schema, value, text: textModeAt(this.location), json };
  }

  /** False if every field is one text that its schema can take as it is, as in most requests. */
  needsDecoding(flat: unknown): flat is Record<string, unknown> {
    if (typeof flat !== 'object' || flat === null) return false;
    if (this.spread.size > 0 || this.location === 'multipart') return true;
    for (const name in flat) {
      const field = this.named.get(name);
      if (field === undefined && /[[.{]|^__proto__$/.test(name)) return true;
      const shape = (field ?? this.unnamed)?.shape;
      // Cast: any object can be read by a key.
      const text = (flat as Record<string, unknown>)[name];
      if (shape && (typeof text !== 'string' || text === '' || shape.isContainer)) return true;
    }
    return false;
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
