import type { Io, PlainSchema } from '@stipule/openapi';

/** What other schema libraries offer for turning their schemas into JSON Schema. */
interface ForeignSchema {
  isFluentSchema?: boolean;
  valueOf(): object;
  '~standard'?: { jsonSchema?: Record<Io, (options: { target: string }) => object> };
}

/** The JSON Schema of a schema that is not Stipule's; undefined if it has none to give. */
export function readForeignSchema(schema: unknown, io: Io): PlainSchema | undefined {
  if (typeof schema === 'boolean') return schema;
  if (schema === undefined || schema === null) return true;

  // Cast: any object, whose members are all tested before use.
  const foreign = schema as ForeignSchema;
  if (foreign.isFluentSchema) return foreign.valueOf();
  if (foreign['~standard'] === undefined) return isPlainData(foreign) ? foreign : undefined;
  try {
    return foreign['~standard'].jsonSchema?.[io]({ target: 'draft-07' });
  } catch {
    // Standard JSON Schema lets a library throw for a schema that it cannot convert.
    return undefined;
  }
}

function isPlainData(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
