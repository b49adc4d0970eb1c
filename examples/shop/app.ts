import { randomUUID } from 'node:crypto';
import stipule from 'stipule/fastify';
import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { customerRoutes } from './customers.js';
import { translate } from './messages.js';
import { orderRoutes } from './orders.js';
import { photoRoutes } from './photos.js';
import { productRoutes } from './products.js';
import { progressRoutes } from './progress.js';
import { createSchemes } from './sign-in.js';
import { staffRoutes } from './staff.js';
import { createStore, type Store } from './store.js';

/** Builds the shop without listening, for the server, the tests and the `stipule` command. */
export async function buildApp(
  options: FastifyServerOptions = {},
  staffToken: string = randomUUID(),
  store: Store = createStore(staffToken),
): Promise<FastifyInstance> {
  const app = Fastify(options);

  await app.register(stipule, {
    logging: true,
    messages: translate,
    openapi: {
      info: {
        title: 'Shop',
        version: '1.0.0',
        description: 'A small shop. Every request and answer is checked against this document.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
      tags: [
        { name: 'products', description: 'The catalogue' },
        { name: 'orders', description: 'Buying' },
        { name: 'customers', description: 'Signing up and in' },
        { name: 'staff', description: 'The back office' },
      ],
    },
  });

  const shop = { store, schemes: createSchemes(store) };
  await app.register(productRoutes, shop);
  await app.register(photoRoutes, shop);
  await app.register(orderRoutes, shop);
  await app.register(progressRoutes, shop);
  await app.register(customerRoutes, shop);
  await app.register(staffRoutes, shop);
  return app;
}
