import { integer, nested } from '@stipule/core';
import stipule, { form, response } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, createBareApp } from '../support/app.js';
import { bearer, byName, Customer, showPrincipal } from '../support/auth.js';
import { copyPackage } from '../support/second-copy.js';

const otherCore = await copyPackage(t, 'core')();
const importOtherPlugin = copyPackage(t, 'fastify');
const otherPlugin = await importOtherPlugin();
const { auth: otherAuth } = await importOtherPlugin('auth/index.js');

const Item = nested({ n: integer() });
const OtherItem = otherCore.nested({ n: otherCore.integer() });
const ok = async () => ({ n: 1, hash: 'secret' });
const SECOND_CORE = {
  code: 'STIPULE_SECOND_COPY',
  message: /^POST \/a: .*second copy of @stipule\/core/,
};

const PLACES = {
  cookies: { cookies: OtherItem },
  headers: { headers: OtherItem },
  query: { query: OtherItem },
  params: { params: OtherItem },
  body: { body: OtherItem },
  'a form': { body: form(OtherItem) },
  'a plain object': { cookies: { n: otherCore.integer() } },
  'a response': { response: { 200: OtherItem } },
  'response()': { response: { 200: response(OtherItem) } },
  'response headers': { response: { 200: response(Item, { headers: OtherItem }) } },
  'one response header': {
    response: { 200: response(Item, { headers: { a: otherCore.string() } }) },
  },
  'the responses': { response: OtherItem },
  'a misspelt key': { queryString: OtherItem },
  'the whole schema': OtherItem,
};

for (const [place, schema] of Object.entries(PLACES)) {
  t.test(`a schema from a second copy of core is refused as ${place}`, async (t) => {
    const app = await createApp(t);
    app.post('/a', { schema }, ok);
    await t.rejects(app.ready(), SECOND_CORE);
  });
}

t.test('the copy is named beside schema, before the plugin and outside it too', async (t) => {
  const beside = await createApp(t);
  beside.post('/a', { body: OtherItem }, ok);
  const before = createBareApp(t);
  before.post('/a', { schema: { cookies: OtherItem } }, ok).register(stipule);
  const outside = createBareApp(t);
  outside.register(async (child) => child.register(stipule));
  outside.register(async (sibling) => sibling.post('/a', { schema: { cookies: OtherItem } }, ok));
  for (const app of [beside, before, outside]) await t.rejects(app.ready(), SECOND_CORE);
});

t.test('response() from a second copy of the plugin is enforced', async (t) => {
  const app = await createApp(t);
  app.get('/', { schema: { response: { 200: otherPlugin.response(Item) } } }, ok);
  t.equal((await app.inject('/')).body, '{"n":1}');
});

t.test('schemes and errors from a second copy of the plugin are enforced', async (t) => {
  const app = await createApp(t);
  const scheme = otherAuth.bearer('other', byName);
  const Gone = otherPlugin.defineError('Gone', { status: 410, title: 'It is gone' });
  const schema = { auth: [otherAuth.all(scheme.scopes('write'), Customer)], errors: [Gone] };
  app.get('/', { schema }, async () => Promise.reject(new Gone()));
  assertProblem(t, await app.inject('/'), 401, /required/);
  t.equal((await app.inject({ url: '/', headers: bearer('bob') })).statusCode, 403);
  t.match((await app.inject({ url: '/', headers: bearer('ada') })).json(), { code: 'Gone' });
});

t.test(
  'two copies of the plugin boot in sibling contexts, and each enforces its routes',
  async (t) => {
    const app = createBareApp(t);
    const schema = { auth: Customer, querystring: Item, response: { 200: Item } };
    for (const [url, plugin] of [
      ['/one', stipule],
      ['/two', otherPlugin.default],
      ['/three', stipule],
    ]) {
      app.register(async (child) => {
        await child.register(plugin);
        child.get(url, { schema }, ok);
        child.routeDefaults({ auth: Customer }).get(`${url}/default`, showPrincipal);
      });
    }
    for (const url of ['/one', '/two', '/three']) {
      const headers = bearer('ada');
      t.equal((await app.inject({ url: `${url}?n=1`, headers })).body, '{"n":1}');
      t.equal((await app.inject({ url, headers })).statusCode, 400);
      t.equal((await app.inject(`${url}/default`)).statusCode, 401);
    }
  },
);

t.test('a route on a context that is older than the plugin does not boot', async (t) => {
  for (const schema of [{ cookies: Item }, { auth: Customer }, { body: Item }]) {
    const app = createBareApp(t);
    app.setValidatorCompiler(() => () => true);
    let older;
    await app.register(async (child) => child.register(async (inner) => void (older = inner)));
    await app.register(stipule);
    older.post('/a', { schema }, ok);
    await t.rejects(app.ready(), {
      code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN',
      message: /^POST \/a: Its context was made before the plugin/,
    });
  }
});
