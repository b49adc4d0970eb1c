import swagger from '@fastify/swagger';
import { integer, lazy, literal, nested, string, union } from '@stipule/core';
import { form } from '@stipule/fastify';
import t from 'tap';
import { createApp } from '../support/app.js';

const SIZE = 5000;
const echo = async ({ body }) => body;

/** Schemas that each link to the next, and the last to the first. */
function createRing(lastFields = {}) {
  const ring = Array.from({ length: SIZE }, (_, index) =>
    nested({
      id: integer({ max: SIZE + index }),
      next: lazy(() => ring[(index + 1) % SIZE], { optional: true }),
      ...(index === SIZE - 1 && lastFields),
    }),
  );
  return ring[0];
}

t.test('a ring of 5,000 schemas boots in every part', async (t) => {
  const Ring = createRing();
  const app = await createApp(t);
  app.post('/', { schema: { querystring: Ring, body: Ring, response: { 200: Ring } } }, echo);
  app.post('/form', { schema: { body: form(Ring) } }, echo);
  const payload = { id: 1, next: { id: 2, hash: 'secret' } };
  const answer = await app.inject({ method: 'POST', url: '/?id=1&next[id]=2', payload });
  t.equal(answer.body, '{"id":1,"next":{"id":2}}');
});

t.test('@fastify/swagger gets the start of the ring written out', async (t) => {
  const app = await createApp(t);
  await app.register(swagger, { openapi: {} });
  await app.post('/', { schema: { body: createRing() } }, echo).ready();
  const { schema } = app.swagger().paths['/'].post.requestBody.content['application/json'];
  t.match(schema.properties.next.properties.next.properties, { id: { maximum: SIZE + 2 } });
});

t.test('a mistake at the far end of the ring is found', async (t) => {
  const password = string({ transforms: [() => '***'] });
  const app = await createApp(t);
  app.get('/', { schema: { response: { 200: createRing({ password }) } } }, echo);
  const error = await app.ready().catch((thrown) => thrown);
  t.match(error, { code: 'STIPULE_RESPONSE_NOT_WRITABLE', message: /next\.password/ });
  t.ok(error.message.length < 400, 'the path is cut short');
});

t.test('a union of 5,000 boots in every part', async (t) => {
  const Code = union(Array.from({ length: SIZE }, (_, index) => literal(`c${index}`)));
  const Coded = nested({ code: Code });
  const app = await createApp(t);
  const parts = { params: Coded, querystring: Coded, headers: Coded, body: Coded };
  app.post('/:code', { schema: { ...parts, response: { 200: Coded } } }, echo);
  const sent = { code: `c${SIZE - 1}` };
  const request = { method: 'POST', url: '/c0', query: sent, headers: sent, payload: sent };
  t.strictSame((await app.inject(request)).json(), sent);
});
