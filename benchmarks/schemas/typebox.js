import Type from 'typebox';
import { translator } from './translate.js';

const constraints = ({ type, nullable, items, ...keywords }) => keywords;
const formatted = (format) => () => Type.String({ format });

export const build = translator({
  string: (model) => Type.String(constraints(model)),
  integer: (model) => Type.Integer(constraints(model)),
  number: (model) => Type.Number(constraints(model)),
  boolean: () => Type.Boolean(),
  formats: {
    uuid: formatted('uuid'),
    email: formatted('email'),
    'date-time': formatted('date-time'),
  },
  literal: (value) => Type.Literal(value),
  enum: (values) => Type.Enum(values),
  nullable: (schema) => Type.Union([schema, Type.Null()]),
  array: (item, model) => Type.Array(item, constraints(model)),
  object: (fields) => Type.Object(fields),
  union: (members) => Type.Union(members),
});
