import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as Schema from '@stipule/core';
import { binary, empty, jsonLines, Problem, response } from '@stipule/fastify';
import t from 'tap';
import { createApp, logged } from '../support/app.js';
import { BREACH, serve } from '../support/responses.js';

const { bigint, date, integer, list, nested, string } = Schema;
const User = nested({ name: string({ minLength: 1 }) });
const stored = { name: 'Ada', hash: 'secret' };
const storedText = JSON.stringify(stored);
const FILTERED = '{"name":"Ada"}';
const SILENT_500 = '{"type":"about:blank","title":"Internal Server Error","status":500}';

t.test('a response is checked, filtered and encoded', async (t) => {
  const Row = nested({ at: date(), big: bigint(), role: string({ default: 'member' }) });
  const row = { at: new Date(0), big: 2n ** 64n, hash: 'secret' };
  const answer = await serve(t, { 200: list(Row) }, (reply) => reply.send([row]));
  t.equal(answer.type, 'application/json; charset=utf-8');
  t.strictSame(answer.json(), [
    { at: '1970-01-01T00:00:00.000Z', big: '18446744073709551616', role: 'member' },
  ]);
});

t.test('a violation tells the client nothing, and the log where it is', async (t) => {
  const send = (reply) => reply.code(201).send([stored, { name: 12345 }]);
  const answer = await serve(t, { 201: list(User) }, send);
  t.equal(answer.statusCode, 500);
  t.equal(answer.body, SILENT_500);
  t.match(answer.log, [{ route: 'GET /', status: 201, issues: [{ path: '/1/name' }] }]);
  t.notMatch(JSON.stringify(answer.log[0].issues), /12345|secret/);
});

const BYPASSES = {
  'a string': (reply) => reply.send(storedText),
  'a string typed as JSON': (reply) => reply.type('application/json').send(storedText),
  'a string typed as text': (reply) => reply.type('text/plain').send(storedText),
  undefined: (reply) => reply.send(),
  null: (reply) => reply.send(null),
  'a Buffer': (reply) => reply.send(Buffer.from(storedText)),
  'a typed array': (reply) => reply.send(new TextEncoder().encode(storedText)),
  'an object with a buffer': (reply) => reply.send({ ...stored, buffer: new ArrayBuffer(1) }),
  'a stream': (reply) => reply.send(Readable.from([storedText])),
  'a web stream': (reply) => reply.send(new Blob([storedText]).stream()),
  'a Response': (reply) => reply.send(Response.json(stored)),
  'a Response with another status': (reply) => reply.send(Response.json(stored, { status: 201 })),
  'an object typed as HTML': (reply) => reply.type('text/html').send(stored),
  'an undeclared 2xx': (reply) => reply.code(201).send(stored),
  'an undeclared 2xx as JSON text': (reply) =>
    reply.code(201).type('application/json').send(storedText),
  'an undeclared 2xx as plain text': (reply) => reply.code(201).send(storedText),
  'an undeclared 2xx as bytes': (reply) => reply.code(201).send(Buffer.from(storedText)),
  'an undeclared 205': (reply) => reply.code(205).send(stored),
  'an undeclared 3xx': (reply) => reply.code(300).send(stored),
  'a send from a timer': (reply) => setTimeout(() => reply.send({})),
  'a getter that throws': (reply) =>
    reply.send({
      get name() {
        throw new Error('secret');
      },
    }),
};

for (const [name, send] of Object.entries(BYPASSES)) {
  t.test(`${name} is a violation where an object is declared`, async (t) => {
    const answer = await serve(t, { 200: User }, send);
    t.equal(answer.statusCode, 500);
    t.equal(answer.body, SILENT_500);
  });
}

t.test('a refused stream is closed, and its headers are withdrawn', async (t) => {
  const stream = Readable.from(['a']);
  const answer = await serve(t, { 200: User }, (reply) =>
    reply.header('content-encoding', 'gzip').send(stream),
  );
  t.ok(stream.destroyed);
  t.equal(answer.headers['content-encoding'], undefined);
});

t.test('the only success status of a route is its default', async (t) => {
  const statusOf = async (response, send, setUp) =>
    (await serve(t, response, send, { setUp })).statusCode;
  const created = { 201: User, 404: Problem };
  const answer = await serve(t, created, (reply) => reply.send(stored));
  t.strictSame([answer.statusCode, answer.body], [201, FILTERED]);
  t.equal(await statusOf(created, (reply) => reply.send(reply.serialize(stored))), 201);
  t.equal(await statusOf({ 204: empty() }, (reply) => reply.send()), 204);
  t.equal(await statusOf({ 202: jsonLines(User) }, (reply) => reply.send([stored])), 202);
  t.equal(await statusOf(created, (reply) => reply.redirect('/a')), 302);

  t.equal(await statusOf(created, (reply) => reply.code(200).send(stored)), 500, 'set by hand');
  t.equal(await statusOf({ 201: User, 202: User }, (reply) => reply.send(stored)), 500, 'two');
  t.equal(await statusOf({ 201: User, '2xx': User }, (reply) => reply.send(stored)), 200);
  t.equal((await serve(t, created, (reply) => reply.send(storedText))).body, SILENT_500);
});

t.test('the exact status comes before its class, and that before default', async (t) => {
  const only = (key) => nested({ [key]: integer() });
  const responses = { 200: only('a'), '2XX': only('b'), default: only('c') };
  for (const [status, key] of Object.entries({ 200: 'a', 202: 'b', 418: 'c' })) {
    const send = (reply) => reply.code(status).send({ a: 1, b: 1, c: 1 });
    t.strictSame((await serve(t, responses, send)).json(), { [key]: 1 });
  }
});

t.test('a redirect passes, and so does a success where none is declared', async (t) => {
  const success = await serve(t, { 404: Problem }, (reply) => reply.send(stored));
  t.strictSame(success.json(), stored, 'no success is declared');
  const responses = { 200: User, default: Problem };
  t.equal((await serve(t, responses, (reply) => reply.redirect('/a'))).statusCode, 302);
  t.equal((await serve(t, responses, (reply) => reply.code(304).send())).statusCode, 304);
  t.equal((await serve(t, responses, (reply) => reply.callNotFound())).statusCode, 404);
});

t.test('a top-level string is checked and quoted', async (t) => {
  const responses = { 200: string({ maxLength: 3 }) };
  const answer = await serve(t, responses, (reply) => reply.send('a"b'));
  t.strictSame([answer.type, answer.body], ['application/json; charset=utf-8', '"a\\"b"']);
  t.equal((await serve(t, responses, (reply) => reply.send('long'))).statusCode, 500);
});

t.test('top-level bytes() are encoded, and no other schema takes a Buffer', async (t) => {
  const send = (reply) => reply.send(Buffer.from('ab'));
  for (const schema of [Schema.bytes(), Schema.union([User, Schema.bytes()])]) {
    const answer = await serve(t, { 200: schema }, send);
    t.strictSame([answer.type, answer.body], ['application/json; charset=utf-8', '"YWI="']);
  }
  for (const schema of [Schema.any(), nested({}), Schema.bytes({ maxLength: 1 })]) {
    t.equal((await serve(t, { 200: schema }, send)).body, SILENT_500);
  }
});

t.test('null and no body are sent where the schema allows them', async (t) => {
  const responses = { 200: User.with({ nullable: true, optional: true }) };
  t.equal((await serve(t, responses, (reply) => reply.send(null))).body, 'null');
  t.match(await serve(t, responses, (reply) => reply.send()), { statusCode: 200, body: /^$/ });
});

t.test('any JSON type is filtered, also when set on the raw response', async (t) => {
  const typed = await serve(t, { 200: User }, (reply) =>
    reply.type('application/hal+json').send(stored),
  );
  t.strictSame([typed.type, typed.body], ['application/hal+json; charset=utf-8', FILTERED]);
  const map = { 200: { content: { 'application/json': { schema: User } } } };
  const raw = await serve(t, map, (reply) => {
    reply.raw.setHeader('content-type', 'application/json; charset=utf-8');
    reply.send(stored);
  });
  t.equal(raw.body, FILTERED);
});

t.test('a content map picks by the type that is set, else by the payload', async (t) => {
  const content = {
    'application/vnd.v2+json': { schema: User },
    'text/csv': { schema: string({ match: /,/ }) },
    'image/png': { schema: binary() },
  };
  const responses = { 200: { content }, default: Schema.any() };
  const answerTo = async (send) => {
    const { statusCode, type, body } = await serve(t, responses, send);
    return statusCode === 200 ? [type, body] : statusCode;
  };
  t.strictSame(await answerTo((reply) => reply.send(stored)), [
    'application/vnd.v2+json; charset=utf-8',
    FILTERED,
  ]);
  t.strictSame(await answerTo((reply) => reply.send('a,b')), ['text/csv; charset=utf-8', 'a,b']);
  t.strictSame(await answerTo((reply) => reply.send(Buffer.from('a'))), ['image/png', 'a']);
  t.equal(await answerTo((reply) => reply.type('text/csv').send('ab')), 500);
  t.equal(await answerTo((reply) => reply.type('application/json').send(stored)), 500);
});

t.test('text takes scalars, and a range takes any type', async (t) => {
  const under = (type, schema) => ({ 200: { content: { [type]: { schema } } } });
  const count = await serve(t, under('text/plain', integer()), (reply) => reply.send(3));
  t.strictSame([count.type, count.body], ['text/plain; charset=utf-8', '3']);
  const setUp = (app) => app.setReplySerializer(() => 'only for JSON');
  t.equal(
    (await serve(t, under('text/plain', integer()), (reply) => reply.send(3), { setUp })).body,
    '3',
  );
  t.equal((await serve(t, under('*/*', User), (reply) => reply.send(stored))).body, FILTERED);
  const xml = await serve(t, under('application/xml', User), (reply) => reply.send(stored));
  t.match(xml, { statusCode: 500, log: [{ issues: [{ code: 'notText' }] }] });
});

t.test('custom serializers get only the declared keys', async (t) => {
  const keysOf = (value) => Object.keys(value).join();
  const own = await serve(t, { 200: User }, (reply) => reply.serializer(keysOf).send(stored));
  t.equal(own.body, 'name');
  const setUp = (app) => app.setReplySerializer(keysOf);
  t.equal((await serve(t, { 200: User }, (reply) => reply.send(stored), { setUp })).body, 'name');
  const breach = await serve(t, { 200: User }, (reply) => reply.serializer(keysOf).send({}));
  t.equal(breach.body, SILENT_500);
});

t.test('what hooks send or reshape is held to the schema too', async (t) => {
  const responses = { 200: nested({ data: User }), 401: User };
  const send = (reply) => reply.send(stored);
  const wrap = (app) => app.addHook('preSerialization', async (_q, _r, data) => ({ data }));
  t.equal((await serve(t, responses, send, { setUp: wrap })).body, `{"data":${FILTERED}}`);
  const guard = (app) =>
    app.addHook('onRequest', async (_request, reply) => reply.code(401).send(stored));
  t.equal((await serve(t, responses, send, { setUp: guard })).body, FILTERED);
});

t.test('an async handler that sends, and does not return reply, is answered once', async (t) => {
  const app = await createApp(t);
  app.addHook('onSend', async (_request, _reply, payload) => nextTurn(payload));
  for (const [url, payload] of [
    ['/good', stored],
    ['/bad', {}],
  ]) {
    app.get(url, { schema: { response: { 200: User } } }, async (_request, reply) => {
      reply.send(payload);
    });
  }
  const good = await app.inject('/good');
  t.strictSame([good.statusCode, good.body, logged(app, BREACH)], [200, FILTERED, []]);
  t.equal((await app.inject('/bad')).body, SILENT_500);
  t.equal(logged(app, BREACH).length, 1);
});

t.test('HEAD answers as GET does', async (t) => {
  const head = (send) => serve(t, { 200: User }, send, { method: 'HEAD' });
  t.equal((await head((reply) => reply.send(stored))).headers['content-length'], '14');
  t.equal((await head((reply) => reply.send())).statusCode, 500);
  const app = await createApp(t);
  app.head('/', { schema: { response: { 200: User } } }, (_request, reply) => void reply.send());
  t.equal((await app.inject({ method: 'HEAD', url: '/' })).statusCode, 200, 'unless it is its own');
});

t.test('empty() has no body', async (t) => {
  for (const payload of [undefined, null, '']) {
    const answer = await serve(t, { 202: empty() }, (reply) => reply.code(202).send(payload));
    t.strictSame([answer.statusCode, answer.type, answer.body], [202, undefined, '']);
  }
  const answer = await serve(t, { 202: empty() }, (reply) => reply.code(202).send(stored));
  t.equal(answer.statusCode, 500);
  const dropped = await serve(t, { 204: empty() }, (reply) => reply.code(204).send(stored));
  t.strictSame([dropped.statusCode, dropped.body], [204, '']);
});

t.test('binary() passes bytes through, under its type', async (t) => {
  const payloads = [Buffer.from('ab'), 'ab', Readable.from(['a', 'b']), new Blob(['ab']).stream()];
  for (const payload of payloads) {
    const answer = await serve(t, { 200: binary('text/csv') }, (reply) => reply.send(payload));
    t.strictSame([answer.type, answer.body], ['text/csv', 'ab']);
  }
  const statusOf = async (send) => (await serve(t, { 200: binary('image/*') }, send)).statusCode;
  t.equal(await statusOf((reply) => reply.type('image/png').send(Buffer.of(1))), 200);
  t.equal(await statusOf((reply) => reply.type('text/html').send(Buffer.of(1))), 500);
  t.equal(await statusOf((reply) => reply.send(Buffer.of(1))), 500, 'a range needs a type');
  t.equal(await statusOf((reply) => reply.send(stored)), 500);
  t.throws(() => binary('png'), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('response() changes nothing but the document', async (t) => {
  const documented = response(User, {
    description: 'A user',
    headers: { etag: string({ optional: true }) },
  });
  t.equal((await serve(t, { 200: documented }, (reply) => reply.send(stored))).body, FILTERED);
});

t.test('Problem is sent as application/problem+json', async (t) => {
  const problem = { title: 'Gone', status: 410 };
  const answer = await serve(t, { 410: Problem }, (reply) => reply.code(410).send(problem));
  t.equal(answer.type, 'application/problem+json; charset=utf-8');
  t.strictSame(answer.json(), { type: 'about:blank', ...problem });
});

t.test('responses: log sends the declared keys, less values of the wrong type', async (t) => {
  const options = { responses: 'log' };
  const responses = { 200: nested({ name: string({ minLength: 9 }), age: integer() }) };
  const wrong = { ...stored, age: { secret: 1 } };
  for (const send of [
    (reply) => reply.send(wrong),
    (reply) => reply.type('application/json').send(JSON.stringify(wrong)),
  ]) {
    const answer = await serve(t, responses, send, { options });
    t.strictSame([answer.statusCode, answer.body, answer.log.length], [200, FILTERED, 1]);
  }
  const map = { 200: { content: { 'application/json': { schema: User } } } };
  const miss = await serve(t, map, (reply) => reply.type('a/b+json').send(stored), { options });
  t.equal(miss.body, FILTERED);
  const page = await serve(t, map, (reply) => reply.type('text/html').send(stored), { options });
  t.strictSame([page.type, page.body], ['application/json; charset=utf-8', FILTERED]);
  t.equal((await serve(t, { 200: empty() }, (reply) => reply.send(stored), { options })).body, '');
  const bytes = await serve(t, responses, (reply) => reply.send(Buffer.from('a')), { options });
  t.match(bytes, { body: 'a', log: [{ issues: [{ code: 'bytes' }] }] });
});

t.test('onSend hooks get a string, or the bytes if asked', async (t) => {
  const setUp = (app) =>
    app.addHook('onSend', async (_request, _reply, payload) => payload.constructor.name);
  const send = (reply) => reply.send(stored);
  t.equal((await serve(t, { 200: User }, send, { setUp })).body, 'String');
  const options = { payload: 'buffer' };
  t.equal((await serve(t, { 200: User }, send, { setUp, options })).body, 'Buffer');
});
