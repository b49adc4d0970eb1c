import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import { nested, string } from '@stipule/core';
import { binary, jsonLines, problem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, listen } from '../support/app.js';
import { serve } from '../support/responses.js';
import { idleAfter } from '../support/streams.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const declaring = (response) => ({ schema: { response } });
const CSV = { 200: binary('text/csv') };

t.test('binary() takes a generator of text and bytes', async (t) => {
  const chunks = ['é,', '', Buffer.from('b'), new Uint8Array(), Uint8Array.of(10), 'c'];
  async function* later() {
    yield* chunks;
  }
  function* now() {
    yield* chunks;
  }
  const offered = {
    200: { content: { 'application/json': { schema: User }, 'text/csv': { schema: binary() } } },
  };
  for (const [declared, source] of [
    [CSV, later()],
    [CSV, now()],
    [offered, later()],
  ]) {
    const answer = await serve(t, declared, (reply) => reply.send(source));
    t.strictSame([answer.statusCode, answer.type, answer.body], [200, 'text/csv', 'é,b\nc']);
  }
});

t.test('a generator sets headers, and can fail, until its first chunk', async (t) => {
  const app = await createApp(t);
  await app.register(compress);
  app.get('/:name', declaring(CSV), async function* ({ params }, reply) {
    reply.header('content-disposition', 'attachment');
    if (params.name !== 'users') throw problem(404, 'No such table');
    yield 'name\n';
  });
  const found = await app.inject({ url: '/users', headers: { 'accept-encoding': 'gzip' } });
  t.strictSame(
    [found.headers['content-disposition'], String(gunzipSync(found.rawPayload))],
    ['attachment', 'name\n'],
  );
  const missing = await app.inject('/other');
  assertProblem(t, missing, 404, 'No such table');
  t.equal(missing.headers['content-disposition'], undefined);
});

t.test('HEAD closes a generator without starting it', async (t) => {
  const source = idleAfter('a');
  const answer = await serve(t, CSV, (reply) => reply.send(source), { method: 'HEAD' });
  await source.returned;
  t.strictSame([answer.statusCode, answer.type, source.pulls], [200, 'text/csv', 0]);
});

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
    await t.rejects(answer.text(), { message: 'terminated' });
    t.ok(source.destroyed);
  },
);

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
