import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import * as Schema from '@stipule/core';
import { binary, empty, Problem, response } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, listen } from '../support/app.js';
import { serve, throwing } from '../support/responses.js';

const { date, integer, nested, record, string, test } = Schema;
const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const BAD_LOCATION = '/users/Łukasz';
const slowOnSend = (app) =>
  app.addHook('onSend', (_request, _reply, _payload, done) => void setImmediate(done));

t.test('the error of a withheld stream is not uncaught', async (t) => {
  const file = createReadStream(new URL('missing', import.meta.url));
  const closed = new Promise((resolve) => file.once('close', resolve));
  const answer = await serve(t, { 200: binary('image/*') }, (reply) =>
    reply.type('text/html').send(file),
  );
  await closed;
  t.equal(answer.statusCode, 500);
});

t.test('a header that HTTP cannot carry is a 500, after an async validation too', async (t) => {
  const app = await createApp(t);
  const body = nested({}, { tests: [test('free', async () => true)] });
  app.post('/', { schema: { body } }, (_request, reply) => {
    reply.header('location', BAD_LOCATION);
    return 'made';
  });
  const answer = await fetch(await listen(app), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{}',
  });
  t.strictSame([answer.status, answer.statusText], [500, 'Internal Server Error']);
  t.match(await answer.json(), { status: 500 });
});

const BAD_SENDS = {
  'a value': (reply) => reply.header('location', BAD_LOCATION).send(row),
  'a name': (reply) => reply.header('no spaces', 'a').send(row),
  'one of several cookies': (reply) => reply.header('set-cookie', ['a=1', 'b=\n']).send(row),
  'a redirect': (reply) => reply.redirect(BAD_LOCATION),
  'a 204': (reply) => reply.header('x-name', 'Ł').code(204).send(),
};

for (const [name, send] of Object.entries(BAD_SENDS)) {
  t.test(`a bad header in ${name} is a 500, from a timer and behind a slow hook`, async (t) => {
    const answer = await serve(t, { 200: User }, (reply) => setImmediate(send, reply), {
      setUp: slowOnSend,
    });
    t.match(answer, { statusCode: 500, log: [{ issues: [{ code: 'header' }] }] });
  });
}

t.test('a bad header is left out of an error, which keeps its status', async (t) => {
  const error = Object.assign(new Error('No'), { statusCode: 409, headers: { 'x-name': 'Ł' } });
  for (const send of [
    throwing(error),
    (reply) => reply.code(409).header('x-name', 'Ł').send(row),
  ]) {
    const answer = await serve(t, { 200: User }, send, { setUp: slowOnSend });
    t.strictSame([answer.statusCode, answer.headers['x-name']], [409, undefined]);
  }
});

t.test('what Fastify throws while sending from a timer is answered', async (t) => {
  const locked = new Blob(['a']).stream();
  locked.getReader();
  const used = new Response('a');
  await used.text();
  const sends = [
    (reply) => reply.type('image/png').send(locked),
    (reply) => reply.send(used),
    (reply) => reply.code(201).serializer(throwing('no')).send(row),
    (reply) => reply.code(201).type('application/json').serializer(throwing(null)).send('a'),
  ];
  for (const send of sends) {
    const answer = await serve(t, { 200: binary(), 201: Schema.any() }, (reply) =>
      setImmediate(send, reply),
    );
    t.equal(answer.statusCode, 500);
  }
});

t.test('a hook that throws on the answer to a thrown object is answered', async (t) => {
  const setUp = (app) =>
    app.addHook('onSend', async () => nextTurn().then(throwing(new Error('No'))));
  for (const responses of [{ 200: User }, { default: Problem }]) {
    const answer = await serve(t, responses, throwing({ statusCode: 429 }), { setUp });
    t.equal(answer.statusCode, 429);
  }
});

t.test('the 500 of a breach keeps no header of the withheld response', async (t) => {
  const withheld = {
    expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
    'last-modified': 'Thu, 01 Jan 2015 00:00:00 GMT',
    location: '/users/1',
    etag: '"1"',
    link: '</next>; rel="next"',
    'content-language': 'pl',
    'content-range': 'items 0-1/2',
    'cdn-cache-control': 'max-age=60',
    'vercel-cdn-cache-control': 'max-age=60',
    trailer: 'x-checksum',
    'x-total': '2',
  };
  const responses = { 200: response(User, { headers: { 'X-Total': integer() } }) };
  const { headers } = await serve(t, responses, (reply) => {
    reply.raw.setHeader('content-location', '/users/1');
    reply.headers({
      ...withheld,
      'cache-control': 'max-age=60',
      'access-control-allow-origin': '*',
    });
    reply.send({});
  });
  t.strictSame(
    [...Object.keys(withheld), 'content-location'].filter((name) => name in headers),
    [],
  );
  t.match(headers, { 'cache-control': /^no-store$/, 'access-control-allow-origin': '*' });
});

t.test('the log of a breach is bounded, whatever the keys are', async (t) => {
  const entries = Array.from({ length: 100 }, (_, n) => [`${n}`.padEnd(100_000, 'k'), 'wrong']);
  const send = (reply) => reply.send(Object.fromEntries(entries));
  const answer = await serve(t, { 200: record(string(), integer()) }, send);
  t.equal(answer.statusCode, 500);
  t.ok(JSON.stringify(answer.lines).length < 20_000);
});

t.test('a status without a body drops any payload, and closes it', async (t) => {
  for (const status of [204, 205, 304]) {
    const stream = Readable.from(['a']);
    for (const payload of [row, 'a', stream]) {
      const answer = await serve(t, { 200: User, default: Problem }, (reply) =>
        reply.code(status).send(payload),
      );
      t.strictSame([answer.statusCode, answer.body, answer.log], [status, '', []]);
    }
    t.ok(stream.destroyed);
  }
});

t.test('it does so where the route does not declare that status too', async (t) => {
  for (const status of [204, 304]) {
    for (const make of [() => row, () => createReadStream(new URL('missing', import.meta.url))]) {
      const answer = await serve(t, { 200: User }, (reply) => reply.code(status).send(make()));
      t.strictSame([answer.statusCode, answer.body, answer.log], [status, '', []]);
    }
  }
});

t.test('bytes from another realm, or in shared memory, are bytes', async (t) => {
  const foreign = runInNewContext('new Uint8Array([0, 65, 66]).subarray(1)');
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  shared.set([65, 66]);
  for (const bytes of [foreign, shared]) {
    const answer = await serve(t, { 200: binary() }, (reply) => reply.send(bytes));
    t.strictSame([answer.statusCode, answer.body], [200, 'AB']);
  }
});

t.test('an unlisted 206 is held to the 200', async (t) => {
  const answer = await serve(t, { 200: User, default: Problem }, (reply) =>
    reply.code(206).send(row),
  );
  t.strictSame([answer.statusCode, answer.json()], [206, { name: 'Ada' }]);
});

t.test('a redirect with a body stays a redirect under default', async (t) => {
  const send = (reply) => reply.code(303).header('location', '/a').send('See /a');
  const answer = await serve(t, { 200: User, default: Problem }, send);
  t.strictSame([answer.statusCode, answer.headers.location, answer.body], [303, '/a', '']);
});

t.test('a misfit under an error status keeps the status and its headers', async (t) => {
  const headers = { 'www-authenticate': 'Bearer' };
  const sends = [
    (reply) => reply.code(401).headers(headers).send(),
    (reply) =>
      reply.code(401).headers(headers).header('content-encoding', 'gzip').send(Buffer.of(1)),
    (reply) => reply.send(Response.json(row, { status: 401, headers })),
  ];
  for (const send of sends) {
    const answer = await serve(t, { 401: Problem }, send);
    t.strictSame(answer.json(), { type: 'about:blank', title: 'Unauthorized', status: 401 });
    t.match(answer, {
      statusCode: 401,
      headers: { ...headers, 'content-encoding': undefined },
      log: [{}],
    });
  }
  const none = await serve(t, { 401: empty() }, (reply) => reply.code(401).send(row));
  t.strictSame([none.statusCode, none.body], [401, '']);
});

t.test('a repair invents nothing for any(), and sends no JSON as a page', async (t) => {
  t.equal((await serve(t, { 404: Schema.any() }, (reply) => reply.code(404).send())).body, '');
  const page = await serve(t, { 404: User }, (reply) =>
    reply.code(404).type('text/html').send(row),
  );
  t.strictSame([page.type, page.body], ['application/json; charset=utf-8', '{"name":"Ada"}']);
});

t.test('a repaired problem keeps what was right, and a 5xx gets no message', async (t) => {
  const sent = { title: 7, detail: 'Gone for good', instance: '/1', hash: 'secret' };
  const answer = await serve(t, { default: Problem }, (reply) => reply.code(410).send(sent));
  t.strictSame(answer.json(), {
    type: 'about:blank',
    title: 'Gone',
    status: 410,
    detail: 'Gone for good',
    instance: '/1',
  });
  const text = await serve(t, { default: Problem }, (reply) =>
    reply.code(410).send('{"message":"No"}'),
  );
  assertProblem(t, text, 410, 'No');
  for (const thrown of ['secret', { message: 'secret' }, null, undefined, 7]) {
    const failed = await serve(t, { default: Problem }, throwing(thrown));
    t.strictSame(failed.json(), {
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
  }
});

t.test('JSON text under an error status keeps its encoded values', async (t) => {
  const text = JSON.stringify({ until: new Date(0), hash: 'secret' });
  const answer = await serve(t, { 423: nested({ until: date() }) }, (reply) =>
    reply.code(423).send(text),
  );
  t.strictSame(answer.json(), { until: '1970-01-01T00:00:00.000Z' });
});

t.test(
  'an async handler that sends an error, and does not return reply, is answered once',
  async (t) => {
    const app = await createApp(t);
    app.addHook('onError', async () => nextTurn());
    app.get('/', { schema: { response: { 200: User } } }, async (_request, reply) => {
      reply.send(Object.assign(new Error('No'), { statusCode: 409 }));
    });
    t.equal((await app.inject('/')).statusCode, 409);
    t.strictSame(
      app.lines.filter(({ level }) => level >= 40),
      [],
    );
  },
);
