import { randomBytes } from 'node:crypto';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import { binary } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, faultsOf, listen, post } from '../support/app.js';

const BYTES = 'application/octet-stream';
const streamed = (maxSize, type = BYTES) => ({ body: binary(type, { stream: true, maxSize }) });
const textOf = async ({ body }) => Buffer.concat(await body.toArray()).toString();
const inChunks = (...chunks) => Readable.from(chunks);

t.test('the handler gets a stream, whatever the app’s bodyLimit', async (t) => {
  const app = await createApp(t, {}, { bodyLimit: 2 });
  app.post('/', { schema: streamed(4, '*/*') }, textOf);
  t.equal((await post(app, BYTES, inChunks('ab', 'cd'))).body, 'abcd');
  t.equal((await post(app, 'application/json', '{ }')).body, '{ }');
  t.strictSame(faultsOf(await post(app)), ['body  required']);
  assertProblem(t, await post(app, BYTES, 'abcde'), 413, /larger than 4 bytes/);
});

t.test('a required body that is empty is a 400, however that is said', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: streamed(4) }, textOf);
  const { port } = new URL(await listen(app));
  const send = async (rest) => {
    const socket = connect(port, '127.0.0.1');
    socket.write(`POST / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n`);
    socket.write(`Content-Type: ${BYTES}\r\n${rest}`);
    return Buffer.concat(await socket.toArray()).toString();
  };
  t.match(await send('\r\n'), /^HTTP\/1.1 400 .*body is required/s);
  t.match(await send('Content-Length: 0\r\n\r\n'), /^HTTP\/1.1 400 .*body is required/s);
  const chunked = await send('Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n');
  t.match(chunked, /^HTTP\/1.1 400 .*The body is empty/s);
});

t.test('an optional body may be an empty stream', async (t) => {
  const app = await createApp(t);
  const body = binary(BYTES, { stream: true, maxSize: 4, optional: true });
  app.post('/', { schema: { body } }, textOf);
  t.match(await post(app, BYTES, inChunks()), { statusCode: 200, body: /^$/ });
});

const HANDLERS = {
  'lets the error through': textOf,
  'swallows the error': (request) => textOf(request).catch(() => 'ok'),
  'wraps the error': (request) => textOf(request).catch(() => Promise.reject(new Error('Failed'))),
  'waits only for the end': ({ body }) => new Promise((end) => body.on('end', end).resume()),
  'only pipes it': ({ body }, reply) => {
    body.pipe(new PassThrough().resume()).on('end', () => reply.send('ok'));
  },
};

for (const [habit, handler] of Object.entries(HANDLERS)) {
  t.test(`past maxSize the answer is a 413, though the handler ${habit}`, async (t) => {
    const app = await createApp(t);
    app.post('/', { schema: streamed(4) }, handler);
    assertProblem(t, await post(app, BYTES, inChunks('abc', 'de')), 413, /larger than 4 bytes/);
  });
}

t.test('it is read only as fast as the handler reads', async (t) => {
  const app = await createApp(t);
  let produced = 0;
  function* produce() {
    for (; produced < 1000; produced++) yield Buffer.alloc(65_536);
  }
  app.post('/', { schema: streamed(100_000_000) }, async ({ body }) => {
    await body[Symbol.asyncIterator]().next();
    for (let turn = 0; turn < 100; turn++) await nextTurn();
    return { produced };
  });
  const payload = Readable.from(produce(), { objectMode: false });
  const request = { method: 'POST', headers: { 'content-type': BYTES }, duplex: 'half' };
  const response = await fetch(await listen(app), { ...request, body: payload });
  t.ok((await response.json()).produced < 500);
});

t.test('over a socket it arrives whole, and refusals leave the server ready', async (t) => {
  const app = await createApp(t);
  const schema = { ...streamed(3_000_000), response: { 200: binary() } };
  app.post('/', { schema }, async ({ body }) => Buffer.concat(await body.toArray()));
  app.post('/unread', { schema }, async () => Buffer.from('unread'));
  const origin = await listen(app);
  const send = (body, path = '/') =>
    fetch(origin + path, {
      method: 'POST',
      headers: { 'content-type': BYTES },
      body,
      duplex: 'half',
    });
  const bytes = randomBytes(3_000_000);
  t.equal((await send(inChunks(bytes, bytes, bytes))).status, 413);
  t.equal((await send(Buffer.concat([bytes, bytes]))).status, 413);
  t.equal(await (await send(bytes, '/unread')).text(), 'unread');
  t.strictSame((await (await send('')).json()).errors[0].code, 'required');
  t.ok(bytes.equals(Buffer.from(await (await send(bytes)).arrayBuffer())));
});

t.test('maxSize counts what a hook has inflated', async (t) => {
  const app = await createApp(t);
  await app.register(compress);
  app.post('/', { schema: streamed(1000) }, textOf);
  const headers = { 'content-type': BYTES, 'content-encoding': 'gzip' };
  const send = (text) => app.inject({ method: 'POST', url: '/', headers, payload: gzipSync(text) });
  t.equal((await send('abc')).body, 'abc');
  t.equal((await send('a'.repeat(100_000))).statusCode, 413);
});

t.test('the app’s stream parser runs, and the handler gets what it returns', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser('a/upper', async (_request, stream) =>
    stream.map((chunk) => String(chunk).toUpperCase()),
  );
  app.addContentTypeParser('a/untouched', async () => undefined);
  app.addContentTypeParser('a/refused', async () => Promise.reject(new Error('No')));
  app.post('/', { schema: streamed(9, 'a/*') }, textOf);
  t.equal((await post(app, 'a/upper', 'abc')).body, 'ABC');
  t.equal((await post(app, 'a/untouched', 'abc')).body, 'abc');
  t.equal((await post(app, 'a/refused', 'abc')).statusCode, 500);
});

t.test('a parser that buffers its type is an error at boot', async (t) => {
  for (const [parsed, declared] of [
    ['image/png', 'image/png'],
    ['image/png', 'image/*'],
    [/^image\//, 'image/*'],
    ['*', '*/*'],
  ]) {
    const app = await createApp(t);
    app.post('/', { schema: streamed(9, declared) }, textOf);
    app.addContentTypeParser(parsed, { parseAs: 'buffer' }, async (_request, bytes) => bytes);
    await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_SCHEMA', message: /POST \/: .*buffers/ });
  }
});
