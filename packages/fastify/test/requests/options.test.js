import { gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import * as Schema from '@stipule/core';
import { binary, multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { assertProblem, createApp, createEchoApp, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';
import { createReaders } from '../support/readers.js';

const { integer, list, literal, nested, record, string, test, union } = Schema;
const JSON_TYPE = 'application/json';
const readOnly = (schema) => Schema.plugin(schema, OpenAPI({ readOnly: true }));
const Id = integer({ optional: true });

t.test('validationStatus is for invalid values, and not for an unreadable body', async (t) => {
  const seen = [];
  const onError = async (_request, _reply, error) => void seen.push(error.statusCode);
  const app = await createEchoApp(t, integer(), { validationStatus: 422 }, { onError });
  assertProblem(t, await post(app, JSON_TYPE, '"x"'), 422, /1 invalid value/);
  assertProblem(t, await post(app, JSON_TYPE, '{'), 400, /not valid JSON/);
  t.strictSame(seen, [422, 400]);
});

t.test('messages rewords the issues that it knows, for each request', async (t) => {
  function messages({ code, params, path, in: part }, { headers }) {
    if (headers['accept-language'] !== 'de') return undefined;
    if (code === 'min') return `${path.at(-1)} (${part}): mindestens ${params.min}`;
    return params.reason === 'gap' ? `Nummer ${params.index} fehlt` : undefined;
  }
  const app = await createApp(t, { messages });
  const schema = {
    querystring: nested({ ids: list(integer()) }),
    body: nested({ n: integer({ min: 3 }), s: string() }),
  };
  app.post('/', { schema }, async () => 'ok');
  async function messagesIn(language) {
    const request = { method: 'POST', url: '/?ids[1]=1', payload: { n: 1 } };
    const response = await app.inject({ ...request, headers: { 'accept-language': language } });
    return response.json().errors.map(({ message }) => message);
  }
  t.strictSame(await messagesIn('de'), [
    'Nummer 0 fehlt',
    'n (body): mindestens 3',
    's is required',
  ]);
  t.equal((await messagesIn('en'))[1], 'n must be at least 3');
});

t.test('messages that throws, or is async, is a 500', async (t) => {
  const fail = () => {
    throw new Error('Broken');
  };
  for (const messages of [fail, async () => fail(), () => 7]) {
    const app = await createEchoApp(t, integer(), { messages });
    t.equal((await post(app, JSON_TYPE, '"x"')).statusCode, 500);
  }
});

t.test(
  'under strict a readOnly field is dropped, at any depth and whatever it holds',
  async (t) => {
    const Item = nested({ id: readOnly(Id), n: integer() }, { unknownKeys: 'reject' });
    const Tree = nested({
      id: readOnly(Id),
      role: readOnly(string({ default: 'user' })),
      byKey: record(string(), list(Item), { optional: true }),
      child: Schema.lazy(() => Tree, { optional: true }),
    });
    const sent = { id: 1, role: 'admin', child: { id: 2, byKey: { a: [{ id: 3, n: 4 }] } } };
    const strict = await createEchoApp(t, Tree, { strict: true });
    t.strictSame((await post(strict, undefined, { ...sent, id: 'wrong' })).json().body, {
      role: 'user',
      child: { role: 'user', byKey: { a: [{ n: 4 }] } },
    });
    const lenient = await createEchoApp(t, Tree);
    t.hasStrict((await post(lenient, undefined, sent)).json().body, sent);

    const { everywhere } = await createReaders(t, Tree, { strict: true });
    for (const [where, read] of everywhere) {
      const text = 'id=1&role=admin&byKey[a][0][id]=1&byKey[a][0][n]=2&child={"id":1}';
      const expected = { role: 'user', byKey: { a: [{ n: 2 }] }, child: { role: 'user' } };
      t.strictSame(await read(text), expected, where);
    }
  },
);

t.test('in a union the tag decides, and in an allOf any member', async (t) => {
  const Change = union([
    nested({ kind: literal('create'), id: readOnly(Id) }),
    nested({ kind: literal('update'), id: integer() }),
  ]);
  const both = Schema.allOf([nested({ id: Id }), nested({ id: readOnly(Id) })]);
  const app = await createEchoApp(t, nested({ changes: list(Change), both }), { strict: true });
  const changes = ['create', 'update'].map((kind) => ({ kind, id: 1 }));
  t.strictSame((await post(app, undefined, { changes, both: { id: 1 } })).json().body, {
    changes: [{ kind: 'create' }, { kind: 'update', id: 1 }],
    both: {},
  });
});

t.test('under strict a binary body in an encoding that nothing undoes is a 415', async (t) => {
  const payload = gzipSync('abc');
  async function sizeAt(options, { plugin, headers, encoding = 'gzip', stream } = {}) {
    const app = await createApp(t, options);
    if (plugin) await app.register(plugin);
    const schema = { body: binary('a/b', stream), ...(headers && { headers }) };
    app.post('/', { schema }, async ({ body }) => body.length);
    const sent = { 'content-type': 'a/b', 'content-encoding': encoding };
    return (await app.inject({ method: 'POST', url: '/', headers: sent, payload })).json();
  }
  const strict = { strict: true };
  const refusal = { status: 415, detail: /Content-Encoding "gzip"/ };
  t.match(await sizeAt(strict), refusal);
  t.match(await sizeAt(strict, { stream: { stream: true, maxSize: 99 } }), refusal);
  t.equal(await sizeAt({}), payload.length);
  t.equal(await sizeAt(strict, { encoding: 'Identity' }), payload.length);
  t.equal(
    await sizeAt(strict, { headers: nested({ 'Content-Encoding': string() }) }),
    payload.length,
  );
  t.equal(await sizeAt(strict, { plugin: compress }), 3);
});

t.test('a handler that cannot answer after async work is a 500, and no rejection', async (t) => {
  const app = await createApp(t);
  const handler = (_request, reply) => void reply.header('location', '/users/Łukasz').send({});
  const returning = (_request, reply) => (reply.header('location', '/users/Łukasz'), {});
  const later = nested({}, { tests: [test('later', async () => true)] });
  const bodies = {
    [JSON_TYPE]: [later, '{}'],
    [MULTIPART]: [
      multipart(nested({ f: upload() })),
      multipartBody({ name: 'f', filename: 'f', value: 'x' }),
    ],
    'a/b': [binary('a/b'), 'x'],
  };
  const cases = Object.entries(bodies).flatMap((body) =>
    [handler, returning].map((one) => [body, one]),
  );
  for (const [index, [[, [body]], one]] of cases.entries()) {
    app.post(`/${index}`, { schema: { body } }, one);
  }
  for (const [index, [[type, [, payload]]]] of cases.entries()) {
    t.equal((await post(app, type, payload, `/${index}`)).statusCode, 500, type);
  }
});
