import { once } from 'node:events';
import * as Schema from 'stipule/core';
import { event, events, type StipulePlugin, streamSignal } from 'stipule/fastify';
import { NotFound } from './errors.js';
import { OrderParams } from './schemas.js';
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

  app.get(
    '/orders/:id/progress',
    {
      schema: {
        operationId: 'followOrder',
        summary: "Follow an order's progress",
        tags: ['orders'],
        auth: false,
        params: OrderParams,
        response: { 200: Progress },
        errors: [NotFound],
      },
    },
    async (request, reply) => {
      // Checked first, since the status leaves as soon as the stream is returned.
      const order = store.orders.get(request.params.id);
      if (!order) throw new NotFound({ resource: 'order' });
      return follow(order, streamSignal(reply));
    },
  );
};
