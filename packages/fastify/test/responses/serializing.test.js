import { gzipSync } from 'node:zlib';
import { nested, serializer, string } from '@stipule/core';
import { binary } from '@stipule/fastify';
import t from 'tap';
import { serve } from '../support/responses.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const FILTERED = '{"name":"Ada"}';

const WAYS = {
  serialize: (reply, value) => reply.serialize(value),
  'serializeInput by status': (reply, value) => reply.serializeInput(value, 200),
  'serializeInput by type': (reply, value) =>
    reply.serializeInput(value, '200', 'application/json'),
  'serializeInput by schema': (reply, value) => reply.serializeInput(value, User),
  getSerializationFunction: (reply, value) => reply.getSerializationFunction(200)(value),
  compileSerializationSchema: (reply, value) => reply.compileSerializationSchema(User)(value),
};

for (const [name, serialize] of Object.entries(WAYS)) {
  t.test(`${name} checks and filters`, async (t) => {
    const write = (value) => (reply) => reply.raw.end(serialize(reply, value));
    t.equal((await serve(t, { 200: User }, write(row))).body, FILTERED);
    const wrong = write({ hash: 'secret' });
    t.equal((await serve(t, { 200: User }, wrong)).statusCode, 500);
    const tolerated = await serve(t, { 200: User }, wrong, { options: { responses: 'log' } });
    t.strictSame([tolerated.body, tolerated.log.length], ['{}', 1]);
  });

  t.test(`what ${name} gave can be sent`, async (t) => {
    for (const wrap of [(text) => text, Buffer.from]) {
      const answer = await serve(t, { 200: User }, (reply) =>
        reply.send(wrap(serialize(reply, row))),
      );
      t.strictSame(
        [answer.statusCode, answer.type, answer.body, answer.log],
        [200, 'application/json; charset=utf-8', FILTERED, []],
      );
    }
  });
}

t.test('serialized text is sent only under a status that declares its schema', async (t) => {
  const responses = { 200: User, 201: nested({ name: string(), hash: string() }) };
  const sendAs = (status) => (reply) => {
    const text = reply.serializeInput(row, 201);
    reply.code(status).send(text);
  };
  t.strictSame((await serve(t, responses, sendAs(201))).json(), row);
  t.equal((await serve(t, responses, sendAs(200))).statusCode, 500);
});

t.test('serializing by another schema does not displace the text to send', async (t) => {
  const answer = await serve(t, { 200: User }, (reply) => {
    const text = reply.serialize(row);
    reply.serializeInput(row.hash, string());
    reply.send(text);
  });
  t.equal(answer.body, FILTERED);
});

t.test("text from another request is sent under binary('application/json')", async (t) => {
  const cached = serializer(User).text(row);
  const send = (reply) => reply.send(cached);
  t.equal((await serve(t, { 200: User }, send)).statusCode, 500);
  const answer = await serve(t, { 200: binary('application/json') }, send);
  t.match(answer, { type: /^application\/json/, body: FILTERED });
});

t.test('what reply.serialize gave can be sent, and nothing else in its place', async (t) => {
  for (const wrap of [(text) => text, Buffer.from]) {
    const send = (reply) => reply.send(wrap(reply.serialize(row)));
    const answer = await serve(t, { 200: User }, send, { options: { payload: 'buffer' } });
    t.strictSame([answer.type, answer.body], ['application/json; charset=utf-8', FILTERED]);
  }
  const other = await serve(t, { 200: User }, (reply) => {
    reply.serialize(row);
    reply.send(Buffer.from(JSON.stringify(row)));
  });
  t.equal(other.statusCode, 500);
  const compressed = await serve(t, { 200: User }, (reply) => {
    reply.serialize(row);
    reply.header('content-encoding', 'gzip').send(gzipSync(JSON.stringify(row)));
  });
  t.strictSame(
    [compressed.json().status, compressed.headers['content-encoding']],
    [500, undefined],
  );
});

t.test('JSON Schemas and binary() are still left to Fastify', async (t) => {
  const Named = { type: 'object', properties: { name: { type: 'string' } } };
  const send = (reply) => reply.send(reply.serializeInput(row, 201) + reply.serialize([1]));
  t.equal((await serve(t, { 200: binary(), 201: Named }, send)).body, `${FILTERED}[1]`);
});

t.test('a custom serializer runs once, on a string too', async (t) => {
  const sends = [
    (reply) => reply.serializer(JSON.stringify).send('hi'),
    (reply) => reply.type('application/json').serializer(JSON.stringify).send('hi'),
    (reply) => reply.serializer(JSON.stringify).send(reply.serialize('hi')),
  ];
  for (const send of sends) t.equal((await serve(t, { 200: string() }, send)).body, '"hi"');
  const setUp = (app) => app.setReplySerializer((value) => JSON.stringify(value));
  t.equal((await serve(t, { 200: string() }, (reply) => reply.send('hi'), { setUp })).body, '"hi"');
});

t.test('a custom serializer keeps its type as it is, with or without hooks', async (t) => {
  const type = 'application/vnd.api+json';
  const send = (reply) => reply.type(type).serializer(JSON.stringify).send(row);
  const addHook = (app) => app.addHook('preSerialization', async () => undefined);
  for (const setUp of [undefined, addHook]) {
    const answer = await serve(t, { 200: User }, send, { setUp });
    t.strictSame([answer.type, answer.body], [type, FILTERED]);
  }
});
