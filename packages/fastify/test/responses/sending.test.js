import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import * as Schema from '@stipule/core';
import { binary, Problem } from '@stipule/fastify';
import t from 'tap';
import { createApp } from '../support/app.js';
import { serve, throwing } from '../support/responses.js';

const { integer, nested, record, string } = Schema;
const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };

t.test('the error of a withheld stream is not uncaught', async (t) => {
  const file = createReadStream(new URL('missing', import.meta.url));
  const closed = new Promise((resolve) => file.once('close', resolve));
  const answer = await serve(t, { 200: binary('image/*') }, (reply) =>
    reply.type('text/html').send(file),
  );
  await closed;
  t.equal(answer.statusCode, 500);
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

t.test('the log of a violation is bounded, whatever the keys are', async (t) => {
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
