import compress from '@fastify/compress';
import { nested, string } from '@stipule/core';
import stipule, { problem, toProblem } from '@stipule/fastify';
import t from 'tap';
import {
  assertProblem,
  createApp,
  createBareApp,
  faultsOf,
  listen,
  logged,
} from '../support/app.js';
import { PROBLEM_HEADER, serve, throwing } from '../support/responses.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const SILENT = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
const declaring = (response) => ({ schema: { response } });

t.test('whatever is thrown is a problem, on any route, and a 5xx has no message', async (t) => {
  const app = await createApp(t);
  let thrown;
  const handler = async () => Promise.reject(thrown);
  app.get('/none', handler);
  app.get('/json', { schema: { response: { default: { type: 'object' } } } }, handler);
  app.get('/own', { schema: { response: { default: nested({ message: string() }) } } }, handler);
  for (const url of ['/none', '/json', '/own']) {
    for (thrown of [new Error('secret'), 'secret', { message: 'secret' }, null, undefined]) {
      const answer = await app.inject(url);
      t.strictSame(
        [answer.statusCode, answer.headers['content-type'], answer.json()],
        [500, PROBLEM_HEADER, SILENT],
      );
    }
    thrown = { statusCode: 409, message: 'Taken' };
    assertProblem(t, await app.inject(url), 409, 'Taken');
  }
});

t.test('the refusals of a JSON Schema route are problems', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: { type: 'object', required: ['a'] } } }, t.fail);
  t.strictSame(faultsOf(await app.inject({ method: 'POST', url: '/', payload: {} })), [
    'body /a required',
  ]);
});

t.test('errors outside the context of the plugin keep Fastify’s format', async (t) => {
  const app = createBareApp(t);
  app.get('/out', throwing(new Error('Failed')));
  app.register(async (child) => {
    await child.register(stipule);
    child.get('/in', throwing(new Error('Failed')));
    child.get('/call', (_request, reply) => reply.callNotFound());
  });
  t.strictSame((await app.inject('/in')).json(), SILENT);
  assertProblem(t, await app.inject('/call'), 404, /not found/);
  t.equal((await app.inject('/out')).json().message, 'Failed');
});

t.test('problem() is a problem on any route', async (t) => {
  const app = await createApp(t);
  const cause = new Error('secret');
  const handler = throwing(problem(429, 'Slow down', { headers: { 'retry-after': 30 }, cause }));
  app.get('/none', handler);
  app.get('/json', { schema: { response: { '4xx': { type: 'object' } } } }, handler);
  app.get('/own', { schema: { response: { 429: User } } }, handler);
  app.get('/down', throwing(problem(503, 'Back at noon')));
  for (const url of ['/none', '/json', '/own']) {
    const answer = await app.inject(url);
    assertProblem(t, answer, 429, 'Slow down');
    t.equal(answer.headers['retry-after'], '30');
    t.notMatch(answer.body, 'secret');
  }
  assertProblem(t, await app.inject('/down'), 503, 'Back at noon');
  t.strictSame(toProblem(problem(404)), { type: 'about:blank', title: 'Not Found', status: 404 });
  for (const args of [[200], ['404'], [404, {}], [404, 'a', { header: {} }]]) {
    t.throws(() => problem(...args), { code: 'STIPULE_INVALID_OPTION' });
  }
});

t.test('an onSend hook that always fails tells the client nothing of why', async (t) => {
  const app = await createApp(t);
  await app.register(compress, { threshold: 0 });
  const onSend = async (_request, reply) => {
    reply.header('x-kept', '1').header('x-bad', 'Ł');
    throw new Error('the store at db.internal is down');
  };
  app.get('/', { ...declaring({ 200: User }), onSend }, async () => row);
  app.get('/gone', { onSend }, async () => Promise.reject(problem(410, 'It is gone.')));
  const origin = await listen(app);

  const answer = await fetch(origin);
  t.equal(answer.status, 500);
  t.equal(answer.headers.get('x-kept'), '1');
  t.same(await answer.json(), { type: 'about:blank', title: 'Internal Server Error', status: 500 });
  assertProblem(t, await app.inject('/gone'), 410, 'It is gone.');
  t.match(logged(app, 'a hook failed on an error response'), [
    { route: 'GET /', err: { message: /db\.internal/ } },
    { route: 'GET /gone' },
  ]);
});

t.test('the cookie of a problem is sent once, whichever handler answers', async (t) => {
  const error = problem(401, 'Expired', { headers: { 'set-cookie': 'session=' } });
  const own = (app) =>
    app.setErrorHandler((thrown, _request, reply) => reply.code(401).send(toProblem(thrown)));
  for (const setUp of [undefined, own]) {
    const answer = await serve(t, { 200: User }, throwing(error), { setUp });
    t.strictSame([answer.headers['set-cookie']].flat(), ['session=']);
  }
});

/** As an HTTP client throws it, for the answer of another server. */
const upstreamError = () =>
  Object.assign(new Error('Bad key sk-secret'), {
    status: 401,
    headers: { 'set-cookie': ['upstream=secret'], 'X-Upstream': 'secret', vary: 'secret' },
  });

t.test('the error of an HTTP client lends the response nothing', async (t) => {
  const rethrow = (app) => app.setErrorHandler(async (error) => Promise.reject(error));
  const own = { 'set-cookie': ['a=1', 'b=2'], vary: 'origin' };
  const sends = [
    (reply) => throwing(upstreamError())(reply.headers(own)),
    (reply) => throwing({ ...upstreamError(), message: 'secret' })(reply.headers(own)),
    (reply) => reply.headers(own).send(upstreamError()),
  ];
  for (const setUp of [undefined, rethrow]) {
    for (const send of sends) {
      const answer = await serve(t, { 200: User }, send, { setUp });
      t.strictSame([answer.statusCode, answer.json()], [500, SILENT]);
      t.hasStrict(answer.headers, own);
      t.notMatch(JSON.stringify(answer.headers), 'secret');
      t.ok(answer.lines.some(({ level, err }) => level === 50 && err.status === 401));
    }
  }
  t.strictSame(toProblem(upstreamError()), SILENT);
});

t.test('nor does one with a statusCode beside the headers that it received', async (t) => {
  const upstream = createBareApp(t);
  upstream.get('/', (_request, reply) => reply.code(401).header('set-cookie', 'a=secret').send());
  const received = await fetch(await listen(upstream));
  // undici's ResponseError has this shape.
  const members = { statusCode: received.status, headers: Object.fromEntries(received.headers) };
  const error = Object.assign(new Error('Bad key sk-secret'), members);
  const answer = await serve(t, { 200: User }, throwing(error));
  t.strictSame([answer.statusCode, answer.json(), toProblem(error)], [500, SILENT, SILENT]);
  t.notMatch(JSON.stringify(answer.headers), 'secret');
  t.ok(answer.lines.some(({ level, err }) => level === 50 && err.statusCode === 401));
});

t.test('nor does it from a hook, or on a route without a schema', async (t) => {
  const app = await createApp(t);
  const fail = async () => Promise.reject(upstreamError());
  const failOnce = async (_request, reply) => (reply.statusCode === 200 ? fail() : undefined);
  app.get('/plain', fail);
  app.get('/before', { ...declaring({ 200: User }), preHandler: fail }, t.fail);
  app.get('/reshaping', { ...declaring({ 200: User }), preSerialization: fail }, async () => row);
  app.get('/after', { ...declaring({ 200: User }), onSend: failOnce }, async () => row);
  for (const url of ['/plain', '/before', '/reshaping', '/after']) {
    const answer = await app.inject(url);
    t.strictSame([answer.statusCode, answer.json()], [500, SILENT], url);
    t.notMatch(JSON.stringify(answer.headers), 'secret');
  }
});

t.test('an error with statusCode or expose is meant for the client', async (t) => {
  const cases = [
    [{ statusCode: 409 }, 'Taken'],
    [{ status: 409, expose: true }, 'Taken'],
    [{ statusCode: 409, expose: false }, undefined],
  ];
  for (const [members, detail] of cases) {
    const error = Object.assign(new Error('Taken'), members, { headers: { 'retry-after': '5' } });
    const answer = await serve(t, { 200: User }, throwing(error));
    t.strictSame(
      [answer.statusCode, answer.json().detail, answer.headers['retry-after']],
      [409, detail, '5'],
    );
    t.strictSame(toProblem(error), answer.json());
  }
});

t.test(
  'under a 4xx that the handler set, an error speaks if sent, and not if thrown',
  async (t) => {
    const error = new Error('No such user');
    const sent = await serve(t, { 200: User }, (reply) => reply.code(404).send(error));
    assertProblem(t, sent, 404, 'No such user');
    const thrown = await serve(t, { 200: User }, (reply) => throwing(error)(reply.code(404)));
    t.strictSame(thrown.json(), { type: 'about:blank', title: 'Not Found', status: 404 });
  },
);

t.test('strict: false keeps Fastify’s format only where Stipule is not used', async (t) => {
  const openapi = { info: { title: 'Shop', version: '1' } };
  const app = await createApp(t, { strict: false, openapi });
  const fail = throwing(new Error('Failed'));
  app.get('/plain', fail);
  app.get('/json', { schema: { querystring: { type: 'object' } } }, fail);
  app.get('/own', declaring({ 200: User }), fail);
  app.get('/query', { schema: { querystring: nested({}) } }, fail);
  app.get('/row', declaring({ 200: User }), (_request, reply) => reply.code(409).send(row));
  app.get('/problem', throwing(problem(410, 'Gone for good')));

  const usual = { statusCode: 500, error: 'Internal Server Error', message: 'Failed' };
  for (const url of ['/plain', '/json']) t.strictSame((await app.inject(url)).json(), usual);
  t.match((await app.inject('/unknown')).json(), { statusCode: 404, error: 'Not Found' });
  for (const url of ['/own', '/query']) t.strictSame((await app.inject(url)).json(), SILENT);
  t.equal((await app.inject('/row')).json().title, 'Conflict');
  assertProblem(t, await app.inject('/problem'), 410, 'Gone for good');

  const typesOf = (path) => Object.keys(app.openapi().paths[path].get.responses[400].content);
  t.strictSame(
    [typesOf('/json'), typesOf('/query')],
    [['application/json'], ['application/problem+json']],
  );
});

t.test('the 500 of an exception keeps no header that would let a cache store it', async (t) => {
  const headers = { 'cache-control': 'public, max-age=3600', etag: '"1"', 'x-trace': '7' };
  const send = (reply) => throwing(new Error('down'))(reply.headers(headers));
  const answer = await serve(t, { 200: User }, send);
  t.strictSame(
    Object.keys(headers).map((name) => answer.headers[name]),
    ['no-store', undefined, '7'],
  );
});

t.test('a 500 keeps the headers that are only named like those of a body', async (t) => {
  const kept = { 'want-content-digest': 'sha-256=1', 'content-signal': 'a', 'x-image-digest': 'b' };
  const send = (reply) => reply.headers({ ...kept, 'repr-digest': 'c' }).send(new Error('broken'));
  const { headers } = await serve(t, { 200: User }, send);
  t.match(headers, kept);
  t.equal(headers['repr-digest'], undefined);
});

t.test("a send that Fastify refuses in onError leaves the error handler's answer", async (t) => {
  function setUp(app) {
    app.setErrorHandler((_error, _request, reply) => reply.code(409).send(row));
    app.addHook('onError', async (_request, reply, error) => {
      t.throws(() => reply.send(error), { code: 'FST_ERR_SEND_INSIDE_ONERR' });
    });
  }
  const answer = await serve(t, { 409: User }, throwing(new Error('broken')), { setUp });
  t.strictSame([answer.statusCode, answer.json()], [409, { name: 'Ada' }]);
});
