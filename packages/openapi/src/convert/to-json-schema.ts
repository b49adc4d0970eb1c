import { bigint, bytes, date, pluginTools, reflection, type Validator } from '@stipule/core';
import { checkOptions, choiceSpec } from '@stipule/core/internal';
import { invalidOptions } from '../invalid-options.js';
import { hasOnly, isAnything } from '../json-schema/combine.js';
import { isolateReference } from '../json-schema/dialects.js';
import { Registry } from '../json-schema/registry.js';
import type { Io, JsonSchema, JsonSchemaOptions, Target } from '../json-schema/types.js';
import { SchemaWriter, TARGETS } from '../json-schema/writer.js';
import { isKind } from '../metadata.js';
import { Converter } from './converter.js';

const SPECS = { io: choiceSpec('input', 'output'), target: choiceSpec(...TARGETS) };

/**
 * The JSON Schema of what a schema reads, or of what its serializer writes. Named and recursive
 * schemas inside it go under `$defs`, or under `definitions` in the older targets.
 *
 * @example
 * toJsonSchema(string({ maxLength: 80 })); // { type: 'string', maxLength: 80 }
 * toJsonSchema(User, { io: 'output', target: 'draft-07' });
 */
export function toJsonSchema(schema: Validator, options: JsonSchemaOptions = {}): JsonSchema {
  const { io = 'input', target = 'draft-2020-12' } = options;
  if (!reflection.isSchema(schema)) {
    throw invalidOptions('toJsonSchema() takes a Stipule schema first.');
  }
  checkOptions('toJsonSchema()', options, SPECS, { code: 'STIPULE_OPENAPI_OPTIONS' });

  const registry = new Registry();
  // A Schema Object of 3.0 cannot hold definitions, so only a cycle gets one.
  const naming = target === 'openapi-3.0' ? 'ignore' : undefined;
  const converter = new Converter({ registry, shared: [] }, { naming });
  const converted = converter.convert(schema, { io, coerce: false });
  const root = hasOnly(converted, '$ref') ? registry.get(converted.$ref ?? '') : undefined;
  const writer = new SchemaWriter(registry, target, { root });
  const written = writer.write(root?.read() ?? converted);
  const keyword = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const definitions = writer.finish((name) => `#/${keyword}/${name}`);
  if (isAnything(definitions)) return written;
  const whole = { ...written, [keyword]: definitions };
  return target === 'draft-2020-12' ? whole : isolateReference(whole);
}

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

/** Whether what a schema's `validate` returns is not the JSON that its serializer writes. */
function differsFromWire(schema: Validator): boolean {
  const { readOnly, writeOnly } = reflection.getOptions<Record<string, unknown>>(schema);
  return (
    Boolean(readOnly ?? writeOnly) ||
    reflection.getKindTraits(schema).isOpaque ||
    !reflection.hasJsonForm(schema) ||
    [date, bigint, bytes].some((create) => isKind(schema, create)) ||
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
