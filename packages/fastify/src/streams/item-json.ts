import { reflection, serializer, type Serializer, type Validator } from '@stipule/core';
import type { ItemOptions } from '../schemas/stream.js';

/** Returns an item's data as JSON on one line, or undefined if it is of the wrong type. */
export type ItemSerializer = (data: unknown, options: ItemOptions) => string | undefined;

/** The serializer for the data of a stream's items. */
export function createItemSerializer(schema: Validator): ItemSerializer {
  const serialize: Serializer<unknown> = serializer(schema);
  return (data, options) => {
    const json = serialize.text(data, options);
    if (json !== '') return json;
    // JSON has no word for an absent value. As in a list, it is written as null.
    return data === undefined && reflection.mayOmit(schema) ? 'null' : undefined;
  };
}
