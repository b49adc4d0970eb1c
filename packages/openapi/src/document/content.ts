import { binary } from '../convert/binary.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { describeRules } from '../json-schema/writer.js';
import { copyExtensions, setUnlessEmpty } from './copy.js';
import { formLocationOf, writeEncoding } from './encoding.js';
import { addMediaDetails, firstDescriptionOf, withDescription } from './media-details.js';
import { isRequired, type Json, readSchema, type OperationContext } from './operation-context.js';
import { explainStream, writeStream } from './streams.js';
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
  { contentDetails, streams }: Pick<OperationBody, 'contentDetails' | 'streams'>,
  io: Io,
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
  for (const [mediaType, items] of streams ? Object.entries(streams) : []) {
    content[mediaType] = writeStream(items, contentDetails?.[mediaType], io, context);
  }
  return content;
}

/** Adds to a description what its streams are, in the versions that have no `itemSchema`. */
export function describeStreams(
  text: string | undefined,
  streams: OperationBody['streams'],
  { version }: OperationContext,
): string | undefined {
  if (streams === undefined || version === '3.2') return text;
  const notes = Object.entries(streams).map(([type, items]) => explainStream(type, items));
  return describeRules(text, notes);
}

/** The Request Body Object. */
export function writeBody(body: OperationBody, context: OperationContext): Json {
  const { content, contentDetails, streams } = body;
  const description = describeStreams(
    body.description ?? firstDescriptionOf(contentDetails),
    streams,
    context,
  );
  const written: Json = description === undefined ? {} : { description };
  written.required =
    body.required ??
    (streams !== undefined ||
      Object.values(content).some((source) => source === 'binary' || isRequired(source)));
  written.content = writeContent(
    readContent(content, context.request, context),
    body,
    context.request,
    context,
  );
  return copyExtensions(written, body);
}
