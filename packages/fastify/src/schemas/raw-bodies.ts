import { defineKind, reflection, type Validator } from '@stipule/core';
import { invalidOption } from '../errors/mistakes.js';
import { BYTES_TYPE, isMediaRange } from '../media-type.js';
import { isKind } from './shape.js';

/** What a handler may send for a `binary()` response. */
export type BinaryPayload = Uint8Array | string | NodeJS.ReadableStream | ReadableStream | Response;

interface BinaryOptions {
  readonly mediaType?: string;
}

const binaryKind = defineKind<Buffer, Buffer, BinaryOptions>({
  module: 'http',
  name: 'binary',
  description: 'a sequence of bytes',
  options: ['mediaType'],
  parse(value, context): Buffer {
    if (!Buffer.isBuffer(value)) context.report('must be a sequence of bytes', 'type');
    // Cast: after a report, the result is not used.
    return value as Buffer;
  },
});

const emptyKind = defineKind<undefined>({
  module: 'http',
  name: 'empty',
  description: 'nothing',
  parse(_value, context): undefined {
    context.report('must be empty', 'type');
  },
});

/** A body passed through as it is: a stream or Buffer in a response, a Buffer in a request. */
export function binary(mediaType: string = BYTES_TYPE): Validator<Buffer, Buffer, BinaryPayload> {
  if (!isMediaRange(mediaType)) {
    throw invalidOption("binary() takes a media type, such as 'image/png' or 'image/*'.");
  }
  const schema: Validator = binaryKind({ mediaType });
  // Cast: a response never meets the serializer, so it may be more than the Buffer of a
  // request.
  return schema as Validator<Buffer, Buffer, BinaryPayload>;
}

/** A response without a body. */
export function empty(): Validator<undefined, undefined, undefined> {
  return emptyKind({ optional: true });
}

/** The media type of a `binary()` node; undefined for any other node. */
export function binaryTypeOf(schema: Validator): string | undefined {
  if (!isKind(schema, 'http', 'binary')) return undefined;
  return reflection.getOptions<BinaryOptions>(schema).mediaType;
}

/** Whether the node is an `empty()`. */
export function isEmpty(schema: Validator): boolean {
  return isKind(schema, 'http', 'empty');
}
