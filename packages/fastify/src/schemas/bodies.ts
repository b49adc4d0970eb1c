/* What an app declares a body with: forms, uploads, bytes, nothing, and `response()`. */
import { Readable } from 'node:stream';
import {
  type AnySchema,
  boolean,
  defineKind,
  integer,
  list,
  oneOf,
  reflection,
  StipuleError,
  string,
  type Validator,
} from '@stipule/core';
import { ANYTHING, checkOptions, isPlainObject, TEXT, UPLOAD_KIND } from '@stipule/core/internal';
import type {
  Extensions,
  MediaTypeDetails,
  OperationResponse,
  StandardSchema,
} from '@stipule/openapi';
import { isLibrarySchema } from '@stipule/openapi/internal';
import { invalidOption } from '../errors.js';
import {
  BYTES_TYPE,
  essenceOf,
  FORM_TYPE,
  isInRange,
  isMediaRange,
  MULTIPART_TYPE,
} from '../media-type.js';

/** A schema of Stipule, or of a library such as Zod. */
export type RouteSchema = AnySchema | StandardSchema;

export function isRouteSchema(value: unknown): value is StandardSchema {
  return reflection.isSchema(value) || isLibrarySchema(value);
}

/** The Stipule schema that a route makes of one. */
export type Adopted<Schema> = Schema extends AnySchema
  ? Schema
  : Schema extends StandardSchema<infer Input, infer Output>
    ? Validator<Output, Input, Output>
    : never;

/** One media type in a content map. All but `schema` is for the document. */
type ContentEntry<Schema> =
  { readonly schema: Schema } | ({ readonly schema: Schema } & MediaTypeDetails);

/** Fastify's way to give a body one schema for each media type. */
export interface ContentMap<MediaType extends string = string, Schema = unknown> {
  readonly content: { readonly [Type in MediaType]: ContentEntry<Schema> };
}

/** What `response()` says about a response, besides its body. */
export interface ResponseDetails {
  /** A short form of the description. */
  readonly summary?: string;
  /** What the response means. */
  readonly description?: string;
  /** The headers it comes with, by name or as one `nested` schema. They are checked too. */
  readonly headers?: Validator | StandardSchema | Readonly<Record<string, unknown>>;
  /** OpenAPI links to the operations that can follow this response. */
  readonly links?: OperationResponse['links'];
}

const DETAILS = { summary: TEXT, description: TEXT, headers: ANYTHING, links: ANYTHING };

/** A response body together with its documentation; `response()` builds it. */
export class DocumentedResponse<Body = unknown> {
  constructor(
    readonly documentedBody: Body,
    readonly details: ResponseDetails,
  ) {}

  /** Fails the boot if Fastify's own serializer gets this object: it would allow every field. */
  get $id(): never {
    throw new StipuleError(
      'STIPULE_NOT_JSON_SCHEMA',
      'response() needs the plugin. Register @stipule/fastify above the route.',
    );
  }
}

/** Whether the value is from `response()`, in any copy of the package. */
export function isDocumentedResponse(value: unknown): value is DocumentedResponse {
  return (
    typeof value === 'object' &&
    value !== null &&
    'documentedBody' in value &&
    !isPlainObject(value)
  );
}

/**
 * A request body sent as `application/x-www-form-urlencoded`, as an HTML form does.
 *
 * @example
 * app.post('/sign-in', { schema: { body: form(Credentials) } }, handler);
 */
export function form<Schema extends RouteSchema>(
  schema: Schema,
): ContentMap<typeof FORM_TYPE, Schema> {
  return { content: { [FORM_TYPE]: { schema } } };
}

/**
 * A request body sent as `multipart/form-data`: text fields and `upload()` files.
 *
 * @example
 * const body = multipart(Schema.nested({ caption: Schema.string(), photo: upload() }));
 */
export function multipart<Schema extends RouteSchema>(
  schema: Schema,
): ContentMap<typeof MULTIPART_TYPE, Schema> {
  return { content: { [MULTIPART_TYPE]: { schema } } };
}

/**
 * Adds a description, headers and links to a response's schema or content map.
 *
 * @example
 * const created = response(Order, { description: 'Placed', headers: { location: Schema.string() } });
 */
export function response<Body extends RouteSchema | ContentMap>(
  body: Body,
  details: ResponseDetails | (ResponseDetails & Extensions) = {},
): DocumentedResponse<Body> {
  const settings = { code: 'STIPULE_INVALID_OPTION', extensions: true } as const;
  checkOptions('response()', details, DETAILS, settings);
  return new DocumentedResponse(body, details);
}

/** What a handler may send for a `binary()` response. */
export type BinaryPayload =
  | Uint8Array
  | string
  | NodeJS.ReadableStream
  | ReadableStream
  | Response
  | AsyncIterable<string | Uint8Array>
  | Generator<string | Uint8Array>;

/** The options of a `binary()` request body that the handler reads as a stream. */
export interface BinaryStreamOptions {
  readonly stream: true;
  /** The largest body in bytes. Past it the stream fails, and the answer is a 413. */
  readonly maxSize: number;
}

interface BinaryOptions {
  readonly mediaType?: string;
  readonly stream?: boolean;
  readonly maxSize?: number;
}

const binaryKind = defineKind<unknown, unknown, BinaryOptions>({
  module: 'http',
  name: 'binary',
  description: 'a sequence of bytes',
  options: { mediaType: string(), stream: boolean(), maxSize: integer({ min: 0 }) },
  checkOptions({ stream = false, maxSize }) {
    if (stream === (maxSize !== undefined)) return undefined;
    return stream
      ? 'a stream needs "maxSize", the largest body in bytes'
      : '"maxSize" needs stream: true; limit a Buffer with the bodyLimit of the route';
  },
  remarks: ({ maxSize }) => (maxSize === undefined ? [] : [`Must have at most ${maxSize} bytes.`]),
  jsonSchema: ({ mediaType = BYTES_TYPE }) => ({
    type: 'string',
    format: 'binary',
    contentMediaType: mediaType.includes('*') ? BYTES_TYPE : mediaType,
  }),
  parse(value, context): unknown {
    const isBytes = context.options.stream ? value instanceof Readable : Buffer.isBuffer(value);
    if (!isBytes) context.report('must be a sequence of bytes', 'type');
    return value;
  },
});

const emptyKind = defineKind<undefined>({
  module: 'http',
  name: 'empty',
  description: 'nothing',
  jsonSchema: { not: {} },
  parse(_value, context): undefined {
    context.report('must be empty', 'type');
  },
});

/**
 * A request body that the handler reads as a stream, so that it is never held in memory.
 *
 * @example
 * const schema = { body: binary('video/*', { stream: true, maxSize: 2_000_000_000 }) };
 */
export function binary(
  mediaType: string | undefined,
  options: BinaryStreamOptions,
): Validator<Readable, Readable, BinaryPayload>;
/**
 * A body of bytes. In a request the handler gets a `Buffer`; in a response it may also send a
 * stream.
 *
 * @example
 * const schema = { body: binary('image/*'), response: { 200: binary('image/webp') } };
 */
export function binary(mediaType?: string): Validator<Buffer, Buffer, BinaryPayload>;
export function binary(mediaType: string = BYTES_TYPE, options: unknown = {}): unknown {
  if (!isMediaRange(mediaType)) {
    throw invalidOption("binary() takes a media type, such as 'image/png' or 'image/*'.");
  }
  if (!isPlainObject(options)) {
    throw invalidOption('binary() takes its options as { stream: true, maxSize }.');
  }
  return binaryKind({ ...options, mediaType });
}

/**
 * A response without a body.
 *
 * @example
 * const schema = { response: { 204: empty() } };
 */
export function empty(): Validator<undefined, undefined, undefined> {
  return emptyKind({ optional: true });
}

/** The media type of a `binary()`; undefined for any other schema. */
export function binaryTypeOf(schema: Validator): string | undefined {
  if (!reflection.isValidator(schema, 'http', 'binary')) return undefined;
  return reflection.getOptions<BinaryOptions>(schema).mediaType;
}

/** The `maxSize` of a `binary()`, which it has if it is read as a stream. */
export function streamLimitOf(binarySchema: Validator): number | undefined {
  return reflection.getOptions<BinaryOptions>(binarySchema).maxSize;
}

const HTTP_KINDS = new Set(['http.binary', 'http.empty', 'http.stream', 'http.upload']);

/** Whether the schema is of a kind that this package defines. None has a form in JSON. */
export function isHttpKind(schema: Validator): boolean {
  return HTTP_KINDS.has(reflection.getValidatorId(schema));
}

export function isEmpty(schema: Validator): boolean {
  return reflection.isValidator(schema, 'http', 'empty');
}

/** The options of `upload()`, beside those of every kind. */
export interface UploadOptions {
  /** The largest file in bytes. It replaces the plugin's `limits.fileSize`. */
  readonly maxSize?: number;
  /** The media types that the client may label the file with; `image/*` is a range. */
  readonly types?: readonly string[];
  /** Where the file is kept until the request is over. Default `'memory'`. */
  readonly storage?: 'memory' | 'disk';
}

/** Node's `File` reports a wrong size from 4 GiB on. */
export const LARGEST_FILE = 2 ** 32 - 1;

/**
 * A file in a `multipart()` body. The handler gets a web `File`.
 *
 * @example
 * const body = multipart(nested({ photo: upload({ maxSize: 5_000_000, types: ['image/*'] }) }));
 */
export const upload = defineKind<File, File, UploadOptions>({
  ...UPLOAD_KIND,
  description: 'a file',
  options: {
    maxSize: integer({ min: 0 }),
    types: list(string()),
    storage: oneOf(['memory', 'disk']),
  },
  checkOptions({ maxSize = 0, types = [] }) {
    const wrong = types.find((type): boolean => !isMediaRange(type));
    if (wrong !== undefined) return `"types" holds "${wrong}". Write it as image/png or image/*`;
    if (maxSize <= LARGEST_FILE) return undefined;
    return '"maxSize" must be under 4 GiB; take a larger file with binary(type, { stream: true, maxSize })';
  },
  remarks({ maxSize, types = [] }) {
    const size = `Must have at most ${maxSize} ${maxSize === 1 ? 'byte' : 'bytes'}.`;
    const type = `Must have the media type ${types.map((one) => JSON.stringify(one)).join(' or ')}.`;
    return [...(maxSize === undefined ? [] : [size]), ...(types.length === 0 ? [] : [type])];
  },
  jsonSchema({ types = [] }) {
    const [first = '*', ...others] = types;
    const isExact = others.length === 0 && !first.includes('*');
    const contentMediaType = isExact ? first : BYTES_TYPE;
    return { type: 'string', format: 'binary', contentMediaType, acceptedTypes: types };
  },
  parse(value, context): File {
    if (!(value instanceof File)) {
      const areFiles = Array.isArray(value) && value.some((item) => item instanceof File);
      if (areFiles) {
        context.report('must be one file, not a list', 'type', { type: 'upload', repeated: true });
      } else {
        context.report('must be a file', 'type', { type: 'upload' });
      }
      // Cast: after a report, the result is not used.
      return value as File;
    }
    const { maxSize, types } = context.options;
    if (maxSize !== undefined && value.size > maxSize) {
      context.report(`must be at most ${maxSize} bytes`, 'maxSize', { maxSize });
    }
    const type = essenceOf(value.type) || BYTES_TYPE;
    if (types?.some((range) => isInRange(type, essenceOf(range))) === false) {
      context.report(`must be a file of type ${types.join(' or ')}`, 'types', { types });
    }
    return value;
  },
});

export function isUpload(schema: Validator): boolean {
  return reflection.isValidator(schema, UPLOAD_KIND.module, UPLOAD_KIND.name);
}

export function uploadOptionsOf(schema: Validator): UploadOptions {
  return reflection.getOptions<UploadOptions>(schema);
}
