import { execFileSync } from 'node:child_process';
import { integer, nested } from '@stipule/core';
import stipule from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { createApp, createBareApp } from '../support/app.js';
import { bearer, byName, Customer, Partner, showPrincipal } from '../support/auth.js';

const { verify } = byName;

async function boot(t, routeOptions, { defaults } = {}) {
  const app = await createApp(t);
  if (defaults) app.routeDefaults(defaults);
  app.get('/a', routeOptions, showPrincipal);
  await app.ready();
  return app;
}

const refusal = (message) => ({
  code: 'STIPULE_INVALID_AUTH',
  message: new RegExp(`^GET /a: .*${message}`),
});

/** [what the message says, the route's options]. Each has something from `auth` in it. */
const ALWAYS_WRONG = [
  ['has undefined', { schema: { auth: [Customer, undefined] } }],
  ['has undefined', { schema: { auth: Object.assign([Customer], { length: 2 }) } }],
  ['has false', { schema: { auth: [Customer, false] } }],
  ['has a string', { schema: { auth: ['partner', Customer] } }],
  ['a list within a list', { schema: { auth: [[Customer, Partner]] } }],
  ['has an object', { schema: { auth: { Customer } } }],
  ['not called', { schema: { auth: Customer.scopes } }],
  ['not called', { schema: { auth: auth.bearer } }],
  ['not called', { schema: { auth: [auth.all] } }],
  ['lists no scheme', { schema: { auth: auth.anonymous } }],
  ['lists no scheme', { schema: { auth: [auth.anonymous] } }],
  ['both auth.*and security', { schema: { auth: Customer, security: [] } }],
  ['schema.scopes', { schema: { auth: Customer, scopes: ['staff'] } }],
  ['outside schema', { auth: Customer }],
  ['outside schema', { auth: [Customer], schema: { summary: 'a' } }],
  ['config.auth', { config: { auth: Customer } }],
  ['schema itself', { schema: Customer }],
  ['schema.security', { schema: { security: [Customer] } }],
  ['schema.Auth', { schema: { Auth: Customer } }],
  ['a key that takes a schema', { schema: { headers: Customer } }],
];

for (const [message, options] of ALWAYS_WRONG) {
  t.test(`a route does not boot: ${message}`, (t) => t.rejects(boot(t, options), refusal(message)));
}

t.test('a value that is no scheme is refused, with or without a default', async (t) => {
  const values = ['customer', true, null, 0, [], {}, [undefined], () => Customer];
  const schemas = [...values.map((value) => ({ auth: value })), { auth: false, security: [] }];
  for (const schema of schemas) {
    for (const setting of [{}, { defaults: { auth: Customer } }, { defaults: { auth: false } }]) {
      await t.rejects(boot(t, { schema }, setting), refusal(''));
    }
  }
  const described = { schema: { security: [] } };
  await t.resolves(boot(t, described));
  await t.rejects(boot(t, described, { defaults: { auth: Customer } }), refusal('as a default'));
});

t.test('auth: undefined is refused, and never lifts a default', async (t) => {
  const options = { schema: { auth: undefined } };
  await t.rejects(boot(t, options), refusal('has undefined'));
  const app = await boot(t, options, { defaults: { auth: Customer } });
  t.equal((await app.inject('/a')).statusCode, 401);
});

t.test('two different schemes cannot share a name', async (t) => {
  const twin = auth.bearer('customer', byName);
  await t.rejects(boot(t, { schema: { auth: [Customer, twin] } }), refusal('named "customer"'));
  const app = await createApp(t);
  app.get('/b', { schema: { auth: Customer.scopes('read') } }, showPrincipal);
  app.register(async (child) => child.get('/a', { schema: { auth: twin } }, showPrincipal));
  await t.rejects(app.ready(), refusal('named "customer"'));
});

t.test('all() and scopes() refuse what would demand nothing', async (t) => {
  for (const build of [
    () => auth.all(),
    () => auth.all(Customer, auth.anonymous),
    () => auth.all([Customer, Partner]),
    () => auth.all(Customer, undefined),
    () => auth.all(auth.all(Customer, Partner)),
    () => Customer.scopes(),
    () => Customer.scopes(''),
    () => Customer.scopes(undefined),
    () => Customer.scopes(['read']),
    () => auth.bearer('plain', { verify }).scopes('read'),
  ]) {
    t.throws(build, { code: 'STIPULE_INVALID_AUTH' }, `${build}`);
  }
});

t.test('a scheme refuses wrong options when it is made', async (t) => {
  for (const [message, build] of [
    [/first argument is a name/, () => auth.bearer({ verify })],
    [/first argument is a name/, () => auth.basic('a "b"', { verify })],
    [/object of options/, () => auth.bearer('a')],
    [/no option "validate"/, () => auth.bearer('a', { validate: verify })],
    [/no option "scopes"/, () => auth.bearer('a', { verify, scopes: ['a'] })],
    [/"scopesOf" must be/, () => auth.bearer('a', { verify, scopesOf: ['a'] })],
    [/"description" must be/, () => auth.basic('a', { verify, description: 1 })],
    [/"prefix" must be one word/, () => auth.bearer('a', { verify, prefix: 'Token ' })],
    [/"in" must be/, () => auth.apiKey('a', { verify, in: 'toString', key: 'k' })],
    [/"key" must be one word/, () => auth.apiKey('a', { verify, in: 'header', key: 'X-Key:' })],
    [/"key" must be text/, () => auth.apiKey('a', { verify, in: 'query' })],
    [/at least one of/, () => auth.oauth2('a', { verify, flows: {} })],
    [/no option "code"/, () => auth.oauth2('a', { verify, flows: { code: {} } })],
    [
      /"scopes" must be/,
      () => auth.oauth2('a', { verify, flows: { password: { tokenUrl: '/t' } } }),
    ],
    [
      /password: "tokenUrl"/,
      () => auth.oauth2('a', { verify, flows: { password: { scopes: {} } } }),
    ],
    [/^auth.openIdConnect\(\): "url"/, () => auth.openIdConnect('a', { verify })],
  ]) {
    t.throws(build, { code: 'STIPULE_INVALID_OPTION', message });
  }
});

t.test("a route with auth out of the plugin's reach does not boot", async (t) => {
  const declare = (context, options) => void context.get('/a', options, showPrincipal);
  const guarded = { schema: { auth: Customer } };

  const before = createBareApp(t);
  declare(before, guarded);
  await t.rejects(before.register(stipule).ready(), { code: 'STIPULE_ROUTE_BEFORE_PLUGIN' });

  for (const options of [guarded, { schema: { auth: [Customer, null] } }, { auth: Customer }]) {
    const app = createBareApp(t);
    app.register(async (child) => child.register(stipule));
    app.register(async (sibling) => declare(sibling, options));
    await t.rejects(app.ready(), { code: /^STIPULE_/, message: /^GET \/a: / });
  }
});

t.test("the plugin does not claim the auth of another context's route", async (t) => {
  const app = createBareApp(t);
  app.get('/early', { schema: { auth: 'own' } }, showPrincipal);
  app.register(async (child) => child.register(stipule));
  app.register(async (sibling) => sibling.get('/late', { schema: { auth: 'own' } }, showPrincipal));
  await t.resolves(app.ready());
});

t.test('auth that a schema inherits, or that a later hook adds, is enforced', async (t) => {
  const app = await createApp(t);
  app.addHook('onRoute', (route) => {
    if (route.url === '/hooked') route.schema = { ...route.schema, auth: Customer };
  });
  class Guarded {
    querystring = nested({ n: integer({ optional: true }) });
    get auth() {
      return Customer;
    }
  }
  app.get('/inherited', { schema: Object.create({ auth: Customer }) }, showPrincipal);
  app.get('/class', { schema: new Guarded() }, showPrincipal);
  app.get('/hooked', showPrincipal);
  for (const url of ['/inherited', '/class', '/hooked']) {
    t.equal((await app.inject(url)).statusCode, 401, url);
    t.equal((await app.inject({ url, headers: bearer('ada') })).statusCode, 200, url);
  }
});

t.test('an app that handles an error of its boot has no open route', async (t) => {
  const guarded = { schema: { auth: Customer } };
  const app = await createApp(t);
  app.register(() => Promise.reject(new Error('An optional plugin failed')));
  app.get('/a', guarded, showPrincipal);
  app.after((error) => void t.match(error, { message: /optional plugin/ }));
  t.equal((await app.inject('/a')).statusCode, 401);

  const other = await createApp(t);
  other.get('/wrong', { resolve: showPrincipal }, showPrincipal).get('/a', guarded, showPrincipal);
  other.after((error) => void t.match(error, { code: 'STIPULE_ROUTE_SCHEMA' }));
  await t.rejects(other.ready(), { code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN', message: /^GET \/a: / });
});

t.test('auth: undefined is refused under a public default', async (t) => {
  const defaults = { auth: false };
  await t.rejects(boot(t, { schema: { auth: undefined } }, { defaults }), refusal('has undefined'));
});

t.test('a route with a Stipule schema above a default auth needs an auth of its own', async (t) => {
  const querystring = nested({ n: integer({ optional: true }) });
  async function bootWith(schema, outer = {}) {
    const app = (await createApp(t)).routeDefaults(outer);
    app.register(async (child) => {
      child.get('/a', { schema }, showPrincipal);
      child.routeDefaults({ tags: ['a'] }).routeDefaults({ auth: Customer });
    });
    await app.ready();
    return (await app.inject('/a')).statusCode;
  }
  await t.rejects(bootWith({ querystring }), refusal('above routeDefaults'));
  await t.rejects(bootWith({ querystring }, { auth: Partner }), refusal('above routeDefaults'));
  t.equal(await bootWith({ querystring, auth: false }), 200);
  t.equal(await bootWith({ querystring, auth: Partner }), 401);
  t.equal(await bootWith({ querystring: { type: 'object' } }), 200, "as another plugin's route");
});

t.test('security cannot name a scheme that only auth enforces', async (t) => {
  const security = [{ customer: [] }];
  const declare = (app, schema) =>
    app
      .get('/a', { schema }, showPrincipal)
      .get('/b', { schema: { auth: Customer } }, showPrincipal)
      .ready();
  await t.rejects(
    declare(await createApp(t), { security }),
    refusal('names the scheme "customer"'),
  );

  const openapi = { info: { title: 'Shop', version: '1' }, security };
  await t.rejects(declare(await createApp(t, { openapi }), {}), refusal('openapi.security'));
  await t.resolves(declare(await createApp(t, { openapi }), { auth: false }));
});

t.test('an app that never registers the plugin does not boot', async (t) => {
  const cookies = nested({ n: integer() });
  for (const schema of [{ auth: Customer }, { auth: [Customer, Partner] }, { cookies }]) {
    const app = createBareApp(t);
    app.register(async (child) => child.get('/a', { schema }, showPrincipal));
    await t.rejects(app.ready(), {
      code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN',
      message: /^GET \/a: The plugin is not registered/,
    });
  }
  await t.resolves(
    createBareApp(t)
      .get('/a', { schema: { auth: 'own' } }, showPrincipal)
      .ready(),
  );
});

t.test(
  'nor does it run a guarded handler if it was created before auth was imported',
  async (t) => {
    const program = `
    const app = (await import('fastify')).default();
    const { auth } = await import('@stipule/fastify/auth');
    const schema = { auth: auth.bearer('a', { verify: () => true }) };
    app.get('/a', { schema }, async () => console.log('the handler ran'));
    app.get('/open', async () => 'ok');
    for (const url of ['/a', '/a', '/open']) console.log((await app.inject(url)).statusCode);`;
    const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' };
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], options);
    t.equal(output, '500\n500\n200\n');
  },
);

t.test('an uncalled function of auth is refused wherever a scheme would be', async (t) => {
  for (const uncalled of [Customer.scopes, auth.bearer]) {
    await t.rejects(boot(t, { auth: uncalled }), refusal('outside schema'));
    const app = createBareApp(t).get('/a', { schema: { auth: uncalled } }, showPrincipal);
    await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN' });
  }
});

t.test("the search for schemes leaves the app's own config alone", async (t) => {
  const strict = new Proxy({}, { get: () => t.fail('a member was read') });
  const config = { env: strict, auth: new Proxy(() => {}, { get: () => 'anything' }) };
  const app = createBareApp(t).get('/a', { config }, async () => 'ok');
  t.equal((await app.inject('/a')).body, 'ok');
});
