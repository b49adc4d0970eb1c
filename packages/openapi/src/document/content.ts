import { binary } from '../convert/binary.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { copyExtensions, setUnlessEmpty } from './copy.js';
import { formLocationOf, writeEncoding } from './encoding.js';
import { addMediaDetails, firstDescriptionOf, withDescription } from './media-details.js';
import { isRequired, type Json, readSchema, type OperationContext } from './operation-context.js';
import type { Content, OperationBody } from './types.js';

/** The media types of a body, each with its converted schema. */
export type ConvertedContent = readonly { mediaType: string; schema: JsonSchema }[];

/** Converts the schema of each media type of a body. */
export function readContent(content: Content, io: Io, context: OperationContext): ConvertedContent {
  return Object.entries(content).map(([mediaType, source]) => {
    const isText = formLocationOf(mediaType) !== undefined;
    const schema =
      source === 'binary' ? binary([mediaType]) : readSchema(source, context, io, isText);
    return { mediaType, schema };
  });
}

/** The Media Type Objects of a body. */
export function writeContent(
  schemas: ConvertedContent,
  contentDetails: OperationBody['contentDetails'],
  context: OperationContext,
): Json {
  const content: Json = {};
  for (const { mediaType, schema } of schemas) {
    const details = contentDetails?.[mediaType];
    const location = formLocationOf(mediaType);
    const written: Json = { schema: context.writer.write(withDescription(schema, details)) };
    if (location !== undefined) {
      setUnlessEmpty(
        written,
        'encoding',
        writeEncoding(schema, location, details?.encoding, context),
      );
    }
    content[mediaType] = addMediaDetails(written, details);
  }
  return content;
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, context: OperationContext): Json {
  const { content, contentDetails } = body;
  const description = body.description ?? firstDescriptionOf(contentDetails);
  const written: Json = description === undefined ? {} : { description };
  written.required =
    body.required ??
    Object.values(content).some((source) => source === 'binary' || isRequired(source));
  written.content = writeContent(
    readContent(content, context.request, context),
    contentDetails,
    context,
  );
  return copyExtensions(written, body);
}
