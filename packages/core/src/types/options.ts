import type { Message, Rule } from '../schema/node.js';
import type { Ref } from '../schema/ref.js';
import type { AnySchema } from './validator.js';

/** The names that an entry of `tests` can use. */
export type RuleName =
  | 'required'
  | 'is'
  | 'not'
  | 'oneOf'
  | 'notOneOf'
  | 'same'
  | 'different'
  | 'matches'
  | 'email'
  | 'min'
  | 'max'
  | 'between'
  | 'includes'
  | 'oneOfType'
  | 'negate'
  | 'combine'
  | 'serial';

/** An entry of `tests`: a rule, a rule's name, or a name with its arguments. */
export type TestEntry = Rule | RuleName | readonly [RuleName, ...unknown[]];

/** The names that an entry of `transforms` can use. */
export type TransformName = 'trim' | 'strip' | 'lowercase' | 'uppercase' | 'compact' | 'unique';

/** An entry of `transforms`: a function that keeps the type, or a name. */
export type TransformEntry<Value> =
  | { method(value: Value): Value }['method']
  | TransformName
  | readonly [TransformName]
  | readonly ['replace', pattern: string | RegExp, replacement: string];

/** A schema, or options for one. */
export type ConditionPart = AnySchema | (RawOptions<Loose> & Readonly<Record<string, unknown>>);

/** An entry of `conditions`. */
export interface Condition {
  /** Tests by ref path. Every one must pass. */
  readonly when: Readonly<Record<string, ConditionPart>>;
  readonly then?: ConditionPart;
  readonly otherwise?: ConditionPart;
}

/** `any`, for the value in a callback that is written apart from its schema. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type is not known there
export type Loose = any;

type KeysOf<Options> = Options extends unknown ? keyof Options : never;

/**
 * Rejects unknown options. If `Options` has every key, this is the inferred list. If not, it is a
 * plain list of `Options`, which makes the compiler name the unknown key. `Names` is a parameter so
 * that `keyof` is not computed again for each call.
 */
export type Known<List extends readonly unknown[], Options, Names = keyof Options> =
  KeysOf<List[number]> extends Names ? List : readonly Options[];

/** The options of every kind. */
export interface RawOptions<Value = unknown, Input = Value> {
  /** The value may be absent. */
  readonly optional?: boolean;
  /** `false` is `optional: true`. With a ref, the value is required while the ref is on. */
  readonly required?: boolean | Ref;
  /** The value must be absent. */
  readonly forbidden?: boolean | Ref;
  /** The value may be null. */
  readonly nullable?: boolean;
  /** Stands in for an absent value, and then passes through every other step. */
  readonly default?: Input | null | (() => Input | null) | Ref;
  /** `null`, `''`, `[]` and `{}` count as absent. */
  readonly stripEmpty?: boolean | Ref;
  /** Validate the changed value, and return the original. */
  readonly raw?: boolean | Ref;
  /** Check this in place of the value, which is returned as it came. */
  readonly base?: unknown;
  /** Read numbers, booleans, dates and bigints from text, here and in the children. */
  readonly coerce?: boolean;
  /** The only values that pass. */
  readonly allow?: readonly (Value | Ref)[] | Ref;
  /** Values that never pass. */
  readonly deny?: readonly (Value | Ref)[] | Ref;
  /** Adds to `allow`, and takes off `deny`. */
  readonly valid?: readonly Value[];
  /** Adds to `deny`, and takes off `allow`. */
  readonly invalid?: readonly Value[];
  readonly tests?: readonly TestEntry[];
  readonly transforms?: readonly TransformEntry<Value>[];
  readonly conditions?: readonly Condition[];
  /** A short name, for reports and documents. */
  readonly title?: string;
  /** A description, for reports and documents. */
  readonly detail?: string;
  /** What messages call the value. By default, its key. */
  readonly label?: string | (() => string);
  /** Anything of your own. */
  readonly meta?: unknown;
  /** The message for a value of the wrong type. */
  readonly typeError?: Message;
  /** Keeps the value out of messages, reports and logs. */
  readonly sensitive?: boolean;
  /** Only the server sends this field: validation neither requires nor outputs it. */
  readonly readOnly?: boolean;
  /** Only a client sends this field: the serializer neither requires nor writes it. Implies `sensitive`. */
  readonly writeOnly?: boolean;
}
