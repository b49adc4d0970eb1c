import { reflection } from '@stipule/core';
import { anyOf, excludesType, orNull } from '../json-schema/combine.js';
import type { Io, JsonSchema } from '../json-schema/types.js';
import { addMediaDetails, withDescription } from './media-details.js';
import { type Json, readSchema, type OperationContext } from './operation-context.js';
import type { MediaTypeDetails, SchemaSource, StreamItems } from './types.js';

/** The name of a server-sent event that has no `event` field. */
const DEFAULT_EVENT = 'message';

/** One parsed server-sent event. `data` describes the text of its data. */
function eventSchema(name: string, data: JsonSchema): JsonSchema {
  return {
    type: 'object',
    required: name === DEFAULT_EVENT ? ['data'] : ['event', 'data'],
    properties: {
      event: { type: 'string', const: name },
      data,
      id: { type: 'string' },
      retry: { type: 'integer', minimum: 0 },
    },
  };
}

function jsonText(data: JsonSchema): JsonSchema {
  return { type: 'string', contentMediaType: 'application/json', contentSchema: data };
}

/** The text of an event's data under `rawStrings`: a string as it is, and anything else as JSON. */
function rawText(data: JsonSchema, { plain }: OperationContext): JsonSchema {
  const texts = (data.anyOf ?? [data]).flatMap((member) => {
    const resolved = plain.registry.resolve(member);
    if (resolved.type === 'string') return [member];
    if (excludesType(resolved, 'string')) return [jsonText(member)];
    return [{ type: 'string', allOf: [member] } satisfies JsonSchema, jsonText(member)];
  });
  return anyOf(texts);
}

/** An absent item is written as null, as in a list. */
function readData(source: SchemaSource, io: Io, context: OperationContext): JsonSchema {
  const schema = readSchema(source, context, io);
  return reflection.isSchema(source) && reflection.mayOmit(source) ? orNull(schema) : schema;
}

/** The schema of a whole item, and that of the data in it. For JSON Lines they are the same. */
function readItem(
  items: StreamItems,
  io: Io,
  context: OperationContext,
): { item: JsonSchema; data: JsonSchema } {
  if ('item' in items) {
    const item = readData(items.item, io, context);
    return { item, data: item };
  }
  const named = Object.entries(items.events).map(
    ([name, source]) => [name, readData(source, io, context)] as const,
  );
  const events = named.map(([name, data]) =>
    eventSchema(name, items.rawStrings ? rawText(data, context) : jsonText(data)),
  );
  return {
    item: events.length > 1 ? { oneOf: events } : anyOf(events),
    data: anyOf(named.map(([, data]) => data)),
  };
}

/**
 * The Media Type Object of a stream. Before 3.2, `itemSchema` becomes `x-itemSchema`, and `schema`
 * describes the data of one item, which is what generators make a type of.
 */
export function writeStream(
  items: StreamItems,
  details: MediaTypeDetails | undefined,
  io: Io,
  context: OperationContext,
): Json {
  const { item, data } = readItem(items, io, context);
  const written: Json = {};
  if (context.version !== '3.2') {
    written.schema = context.writer.write(withDescription(data, details));
  }
  written.itemSchema = context.writer.write(withDescription(item, details));
  return addMediaDetails(written, details);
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
    'The schema describes the JSON `data` of one event.' +
    (items.rawStrings ? ' A string is sent without quotes.' : '')
  );
}
