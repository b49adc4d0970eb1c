import { nested, string } from '@stipule/core';
import { Problem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp } from '../support/app.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const declaring = (response) => ({ schema: { response } });

t.test('a 404 is a problem, unless the app has a handler of its own', async (t) => {
  const app = await createApp(t);
  const own = { statusCode: 404, error: 'Not Found', message: 'Mine' };
  app.get('/call', (_request, reply) => reply.callNotFound());
  app.get('/sent', (_request, reply) => reply.code(404).send(own));
  app.register(
    async (child) => {
      child.setNotFoundHandler((_request, reply) => reply.code(404).send(own));
      child.get('/call', (_request, reply) => reply.callNotFound());
    },
    { prefix: '/own' },
  );
  assertProblem(t, await app.inject('/unknown'), 404, 'Route GET:/unknown not found');
  assertProblem(t, await app.inject('/call'), 404, /not found/);
  for (const url of ['/sent', '/own/unknown', '/own/call']) {
    t.strictSame((await app.inject(url)).json(), own);
  }

  const root = await createApp(t);
  root.register(async (child) =>
    child.setNotFoundHandler((_request, reply) => reply.code(404).send(own)),
  );
  t.strictSame((await root.inject('/unknown')).json(), own);
});

t.test('the problem for a 404 leaves out the query, which may hold a key', async (t) => {
  const app = await createApp(t);
  app.get('/call', (_request, reply) => reply.callNotFound());
  for (const path of ['/unknown', '/call']) {
    const { detail } = (await app.inject(`${path}?key=secret&next=/a?b`)).json();
    t.equal(detail, `Route GET:${path} not found`);
  }
  t.notMatch((await app.inject('/unknown;key=secret')).body, 'secret');
});

t.test('the answer of a not-found handler is held to the route that called it', async (t) => {
  async function answerTo(response, notFound, prepare) {
    const app = await createApp(t);
    prepare?.(app);
    app.setNotFoundHandler(notFound);
    app.get('/', declaring(response), (_request, reply) => reply.callNotFound());
    const { statusCode, body } = await app.inject('/');
    return [statusCode, body];
  }
  const sending = (status, payload) => (_request, reply) => reply.code(status).send(payload);
  const filtered = [404, '{"name":"Ada"}'];

  t.same(await answerTo({ 404: User }, sending(404, row)), filtered);
  t.same(await answerTo({ default: User }, sending(404, row)), filtered);
  t.same(await answerTo({ 200: User }, sending(404, row)), [
    404,
    '{"type":"about:blank","title":"Not Found","status":404}',
  ]);
  t.same(await answerTo({ 200: User }, sending(200, 'the app')), [200, 'the app']);
  const page = (_request, reply) => reply.code(404).type('text/html').send('<p>No');
  t.same(await answerTo({ 404: Problem }, page), [404, '<p>No']);

  const wrap = (app) => app.addHook('preSerialization', async (_q, _r, data) => ({ data }));
  t.same(await answerTo({ 404: nested({ data: User }) }, sending(404, row), wrap), [
    404,
    '{"data":{"name":"Ada"}}',
  ]);
  const slow = (app) => app.addHook('onSend', (_q, _r, _p, done) => void setImmediate(done));
  const forgetful = async (_request, reply) => void reply.code(404).send(row);
  t.same(await answerTo({ 404: User }, forgetful, slow), filtered);
});
