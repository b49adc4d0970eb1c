import assert from 'node:assert/strict';
import { loadIntegration } from '../apps/index.js';
import { ID, requestFor } from '../data/boot-routes.js';
import { retainedMemory } from '../lib/memory.js';
import { median } from '../lib/rounds.js';

const PROBED_ROUTES = 20;

async function timeRequest(app, route) {
  const request = requestFor(route);
  const start = performance.now();
  const response = await app.inject(request);
  const milliseconds = performance.now() - start;
  assert.deepEqual(response.json(), { id: ID, ...request.payload });
  return milliseconds;
}

async function timeRequests(app) {
  // Takes the cost of loading `inject` itself out of the first timed request.
  await app.inject({ method: 'POST', url: '/plain', payload: {} });
  const coldest = await timeRequest(app, 0);
  const [first, second] = [[], []];
  for (let route = 1; route < PROBED_ROUTES; route++) {
    first.push(await timeRequest(app, route));
    second.push(await timeRequest(app, route));
  }
  return { coldest, first: median(first), second: median(second) };
}

function verifyDocument(document, routeCount) {
  for (let route = 0; route < routeCount; route++) {
    const { requestBody, responses } = document.paths[`/things${route}/{id}`].post;
    for (const { content } of [requestBody, responses[200]]) {
      assert.equal(content['application/json'].schema.properties[`name${route}`].maxLength, 100);
    }
  }
}

/** Boots an app of routes with their own schemas, and measures that and its first requests. */
export async function boot(name, routeCount) {
  const { createApp, routeSchema, documentOf } = await loadIntegration(name);
  const handler = async ({ params, body }) => ({ id: params.id, ...body, undeclared: true });

  const start = performance.now();
  const app = await createApp();
  app.post('/plain', async () => ({}));
  for (let route = 0; route < routeCount; route++) {
    app.post(`/things${route}/:id`, { schema: routeSchema(`name${route}`) }, handler);
  }
  await app.ready();
  const document = documentOf(app);
  const milliseconds = performance.now() - start;
  const { heap } = await retainedMemory();

  const requests = await timeRequests(app);
  verifyDocument(document, routeCount);
  assert.equal((await app.inject(requestFor(routeCount - 1, { quantity: 0 }))).statusCode, 400);
  return { milliseconds, heap, ...requests };
}
