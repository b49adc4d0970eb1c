import { plugin, reflection, unknown, type Validator } from '@stipule/core';
import {
  getOpenAPI,
  type Io,
  type MediaTypeDetails,
  OpenAPI,
  type OperationBody,
  type OperationParameters,
  type OperationResponse,
  type PlainSchema,
  type SchemaSource,
  type StreamItems,
} from '@stipule/openapi';
import {
  type Content,
  contentMapOf,
  isOwn,
  type ResponseContract,
  type RouteContract,
  type TextPart,
} from '../contract/contract.js';
import type { StreamDeclaration } from '../schemas/stream.js';

/** Takes what an operation's description cannot show. */
export interface Omissions {
  /** The part's schema belongs to a library that gives no JSON Schema. */
  unreadable(part: string): void;
  /** The route declares something that has no effect. */
  ignored(message: string): void;
}

const LOCATIONS: readonly [TextPart, keyof OperationParameters][] = [
  ['params', 'path'],
  ['querystring', 'query'],
  ['headers', 'header'],
  ['cookies', 'cookie'],
];

const STATUSES_WITHOUT_BODY = new Set(['204', '304']);

/** The schemas of a route's path, query, headers and cookies. */
export function describeParameters(
  { parts }: RouteContract,
  omissions: Omissions,
): OperationParameters {
  const parameters: OperationParameters = {};
  for (const [part, location] of LOCATIONS) {
    const declared = parts[part];
    if (declared === undefined) continue;
    const source = toSource(declared.schema, 'input');
    if (source === undefined) omissions.unreadable(part);
    else parameters[location] = source;
  }
  return parameters;
}

/** A route's request body, if it declares one. */
export function describeBody(
  { bodies, schema }: RouteContract,
  omissions: Omissions,
): OperationBody | undefined {
  if (bodies.length === 0) return undefined;
  const hasMap = contentMapOf(schema.body) !== undefined;
  const contents = hasMap ? bodies : relabel(bodies, schema.consumes);
  reportUnusedTypes('consumes', schema.consumes, contents, omissions);
  const described = describeContents(contents, 'input', () => omissions.unreadable('body'));
  // Cast: a content map is an object. It may hold a description and `x-` keys beside `content`.
  const beside = hasMap ? (schema.body as Partial<OperationBody>) : undefined;
  // Fastify does not validate an absent body against a content map of JSON Schemas.
  const required = bodies.some(isOwn)
    ? !bodies.some(
        (body) =>
          body.kind !== 'foreign' &&
          body.kind !== 'stream' &&
          reflection.acceptsAbsent(body.schema),
      )
    : beside?.required !== false;
  if (beside?.required !== undefined && beside.required !== required) {
    omissions.ignored(
      '"required" beside the content of the body has no effect. ' +
        'A body is required unless its Stipule schema is optional.',
    );
  }
  return { ...beside, ...described, required };
}

/** One response of a route, as it is sent for the given method. */
export function describeResponse(
  declared: ResponseContract,
  { method, produces }: { method: string; produces: readonly string[] | undefined },
  omissions: Omissions,
): OperationResponse {
  const { status, summary, description, headers, links, extensions, isBare } = declared;
  const response: OperationResponse = { summary, description, links, ...extensions };
  if (headers !== undefined) {
    response.headers = Object.fromEntries(
      Object.entries(headers).map(([name, schema]) => [name, toSource(schema, 'output') ?? true]),
    );
  }
  if (method === 'HEAD' || STATUSES_WITHOUT_BODY.has(status)) return response;
  const isRelabelled = isBare && status.startsWith('2');
  const contents = isRelabelled ? relabel(declared.contents, produces) : declared.contents;
  if (isRelabelled) reportUnusedTypes('produces', produces, contents, omissions);
  const onUnreadable = (): void => omissions.unreadable(`${status} response`);
  return Object.assign(response, describeContents(contents, 'output', onUnreadable));
}

/** A bare JSON Schema holds for any media type, which `consumes` or `produces` may name. */
function relabel(
  contents: readonly Content[],
  mediaTypes: readonly string[] | undefined,
): readonly Content[] {
  const [content] = contents;
  if (content?.kind !== 'foreign' || !mediaTypes?.length) return contents;
  return mediaTypes.map((mediaType) => ({ ...content, mediaType }));
}

function reportUnusedTypes(
  key: 'consumes' | 'produces',
  mediaTypes: readonly string[] | undefined,
  contents: readonly Content[],
  omissions: Omissions,
): void {
  if (!Array.isArray(mediaTypes) || contents.length === 0) return;
  const unused = mediaTypes.filter((type) => !contents.some(({ mediaType }) => mediaType === type));
  if (unused.length === 0) return;
  omissions.ignored(
    `"${key}" names ${unused.join(', ')}, but it applies only to plain JSON Schema without a ` +
      'content map. Write { content: { [mediaType]: { schema } } }.',
  );
}

type DescribedContents = Pick<OperationResponse, 'contentDetails' | 'streams'> &
  Required<Pick<OperationResponse, 'content'>>;

/** A schema as `createDocument` takes it; undefined if its library gives no JSON Schema. */
function toSource(schema: unknown, io: Io): SchemaSource | undefined {
  return reflection.isSchema(schema) ? schema : readForeignSchema(schema, io);
}

/** Nothing checks the bytes of a `binary()`, so its `OpenAPI({ schema })` replaces the default. */
function describeBinary(schema: Validator): SchemaSource | 'binary' {
  const metadata = getOpenAPI(schema);
  const { title, detail } = reflection.getOptions<{ title?: string; detail?: string }>(schema);
  if (Object.keys(metadata).length === 0 && (title ?? detail) === undefined) return 'binary';
  return plugin(
    unknown({ title, detail, nullable: false }),
    OpenAPI({ ...metadata, schema: metadata.schema ?? { type: 'string', format: 'binary' } }),
  );
}

function describeStream(stream: StreamDeclaration): StreamItems {
  if (stream.format === 'lines') return { item: stream.item };
  return { events: Object.fromEntries(stream.events), rawStrings: stream.rawStrings };
}

/** The media types of a body or a response. */
function describeContents(
  contents: readonly Content[],
  io: Io,
  onUnreadable: () => void,
): DescribedContents {
  const content: Record<string, SchemaSource | 'binary'> = {};
  let contentDetails: Record<string, MediaTypeDetails> | undefined;
  let streams: Record<string, StreamItems> | undefined;
  for (const entry of contents) {
    const { mediaType, details } = entry;
    // `createDocument` warns of the keys that it does not know.
    if (details !== undefined) contentDetails = { ...contentDetails, [mediaType]: details };
    if (entry.kind === 'stream') {
      streams = { ...streams, [mediaType]: describeStream(entry.stream) };
    } else {
      const source =
        entry.kind === 'binary' ? describeBinary(entry.schema) : toSource(entry.schema, io);
      if (source === undefined) onUnreadable();
      content[mediaType] = source ?? true;
    }
  }
  return { content, contentDetails, streams };
}

/** What other schema libraries offer for turning their schemas into JSON Schema. */
interface ForeignSchema {
  isFluentSchema?: boolean;
  valueOf(): object;
  '~standard'?: { jsonSchema?: Record<Io, (options: { target: string }) => object> };
}

/** The JSON Schema of a schema that is not Stipule's; undefined if it has none to give. */
function readForeignSchema(schema: unknown, io: Io): PlainSchema | undefined {
  if (typeof schema === 'boolean') return schema;
  if (schema === undefined || schema === null) return true;

  // Cast: any object, whose members are all tested before use.
  const foreign = schema as ForeignSchema;
  if (foreign.isFluentSchema) return foreign.valueOf();
  if (foreign['~standard'] === undefined) return isPlainData(foreign) ? foreign : undefined;
  try {
    return foreign['~standard'].jsonSchema?.[io]({ target: 'draft-07' });
  } catch {
    // Standard JSON Schema lets a library throw for a schema that it cannot convert.
    return undefined;
  }
}

function isPlainData(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
