import { runInNewContext } from 'node:vm';
import { integer, nested } from '@stipule/core';
import { problem } from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { assertProblem, createApp, listen } from '../support/app.js';
import { bearer, byName, Customer, Partner, sendHead, showPrincipal } from '../support/auth.js';

/** An app with one route under this `auth`, and a function that calls it with headers. */
async function guard(t, requirement, options) {
  const app = await createApp(t, options);
  app.get('/', { schema: { auth: requirement } }, showPrincipal);
  return Object.assign((headers) => app.inject({ url: '/', headers }), { app });
}

const nameOf = (answer) => answer.json().principal?.name;

t.test('a falsy result, no rows or an Error refuses, and all else is the principal', async (t) => {
  let result;
  const call = await guard(t, auth.bearer('main', { verify: async () => result }));
  const errors = [
    new Error('secret'),
    runInNewContext('new Error("secret")'),
    new DOMException('secret'),
  ];
  for (result of [undefined, null, false, 0, '', NaN, 0n, [], ...errors]) {
    assertProblem(t, await call(bearer('secret')), 401, 'The credentials are not valid.');
  }
  for (result of [true, 7, 'ada', ['read'], { name: 'a', message: 'b' }]) {
    t.strictSame((await call(bearer('secret'))).json(), { principal: result });
  }
  t.notMatch(JSON.stringify(call.app.lines), /secret/);
});

t.test('an empty list is a principal only if it is the list of scopes', async (t) => {
  for (const [scopesOf, status] of [
    [(scopes) => scopes, 200],
    [(user) => user.roles ?? [], 401],
  ]) {
    const call = await guard(t, auth.bearer('main', { verify: () => [], scopesOf }));
    t.equal((await call(bearer('a'))).statusCode, status);
  }
});

t.test('what verify throws is an ordinary error, and no alternative is tried', async (t) => {
  let thrown;
  const throwing = () => {
    throw thrown;
  };
  for (const verify of [throwing, async () => throwing()]) {
    const call = await guard(t, [auth.bearer('main', { verify }), Partner, auth.anonymous]);
    const headers = { ...bearer('a'), 'x-key': 'ada' };
    for (thrown of [new Error('down'), undefined, null, false, 0, '', 'text', {}]) {
      t.equal((await call(headers)).statusCode, 500);
    }
    thrown = problem(429, 'Slow down');
    assertProblem(t, await call(headers), 429, 'Slow down');
  }
});

t.test('every scope is needed, and matched exactly', async (t) => {
  const call = await guard(t, Customer.scopes('read', 'write'));
  t.equal(nameOf(await call(bearer('ada'))), 'ada');
  const lacking = await call(bearer('bob'));
  assertProblem(t, lacking, 403, /read, write/);
  const challenge = 'Bearer realm="customer", error="insufficient_scope", scope="read write"';
  t.equal(lacking.headers['www-authenticate'], challenge);
  for (const scope of ['rea', 'READ', 'read write', 'größe "x"\r\n日']) {
    t.equal((await (await guard(t, Customer.scopes(scope)))(bearer('ada'))).statusCode, 403);
  }
});

t.test('scopesOf gives an array or a Set, and anything else is a 500', async (t) => {
  let scopesOf;
  const scheme = auth.bearer('main', { verify: () => true, scopesOf: () => scopesOf() });
  const call = await guard(t, scheme.scopes('a'));
  for (scopesOf of [() => ['a'], () => new Set('a'), () => runInNewContext('new Set("a")')]) {
    t.equal((await call(bearer('x'))).statusCode, 200);
  }
  const rejecting = () => Promise.reject(new Error('down'));
  for (scopesOf of [
    () => 'a',
    () => undefined,
    () => new Map([['a', 1]]),
    async () => ['a'],
    rejecting,
  ]) {
    t.equal((await call(bearer('x'))).statusCode, 500);
  }
  t.match(JSON.stringify(call.app.lines), /scopesOf of .*main.* must return an array or a Set/);
});

t.test('alternatives are tried in order, past a refusal or a missing scope', async (t) => {
  const call = await guard(t, [Customer.scopes('write'), Partner]);
  t.equal(nameOf(await call({ ...bearer('ada'), 'x-key': 'bob' })), 'ada');
  t.equal(nameOf(await call({ ...bearer('eve'), 'x-key': 'bob' })), 'bob');
  t.equal(nameOf(await call({ ...bearer('bob'), 'x-key': 'ada' })), 'ada');
  t.equal((await call({ ...bearer('bob'), 'x-key': 'eve' })).statusCode, 403);
  const { headers } = await call(bearer('eve'));
  const challenges = ['Bearer realm="customer", error="invalid_token"', 'ApiKey realm="partner"'];
  t.strictSame(headers['www-authenticate'], challenges);
});

t.test('a credential is verified once, however many alternatives name it', async (t) => {
  let calls = 0;
  const scheme = auth.bearer('main', {
    ...byName,
    verify: (name) => ++calls && byName.verify(name),
  });
  const call = await guard(t, [scheme.scopes('write'), scheme.scopes('read')]);
  t.equal(nameOf(await call(bearer('bob'))), 'bob');
  t.equal((await call(bearer('eve'))).statusCode, 401);
  t.equal(calls, 2);
});

t.test('anonymous applies only when nothing was sent, wherever it is listed', async (t) => {
  const Writer = Customer.scopes('write');
  for (const list of [
    [Writer, auth.anonymous],
    [auth.anonymous, Writer],
  ]) {
    const call = await guard(t, list);
    t.strictSame((await call({ 'x-key': 'ada' })).json(), { principal: null });
    t.equal(nameOf(await call(bearer('ada'))), 'ada');
    t.equal((await call(bearer('bob'))).statusCode, 403);
    t.equal((await call(bearer('eve'))).statusCode, 401);
    t.equal((await call(bearer(''))).statusCode, 401);
  }
});

t.test('all() needs each scheme, and gives a tuple', async (t) => {
  const call = await guard(t, [auth.all(Partner.scopes('write'), Customer), auth.anonymous]);
  const answer = await call({ 'x-key': 'ada', ...bearer('bob') });
  t.match(answer.json().principal, [{ name: 'ada' }, { name: 'bob' }]);
  t.equal((await call({ 'x-key': 'bob', ...bearer('bob') })).statusCode, 403);
  t.equal((await call({ 'x-key': 'bob', ...bearer('eve') })).statusCode, 401, 'more than scopes');
  t.equal((await call(bearer('ada'))).headers['www-authenticate'].includes('error'), false);
  t.equal((await call({})).statusCode, 200);
});

t.test('it runs after every onRequest hook, and before the body is read', async (t) => {
  const app = await createApp(t);
  const order = [];
  const note = (name) => async () => void order.push(name);
  const scheme = auth.bearer('main', {
    verify: (token) => order.push('verify') && token === 'ada',
  });
  const schema = { auth: scheme, body: nested({ n: integer() }) };
  app.post('/', { schema, onRequest: note('route'), attachValidation: true }, showPrincipal);
  app.addHook('preParsing', note('parsing')).addHook('onRequest', note('app'));
  const origin = await listen(app);
  await app.inject({ method: 'POST', url: '/', headers: bearer('ada'), payload: { n: 1 } });
  t.strictSame(order.splice(0), ['app', 'route', 'verify', 'parsing']);
  const head = ['POST / HTTP/1.1', 'Content-Type: application/json', 'Content-Length: 50'];
  t.equal(await sendHead(origin, head), 401, 'answered although the body never comes');
  t.strictSame(order, ['app', 'route']);
});

t.test('HEAD, trailing slashes and routes with JSON Schema are guarded', async (t) => {
  const app = await createApp(t);
  const schema = { auth: Customer, querystring: { type: 'object', required: ['n'] } };
  app.register(async (child) => child.get('/', { schema }, showPrincipal), { prefix: '/p' });
  for (const url of ['/p', '/p/']) {
    for (const method of ['GET', 'HEAD']) {
      const statusFor = async (request) =>
        (await app.inject({ method, url, ...request })).statusCode;
      t.equal(await statusFor({}), 401);
      t.equal(await statusFor({ headers: bearer('ada') }), 400);
      t.equal(await statusFor({ headers: bearer('ada'), query: { n: 1 } }), 200);
    }
  }
});

t.test('a handler that cannot send its answer gets a 500, and ends no process', async (t) => {
  const app = await createApp(t);
  app.get('/', { schema: { auth: Customer } }, (_request, reply) => {
    reply.header('location', '/users/Łukasz').send('moved');
  });
  t.equal((await fetch(await listen(app), { headers: bearer('ada') })).status, 500);
});

t.test("a refusal passes through the app's error handler", async (t) => {
  const app = await createApp(t);
  app.setErrorHandler((error, _request, reply) =>
    reply.code(error.statusCode).send({ mine: true }),
  );
  app.get('/', { schema: { auth: Customer } }, showPrincipal);
  const answer = await app.inject('/');
  t.strictSame([answer.statusCode, answer.json()], [401, { mine: true }]);
  t.equal(answer.headers['www-authenticate'], 'Bearer realm="customer"');
});

t.test("an app's own principal is left alone on a route without auth", async (t) => {
  const app = await createApp(t);
  app.decorateRequest('principal', 'own');
  app.post('/', { schema: { security: [], body: nested({ n: integer() }) } }, showPrincipal);
  const answer = await app.inject({ method: 'POST', url: '/', payload: { n: 1 } });
  t.strictSame(answer.json(), { principal: 'own' });
});

t.test('a route without auth gets no hook and no principal', async (t) => {
  const app = await createApp(t);
  const hasPrincipal = async (request) => 'principal' in request;
  app.get('/guarded', { schema: { auth: Customer } }, hasPrincipal);
  app.get('/public', { schema: { auth: false } }, hasPrincipal);
  app.get('/plain', hasPrincipal);
  for (const [url, expected] of [
    ['/guarded', true],
    ['/public', false],
    ['/plain', false],
  ]) {
    t.equal((await app.inject({ url, headers: bearer('ada') })).json(), expected);
  }
  const hooks = app.printRoutes({ method: 'GET', includeHooks: true, commonPrefix: false });
  t.equal(hooks.match(/\(onRequest\)/g).length, 1);
});

t.test("the manual's redaction keeps a key in the query out of the log", async (t) => {
  const lines = [];
  const redact = { paths: ['req.url'], censor: (url) => String(url).split('?')[0] };
  const app = await createApp(
    t,
    {},
    { logger: { redact, stream: { write: (line) => lines.push(line) } } },
  );
  const scheme = auth.apiKey('main', { in: 'query', key: 'key', ...byName });
  app.get('/', { schema: { auth: scheme } }, async () => 'ok');
  for (const key of ['ada', 'secret']) await app.inject(`/?key=${key}`);
  t.match(lines.join(), '"url":"/"');
  t.notMatch(lines.join(), /key=|secret/);
});
