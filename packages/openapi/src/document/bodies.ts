// Request bodies and responses, with their examples, form encodings and streams.
import { reflection } from '@stipule/core';
import { mapProperties, writeProperty } from '@stipule/core/internal';
import { invalidOptions } from '../invalid-options.js';
import { anyOf, binary, excludesType, orNull } from '../json-schema/combine.js';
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
import { childrenOf, fieldsOf, hasType, partsOf, styleOf, writeField } from './parameters.js';
import { formLocationOf, type StyleLocation } from './resolve-style.js';
import type {
  MediaTypeDetails,
  OperationBody,
  OperationResponse,
  SchemaSource,
  StreamItems,
} from './types.js';

/** An Example Object has one of these. */
const VALUE_KEYS = ['value', 'dataValue', 'serializedValue', 'externalValue', '$ref'];
const EXAMPLE_KEYS = [...VALUE_KEYS, 'summary', 'description'];

/** The Example Objects of a media type. OpenAPI forbids `example` beside them, so it joins them. */
function writeExamples({ example, examples }: MediaTypeDetails): unknown {
  const written: Json = example === undefined ? {} : { example: { value: example } };
  for (const [name, value] of Object.entries(isObject(examples) ? examples : [examples].flat())) {
    const keys = isObject(examples) && isObject(value) ? Object.keys(value) : [];
    const isWrapped =
      keys.some((key) => VALUE_KEYS.includes(key)) &&
      keys.every((key) => EXAMPLE_KEYS.includes(key) || key.startsWith('x-'));
    const key = isObject(examples) ? name : `example${Number(name) + 1}`;
    writeProperty(written, key, isWrapped ? value : { value });
  }
  return toJson(written);
}

/** A Media Type Object. Only a stream has an `itemSchema`, and in 3.2 it has no `schema`. */
function writeMediaType(
  schemas: Partial<Record<'schema' | 'itemSchema', JsonSchema>>,
  details: MediaTypeDetails | undefined,
  { writer }: OperationContext,
): Json {
  // Before 3.2, a Media Type Object has no description of its own.
  const description = details?.description;
  const write = (schema: JsonSchema): JsonSchema =>
    writer.write(description === undefined ? schema : { ...schema, description });
  const written: Json = schemas.schema ? { schema: write(schemas.schema) } : {};
  if (schemas.itemSchema) written.itemSchema = write(schemas.itemSchema);
  if (details === undefined) return written;
  if (details.examples === undefined) copyDefined(written, details, ['example']);
  else written.examples = writeExamples(details);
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
  for (const [name, field] of fieldsOf(partsOf(schema, context.registry))) {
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

/** The Media Type Objects of a body, and the converted schema of the first. */
function writeContent(
  { content: sources, contentDetails, streams }: OperationResponse,
  io: Io,
  context: OperationContext,
): { content: Json; first: JsonSchema | undefined } {
  const content: Json = {};
  let first: JsonSchema | undefined;
  for (const type in sources) {
    const source = sources[type]!;
    const details = contentDetails?.[type];
    const form = formLocationOf(type);
    const schema = source === 'binary' ? binary([type]) : readSchema(source, context, io, !!form);
    const encoding = form && writeEncoding(schema, form, details?.encoding, context);
    const written = writeMediaType({ schema }, details, context);
    content[type] = setUnlessEmpty(written, 'encoding', encoding);
    first ??= schema;
  }
  for (const type in streams) {
    const { schema, itemSchema } = readStream(streams[type]!, io, context);
    // Before 3.2, generators know only `schema`, and make the type of one item from it.
    const schemas = context.version === '3.2' ? { itemSchema } : { schema, itemSchema };
    content[type] = writeMediaType(schemas, contentDetails?.[type], context);
  }
  return { content, first };
}

/** The description of a body or a response. Before 3.2, it also explains the streams. */
function describe(
  { description, contentDetails, streams }: OperationResponse,
  fallback: string | undefined,
  { version }: OperationContext,
): string | undefined {
  for (const type in contentDetails) description ??= contentDetails[type]?.description;
  if (streams === undefined || version === '3.2') return description ?? fallback;
  const notes = Object.entries(streams).map(([type, items]) => explainStream(type, items));
  return describeRules(description ?? fallback, notes);
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, context: OperationContext): Json {
  const description = describe(body, undefined, context);
  const written: Json = description === undefined ? {} : { description };
  written.required =
    body.required ?? (body.streams !== undefined || Object.values(body.content).some(isRequired));
  written.content = writeContent(body, context.request, context).content;
  return copyExtensions(written, body);
}

const STATUS = /^(?:[1-5](?:\d\d|[Xx]{2})|default)$/;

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

function writeResponse(
  status: string,
  response: OperationResponse,
  context: OperationContext,
): Json {
  const io = opposite(context.request);
  let headers: Json | undefined;
  for (const name in response.headers) {
    const source = response.headers[name]!;
    const schema = readSchema(source, context, io, true);
    if (isHidden(schema, context)) continue;
    const field = { schema, isRequired: reflection.isSchema(source) && isRequired(source) };
    writeProperty((headers ??= {}), name, writeField({}, field, 'header', context));
  }
  const { content, first } = writeContent(response, io, context);
  const fallback =
    response.description ??
    (first && context.registry.resolve(first).description) ??
    STATUS_NAMES[status] ??
    STATUS_NAMES[`${status.charAt(0)}XX`];
  const written: Json = response.summary === undefined ? {} : { summary: response.summary };
  written.description = describe(response, fallback ?? 'Any other answer', context);
  if (headers) written.headers = headers;
  setUnlessEmpty(written, 'content', content);
  if (response.links) written.links = toJson(response.links);
  // Without a description it depends on its status, and plain JSON Schema on its operation.
  const isReusable = io === 'output' && response.description !== undefined && !response.headers;
  if (
    isReusable &&
    !response.streams &&
    Object.values(response.content ?? {}).every(reflection.isSchema)
  ) {
    context.reusable.set(response, written);
  }
  return copyExtensions(written, response);
}

/** The Responses Object. OpenAPI needs at least one response. */
export function writeResponses(
  responses: Readonly<Record<string, OperationResponse>>,
  context: OperationContext,
): Json {
  const keys = Object.keys(responses);
  if (keys.length === 0) return { default: { description: 'Any answer' } };
  const written: Json = {};
  for (const key of keys) {
    if (!STATUS.test(key)) {
      throw invalidOptions(
        `"${key}" is not a status. Use a code such as 200, a class such as 2xx, or default.`,
      );
    }
    const status = key === 'default' ? key : key.toUpperCase();
    const response = responses[key]!;
    const original = context.request === 'input' ? context.reusable.get(response) : undefined;
    if (original) context.repeats.push({ holder: written, key: status, original });
    writeProperty(written, status, original ? null : writeResponse(status, response, context));
  }
  return written;
}
