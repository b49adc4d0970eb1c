import { reflection, type Validator } from '@stipule/core';
import { getOpenAPI } from '@stipule/openapi';
import { ValueShape } from './value-shape.js';
import { walkInput } from './walk-input.js';

/**
 * A function that deletes a schema's `readOnly` fields from a value before it is validated;
 * undefined if the schema has none.
 */
export function readOnlyRemoverOf(schema: Validator): ((value: unknown) => void) | undefined {
  if (!reflection.someSchema(schema, (one) => getOpenAPI(one).readOnly === true)) return undefined;
  const root = ValueShape.of(schema);
  return (value) => {
    walkInput(value, root, undefined, ({ holder, key, shape }) => {
      if (shape.traits.isReadOnly && !Array.isArray(holder)) delete holder[key];
      return undefined;
    });
  };
}
