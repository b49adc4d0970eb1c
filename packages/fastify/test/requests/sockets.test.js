import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import * as Schema from '@stipule/core';
import { binary, multipart, upload } from '@stipule/fastify';
import t from 'tap';
import { createApp, listen } from '../support/app.js';
import { MULTIPART, partHead } from '../support/multipart.js';

const { integer, nested } = Schema;
const MEBIBYTE = 1024 * 1024;

async function startServer(t, serverOptions) {
  const app = await createApp(t, {}, serverOptions);
  const seen = { handled: 0, connections: 0 };
  app.server.on('connection', () => seen.connections++);
  app.addHook('onRequest', async () => void app.server.emit('test:request'));
  app.addHook('onError', async (_request, _reply, error) => {
    app.server.emit('test:error', error);
  });
  const body = multipart(nested({ photo: upload({ maxSize: 3 * MEBIBYTE }) }));
  app.post('/photo', { schema: { body, response: { 200: binary() } } }, async (request) => {
    seen.handled++;
    return request.body.photo.stream();
  });
  app.post('/json', { schema: { body: nested({ n: integer() }) } }, async ({ body }) => body);
  return { app, seen, origin: await listen(app) };
}

function sendPhoto(origin, bytes) {
  const body = new FormData();
  body.append('photo', new Blob([bytes]), 'photo.bin');
  return fetch(`${origin}/photo`, { method: 'POST', body });
}

/** Starts an upload whose body does not end. */
function startUpload(origin, size, signal) {
  const body = new ReadableStream({
    start(controller) {
      controller.enqueue(Buffer.from(partHead({ name: 'photo', filename: 'a' })));
      controller.enqueue(Buffer.alloc(size));
    },
  });
  const headers = { 'content-type': MULTIPART };
  return fetch(`${origin}/photo`, { method: 'POST', body, headers, duplex: 'half', signal });
}

/** A raw connection, and a function that sends a request on it and gives the status. */
async function openConnection(t, origin) {
  const socket = connect(Number(new URL(origin).port), '127.0.0.1');
  t.teardown(() => socket.destroy());
  await once(socket, 'connect');
  async function send(path, type, body, length = Buffer.byteLength(body)) {
    socket.write(`POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\n`);
    socket.write(`Content-Length: ${length}\r\n\r\n${body}`);
    let answer = '';
    while (!answer.endsWith('}')) answer += (await once(socket, 'data'))[0];
    return Number(answer.split(' ')[1]);
  }
  return { socket, send };
}

t.test('FormData arrives byte for byte', async (t) => {
  const { origin } = await startServer(t);
  const bytes = randomBytes(3 * MEBIBYTE);
  const response = await sendPhoto(origin, bytes);
  t.ok(bytes.equals(Buffer.from(await response.arrayBuffer())));
});

t.test('a client that sends far too much still reads its 413', async (t) => {
  const { origin, seen } = await startServer(t);
  const response = await sendPhoto(origin, Buffer.alloc(20 * MEBIBYTE));
  t.match(await response.json(), { status: 413, detail: /"photo"/ });
  t.equal(seen.handled, 0);
  t.equal(await (await sendPhoto(origin, 'next')).text(), 'next');
});

t.test('the limit acts while the request streams', async (t) => {
  const { origin } = await startServer(t);
  const controller = new AbortController();
  const response = await startUpload(origin, 4 * MEBIBYTE, controller.signal);
  t.equal(response.status, 413);
  controller.abort();
});

t.test('a client that goes away in mid-upload leaves nothing behind', async (t) => {
  const { app, origin, seen } = await startServer(t);
  const controller = new AbortController();
  const ended = once(app.server, 'test:error');
  const upload = startUpload(origin, 1000, controller.signal);
  await once(app.server, 'test:request');
  controller.abort();
  await t.rejects(upload, { name: 'AbortError' });
  t.match((await ended)[0], { code: 'STIPULE_MALFORMED_BODY', statusCode: 400 });
  t.equal(seen.handled, 0);
  t.equal(await (await sendPhoto(origin, 'next')).text(), 'next');
});

t.test('one connection serves on after each refusal', async (t) => {
  const { origin, seen } = await startServer(t);
  const { send } = await openConnection(t, origin);
  const head = partHead({ name: 'photo', filename: 'a' });
  t.equal(await send('/json', 'application/json', '{"n":"x"}'), 400);
  t.equal(await send('/json', 'text/plain', 'x'.repeat(200_000)), 415);
  t.equal(await send('/photo', MULTIPART, `${head}cut off`), 400);
  t.equal(await send('/photo', MULTIPART, head + 'x'.repeat(4 * MEBIBYTE)), 413);
  t.equal(await send('/json', 'application/json', '{"n":1}'), 200);
  t.equal(seen.connections, 1);
});

t.test('a refused upload that never ends loses its connection', async (t) => {
  const { origin } = await startServer(t);
  const { socket, send } = await openConnection(t, origin);
  const body = partHead({ name: 'photo', filename: 'a' }) + 'x'.repeat(4 * MEBIBYTE);
  t.equal(await send('/photo', MULTIPART, body, 100 * MEBIBYTE), 413);
  await t.resolves(once(socket.resume(), 'close'));
});

t.test('HTTP/2 bodies, which need no length, are checked too', async (t) => {
  const { origin } = await startServer(t, { http2: true });
  const session = connectHttp2(origin);
  async function statusOf(type, body) {
    const stream = session.request({ ':method': 'POST', ':path': '/json', 'content-type': type });
    const [headers] = await once(stream.end(body).resume(), 'response');
    return headers[':status'];
  }
  t.equal(await statusOf('application/json', '{"n":1}'), 200);
  t.equal(await statusOf('application/json', '{"n":"x"}'), 400);
  t.equal(await statusOf('text/plain', '{"n":1}'), 415);
  session.destroy();
});
