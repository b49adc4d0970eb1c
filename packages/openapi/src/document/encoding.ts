import { toJson } from '../json-schema/json-value.js';
import { isObject } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import type { JsonSchema } from '../json-schema/types.js';
import { childrenOf, facetsOf, fieldsOf, hasType, styleOf } from './fields.js';
import { isHidden, type Json, type OperationContext } from './operation-context.js';
import type { MediaTypeDetails } from './types.js';

/** The two kinds of body that are made of named fields. */
export type FormLocation = 'form' | 'multipart';

/** Which kind of form a media type is, if any. */
export function formLocationOf(mediaType: string): FormLocation | undefined {
  if (/^multipart\//i.test(mediaType)) return 'multipart';
  return /^application\/x-www-form-urlencoded/i.test(mediaType) ? 'form' : undefined;
}

function isFile(facet: JsonSchema): boolean {
  return facet.format === 'binary' || 'acceptedTypes' in facet;
}

function holdsFile(field: JsonSchema, registry: Registry): boolean {
  const reached = new Set([field]);
  for (const schema of reached) {
    const facets = facetsOf(schema, registry);
    if (facets.some(isFile)) return true;
    for (const child of facets.flatMap(childrenOf)) reached.add(child);
  }
  return false;
}

/** The Encoding Object of one field. It is empty for a single text. */
function encodingOf(field: JsonSchema, location: FormLocation, context: OperationContext): Json {
  const { registry } = context.plain;
  const facets = facetsOf(field, registry);
  const items = facets.flatMap(({ items }) => (isObject(items) ? facetsOf(items, registry) : []));
  const files = [...facets, ...items].filter(isFile);
  if (files.length > 0) {
    // Without a content type, OpenAPI 3.1 takes a string for a part of plain text.
    const types = files.flatMap(({ acceptedTypes = [] }) => {
      const listed = [acceptedTypes].flat().map(String);
      return listed.length > 0 ? listed : 'application/octet-stream';
    });
    return { contentType: [...new Set(types)].join(', ') };
  }
  const { style, explode, isDeclared, isJson } = styleOf(field, location, registry);
  if (isJson) {
    // JSON cannot hold a file, so each value inside is a part with brackets in its name.
    const needsParts = location === 'multipart' && holdsFile(field, registry);
    return needsParts
      ? { style: 'deepObject', explode: true }
      : { contentType: 'application/json' };
  }
  // A list repeats its key by default, but Swagger UI joins it with commas unless this is stated.
  const isStated = isDeclared || hasType(facets, 'array') || hasType(facets, 'object');
  return isStated ? { style, explode } : {};
}

/** The `encoding` of a form: how the server reads each field, under what the user declared. */
export function writeEncoding(
  schema: JsonSchema,
  location: FormLocation,
  declared: MediaTypeDetails['encoding'] = {},
  context: OperationContext,
): Json {
  const encodings = new Map<string, Json>();
  for (const [name, field] of fieldsOf(schema, context.plain.registry).fields) {
    if (isHidden(field.schema, context)) continue;
    const encoding = encodingOf(field.schema, location, context);
    if (Object.keys(encoding).length > 0) encodings.set(name, encoding);
  }
  for (const [name, encoding] of Object.entries(declared)) {
    // Cast: the JSON copy of an object is an object.
    encodings.set(name, { ...encodings.get(name), ...(toJson(encoding) as Json) });
  }
  return Object.fromEntries(encodings);
}
