// The static type of a schema of one kind, and how its options change that type.
import type { Ref } from '../schema/ref.js';
import type { Condition, Known, Loose, RawOptions } from './options.js';
import type { AnySchema, InferInput, InferSchema, InferWritten, Validating } from './validator.js';

/**
 * A schema of one kind. `Flags` sums up the options that change its types, and `with` updates it.
 */
export interface SchemaOf<Output, Input, Written, Options, Flags = never> extends Validating<{
  readonly output: OutputOf<Output, Input, Flags>;
  readonly input: InputOf<Input, Flags>;
  readonly written: WrittenOf<Written, Input, Flags>;
}> {
  /** Holds a type for inference. It does not exist at run time. */
  readonly '~flags'?: Flags;
  /** A copy with these options merged in. `undefined` removes a setting. */
  with<const List extends readonly (Options & object)[]>(
    ...options: Known<List, Options>
  ): SchemaOf<Output, Input, Written, Options, Apply<Flags, List>>;
}

/** The options that a schema's `with` takes, as far as its type tells. */
export type OptionsOf<Schema> =
  Schema extends SchemaOf<Loose, Loose, Loose, infer Options, Loose> ? Options : RawOptions<Loose>;

/** The constructor of a kind that has no structural arguments. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias would lose its name
export interface Constructor<Output, Input, Options, Flags = never> extends ConstructorCalls<
  Output,
  Input,
  Options,
  Flags,
  keyof Options
> {}

// `Names` is kept out of `Constructor`, since TypeScript writes it wrongly into declaration files.
interface ConstructorCalls<Output, Input, Options, Flags, Names> {
  // A call without options needs no inference, which is most of what a call costs the type checker.
  (): SchemaOf<Output, Input, Output, Options, Flags>;
  <const List extends readonly Options[]>(
    ...options: Known<List, Options, Names>
  ): SchemaOf<Output, Input, Output, Options, Apply<Flags, List>>;
}

/*
 * A schema's type keeps its options only as a union of flags, such as 'optional' | 'nullable'. So
 * `string({ minLength: 1 })` has the same type as `string()`, which TypeScript checks only once.
 * A schema that a condition can put in the value's place is a member of that union too.
 */

/** The flags that an option can set. Setting the option again clears them. */
export interface FlagsOfOption {
  optional: 'optional' | 'required';
  required: 'optional' | 'required';
  forbidden: 'forbidden' | 'mayBeForbidden';
  nullable: 'nullable' | 'notNull';
  default: 'default' | 'mayDefault';
  stripEmpty: 'stripEmpty' | 'mayStripEmpty';
  raw: 'raw' | 'mayBeRaw';
  base: 'base';
  coerce: 'coerce';
  makeString: 'makeString';
  readOnly: 'readOnly' | 'mayBeReadOnly';
  writeOnly: 'writeOnly';
  unknownKeys: 'keep';
  patterns: 'patterns';
  format: 'byteArray';
  conditions: never;
}

type Switch<Setting, On, Off = never, Maybe = On> = [Setting] extends [true]
  ? On
  : [Setting] extends [false]
    ? Off
    : Maybe;

/** The flags that a setting gives under each option. TypeScript resolves only the one it needs. */
interface FlagsBySetting<Setting> {
  optional: Switch<Setting, 'optional', 'required'>;
  required: Switch<Setting, 'required', 'optional', 'optional'>;
  forbidden: Switch<Setting, 'forbidden', never, 'mayBeForbidden'>;
  nullable: Switch<Setting, 'nullable', 'notNull'>;
  default: [Extract<Setting, Ref | undefined>] extends [never] ? 'default' : 'mayDefault';
  stripEmpty: Switch<Setting, 'stripEmpty', never, 'mayStripEmpty'>;
  raw: Switch<Setting, 'raw', never, 'mayBeRaw'>;
  base: 'base';
  coerce: Switch<Setting, 'coerce'>;
  makeString: Switch<Setting, 'makeString'>;
  readOnly: Switch<Setting, 'readOnly', never, 'mayBeReadOnly'>;
  writeOnly: Switch<Setting, 'writeOnly'>;
  unknownKeys: Extract<Setting, 'keep'>;
  patterns: 'patterns';
  format: Setting extends 'array' ? 'byteArray' : never;
  conditions: ConditionFlags<Setting>;
}

/**
 * An entry typed only as `Condition` may bring any schema. That type recurs, so it is not expanded.
 */
type ConditionFlags<Conditions> = Conditions extends readonly (infer Entry)[]
  ? Entry extends unknown
    ? Condition extends Entry
      ? AnySchema
      : BranchFlags<Entry[keyof Entry & ('then' | 'otherwise')]>
    : never
  : never;

/** A branch may not be taken, so it can only widen the type. */
type BranchFlags<Branch> = Branch extends AnySchema
  ? Branch
  : Branch extends object
    ? | Widening<Merge<never, Branch>>
      | (Branch extends { format: 'short' | 'long' } ? 'mayBeText' : never)
    : never;

/** What a flag becomes in a branch. Those that are not here stay as they are. */
interface WeakerFlags {
  required: never;
  notNull: never;
  forbidden: 'mayBeForbidden';
  raw: 'mayBeRaw';
  default: 'mayDefault';
  stripEmpty: 'mayStripEmpty';
  byteArray: 'mayBeByteArray';
}

type Widening<Flag> = Flag extends keyof WeakerFlags ? WeakerFlags[Flag] : Flag;

type SetBy<Options, Key extends keyof FlagsOfOption> = Key extends keyof Options
  ? [Options[Key]] extends [undefined]
    ? never
    : FlagsBySetting<Options[Key]>[Key]
  : never;

type Merge<
  Flags,
  Options,
  Key extends keyof FlagsOfOption = keyof Options & keyof FlagsOfOption,
> = [Key] extends [never] ? Flags : Exclude<Flags, FlagsOfOption[Key]> | SetBy<Options, Key>;

/** The flags after a list of option objects is merged in, from left to right. */
export type Apply<Flags, List extends readonly unknown[]> = 1 extends List['length']
  ? number extends List['length']
    ? Flags
    : Merge<Flags, List[0]>
  : ApplyEach<Flags, List>;

type ApplyEach<Flags, List> = List extends readonly [infer First, ...infer Rest]
  ? ApplyEach<Merge<Flags, First>, Rest>
  : Flags;

type Has<Flags, Wanted, Yes, No = never> = [Flags & Wanted] extends [never] ? No : Yes;

type KeepsKeys = 'keep' | 'patterns';

type Refused<Flags> =
  Has<Flags, 'required' | 'default', undefined> | Has<Flags, 'notNull' | 'stripEmpty', null>;

type Shaped<Output, Flags> = Has<
  Flags,
  'byteArray',
  number[] | Has<Flags, 'mayBeText', Output>,
  Has<Flags, KeepsKeys, Output & Record<string, unknown>, Output>
>;

type Replacements<Flags> = Extract<Flags, AnySchema>;
type Names<Flags> = Extract<Flags, string>;

// These unions have no alias of their own, since a hover would show its name in place of the type.
type NamedInput<Input, Flags> = Has<
  Flags,
  'base',
  unknown,
  Has<
    Flags,
    'forbidden',
    undefined,
    | Exclude<
        Has<Flags, KeepsKeys, Input & Record<string, unknown>, Input>,
        Has<Flags, 'required', undefined> | Has<Flags, 'notNull', null>
      >
    | Has<Flags, 'nullable', null>
    | Has<Flags, 'optional' | 'default' | 'mayDefault' | 'mayBeForbidden', undefined>
    | Has<Flags, 'coerce', Input extends number | boolean ? string : never>
    | Has<Flags, 'makeString', number | boolean | bigint | Date>
    | Has<
        Flags,
        'stripEmpty' | 'mayStripEmpty',
        Has<Flags, 'optional' | 'default' | 'mayDefault', null | ''>
      >
  >
>;

type NamedOutput<Output, Input, Flags> = Has<
  Flags,
  'base' | 'raw' | 'forbidden',
  NamedInput<Input, Flags>,
  | Exclude<Shaped<Output, Flags>, Refused<Flags>>
  | Has<Flags, 'nullable', Has<Flags, 'stripEmpty', never, null>>
  | Has<Flags, 'optional', Has<Flags, 'default', never, undefined>>
  | Has<Flags, 'mayBeForbidden', undefined>
  | Has<Flags, 'mayBeByteArray', number[]>
  | Has<Flags, 'mayBeRaw', NamedInput<Input, Flags>>
>;

/** A kind's output type under these flags. */
export type OutputOf<Output, Input, Flags> = [Flags] extends [never]
  ? Output
  : SkipInference<
      Has<
        Names<Flags>,
        'readOnly',
        undefined,
        | NamedOutput<Output, Input, Names<Flags>>
        | InferSchema<Replacements<Flags>>
        | Has<Names<Flags>, 'mayBeReadOnly', undefined>
      >,
      Flags
    >;

/** A kind's input type under these flags. */
export type InputOf<Input, Flags> = [Flags] extends [never]
  ? Input
  : SkipInference<
      | NamedInput<Input, Names<Flags>>
      | Has<Names<Flags>, 'readOnly' | 'mayBeReadOnly', undefined>
      | InferInput<Replacements<Flags>>,
      Flags
    >;

/** What a kind's serializer takes under these flags. */
export type WrittenOf<Written, Input, Flags> = [Flags] extends [never]
  ? Written
  : SkipInference<
      | NamedOutput<Written, Input, Names<Flags>>
      | Has<Names<Flags>, 'default' | 'mayDefault' | 'writeOnly', undefined>
      // An interface has no index signature, and must be writable where other keys are kept too.
      | Has<Names<Flags>, KeepsKeys, NamedOutput<Written, Input, Exclude<Names<Flags>, KeepsKeys>>>
      | InferWritten<Replacements<Flags>>,
      Flags
    >;

/**
 * `Type`, hidden from inference until `Until` is known. For each schema in a shape, TypeScript
 * infers from the expected type to the call's return type, and would walk every branch of the
 * conditional types there, for nothing. `NoInfer` would stay visible around an object type.
 */
type SkipInference<Type, Until> = [Type][[Until] extends [unknown] ? 0 : never];
