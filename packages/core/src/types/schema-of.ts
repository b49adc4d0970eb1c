import type { Apply, InputOf, OutputOf, WrittenOf } from './flags.js';
import type { Known, Loose, RawOptions } from './options.js';
import type { Validating } from './validator.js';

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
