import type { Issue } from '../errors/schema-error.js';
import type { RunOptions } from '../runtime/run.js';

/** Any schema. As a constraint it costs the type checker less than `Validator`. */
export interface AnySchema {
  /** Holds the types for inference. It does not exist at run time. */
  readonly '~types': {
    readonly output: unknown;
    readonly input: unknown;
    readonly written: unknown;
  };
}

/**
 * The type of a schema's output.
 *
 * @example
 * type User = InferSchema<typeof User>;
 */
export type InferSchema<Schema extends AnySchema> = Schema['~types']['output'];

/** The type of a schema's input, before defaults and decoding. */
export type InferInput<Schema extends AnySchema> = Schema['~types']['input'];

/** The type that a schema's serializer takes: its output, in which defaulted keys are optional. */
export type InferWritten<Schema extends AnySchema> = Schema extends unknown
  ? unknown extends Schema['~types']['written']
    ? Schema extends { readonly '~types': { readonly output: undefined } }
      ? unknown
      : Schema['~types']['output']
    : Schema['~types']['written']
  : never;

/** One of a schema's three types. */
export type Side = keyof AnySchema['~types'];

/** A schema's output, input or written type, by name. */
export type InferSide<Schema extends AnySchema, Of extends Side> = Of extends 'written'
  ? InferWritten<Schema>
  : Schema['~types'][Of];

/** What `check` gives. */
export type CheckResult<Output> =
  | { readonly ok: true; readonly value: Output; readonly issues?: undefined }
  | { readonly ok: false; readonly issues: Issue[]; readonly value?: undefined };

/** A result in the form of Standard Schema. */
export type StandardResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** Version 1 of the Standard Schema interface. */
export interface StandardProps<Output, Input> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
}

/**
 * The methods of every schema. Its types come in one object, so TypeScript resolves each lazily.
 */
export interface Validating<Types extends AnySchema['~types']> {
  /** Holds the types for inference. It does not exist at run time. */
  readonly '~types': Types;
  readonly '~standard': StandardProps<Types['output'], Types['input']>;
  /** Returns the output, or throws a `SchemaError`. */
  validate(value: unknown, run?: RunOptions): Types['output'];
  /** Like `validate`, and runs async steps. */
  validateAsync(value: unknown, run?: RunOptions): Promise<Types['output']>;
  /** Returns the output or the issues, without building an error. */
  check(value: unknown, run?: RunOptions): CheckResult<Types['output']>;
  /** Like `check`, and runs async steps. */
  checkAsync(value: unknown, run?: RunOptions): Promise<CheckResult<Types['output']>>;
  /** Whether the value passes. */
  tryValidate(value: unknown): value is Types['input'];
}

/** A schema. It is frozen, and compiles itself on first use. */
export interface Validator<
  out Output = unknown,
  out Input = unknown,
  out Written = unknown,
> extends Validating<{
  readonly output: Output;
  readonly input: Input;
  readonly written: Written;
}> {
  /** A copy with these options merged in. `undefined` removes a setting. */
  with(...options: readonly object[]): Validator;
}

/** A validator with options of the type `Options` and output of the type `Output`. */
export interface ValidatorFunction<Options, Output> extends Validator<Output> {
  /** Holds a type for inference. It does not exist at run time. */
  readonly '~options'?: Options;
}

/** Any validator, as reflection and plugins see it. */
export type UnknownValidatorFunction = Validator;

/** The mark that `brand` puts on a type. No value has this property. */
export interface Brand<Name extends string> {
  readonly '~brand': { readonly [Key in Name]: true };
}
