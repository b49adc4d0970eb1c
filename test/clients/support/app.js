import * as Schema from '@stipule/core';
import stipule, { binary, defineError, empty, events, jsonLines } from '@stipule/fastify';
import Fastify from 'fastify';
import { declareAuthRoutes } from './auth-routes.js';
import { isFile, ROUTES } from './routes.js';

const PARTS = {
  path: 'params',
  query: 'query',
  header: 'headers',
  cookie: 'cookies',
  body: 'body',
};

const Item = Schema.nested({ id: Schema.integer() });

const OutOfStock = defineError('OutOfStock', {
  status: 409,
  title: 'Too little is in stock',
  fields: { productId: Schema.integer() },
});
const PriceChanged = defineError('PriceChanged', {
  status: 409,
  title: 'The price has changed',
  fields: { price: Schema.number() },
});

/** A value with its files read, in the form that `sent` has. */
export async function readFiles(value) {
  if (value instanceof File) {
    return { file: value.name, type: value.type, text: await value.text() };
  }
  if (Buffer.isBuffer(value)) return value.toString();
  if (Array.isArray(value)) return Promise.all(value.map(readFiles));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(async ([key, each]) => [key, await readFiles(each)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** What the handler of a route must get, for what a client sends. */
export function expectedFor(sent) {
  return isFile(sent.body) ? { body: sent.body.text } : sent;
}

function declareEchoRoutes(app) {
  for (const [operationId, { url = `/${operationId}`, schema, sent }] of Object.entries(ROUTES)) {
    app.route({
      method: schema.body ? 'POST' : 'GET',
      url,
      schema: { operationId, summary: operationId, ...schema, response: { 204: empty() } },
      async handler(request, reply) {
        const [location] = Object.keys(sent);
        let value = request[PARTS[location]];
        if (location === 'header') {
          value = Object.fromEntries(Object.keys(sent.header).map((name) => [name, value[name]]));
        }
        app.received.set(operationId, { [location]: await readFiles(value) });
        return reply.code(204).send();
      },
    });
  }
}

function declareResponseRoutes(app) {
  const get = (operationId, schema, handler) =>
    app.get(
      `/${operationId}`,
      { schema: { operationId, summary: operationId, ...schema } },
      handler,
    );
  get('download', { response: { 200: binary('image/png') } }, () => Buffer.from('pixels'));
  get('conflict', { response: { 200: Item }, errors: [OutOfStock, PriceChanged] }, () => {
    throw new OutOfStock({ productId: 7 });
  });
  get('exportItems', { response: { 200: jsonLines(Item) } }, () => [{ id: 1 }, { id: 2 }]);
  const progress = events({ packed: Item, sent: Schema.nested({ carrier: Schema.string() }) });
  get('progress', { response: { 200: progress } }, async function* () {
    yield { event: 'packed', data: { id: 1 } };
  });
}

/** The app that the tools are tried on. `app.received` has what each handler last got. */
export async function createApp(t, version) {
  const app = Fastify({ forceCloseConnections: true });
  t.teardown(() => app.close());
  app.decorate('received', new Map());
  await app.register(stipule, {
    openapi: {
      info: { title: 'Clients', version: '1.0.0' },
      version,
      servers: [{ url: '/', name: 'here' }],
      security: [],
    },
  });
  declareEchoRoutes(app);
  declareResponseRoutes(app);
  declareAuthRoutes(app);
  return app;
}

/** Starts the app on a free loopback port and gives its origin. */
export function listen(app) {
  return app.listen({ host: '127.0.0.1', port: 0 });
}
