import * as Schema from 'stipule/core';
import { OpenAPI } from 'stipule/openapi';

export const Id = Schema.integer({ min: 1 });
export const Category = Schema.oneOf(['tea', 'coffee', 'equipment']);
export const Cents = Schema.integer({ min: 0, detail: 'In euro cents.' });
export const Email = Schema.email({ maxLength: 254 });
const Line = Schema.string({ trim: true, minLength: 1, maxLength: 100 });

export const Product = Schema.plugin(
  Schema.nested({
    id: Id,
    name: Line,
    category: Category,
    price: Cents.with({ max: 1_000_000 }),
    stock: Schema.integer({ min: 0, default: 0 }),
  }),
  OpenAPI({ name: 'Product' }),
);
export type Product = Schema.InferSchema<typeof Product>;

export const ProductParams = Schema.nested({ id: Id });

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

export const OrderParams = Schema.nested({ id: Schema.uuid() });

/** All that a client may see of a customer. The store's record holds more. */
export const Customer = Schema.plugin(
  Schema.nested({ id: Schema.uuid(), name: Line, email: Email, joinedAt: Schema.date() }),
  OpenAPI({ name: 'Customer' }),
);
export type Customer = Schema.InferSchema<typeof Customer>;
