import { integer, lazy, nested, record, string } from '@stipule/core';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { createApp, logged } from '../support/app.js';

const Key = auth.apiKey('key', { in: 'query', key: 'api key', verify: (key) => key === 'S3CRET' });
const Secret = string({ sensitive: true });
const ok = async () => 'ok';

/** The URL in the line that Fastify writes for a request. No line may hold the secret. */
async function loggedUrl(t, app, url) {
  await app.inject(url);
  t.notMatch(JSON.stringify(app.lines), 'S3CRET');
  return logged(app, 'incoming request').at(-1).req.url;
}

t.test('an API key in the query is in no line, wherever it is sent', async (t) => {
  const app = await createApp(t);
  app.get('/public', ok);
  app.register(async (child) => {
    child.get('/a', { schema: { auth: Key } }, ok);
    child.get('/broken', { schema: { auth: Key } }, () => Promise.reject(new Error('broken')));
  });
  for (const path of ['/a', '/broken', '/public', '/missing', '/a;b=1']) {
    for (const name of ['api+key', '%61pi%20key']) {
      const url = await loggedUrl(t, app, `${path}?n=1&${name}=S3CRET&m=2`);
      t.equal(url, `${path}?n=1&${name}=[redacted]&m=2`);
    }
  }
  t.equal((await app.inject('/a?api+key=S3CRET')).statusCode, 200);
});

t.test('nor is a sensitive parameter', async (t) => {
  // Early releases of Fastify 5 take the router's options at the top level.
  const routerOptions = { ignoreDuplicateSlashes: true };
  const app = await createApp(t, {}, { ...routerOptions, routerOptions });
  const optional = { optional: true };
  const querystring = nested({
    pin: lazy(() => Secret).with(optional),
    user: nested({ password: string({ writeOnly: true }) }, optional),
    n: integer(optional),
  });
  const params = nested({ id: string(), token: Secret });
  app.get(
    '/reset/:id/:token/confirm',
    { schema: { params, querystring } },
    async (request) => request.params,
  );
  app.get('/files/*', { schema: { params: nested({ '*': Secret }) } }, ok);
  app.get('/any', { schema: { querystring: record(string(), Secret) } }, ok);
  for (const [url, expected] of [
    ['/reset/1/S3CRET/confirm?n=1', '/reset/1/[redacted]/confirm?n=1'],
    ['/reset//1/S3CRET/confirm', '/reset//[redacted]'],
    [
      '/reset/1/a/confirm?pin=S3CRET&pin=S3CRET',
      '/reset/1/[redacted]/confirm?pin=[redacted]&pin=[redacted]',
    ],
    [
      '/reset/1/a/confirm?user%5Bpassword%5D=S3CRET',
      '/reset/1/[redacted]/confirm?user%5Bpassword%5D=[redacted]',
    ],
    ['/files/a/S3CRET', '/files/[redacted]'],
    ['/any?a=S3CRET', '/any?a=[redacted]'],
  ]) {
    t.equal(await loggedUrl(t, app, url), expected);
  }
  t.equal((await app.inject('/reset/1/S3CRET/confirm')).json().token, 'S3CRET');
});

t.test('nor is one in a request that finds no route', async (t) => {
  const app = await createApp(t);
  const params = nested({ id: string(), token: lazy(() => Secret) });
  app.post('/reset/:id/:token/confirm', { schema: { params } }, ok);
  app.post('/files/*', { schema: { params: nested({ '*': Secret }) } }, ok);
  app.post('/search', { schema: { querystring: nested({ pin: Secret }) } }, ok);
  app.get('/files/public', ok);
  for (const [url, expected] of [
    ['/reset/1/S3CRET/confirm', '/reset/1/[redacted]/confirm'],
    ['/Res%65t/1/S3CRET/confrim/', '/Res%65t/1/[redacted]/confrim/'],
    ['//reset/1/S3CRET', '//reset/[redacted]'],
    ['/files/a/S3CRET', '/files/[redacted]'],
    ['/search?pin=S3CRET&n=1', '/search?pin=[redacted]&n=1'],
    ['/other/1/a/confirm', '/other/1/a/confirm'],
  ]) {
    t.equal(await loggedUrl(t, app, { url: `http://localhost${url}` }), expected);
    t.equal(logged(app, `Route GET:${expected} not found`).length, 1);
  }
  t.equal(await loggedUrl(t, app, '/files/public?pin=1'), '/files/public?pin=1');
});

t.test("the app's own serializers run, and see no secret", async (t) => {
  const lines = [];
  const stream = { write: (line) => lines.push(JSON.parse(line)) };
  const req = ({ url, raw, query, method }) => ({ url, raw: raw.url, query, method });
  const app = await createApp(t, {}, { logger: { stream, serializers: { req } } });
  app.get('/a', { schema: { auth: Key } }, ok);
  app.get('/b', { schema: { auth: Key }, logSerializers: { req: ({ url }) => `own ${url}` } }, ok);
  for (const path of ['/a', '/b']) await app.inject(`${path}?api+key=S3CRET`);
  const url = '/a?api+key=[redacted]';
  t.strictSame(
    lines.flatMap((line) => line.req ?? []),
    [
      { url, raw: url, query: { 'api key': '[redacted]' }, method: 'GET' },
      'own /b?api+key=[redacted]',
    ],
  );
});

t.test('nor does callNotFound() log one, while an own handler gets the whole URL', async (t) => {
  const app = await createApp(t);
  const route = (context) =>
    context.get(
      '/:token/a',
      { schema: { auth: Key, params: nested({ token: Secret }) } },
      (_request, reply) => reply.callNotFound(),
    );
  app.register(async (child) => route(child), { prefix: '/plain' });
  app.register(
    async (child) => {
      child.setNotFoundHandler(async ({ url }) => url);
      child.register(async (inner) => route(inner), { prefix: '/inner' });
    },
    { prefix: '/own' },
  );
  const rest = '/S3CRET/a?api+key=S3CRET';
  t.equal((await app.inject(`/plain${rest}`)).statusCode, 404);
  t.equal((await app.inject(`/own/inner${rest}`)).body, `/own/inner${rest}`);
  t.equal(logged(app, 'Route GET:/plain/[redacted]/a?api+key=[redacted] not found').length, 1);
  t.notMatch(JSON.stringify(app.lines), 'S3CRET');
});

t.test("nor does Fastify's not-found handler when the app gives it options", async (t) => {
  const app = await createApp(t);
  const preHandler = async () => {};
  app.get('/a', { schema: { auth: Key } }, ok).setNotFoundHandler({ preHandler });
  app.register(async (child) => void child.setNotFoundHandler({ preHandler }), { prefix: '/api' });
  for (const path of ['/missing', '/api/missing']) {
    await loggedUrl(t, app, `${path}?api+key=S3CRET`);
    t.equal(logged(app, `Route GET:${path}?api+key=[redacted] not found`).length, 1);
  }
});
