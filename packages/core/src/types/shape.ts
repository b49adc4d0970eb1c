import type { AnySchema, InferInput, InferSchema, InferWritten } from './validator.js';

/** The fields of an object. */
export type Shape = Readonly<Record<string, AnySchema>>;

/** Makes an intersection read as one object type on hover. */
export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

/** The flags that let a key be absent, and the flags that give it a value anyway. */
interface Absence {
  readonly allowedBy: string;
  readonly filledBy: string;
}

type OptionalFlag = 'optional' | 'mayBeForbidden' | 'base';

interface InOutput {
  allowedBy: OptionalFlag | 'mayBeReadOnly';
  filledBy: 'default';
}

interface InInput {
  allowedBy: OptionalFlag | 'default' | 'mayDefault' | 'readOnly' | 'mayBeReadOnly';
  filledBy: never;
}

interface InWritten {
  allowedBy: OptionalFlag | 'default' | 'mayDefault' | 'writeOnly';
  filledBy: never;
}

/** `unknown` includes `undefined`, so for it only the flags tell whether a key may be absent. */
type IsOptional<Schema, Type, Rule extends Absence> = undefined extends Type
  ? unknown extends Type
    ? Schema extends { readonly '~flags'?: infer Flags }
      ? [Flags & Rule['allowedBy']] extends [never]
        ? false
        : [Flags & Rule['filledBy']] extends [never]
          ? true
          : false
      : true
    : true
  : false;

// Each takes only the field, so that TypeScript works it out once for all fields of one type.
type MayLackOutput<Field extends AnySchema> = IsOptional<Field, InferSchema<Field>, InOutput>;
type MayLackInput<Field extends AnySchema> = IsOptional<Field, InferInput<Field>, InInput>;
type MayLackWritten<Field extends AnySchema> = IsOptional<Field, InferWritten<Field>, InWritten>;

/** Those of the keys whose fields are `readOnly`. */
type ReadOnlyKeys<Fields, Key> = Key extends keyof Fields
  ? Fields[Key] extends { readonly '~flags'?: infer Flags }
    ? unknown extends Flags
      ? never
      : 'readOnly' extends Flags
        ? Key
        : never
    : never
  : never;

/** Given `Fields`, it also removes their `readOnly` keys, which are among the optional ones. */
type WithOptionalKeys<Types, Optional, Fields = unknown> = [Optional] extends [never]
  ? Types
  : Flat<
      { [Key in Exclude<keyof Types, Optional>]: Types[Key] } & {
        [
          Key in Exclude<Extract<Optional, keyof Types>, ReadOnlyKeys<Fields, Optional>>
        ]?: Types[Key];
      }
    >;

/** The output of an object with these fields. */
export type ShapeOutput<Fields extends Shape> = WithOptionalKeys<
  { -readonly [Key in keyof Fields]: InferSchema<Fields[Key]> },
  { [Key in keyof Fields]: MayLackOutput<Fields[Key]> extends true ? Key : never }[keyof Fields],
  Fields
>;

/** The input of an object with these fields. */
export type ShapeInput<Fields extends Shape> = WithOptionalKeys<
  { -readonly [Key in keyof Fields]: InferInput<Fields[Key]> },
  { [Key in keyof Fields]: MayLackInput<Fields[Key]> extends true ? Key : never }[keyof Fields]
>;

/** What the serializer of an object with these fields takes. */
export type ShapeWritten<Fields extends Shape> = WithOptionalKeys<
  { -readonly [Key in keyof Fields]: InferWritten<Fields[Key]> },
  { [Key in keyof Fields]: MayLackWritten<Fields[Key]> extends true ? Key : never }[keyof Fields]
>;
