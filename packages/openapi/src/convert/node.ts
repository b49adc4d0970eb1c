import { type Ref, reflection, type Rule, type Validator } from '@stipule/core';
import type { Io, JsonSchema } from '../json-schema/types.js';

/** A schema's canonical options, as reflection gives them. */
export interface Options {
  readonly optional?: boolean;
  readonly required?: Ref;
  readonly forbidden?: boolean | Ref;
  readonly nullable?: boolean;
  readonly stripEmpty?: boolean | Ref;
  readonly coerce?: boolean;
  readonly tests?: readonly Rule[];
  readonly transforms?: readonly { readonly name: string | undefined }[];
  readonly conditions?: readonly { readonly when: Readonly<Record<string, Validator>> }[];
  readonly patterns?: readonly (readonly [RegExp, Validator])[];
  readonly title?: string;
  readonly detail?: string;
  readonly sensitive?: boolean;
  readonly [option: string]: unknown;
}

/** What a converter does beyond exact JSON Schema. */
export interface ConverterSettings {
  /**
   * Convert for an OpenAPI document, which tells a client what to send where the server is more
   * lenient: `email({ trim: true })` keeps its keywords. It also gets examples and
   * discriminators.
   */
  readonly document?: boolean;
  /** Give integers the `format` `int32` or `int64`. */
  readonly integerFormats?: boolean;
  /** Names for schemas that have none of their own. */
  readonly names?: ReadonlyMap<unknown, string>;
  /** How names are used. By default, all schemas with one name share a component. */
  readonly naming?: 'ignore' | 'keepApart';
}

/** The other objects of an `allOf`, as one of its objects sees them. */
export interface Peers {
  readonly objects: readonly Validator[];
  /** Keys whose merged output may satisfy none of the fields that made it. */
  readonly contested: ReadonlySet<string>;
}

/** How a schema is used at one place: its direction, and what the schemas around it do. */
export interface Reading {
  readonly io: Io;
  /** Whether strings in the JSON are decoded. `'decoded'` is for values that are sent as text. */
  readonly coerce: boolean | 'decoded';
  /** The output is the unchanged input, under `raw` or `base`: only its type is known. */
  readonly asGiven?: boolean;
  readonly peers?: Peers;
}

/** Converts a schema. */
type Convert = (schema: Validator, reading: Reading) => JsonSchema;

/** How a schema behaves as a field of an object. */
export type FieldFacts = Readonly<Record<'isLeftOut' | 'isHidden' | 'isRequired', boolean>>;

/** What is known of the schemas that convert alike. */
export interface Cached {
  schema: JsonSchema | undefined;
  asField: FieldFacts | undefined;
}

/** One schema in the course of its conversion. */
export interface Node {
  readonly validator: Validator;
  readonly options: Options;
  /** The reading of this schema and of its parts. */
  readonly reading: Reading;
  /** Only the schema and its members have these, since only they read the same object. */
  readonly peers: Peers | undefined;
  readonly settings: ConverterSettings;
  readonly convert: Convert;
  /** Converts the target of a `lazy`, which may lead back to it. */
  readonly follow: Convert;
  readonly cacheFor: (schema: Validator, reading: Reading) => Cached | undefined;
}

/** Something that a value must satisfy beyond its type. */
export interface Check {
  /** What follows "must": "have at most 5 items". */
  readonly phrase: string;
  /** Absent if JSON Schema cannot express it. */
  readonly schema?: JsonSchema | undefined;
  /** Whether it looks at the outputs of the value's parts, and not only at how many there are. */
  readonly isDeep?: boolean;
}

/** A kind's own part of a JSON Schema, for a value that is present and not null. */
export interface KindSchema {
  readonly schema: JsonSchema;
  /** The strings that `coerce` decodes into such a value. */
  readonly text?: JsonSchema | undefined;
  /** These hold after transforms and decoding, and so not always for the JSON itself. */
  readonly checks?: readonly Check[];
  /** Set for a list or an object whose size stays the same, even if its parts are transformed. */
  readonly keepsCount?: boolean;
  /** Lets a document give an example, from these values if the keywords do not lead to one. */
  readonly samples?: readonly unknown[] | undefined;
}

/** JSON input, without coercion. Conditions and rules are converted this way for output too. */
export const PLAIN_INPUT: Reading = { io: 'input', coerce: false };

/** A schema's options. */
export const optionsOf = reflection.getOptions<Options>;

/** Whether a schema has any of these options. */
export function setsAny(schema: Validator, names: readonly string[]): boolean {
  const options = optionsOf(schema);
  return names.some((name) => options[name] !== undefined);
}

/** Whether the JSON is what a client sent: input, or output that is the unchanged input. */
export function isAsSent({ reading }: Node): boolean {
  return reading.io === 'input' || reading.asGiven === true;
}

/** Whether a schema's output is the JSON unchanged, so that its checks can become keywords. */
export function outputIsJson(schema: Validator, { io, coerce, asGiven }: Reading): boolean {
  if (io === 'output') return !asGiven && reflection.keepsOutput(schema);
  return coerce !== true && reflection.keepsInput(schema, coerce === 'decoded');
}

/** Whether the JSON may lack a value. */
export function mayLack(schema: Validator, { io, asGiven }: Reading): boolean {
  if (io === 'input') return reflection.acceptsAbsent(schema);
  if (!asGiven) return reflection.mayOmit(schema);
  // Under `raw` or `base` the input is written as it came: no default is filled, and no test runs.
  if (reflection.acceptsAbsent(schema) || reflection.mayOmit(schema)) return true;
  return reflection.getLayers(schema).some(reflection.demandsValue);
}

/** Whether a schema looks at a whole object or list, so that added keys can make it fail. */
export function checksWhole(schema: Validator): boolean {
  const names = ['minKeys', 'maxKeys', 'allow', 'deny', 'tests'];
  return optionsOf(schema).unknownKeys === 'reject' || setsAny(schema, names);
}
