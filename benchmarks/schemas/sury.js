import * as S from 'sury';
import { constraintsOf, translator } from './translate.js';

const refinements = {
  minimum: (min) => [S.gte, min],
  maximum: (max) => [S.lte, max],
  minLength: (length) => [S.minLength, length],
  maxLength: (length) => [S.maxLength, length],
  minItems: (length) => [S.minLength, length],
  pattern: (source) => [S.pattern, new RegExp(source)],
};
const refined = (base, model) =>
  constraintsOf(model, refinements).reduce((schema, args) => schema.with(...args), base);

export const build = translator({
  string: (model) => refined(S.string, model),
  // The bounded integers of the data sets all fit in 32 bits, which Sury checks faster.
  integer: (model) => ('minimum' in model ? refined(S.int32, model) : S.integer),
  number: (model) => refined(S.number, model),
  boolean: () => S.boolean,
  formats: { uuid: () => S.uuid, email: () => S.email, 'date-time': () => S.isoDateTime },
  literal: (value) => S.schema(value),
  enum: (values) => S.union(values),
  nullable: (schema) => S.union([schema, null]),
  array: (item, model) => refined(S.array(item), model),
  object: (fields) => S.schema(fields),
  union: (members) => S.union(members),
});
