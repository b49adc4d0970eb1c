import { type } from 'arktype';
import { constraintsOf, translator } from './translate.js';

const methods = {
  minimum: (min) => ['atLeast', min],
  maximum: (max) => ['atMost', max],
  minLength: (length) => ['atLeastLength', length],
  maxLength: (length) => ['atMostLength', length],
  minItems: (length) => ['atLeastLength', length],
  pattern: (source) => ['matching', new RegExp(source)],
};
const constrained = (base, model) =>
  constraintsOf(model, methods).reduce((schema, [method, limit]) => schema[method](limit), base);

export const build = translator({
  string: (model) => constrained(type('string'), model),
  integer: (model) => constrained(type('number.integer'), model),
  number: (model) => constrained(type('number'), model),
  boolean: () => type('boolean'),
  formats: {
    uuid: () => type('string.uuid'),
    email: () => type('string.email'),
    'date-time': () => type('string.date.iso'),
  },
  literal: (value) => type.unit(value),
  enum: (values) => type.enumerated(...values),
  nullable: (schema) => schema.or('null'),
  array: (item, model) => constrained(item.array(), model),
  object: (fields) => type(fields),
  union: (members) => type.or(...members),
});
