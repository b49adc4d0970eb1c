import * as Schema from 'stipule/core';
import { defineError } from 'stipule/fastify';
import { Id } from './schemas.js';

export const NotFound = defineError('NotFound', {
  status: 404,
  title: 'There is no such thing',
  fields: { resource: Schema.oneOf(['product', 'photo', 'order']) },
});

export const OutOfStock = defineError('OutOfStock', {
  status: 409,
  title: 'Too little is in stock',
  fields: { productId: Id },
});

export const AlreadySent = defineError('AlreadySent', {
  status: 409,
  title: 'The order has been sent',
});

export const EmailTaken = defineError('EmailTaken', {
  status: 409,
  title: 'This email address has an account',
});

export const WrongPassword = defineError('WrongPassword', {
  status: 401,
  title: 'The email address or the password is wrong',
});

export const BadDelivery = defineError('BadDelivery', {
  status: 422,
  title: 'A line is not the id of a product and a quantity',
  fields: { line: Schema.integer({ min: 1 }) },
});
