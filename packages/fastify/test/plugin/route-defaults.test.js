import { integer, nested, string } from '@stipule/core';
import stipule, { defineError } from '@stipule/fastify';
import t from 'tap';
import { createApp, createBareApp } from '../support/app.js';
import { bearer, Customer, Partner, showPrincipal } from '../support/auth.js';

const openapi = { info: { title: 'Shop', version: '1.0.0' } };
const Item = nested({ n: integer() });
const Gone = defineError('Gone', { status: 410, title: 'It is gone' });
const Locked = defineError('Locked', { status: 423, title: 'It is locked' });

/** The status of each URL for a request with these headers. */
async function statusesOf(app, urls, headers) {
  const answers = await Promise.all(urls.map((url) => app.inject({ url, headers })));
  return answers.map(({ statusCode }) => statusCode);
}

/** Registers an empty child, and returns it for later use. */
async function createChild(parent) {
  let context;
  await parent.register(async (child) => void (context = child));
  return { context };
}

t.test('defaults reach later routes and children, and no parent or sibling', async (t) => {
  const app = await createApp(t);
  app.register(async (child) => {
    child.get('/earlier', showPrincipal);
    t.equal(child.routeDefaults({ auth: Customer }), child);
    child.get('/later', showPrincipal);
    child.register(async (grandchild) => grandchild.get('/below', { schema: {} }, showPrincipal));
  });
  app.register(async (sibling) => sibling.get('/sibling', showPrincipal));
  app.after(() => app.get('/parent', showPrincipal));
  t.strictSame(await statusesOf(app, ['/earlier', '/sibling', '/parent']), [200, 200, 200]);
  t.strictSame(await statusesOf(app, ['/later', '/below']), [401, 401]);
  t.strictSame(await statusesOf(app, ['/later', '/below'], bearer('ada')), [200, 200]);
  t.equal((await app.inject({ method: 'HEAD', url: '/later' })).statusCode, 401);
});

t.test("a route's or a child's own auth replaces the default", async (t) => {
  const app = (await createApp(t)).routeDefaults({ auth: Customer });
  app.get('/public', { schema: { auth: false } }, showPrincipal);
  app.get('/partner', { schema: { auth: Partner } }, showPrincipal);
  for (const [url, auth] of [
    ['/open-child', false],
    ['/partner-child', Partner],
    ['/same-child', undefined],
  ]) {
    app.register(async (child) => child.routeDefaults({ auth }).get(url, showPrincipal));
  }
  t.strictSame(await statusesOf(app, ['/public', '/open-child', '/same-child']), [200, 200, 401]);
  t.strictSame(await statusesOf(app, ['/partner', '/partner-child'], bearer('ada')), [401, 401]);
  t.strictSame(
    await statusesOf(app, ['/partner', '/partner-child'], { 'x-key': 'ada' }),
    [200, 200],
  );
});

t.test('defaults may be inherited, as the methods of a class are', async (t) => {
  const inherited = { auth: Customer, querystring: Item, resolve: ({ query }) => query };
  const app = (await createApp(t)).routeDefaults(Object.create(inherited));
  app.get('/', async ({ resolved }) => resolved);
  t.equal((await app.inject('/?n=1')).statusCode, 401);
  t.equal((await app.inject({ url: '/?n=1', headers: bearer('ada') })).body, '{"n":1}');
});

t.test('a context sets auth once', async (t) => {
  const app = (await createApp(t)).routeDefaults({ auth: Customer }).routeDefaults({ tags: ['a'] });
  for (const auth of [Partner, Customer, false]) {
    t.throws(() => app.routeDefaults({ auth }), {
      code: 'STIPULE_INVALID_AUTH',
      message: /already/,
    });
  }
  app.get('/', showPrincipal);
  t.equal((await app.inject('/')).statusCode, 401);
});

t.test('errors and tags add up, and response fills the statuses that a route lacks', async (t) => {
  const app = await createApp(t, { openapi });
  const tags = ['shop'];
  const Note = nested({ note: string() });
  const jsonSchema = { type: 'object', properties: { n: { type: 'integer' } } };
  app.routeDefaults({
    tags,
    errors: [Gone],
    response: { 200: Note, 202: jsonSchema, '4XX': Note },
  });
  tags.push('added later');
  const handler = async ({ query }, reply) => reply.code(+query.status).send({ n: 1, note: 'a' });
  app.get('/bare', handler);
  const schema = Object.freeze({
    tags: ['own', 'shop'],
    errors: [Locked, Gone],
    response: { 200: Item, '4xx': Item },
  });
  app.register(async (child) =>
    child.routeDefaults({ tags: ['child'] }).get('/own', { schema }, handler),
  );

  const bodiesAt = (url) =>
    Promise.all(
      [200, 202, 404].map(async (status) => (await app.inject(`${url}?status=${status}`)).json()),
    );
  t.strictSame(await bodiesAt('/bare'), [{ note: 'a' }, { n: 1 }, { note: 'a' }]);
  t.strictSame(await bodiesAt('/own'), [{ n: 1 }, { n: 1 }, { n: 1 }]);
  const { '/bare': bare, '/own': own } = app.openapi().paths;
  t.strictSame([bare.get.tags, own.get.tags], [['shop'], ['shop', 'child', 'own']]);
  t.strictSame(Object.keys(bare.get.responses), ['200', '202', '410', '4XX', 'default']);
  t.strictSame(Object.keys(own.get.responses), ['200', '202', '410', '423', '4XX', 'default']);
});

t.test("a route's own range wins over the default statuses within it", async (t) => {
  const app = await createApp(t, { openapi });
  const Note = nested({ note: string() });
  app.routeDefaults({ response: { 202: Note, 404: Note, '5xx': Note } });
  const handler = async ({ query }, reply) => reply.code(+query.status).send({ n: 1, note: 'a' });
  const cases = {
    '/class': [{ '4XX': Item }, ['note', 'n', 'note'], ['202', '5XX', '4XX']],
    '/success': [{ '2xx': Item }, ['n', 'note', 'note'], ['404', '5XX', '2XX']],
    '/default': [{ default: Item }, ['note', 'n', 'n'], ['202']],
    '/code': [{ 500: Item }, ['note', 'note', 'note'], ['202', '404', '500', '5XX']],
  };
  for (const [url, [response]] of Object.entries(cases)) {
    app.get(url, { schema: { response } }, handler);
  }
  for (const [url, [, keys, documented]] of Object.entries(cases)) {
    const sent = [202, 404, 503].map((status) => app.inject(`${url}?status=${status}`));
    const sentKeys = (await Promise.all(sent)).flatMap((answer) => Object.keys(answer.json()));
    t.strictSame(sentKeys, keys, url);
    t.strictSame(Object.keys(app.openapi().paths[url].get.responses).sort(), [
      ...documented.sort(),
      'default',
    ]);
  }
});

t.test('a route added later through an older child is guarded', async (t) => {
  const app = await createApp(t);
  const { context } = await createChild(app);
  context.get('/earlier', showPrincipal);
  app.routeDefaults({ auth: Customer });
  context.get('/later', showPrincipal);
  t.strictSame(await statusesOf(app, ['/earlier', '/later']), [200, 401]);
});

t.test('through a child that is older than the plugin, it does not boot', async (t) => {
  for (const target of ['parent', 'child', 'nowhere']) {
    const app = createBareApp(t);
    const { context } = await createChild(app);
    await app.register(stipule);
    context.get('/earlier', showPrincipal);
    ({ parent: app, child: context })[target]?.routeDefaults({ auth: Customer });
    context.get('/later', showPrincipal);
    if (target === 'nowhere') await t.resolves(app.ready());
    else {
      await t.rejects(app.ready(), {
        code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN',
        message: /^GET \/later: /,
      });
    }
  }
});

t.test('the docs page and not-found handlers take no defaults', async (t) => {
  const app = createBareApp(t);
  app.register(stipule, { openapi }).after(() => {
    app.routeDefaults({ auth: Customer }).get('/a', showPrincipal);
    app.setNotFoundHandler((_request, reply) => reply.code(404).send('nothing'));
  });
  t.strictSame(
    await statusesOf(app, ['/docs', '/openapi.json', '/missing', '/a']),
    [200, 200, 404, 401],
  );
});

t.test('a hook that replaces or removes the schema does not lift the default', async (t) => {
  const app = (await createApp(t)).routeDefaults({ auth: Customer });
  const shared = { querystring: Item };
  app.addHook(
    'onRoute',
    (route) => void (route.schema = route.url === '/none' ? undefined : shared),
  );
  const urls = ['/none', '/a', '/b'];
  for (const url of urls) app.get(url, showPrincipal);
  t.strictSame(await statusesOf(app, urls), [401, 401, 401]);
  t.strictSame(await statusesOf(app, urls, bearer('ada')), [200, 400, 400]);
});

t.test('a default response holds, whatever schema object a hook gives the route', async (t) => {
  const app = await createApp(t);
  const shared = Object.freeze({ querystring: Item });
  app.addHook('onRoute', (route) => void (route.schema = route.url === '/c' ? undefined : shared));
  const handler = async () => ({ n: 1, more: 2 });
  app.get('/a', handler);
  app
    .routeDefaults({ response: { 200: Item } })
    .get('/b', handler)
    .get('/c', handler);
  t.equal((await app.inject('/a?n=1')).body, '{"n":1,"more":2}');
  t.equal((await app.inject('/b?n=1')).body, '{"n":1}');
  t.equal((await app.inject('/c')).body, '{"n":1}');
});

t.test('wrong defaults throw at once', async (t) => {
  const app = await createApp(t);
  for (const defaults of [
    undefined,
    Customer,
    { body: Item },
    { auth: undefined },
    { auth: 'customer' },
    { auth: [] },
    { tags: 'a' },
    { errors: Gone },
    { errors: ['Gone'] },
    { response: Item },
    { response: [Item] },
    { response: { ok: Item } },
  ]) {
    t.throws(() => app.routeDefaults(defaults), {
      code: /^STIPULE_/,
      message: /^routeDefaults\(\): /,
    });
  }
});

t.test("a default does not hide a route's mistake", async (t) => {
  for (const schema of [
    { response: Item },
    { tags: 'a' },
    { errors: 'own' },
    { errors: ['own'] },
  ]) {
    const app = await createApp(t);
    app.routeDefaults({ tags: ['b'], errors: [Gone], response: { 404: Item } });
    app.get('/', { schema }, showPrincipal);
    await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_SCHEMA', message: /^GET \/: / });
  }
});

t.test('each parameter of an optional segment stays optional beside shared params', async (t) => {
  const app = await createApp(t);
  app.routeDefaults({ params: nested({ shop: string() }) });
  app.get('/:shop/:from-:to?', async ({ params }) => params);
  t.strictSame((await app.inject('/a')).json(), { shop: 'a' });
  t.strictSame((await app.inject('/a/1-2')).json(), { shop: 'a', from: '1', to: '2' });
});
