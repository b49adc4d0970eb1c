import type { Flat } from '../../types/shape.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from '../../types/validator.js';

type Both<Left, Right> = Left extends unknown
  ? Right extends unknown
    ? [Left, Right] extends [Record<string, unknown>, Record<string, unknown>]
      ? Flat<Left & Right>
      : [Left, Right] extends [object, object]
        ? Left & Right
        : Narrower<Left, Right>
    : never
  : never;

/** The compiler keeps `string & Date`, though no value is both. */
type Narrower<Left, Right> = Left extends Right ? Left : Right extends Left ? Right : never;

/** Objects merge. Any other member replaces the type, unless it only narrows it. */
type Then<Left, Right> = [Both<NonNullable<Left>, NonNullable<Right>>] extends [never]
  ? Right
  : Both<Left, Right>;

/** The output of members in series. */
export type SeriesOutput<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesOutput<Rest, Then<Sofar, InferSchema<First>>>
  : Sofar;

/** What the serializer of members in series takes. */
export type SeriesWritten<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesWritten<Rest, Then<Sofar, InferWritten<First>>>
  : Sofar;

/** The input of members in series: the first one's, or all objects' together. */
export type SeriesInput<Members, Sofar = unknown> = Members extends readonly [
  infer First extends AnySchema,
  ...infer Rest,
]
  ? SeriesInput<
      Rest,
      Sofar extends Record<string, unknown>
        ? Both<Sofar, InferInput<First>>
        : unknown extends Sofar
          ? InferInput<First>
          : Sofar
    >
  : Sofar;
