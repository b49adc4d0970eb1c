import * as v from 'valibot';
import { constraintsOf, translator } from './translate.js';

const actions = {
  minimum: v.minValue,
  maximum: v.maxValue,
  minLength: v.minLength,
  maxLength: v.maxLength,
  minItems: v.minLength,
  pattern: (source) => v.regex(new RegExp(source)),
};

function piped(schema, model, ...first) {
  const steps = [...first, ...constraintsOf(model, actions)];
  return steps.length === 0 ? schema : v.pipe(schema, ...steps);
}

const formatted = (action) => () => v.pipe(v.string(), action());

export const build = translator({
  string: (model) => piped(v.string(), model),
  integer: (model) => piped(v.number(), model, v.integer()),
  number: (model) => piped(v.number(), model),
  boolean: () => v.boolean(),
  formats: {
    uuid: formatted(v.uuid),
    email: formatted(v.email),
    'date-time': formatted(v.isoTimestamp),
  },
  literal: (value) => v.literal(value),
  enum: (values) => v.picklist(values),
  nullable: (schema) => v.nullable(schema),
  array: (item, model) => piped(v.array(item), model),
  object: (fields) => v.object(fields),
  union: (members, tag) => v.variant(tag, members),
});
