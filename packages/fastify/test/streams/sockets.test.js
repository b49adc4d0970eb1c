import { once } from 'node:events';
import { connect as connectSocket } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import compress from '@fastify/compress';
import cors from '@fastify/cors';
import { nested, string } from '@stipule/core';
import { binary, events, jsonLines, streamSignal } from '@stipule/fastify';
import t from 'tap';
import { listen, logged } from '../support/app.js';
import { until } from '../support/connections.js';
import { BREACH } from '../support/responses.js';
import { connect, createStreamApp, idleAfter } from '../support/streams.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const LINE = '{"name":"Ada"}\n';
const asEvents = { schema: { response: { 200: events({ joined: User }) } } };
const asLines = { schema: { response: { 200: jsonLines(User) } } };
const asCsv = { schema: { response: { 200: binary('text/csv') } } };
const joined = { event: 'joined', data: row, id: '1' };
const errorsIn = (app) => app.lines.filter(({ level }) => level >= 50);

for (const protocol of ['HTTP/1.1', 'HTTP/2']) {
  t.test(`${protocol}: each item leaves at once, and a feed’s headers before any`, async (t) => {
    const app = await createStreamApp(t, protocol);
    await app.register(cors);
    await app.register(compress, { threshold: 0, customTypes: /./ });
    const sources = {
      events: new PassThrough({ objectMode: true }),
      lines: new PassThrough({ objectMode: true }),
    };
    app.get('/events', asEvents, async () => sources.events);
    const headers = nested({ 'x-tenant': string({ optional: true }) });
    app.get('/lines', { schema: { ...asLines.schema, headers } }, async () => sources.lines);
    const open = await connect(t, app, protocol);

    const feed = await open('/events', { 'accept-encoding': 'gzip' });
    t.match(feed.headers, {
      'content-type': /^text\/event-stream$/,
      'cache-control': /^no-cache$/,
      'x-accel-buffering': 'no',
      'access-control-allow-origin': '*',
    });
    sources.lines.write(row);
    const lines = await open('/lines', { 'accept-encoding': 'gzip' });
    t.equal(lines.headers['content-encoding'], undefined);
    for (const count of [1, 2]) {
      sources.events.write({ ...joined, retry: 50 });
      await feed.readUntil(() => feed.events.length === count);
      sources.lines.write(row);
      await lines.readUntil(() => lines.text === LINE.repeat(count + 1));
    }
    t.strictSame([feed.events[1], feed.retry], [{ ...joined, data: { name: 'Ada' } }, 50]);
    for (const source of Object.values(sources)) source.end();
    t.strictSame([await feed.end(), await lines.end()], ['whole', 'whole']);
  });

  t.test(`${protocol}: items are pulled only as fast as the client reads`, async (t) => {
    const app = await createStreamApp(t, protocol);
    const total = 4000;
    const wide = { name: 'a'.repeat(10_000) };
    let pulled = 0;
    app.get('/', asLines, async function* () {
      while (pulled++ < total) yield wide;
    });
    const response = await (await connect(t, app, protocol))('/');
    for (let before = -1; before !== pulled; await sleep(50)) before = pulled;
    t.ok(pulled < total / 2, `it stopped at ${pulled}, when the buffers of the socket were full`);
    t.equal(await response.end(), 'whole');
    t.equal(response.text.length, total * (JSON.stringify(wide).length + 1));
  });

  t.test(`${protocol}: a client that leaves ends the source, also in a POST`, async (t) => {
    const app = await createStreamApp(t, protocol);
    const idle = idleAfter(joined);
    const readable = new PassThrough({ objectMode: true });
    let onCleanUp;
    const cleanedUp = new Promise((resolve) => (onCleanUp = resolve));
    app.get('/idle', asEvents, () => idle);
    app.get('/readable', asLines, () => readable);
    app.post('/waiting', asEvents, async function* (_request, reply) {
      try {
        yield joined;
        await sleep(1e6, undefined, { signal: streamSignal(reply) });
      } finally {
        onCleanUp();
      }
    });
    const open = await connect(t, app, protocol);
    readable.write(row);
    for (const [path, method] of [['/idle'], ['/readable'], ['/waiting', 'POST']]) {
      const response = await open(path, { method });
      await response.readUntil(() => response.text !== '');
      response.leave();
    }
    await Promise.all([
      idle.returned,
      cleanedUp,
      readable.closed || new Promise((resolve) => readable.once('close', resolve)),
    ]);
    t.strictSame(errorsIn(app), []);
  });

  t.test(
    `${protocol}: a violation or an exception halfway breaks only that response`,
    async (t) => {
      const app = await createStreamApp(t, protocol);
      const wrong = idleAfter(row, { name: { hash: 'secret' } }, row);
      const other = new PassThrough({ objectMode: true });
      app.get('/other', asLines, () => other);
      app.get('/wrong', asLines, () => wrong);
      app.get('/first', asEvents, () => idleAfter({ ...joined, id: '1\ndata: 2' }));
      app.get('/throws', asLines, async function* () {
        yield row;
        throw new Error('The cursor failed');
      });
      const open = await connect(t, app, protocol);
      other.write(row);
      const bystander = await open('/other');

      for (const [path, text] of [
        ['/wrong', LINE],
        ['/throws', LINE],
        ['/first', ''],
      ]) {
        const response = await open(path);
        t.strictSame([response.status, await response.end(), response.text], [200, 'broken', text]);
      }
      await wrong.returned;
      t.strictSame(
        logged(app, BREACH).map(({ issues }) => issues[0].path),
        ['/name', '/id'],
      );
      t.equal(logged(app, 'response stream failed')[1].err.message, 'The cursor failed');
      other.end(row);
      t.strictSame([await bystander.end(), bystander.text], ['whole', LINE + LINE]);
    },
  );

  t.test(`${protocol}: app.close() ends events, breaks lines, and does not hang`, async (t) => {
    const app = await createStreamApp(t, protocol);
    const sources = [idleAfter(joined), idleAfter(row), idleAfter()];
    const gate = new PassThrough();
    app.get('/events', asEvents, () => sources[0]);
    app.get('/lines', asLines, () => sources[1]);
    app.get('/late', asEvents, async () => {
      gate.emit('entered');
      await sources[0].returned;
      return sources[2];
    });
    const open = await connect(t, app, protocol);
    const [feed, lines] = [await open('/events'), await open('/lines')];
    const late = open('/late');
    await once(gate, 'entered');

    const ends = Promise.all([feed.end(), lines.end(), late.then((response) => response.end())]);
    await app.close();
    t.strictSame(await ends, ['whole', 'broken', 'whole']);
    await Promise.all(sources.map(({ returned }) => returned));
  });

  t.test(
    `${protocol}: app.close() does not wait for a client that has stopped reading`,
    async (t) => {
      const app = await createStreamApp(t, protocol);
      let pulled = 0;
      app.get('/', asEvents, async function* () {
        for (; ; pulled++) yield { event: 'joined', data: { name: 'a'.repeat(50_000) } };
      });
      const response = await (await connect(t, app, protocol))('/');
      for (let before = -1; before !== pulled; await sleep(50)) before = pulled;
      await app.close();
      t.equal(await response.end(), 'broken');
    },
  );

  t.test(
    `${protocol}: a failure halfway is seen by the client, onError and onResponse`,
    async (t) => {
      const app = await createStreamApp(t, protocol);
      const heard = [];
      app.addHook(
        'onError',
        async ({ url }, _reply, { message }) => void heard.push([url, message]),
      );
      app.addHook('onResponse', async ({ url }) => void heard.push([url, 'onResponse']));
      const gate = new PassThrough();
      async function* failAfter(item) {
        yield item;
        await once(gate, 'read');
        throw new Error('The cursor failed');
      }
      const sendThenThrow = (make) => async (_request, reply) => {
        reply.send(make());
        await once(gate, 'read');
        throw new Error('The cursor failed');
      };
      const errorHandler = (_error, _request, reply) => reply.code(500).send({});
      const bytes = (source) => Readable.from(source, { objectMode: false });
      const routes = {
        '/lines': [asLines, () => failAfter(row)],
        '/events': [asEvents, () => failAfter(joined)],
        '/returned': [asLines, async (_request, reply) => reply.send(failAfter(row))],
        '/generator': [asCsv, () => failAfter('a')],
        '/node': [asCsv, () => bytes(failAfter('a'))],
        '/web': [asCsv, () => ReadableStream.from(failAfter('a'))],
        '/thrown': [asLines, sendThenThrow(() => idleAfter(row))],
        '/thrown-bytes': [asCsv, sendThenThrow(() => bytes(idleAfter('a')))],
        '/handled': [{ ...asLines, errorHandler }, sendThenThrow(() => idleAfter(row))],
      };
      for (const [path, route] of Object.entries(routes)) app.get(path, ...route);
      const open = await connect(t, app, protocol);

      for (const path of Object.keys(routes)) {
        const response = await open(path);
        await response.readUntil(() => response.text !== '');
        gate.emit('read');
        t.equal(await response.end(), 'broken', path);
        await until(() => heard.length >= 2);
        t.strictSame(heard.splice(0), [
          [path, 'The cursor failed'],
          [path, 'onResponse'],
        ]);
      }
    },
  );

  t.test(
    `${protocol}: a stream that has not begun is closed however its request ends`,
    async (t) => {
      const app = await createStreamApp(t, protocol);
      const [thrown, closing, csv] = [idleAfter(), idleAfter(), idleAfter('a')];
      app.get('/thrown', asLines, async (_request, reply) => {
        reply.send(thrown);
        throw new Error('After the send');
      });
      app.get('/closing', asLines, () => closing);
      app.get('/csv', asCsv, () => csv);
      const open = await connect(t, app, protocol);
      const failed = await open('/thrown');
      t.strictSame([failed.status, await failed.end()], [500, 'whole']);
      await thrown.returned;

      const download = (await open('/csv')).end();
      const waiting = open('/closing').then(async (one) => [one.status, await one.end()]);
      await until(() => closing.pulls > 0);
      await app.close();
      t.strictSame([await waiting, await download], [[503, 'whole'], 'broken']);
      await Promise.all([closing.returned, csv.returned]);
    },
  );

  t.test(`${protocol}: an idle stream gets heartbeats`, async (t) => {
    const app = await createStreamApp(t, protocol);
    app.get('/', { schema: { response: { 200: events(User, { heartbeat: 5 }) } } }, () =>
      idleAfter(),
    );
    const response = await (await connect(t, app, protocol))('/');
    await response.readUntil(() => response.comments.length >= 2);
    t.strictSame(response.events, []);
  });
}

/** Sends these requests on one connection, without waiting for an answer. */
async function pipeline(app, paths) {
  const socket = connectSocket(new URL(await listen(app)).port, '127.0.0.1');
  socket.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`).join(''));
  return socket.on('error', () => undefined).setEncoding('utf8');
}

const timerCount = () => process.getActiveResourcesInfo().filter((one) => one === 'Timeout').length;

for (const [cause, end] of Object.entries({
  'the client leaves': (_app, socket) => socket.destroy(),
  'the app closes': (app) => app.close(),
})) {
  t.test(`pipelined: when ${cause}, nothing is left running`, async (t) => {
    const app = await createStreamApp(t, 'HTTP/1.1');
    const ends = [];
    const track = (source) => (ends.push(source.returned), source);
    app.get('/events', asEvents, () => track(idleAfter(joined)));
    app.get('/lines', asLines, () => track(idleAfter(row)));
    app.get('/unready', asLines, () => track(idleAfter()));
    app.get('/csv', asCsv, () => track(idleAfter('a')));
    app.get('/file', asCsv, () => {
      const file = new PassThrough();
      ends.push(new Promise((resolve) => file.once('close', resolve)));
      return file;
    });
    app.get('/waiting', asEvents, async function* (_request, reply) {
      const sleeping = sleep(1e6, undefined, { signal: streamSignal(reply) });
      ends.push(sleeping.catch(() => undefined));
      yield await sleeping;
    });
    await app.ready();
    const before = timerCount();
    const paths = Array(5)
      .fill(['/events', '/lines', '/unready', '/csv', '/file', '/waiting'])
      .flat();
    const socket = (await pipeline(app, paths)).resume();
    await until(() => ends.length === paths.length);
    t.ok(timerCount() > before);

    await end(app, socket);
    await Promise.all(ends);
    await until(() => timerCount() <= before);
  });
}

t.test('pipelined: streams are sent whole and in order', async (t) => {
  const app = await createStreamApp(t, 'HTTP/1.1');
  app.get('/:name', asLines, async function* ({ params }) {
    yield params;
    await sleep(params.name === 'a' ? 20 : 0);
    yield params;
  });
  const socket = await pipeline(app, ['/a', '/b', '/c']);
  let text = '';
  socket.on('data', (chunk) => (text += chunk));
  await until(() => text.split('\r\n0\r\n\r\n').length === 4);
  t.equal(text.match(/(?<="name":")\w/g).join(''), 'aabbcc');
  socket.destroy();
});

t.test('an endless source that is always ready lets other requests through', async (t) => {
  const app = await createStreamApp(t, 'HTTP/1.1', { responses: 'log' });
  app.get('/', asLines, function* () {
    for (;;) yield 'nothing of this is sent';
  });
  app.get('/ping', () => 'pong');
  const open = await connect(t, app, 'HTTP/1.1');
  const endless = await open('/');
  t.equal((await open('/ping')).status, 200);
  endless.leave();
  t.equal(logged(app, BREACH).length, 10, 'and its log is bounded');
});

t.test('on HTTP/1.0, where a body ends with the connection, a violation resets it', async (t) => {
  const app = await createStreamApp(t, 'HTTP/1.1');
  const source = new PassThrough({ objectMode: true });
  app.get('/', asLines, () => source);
  const socket = connectSocket(new URL(await listen(app)).port, '127.0.0.1');
  source.write(row);
  socket.write('GET / HTTP/1.0\r\n\r\n');
  await once(socket, 'data');
  source.write({});
  await t.rejects(once(socket, 'end'), { code: 'ECONNRESET' });
});
