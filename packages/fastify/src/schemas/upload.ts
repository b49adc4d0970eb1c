import {
  defineKind,
  integer,
  list,
  oneOf,
  reflection,
  string,
  test,
  type Validator,
} from '@stipule/core';
import { UPLOAD_KIND } from '@stipule/core/internal';
import { BYTES_TYPE, essenceOf, isInRange, isMediaRange } from '../media-type.js';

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

const MediaRange = string({
  tests: [
    test('mediaType', isMediaRange, { message: 'a type must be written as image/png or image/*' }),
  ],
});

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
    types: list(MediaRange),
    storage: oneOf(['memory', 'disk']),
  },
  checkOptions({ maxSize = 0 }) {
    if (maxSize <= LARGEST_FILE) return undefined;
    return '"maxSize" must be under 4 GiB; take a larger file with binary(type, { stream: true, maxSize })';
  },
  remarks: describeLimits,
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

function describeLimits({ maxSize, types = [] }: UploadOptions): string[] {
  const sentences: string[] = [];
  if (maxSize !== undefined) {
    sentences.push(`Must have at most ${maxSize} ${maxSize === 1 ? 'byte' : 'bytes'}.`);
  }
  if (types.length > 0) {
    const quoted = types.map((type) => JSON.stringify(type));
    sentences.push(`Must have the media type ${quoted.join(' or ')}.`);
  }
  return sentences;
}

/** Whether the schema is an `upload()`. */
export function isUpload(schema: Validator): boolean {
  return reflection.isValidator(schema, UPLOAD_KIND.module, UPLOAD_KIND.name);
}

/** The options of an `upload()`. */
export function uploadOptionsOf(schema: Validator): UploadOptions {
  return reflection.getOptions<UploadOptions>(schema);
}
