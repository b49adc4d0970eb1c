import { setImmediate as nextTurn } from 'node:timers/promises';
import * as Schema from '@stipule/core';
import fc from 'fast-check';
import Fastify from 'fastify';
import t from 'tap';
import { createApp, faultsOf, post } from '../support/app.js';

const { integer, nested, ref, rules, string, test } = Schema;

const everyPart = (n) => ({
  params: nested({ n }),
  querystring: nested({ n }),
  headers: nested({ n }),
  cookies: nested({ n }),
  body: nested({ n }),
});

const sendEverywhere = (app, n) =>
  app.inject({
    method: 'POST',
    url: `/${n}?n=${n}`,
    headers: { n: `${n}`, cookie: `n=${n}` },
    payload: { n },
  });

const seenEverywhere = async ({ params, query, headers, cookies, body }) =>
  [params, query, headers, cookies, body].map(({ n }) => n);

const isEven = test('even', async (n) => n % 2 === 0);

for (const [mode, n, code] of [
  ['sync', integer({ multipleOf: 2 }), 'multipleOf'],
  ['async', integer({ tests: [isEven] }), 'even'],
]) {
  t.test(`${mode}: the handler gets every output, and all issues come together`, async (t) => {
    const app = await createApp(t);
    app.post('/:n', { schema: everyPart(n) }, seenEverywhere);
    t.strictSame((await sendEverywhere(app, 2)).json(), [2, 2, 2, 2, 2]);
    t.strictSame(
      faultsOf(await sendEverywhere(app, 3)),
      ['params', 'querystring', 'headers', 'cookies', 'body'].map((part) => `${part} /n ${code}`),
    );
  });
}

t.test('a sync route goes from preValidation to its handler in one turn', async (t) => {
  const app = await createApp(t);
  let hasYielded;
  app.addHook('preValidation', (_request, _reply, done) => {
    hasYielded = false;
    queueMicrotask(() => (hasYielded = true));
    done();
  });
  app.post('/:n', { schema: everyPart(integer()) }, () => ({ hasYielded }));
  t.strictSame((await sendEverywhere(app, 1)).json(), { hasYielded: false });
});

t.test('a ref sees the parts that were validated before it', async (t) => {
  const app = await createApp(t);
  const schema = {
    params: nested({ id: integer() }),
    headers: nested({ 'X-Max': integer({ default: 3 }) }),
    body: nested({
      id: integer({ tests: [rules.is(ref('$request.params.id'))] }),
      count: integer({ max: ref('$request.headers.x-max') }),
    }),
  };
  app.post('/:id', { schema }, async (request) => request.body);
  t.equal((await post(app, undefined, { id: 7, count: 3 }, '/7')).statusCode, 200);
  t.strictSame(faultsOf(await post(app, undefined, { id: 8, count: 4 }, '/7')), [
    'body /id is',
    'body /count max',
  ]);
});

t.test('validation follows every preValidation hook and precedes every preHandler', async (t) => {
  const app = await createApp(t);
  const seen = [];
  const note = async (request) => void seen.push(request.query.n);
  app.addHook('preHandler', note);
  app.addHook('onRoute', (route) => {
    route.preValidation = [route.preValidation, note].flat();
  });
  const schema = { querystring: nested({ n: integer() }) };
  app.get('/', { schema, preValidation: [note] }, async () => 'ok');
  app.addHook('preValidation', note);
  await app.inject('/?n=1');
  await app.inject({ method: 'HEAD', url: '/?n=2' });
  t.strictSame(seen, ['1', '1', '1', 1, '2', '2', '2', 2]);
});

t.test('a body that looks like a validator result is only data', async (t) => {
  const app = await createApp(t);
  const body = nested({ value: string(), error: string(), then: string(), content: string() });
  const checked = body.with({ tests: [test('later', async () => true)] });
  app.post('/sync', { schema: { body } }, async (request) => ({ body: request.body }));
  app.post('/async', { schema: { body: checked } }, async (request) => ({ body: request.body }));
  const payload = { value: 'v', error: 'e', then: 't', content: 'c' };
  for (const url of ['/sync', '/async']) {
    const response = await post(app, undefined, { ...payload, extra: 1 }, url);
    t.strictSame(response.json(), { body: payload });
    t.equal((await post(app, undefined, { value: payload }, url)).statusCode, 400);
  }
});

t.test('validateInput refuses, rather than passing data unchecked', async (t) => {
  const app = await createApp(t);
  const body = nested({ n: integer() });
  app.post('/', { schema: { body } }, async (request) => {
    t.equal(request.routeOptions.schema.body, body, 'the schema is there to be used instead');
    t.throws(() => request.validateInput({ n: 'x' }, 'body'), {
      code: 'FST_ERR_REQ_INVALID_VALIDATION_INVOCATION',
    });
    return 'ok';
  });
  t.equal((await post(app, undefined, { n: 1 })).body, 'ok');
});

const lacksTimeout = !('handlerTimeout' in Fastify().initialConfig);

t.test('handlerTimeout covers async validation', { skip: lacksTimeout }, async (t) => {
  const app = await createApp(t);
  const querystring = nested(
    {},
    { tests: [test('stuck', () => new Promise(() => {}), { async: true })] },
  );
  app.get('/', { handlerTimeout: 10, schema: { querystring } }, async () => 'ok');
  t.equal((await app.inject('/')).statusCode, 503);
});

t.test('200 concurrent async validations never see each other’s values', async (t) => {
  const app = await createApp(t);
  const belongsHere = test('own', async (owner, { options }) => {
    const { request } = options.context;
    for (let turn = 0; turn < request.query.turns; turn++) await nextTurn();
    return owner === request.params.id;
  });
  const schema = {
    params: nested({ id: integer() }),
    querystring: nested({ turns: integer() }),
    body: nested({
      owners: Schema.list(integer({ tests: [belongsHere] })),
      id: integer({ tests: [rules.is(ref('$request.params.id'))] }),
    }),
    response: { 200: nested({ id: integer(), owners: Schema.list(integer()) }) },
  };
  app.post('/:id', { schema }, async (request) => request.body);

  const caller = fc.record({
    turns: fc.nat(5),
    areOwn: fc.array(fc.boolean(), { maxLength: 3 }),
  });
  async function call({ turns, areOwn }, id) {
    const owners = areOwn.map((isOwn) => (isOwn ? id : id + 1));
    const response = await post(app, undefined, { id, owners }, `/${id}?turns=${turns}`);
    const faults = areOwn.flatMap((isOwn, index) => (isOwn ? [] : [`body /owners/${index} own`]));
    const actual = faults.length === 0 ? response.json() : faultsOf(response);
    const expected = faults.length === 0 ? { id, owners } : faults;
    return JSON.stringify(actual) === JSON.stringify(expected);
  }
  const property = fc.asyncProperty(
    fc.array(caller, { minLength: 200, maxLength: 200 }),
    async (callers) => (await Promise.all(callers.map(call))).every(Boolean),
  );
  await t.resolves(fc.assert(property, { seed: 200, numRuns: 3, endOnFailure: true }));
});
