import { Readable } from 'node:stream';
import compress from '@fastify/compress';
import { nested, string } from '@stipule/core';
import { binary, jsonLines, problem, Problem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, listen, logged } from '../support/app.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const declaring = (response) => ({ schema: { response } });

const STREAMS = {
  Node: (chunks) => Readable.from(chunks),
  web: (chunks) => Readable.toWeb(Readable.from(chunks)),
};

for (const [name, streamOf] of Object.entries(STREAMS)) {
  t.test(`a ${name} stream of objects, where no items are declared, ends no process`, async (t) => {
    const app = await createApp(t);
    const send = (status, chunks) => (_request, reply) => reply.code(status).send(streamOf(chunks));
    app.get('/201', declaring({ 200: jsonLines(User) }), send(201, [row]));
    app.get('/404', declaring({ 200: jsonLines(User) }), send(404, [row]));
    app.get('/rows', declaring({ 200: binary('text/csv') }), send(200, [row]));
    app.get('/text', declaring({ 200: binary('text/csv') }), send(200, ['é,', Buffer.from('b')]));
    const origin = await listen(app);

    for (const [path, status] of Object.entries({ 201: 500, 404: 404, rows: 500 })) {
      const answer = await fetch(`${origin}/${path}`);
      t.equal(answer.status, status, path);
      t.notMatch(await answer.text(), 'secret');
    }
    t.equal(await (await fetch(`${origin}/text`)).text(), 'é,b');
  });
}

t.test(
  'an object after the first bytes breaks the connection, and closes the source',
  async (t) => {
    const app = await createApp(t);
    const source = new Readable({ objectMode: true, read() {} });
    source.push('a');
    app.get('/', declaring({ 200: binary('text/csv') }), async () => source);
    const answer = await fetch(await listen(app));
    source.push(row);
    await t.rejects(answer.text());
    t.ok(source.destroyed);
  },
);

t.test('an onSend hook that always fails tells the client nothing of why', async (t) => {
  const app = await createApp(t, { strict: true });
  await app.register(compress, { threshold: 0 });
  const onSend = async (_request, reply) => {
    reply.header('x-kept', '1').header('x-bad', 'Ł');
    throw new Error('the store at db.internal is down');
  };
  app.get('/', { ...declaring({ 200: User }), onSend }, async () => row);
  app.get('/gone', { onSend }, async () => Promise.reject(problem(410, 'It is gone.')));
  const origin = await listen(app);

  const answer = await fetch(origin);
  t.equal(answer.status, 500);
  t.equal(answer.headers.get('x-kept'), '1');
  t.same(await answer.json(), { type: 'about:blank', title: 'Internal Server Error', status: 500 });
  assertProblem(t, await app.inject('/gone'), 410, 'It is gone.');
  t.match(logged(app, 'a hook failed on an error response'), [
    { route: 'GET /', err: { message: /db\.internal/ } },
    { route: 'GET /gone' },
  ]);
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
  t.same(await answerTo({ 200: User }, sending(404, row)), [404, JSON.stringify(row)]);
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

t.test('a web Response of objects ends no process, and one of bytes stays whole', async (t) => {
  const app = await createApp(t);
  const init = { status: 201, headers: { 'content-type': 'text/csv', 'x-rows': '1' } };
  const sending = (chunks) => async () => new Response(STREAMS.web(chunks), init);
  app.get('/rows', declaring({ 201: binary('text/csv') }), sending([row]));
  app.get('/text', declaring({ 201: binary('text/csv') }), sending([Buffer.from('a,b')]));
  const origin = await listen(app);
  t.equal((await fetch(`${origin}/rows`)).status, 500);
  const answer = await fetch(`${origin}/text`);
  t.same([answer.status, answer.headers.get('x-rows'), await answer.text()], [201, '1', 'a,b']);
});
