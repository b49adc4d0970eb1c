import type { RawOptions } from './options.js';
import type { Apply, SchemaOf } from './schema-of.js';
import type { Flat } from './shape.js';
import type { AnySchema, InferInput, InferSchema, InferWritten } from './validator.js';

/** The flags of an object that is derived from one with these. */
export type DerivedFlags<Flags> = Apply<Flags, [{ default: undefined }]>;

/** Objects that keep their data elsewhere than in fields, and so are never taken apart. */
export type Atomic =
  | Date
  | RegExp
  | ArrayBuffer
  | ArrayBufferView
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | { readonly [Symbol.toStringTag]: string }
  | { arrayBuffer(): unknown }
  | ((...parameters: never[]) => unknown);

/** The output of a union of objects. */
export type Objects = Readonly<Record<string, unknown>> | null | undefined;

/** The keys that any member of a union has. */
export type KeysOfAny<Members> = Members extends object ? keyof Members : never;

/** Each member of a union with only these keys. */
export type PickEach<Members, Key> = Members extends object
  ? { [Name in keyof Members as Extract<Name, Key>]: Members[Name] }
  : Members;

/** Each member of a union without these keys. */
export type OmitEach<Members, Key> = Members extends object
  ? { [Name in keyof Members as Exclude<Name, Key>]: Members[Name] }
  : Members;

/** Each member of a union with these properties added or replaced. */
export type ExtendEach<Members, Added> = Members extends object
  ? Flat<OmitEach<Members, keyof Added> & Added>
  : Members;

/** What the members of a union have under a key. */
type ValueAt<Members, Name> = Members extends object ? Members[Name & keyof Members] : never;

/** The members of an input type that are taken apart by their keys. */
type ObjectsIn<Input> = Exclude<Extract<Input, object>, Atomic | readonly unknown[]>;

/** A value inside. One with keys that its input lacks was made by a codec, and stays whole. */
type PartialInside<Value, Input> = unknown extends Input
  ? PartialEach<Value, true>
  : Value extends object
    ? Exclude<keyof Value, '~brand'> extends KeysOfAny<ObjectsIn<Input>>
      ? PartialEach<Value, true, ObjectsIn<Input>>
      : Value
    : Value;

/** Each member of a union with optional properties, apart from its tag; if `Deep`, also in the objects inside it. */
export type PartialEach<Members, Deep, Input = Members> = KeepTag<
  AllOptional<Members, Deep, Input>,
  OnlyOne<TagKeys<ObjectsIn<Members>>>
>;

type IsUnion<Type, All = Type> = Type extends unknown
  ? [All] extends [Type]
    ? false
    : true
  : never;

/** Where several keys would serve as the tag, the type cannot tell which of them stays required. */
type OnlyOne<Key> = true extends IsUnion<Key> ? never : Key;

/** The keys under which no two members have a value in common, and each has only constants. */
type TagKeys<Members> =
  true extends IsUnion<Members>
    ? {
        [Key in keyof Members & PropertyKey]: [Overlap<Members, Key>] extends [never] ? Key : never;
      }[keyof Members & PropertyKey]
    : never;

type Overlap<Member, Key extends keyof Member, All = Member> = Member extends unknown
  ? string extends Member[Key]
    ? true
    : number extends Member[Key]
      ? true
      : [Member[Key]] extends [string | number | boolean]
        ? Member[Key] & ValueAt<Exclude<All, Member>, Key>
        : true
  : never;

type KeepTag<Members, Tag> = [Tag] extends [never]
  ? Members
  : Members extends object
    ? Flat<
        { [Key in Tag & keyof Members]-?: Exclude<Members[Key], undefined> } & OmitEach<
          Members,
          Tag
        >
      >
    : Members;

type AllOptional<Members, Deep, Input> = Members extends Atomic | readonly unknown[]
  ? Members
  : Members extends string | number | bigint | boolean
    ? Members
    : Members extends object
      ? {
          [Name in keyof Members]?:
            | (Deep extends true
                ? PartialInside<Members[Name], ValueAt<Input, Name>>
                : Members[Name])
            | undefined;
        }
      : Members;

type ReadOnlyFlag<Field> = Field extends { readonly '~flags'?: infer Flags }
  ? Extract<Flags, 'readOnly'>
  : never;

/** A field of `partial`. The condition keeps this name out of users' declaration files. */
export type OptionalField<Field, Deep = false> = Field extends AnySchema
  ? Deep extends true
    ? SchemaOf<
        PartialInside<InferSchema<Field>, InferInput<Field>>,
        PartialEach<InferInput<Field>, true>,
        PartialInside<InferWritten<Field>, InferInput<Field>>,
        RawOptions<PartialInside<InferSchema<Field>, InferInput<Field>>>,
        'optional' | ReadOnlyFlag<Field>
      >
    : SchemaOf<
        InferSchema<Field>,
        InferInput<Field>,
        InferWritten<Field>,
        RawOptions<InferSchema<Field>>,
        'optional' | ReadOnlyFlag<Field>
      >
  : never;
