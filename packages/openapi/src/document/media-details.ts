import { toJson } from '../json-schema/json-value.js';
import { isObject, mapValues } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import { copyDefined, copyExtensions } from './copy.js';
import type { Json } from './operation-context.js';
import type { MediaTypeDetails } from './types.js';

/** An Example Object has one of these. */
const VALUE_KEYS = ['value', 'dataValue', 'serializedValue', 'externalValue', '$ref'];
const EXAMPLE_KEYS = [...VALUE_KEYS, 'summary', 'description'];

function isExampleObject(example: unknown): boolean {
  if (!isObject(example)) return false;
  const keys = Object.keys(example);
  return (
    keys.some((key) => VALUE_KEYS.includes(key)) &&
    keys.every((key) => EXAMPLE_KEYS.includes(key) || key.startsWith('x-'))
  );
}

function toExampleObjects(examples: NonNullable<MediaTypeDetails['examples']>): Json {
  if (isObject(examples)) {
    return mapValues(examples, (each) => (isExampleObject(each) ? each : { value: each }));
  }
  const entries = [examples]
    .flat()
    .map((value, index) => [`example${index + 1}`, { value }] as const);
  return Object.fromEntries(entries);
}

/** Adds the examples and extensions to a Media Type Object. */
export function addMediaDetails(written: Json, details: MediaTypeDetails | undefined): Json {
  if (details === undefined) return written;
  const { example, examples } = details;
  if (examples === undefined) {
    copyDefined(written, details, ['example']);
  } else {
    // OpenAPI forbids `example` beside `examples`.
    const single = example === undefined ? {} : { example: { value: example } };
    written.examples = toJson({ ...single, ...toExampleObjects(examples) });
  }
  return copyExtensions(written, details);
}

/** Puts a media type's description on its schema, since a Media Type Object has no such field. */
export function withDescription(
  schema: JsonSchema,
  details: MediaTypeDetails | undefined,
): JsonSchema {
  const description = details?.description;
  return description === undefined ? schema : { ...schema, description };
}

/** The first description among a body's media types. */
export function firstDescriptionOf(
  details: Readonly<Record<string, MediaTypeDetails>> = {},
): string | undefined {
  return Object.values(details).find((each) => each.description !== undefined)?.description;
}
