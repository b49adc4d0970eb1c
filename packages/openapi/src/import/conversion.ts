// What the conversions of all libraries share. Each gives JSON Schema, with the marks of
// `plain/written.ts` for what JSON Schema cannot say.
import { defineKind, type Validator } from '@stipule/core';
import { type IssueTemplate, UPLOAD_KIND } from '@stipule/core/internal';
import { binary } from '../json-schema/combine.js';
import { RULES } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { toPattern } from '../patterns/translate.js';
import { MARKS } from '../plain/written.js';
import type { Keywords, Marks } from './parts.js';
import type { LibraryIssue, LibrarySchema, Result, Run } from './standard-schema.js';

/** A library's schema, converted for one direction. */
export interface Conversion {
  readonly json: Keywords;
  /** Whether validation calls a function of the app's, which may return a promise. */
  readonly mayAwait: boolean;
  readonly acceptsAbsent: boolean;
  /** Whether a wrong value is replaced, as by Zod's `catch`. */
  readonly acceptsAnything?: boolean;
}

/** What Standard Schema does not say, and so has to be known of each library. */
export interface Vendor<Schema = LibrarySchema> {
  convert(schema: Schema, io: Io): Conversion;
  /** Validates in a call that can await, if `~standard.validate` is not the way to. */
  validateAsync?(schema: Schema, value: unknown): Promise<Result>;
  /** An issue as Stipule's issues, if the library's messages are known to hold no value. */
  issuesOf?(issue: LibraryIssue): Omit<IssueTemplate, 'code'>[];
}

/** Has the id and the options by which a server knows a file. The library checks the file. */
export const upload = defineKind<File, File, { maxSize?: unknown; types?: unknown }>({
  ...UPLOAD_KIND,
  description: 'a file',
  options: ['maxSize', 'types'],
  remarks: ({ maxSize }) => (maxSize ? [`Must have at most ${Number(maxSize)} bytes.`] : []),
  jsonSchema: ({ types }) => binary(Array.isArray(types) ? types.map(String) : []),
  parse: (value, { report }) => (value instanceof File ? value : void report('must be a file')),
});

const NO_JSON = 'JSON has no form for the type';
const CUSTOM_RULE = "Must pass a check of the server's own.";

/** Adds marks to a schema, in place. */
export function mark(json: Keywords, marks: Marks): Keywords {
  json[MARKS] = { ...json[MARKS], ...marks };
  return json;
}

/** The mark of a schema with a transform, in a response. */
export const ONE_WAY: Marks = {
  refusal:
    'it has a one-way transform, so its output cannot be sent. Use a codec, or a schema without it.',
};

/** Refuses a `Map` or the like. */
export function markNoJson(json: Keywords, type: string): Keywords {
  const remedy = 'Use a codec, or describe it in its metadata.';
  return mark(json, { refusal: `${NO_JSON} "${type}". ${remedy}` });
}

/** Withdraws that refusal if metadata has said what the type is. */
export function acceptDescribed(json: Keywords): void {
  const refusal = json[MARKS]?.refusal;
  const isDescribed = (json.type ?? json.anyOf ?? json.oneOf) !== undefined;
  if (refusal?.startsWith(NO_JSON) && isDescribed) mark(json, { refusal: undefined });
}

/** The library's own validation. */
export function validatorOf(schema: LibrarySchema): Run {
  return (value) => schema['~standard'].validate(value);
}

/** Lets one of Stipule's schemas stand at a place in the JSON Schema. */
export function markNative(json: Keywords, native: Validator): Keywords {
  return mark(Object.assign(json, { type: 'string' }), { native });
}

/** Adds a check of the library's, which a written value must pass. */
export function markCheck(json: Keywords, check: Run): void {
  mark(json, { checks: [...(json[MARKS]?.checks ?? []), check] });
}

/** Tells a reader of the document that the keywords are not all. */
export function addRule(json: JsonSchema, sentence = CUSTOM_RULE): void {
  if (!json[RULES]?.includes(sentence)) json[RULES] = [...(json[RULES] ?? []), sentence];
}

/** The libraries copy a pattern without its flags, which changes what it matches. */
export function restoreFlags(json: JsonSchema, regexp: unknown): boolean {
  if (!(regexp instanceof RegExp) || !/[imsvy]/.test(regexp.flags)) return false;
  for (const holder of [json, ...(json.allOf ?? [])]) {
    if (holder.pattern === regexp.source) holder.pattern = toPattern(regexp)?.source;
  }
  return true;
}

/** An issue whose message is a whole sentence, with no field's name before it. */
export function asItIs(message: string): Omit<IssueTemplate, 'code'> {
  return { message, wording: () => message };
}
