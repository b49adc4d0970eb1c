import * as Schema from '@stipule/core';
import { isValidationError, Problem, toProblem } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, faultsOf, post } from '../support/app.js';

const { integer, list, nested, string, test } = Schema;
const Order = nested({ lines: list(nested({ quantity: integer({ min: 1 }) })) });
const schema = { querystring: nested({ n: integer({ optional: true }) }), body: Order };
const sendBad = (app, url = '/') => post(app, undefined, { lines: [{ quantity: -4711 }] }, url);
const ok = async () => 'ok';

t.test('a failure is an RFC 9457 problem, without the submitted value', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema }, ok);
  const response = await sendBad(app);
  assertProblem(t, response, 400, 'The request has 1 invalid value.');
  t.strictSame(response.json(), {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    detail: 'The request has 1 invalid value.',
    errors: [
      {
        in: 'body',
        pointer: '/lines/0/quantity',
        code: 'min',
        message: 'quantity must be at least 1',
      },
    ],
  });
  t.ok(Problem.tryValidate(response.json()));
  t.notMatch(JSON.stringify(app.lines), /-4711/);
  assertProblem(t, await sendBad(app, '/?n=x'), 400, 'The request has 2 invalid values.');
});

t.test('pointers escape their keys', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: nested({ 'a/b~': string() }) } }, ok);
  t.strictSame(faultsOf(await post(app, undefined, {})), ['body /a~1b~0 required']);
});

t.test('error handlers and onError get a Fastify validation error', async (t) => {
  const app = await createApp(t);
  const errors = [];
  app.addHook('onError', async (_request, _reply, error) => void errors.push(error));
  app.setErrorHandler(async (error, _request, reply) => reply.code(422).send(toProblem(error)));
  app.post('/', { schema }, ok);
  const response = await sendBad(app, '/?n=x');
  t.equal(response.statusCode, 422);
  t.strictSame(faultsOf(response), ['querystring /n type', 'body /lines/0/quantity min']);
  t.ok(isValidationError(errors[0]));
  t.match(errors, [
    {
      statusCode: 400,
      code: 'FST_ERR_VALIDATION',
      message: /body\/lines\/0\/quantity: quantity must be at least 1$/,
      validationContext: 'querystring',
      validation: [{ keyword: 'type', instancePath: '/n' }, { keyword: 'min' }],
      issues: [{ in: 'querystring' }, { in: 'body', path: ['lines', 0, 'quantity'], code: 'min' }],
    },
  ]);
});

t.test('a handler that passes the error on gets the problem', async (t) => {
  const app = await createApp(t);
  app.setErrorHandler((error, _request, reply) => void reply.send(error));
  const errorHandler = async (error) => Promise.reject(error);
  app.post('/', { schema, errorHandler }, ok);
  assertProblem(t, await sendBad(app), 400, /1 invalid value/);
});

t.test('attachValidation runs the handler with the error', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema, attachValidation: true }, async ({ validationError, query, body }) => ({
    part: validationError?.validationContext,
    query,
    body,
  }));
  t.strictSame((await sendBad(app, '/?n=1')).json(), {
    part: 'body',
    query: { n: 1 },
    body: { lines: [{ quantity: -4711 }] },
  });
});

t.test('schemaErrorFormatter builds the error, on the app or the route', async (t) => {
  const formatter = (name) => (errors, part) =>
    Object.assign(new Error(`${name}: ${part}${errors[0].instancePath}`), { statusCode: 422 });
  const app = await createApp(t, {}, { schemaErrorFormatter: formatter('app') });
  app.post('/', { schema }, ok);
  app.post('/own', { schema, schemaErrorFormatter: formatter('route') }, ok);
  app.post('/broken', { schema, schemaErrorFormatter: () => null.message }, ok);
  assertProblem(t, await sendBad(app), 422, 'app: body/lines/0/quantity');
  assertProblem(t, await sendBad(app, '/own'), 422, 'route: body/lines/0/quantity');
  t.equal((await sendBad(app, '/broken')).statusCode, 500);
});

t.test('an exception in a test is a 500, even under attachValidation', async (t) => {
  const app = await createApp(t);
  const crash = () => {
    throw Object.assign(new Error('database is down'), { statusCode: 400 });
  };
  const tests = {
    sync: crash,
    async: async () => crash(),
    nothing: async () => Promise.reject(undefined),
    unawaited: () => Promise.resolve(false),
  };
  for (const [name, fn] of Object.entries(tests)) {
    const body = nested({}, { tests: [test(name, fn)] });
    app.post(`/${name}`, { schema: { body }, attachValidation: true }, ok);
  }
  for (const name of Object.keys(tests)) {
    t.strictSame((await post(app, undefined, {}, `/${name}`)).json(), {
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
  }
  t.match(JSON.stringify(app.lines), /database is down/);
});

t.test('an error handler sees a violation, with its issues as the cause', async (t) => {
  const app = await createApp(t, { errorSchema: Schema.any() });
  app.setErrorHandler(async (error, _request, reply) => {
    const { code, message, cause } = error;
    return reply.code(error.statusCode).send({ code, message, path: cause.issues[0].path });
  });
  app.get('/', { schema: { response: { 200: Order } } }, async () => ({}));
  t.strictSame((await app.inject('/')).json(), {
    code: 'STIPULE_RESPONSE_BREACH',
    message: 'Internal Server Error',
    path: ['lines'],
  });
});

t.test('toProblem takes anything thrown', async (t) => {
  const silent = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
  for (const thrown of [undefined, null, 'secret', new Error('secret'), { statusCode: 200 }]) {
    t.strictSame(toProblem(thrown), silent);
  }
  t.strictSame(toProblem({ statusCode: 404, message: 'Gone' }), {
    type: 'about:blank',
    title: 'Not Found',
    status: 404,
    detail: 'Gone',
  });
});
