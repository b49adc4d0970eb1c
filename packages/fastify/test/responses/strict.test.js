import { Readable } from 'node:stream';
import cookie from '@fastify/cookie';
import { integer, list, nested, string } from '@stipule/core';
import stipule, { empty, problem, response, toProblem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, createBareApp, faultsOf } from '../support/app.js';
import { PROBLEM_HEADER, serve, throwing } from '../support/responses.js';

const User = nested({ name: string() });
const options = { strict: true };
const SILENT = { type: 'about:blank', title: 'Internal Server Error', status: 500 };

t.test('whatever is thrown is a problem, on any route, and a 5xx has no message', async (t) => {
  const app = await createApp(t, options);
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
  const app = await createApp(t, options);
  app.post('/', { schema: { body: { type: 'object', required: ['a'] } } }, t.fail);
  t.strictSame(faultsOf(await app.inject({ method: 'POST', url: '/', payload: {} })), [
    'body /a required',
  ]);
});

t.test('a 404 is a problem, unless the app has a handler of its own', async (t) => {
  const app = await createApp(t, options);
  const own = { statusCode: 404, error: 'Not Found', message: 'Mine' };
  app.get('/call', (_request, reply) => reply.callNotFound());
  app.get('/sent', (_request, reply) => reply.code(404).send(own));
  app.register(
    async (child) => {
      child.setNotFoundHandler((_request, reply) => reply.code(404).send(own));
      child.get('/call', (_request, reply) => reply.callNotFound());
    },
    { prefix: '/own' },
  );
  assertProblem(t, await app.inject('/unknown'), 404, 'Route GET:/unknown not found');
  assertProblem(t, await app.inject('/call'), 404, /not found/);
  for (const url of ['/sent', '/own/unknown', '/own/call']) {
    t.strictSame((await app.inject(url)).json(), own);
  }

  const root = await createApp(t, options);
  root.register(async (child) =>
    child.setNotFoundHandler((_request, reply) => reply.code(404).send(own)),
  );
  t.strictSame((await root.inject('/unknown')).json(), own);
});

t.test('the problem for a 404 leaves out the query, which may hold a key', async (t) => {
  const app = await createApp(t, options);
  app.get('/call', (_request, reply) => reply.callNotFound());
  for (const path of ['/unknown', '/call']) {
    const { detail } = (await app.inject(`${path}?key=secret&next=/a?b`)).json();
    t.equal(detail, `Route GET:${path} not found`);
  }
  t.notMatch((await app.inject('/unknown;key=secret')).body, 'secret');
});

t.test('strict ends at the context of the plugin', async (t) => {
  const app = createBareApp(t);
  app.get('/out', throwing(new Error('Failed')));
  app.register(async (child) => {
    await child.register(stipule, options);
    child.get('/in', throwing(new Error('Failed')));
    child.get('/call', (_request, reply) => reply.callNotFound());
  });
  t.strictSame((await app.inject('/in')).json(), SILENT);
  assertProblem(t, await app.inject('/call'), 404, /not found/);
  t.equal((await app.inject('/out')).json().message, 'Failed');
});

const body = { message: 'Taken', hash: 'secret' };
const UNDECLARED = {
  object: (reply) => reply.send(body),
  text: (reply) => reply.type('application/json').send(JSON.stringify(body)),
  Buffer: (reply) => reply.type('application/json').send(Buffer.from(JSON.stringify(body))),
};

for (const [name, send] of Object.entries(UNDECLARED)) {
  t.test(`an undeclared error body, as ${name}, is replaced or filtered`, async (t) => {
    const answerTo = (status, errorSchema) =>
      serve(t, { 200: User }, (reply) => send(reply.code(status)), {
        options: { ...options, errorSchema },
      });
    t.strictSame((await answerTo(409)).json(), {
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Taken',
    });
    t.strictSame((await answerTo(500)).json(), SILENT);
    const jsonSchema = { type: 'object', properties: { message: { type: 'string' } } };
    for (const errorSchema of [nested({ message: string() }), jsonSchema]) {
      t.match(await answerTo(409, errorSchema), { statusCode: 409, body: /^{"message":"Taken"}$/ });
    }
  });
}

t.test('an undeclared stream of JSON is replaced, and a page is not', async (t) => {
  const stream = Readable.from([JSON.stringify(body)]);
  const under = (type, payload) => (reply) => reply.code(502).type(type).send(payload);
  const replaced = await serve(t, { 200: User }, under('application/json', stream), { options });
  t.strictSame([replaced.json().title, stream.destroyed], ['Bad Gateway', true]);
  t.equal((await serve(t, { 200: User }, under('text/html', '<p>'), { options })).body, '<p>');
});

t.test('an error handler can send what toProblem gives', async (t) => {
  const app = await createApp(t, options);
  app.setErrorHandler((error, _request, reply) =>
    reply.code(400).send({ ...toProblem(error), hash: 'secret' }),
  );
  app.get('/', { schema: { querystring: User, response: { 200: User } } }, t.fail);
  const answer = await app.inject('/');
  t.strictSame(faultsOf(answer), ['querystring /name required']);
  t.notMatch(answer.body, 'secret');
});

const headers = { 'X-Total': integer(), 'x-tags': list(string(), { optional: true }) };
const counted = response(User, { headers });

t.test('a declared header that is missing or wrong is a breach', async (t) => {
  for (const [sent, path] of [
    [{}, '/x-total'],
    [{ 'x-total': 'many' }, '/x-total'],
  ]) {
    const send = (reply) => reply.headers(sent).send({ name: 'Ada' });
    const log = [{ issues: [{ path, code: 'header' }] }];
    t.match(await serve(t, { 200: counted }, send, { options }), { statusCode: 500, log });
    t.match(
      await serve(t, { 200: counted }, send),
      { statusCode: 200, log },
      'only logged without strict',
    );
    const logMode = { options: { ...options, responses: 'log' } };
    t.match(await serve(t, { 200: counted }, send, logMode), { statusCode: 200, log });
    const failed = await serve(t, { 409: counted }, (reply) => send(reply.code(409)), { options });
    t.match(failed, { statusCode: 409, log });
  }
  const right = (reply) =>
    reply.headers({ 'x-total': 2, 'x-tags': ['a', 'b'] }).send({ name: 'Ada' });
  const answer = await serve(t, { 200: counted }, right, { options });
  t.strictSame([answer.statusCode, answer.log], [200, []]);
});

t.test('a declared header may come from a plugin’s onSend hook, or a Response', async (t) => {
  const signedIn = { 204: response(empty(), { headers: nested({ 'set-cookie': string() }) }) };
  const setUp = (app) => app.register(cookie);
  const sends = [
    (reply) => reply.setCookie('a', '1').setCookie('b', '2').code(204).send(),
    (reply) => reply.send(new Response(null, { status: 204, headers: { 'set-cookie': 'a=1' } })),
  ];
  for (const send of sends) {
    t.equal((await serve(t, signedIn, send, { options, setUp })).statusCode, 204);
  }
});

t.test('problem() is a problem on any route, without strict', async (t) => {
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
