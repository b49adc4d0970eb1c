import { once } from 'node:events';
import * as S from '@stipule/core';
import { defineError, empty, events, injectFetch, jsonLines, streamSignal } from '@stipule/fastify';
import { auth } from '@stipule/fastify/auth';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { importClient, SAME, typeErrors } from '../../../openapi/test/support/client.js';
import { createApp, listen } from '../support/app.js';

const NOON = new Date('2026-01-31T12:00:00Z');
const Closed = defineError('Closed', { status: 409, title: 'Closed', fields: { until: S.date() } });
const User = S.plugin(
  S.nested({
    id: S.bigint({ readOnly: true }),
    password: S.string({ writeOnly: true }),
    role: S.oneOf(['guest', 'staff'], { default: 'guest' }),
  }),
  OpenAPI({ name: 'User' }),
);

t.setTimeout(120_000);

async function serve(t) {
  const app = await createApp(t, {
    openapi: { info: { title: 'Test', version: '1' } },
    docs: false,
  });
  const Token = auth.bearer('token', { verify: (token) => token === 'secret' && { id: 7n } });
  const signUp = {
    operationId: 'signUp',
    auth: Token,
    body: User,
    response: { 201: User },
    errors: [Closed],
  };
  app.post('/users', { schema: signUp }, async ({ body, principal }, reply) => {
    if (body.role === 'staff') throw new Closed({ until: NOON });
    return reply.code(201).send({ ...body, ...principal });
  });
  const params = S.nested({ '*': S.string() });
  app.get(
    '/files/*',
    { schema: { operationId: 'getFile', params, response: { 200: S.string() } } },
    async (request) => request.params['*'],
  );
  app.delete(
    '/users',
    { schema: { operationId: 'leave', response: { 204: empty() } } },
    (_, reply) => reply.code(204).send(),
  );

  const left = {};
  left.promise = new Promise((resolve) => (left.resolve = resolve));
  app.get(
    '/feed',
    {
      schema: {
        operationId: 'feed',
        response: { 200: events({ tick: S.date(), count: S.integer() }) },
      },
    },
    async function* (_, reply) {
      const signal = streamSignal(reply);
      signal.addEventListener('abort', () => left.resolve('left'));
      yield { event: 'tick', data: NOON, id: '1' };
      await once(signal, 'abort');
    },
  );
  app.get(
    '/rows',
    { schema: { operationId: 'rows', response: { 200: jsonLines(S.integer()) } } },
    async function* () {
      yield 1;
      await app.firstRowRead;
      throw new Error('The database has gone.');
    },
  );
  await app.ready();
  return { app, left: left.promise };
}

t.test('the types follow the routes', async (t) => {
  const { app } = await serve(t);
  const usage = `import { createClient, unwrap, type User, type UserInput } from './api.js'; ${SAME}
    same<User, { id: bigint; role: 'guest' | 'staff' }>();
    same<UserInput, { password: string; role?: 'guest' | 'staff' }>();
    export async function use(api = createClient({ baseUrl: '', auth: { token: () => '' } })) {
      const result = await api.signUp({ body: { password: '' } });
      if (result.status === 201) same<typeof result.data, User>();
      if (result.status === 400) result.error.errors?.map(({ pointer }) => pointer);
      if (!result.ok && result.error.code === 'Closed') same<typeof result.error.until, Date>();
      for await (const { event, data } of await unwrap(api.feed())) if (event === 'tick') same<typeof data, Date>();
    }`;
  for (const version of ['3.0', '3.1', '3.2']) {
    t.strictSame(typeErrors(app.openapi({ version }), usage), [], version);
  }
});

for (const transport of ['a socket', 'injectFetch']) {
  async function connect(t) {
    const { app, left } = await serve(t);
    const { createClient, unwrap } = await importClient(app.openapi());
    const options =
      transport === 'a socket'
        ? { baseUrl: await listen(app) }
        : { baseUrl: '', fetch: injectFetch(app) };
    return {
      app,
      left,
      unwrap,
      api: createClient({ ...options, auth: { token: 'secret' } }),
      anonymous: createClient(options),
    };
  }

  t.test(`results and errors arrive through ${transport}`, async (t) => {
    const { api, anonymous, unwrap } = await connect(t);
    t.strictSame(await unwrap(api.signUp({ body: { password: 'a' } })), { id: 7n, role: 'guest' });
    const closed = await api.signUp({ body: { password: 'a', role: 'staff' } });
    t.strictSame(
      [closed.ok, closed.status, closed.error.code, closed.error.until],
      [false, 409, 'Closed', NOON],
    );
    t.match(await api.signUp({ body: {} }), {
      status: 400,
      error: { errors: [{ pointer: '/password' }] },
    });
    t.equal((await anonymous.signUp({ body: { password: 'a' } })).status, 401);
    t.equal(await unwrap(api.getFile({ params: { wildcard: 'a/../b c' } })), 'a/../b c');
    t.strictSame(
      { ...(await api.leave()), response: null },
      { ok: true, status: 204, data: undefined, response: null },
    );
  });

  t.test(`leaving the loop ends the request, through ${transport}`, async (t) => {
    const { api, unwrap, left } = await connect(t);
    for await (const item of await unwrap(api.feed())) {
      t.strictSame(item, { event: 'tick', data: NOON, id: '1' });
      break;
    }
    t.equal(await left, 'left');
  });

  t.test(`a signal ends a stream that is waiting, through ${transport}`, async (t) => {
    const { api, unwrap, left } = await connect(t);
    const controller = new AbortController();
    const feed = await unwrap(api.feed({}, { signal: controller.signal }));
    await feed.next();
    const waiting = feed.next();
    controller.abort();
    await t.rejects(waiting, { name: 'AbortError' });
    t.equal(await left, 'left');
  });

  t.test(`a cut stream throws, through ${transport}`, async (t) => {
    const { app, api, unwrap } = await connect(t);
    let proceed;
    app.firstRowRead = new Promise((resolve) => (proceed = resolve));
    const rows = await unwrap(api.rows());
    t.strictSame(await rows.next(), { value: 1, done: false });
    proceed();
    await t.rejects(rows.next(), { message: /^terminated$|destroyed before completion/ });
  });
}

t.test(
  'a bearer scheme with its own word takes the bare token, and bytes may be a whole body',
  async (t) => {
    const app = await createApp(t, {
      openapi: { info: { title: 'Test', version: '1' } },
      docs: false,
    });
    const Token = auth.bearer('token', { prefix: 'Token', verify: (token) => token === 'secret' });
    const schema = {
      operationId: 'echo',
      auth: Token,
      body: S.bytes(),
      response: { 200: S.bytes() },
    };
    app.post('/', { schema }, async (request) => request.body);
    await app.ready();
    const { createClient, unwrap } = await importClient(app.openapi());
    const api = createClient({ baseUrl: '', fetch: injectFetch(app), auth: { token: 'secret' } });
    for (const body of [new Uint8Array([0, 62, 255]), new Uint8Array()]) {
      t.strictSame(await unwrap(api.echo({ body })), body);
    }
  },
);
