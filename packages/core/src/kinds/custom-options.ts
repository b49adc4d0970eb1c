import { expectedType } from '../analysis/expected.js';
import { type SchemaNode, isNode } from '../schema/node.js';
import {
  ANYTHING,
  type OptionSpec,
  type OptionSpecs,
  invalidArgument,
} from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import { compiledSchema } from '../validator/validator.js';
import { type Dictionary, isArray, isPlainObject, mapProperties } from '../values/objects.js';

const LABEL = 'value';

/** The specs for the `options` of `defineKind`: a schema for each option, or only their names. */
export function toOptionSpecs(options: unknown): OptionSpecs {
  if (isArray(options)) return Object.fromEntries(options.map((name) => [String(name), ANYTHING]));
  if (!isPlainObject(options)) {
    throw invalidArgument('defineKind', 'schemas by name, or names, in "options"', options);
  }
  return mapProperties(options, (schema, name) =>
    specOf(toNode(schema, 'defineKind', `a schema for the option "${name}"`)),
  );
}

/** The settings that the schemas in the `options` of `defineKind` have as their defaults. */
export function defaultSettings(options: unknown): Dictionary {
  const settings: Dictionary = {};
  for (const [name, schema] of Object.entries(isPlainObject(options) ? options : {})) {
    if (isNode(schema) && schema.options.default !== undefined) {
      settings[name] = compiledSchema(schema).validate(undefined);
    }
  }
  return settings;
}

function specOf(node: SchemaNode): OptionSpec {
  const schema = compiledSchema(node.withExactly({ ...node.options, label: LABEL }));
  const expected = expectedType(node, false);
  return {
    expected,
    accepts: (setting) => schema.tryValidate(setting),
    explain(setting) {
      const [issue] = schema.check(setting).issues ?? [];
      if (issue === undefined) return `must be ${expected}`;
      const isOnWhole = issue.path.length === 0 && issue.message.startsWith(`${LABEL} `);
      return isOnWhole ? issue.message.slice(LABEL.length + 1) : `is not valid (${issue.message})`;
    },
  };
}
