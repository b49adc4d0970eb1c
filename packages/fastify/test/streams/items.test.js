import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as Schema from '@stipule/core';
import { empty, event, events, jsonLines, Problem, problem, response } from '@stipule/fastify';
import { createParser } from 'eventsource-parser';
import t from 'tap';
import { createApp } from '../support/app.js';
import { faultsOf, VERSIONS } from '../support/documents.js';
import { serve, throwing } from '../support/responses.js';
import { idleAfter } from '../support/streams.js';

const { date, list, nested, string } = Schema;
const User = nested({ name: string({ minLength: 2 }) });
const row = { name: 'Ada', hash: 'secret' };
const LINE = '{"name":"Ada"}\n';
const Feed = events({ joined: User, said: string() });

async function* generate(...items) {
  yield* items;
}

t.test('jsonLines takes any iterable', async (t) => {
  const rows = [row, row];
  const sources = [
    generate(...rows),
    rows,
    new Set([row, { ...row }]),
    Readable.from(rows),
    Readable.toWeb(Readable.from(rows)),
  ];
  for (const source of sources) {
    const answer = await serve(t, { 200: jsonLines(User) }, (reply) => reply.send(source));
    t.strictSame([answer.type, answer.body], ['application/jsonl', LINE + LINE]);
  }
  t.equal((await serve(t, { 200: jsonLines(User) }, (reply) => reply.send([]))).body, '');
});

t.test('items are encoded, each on one line, under the declared type', async (t) => {
  const Item = Schema.union([date(), string()], { optional: true, nullable: true });
  const lines = response(jsonLines(Item, { type: 'application/x-ndjson' }), { description: 'All' });
  const answer = await serve(t, { 200: lines }, (reply) =>
    reply.send([new Date(0), 'a\r\nb', null, undefined]),
  );
  t.strictSame(
    [answer.type, answer.body],
    ['application/x-ndjson', '"1970-01-01T00:00:00.000Z"\n"a\\r\\nb"\nnull\nnull\n'],
  );
});

t.test('events have a name, an id and a retry, and their data is always JSON', async (t) => {
  const items = generate(event('joined', row, { id: 7, retry: 0 }), {
    event: 'said',
    data: 'a\nb',
  });
  const named = await serve(t, { 200: Feed }, (reply) => reply.send(items));
  t.equal(
    named.body,
    'event: joined\nid: 7\nretry: 0\ndata: {"name":"Ada"}\n\nevent: said\ndata: "a\\nb"\n\n',
  );
  const plain = await serve(t, { 200: events(User) }, (reply) =>
    reply.send(generate({ data: row })),
  );
  t.equal(plain.body, 'data: {"name":"Ada"}\n\n');
});

t.test('rawStrings sends a string without quotes, and its line breaks stay data', async (t) => {
  const Chunk = Schema.union([User, string()]);
  const sent = ['[DONE]', '', ' <p>"a"</p>', 'a\n\nevent: left\r\nid: 9\rb\n', row];
  const items = generate(...sent.map((data) => ({ data })));
  const answer = await serve(t, { 200: events(Chunk, { rawStrings: true }) }, (reply) =>
    reply.send(items),
  );
  const received = [];
  createParser({ onEvent: (one) => received.push([one.event, one.id, one.data]) }).feed(
    answer.body,
  );
  const expected = [...sent.slice(0, 3), 'a\n\nevent: left\nid: 9\nb\n', '{"name":"Ada"}'];
  t.strictSame(
    received,
    expected.map((data) => [undefined, undefined, data]),
  );
});

t.test('the document tells raw text from JSON, and two feeds apart in every version', async (t) => {
  const app = await createApp(t, { openapi: { info: { title: 'Feeds', version: '1' } } });
  const feeds = {
    '/feed': Feed,
    '/swapped': events({ said: User, joined: string() }),
    '/raw': events(Schema.union([Schema.literal('[DONE]'), User]), { rawStrings: true }),
  };
  for (const [url, feed] of Object.entries(feeds)) {
    app.get(url, { schema: { response: { 200: feed } } }, t.fail);
  }
  await app.ready();
  const itemOf = (url, version) =>
    app.openapi({ version }).paths[url].get.responses[200].content['text/event-stream'][
      version === '3.2' ? 'itemSchema' : 'x-itemSchema'
    ];
  for (const version of VERSIONS) {
    t.strictNotSame(itemOf('/feed', version), itemOf('/swapped', version));
    t.strictSame(await faultsOf(app.openapi({ version })), []);
  }
  const [raw, json] = itemOf('/raw', '3.1').properties.data.anyOf;
  t.strictSame(raw, { type: 'string', const: '[DONE]' });
  t.match(json, { contentMediaType: 'application/json', contentSchema: { required: ['name'] } });
});

t.test('until its first item, a generator of lines can still choose the answer', async (t) => {
  const app = await createApp(t);
  const schema = { response: { 200: jsonLines(User), 204: empty() } };
  app.get('/:way', { schema }, async function* ({ params: { way } }, reply) {
    await nextTurn();
    if (way === 'throws') throw problem(404, 'No such table');
    if (way === 'crashes') throw new Error('secret');
    if (way === 'empty') return void reply.code(204);
    if (way === 'type') reply.type('text/html');
    if (way === 'status') reply.code(403);
    reply.header('x-way', way === 'header' ? 'Ł' : way);
    yield way === 'wrong' ? { name: 1 } : row;
  });
  const expected = {
    throws: 404,
    crashes: 500,
    empty: 204,
    status: 403,
    header: 500,
    type: 500,
    wrong: 500,
  };
  for (const [way, status] of Object.entries(expected)) {
    const answer = await app.inject(`/${way}`);
    t.equal(answer.statusCode, status, way);
    t.notMatch(answer.body, /Ada|secret/);
  }
  t.match(await app.inject('/right'), { body: LINE, headers: { 'x-way': 'right' } });
});

const WRONG_EVENTS = [
  [{ event: 'left', data: row }, '/event', ''],
  [{ event: 'constructor', data: row }, '/event', ''],
  [null, '/event', ''],
  [{ event: 'said', data: row }, '', ''],
  [
    { event: 'joined', data: { ...row, name: 'A' } },
    '/name',
    'event: joined\ndata: {"name":"A"}\n\n',
  ],
  ...['\n', '\r', '\0'].map((id) => [
    { event: 'said', data: 'a', id },
    '/id',
    'event: said\ndata: "a"\n\n',
  ]),
  [{ event: 'said', data: 'a', retry: '1\ndata: 2' }, '/retry', 'event: said\ndata: "a"\n\n'],
];

t.test('a wrong event breaks the stream, or under responses: log is filtered', async (t) => {
  for (const [item, path, filtered] of WRONG_EVENTS) {
    const send = (reply) => reply.send(generate(item));
    await t.rejects(serve(t, { 200: Feed }, send), { code: 'LIGHT_ECONNRESET' });
    const answer = await serve(t, { 200: Feed }, send, { options: { responses: 'log' } });
    t.strictSame([answer.body, answer.log.map(({ issues }) => issues[0].path)], [filtered, [path]]);
  }
});

t.test('what is not iterable is a 500', async (t) => {
  for (const payload of [
    row,
    LINE,
    Buffer.from(LINE),
    undefined,
    Readable.from([LINE], { objectMode: false }),
  ]) {
    const answer = await serve(t, { 200: jsonLines(User) }, (reply) => reply.send(payload));
    t.match(answer, { statusCode: 500, log: [{ issues: [{ code: 'notItems' }] }] });
  }
});

t.test('an iterable that is never sent is closed, and not started', async (t) => {
  const responses = { 200: Feed, 204: empty(), 409: Problem };
  const cases = [
    [200, (reply, source) => reply.send(source), { method: 'HEAD' }],
    [204, (reply, source) => reply.code(204).send(source)],
    [409, (reply, source) => reply.code(409).send(source)],
    [410, (reply, source) => reply.code(410).send(source)],
    [500, (reply, source) => reply.type('text/html').send(source)],
    [204, (reply, source) => reply.code(204).send().send(source)],
    [
      500,
      (reply, source) => reply.send(source),
      { setUp: (app) => app.addHook('onSend', throwing(new Error('No'))) },
    ],
  ];
  for (const [status, send, request] of cases) {
    const source = idleAfter();
    const answer = await serve(t, responses, (reply) => send(reply, source), request);
    await source.returned;
    t.strictSame([answer.statusCode, source.pulls], [status, 0]);
  }
});

t.test('so is a sync iterator, such as the cursor of a database', async (t) => {
  for (const status of [201, 204, 409]) {
    const calls = [];
    const cursor = {
      [Symbol.iterator]: () => cursor,
      next: () => calls.push('next'),
      return: () => calls.push('return'),
    };
    const responses = { 200: jsonLines(User), 409: Problem };
    await serve(t, responses, (reply) => reply.code(status).send(cursor));
    t.strictSame(calls, ['return'], `under ${status}`);
  }
});

t.test(
  'a handler checks first and then returns the iterable, which skips preSerialization',
  async (t) => {
    const app = await createApp(t);
    app.addHook('preSerialization', async () => t.fail('the hook ran'));
    app.get('/:id', { schema: { response: { 200: jsonLines(User) } } }, async ({ params }) => {
      if (params.id !== '1') throw problem(404);
      return [row];
    });
    t.equal((await app.inject('/1')).body, LINE);
    t.equal((await app.inject('/2')).statusCode, 404);
    t.equal(
      (await app.inject({ method: 'HEAD', url: '/1' })).headers['content-type'],
      'application/jsonl',
    );
  },
);

t.test('a content map offers a stream beside JSON', async (t) => {
  const content = {
    'application/json': { schema: list(User) },
    'application/x-ndjson': { schema: jsonLines(User) },
  };
  const bodyOf = async (send) => (await serve(t, { 200: { content } }, send)).body;
  t.equal(await bodyOf((reply) => reply.send([row])), '[{"name":"Ada"}]');
  t.equal(await bodyOf((reply) => reply.send(generate(row))), LINE);
  t.equal(await bodyOf((reply) => reply.type('application/x-ndjson').send([row])), LINE);
});

t.test('a wrong declaration is refused', async (t) => {
  const mistakes = [
    () => events({}),
    () => events({ 'a\nb': User }),
    () => events({ joined: {} }),
    () => events(User, { heartbeat: -1 }),
    () => events(User, { heartbeat: 2 ** 31 }),
    () => events(User, { rawStrings: 'yes' }),
    () => jsonLines(User, { type: 'application/json-seq' }),
    () => jsonLines(User, { type: 'application/geo+json-seq' }),
    () => jsonLines({ name: string() }),
    () => jsonLines(User, { type: 'application/json' }),
  ];
  for (const declare of mistakes) t.throws(declare, { code: 'STIPULE_INVALID_OPTION' });

  const schemas = [
    [{ body: events(User) }, 'STIPULE_ROUTE_SCHEMA'],
    [
      { response: { 200: { content: { 'text/plain': { schema: Feed } } } } },
      'STIPULE_ROUTE_SCHEMA',
    ],
    [{ response: { 200: nested({ feed: Feed }) } }, 'STIPULE_RESPONSE_NOT_WRITABLE'],
    [
      { response: { 200: events({ a: User, b: Schema.instanceOf(Map) }) } },
      'STIPULE_RESPONSE_NOT_WRITABLE',
    ],
  ];
  for (const [schema, code] of schemas) {
    const app = await createApp(t);
    app.post('/', { schema }, t.fail);
    await t.rejects(app.ready(), { code });
  }
});
