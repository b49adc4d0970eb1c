import { integer, nested, ref, string, when } from '@stipule/core';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { createApp, faultsOf } from '../support/app.js';
import { bearer } from '../support/auth.js';

const User = auth.bearer('user', { verify: (role) => ({ role, max: 5 }) });
const Max = nested({ max: integer() });
const boundBy = (path) => nested({ n: integer({ max: ref(path) }) });

async function boot(t, schema) {
  const app = await createApp(t);
  app.decorateRequest('quota', 5);
  await app.post('/:max', { schema }, async ({ body }) => body).ready();
  const headers = { ...bearer('staff'), 'x-max': '5' };
  return (n, more) =>
    app.inject({ method: 'POST', url: '/5?max=5', headers, payload: { n }, ...more });
}

t.test('a ref to an earlier part, the principal or a decorator is a bound', async (t) => {
  for (const [path, schema] of [
    ['$request.params.max', { params: Max }],
    ['$request.query.max', { querystring: Max }],
    ['$request.headers.x-max', { headers: nested({ 'X-Max': integer() }) }],
    ['$request.principal.max', { auth: User }],
    ['$request.quota', {}],
  ]) {
    const send = await boot(t, { ...schema, body: boundBy(path) });
    t.equal((await send(5)).statusCode, 200, path);
    t.strictSame(faultsOf(await send(6)), ['body /n max'], path);
  }
});

t.test('any other ref to the context does not boot', async (t) => {
  for (const [path, schema, message] of [
    ['$request.params.mx', { params: Max }, /no field "mx".*"max"/],
    ['$request.params.max', {}, /no Stipule schema for params/],
    ['$request.params.max', { params: { type: 'object' } }, /no Stipule schema for params/],
    ['$request.params.max', { params: nested({ max: string() }) }, /must be a number/],
    ['$request.querystring.max', { querystring: Max }, /no "querystring". Name params, query/],
    ['$request.headers.X-Max', { headers: nested({ 'X-Max': integer() }) }, /lower case/],
    ['$request.body.max', {}, /only earlier ones/],
    ['$request.principal.max', {}, /no "principal"/],
    ['$request.principal.max', { auth: [User, auth.anonymous] }, /anonymous callers/],
    ['$request.resolved.max', {}, /no "resolved"/],
    ['$capacity', {}, /only the request/],
  ]) {
    await t.rejects(
      boot(t, { ...schema, body: boundBy(path) }),
      { code: 'STIPULE_UNKNOWN_REF', message },
      path,
    );
  }
  await t.rejects(boot(t, { querystring: boundBy('$request.headers.max'), headers: Max }), {
    message: /^POST \/:max: querystring: .*only earlier ones/,
  });
});

t.test('a condition may test the principal of an anonymous caller', async (t) => {
  const isStaff = { '$request.principal.role': { allow: ['staff'] } };
  const n = integer({ max: 5, conditions: [when(isStaff, { then: { max: 100 } })] });
  const send = await boot(t, { auth: [User, auth.anonymous], body: nested({ n }) });
  t.equal((await send(50)).statusCode, 200);
  t.strictSame(faultsOf(await send(50, { headers: {} })), ['body /n max']);
});

t.test('a schema with such a ref serves as the response too', async (t) => {
  const body = boundBy('$request.params.max');
  const send = await boot(t, { params: Max, body, response: { 200: body } });
  t.strictSame((await send(5)).json(), { n: 5 });
});
