import { reflection, type Validator } from '@stipule/core';
import { isUpload } from '../schemas/upload.js';

/** The options that decide what becomes of a field, and of the keys that an object does not declare. */
interface KeyOptions {
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly sensitive?: boolean;
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  readonly transforms?: unknown;
}

/** What the schemas of a value accept besides objects and lists, and how they treat keys. */
interface Traits {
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
    return (this.#traits ??= traitsOf(this));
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

/** Whether a key is a position in a list. */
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

function traitsOf({ schemas, concrete }: Shape): Traits {
  const singles = concrete.filter(
    (one) => !['object', 'array'].includes(reflection.getLayout(one)),
  );
  const described = singles.filter((one) => !isUpload(one));
  const isOpen = described.some((one) => accepts(one, 'object') && accepts(one, 'string'));
  const options = schemas.flatMap(layerOptionsOf);
  return {
    isOpen,
    takesSingle: singles.length > 0,
    takesAnyText: isOpen || described.some(takesFreeText),
    types: new Set(
      concrete.flatMap((one) => (isUpload(one) ? 'object' : reflection.getAcceptedTypes(one))),
    ),
    needsExactIntegers:
      described.some((one) => accepts(one, 'bigint')) &&
      !described.some(reflection.acceptsUnsafeNumbers),
    takesFile: singles.some((one) => accepts(one, 'object')),
    keepsUnknownKeys:
      isOpen ||
      options.some(({ unknownKeys, transforms }) => unknownKeys === 'keep' || Boolean(transforms)),
    rejectsUnknownKeys: options.some(({ unknownKeys }) => unknownKeys === 'reject'),
    isReadOnly: schemas.every((one) => layerOptionsOf(one).some(({ readOnly }) => readOnly)),
    isSensitive: options.some(
      ({ sensitive, writeOnly }) => sensitive === true || writeOnly === true,
    ),
  };
}
