import Fastify from 'fastify';
import { setImmediate } from 'node:timers/promises';
import stipule from '../../../../packages/fastify/dist/index.js';
import * as Schema from '../../../../packages/core/dist/index.js';
import { declareAwkwardRoutes } from '../../../../packages/fastify/test/support/awkward-routes.js';
import { buildApp } from '../../../dist/shop/app.js';
import { createStore } from '../../../dist/shop/store.js';
import { STAFF_TOKEN } from './shop.js';

const report = { serverErrors: 0, longestLogLine: 0 };
const write = (line) => (report.longestLogLine = Math.max(report.longestLogLine, line.length));
const options = { logger: { level: 'warn', stream: { write } } };

// The awkward routes share one handler, which echoes the path. These need answers that fit.
const ANSWERS = {
  '/trees': ({ body }) => body,
  '/pets': ({ body }, reply) =>
    reply
      .header('x-count', 1)
      .code(body ? 200 : 204)
      .send(body),
  '/bytes': ({ body }) => body,
  '/pair': ({ body }) => String(body),
};

async function buildAwkwardApp() {
  const app = Fastify(options);
  app.addHook('onRoute', (route) => void (route.handler = ANSWERS[route.url] ?? route.handler));
  await app.register(stipule, { logging: true });
  await declareAwkwardRoutes(app);
  const body = Schema.record(Schema.string(), Schema.list(Schema.integer()));
  app.post('/scores', { schema: { body, response: { 200: body } } }, (request) => request.body);
  return app;
}

async function listen(app) {
  await app.listen({ host: '127.0.0.1', port: 0 });
  app.server.prependListener('request', (_request, response) => {
    response.once('close', () => (report.serverErrors += Number(response.statusCode >= 500)));
  });
  return app.server.address().port;
}

const store = createStore(STAFF_TOKEN);
const shop = await buildApp(options, STAFF_TOKEN, store);
const ports = { shop: await listen(shop), awkward: await listen(await buildAwkwardApp()) };
process.send({ ports, document: shop.openapi() });

/** The shop keeps every new product and customer, which would read as a leak. */
function resetStore() {
  for (const [name, initial] of Object.entries(createStore(STAFF_TOKEN))) {
    if (!(initial instanceof Map)) continue;
    store[name].clear();
    for (const [key, value] of initial) store[name].set(key, value);
  }
}

process.on('message', async () => {
  resetStore();
  for (let pass = 0; pass < 3; pass++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, rss } = process.memoryUsage();
  const [heap, resident] = [heapUsed, rss].map((bytes) => Number((bytes / 2 ** 20).toFixed(1)));
  process.send({ ...report, heap, resident });
});
process.on('disconnect', () => process.exit());
