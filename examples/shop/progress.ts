import { once } from 'node:events';
import * as Schema from 'stipule/core';
import { event, events, type StipulePlugin, streamSignal } from 'stipule/fastify';
import { oneOrder } from './lookups.js';
import type { ShopOptions } from './sign-in.js';
import type { OrderRecord } from './store.js';

const Moment = Schema.nested({ at: Schema.date() });

const Progress = events({
  placed: Moment,
  packed: Moment,
  sent: Schema.extend(Moment, { tracking: Schema.string() }),
});

/** An order's progress as server-sent events: the steps so far, then each as it happens. */
export const progressRoutes: StipulePlugin<ShopOptions> = async (app, { store }) => {
  async function* follow(order: OrderRecord, signal: AbortSignal) {
    // Each step also names the member of staff who took it, which the schema leaves out.
    yield event('placed', { at: order.placedAt });
    while (!order.packed) await once(store.changes, order.id, { signal });
    yield event('packed', order.packed);
    while (!order.sent) await once(store.changes, order.id, { signal });
    yield event('sent', order.sent);
  }

  app.routeDefaults(oneOrder(store)).get(
    '/orders/:id/progress',
    {
      schema: {
        operationId: 'followOrder',
        summary: "Follow an order's progress",
        tags: ['orders'],
        auth: false,
        response: { 200: Progress },
      },
    },
    async ({ resolved }, reply) => follow(resolved.order, streamSignal(reply)),
  );
};
