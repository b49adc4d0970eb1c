import cors from '@fastify/cors';
import proxy from '@fastify/http-proxy';
import { integer, nested } from '@stipule/core';
import t from 'tap';
import { createApp, createBareApp, listen } from '../support/app.js';
import { bearer, Customer } from '../support/auth.js';

const origin = 'http://localhost';
const PREFLIGHT = { origin, 'access-control-request-method': 'POST' };
const URLS = ['/one', '/all', '/proxied/a'];

/** An app with guarded routes of three sorts. `ran` lists the guarded code that has run. */
async function createGuardedApp(t, corsOptions, defaults = { auth: Customer }) {
  const ran = [];
  const note = (what) => async () => void ran.push(what);
  const upstream = await listen(createBareApp(t).all('/*', note('upstream')));
  const app = await createApp(t);
  app.routeDefaults(defaults);
  if (corsOptions) await app.register(cors, corsOptions);
  const schema = { querystring: nested({ n: integer() }) };
  app.post('/one', note('handler'));
  app.all('/all', { schema, preHandler: note('preHandler') }, note('handler'));
  await app.register(proxy, { upstream, prefix: '/proxied', preHandler: note('preHandler') });
  const send = (url, headers, payload) => app.inject({ method: 'OPTIONS', url, headers, payload });
  return { send, ran };
}

for (const hook of ['onRequest', 'preParsing', 'preValidation', 'preHandler']) {
  for (const preflightContinue of [false, true]) {
    t.test(
      `a preflight passes: CORS on ${hook}, preflightContinue ${preflightContinue}`,
      async (t) => {
        const { send, ran } = await createGuardedApp(t, { origin, hook, preflightContinue });
        for (const url of URLS) {
          const { statusCode, headers } = await send(url, PREFLIGHT);
          t.equal(statusCode, 204, url);
          t.equal(headers['access-control-allow-origin'], origin);
          t.match(headers['access-control-allow-methods'], 'POST');
        }
        t.strictSame(ran, []);
      },
    );
  }
}

t.test('a preflight that no CORS plugin answers runs no guarded code', async (t) => {
  for (const [options, status] of [
    [undefined, 401],
    [{ origin: false }, 404],
  ]) {
    const { send, ran } = await createGuardedApp(t, options);
    for (const url of ['/all', '/proxied/a']) {
      t.equal((await send(url, PREFLIGHT)).statusCode, status);
    }
    t.strictSame(ran, []);
  }
});

t.test('any other OPTIONS request needs its credential', async (t) => {
  const options = { origin, preflightContinue: true, strictPreflight: false };
  const { send, ran } = await createGuardedApp(t, options);
  t.equal((await send('/all?n=1', { origin })).statusCode, 401);
  t.equal((await send('/all?n=1', PREFLIGHT, { a: 'body' })).statusCode, 401);
  t.strictSame(ran, []);
  t.equal((await send('/all', bearer('ada'))).statusCode, 400);
  t.equal((await send('/all?n=1', bearer('ada'))).statusCode, 200);
  t.strictSame(ran, ['preHandler', 'handler']);
});
