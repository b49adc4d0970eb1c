import { reflection } from '@stipule/core';
import { anyOf, orNull } from '../json-schema/combine.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { addMediaDetails, withDescription } from './media-details.js';
import { type Json, readSchema, type OperationContext } from './operation-context.js';
import type { MediaTypeDetails, SchemaSource, StreamItems } from './types.js';

/** The name of a server-sent event that has no `event` field. */
const DEFAULT_EVENT = 'message';

/** One parsed server-sent event. Its `data` is text, so `contentSchema` describes the JSON in it. */
function eventSchema(name: string, data: JsonSchema): JsonSchema {
  return {
    type: 'object',
    required: name === DEFAULT_EVENT ? ['data'] : ['event', 'data'],
    properties: {
      event: { type: 'string', const: name },
      data: { type: 'string', contentMediaType: 'application/json', contentSchema: data },
      id: { type: 'string' },
      retry: { type: 'integer', minimum: 0 },
    },
  };
}

/** An absent item is written as null, as in a list. */
function readData(source: SchemaSource, io: Io, context: OperationContext): JsonSchema {
  const schema = readSchema(source, context, io);
  return reflection.isSchema(source) && reflection.mayOmit(source) ? orNull(schema) : schema;
}

function readItem(items: StreamItems, io: Io, context: OperationContext): JsonSchema {
  if ('item' in items) return readData(items.item, io, context);
  const members = Object.entries(items.events).map(([name, source]) => {
    const data = readData(source, io, context);
    return context.version === '3.2' ? eventSchema(name, data) : data;
  });
  const hasChoice = context.version === '3.2' && members.length > 1;
  return hasChoice ? { oneOf: members } : anyOf(members);
}

/**
 * The Media Type Object of a stream. Before 3.2 there is no `itemSchema`, so `schema` describes the
 * JSON of one item, which is what generators make a type of.
 */
export function writeStream(
  items: StreamItems,
  details: MediaTypeDetails | undefined,
  io: Io,
  context: OperationContext,
): Json {
  const schema = context.writer.write(withDescription(readItem(items, io, context), details));
  return addMediaDetails(
    { [context.version === '3.2' ? 'itemSchema' : 'schema']: schema },
    details,
  );
}

/** Tells a reader of 3.0 or 3.1 that `schema` describes one item, and not the whole body. */
export function explainStream(mediaType: string, items: StreamItems): string {
  const subject = `\`${mediaType}\` is a stream of`;
  if ('item' in items) {
    return `${subject} JSON values, one on each line. The schema describes one item.`;
  }
  const names = Object.keys(items.events).map((name) => `\`${name}\``);
  return (
    `${subject} server-sent events named ${names.join(' or ')}. ` +
    'The schema describes the JSON `data` of one event.'
  );
}
