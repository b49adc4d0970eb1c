import { randomUUID } from 'node:crypto';
import * as Schema from 'stipule/core';
import { response, type StipulePlugin } from 'stipule/fastify';
import { OpenAPI } from 'stipule/openapi';
import { OutOfStock } from './errors.js';
import { oneOrder } from './lookups.js';
import { Address, Email, Id, Order } from './schemas.js';
import type { ShopOptions } from './sign-in.js';

/** Orders: a rule that asks the store, reported together with every other mistake. */
export const orderRoutes: StipulePlugin<ShopOptions> = async (app, { store }) => {
  const inCatalogue = Schema.test('inCatalogue', async (id: number) => store.hasProduct(id), {
    message: '${label} must be the id of a product',
  });

  const OrderLine = Schema.nested({
    productId: Id.with({ tests: [inCatalogue] }),
    quantity: Schema.integer({ min: 1, max: 100, default: 1 }),
  });

  const NewOrder = Schema.plugin(
    Schema.nested({
      email: Email,
      lines: Schema.list(OrderLine, { minLength: 1, maxLength: 50 }),
      shipTo: Address.with({ optional: true, detail: 'Leave it out to collect the order.' }),
    }),
    OpenAPI({
      name: 'NewOrder',
      examples: [{ email: 'buyer@example.com', lines: [{ productId: 1, quantity: 2 }] }],
    }),
  );

  app.routeDefaults({ auth: false, tags: ['orders'] });

  app.post(
    '/orders',
    {
      schema: {
        operationId: 'placeOrder',
        summary: 'Place an order',
        body: NewOrder,
        response: {
          201: response(Order, {
            description: 'The order is placed.',
            headers: { location: Schema.string({ detail: 'The path of the order.' }) },
          }),
        },
        errors: [OutOfStock],
      },
    },
    async ({ body }, reply) => {
      const lines = store.takeFromStock(body.lines);
      const total = lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
      const order = { ...body, id: randomUUID(), lines, total, placedAt: new Date() };
      store.orders.set(order.id, order);
      return reply.header('location', `/orders/${order.id}`).code(201).send(order);
    },
  );

  await app.register(async (child) => {
    child.routeDefaults(oneOrder(store)).get(
      '/orders/:id',
      {
        schema: {
          operationId: 'getOrder',
          summary: 'Get an order',
          response: { 200: Order },
        },
      },
      async ({ resolved }) => resolved.order,
    );
  });
};
