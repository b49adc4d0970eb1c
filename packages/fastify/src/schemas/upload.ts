import { defineKind, reflection, type Validator } from '@stipule/core';
import { invalidOption } from '../errors/mistakes.js';
import { BYTES_TYPE, essenceOf, isInRange, isMediaRange } from '../media-type.js';
import { isKind } from './shape.js';

/** The options of `upload()`, beside those of every kind. */
export interface UploadOptions {
  /** The largest file in bytes. It replaces the plugin's `limits.fileSize`. */
  readonly maxSize?: number;
  /** The media types that the client may label the file with; `image/*` is a range. */
  readonly types?: readonly string[];
}

/** A file in a `multipart()` body. The handler gets a web `File`. */
export const upload = defineKind<File, File, UploadOptions>({
  module: 'http',
  name: 'upload',
  description: 'a file',
  options: ['maxSize', 'types'],
  parse(value, context): File {
    if (!(value instanceof File)) {
      context.report('must be a file', 'type');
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

/** Whether the node is an `upload()`. */
export function isUpload(schema: Validator): boolean {
  return isKind(schema, 'http', 'upload');
}

/** The options of an `upload()` node. Throws if one of them is malformed. */
export function uploadOptionsOf(schema: Validator): UploadOptions {
  const { maxSize, types } = reflection.getOptions<UploadOptions>(schema);
  if (maxSize !== undefined && !(Number.isSafeInteger(maxSize) && maxSize >= 0)) {
    throw invalidOption('upload: maxSize must be a number of bytes.');
  }
  if (types !== undefined && !(Array.isArray(types) && types.every(isMediaRange))) {
    throw invalidOption(
      "upload: types must be a list of media types, such as ['image/png', 'video/*'].",
    );
  }
  return { maxSize, types };
}
