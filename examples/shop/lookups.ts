import * as Schema from 'stipule/core';
import { NotFound } from './errors.js';
import { Id } from './schemas.js';
import type { Store } from './store.js';

/** The defaults for routes that are about one product. An unknown `:id` reaches no handler. */
export function oneProduct(store: Store) {
  return {
    params: Schema.nested({ id: Id }),
    errors: [NotFound],
    resolve({ params }: { params: { id: number } }) {
      const product = store.products.get(params.id);
      if (!product) throw new NotFound({ resource: 'product' });
      return { product };
    },
  };
}

/** The same for one order. */
export function oneOrder(store: Store) {
  return {
    params: Schema.nested({ id: Schema.uuid() }),
    errors: [NotFound],
    resolve({ params }: { params: { id: string } }) {
      const order = store.orders.get(params.id);
      if (!order) throw new NotFound({ resource: 'order' });
      return { order };
    },
  };
}
