import * as z from 'zod';
import { constraintsOf, translator } from './translate.js';

const checks = {
  minimum: z.gte,
  maximum: z.lte,
  minLength: z.minLength,
  maxLength: z.maxLength,
  minItems: z.minLength,
  pattern: (source) => z.regex(new RegExp(source)),
};
const checked = (schema, model) => schema.check(...constraintsOf(model, checks));

export const build = translator({
  string: (model) => checked(z.string(), model),
  integer: (model) => checked(z.int(), model),
  number: (model) => checked(z.number(), model),
  boolean: () => z.boolean(),
  formats: { uuid: z.uuid, email: z.email, 'date-time': () => z.iso.datetime({ offset: true }) },
  literal: (value) => z.literal(value),
  enum: (values) => z.enum(values),
  nullable: (schema) => schema.nullable(),
  array: (item, model) => checked(z.array(item), model),
  object: (fields) => z.object(fields),
  union: (members, tag) => z.discriminatedUnion(tag, members),
});

// Without `strict`, a schema that cannot be compiled would be timed uncompiled, unnoticed.
export const buildCompiled = (model) => z.compile(build(model), { strict: true });
