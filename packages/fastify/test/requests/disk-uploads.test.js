import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import * as Schema from '@stipule/core';
import { binary, multipart, upload } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, faultsOf, listen, post } from '../support/app.js';
import { startBody, until } from '../support/connections.js';
import {
  BOUNDARY,
  describeFiles,
  MULTIPART,
  multipartBody,
  partHead,
} from '../support/multipart.js';

const { integer, list, nested } = Schema;
const onDisk = (options) => upload({ storage: 'disk', ...options });
const file = (name, value) => ({ name, value, filename: '../a.bin', type: 'image/png' });
const Video = nested({ video: onDisk({ maxSize: 4_000_000 }), n: integer({ optional: true }) });

/** An app whose temporary files go to a folder of the test's, which `files()` lists. */
async function createDiskApp(t, schema, route, serverOptions) {
  const folder = t.testdir();
  process.env.TMPDIR = folder;
  const app = await createApp(t, {}, serverOptions);
  app.post('/', { ...route, schema: { body: multipart(schema), ...route.schema } });
  const files = () => readdirSync(folder).map((name) => join(folder, name));
  const send = (...parts) => post(app, MULTIPART, multipartBody(...parts));
  return { app, files, send, isEmptied: () => until(() => files().length === 0) };
}

t.test('options are checked when the schema is built', async (t) => {
  const code = 'STIPULE_INVALID_OPTION';
  t.throws(() => upload({ maxSize: 'big' }), { code, message: /maxSize/ });
  t.throws(() => upload({ maxSize: -1 }), { code, message: /maxSize/ });
  t.throws(() => onDisk({ maxSize: 2 ** 32 }), { code, message: /under 4 GiB.*stream: true/ });
  t.throws(() => upload({ types: ['png'] }), { code, message: /types.*image\/png/ });
  t.throws(() => upload().with({ storage: 's3' }), { code, message: /storage.*"disk"/ });
  t.throws(() => binary('a/b', { stream: true }), { code, message: /needs "maxSize"/ });
  t.throws(() => binary('a/b', { maxSize: 1 }), { code, message: /needs stream/ });
  t.throws(() => binary('a/b', { stream: true, maxSize: '1' }), { code, message: /maxSize/ });
});

t.test('the handler gets a File from a private file, which is then removed', async (t) => {
  let seen;
  const schema = nested({ all: list(onDisk()), small: upload() });
  const { files, send, isEmptied } = await createDiskApp(t, schema, {
    handler: ({ body }) => {
      seen = files().map((path) => ({ mode: statSync(path).mode & 0o777, path }));
      return describeFiles(body);
    },
  });
  const tricky = `\r\n--${BOUNDARY.slice(0, -1)}`.repeat(3);
  const response = await send(
    file('all', tricky),
    file('all', ''),
    file('all', 'b'),
    file('small', 'c'),
  );
  const described = (text) => ({ name: 'a.bin', type: 'image/png', text });
  t.strictSame(response.json(), { all: [tricky, '', 'b'].map(described), small: described('c') });
  t.strictSame(
    seen.map(({ mode }) => mode),
    [0o600, 0o600],
  );
  t.notMatch(seen[0].path, /a\.bin/);
  await isEmptied();
});

t.test('content is the same however it is cut into chunks', async (t) => {
  const { app } = await createDiskApp(t, Video, { handler: ({ body }) => body.video.text() });
  const text = [3, 9, 1, 12].map((length) => `\r\n--${BOUNDARY.slice(0, length)}!`).join('');
  const whole = multipartBody(file('video', text));
  for (const size of [1, 2, 5, 11]) {
    const chunks = Array.from({ length: Math.ceil(whole.length / size) }, (_, index) =>
      whole.subarray(index * size, (index + 1) * size),
    );
    t.equal((await post(app, MULTIPART, Readable.from(chunks))).body, text);
  }
});

t.test('a large file arrives byte for byte, and lasts while it is sent back', async (t) => {
  const { app, isEmptied } = await createDiskApp(t, Video, {
    schema: { response: { 200: binary() } },
    handler: async ({ body }) => body.video.stream(),
  });
  const bytes = randomBytes(4_000_000);
  const body = new FormData();
  body.append('video', new Blob([bytes]));
  const response = await fetch(await listen(app), { method: 'POST', body });
  t.ok(bytes.equals(Buffer.from(await response.arrayBuffer())));
  await isEmptied();
});

t.test('no file is left after a refusal or an exception', async (t) => {
  const { app, send, isEmptied } = await createDiskApp(t, Video, {
    handler: () => {
      throw new Error('Broken');
    },
  });
  const video = file('video', 'x');
  t.strictSame(faultsOf(await send(video, { name: 'n', value: 'x' })), ['body /n type']);
  assertProblem(t, await send(file('video', 'x'.repeat(4_000_001))), 413, /"video"/);
  assertProblem(t, await post(app, MULTIPART, `${partHead(video)}x`), 400, /closing boundary/);
  t.equal((await send(video)).statusCode, 500);
  await isEmptied();
});

t.test('the file lasts until a handler that has answered has settled too', async (t) => {
  let goOn, text;
  const { files, send, isEmptied } = await createDiskApp(t, Video, {
    async handler({ body }, reply) {
      await reply.code(202).send();
      await new Promise((resolve) => (goOn = resolve));
      text = await body.video.text();
    },
  });
  t.equal((await send(file('video', 'late'))).statusCode, 202);
  await until(() => goOn);
  t.equal(files().length, 1);
  goOn();
  await isEmptied();
  t.equal(text, 'late');
});

for (const http2 of [false, true]) {
  t.test(`no file is left when the client goes, on HTTP/${http2 ? 2 : 1.1}`, async (t) => {
    const route = { handler: async () => t.fail('The handler ran') };
    const { app, files, isEmptied } = await createDiskApp(t, Video, route, { http2 });
    const text = partHead(file('video')) + 'x'.repeat(30_000);
    const drop = await startBody(await listen(app), { path: '/', type: MULTIPART, text, http2 });
    await until(() => files().length === 1);
    drop();
    await t.resolves(isEmptied());
  });
}

t.test('a client that goes during a hook leaves no file, and no handler without one', async (t) => {
  let goOn, error;
  const { app, isEmptied } = await createDiskApp(t, Video, {
    preHandler: () => new Promise((resolve) => (goOn = resolve)),
    onError: async (_request, _reply, thrown) => void (error = thrown),
    handler: async () => t.fail('The handler ran'),
  });
  const controller = new AbortController();
  const request = { method: 'POST', headers: { 'content-type': MULTIPART } };
  const body = multipartBody(file('video', 'x'));
  const sent = fetch(await listen(app), { ...request, body, signal: controller.signal });
  await until(() => goOn);
  controller.abort();
  await t.rejects(sent, { name: 'AbortError' });
  await isEmptied();
  goOn();
  await until(() => error);
  t.equal(error.statusCode, 400);
  t.equal(error.message, 'The client left before the handler could start.');
});

t.test('no file is left once close() has resolved', async (t) => {
  let isRunning = false;
  const handler = () => new Promise(() => (isRunning = true));
  const { app, files } = await createDiskApp(t, Video, { handler });
  const origin = await listen(app);
  const text = partHead(file('video')) + 'x'.repeat(30_000);
  t.teardown(await startBody(origin, { path: '/', type: MULTIPART, text }));
  const body = multipartBody(file('video', 'x'));
  const sent = fetch(origin, { method: 'POST', headers: { 'content-type': MULTIPART }, body });
  const failed = t.rejects(sent, { message: 'fetch failed' });
  await until(() => isRunning && files().length === 2);
  await app.close();
  t.strictSame(files(), []);
  await failed;
});

t.test('posting the file to a worker is an exception', async (t) => {
  const { port1 } = new MessageChannel();
  t.teardown(() => port1.close());
  const { send } = await createDiskApp(t, Video, {
    async handler({ body: { video } }) {
      for (const blob of [video, video.slice(1), video.slice(1).slice(1)]) {
        t.throws(() => port1.postMessage({ blob }), { message: /not cloneable/ });
      }
      return video.slice(1).slice(1).text();
    },
  });
  t.equal((await send(file('video', 'abc'))).body, 'c');
});

t.test('a folder that cannot be written is a 500 that names no path', async (t) => {
  const { app, send } = await createDiskApp(t, Video, { handler: async () => 'ok' });
  process.env.TMPDIR = join(process.env.TMPDIR, 'missing');
  const response = await send(file('video', 'x'));
  t.equal(response.statusCode, 500);
  t.notMatch(response.body, /missing/);
  t.match(JSON.stringify(app.lines), /STIPULE_UPLOAD_NOT_STORED/);
});

t.test('a write that fails halfway is a 500 that leaves nothing', async (t) => {
  const program = `
    import { readdirSync } from 'node:fs';
    import { nested } from '@stipule/core';
    import stipule, { multipart, upload } from '@stipule/fastify';
    import Fastify from 'fastify';
    process.on('SIGXFSZ', () => {});
    const app = Fastify();
    await app.register(stipule);
    const schema = { body: multipart(nested({ video: upload({ storage: 'disk' }) })) };
    app.post('/', { schema }, async () => 'ok');
    const body = new FormData();
    body.append('video', new Blob([Buffer.alloc(3_000_000)]));
    const response = await fetch(await app.listen({ port: 0, host: '127.0.0.1' }), {
      method: 'POST',
      body,
    });
    console.log(response.status, readdirSync(process.env.TMPDIR).length);
    process.exit();`;
  // A limit on the size of files stands in for a full disk.
  const command = 'ulimit -f 100 && exec "$0" --input-type=module -e "$1"';
  const options = { cwd: import.meta.dirname, env: { TMPDIR: t.testdir() } };
  const run = promisify(execFile)('/bin/sh', ['-c', command, process.execPath, program], options);
  t.equal((await run).stdout, '500 0\n');
});
