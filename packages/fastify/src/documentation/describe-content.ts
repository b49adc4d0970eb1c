import * as Schema from '@stipule/core';
import {
  getOpenAPI,
  type Io,
  type MediaTypeDetails,
  OpenAPI,
  type OperationResponse,
  type SchemaSource,
  type StreamItems,
} from '@stipule/openapi';
import type { Content } from '../contract/contract.js';
import type { StreamDeclaration } from '../schemas/stream.js';
import { readForeignSchema } from './foreign-schema.js';

type DescribedContents = Pick<OperationResponse, 'contentDetails' | 'streams'> &
  Required<Pick<OperationResponse, 'content'>>;

/** A schema as `createDocument` takes it; undefined if its library gives no JSON Schema. */
export function toSource(schema: unknown, io: Io): SchemaSource | undefined {
  return Schema.reflection.isSchema(schema) ? schema : readForeignSchema(schema, io);
}

/** Nothing checks the bytes of a `binary()`, so its `OpenAPI({ schema })` replaces the default. */
function describeBinary(schema: Schema.Validator): SchemaSource | 'binary' {
  const metadata = getOpenAPI(schema);
  const { title, detail } = Schema.reflection.getOptions<{ title?: string; detail?: string }>(
    schema,
  );
  if (Object.keys(metadata).length === 0 && (title ?? detail) === undefined) return 'binary';
  return Schema.plugin(
    Schema.unknown({ title, detail, nullable: false }),
    OpenAPI({ ...metadata, schema: metadata.schema ?? { type: 'string', format: 'binary' } }),
  );
}

function describeStream(stream: StreamDeclaration): StreamItems {
  if (stream.format === 'lines') return { item: stream.item };
  return { events: Object.fromEntries(stream.events), rawStrings: stream.rawStrings };
}

/** The media types of a body or a response. */
export function describeContents(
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
