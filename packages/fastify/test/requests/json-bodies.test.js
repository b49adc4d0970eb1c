import * as Schema from '@stipule/core';
import { empty } from '@stipule/fastify';
import { errorCodes } from 'fastify';
import t from 'tap';
import { createApp, post } from '../support/app.js';
import { createReaders, echo, outcomeOf } from '../support/readers.js';

const { bigint, integer, list, nested, number, partial, record, string, union } = Schema;
const Texts = record(string(), string());

t.test('a JSON number past 2^53 is an exact bigint', async (t) => {
  const body = partial(
    nested({
      id: bigint(),
      ids: list(union([integer(), bigint()])),
      size: union([number(), bigint()]),
      meta: nested({ id: bigint() }),
    }),
  );
  const { app, form } = await createReaders(t, body);
  app.post('/', { schema: { body } }, (request) => echo(request.body));
  app.post('/root', { schema: { body: bigint() } }, (request) => echo(request.body));
  const read = async (text, url) => outcomeOf(await post(app, 'application/json', text, url));
  const [id, next] = ['7310000000000000123', '-7310000000000000124'];

  t.strictSame(await read(`{"id":"${id}","size":${id}}`), { id: `${id}n`, size: Number(id) });
  t.match(await read('{"id":7.31e18}'), [/^\/id type/]);
  t.match(await read(`{"x":${'['.repeat(50_000)}${id}${']'.repeat(50_000)},"id":1}`), { id: '1n' });
  t.strictSame(await read(`{"id":${id},"ids":[1,${next}]}`), {
    id: `${id}n`,
    ids: [1, `${next}n`],
  });
  const around = `"a":"\\\\","b":"\\" ${id}","c":[0.${id},1e-${id},${id}.5]`;
  t.strictSame(await read(`{${around},"id":${id}}`), { id: `${id}n` });
  t.equal(await read(id, '/root'), `${id}n`);
  t.strictSame(await form(`meta={"id":${id}}`), { meta: { id: `${id}n` } });
});

t.test('a JSON content type without a body is no body, where none is declared', async (t) => {
  const app = await createApp(t);
  const params = nested({ id: integer() });
  app.delete('/:id', { schema: { params } }, async ({ body }) => ({ body }));
  app.post('/', { schema: { response: { 204: empty() } } }, (_request, reply) => {
    reply.code(204).send();
  });
  app.post('/foreign', { schema: { params: nested({}), body: { type: 'object' } } }, () => 'ok');
  app.post('/plain', () => 'ok');
  const remove = (type, payload) =>
    app.inject({ method: 'DELETE', url: '/1', headers: { 'content-type': type }, payload });
  for (const type of ['application/json; charset=utf-8', 'application/vnd.api+json']) {
    t.strictSame((await remove(type)).json(), {});
    t.equal((await post(app, type)).statusCode, 204);
  }
  t.strictSame((await remove('application/json', '{"a":1}')).json(), { body: { a: 1 } });
  t.equal((await remove('application/json', '{')).statusCode, 400);
  t.equal((await remove('application/vnd.api+json', '{}')).statusCode, 415);
  for (const url of ['/foreign', '/plain']) {
    t.equal((await post(app, 'application/json', undefined, url)).statusCode, 400, url);
  }
});

t.test('a body that is not JSON is refused with the cause, and is not quoted', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: Texts } }, ({ body }) => echo(body));
  const causes = {
    '{\n"a": "secret",\n}': 'Line 2 has a comma after the last entry.',
    '{"url": "http://secret"} // note': 'Line 1 has a comment.',
    "{'a': 'secret'}": 'single or curly quotes',
    '{a: "secret"}': 'a key without double quotes',
    '{"a": NaN}': 'send null',
    '{"a": True}': 'capital letter',
    '```json\n{}\n```': 'Markdown code fence',
    'a=secret&b=2': 'the look of a form',
    '{"a":"1"}\n{"a":"2"}': 'a second value',
    '{"a": "C:\\secret"}': 'a backslash that is not escaped',
    '{"a": "secret': 'It ends too early.',
    '{"a":\n"secret" 1}': 'The mistake is in line 2.',
    '{"__proto__": "secret"}': 'the key __proto__',
    ' \n': 'only white space',
    '{"\\u005f_pr\\u006fto__": "secret"}': 'which this server refuses',
    '{"constructor": {"prototype": "secret"}}': 'which this server refuses',
    '{"constructor": {"prototyp\\u0065": "secret"}}': 'which this server refuses',
  };
  for (const [text, cause] of Object.entries(causes)) {
    const { status, detail } = (await post(app, 'application/json', text)).json();
    t.match({ status, detail }, { status: 400, detail: cause }, cause);
    t.notMatch(detail, 'secret');
  }
});

t.test('error handlers get Fastify’s own error for it, where Fastify has one', async (t) => {
  const app = await createApp(t);
  const seen = [];
  const onError = async (_request, _reply, error) => void seen.push(error.code);
  app.post('/', { schema: { body: Texts }, onError }, t.fail);
  await post(app, 'application/json', '{');
  const own = 'FST_ERR_CTP_INVALID_JSON_BODY';
  t.strictSame(seen, [own in errorCodes ? own : 'STIPULE_MALFORMED_BODY']);
});

t.test('a replacement character is text, and a byte that is not UTF-8 is refused', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: Texts } }, ({ body }) => body);
  const send = async (bytes) => (await post(app, 'application/json', bytes)).json();
  t.strictSame(await send(Buffer.from('{"a":"\uFFFD"}')), { a: '\uFFFD' });
  t.match(await send(Buffer.from('{"a":"é"}', 'latin1')), {
    status: 400,
    detail: /not valid UTF-8/,
  });
});
