import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline';
import * as Schema from 'stipule/core';
import { binary, empty, jsonLines, type StipulePlugin } from 'stipule/fastify';
import { AlreadySent, BadDelivery } from './errors.js';
import { oneOrder } from './lookups.js';
import { Id, Order, type Product } from './schemas.js';
import type { ShopOptions } from './sign-in.js';

const DeliveryLine = Schema.tuple([Id, Schema.integer({ min: 1, max: 10_000 })]);

/** The back office: every route here needs the staff scope, by token or by cookie. */
export const staffRoutes: StipulePlugin<ShopOptions> = async (app, { store, schemes }) => {
  const staff = app.routeDefaults({
    auth: [schemes.Token.scopes('staff'), schemes.Cookie.scopes('staff')],
    tags: ['staff'],
  });

  staff.get(
    '/staff/orders',
    {
      schema: {
        operationId: 'exportOrders',
        summary: 'Export every order as JSON Lines',
        response: { 200: jsonLines(Order) },
      },
    },
    async function* () {
      yield* store.orders.values();
    },
  );

  await staff.register(async (child) => {
    child.routeDefaults(oneOrder(store)).post(
      '/staff/orders/:id/advance',
      {
        schema: {
          operationId: 'advanceOrder',
          summary: 'Pack an order, or send one that is packed',
          response: { 204: empty() },
          errors: [AlreadySent],
        },
      },
      async ({ resolved: { order }, principal }, reply) => {
        if (order.sent) throw new AlreadySent();
        const step = { at: new Date(), by: principal.name };
        if (order.packed) order.sent = { ...step, tracking: randomUUID() };
        else order.packed = step;
        store.changes.emit(order.id);
        return reply.code(204).send();
      },
    );
  });

  staff.post(
    '/staff/deliveries',
    {
      schema: {
        operationId: 'bookDelivery',
        summary: 'Add to the stock, from lines of "id,quantity"',
        body: binary('text/csv', { stream: true, maxSize: 10 * 1024 * 1024 }),
        response: { 200: Schema.nested({ lines: Schema.integer({ min: 0 }) }) },
        errors: [BadDelivery],
      },
    },
    async ({ body }) => {
      const delivered = new Map<Product, number>();
      let line = 0;
      for await (const text of createInterface({ input: body, crlfDelay: Infinity })) {
        line++;
        const result = DeliveryLine.check(text.split(','), { coerce: true });
        const product = result.ok && store.products.get(result.value[0]);
        if (!product) throw new BadDelivery({ line });
        delivered.set(product, (delivered.get(product) ?? 0) + result.value[1]);
      }
      for (const [product, quantity] of delivered) product.stock += quantity;
      return { lines: line };
    },
  );
};
