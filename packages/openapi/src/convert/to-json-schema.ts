import { reflection, type Validator } from '@stipule/core';
import { checkOptions, choiceSpec } from '@stipule/core/internal';
import { invalidOptions } from '../invalid-options.js';
import { isAnything } from '../json-schema/combine.js';
import { isolateReference } from '../json-schema/draft-07.js';
import { Registry } from '../json-schema/registry.js';
import type { JsonSchema, JsonSchemaOptions } from '../json-schema/types.js';
import { SchemaWriter, TARGETS } from '../json-schema/writer.js';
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
  const converted = new Converter({ registry, shared: [] }, { naming }).convert(schema, {
    io,
    coerce: false,
  });
  const isComponent = Object.keys(converted).join() === '$ref';
  const root = isComponent ? registry.get(converted.$ref ?? '') : undefined;
  const writer = new SchemaWriter(registry, target, { root });
  const written = writer.write(root?.read() ?? converted);
  const keyword = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const definitions = writer.finish((name) => `#/${keyword}/${name}`);
  if (isAnything(definitions)) return written;
  const whole = { ...written, [keyword]: definitions };
  return target === 'draft-2020-12' ? whole : isolateReference(whole);
}
