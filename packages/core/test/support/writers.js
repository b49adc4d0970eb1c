import { JsonWriter } from '../../dist/operations/serializer.js';

/** A serializer picks its method by itself, and only takes the buffer once it is hot. */
export const METHODS = ['stringify', 'buffer'];

/** What `serializer(schema)` gives, but held to one method. */
export function serializerBy(method, schema) {
  const writer = new JsonWriter(schema);
  const chooser = { next: () => method, record() {} };
  return Object.assign((value, run) => writer.bytes(value, run, chooser), {
    text: (value, run) => writer.text(value, run, chooser),
  });
}

const known = new WeakMap();

/** A serializer for each method. */
export function serializersOf(schema) {
  if (!known.has(schema)) {
    known.set(
      schema,
      METHODS.map((method) => serializerBy(method, schema)),
    );
  }
  return known.get(schema);
}
