import {
  reflection,
  type AnySchema,
  type InferInput,
  type InferSchema,
  type InferWritten,
  type Validator,
} from '@stipule/core';
import { invalidOption } from '../errors/mistakes.js';
import { essenceOf, isMediaRange, JSON_TYPE } from '../media-type.js';
import { isPlainObject } from '../plain-object.js';
import { createStreamSchema } from '../schemas/stream.js';
import { createItemSerializer } from './item-json.js';

/** What `jsonLines()` takes after the schema. */
export interface JsonLinesOptions {
  /** The media type, such as `application/x-ndjson`. Default `application/jsonl`. */
  readonly type?: string;
}

/** The schema that `jsonLines()` returns. As a request body, it is a list of `Output`. */
export type JsonLinesSchema<Item, Output = unknown, Input = unknown> = Validator<
  Output[],
  Input[],
  AsyncIterable<Item> | Iterable<Item>
>;

/**
 * A response of one JSON value a line. The handler gives an async iterable, an array or an
 * object-mode `Readable`, and each item is checked and filtered.
 *
 * @example
 * app.get('/export', { schema: { response: { 200: jsonLines(Order) } } }, async function* () {
 *   for await (const row of cursor) yield row;
 * });
 */
export function jsonLines<Item extends AnySchema>(
  item: Item,
  options: JsonLinesOptions = {},
): JsonLinesSchema<InferWritten<Item>, InferSchema<Item>, InferInput<Item>> {
  if (!reflection.isSchema(item)) throw invalidOption('jsonLines() takes the schema of one line.');
  const serialize = createItemSerializer(item);
  return createStreamSchema({
    format: 'lines',
    item,
    contentType: readType(options),
    allowsType,
    dataSchemas: [item],
    anyData: item,
    encode(value, itemOptions) {
      const json = serialize(value, itemOptions);
      return json === undefined ? '' : `${json}\n`;
    },
    headers: {},
    heartbeat: undefined,
    mayEndEarly: false,
  });
}

function readType(options: unknown): string {
  if (isPlainObject(options) && Object.keys(options).every((key) => key === 'type')) {
    const { type = 'application/jsonl' } = options;
    if (isMediaRange(type) && allowsType(essenceOf(type))) return type;
  }
  throw invalidOption(
    "The only option of jsonLines() is type, a media type for lines: 'application/x-ndjson'.",
  );
}

/** A client would read `application/json` as one value. */
function allowsType(mediaType: string): boolean {
  return mediaType !== JSON_TYPE && !mediaType.includes('*');
}
