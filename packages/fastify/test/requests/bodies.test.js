import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import * as Schema from '@stipule/core';
import { binary, form } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, createEchoApp, faultsOf, post } from '../support/app.js';

const { boolean, integer, list, nested, string } = Schema;
const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const Named = nested({ name: string() });
const content = (schemas) => ({
  content: Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }])),
});
const echoed = async (response) => (await response).json().body;

t.test('JSON is not coerced unless a node says so', async (t) => {
  const app = await createEchoApp(t, nested({ a: integer(), b: integer({ coerce: true }) }));
  t.strictSame(await echoed(post(app, JSON_TYPE, '{"a":1,"b":"2","c":3}')), { a: 1, b: 2 });
  t.strictSame(faultsOf(await post(app, JSON_TYPE, '{"a":"1","b":2}')), ['body /a type']);
});

t.test('a bare schema takes JSON under any of its types, and nothing else', async (t) => {
  const app = await createEchoApp(t, Named);
  for (const type of ['Application/JSON; charset=UTF-8', 'application/merge-patch+json']) {
    t.strictSame(await echoed(post(app, type, '{"name":"a"}')), { name: 'a' });
  }
  for (const type of ['text/plain', FORM, 'application/jsonp', 'nonsense']) {
    assertProblem(t, await post(app, type, '{"name":"a"}'), 415, /Send application\/json\.$/);
  }
  assertProblem(t, await post(app, undefined, '{"name":"a"}'), 415, /no Content-Type/);
  assertProblem(t, await post(app, 'text/plain', Readable.from(['a'])), 415, /unsupported/);
});

t.test('a content map picks the schema, however its keys are spelled', async (t) => {
  const body = content({
    'Application/JSON; charset=utf-8': Named,
    'text/*': integer(),
    'application/xml': string({ minLength: 4 }),
  });
  const app = await createEchoApp(t, body);
  t.strictSame(faultsOf(await post(app, JSON_TYPE, '{}')), ['body /name required']);
  t.equal(await echoed(post(app, 'text/plain', '12')), 12);
  t.strictSame(faultsOf(await post(app, 'text/csv', 'x')), ['body  type']);
  t.equal(await echoed(post(app, 'application/xml', '<a/>')), '<a/>');
  t.strictSame(faultsOf(await post(app)), ['body  required']);
  const accepted = /application\/json or text\/\* or application\/xml/;
  assertProblem(t, await post(app, 'image/png', 'x'), 415, accepted);
});

t.test('a missing body differs from null', async (t) => {
  const nullable = await createEchoApp(t, Named.with({ nullable: true }));
  t.equal(await echoed(post(nullable, JSON_TYPE, 'null')), null);
  const optional = await createEchoApp(t, Named.with({ optional: true }));
  t.strictSame(faultsOf(await post(optional, JSON_TYPE, 'null')), ['body  nullable']);
  for (const type of [undefined, JSON_TYPE, 'text/plain']) {
    t.match((await post(nullable, type)).json().errors, [{ message: 'body is required' }]);
    t.strictSame((await post(optional, type)).json(), {});
  }
});

t.test('bodies that cannot be parsed are problems, and the next one is served', async (t) => {
  const app = await createEchoApp(t, Schema.any(), {}, { bodyLimit: 50_000 });
  assertProblem(t, await post(app, JSON_TYPE, '{"secret":'), 400, /not valid JSON/);
  assertProblem(t, await post(app, JSON_TYPE, '{"__proto__":{}}'), 400, /not valid JSON/);
  assertProblem(t, await post(app, JSON_TYPE, `"${'x'.repeat(50_000)}"`), 413, /too large/);
  const deep = await post(app, JSON_TYPE, '['.repeat(20_000) + ']'.repeat(20_000));
  t.match(deep.json(), { status: 400, errors: [{ code: 'depth' }] });
  t.strictSame(await echoed(post(app, JSON_TYPE, '[1]')), [1]);
});

t.test('marks and charsets are decoded or refused, never garbled', async (t) => {
  const app = await createEchoApp(t, content({ [JSON_TYPE]: string(), 'text/plain': string() }));
  for (const [type, text] of [
    [JSON_TYPE, '"é€"'],
    ['text/plain', 'é€'],
  ]) {
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const windows = Buffer.from(text.replace('€', '\x80'), 'latin1');
    t.equal(await echoed(post(app, type, `\uFEFF${text}`)), 'é€');
    t.equal(await echoed(post(app, type, utf16)), 'é€');
    t.equal(await echoed(post(app, type, Buffer.from(utf16).swap16())), 'é€');
    t.equal(await echoed(post(app, `${type}; charset=utf-16le`, utf16.subarray(2))), 'é€');
    t.equal(await echoed(post(app, `${type}; charset="Windows-1252"`, windows)), 'é€');
    t.equal(await echoed(post(app, `${type}; charset=us-ascii`, text)), 'é€');
    assertProblem(t, await post(app, type, windows), 400, /not valid UTF-8/);
    assertProblem(t, await post(app, type, utf16.subarray(0, -1)), 400, /not valid utf-16le/);
    assertProblem(t, await post(app, `${type}; charset=klingon`, text), 415, /"klingon"/);
    assertProblem(t, await post(app, type, Buffer.of(255, 254, 0, 0)), 415, /"utf-32le"/);
  }
});

t.test('a form is decoded as a query is', async (t) => {
  const shape = {
    name: string({ default: '' }),
    agree: boolean({ default: false }),
    ids: list(integer(), { optional: true }),
    home: nested({ zip: string() }, { optional: true }),
  };
  const app = await createEchoApp(t, form(nested(shape)), { limits: { fields: 5 } });
  t.strictSame(await echoed(post(app, FORM, 'name=J%C3%BCrg+M&agree=on&ids[]=1&home[zip]=01')), {
    name: 'Jürg M',
    agree: true,
    ids: [1],
    home: { zip: '01' },
  });
  t.strictSame(await echoed(post(app, FORM, '')), { name: '', agree: false }, 'nothing ticked');
  t.strictSame(faultsOf(await post(app, FORM, 'name=a&name=b')), ['body /name type']);
  assertProblem(t, await post(app, FORM, 'name=100%'), 400, /"name" has bad percent-encoding/);
  assertProblem(t, await post(app, FORM, 'ids=1&'.repeat(6)), 413, /more than 5 fields/);
  assertProblem(t, await post(app, JSON_TYPE, '{}'), 415, /x-www-form-urlencoded/);
});

t.test('a form has a charset too', async (t) => {
  const app = await createEchoApp(t, form(Named));
  const expected = { name: 'é' };
  t.strictSame(await echoed(post(app, `${FORM}; charset=iso-8859-1`, 'name=%E9')), expected);
  t.strictSame(await echoed(post(app, FORM, 'name=%E9&_charset_=windows-1252')), expected);
  t.strictSame(await echoed(post(app, FORM, '\uFEFFname=é\r\n \n')), expected);
  assertProblem(t, await post(app, FORM, 'name=%E9'), 400, /"name" is not valid UTF-8/);
});

t.test('binary() gives the handler the bytes', async (t) => {
  const app = await createEchoApp(t, binary('image/*'));
  t.match(await echoed(post(app, 'image/png', Buffer.of(0xff, 0xfe))), { data: [0xff, 0xfe] });
  t.strictSame(faultsOf(await post(app, 'image/png')), ['body  required']);
  assertProblem(t, await post(app, 'text/plain', 'a'), 415, /image\/\*/);
});

t.test('the app’s own parsers keep their job', async (t) => {
  const app = await createApp(t);
  const raw = [];
  const keepRaw = (parse) => async (_request, body) => (raw.push(`${body}`), parse(`${body}`));
  const parseForm = (text) => Object.fromEntries(new URLSearchParams(text));
  app.addContentTypeParser(JSON_TYPE, { parseAs: 'buffer' }, keepRaw(JSON.parse));
  app.addContentTypeParser(FORM, { parseAs: 'string' }, keepRaw(parseForm));
  app.addContentTypeParser('application/x-name', async (_request, stream) => ({
    name: (await stream.toArray()).join(''),
  }));
  const body = content({ [JSON_TYPE]: Named, [FORM]: Named, 'application/x-name': Named });
  app.post('/', { schema: { body } }, async (request) => ({ body: request.body }));
  t.strictSame(await echoed(post(app, JSON_TYPE, '{ "name": "é" }')), { name: 'é' });
  t.strictSame(await echoed(post(app, FORM, 'name=%c3%a9')), { name: 'é' });
  t.strictSame(await echoed(post(app, 'application/x-name', 'é')), { name: 'é' });
  t.strictSame(raw, ['{ "name": "é" }', 'name=%c3%a9']);
});

t.test('a parser’s syntax error never quotes the body', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser(JSON_TYPE, { parseAs: 'string' }, (_request, text, done) => {
    done(new SyntaxError(`Unexpected token in ${text}`));
  });
  app.post('/', { schema: { body: Named } }, async () => 'ok');
  assertProblem(t, await post(app, JSON_TYPE, 'secret'), 400, /^The body is not valid JSON.$/);
});

t.test('JSON and forms are read even where the app has only a catch-all parser', async (t) => {
  const app = await createApp(t);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', async () => 'caught');
  const body = content({ [JSON_TYPE]: Named, [FORM]: Named });
  app.post('/', { schema: { body } }, async (request) => ({ body: request.body }));
  app.post('/other', async (request) => ({ body: request.body }));
  t.strictSame(await echoed(post(app, JSON_TYPE, '{"name":"a"}')), { name: 'a' });
  t.strictSame(await echoed(post(app, FORM, 'name=a')), { name: 'a' });
  t.equal(await echoed(post(app, FORM, 'name=a', '/other')), 'caught');
});

t.test('a body is checked as the type that it arrived in', async (t) => {
  const app = await createApp(t);
  const content = {
    'application/json': { schema: Schema.nested({ n: Schema.integer() }) },
    'text/plain': { schema: Schema.any() },
  };
  const headers = Schema.nested({ 'content-type': Schema.list(Schema.string()) });
  const preValidation = async (request) => void (request.headers['content-type'] = 'text/plain');
  app.post('/schema', { schema: { headers, body: { content } } }, async () => 'ok');
  app.post('/hook', { schema: { body: { content } }, preValidation }, async () => 'ok');
  for (const url of ['/schema', '/hook']) {
    t.strictSame(faultsOf(await post(app, 'application/json', '{}', url)), ['body /n required']);
  }
});

t.test('a compressed body that nothing inflates is called that', async (t) => {
  const app = await createEchoApp(t, Named);
  assertProblem(t, await post(app, JSON_TYPE, gzipSync('{"name":"Ada"}')), 400, /gzip/);
});

t.test('a binary body in an encoding that nothing undoes is a 415', async (t) => {
  const payload = gzipSync('abc');
  async function sizeAt({ plugin, headers, encoding = 'gzip', stream } = {}) {
    const app = await createApp(t);
    if (plugin) await app.register(plugin);
    const schema = { body: binary('a/b', stream), ...(headers && { headers }) };
    app.post('/', { schema }, async ({ body }) => body.length);
    const sent = { 'content-type': 'a/b', 'content-encoding': encoding };
    return (await app.inject({ method: 'POST', url: '/', headers: sent, payload })).json();
  }
  const refusal = { status: 415, detail: /Content-Encoding "gzip"/ };
  t.match(await sizeAt(), refusal);
  t.match(await sizeAt({ stream: { stream: true, maxSize: 99 } }), refusal);
  t.equal(await sizeAt({ encoding: 'Identity' }), payload.length);
  t.equal(await sizeAt({ headers: nested({ 'Content-Encoding': string() }) }), payload.length);
  t.equal(await sizeAt({ plugin: compress }), 3);
});

t.test('each empty form is an object of its own', async (t) => {
  const app = await createApp(t);
  const body = form(nested({ user: string({ optional: true }) }, { raw: true }));
  app.post('/', { schema: { body } }, async (request) => {
    const received = { ...request.body };
    request.body.user = 'Ada';
    return { body: received };
  });
  for (const turn of ['first', 'second']) t.strictSame(await echoed(post(app, FORM, '')), {}, turn);
});

t.test("a form for which the app's parser gives null is empty", async (t) => {
  const app = await createEchoApp(t, form(nested({ name: string({ optional: true }) })));
  app.addContentTypeParser(FORM, { parseAs: 'string' }, async () => null);
  t.strictSame(await echoed(post(app, FORM, '')), {});
});
