import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import * as Schema from '@stipule/core';
import { form } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createApp, post } from '../support/app.js';
import { createReaders, echo, FORM, outcomeOf } from '../support/readers.js';

const { integer, list, nested, partial, record, string, union } = Schema;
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
    t.strictSame(await read('box=%5B%5D,1,%20a,2'), { box: { '[]': '1', ' a': '2' } });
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

t.test('a list in a path is split as sent under a union of objects too', async (t) => {
  const app = await createApp(t);
  const member = (by) => nested({ by: Schema.literal(by), towns: list(string()) });
  const params = union([member('road'), member('rail')]);
  app.get('/:by/:towns', { schema: { params } }, ({ params }) => echo(params.towns));
  t.strictSame(outcomeOf(await app.inject('/rail/Ely%2C%20UK,Graz')), ['Ely, UK', 'Graz']);
});

t.test('a path parameter is split as it was sent, wherever it stands', async (t) => {
  const app = await createApp(t);
  const params = nested({ a: list(string()), b: list(string()), '*': list(string()) });
  app.get('/:a/:b/*', { schema: { params } }, (request) => echo(request.params));
  t.strictSame(outcomeOf(await app.inject('/x%2Cy,z/x,y%2Cz/x%2C/y,%20z')), {
    a: ['x,y', 'z'],
    b: ['x', 'y,z'],
    '*': ['x,/y', ' z'],
  });
});

t.test('the keys of a joined object count as nested fields', async (t) => {
  const schema = nested({ box: styled(Texts, { explode: false }) });
  const { query } = await createReaders(t, schema, { limits: { fields: 2 } });
  t.strictSame(await query('box=a,1,b,2'), { box: { a: '1', b: '2' } });
  t.match(await query('box=a,1,b,2,c,3'), [/^\/box fields/]);
});
