import { type SchemaNode, memoizeByNode } from '../schema/node.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, InferWritten } from '../types/validator.js';
import { MethodChooser } from '../writing/method.js';
import { JsonWriter, type WriteOptions } from './json-writer.js';

export type { WriteOptions };

/** A `Buffer` where Node's types are present. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } }
  ? NodeBuffer
  : Uint8Array;

/** Checks, filters and encodes an output, and gives UTF-8 JSON. An absent one gives no bytes. */
export interface Serializer<Written> {
  (output: Written, run?: WriteOptions): Bytes;
  /** The same JSON, as a string. */
  text(output: Written, run?: WriteOptions): string;
  /** Generates the code now, and not at the first call. */
  precompile(): void;
}

const serializerOf = memoizeByNode((node: SchemaNode): Serializer<unknown> => {
  const writer = new JsonWriter(node);
  const forBytes = new MethodChooser('bytes');
  const forText = new MethodChooser('text');
  // Cast: where there is a `Buffer`, the bytes are one.
  const write = (output: unknown, run?: WriteOptions): Bytes =>
    writer.bytes(output, run, forBytes) as Bytes;
  return Object.assign(write, {
    text: (output: unknown, run?: WriteOptions): string => writer.text(output, run, forText),
    precompile: (): void => writer.precompile(),
  });
});

/**
 * The function that writes a schema's outputs as JSON, with only the declared keys. A wrong value
 * throws a `SchemaError`.
 *
 * @example
 * const write = serializer(nested({ name: string() }));
 * const row = { name: 'Ada', passwordHash: 'secret' };
 * write.text(row); // {"name":"Ada"}
 */
export function serializer<Schema extends AnySchema>(
  schema: Schema,
): Serializer<InferWritten<Schema>> {
  return serializerOf(toNode(schema, 'serializer'));
}
