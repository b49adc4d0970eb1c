import * as Schema from 'stipule/core';
import { constraintsOf, translator } from './translate.js';

const options = {
  minimum: (min) => ['min', min],
  maximum: (max) => ['max', max],
  minLength: (length) => ['minLength', length],
  maxLength: (length) => ['maxLength', length],
  minItems: (length) => ['minLength', length],
  pattern: (source) => ['match', new RegExp(source)],
};
const optionsOf = (model) => Object.fromEntries(constraintsOf(model, options));

export const build = translator({
  string: (model) => Schema.string(optionsOf(model)),
  integer: (model) => Schema.integer(optionsOf(model)),
  number: (model) => Schema.number(optionsOf(model)),
  boolean: () => Schema.boolean(),
  formats: { uuid: Schema.uuid, email: Schema.email, 'date-time': Schema.datetimeISO },
  literal: (value) => Schema.literal(value),
  enum: (values) => Schema.oneOf(values),
  nullable: (schema) => schema.with({ nullable: true }),
  array: (item, model) => Schema.list(item, optionsOf(model)),
  object: (fields) => Schema.nested(fields),
  union: (members) => Schema.union(members),
});
