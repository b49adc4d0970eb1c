import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import * as Schema from '@stipule/core';
import { empty, form, multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createApp, post } from '../support/app.js';
import { createReaders, echo, FORM, outcomeOf } from '../support/readers.js';

const { bigint, boolean, date, integer, list, nested, number, partial, record, string, union } =
  Schema;
const styled = (schema, style) => Schema.plugin(schema, OpenAPI(style));
const Texts = record(string(), string());

t.test('a joined value is split before it is decoded', async (t) => {
  const { query, form } = await createReaders(
    t,
    partial(
      nested({
        town: styled(list(string()), { explode: false }),
        piped: styled(list(string()), { style: 'pipeDelimited' }),
        box: styled(Texts, { explode: false }),
      }),
    ),
  );
  for (const read of [query, form]) {
    t.strictSame(await read('town=Ely%2C+UK,Graz'), { town: ['Ely, UK', 'Graz'] });
    t.strictSame(await read('town=a%2Cb,c&town=%252C,d'), { town: ['a,b', 'c', '%2C', 'd'] });
    t.strictSame(await read('piped=a%7Cb|c'), { piped: ['a|b', 'c'] });
    t.strictSame(await read('box=k,a%2Cb,%C3%A9,c'), { box: { k: 'a,b', é: 'c' } });
    t.strictSame(await read('town=Ely%2CGraz'), { town: ['Ely', 'Graz'] }, 'as URLSearchParams');
    t.strictSame(await read('box={"k":"a,b"}'), { box: { k: 'a,b' } }, 'as generated clients');
  }
});

t.test('so it is in a path, and in a form that the app’s parser reads', async (t) => {
  const app = await createApp(t);
  await app.register(formbody);
  const params = nested({
    towns: list(string()),
    ids: list(integer()),
    box: styled(Texts, { style: 'simple', explode: true }),
  });
  app.get('/é/:towns/:ids/:box', { schema: { params } }, (request) => echo(request.params));
  const town = styled(list(string()), { explode: false });
  app.post('/', { schema: { body: form(nested({ town })) } }, ({ body }) => echo(body));
  const read = async (path) => outcomeOf(await app.inject(`/%C3%A9/${path}`));
  t.strictSame(await read('Ely%2C%20UK,Gr%C3%A4z/1%2C2/a%3Db=c%2Cd,e=f?x=,'), {
    towns: ['Ely, UK', 'Gräz'],
    ids: [1, 2],
    box: { 'a=b': 'c,d', e: 'f' },
  });
  t.strictSame(await read('a%2Cb/1/w,3'), { towns: ['a', 'b'], ids: [1], box: { w: '3' } });
  t.strictSame(outcomeOf(await post(app, FORM, 'town=a%2Cb,c')), { town: ['a,b', 'c'] });
});

t.test('a query that a hook has changed is read as the hook left it', async (t) => {
  const town = styled(list(string()), { explode: false });
  const app = await createApp(t);
  app.addHook('preValidation', async ({ query }) => void (query.town = 'x,y'));
  app.get('/', { schema: { querystring: nested({ town }) } }, ({ query }) => echo(query));
  t.strictSame(outcomeOf(await app.inject('/?town=a%2Cb,c')), { town: ['x', 'y'] });
});

for (const plugins of [[], [cookie]]) {
  t.test(`a list takes every cookie of its name, with ${plugins.length} plugins`, async (t) => {
    const app = await createApp(t);
    for (const plugin of plugins) await app.register(plugin);
    const towns = styled(list(string()), { explode: false });
    const cookies = nested({ ids: list(integer()), one: string(), towns });
    app.get('/', { schema: { cookies } }, (request) => echo(request.cookies));
    const headers = { cookie: 'ids=1; one=a; ids=2; one=b; towns=a%2Cb,c' };
    t.strictSame(outcomeOf(await app.inject({ url: '/', headers })), {
      ids: [1, 2],
      one: 'a',
      towns: ['a,b', 'c'],
    });
  });
}

t.test('a name without = is true for a boolean, and empty text otherwise', async (t) => {
  const { query, form } = await createReaders(
    t,
    nested({
      dryRun: boolean({ default: false }),
      ...Object.fromEntries(
        Object.entries({
          n: integer(),
          either: union([boolean(), string()]),
          opts: nested({ force: boolean() }),
          tags: list(string()),
        }).map(([name, field]) => [name, field.with({ optional: true })]),
      ),
    }),
  );
  for (const read of [query, form]) {
    t.strictSame(await read('dryRun'), { dryRun: true });
    t.strictSame(await read('dryRun='), { dryRun: false });
    t.strictSame(await read('n&either&opts%5Bforce%5D&tags[]'), {
      dryRun: false,
      either: '',
      opts: { force: true },
      tags: [],
    });
  }
});

t.test('a checkbox with its hidden twin is true, in a form', async (t) => {
  const rows = list(nested({ on: boolean() }));
  const schema = partial(nested({ agree: boolean(), all: list(boolean()), rows }));
  const { query, form, multipart } = await createReaders(t, schema);
  for (const read of [form, multipart]) {
    for (const text of [
      'agree=0&agree=1',
      'agree=true&agree=false',
      'agree=off&agree=on',
      'agree=&agree=on',
    ]) {
      t.strictSame(await read(text), { agree: true }, text);
    }
    t.strictSame(await read('agree=0'), { agree: false });
    t.strictSame(await read('rows[0][on]=0&rows[0][on]=1'), { rows: [{ on: true }] });
    t.strictSame(await read('all=0&all=1'), { all: [false, true] });
    for (const text of ['agree=1&agree=1', 'agree=0&agree=x', 'agree=0&agree=1&agree=0']) {
      t.match(await read(text), [/must be given once/], text);
    }
  }
  t.match(await query('agree=0&agree=1'), [/must be given once/]);
});

t.test('text gives null where the schema takes null, and not that text', async (t) => {
  const nullable = { nullable: true };
  const { everywhere } = await createReaders(
    t,
    nested({
      n: integer(nullable),
      s: string(nullable),
      ids: styled(list(integer(), nullable), { explode: false }),
      box: styled(nested({ w: integer() }, nullable), { explode: false }),
    }),
  );
  const nulls = { n: null, ids: null, box: null };
  for (const [where, read] of everywhere) {
    t.strictSame(await read('n=null&s=null&ids=null&box=null'), { ...nulls, s: 'null' }, where);
    t.strictSame(await read('n=&s=&ids=&box='), { ...nulls, s: '' });
  }
});

t.test('a header may hold an HTTP date, and any date may have spaces around it', async (t) => {
  const app = await createApp(t);
  const schema = {
    headers: nested({ 'If-Modified-Since': date() }),
    querystring: nested({ at: date() }),
  };
  app.get('/', { schema }, ({ headers, query }) => echo([headers['if-modified-since'], query.at]));
  const headers = { 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' };
  t.strictSame(outcomeOf(await app.inject({ url: '/?at=+2024-02-29+', headers })), [
    '1994-11-06T08:49:37.000Z',
    '2024-02-29T00:00:00.000Z',
  ]);
});

t.test('a JSON number past 2^53 is an exact bigint, or refused with the remedy', async (t) => {
  const hasSourceText = JSON.parse('0', (_key, _value, context) => context !== undefined);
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
  if (!hasSourceText) return t.match(await read(`{"id":${id}}`), [/^\/id type: .*text/]);
  t.strictSame(await read(`{"id":${id},"ids":[1,${next}]}`), {
    id: `${id}n`,
    ids: [1, `${next}n`],
  });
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

t.test('a declared field that is written with dots is refused, not stripped', async (t) => {
  const fields = { filter: nested({ min: integer() }), rows: list(Texts), 'a.b': string() };
  const { everywhere, form } = await createReaders(t, partial(nested(fields)));
  for (const [where, read] of everywhere) {
    t.match(await read('filter.min=1'), [/^\/filter style: .*brackets in place of dots/], where);
    t.match(await read('rows.0.a=1&rows.0.b=2'), { length: 1, 0: /as in rows\[0\]=value/ });
    t.strictSame(await read('a.b=1&filter.other=2&utm.source=x'), { 'a.b': '1' });
  }
  t.match(await form('{"filter":{"min":1}}'), [/the body is JSON labelled as a form/]);
});

t.test('a list of objects may be a JSON array of JSON texts, as Swagger UI sends', async (t) => {
  const rows = list(nested({ ref: union([integer(), string()]) }));
  const mixed = list(union([Texts, string()]), { optional: true });
  const { everywhere, multipart } = await createReaders(t, nested({ rows, mixed }));
  const texts = JSON.stringify(['{"ref":"007"}', { ref: '008' }]);
  for (const [where, read] of everywhere) {
    t.strictSame(await read(`rows=${texts}`), { rows: [{ ref: '007' }, { ref: '008' }] }, where);
    t.match(await read('rows=["{x"]'), [/^\/rows\/0 json/]);
  }
  t.strictSame(await multipart('rows=[]&mixed=["{}"]'), { rows: [], mixed: ['{}'] });
});

t.test('a comma is data in a quoted header item, and is explained in a cookie', async (t) => {
  const app = await createApp(t);
  const schema = {
    headers: nested({ tags: list(string(), { optional: true }) }),
    cookies: nested({ ids: list(integer(), { optional: true }) }),
  };
  app.get('/', { schema }, ({ headers }) => echo(headers.tags));
  const read = async (headers) => outcomeOf(await app.inject({ url: '/', headers }));
  const quoted = ['"a,b"', 'W/"c,d"', 'e; title="f\\",g"'];
  t.strictSame(await read({ tags: quoted.join(', ') }), quoted);
  t.strictSame(await read({ tags: '5" nail, 6" nail' }), ['5" nail', '6" nail']);
  t.strictSame(await read({ tags: '"a,b' }), ['"a', 'b']);
  t.match(await read({ cookie: 'ids=1,2' }), [/repeat the name for each item/]);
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
  };
  for (const [text, cause] of Object.entries(causes)) {
    const { status, detail } = (await post(app, 'application/json', text)).json();
    t.match({ status, detail }, { status: 400, detail: cause }, cause);
    t.notMatch(detail, 'secret');
  }
});

t.test('a list inside an object is split by its own style', async (t) => {
  const filter = partial(
    nested({
      tags: styled(list(string()), { explode: false }),
      ids: styled(list(integer()), { style: 'pipeDelimited' }),
      plain: list(string()),
    }),
  );
  const { query, form } = await createReaders(t, nested({ filter }));
  for (const read of [query, form]) {
    t.strictSame(await read('filter[tags]=a%2Cb,c&filter[ids]=1|2&filter[plain]=a,b'), {
      filter: { tags: ['a,b', 'c'], ids: [1, 2], plain: ['a,b'] },
    });
    t.strictSame(await read('filter[tags]=a&filter[tags]=b'), { filter: { tags: ['a', 'b'] } });
    t.match(await read('filter[ids]=1,2'), ['join items with "|"']);
  }
});

t.test('the style of one member of a union does not split the text of another', async (t) => {
  const byTags = nested({
    by: Schema.literal('tags'),
    q: styled(list(string()), { explode: false }),
  });
  const byTitle = nested({ by: Schema.literal('title'), q: string() });
  for (const members of [
    [byTags, byTitle],
    [byTitle, byTags],
  ]) {
    const { query, form } = await createReaders(t, union(members));
    for (const read of [query, form]) {
      t.strictSame(await read('by=title&q=Eats,+Shoots'), { by: 'title', q: 'Eats, Shoots' });
      t.strictSame(await read('by=tags&q=a,b'), { by: 'tags', q: ['a', 'b'] });
    }
  }
});

t.test('a required object that is spread may come without any of its keys', async (t) => {
  const readerOf = async (size, options = {}) => {
    const page = styled(nested({ size }, options), { style: 'form' });
    return (await createReaders(t, nested({ page }))).query;
  };
  const size = integer({ default: 20 });
  t.strictSame(await (await readerOf(size))(''), { page: { size: 20 } });
  t.strictSame(await (await readerOf(size, { optional: true }))(''), {});
  t.strictSame(await (await readerOf(integer()))(''), ['/page/size required: size is required']);
});

t.test('a text that a query has spoiled is refused with the cause', async (t) => {
  const fields = { to: Schema.email(), key: Schema.bytes(), days: list(Schema.dateISO()) };
  const { query } = await createReaders(t, partial(nested(fields)));
  t.match(await query('to=ada+news@example.org'), ['send "+" as %2B']);
  t.match(await query('key=ab+/'), ['send "+" as %2B']);
  t.match(await query('days=2032-04-05,2032-04-06'), ['holds several, joined by commas']);
  t.strictSame(await query('to=ada+lovelace'), ['/to format: to must be an email address']);
  const inJson = Schema.email().check('ada news@example.org');
  t.strictSame(inJson.issues[0].params, { format: 'email' });
});

t.test('what is sent twice for one value is marked as repeated, with its type', async (t) => {
  const messages = ({ params }) => `${params.type} ${params.repeated}`;
  const { query } = await createReaders(t, nested({ n: integer() }), { messages });
  t.strictSame(await query('n=1&n=2'), ['/n type: integer true']);
  const object = await createReaders(t, nested({ one: nested({}) }), { messages });
  t.strictSame(await object.query('one=[1]'), ['/one type: nested undefined']);

  const app = await createApp(t);
  app.post('/', { schema: { body: multipart(nested({ cover: upload() })) } }, async () => '');
  const payload = new FormData();
  for (const name of ['a.png', 'b.png']) payload.append('cover', new File(['x'], name));
  const answer = await app.inject({ method: 'POST', url: '/', payload });
  t.strictSame(outcomeOf(answer), ['/cover type: cover must be one file, not a list']);
});

t.test('a list in a path is split as sent under a union of objects too', async (t) => {
  const app = await createApp(t);
  const member = (by) => nested({ by: Schema.literal(by), towns: list(string()) });
  const params = union([member('road'), member('rail')]);
  app.get('/:by/:towns', { schema: { params } }, ({ params }) => echo(params.towns));
  t.strictSame(outcomeOf(await app.inject('/rail/Ely%2C%20UK,Graz')), ['Ely, UK', 'Graz']);
});
