import { binary } from '../convert/binary.js';
import { mapValues } from '../json-schema/keywords.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { pickExtensions, unlessEmpty } from './copy.js';
import { formLocationOf, writeEncoding } from './encoding.js';
import { firstDescriptionOf, withDescription, writeMediaDetails } from './media-details.js';
import { isRequired, type Json, readSchema, type Scope } from './scope.js';
import type { Content, OperationBody } from './types.js';

/** Converts the schema of each media type of a body. */
export function readContent(content: Content, io: Io, scope: Scope): Record<string, JsonSchema> {
  return mapValues(content, (source, mediaType) => {
    if (source === 'binary') return binary([mediaType]);
    return readSchema(source, scope, io, formLocationOf(mediaType) !== undefined);
  });
}

/** The Media Type Objects of a body. */
export function writeContent(
  schemas: Record<string, JsonSchema>,
  contentDetails: OperationBody['contentDetails'],
  scope: Scope,
): Json {
  return mapValues(schemas, (schema, mediaType) => {
    const details = contentDetails?.[mediaType];
    const location = formLocationOf(mediaType);
    const encoding = location && writeEncoding(schema, location, details?.encoding, scope);
    return {
      schema: scope.writer.write(withDescription(schema, details)),
      ...unlessEmpty('encoding', encoding),
      ...writeMediaDetails(details),
    };
  });
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, scope: Scope): Json {
  const { content, contentDetails } = body;
  const description = body.description ?? firstDescriptionOf(contentDetails);
  return {
    ...(description !== undefined && { description }),
    required:
      body.required ??
      Object.values(content).some((source) => source === 'binary' || isRequired(source)),
    content: writeContent(readContent(content, scope.request, scope), contentDetails, scope),
    ...pickExtensions(body),
  };
}
