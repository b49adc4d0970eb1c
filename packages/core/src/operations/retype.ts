// `brand` and `fromDatabase`: a schema that validates as before, under other static types.
import { invalidArgument } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { Atomic } from '../types/derived.js';
import type { OptionsOf, SchemaOf } from '../types/schema-of.js';
import type {
  AnySchema,
  Brand,
  InferInput,
  InferSchema,
  InferWritten,
} from '../types/validator.js';

type Branded<Value, Name extends string> = Value extends null | undefined
  ? Value
  : Value & Brand<Name>;

/**
 * The same schema, typed so that only what it has validated passes for its output. Nothing changes
 * at run time.
 *
 * @example
 * const UserId = brand(uuid(), 'UserId');
 * type UserId = InferSchema<typeof UserId>; // string & Brand<'UserId'>
 */
export function brand<Schema extends AnySchema, const Name extends string>(
  schema: Schema,
  name: Name,
): SchemaOf<
  Branded<InferSchema<Schema>, Name>,
  InferInput<Schema>,
  Branded<InferWritten<Schema>, Name>,
  OptionsOf<Schema>
> {
  const node = toNode(schema, 'brand');
  if (typeof name !== 'string') throw invalidArgument('brand', 'a name after the schema', name);
  // Cast: the signature gives the result its static type.
  return node as never;
}

/** An instance of decimal.js, big.js, bignumber.js or Prisma's `Decimal`. */
export interface DecimalLike {
  toFixed(): string;
  toJSON(): string;
}

/** A constant stays one, so that a row's tag or status is still checked. */
type IfWide<Value, Wide, Forms, Otherwise = Value> = Wide extends Value
  ? Forms
  : Value extends Brand<never>
    ? Forms
    : Otherwise;

type TypedArray = Float32Array | Float64Array | Int8Array | Int16Array | Int32Array;

type Numeric = number | bigint | string | DecimalLike;

/** What a database driver may return for a value of this type, at any depth. */
export type Row<Value> = unknown extends Value
  ? Value
  : Value extends string
    ? IfWide<Value, string, string | bigint | Date | DecimalLike>
    : Value extends number | bigint
      ? IfWide<Value, Value extends number ? number : bigint, Numeric, Value | number | bigint>
      : Value extends boolean
        ? Value | number | bigint | '0' | '1' | Uint8Array
        : Value extends undefined
          ? undefined | null
          : Value extends Date
            ? Date | string
            : Value extends Atomic
              ? Value
              : Value extends readonly unknown[]
                ? RowItems<Value>
                : { [Key in keyof Value as Exclude<Key, '~brand'>]: Row<Value[Key]> };

/** A list is spelled as an array type, which TypeScript expands lazily, so that it may recur. */
type RowItems<Items extends readonly unknown[]> = Items[number][] extends Items
  ? readonly Row<Items[number]>[] | (number extends Items[number] ? TypedArray : never)
  : { [Index in keyof Items]: Row<Items[Index]> };

/**
 * A copy of a schema that also writes what database drivers return: `null` for an optional field,
 * a bigint or a string for a number, 0 or 1 for a boolean, and so on. It converts only what loses
 * nothing, at any depth. Reading and the OpenAPI document do not change.
 *
 * @example
 * app.get('/users', { schema: { response: { 200: fromDatabase(list(User)) } } }, findUsers);
 */
export function fromDatabase<Schema extends AnySchema>(
  schema: Schema,
): SchemaOf<
  InferSchema<Schema>,
  InferInput<Schema>,
  Row<InferWritten<Schema>>,
  OptionsOf<Schema>,
  'fromDatabase'
> {
  const node = toNode(schema, 'fromDatabase');
  // Cast: the signature gives the result its static type.
  return node.withExactly({ ...node.options, fromDatabase: true }) as never;
}
