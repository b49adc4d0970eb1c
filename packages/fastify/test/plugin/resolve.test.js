import { integer, nested, string, union, literal } from '@stipule/core';
import { defineError, problem } from '@stipule/fastify';
import t from 'tap';
import { createApp, faultsOf } from '../support/app.js';
import { bearer, Customer } from '../support/auth.js';
import { faultsOf as faultsIn, info } from '../support/documents.js';

const NoSuchOrg = defineError('NoSuchOrg', { status: 404, title: 'No such organization' });
const Org = nested({ org: string({ lowerCase: true, maxLength: 5 }) });
const Id = nested({ id: integer() });
const show = async ({ params, query, resolved }) => ({ params, query, resolved });

/** An app with routes under `/orgs/:org`. Only `ada` is a member, and only of `acme`. */
async function createTenantApp(t, declare, options) {
  const app = await createApp(t, options);
  const calls = [];
  function resolve({ params, principal }) {
    calls.push('resolve');
    if (params.org !== 'acme' || principal.name !== 'ada') throw new NoSuchOrg();
    return { org: { slug: params.org } };
  }
  const defaults = { auth: Customer, params: Org, errors: [NoSuchOrg], resolve };
  app.addHook('preHandler', async ({ resolved }) => void calls.push(`hook ${resolved?.org.slug}`));
  app.register(async (child) => void declare(child.routeDefaults(defaults), calls), {
    prefix: '/orgs/:org',
  });
  await app.ready();
  const call = (url, name = 'ada', more) => app.inject({ url, headers: bearer(name), ...more });
  return { app, call, calls };
}

t.test('resolve runs once, after auth and validation and before every preHandler', async (t) => {
  const { call, calls } = await createTenantApp(t, (api) =>
    api.get('/issues/:id', { schema: { params: Id } }, show),
  );
  t.equal((await call('/orgs/acme/issues/1', 'eve')).statusCode, 401);
  t.strictSame(faultsOf(await call('/orgs/too-long/issues/x')), [
    'params /org maxLength',
    'params /id type',
  ]);
  t.strictSame(calls, []);
  for (let count = 0; count < 2; count++) {
    t.strictSame((await call('/orgs/ACME/issues/1')).json(), {
      params: { org: 'acme', id: 1 },
      query: {},
      resolved: { org: { slug: 'acme' } },
    });
    t.strictSame(calls.splice(0), ['resolve', 'hook acme']);
  }
});

t.test('what it throws is answered, on every route that the defaults cover', async (t) => {
  const { call, calls } = await createTenantApp(t, (api, ran) => {
    const handler = async () => ran.push('handler');
    api.get('/', handler).get('/json', { schema: { querystring: { type: 'object' } } }, handler);
    api.register(async (child) => child.get('/below', handler));
  });
  for (const path of ['', '/', '/json', '/below']) {
    for (const method of ['GET', 'HEAD']) {
      t.equal((await call(`/orgs/acme${path}`, 'bob', { method })).statusCode, 404);
      t.strictSame(calls.splice(0), ['resolve'], `${method} ${path}`);
    }
  }
  t.match((await call('/orgs/other')).json(), { title: 'No such organization' });
});

t.test("it waits for Fastify's validation of a JSON Schema", async (t) => {
  const querystring = { type: 'object', required: ['n'] };
  const { call, calls } = await createTenantApp(t, (api) =>
    api.get('/', { schema: { querystring } }, show),
  );
  t.equal((await call('/orgs/acme')).statusCode, 400);
  t.strictSame(calls, []);
});

t.test('under attachValidation, no handler runs without resolved', async (t) => {
  const { call, calls } = await createTenantApp(t, (api) => {
    const handler = async ({ resolved, validationError }) => [
      resolved.org.slug,
      validationError.validationContext,
    ];
    api.post('/own', { attachValidation: true, schema: { body: Id } }, handler);
    api.post(
      '/json',
      { attachValidation: true, schema: { body: { required: ['id'], type: 'object' } } },
      handler,
    );
  });
  const post = (url, name) => call(url, name, { method: 'POST', payload: {} });
  for (const path of ['own', 'json']) {
    t.equal((await post(`/orgs/too-long/${path}`)).statusCode, 400);
    t.strictSame(calls, []);
    t.equal((await post(`/orgs/acme/${path}`, 'bob')).statusCode, 404);
    t.strictSame((await post(`/orgs/acme/${path}`)).json(), ['acme', 'body']);
    calls.length = 0;
  }
});

t.test("a child's resolve reads its parent's result, and adds to it", async (t) => {
  const { call } = await createTenantApp(t, (api) => {
    const resolve = async ({ resolved, params }) => ({
      key: `${resolved.org.slug}-${params.project}`,
    });
    const params = nested({ project: integer() });
    api.register(async (child) => {
      child.routeDefaults({ params, resolve }).routeDefaults({ resolve() {} });
      child.get('/:project/:rest', show);
    });
    api.get('/', show);
  });
  t.hasStrict((await call('/orgs/acme/7/a')).json(), {
    params: { org: 'acme', project: 7, rest: 'a' },
    resolved: { org: { slug: 'acme' }, key: 'acme-7' },
  });
  t.strictSame((await call('/orgs/acme')).json().resolved, { org: { slug: 'acme' } });
});

t.test('only an object or nothing lets the request in', async (t) => {
  for (const [resolve, status] of [
    [() => false, 500],
    [async () => null, 500],
    [async () => [], 500],
    [() => Promise.reject(), 500],
    [() => problem(403), 403],
    [() => undefined, 200],
  ]) {
    const app = (await createApp(t)).routeDefaults({ resolve }).get('/', async () => 'ok');
    t.equal((await app.inject('/')).statusCode, status, `${resolve}`);
  }
});

t.test('a record is resolved as it is, and never merged without its getters', async (t) => {
  class Row {
    get slug() {
      return 'acme';
    }
  }
  const app = await createApp(t);
  const slug = async ({ resolved }) => resolved.slug;
  app.routeDefaults({ resolve: () => new Row() }).get('/alone', slug);
  app.register(async (child) => child.routeDefaults({ resolve: () => ({}) }).get('/merged', slug));
  t.equal((await app.inject('/alone')).body, 'acme');
  t.equal((await app.inject('/merged')).statusCode, 500);
  t.ok(app.lines.some(({ msg }) => msg.startsWith('Only plain objects can be merged')));
});

t.test('a resolve on a route, where it would never run, does not boot', async (t) => {
  for (const options of [{ resolve: t.fail }, { schema: { resolve: t.fail } }]) {
    const app = (await createApp(t)).get('/', options, show);
    await t.rejects(app.ready(), {
      code: 'STIPULE_ROUTE_SCHEMA',
      message: /^GET \/: .*routeDefaults\(\{ resolve \}\)/,
    });
  }
});

t.test('shared parts are merged in validation and in the document', async (t) => {
  const app = await createApp(t, { openapi: { info } });
  app.routeDefaults({
    querystring: nested({ lang: string({ default: 'en' }) }),
    headers: nested({ 'X-Tenant': integer() }),
  });
  const closed = Id.with({ unknownKeys: 'reject' });
  const either = union([
    nested({ by: literal('id'), id: integer() }),
    nested({ by: literal('name') }),
  ]);
  app.get('/alias', { schema: { query: Id } }, show);
  app.get('/closed', { schema: { querystring: closed } }, show);
  app.get('/either', { schema: { querystring: either } }, show);
  const call = (url) => app.inject({ url, headers: { 'x-tenant': '1' } });

  t.strictSame(faultsOf(await app.inject('/alias?id=1')), ['headers /X-Tenant required']);
  t.strictSame((await call('/alias?id=1')).json().query, { lang: 'en', id: 1 });
  t.strictSame((await call('/closed?id=1&lang=fr')).json().query, { lang: 'fr', id: 1 });
  t.match(faultsOf(await call('/closed?id=1&other=1')), [/^querystring \/other /]);
  t.strictSame((await call('/either?by=id&id=1')).json().query, { lang: 'en', by: 'id', id: 1 });

  const document = app.openapi();
  for (const path of ['/alias', '/closed']) {
    const listed = document.paths[path].get.parameters.map((one) => `${one.in} ${one.name}`);
    t.strictSame(listed, ['query lang', 'query id', 'header X-Tenant']);
  }
  t.strictSame(await faultsIn(document), []);
});

t.test('what cannot be merged does not boot', async (t) => {
  for (const [defaults, schema, message] of [
    [{ params: Id }, { params: Id }, /params: "id" is declared by routeDefaults/],
    [
      { headers: nested({ 'X-Id': string() }) },
      { headers: nested({ 'x-id': string() }) },
      /"x-id"/,
    ],
    [{ querystring: Id }, { querystring: { type: 'object' } }, /cannot merge a JSON Schema/],
    [{ params: Org }, {}, /"org" is not in the path/],
  ]) {
    const app = (await createApp(t)).routeDefaults(defaults).get('/:id', { schema }, show);
    await t.rejects(app.ready(), { code: /^STIPULE_/, message });
  }
  const app = await createApp(t);
  for (const defaults of [{ resolve: undefined }, { resolve: {} }, { params: undefined }]) {
    t.throws(() => app.routeDefaults(defaults), {
      code: 'STIPULE_INVALID_OPTION',
      message: Object.keys(defaults)[0],
    });
  }
});

t.test('a route with a Stipule schema above the call does not boot', async (t) => {
  for (const defaults of [{ resolve() {} }, { headers: Id }]) {
    const app = await createApp(t);
    app.get('/a', { schema: { auth: Customer } }, show).routeDefaults(defaults);
    await t.rejects(app.ready(), {
      code: 'STIPULE_ROUTE_SCHEMA',
      message: `GET /a: It is declared above routeDefaults({ ${Object.keys(defaults)} })`,
    });
  }
});
