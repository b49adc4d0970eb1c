import stipule from 'stipule/fastify';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { customerRoutes } from './customers.js';
import { orderRoutes } from './orders.js';
import { photoRoutes } from './photos.js';
import { productRoutes } from './products.js';
import { createStore } from './store.js';

/** Builds the shop without listening, for the server, the tests and the `stipule` command. */
export async function buildApp(options: FastifyServerOptions = {}): Promise<FastifyInstance> {
  const app = Fastify(options);

  await app.register(stipule, {
    logging: true,
    openapi: {
      info: {
        title: 'Shop',
        version: '1.0.0',
        description: 'A small shop. Every request and answer is checked against this document.',
      },
      tags: [
        { name: 'products', description: 'The catalogue' },
        { name: 'orders', description: 'Buying' },
        { name: 'customers', description: 'Signing up and in' },
      ],
    },
  });

  const store = createStore();
  await app.register(productRoutes, { store });
  await app.register(photoRoutes, { store });
  await app.register(orderRoutes, { store });
  await app.register(customerRoutes, { store });
  return app;
}
