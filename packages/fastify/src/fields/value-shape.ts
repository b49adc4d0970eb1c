import { reflection, type Validator } from '@stipule/core';
import { getOpenAPI } from '@stipule/openapi';
import { isUpload } from '../schemas/upload.js';

/** The options that decide what becomes of the keys that an object does not declare. */
interface KeyOptions {
  readonly sensitive?: boolean;
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  readonly transforms?: unknown;
}

/** What the schemas of a value accept besides objects and lists, and how they treat keys. */
export interface Traits {
  /** Some schema takes values of every type: `any()`, or a kind of the user's. */
  readonly isOpen: boolean;
  /** Some schema is neither an object nor a list. */
  readonly takesSingle: boolean;
  /** Some schema takes free text, so no text is given another meaning here. */
  readonly takesAnyText: boolean;
  readonly takesBoolean: boolean;
  /** Every schema takes only numbers or booleans, which never hold a comma. */
  readonly isNumericOrBoolean: boolean;
  /** An integer past 2^53 is accepted as a bigint, and in no other way. */
  readonly needsExactIntegers: boolean;
  readonly takesFile: boolean;
  /** Undeclared keys reach the output, or a transform that might rename them. */
  readonly keepsUnknownKeys: boolean;
  readonly rejectsUnknownKeys: boolean;
  readonly isReadOnly: boolean;
  readonly isSensitive: boolean;
}

const schemaIds = new WeakMap<Validator, number>();
let lastSchemaId = 0;
let lastShapeId = 0;
/** A client's tags choose among the subsets of a union's members, so the cache needs a bound. */
const MOST_SHAPES_PER_SCHEMA = 1024;
const shapesByFirstSchema = new WeakMap<Validator, Map<string, ValueShape>>();

function idOf(schema: Validator): number {
  if (!schemaIds.has(schema)) schemaIds.set(schema, ++lastSchemaId);
  return schemaIds.get(schema) ?? 0;
}

/**
 * All the schemas that may get one value of a request, seen as one: under a union of objects, a
 * key has a schema from each member. Children are worked out on first use.
 */
export class ValueShape {
  /** The schemas that read the value, with unions, `allOf` and `lazy` unwrapped. */
  readonly concrete: readonly Validator[];
  readonly id = ++lastShapeId;
  readonly isObject: boolean;
  readonly isList: boolean;
  #traits: Traits | undefined;
  #named: Map<string, ValueShape> | undefined;
  #unnamed: ValueShape | undefined;
  #items: ValueShape[] | undefined;

  private constructor(readonly schemas: readonly Validator[]) {
    this.concrete = schemas.flatMap(reflection.getConcrete);
    const layouts = this.concrete.map(reflection.getLayout);
    this.isObject = layouts.includes('object');
    this.isList = layouts.includes('array');
  }

  /** The same schemas give the same shape, so a recursive schema has a finite number of them. */
  static of(first: Validator, ...others: readonly Validator[]): ValueShape {
    const schemas = [...new Set([first, ...others])];
    const shapes = shapesByFirstSchema.get(first) ?? new Map<string, ValueShape>();
    shapesByFirstSchema.set(first, shapes);
    const key = schemas.slice(1).map(idOf).join();
    const shape = shapes.get(key) ?? new ValueShape(schemas);
    if (shapes.size > MOST_SHAPES_PER_SCHEMA) shapes.clear();
    shapes.set(key, shape);
    return shape;
  }

  /** `of` for a list that may be empty. */
  static ofAny([first, ...others]: readonly Validator[]): ValueShape | undefined {
    return first && ValueShape.of(first, ...others);
  }

  get isContainer(): boolean {
    return this.isObject || this.isList;
  }

  get traits(): Traits {
    return (this.#traits ??= traitsOf(this));
  }

  /** The declared fields of the objects. */
  get named(): ReadonlyMap<string, ValueShape> {
    return this.#named ?? this.#readFields();
  }

  /** What stands for every other key, in a record or under `patterns`. */
  get unnamed(): ValueShape | undefined {
    if (this.#named === undefined) this.#readFields();
    return this.#unnamed;
  }

  /** The items of the lists by position. The last stands for all further ones too. */
  get items(): readonly ValueShape[] {
    return (this.#items ??= itemsOf(this.concrete));
  }

  field(key: string): ValueShape | undefined {
    return this.named.get(key) ?? this.unnamed;
  }

  item(index: number): ValueShape | undefined {
    return this.items[index] ?? this.items.at(-1);
  }

  #readFields(): Map<string, ValueShape> {
    const variants = new Map<string, Validator[]>();
    for (const [name, field] of this.concrete.flatMap(reflection.getFields)) {
      variants.set(name, [...(variants.get(name) ?? []), field]);
    }
    const open = this.concrete.filter((one) => reflection.getUnnamedFields(one).length > 0);
    this.#unnamed = ValueShape.ofAny(open.flatMap(reflection.getUnnamedFields));
    this.#named = new Map();
    for (const [name, fields] of variants) {
      const lacking = open.filter(
        (one) => !reflection.getFields(one).some(([key]) => key === name),
      );
      const shape = ValueShape.ofAny([...fields, ...lacking.flatMap(reflection.getUnnamedFields)]);
      if (shape !== undefined) this.#named.set(name, shape);
    }
    return this.#named;
  }
}

function itemsOf(concrete: readonly Validator[]): ValueShape[] {
  const lists = concrete.map(reflection.getItems).filter((items) => items.length > 0);
  const length = lists.reduce((longest, items) => Math.max(longest, items.length), 0);
  const positions = Array.from({ length }, (_, index) =>
    ValueShape.ofAny(lists.flatMap((items) => items[index] ?? items.slice(-1))),
  );
  return positions.filter((shape) => shape !== undefined);
}

function accepts(schema: Validator, type: reflection.ValueType): boolean {
  return reflection.getAcceptedTypes(schema).includes(type);
}

function takesFreeText(schema: Validator): boolean {
  return reflection.keepsEmptyText(schema) && reflection.getConstants(schema) === undefined;
}

function traitsOf({ schemas, concrete }: ValueShape): Traits {
  const singles = concrete.filter(
    (one) => !['object', 'array'].includes(reflection.getLayout(one)),
  );
  const described = singles.filter((one) => !isUpload(one));
  const isOpen = described.some((one) => accepts(one, 'object') && accepts(one, 'string'));
  const types = concrete.flatMap((one) => reflection.getAcceptedTypes(one));
  const layers = schemas.flatMap(reflection.getLayers);
  const options = layers.map((layer) => reflection.getOptions<KeyOptions>(layer));
  return {
    isOpen,
    takesSingle: singles.length > 0,
    takesAnyText: isOpen || described.some(takesFreeText),
    takesBoolean: described.some((one) => accepts(one, 'boolean')),
    isNumericOrBoolean: types.every((type) => type === 'number' || type === 'boolean'),
    needsExactIntegers:
      described.some((one) => accepts(one, 'bigint')) &&
      !described.some(reflection.acceptsUnsafeNumbers),
    takesFile: singles.some((one) => accepts(one, 'object')),
    keepsUnknownKeys:
      isOpen ||
      options.some(({ unknownKeys, transforms }) => unknownKeys === 'keep' || Boolean(transforms)),
    rejectsUnknownKeys: options.some(({ unknownKeys }) => unknownKeys === 'reject'),
    isReadOnly: layers.some((layer) => getOpenAPI(layer).readOnly === true),
    isSensitive: options.some(({ sensitive }) => sensitive === true),
  };
}
