import * as Schema from 'stipule/core';
import { OpenAPI } from 'stipule/openapi';

export const Id = Schema.integer({ min: 1 });
export const Category = Schema.oneOf(['tea', 'coffee', 'equipment']);
export const Cents = Schema.integer({ min: 0, detail: 'In euro cents.' });
export const Email = Schema.email({ maxLength: 254 });
const Line = Schema.string({ trim: true, minLength: 1, maxLength: 100 });

/** The body of a request and of a response alike. Only a response has the `id`. */
export const Product = Schema.plugin(
  Schema.nested({
    id: Id.with({ readOnly: true }),
    name: Line,
    category: Category,
    price: Cents.with({ max: 1_000_000 }),
    stock: Schema.integer({ min: 0, default: 0 }),
  }),
  OpenAPI({ name: 'Product' }),
);
export type Product = Schema.InferSchema<typeof Product> & { id: number };

export const Address = Schema.plugin(
  Schema.nested({
    street: Line,
    city: Line,
    country: Schema.string({ match: /^[A-Z]{2}$/, detail: 'A two-letter code, such as DE.' }),
  }),
  OpenAPI({ name: 'Address' }),
);

export const Order = Schema.plugin(
  Schema.nested({
    id: Schema.uuid(),
    email: Email,
    lines: Schema.list(
      Schema.nested({ productId: Id, quantity: Schema.integer({ min: 1 }), price: Cents }),
    ),
    shipTo: Address.with({ optional: true }),
    total: Cents,
    placedAt: Schema.date(),
  }),
  OpenAPI({ name: 'Order' }),
);
export type Order = Schema.InferSchema<typeof Order>;

export const Password = Schema.plugin(
  Schema.string({ maxLength: 200, sensitive: true }),
  OpenAPI({ format: 'password' }),
);

/** What a client sends to sign up, and all that it may see. The store's record holds more. */
export const Customer = Schema.plugin(
  Schema.nested({
    id: Schema.uuid({ readOnly: true }),
    name: Line,
    email: Email,
    password: Password.with({ minLength: 12, writeOnly: true }),
    joinedAt: Schema.date({ readOnly: true }),
  }),
  OpenAPI({ name: 'Customer' }),
);
