import type { JsonSchema } from '../json-schema/types.js';

/** The schema of raw bytes of some media types; of any type if none is given. */
export function binary(mediaTypes: readonly string[]): JsonSchema {
  const [only = '*', ...others] = mediaTypes;
  const isKnown = others.length === 0 && !only.includes('*');
  return {
    type: 'string',
    // In 3.1 this is only an annotation, but tools need it to offer a file picker and a `Blob`.
    format: 'binary',
    contentMediaType: isKnown ? only : 'application/octet-stream',
    acceptedTypes: mediaTypes,
  };
}
