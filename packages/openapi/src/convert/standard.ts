import { pluginTools, reflection, type Validator } from '@stipule/core';
import { invalidOptions } from '../invalid-options.js';
import { toJsonSchema } from './to-json-schema.js';
import type { Io, JsonSchema, Target } from '../json-schema/types.js';

/** What the converters of Standard JSON Schema take. A target that is not known throws. */
export interface StandardJsonSchemaOptions {
  readonly target: Target | (string & {});
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** The part that `withJsonSchema` adds to a schema. */
export interface StandardJsonSchema {
  readonly '~standard': {
    readonly jsonSchema: Readonly<Record<Io, (options: StandardJsonSchemaOptions) => JsonSchema>>;
  };
}

const DECODING_KINDS = ['datetime.date', 'primitive.bigint', 'format.bytes'];

/** Whether what a schema's `validate` returns is not the JSON that its serializer writes. */
function differsFromWire(schema: Validator): boolean {
  const { readOnly, writeOnly } = reflection.getOptions<Record<string, unknown>>(schema);
  return (
    Boolean(readOnly ?? writeOnly) ||
    reflection.getKindTraits(schema).isOpaque ||
    !reflection.hasJsonForm(schema) ||
    DECODING_KINDS.includes(reflection.getValidatorId(schema)) ||
    reflection.getConstants(schema)?.some((value) => typeof value === 'bigint') === true
  );
}

function convertersOf(schema: Validator): StandardJsonSchema['~standard'] {
  function convert(io: Io, { target }: StandardJsonSchemaOptions): JsonSchema {
    // In Standard JSON Schema, the output is what `validate` returns.
    if (io === 'output' && reflection.someSchema(schema, differsFromWire)) {
      throw invalidOptions(
        'JSON Schema cannot describe what this schema returns, since it has a date, a bigint, ' +
          'bytes, a codec or a one-way field. For the JSON that it writes, call ' +
          "toJsonSchema(schema, { io: 'output' }).",
      );
    }
    // Cast: `toJsonSchema` checks the target.
    return toJsonSchema(schema, { io, target: target as Target });
  }
  return {
    jsonSchema: {
      input: (options) => convert('input', options),
      output: (options) => convert('output', options),
    },
  };
}

/**
 * A copy of a schema that also has the Standard JSON Schema interface, for tools that ask for it.
 *
 * @example
 * withJsonSchema(User)['~standard'].jsonSchema.input({ target: 'draft-07' });
 */
export function withJsonSchema<Schema extends Validator>(
  schema: Schema,
): Schema & StandardJsonSchema {
  // Cast: core's type for the copy does not know what the extension adds.
  return pluginTools.extendStandard(schema, convertersOf) as Schema & StandardJsonSchema;
}
