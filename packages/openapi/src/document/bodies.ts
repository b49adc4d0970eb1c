// Request bodies and responses, with their examples, form encodings and streams.
import { reflection } from '@stipule/core';
import { mapProperties, writeProperty } from '@stipule/core/internal';
import { invalidOptions } from '../invalid-options.js';
import { anyOf, ANYTHING, binary, excludesType, orNull } from '../json-schema/combine.js';
import { toJson } from '../json-schema/json-value.js';
import { isObject } from '../json-schema/keywords.js';
import type { Registry } from '../json-schema/registry.js';
import { type Io, type JsonSchema, opposite } from '../json-schema/types.js';
import { describeRules } from '../json-schema/writer.js';
import {
  copyDefined,
  copyExtensions,
  isHidden,
  isRequired,
  type Json,
  type OperationContext,
  readSchema,
  setUnlessEmpty,
} from './context.js';
import { childrenOf, fieldsOf, hasType, styleOf, writeField } from './parameters.js';
import { formLocationOf, type StyleLocation } from './resolve-style.js';
import type {
  Content,
  MediaTypeDetails,
  OperationBody,
  OperationResponse,
  SchemaSource,
  StreamItems,
} from './types.js';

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
    return mapProperties(examples, (each) => (isExampleObject(each) ? each : { value: each }));
  }
  const entries = [examples]
    .flat()
    .map((value, index) => [`example${index + 1}`, { value }] as const);
  return Object.fromEntries(entries);
}

/** A Media Type Object, from converted schemas under the names of its fields. */
function writeMediaType(
  schemas: Readonly<Record<string, JsonSchema>>,
  details: MediaTypeDetails = {},
  { writer }: OperationContext,
): Json {
  const { description, example, examples } = details;
  // Before 3.2, a Media Type Object has no description of its own.
  const written: Json = mapProperties(schemas, (schema) =>
    writer.write(description === undefined ? schema : { ...schema, description }),
  );
  if (examples === undefined) {
    copyDefined(written, details, ['example']);
  } else {
    // OpenAPI forbids `example` beside `examples`.
    const single = example === undefined ? {} : { example: { value: example } };
    written.examples = toJson({ ...single, ...toExampleObjects(examples) });
  }
  return copyExtensions(written, details);
}

function isFile(facet: JsonSchema): boolean {
  return facet.format === 'binary' || 'acceptedTypes' in facet;
}

function holdsFile(field: JsonSchema, registry: Registry): boolean {
  const reached = new Set([field]);
  for (const schema of reached) {
    const facets = registry.facetsOf(schema);
    if (facets.some(isFile)) return true;
    for (const child of facets.flatMap(childrenOf)) reached.add(child);
  }
  return false;
}

/** The Encoding Object of one field. It is empty for a single text. */
function encodingOf(field: JsonSchema, location: StyleLocation, context: OperationContext): Json {
  const { registry } = context;
  const facets = registry.facetsOf(field);
  const items = facets.flatMap(({ items }) => (isObject(items) ? registry.facetsOf(items) : []));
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
function writeEncoding(
  schema: JsonSchema,
  location: StyleLocation,
  declared: MediaTypeDetails['encoding'] = {},
  context: OperationContext,
): Json {
  const encodings = new Map<string, Json>();
  for (const [name, field] of fieldsOf(schema, context.registry).fields) {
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

/** The name of a server-sent event that has no `event` field. */
const DEFAULT_EVENT = 'message';

/** One parsed server-sent event. `data` describes the text of its data. */
function eventSchema(name: string, data: JsonSchema): JsonSchema {
  return {
    type: 'object',
    required: name === DEFAULT_EVENT ? ['data'] : ['event', 'data'],
    properties: {
      event: { type: 'string', const: name },
      data,
      id: { type: 'string' },
      retry: { type: 'integer', minimum: 0 },
    },
  };
}

function jsonText(data: JsonSchema): JsonSchema {
  return { type: 'string', contentMediaType: 'application/json', contentSchema: data };
}

/** The text of an event's data under `rawStrings`: a string as it is, and anything else as JSON. */
function rawText(data: JsonSchema, { registry }: OperationContext): JsonSchema {
  const texts = (data.anyOf ?? [data]).flatMap((member) => {
    const resolved = registry.resolve(member);
    if (resolved.type === 'string') return [member];
    if (excludesType(resolved, 'string')) return [jsonText(member)];
    return [{ type: 'string', allOf: [member] } satisfies JsonSchema, jsonText(member)];
  });
  return anyOf(texts);
}

/** `itemSchema` describes a whole item, and `schema` the data in it. */
function readStream(
  items: StreamItems,
  io: Io,
  context: OperationContext,
): { schema: JsonSchema; itemSchema: JsonSchema } {
  const readData = (source: SchemaSource): JsonSchema => {
    const schema = readSchema(source, context, io);
    // An absent item is written as null, as in a list.
    return reflection.isSchema(source) && reflection.mayOmit(source) ? orNull(schema) : schema;
  };
  if ('item' in items) {
    const schema = readData(items.item);
    return { schema, itemSchema: schema };
  }
  const named = mapProperties(items.events, readData);
  const events = Object.entries(named).map(([name, data]) =>
    eventSchema(name, items.rawStrings ? rawText(data, context) : jsonText(data)),
  );
  const itemSchema = events.length > 1 ? { oneOf: events } : anyOf(events);
  return { schema: anyOf(Object.values(named)), itemSchema };
}

/** Tells a reader of 3.0 or 3.1 that `schema` describes one item, and not the whole body. */
function explainStream(mediaType: string, items: StreamItems): string {
  const subject = `\`${mediaType}\` is a stream of`;
  if ('item' in items) {
    return `${subject} JSON values, one on each line. The schema describes one item.`;
  }
  const names = Object.keys(items.events).map((name) => `\`${name}\``);
  return (
    `${subject} server-sent events named ${names.join(' or ')}. ` +
    'The schema describes the JSON `data` of one event.' +
    (items.rawStrings ? ' A string is sent without quotes.' : '')
  );
}

/** Converts the schema of each media type of a body. */
function readContent(
  content: Content,
  io: Io,
  context: OperationContext,
): Record<string, JsonSchema> {
  return mapProperties(content, (source, type) =>
    source === 'binary' ? binary([type]) : readSchema(source, context, io, !!formLocationOf(type)),
  );
}

/** The Media Type Objects of a body. */
function writeContent(
  schemas: Readonly<Record<string, JsonSchema>>,
  { contentDetails, streams }: Pick<OperationBody, 'contentDetails' | 'streams'>,
  io: Io,
  context: OperationContext,
): Json {
  const content: Json = {};
  for (const [mediaType, schema] of Object.entries(schemas)) {
    const details = contentDetails?.[mediaType];
    const location = formLocationOf(mediaType);
    const encoding = location && writeEncoding(schema, location, details?.encoding, context);
    const written = writeMediaType({ schema }, details, context);
    content[mediaType] = setUnlessEmpty(written, 'encoding', encoding);
  }
  for (const [mediaType, items] of streams ? Object.entries(streams) : []) {
    const { schema, itemSchema } = readStream(items, io, context);
    // Before 3.2, generators know only `schema`, and make the type of one item from it.
    const fields = { ...(context.version !== '3.2' && { schema }), itemSchema };
    content[mediaType] = writeMediaType(fields, contentDetails?.[mediaType], context);
  }
  return content;
}

/** The description of a body or a response. Before 3.2, it also explains the streams. */
function describe(
  { description, contentDetails, streams }: OperationResponse,
  fallback: string | undefined,
  { version }: OperationContext,
): string | undefined {
  const details = contentDetails && Object.values(contentDetails);
  const described = details?.find((each) => each.description !== undefined);
  const text = description ?? described?.description ?? fallback;
  if (streams === undefined || version === '3.2') return text;
  const notes = Object.entries(streams).map(([type, items]) => explainStream(type, items));
  return describeRules(text, notes);
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, context: OperationContext): Json {
  const { content, streams } = body;
  const io = context.request;
  const description = describe(body, undefined, context);
  const written: Json = description === undefined ? {} : { description };
  written.required =
    body.required ??
    (streams !== undefined ||
      Object.values(content).some((source) => source === 'binary' || isRequired(source)));
  written.content = writeContent(readContent(content, io, context), body, io, context);
  return copyExtensions(written, body);
}

const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/;

const FAR_INDEX = 2 ** 30;

const STATUS_NAMES: Readonly<Record<string, string>> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
  206: 'Partial Content',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
  307: 'Temporary Redirect',
  308: 'Permanent Redirect',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
  '1XX': 'Information',
  '2XX': 'Success',
  '3XX': 'Redirection',
  '4XX': 'Client error',
  '5XX': 'Server error',
};

function toStatus(key: string): string {
  const status = key.replace(/xx$/i, 'XX');
  if (STATUS.test(status)) return status;
  throw invalidOptions(
    `"${key}" is not a status. Use a code such as 200, a class such as 2xx, or default.`,
  );
}

function writeResponse(
  status: string,
  response: OperationResponse,
  context: OperationContext,
): Json {
  const io = opposite(context.request);
  const schemas = readContent(response.content ?? {}, io, context);
  const [first = ANYTHING] = Object.values(schemas);
  const name = STATUS_NAMES[status] ?? STATUS_NAMES[`${status.charAt(0)}XX`] ?? 'Any other answer';
  const written = copyDefined({}, response, ['summary']);
  written.description = describe(
    response,
    context.registry.resolve(first).description ?? name,
    context,
  );
  const headers: Json = {};
  for (const [header, source] of Object.entries(response.headers ?? {})) {
    const schema = readSchema(source, context, io, true);
    if (isHidden(schema, context)) continue;
    const field = { schema, isRequired: reflection.isSchema(source) && isRequired(source) };
    writeProperty(headers, header, writeField({}, field, 'header', context));
  }
  setUnlessEmpty(written, 'headers', headers);
  setUnlessEmpty(written, 'content', writeContent(schemas, response, io, context));
  copyDefined(written, response, ['links']);
  return copyExtensions(written, response);
}

/** The Responses Object. OpenAPI needs at least one response. */
export function writeResponses(
  responses: Readonly<Record<string, OperationResponse>>,
  context: OperationContext,
): Json {
  const entries = Object.entries(responses);
  if (entries.length === 0) return { default: { description: 'Any answer' } };
  // V8 would store the key 400 in an array of 400 slots. After a huge key it uses a dictionary.
  const written: Json = { [FAR_INDEX]: undefined };
  Reflect.deleteProperty(written, FAR_INDEX);
  for (const [key, response] of entries) {
    const status = toStatus(key);
    written[status] = writeResponse(status, response, context);
  }
  return written;
}
