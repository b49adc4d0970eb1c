import { pluginTools, type Validator } from '@stipule/core';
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

function convertersOf(schema: Validator): StandardJsonSchema['~standard'] {
  // Cast: `toJsonSchema` checks the target.
  const converter =
    (io: Io) =>
    (options: StandardJsonSchemaOptions): JsonSchema =>
      toJsonSchema(schema, { io, target: options.target as Target });
  return { jsonSchema: { input: converter('input'), output: converter('output') } };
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
