import { Readable } from 'node:stream';
import { boolean, defineKind, integer, reflection, string, type Validator } from '@stipule/core';
import { isPlainObject } from '@stipule/core/internal';
import { invalidOption } from '../errors.js';
import { BYTES_TYPE, isMediaRange } from '../media-type.js';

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

function binaryOptionsOf(schema: Validator): BinaryOptions | undefined {
  if (!reflection.isValidator(schema, 'http.binary')) return undefined;
  return reflection.getOptions<BinaryOptions>(schema);
}

/** The media type of a `binary()`; undefined for any other schema. */
export function binaryTypeOf(schema: Validator): string | undefined {
  return binaryOptionsOf(schema)?.mediaType;
}

/** The `maxSize` of a `binary()` that is read as a stream; undefined for any other schema. */
export function streamLimitOf(schema: Validator): number | undefined {
  return binaryOptionsOf(schema)?.maxSize;
}

/** Whether the schema is an `empty()`. */
export function isEmpty(schema: Validator): boolean {
  return reflection.isValidator(schema, 'http.empty');
}
