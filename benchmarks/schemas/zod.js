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

export function routeSchema(ownKey) {
  const fields = () => ({
    [ownKey]: z.string().min(1).max(100),
    email: z.email(),
    quantity: z.int().min(1),
    status: z.enum(['open', 'closed']),
    tags: z.array(z.string()),
    address: z.object({ street: z.string(), city: z.string() }),
  });
  return {
    params: z.object({ id: z.uuid() }),
    body: z.object(fields()),
    response: { 200: z.object({ id: z.uuid(), ...fields() }) },
  };
}
