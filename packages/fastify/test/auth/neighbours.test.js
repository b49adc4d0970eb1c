import { once } from 'node:events';
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import jwt from '@fastify/jwt';
import websocket from '@fastify/websocket';
import { integer, nested } from '@stipule/core';
import stipule from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import WebSocket from 'ws';
import { assertProblem, createBareApp, listen } from '../support/app.js';
import { bearer, Customer, showPrincipal } from '../support/auth.js';

const secret = 'a secret that only these tests use';

for (const order of ['before', 'after']) {
  async function createWith(t, plugin, options) {
    const app = createBareApp(t);
    if (order === 'after') await app.register(stipule);
    await app.register(plugin, options);
    if (order === 'before') await app.register(stipule);
    return app;
  }

  t.test(`@fastify/jwt, registered ${order}, verifies a token`, async (t) => {
    const app = await createWith(t, jwt, { secret });
    const User = auth.bearer('user', {
      format: 'JWT',
      verify: (_token, request) => request.jwtVerify().catch(() => false),
      scopesOf: ({ scope }) => scope.split(' '),
    });
    app.get('/', { schema: { auth: User.scopes('write') } }, showPrincipal);
    const call = (token) => app.inject({ url: '/', headers: bearer(token) });
    const good = app.jwt.sign({ sub: 'ada', scope: 'read write' });

    t.match((await call(good)).json(), { principal: { sub: 'ada' } });
    t.equal((await call(app.jwt.sign({ scope: 'read' }))).statusCode, 403);
    const expired = app.jwt.sign({ scope: 'write', exp: 1 });
    const forged = app.jwt.sign({ scope: 'write' }, { key: 'another secret' });
    for (const token of [expired, forged, 'a.b.c']) {
      assertProblem(t, await call(token), 401, /not valid/);
    }
    t.notMatch(JSON.stringify(app.lines), good);
  });

  for (const hook of ['onRequest', 'preHandler']) {
    t.test(`@fastify/cookie on ${hook}, registered ${order}, unsigns a session`, async (t) => {
      const app = await createWith(t, cookie, { secret, hook });
      const verify = (value) => app.unsignCookie(value).value;
      const Session = auth.apiKey('session', { in: 'cookie', key: 'sid', verify });
      app.get('/in', async (_request, reply) =>
        reply.setCookie('sid', 'ada', { signed: true }).send(),
      );
      const schema = { auth: Session, cookies: nested({ n: integer() }) };
      app.get('/', { schema }, async (request) => [request.principal, request.cookies.n]);
      const [session] = (await app.inject('/in')).headers['set-cookie'].split(';');
      const call = (pair) => app.inject({ url: '/', headers: { cookie: `n=1; ${pair}` } });

      t.strictSame((await call(session)).json(), ['ada', 1]);
      t.equal((await call(session.replace('ada', 'bob'))).statusCode, 401);
    });
  }

  t.test(`@fastify/cors, registered ${order}, answers a preflight and marks a 401`, async (t) => {
    const app = await createWith(t, cors);
    app.routeDefaults({ auth: Customer }).all('/', showPrincipal);
    const headers = { origin: 'http://localhost', 'access-control-request-method': 'POST' };
    t.equal((await app.inject({ method: 'OPTIONS', url: '/', headers })).statusCode, 204);
    const refused = await app.inject({ method: 'POST', url: '/', headers });
    t.match(refused, { statusCode: 401, headers: { 'access-control-allow-origin': '*' } });
  });

  t.test(`@fastify/websocket, registered ${order}, upgrades only with a credential`, async (t) => {
    const app = await createWith(t, websocket);
    const greet = (socket, request) => socket.send(request.principal.name);
    app.get('/own', { websocket: true, schema: { auth: Customer } }, greet);
    app.routeDefaults({ auth: Customer }).get('/default', { websocket: true }, greet);
    const origin = (await listen(app)).replace('http', 'ws');

    for (const path of ['/own', '/default']) {
      const [error] = await once(new WebSocket(origin + path, { headers: bearer('eve') }), 'error');
      t.match(error.message, /401/);
      const socket = new WebSocket(origin + path, { headers: bearer('ada') });
      t.equal(`${(await once(socket, 'message'))[0]}`, 'ada');
      socket.terminate();
    }
  });
}
