import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import bearerAuth from '@fastify/bearer-auth';
import compress from '@fastify/compress';
import rateLimit from '@fastify/rate-limit';
import fastifyStatic from '@fastify/static';
import websocket from '@fastify/websocket';
import { list, nested, string } from '@stipule/core';
import { binary, empty, Problem } from '@stipule/fastify';
import t from 'tap';
import WebSocket from 'ws';
import { assertProblem, createApp, listen } from '../support/app.js';
import { serve } from '../support/responses.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };

for (const [name, others] of Object.entries({
  'default: Problem': { default: Problem },
  '304: empty()': { 304: empty() },
})) {
  t.test(`@fastify/static answers 304, 206 and 416 under ${name}`, async (t) => {
    const app = await createApp(t);
    await app.register(fastifyStatic, { root: t.testdir({ 'a.txt': '0123456789' }), serve: false });
    const schema = { response: { 200: binary(), ...others } };
    app.get('/:name', { schema }, ({ params }, reply) => reply.sendFile(params.name));
    const get = (headers, method) => app.inject({ url: '/a.txt', headers, method });

    const { etag } = (await get({})).headers;
    const cached = await get({ 'if-none-match': etag });
    t.strictSame([cached.statusCode, cached.body, cached.headers.etag], [304, '', etag]);
    const part = await get({ range: 'bytes=2-4' });
    t.strictSame(
      [part.statusCode, part.body, part.headers['content-range']],
      [206, '234', 'bytes 2-4/10'],
    );
    t.equal((await get({ range: 'bytes=20-' })).statusCode, 416);
    t.equal((await get({ 'if-match': '"other"' })).statusCode, 412);
    t.equal((await get({}, 'HEAD')).statusCode, 200);
    t.equal((await app.inject('/missing.txt')).statusCode, 404);
  });
}

for (const status of ['401', '4xx', 'default']) {
  t.test(`the 401 of @fastify/bearer-auth is a problem under ${status}: Problem`, async (t) => {
    const setUp = (app) => app.register(bearerAuth, { keys: ['key'] });
    const answer = await serve(t, { 200: User, [status]: Problem }, t.fail, { setUp });
    assertProblem(t, answer, 401, 'missing authorization header');
    t.ok(Problem.tryValidate(answer.json()));
    t.match(answer.log, [{ status: 401 }]);
  });
}

t.test('the 401 of @fastify/bearer-auth stays a 401 under another format', async (t) => {
  const setUp = (app) => app.register(bearerAuth, { keys: ['key'] });
  const answer = await serve(t, { 401: nested({ message: string() }) }, t.fail, { setUp });
  t.strictSame([answer.statusCode, answer.json().title], [401, 'Unauthorized']);
});

t.test('a plain object that @fastify/rate-limit throws becomes a whole problem', async (t) => {
  const errorResponseBuilder = () => ({ statusCode: 429, message: 'Slow down', key: 'secret' });
  const setUp = (app) => app.register(rateLimit, { max: 0, errorResponseBuilder });
  for (const response of [{ '4xx': Problem }, { 200: User }]) {
    const answer = await serve(t, response, t.fail, { setUp });
    t.strictSame(answer.json(), {
      type: 'about:blank',
      title: 'Too Many Requests',
      status: 429,
      detail: 'Slow down',
    });
    t.match(answer, { statusCode: 429, headers: { 'retry-after': /^\d+$/ } });
  }
});

for (const responses of ['enforce', 'log']) {
  t.test(`reply.compress filters, under responses: ${responses}`, async (t) => {
    const setUp = (app) => app.register(compress, { global: false });
    const request = { setUp, options: { responses }, headers: { 'accept-encoding': 'gzip' } };
    for (const length of [1, 200, 50_000]) {
      const send = (reply) => reply.compress(Array(length).fill(row));
      const answer = await serve(t, { 200: list(User) }, send, request);
      const text = length === 1 ? answer.body : gunzipSync(answer.rawPayload).toString();
      t.equal(text, JSON.stringify(Array(length).fill({ name: 'Ada' })));
      t.strictSame([answer.type, answer.log], ['application/json; charset=utf-8', []]);
    }
    const wrong = await serve(
      t,
      { 200: User },
      (reply) => reply.compress({ hash: 'secret' }),
      request,
    );
    t.equal(wrong.statusCode, responses === 'log' ? 200 : 500);
    t.notMatch(wrong.body, 'secret');
  });
}

t.test('reply.compress checks text of any length, and then compresses it', async (t) => {
  const csv = (schema) => ({ content: { 'text/csv': { schema } } });
  for (const global of [false, true]) {
    const setUp = (app) => app.register(compress, { global });
    const request = { setUp, headers: { 'accept-encoding': 'gzip' } };
    for (const length of [1, 500, 500_000]) {
      const text = 'a,b\n'.repeat(length);
      const send = (reply) => reply.compress(text);
      const cases = [
        [csv(string()), send, /^text\/csv/, text],
        [csv(string()), (reply) => send(reply.type('text/csv')), /^text\/csv/, text],
        [binary('text/csv'), send, /^text\/csv/, text],
        [string(), send, /^application\/json/, JSON.stringify(text)],
        [string(), (reply) => reply.compress(reply.serialize(text)), /json/, JSON.stringify(text)],
      ];
      for (const [declared, handler, type, expected] of cases) {
        const answer = await serve(t, { 200: declared }, handler, request);
        t.match(answer, { statusCode: 200, type });
        const body = length === 1 ? answer.body : gunzipSync(answer.rawPayload).toString();
        t.ok(body === expected && answer.log.length === 0);
      }
      const wrong = await serve(t, { 200: csv(string({ maxLength: 2 })) }, send, request);
      t.strictSame([wrong.json().status, wrong.log[0].issues[0].code], [500, 'maxLength']);
    }
  }
});

t.test('reply.compress filters text that holds JSON, under responses: log', async (t) => {
  const setUp = (app) => app.register(compress, { global: false });
  const request = { setUp, options: { responses: 'log' }, headers: { 'accept-encoding': 'gzip' } };
  const json = JSON.stringify(Array(200).fill(row));
  const answer = await serve(t, { 200: list(User) }, (reply) => reply.compress(json), request);
  t.strictSame(JSON.parse(gunzipSync(answer.rawPayload)), Array(200).fill({ name: 'Ada' }));

  const sendBytes = (reply) => reply.type('application/json').compress(Buffer.from(json));
  const fromBytes = await serve(t, { 200: list(User) }, sendBytes, request);
  t.strictSame(JSON.parse(gunzipSync(fromBytes.rawPayload)), Array(200).fill({ name: 'Ada' }));
});

t.test('@fastify/websocket upgrades, and its 404 for plain HTTP stays', async (t) => {
  const app = await createApp(t);
  await app.register(websocket);
  const schema = { querystring: User, response: { 200: User, default: Problem } };
  app.get('/', { schema, websocket: true }, (socket, { query }) => socket.send(query.name));
  const origin = (await listen(app)).replace('http', 'ws');

  const socket = new WebSocket(`${origin}/?name=Ada`);
  t.equal(String((await once(socket, 'message'))[0]), 'Ada');
  socket.terminate();
  await t.rejects(once(new WebSocket(origin), 'open'), /400/);
  t.strictSame((await app.inject('/?name=Ada')).json(), {
    type: 'about:blank',
    title: 'Not Found',
    status: 404,
  });
});
