import * as Schema from '@stipule/core';
import { defineError, Problem, toProblem } from '@stipule/fastify';
import t from 'tap';
import { createApp } from '../support/app.js';
import { PROBLEM_HEADER, serve, throwing } from '../support/responses.js';

const { date, integer, nested, string } = Schema;
const User = nested({ name: string() });
const OutOfStock = defineError('OutOfStock', {
  status: 409,
  title: 'Too little is in stock',
  fields: {
    productId: integer({ min: 1 }),
    until: date({ optional: true }),
    by: User.with({ optional: true }),
  },
});
const Closed = defineError('Closed', { status: 409, title: 'Closed', type: 'urn:shop:closed' });
const errors = [OutOfStock, Closed];

const BASE = {
  type: '/problems/OutOfStock',
  title: 'Too little is in stock',
  status: 409,
  code: 'OutOfStock',
};
const fields = {
  productId: 7,
  until: new Date(0),
  by: { name: 'Ada', hash: 'secret' },
  cost: 'secret',
};
const BODY = {
  ...BASE,
  detail: 'Two left',
  productId: 7,
  until: '1970-01-01T00:00:00.000Z',
  by: { name: 'Ada' },
};
const outOfStock = () =>
  new OutOfStock(fields, { detail: 'Two left', headers: { 'retry-after': '5' } });
const undeclaredIn = ({ lines }) => lines.filter(({ msg }) => msg.startsWith('undeclared error'));

t.test('an instance is an Error with a status, a code and its fields', async (t) => {
  const cause = new Error('why');
  const error = new OutOfStock(fields, { cause });
  t.ok(error instanceof Error && error instanceof OutOfStock && !(error instanceof Closed));
  t.strictSame(
    [error.name, error.code, error.statusCode, error.message, error.fields, error.cause],
    ['OutOfStock', 'OutOfStock', 409, 'Too little is in stock', fields, cause],
  );
  const closed = { type: 'urn:shop:closed', title: 'Closed', status: 409, code: 'Closed' };
  t.strictSame(toProblem(new Closed()), closed);
  for (const one of [
    new Closed({ detail: 'Sunday' }),
    new Closed(undefined, { detail: 'Sunday' }),
  ]) {
    t.strictSame(toProblem(one), { ...closed, detail: 'Sunday' });
  }
});

t.test('its fields are checked, filtered and encoded, whatever the route declares', async (t) => {
  t.strictSame(toProblem(outOfStock()), BODY);
  for (const response of [undefined, { 200: User }, { default: Problem }, { 409: User }]) {
    const answer = await serve(t, response, throwing(outOfStock()), { errors });
    t.strictSame([answer.statusCode, answer.type, answer.json()], [409, PROBLEM_HEADER, BODY]);
    t.strictSame([answer.headers['retry-after'], answer.log, undeclaredIn(answer)], ['5', [], []]);
    t.notMatch(JSON.stringify(answer.lines), 'secret');
  }
});

t.test('a wrong field is logged, and leaves a plain problem with the same status', async (t) => {
  for (const productId of [0, 'secret', undefined]) {
    const error = new OutOfStock({ productId, by: { name: 'Ada' } });
    const answer = await serve(t, {}, throwing(error), { errors });
    t.strictSame(
      [answer.statusCode, answer.json()],
      [409, { type: 'about:blank', title: 'Conflict', status: 409 }],
    );
    t.strictSame(
      answer.log.map(({ issues }) => issues[0].path),
      ['/productId'],
    );
    t.strictSame(toProblem(error), answer.json());
  }
});

t.test('an error that the route does not list is answered, and logged once', async (t) => {
  const answer = await serve(t, { 200: User }, throwing(outOfStock()));
  t.strictSame(answer.json(), BODY);
  t.strictSame(
    undeclaredIn(answer).map(({ route, code }) => [route, code]),
    [['GET /', 'OutOfStock']],
  );
  const app = await createApp(t);
  app.get('/', throwing(outOfStock()));
  t.strictSame((await app.inject('/')).json(), BODY, 'also without a schema');
});

t.test('beside listed errors of its status, an unlisted one loses only its code', async (t) => {
  const { code, ...rest } = BODY;
  const answer = await serve(t, { 200: User }, throwing(outOfStock()), { errors: [Closed] });
  t.strictSame([answer.json(), undeclaredIn(answer)[0].code], [rest, code]);
});

t.test('a writeOnly field is not sent, whether or not the route lists the error', async (t) => {
  const Account = nested({ name: string(), password: string({ writeOnly: true }) });
  const fields = { account: Account, token: string({ writeOnly: true }) };
  const Taken = defineError('Taken', { status: 409, title: 'Taken', fields });
  const error = new Taken({ account: { name: 'Ada', password: 'secret' }, token: 'secret' });
  for (const listed of [[Taken], undefined]) {
    const answer = await serve(t, { 200: User }, throwing(error), { errors: listed });
    t.strictSame(answer.json().account, { name: 'Ada' });
    t.notMatch(answer.body + JSON.stringify(answer.lines), 'secret');
  }
});

t.test('nor is a field of an unlisted error that a transform was meant to mask', async (t) => {
  const fields = { card: string({ transforms: [(number) => number.slice(-4)] }) };
  const Declined = defineError('Declined', { status: 402, title: 'Declined', fields });
  const answer = await serve(t, { 200: User }, throwing(new Declined({ card: 'secret 1234' })));
  t.strictSame(answer.json(), { type: 'about:blank', title: 'Payment Required', status: 402 });
  t.match(answer.log, [{ issues: [{ message: /"card" has a transform.*codec/ }] }]);
});

t.test('its problem agrees with another status that it is sent under', async (t) => {
  const send = (reply) => reply.code(422).send(toProblem(outOfStock()));
  t.strictSame((await serve(t, { 200: User }, send, { errors })).json(), { ...BODY, status: 422 });
});

t.test('the app’s error handler sees it first', async (t) => {
  const handledBy = (handler) => (app) =>
    app.setErrorHandler((error, _request, reply) => reply.code(409).send(handler(error)));
  const own = await serve(t, { 200: User }, throwing(outOfStock()), {
    errors,
    options: { errorSchema: nested({ code: string(), id: integer() }) },
    setUp: handledBy(({ code, fields }) => ({ code, id: fields.productId })),
  });
  t.strictSame([own.json(), own.headers['retry-after']], [{ code: 'OutOfStock', id: 7 }, '5']);

  const setUp = handledBy((error) => ({ ...toProblem(error), instance: '/1', hash: 'secret' }));
  const asText = { setUp: handledBy((error) => JSON.stringify(toProblem(error))) };
  t.strictSame((await serve(t, { default: Problem }, throwing(outOfStock()), asText)).json(), BODY);
  for (const listed of [errors, undefined]) {
    for (const response of [{ 200: User }, { default: Problem }]) {
      const request = { errors: listed, setUp };
      const answer = await serve(t, response, throwing(outOfStock()), request);
      t.strictSame([answer.type, answer.json()], [PROBLEM_HEADER, { ...BODY, instance: '/1' }]);
    }
  }
});

t.test('another body under a listed status is replaced', async (t) => {
  const answer = await serve(t, { 200: User }, (reply) => reply.code(409).send(fields), { errors });
  t.strictSame(answer.json(), { type: 'about:blank', title: 'Conflict', status: 409 });
  t.match(answer.log, [{ issues: [{ code: 'errorBody' }] }]);
});

t.test('a wrong definition is refused', async (t) => {
  const valid = { status: 409, title: 'No' };
  const mistakes = [
    [{ ...valid, status: 200 }, /"status" must be/],
    [{ status: 409 }, /"title" must be/],
    [{ ...valid, field: {} }, /no option "field". Did you mean "fields"/],
    [{ ...valid, fields: User }, /without nested/],
    ...['type', 'title', 'status', 'detail', 'instance', 'code'].map((name) => [
      { ...valid, fields: { [name]: string() } },
      /standard member/,
    ]),
  ];
  for (const [options, message] of mistakes) {
    t.throws(() => defineError('No', options), { code: 'STIPULE_INVALID_OPTION', message });
  }
  t.throws(() => defineError('No name', valid), /defineError\('No name'\).*"name" must be/);
});

t.test('schema.errors is checked at boot', async (t) => {
  const boot = async (listed) => {
    const app = await createApp(t);
    app.get('/', { schema: { errors: listed } }, t.fail);
    await app.ready();
  };
  const twin = defineError('Closed', { status: 410, title: 'Closed' });
  for (const listed of [Closed, [Closed, Error], [new Closed()], [Closed, twin], ['NOT_FOUND']]) {
    await t.rejects(boot(listed), { code: 'STIPULE_ROUTE_SCHEMA' });
  }
});

t.test('the document has each error as a component, merged by status', async (t) => {
  const Invalid = defineError('Invalid', { status: 422, title: 'Invalid' });
  const openapi = { info: { title: 'Shop', version: '1' } };
  const app = await createApp(t, { openapi, validationStatus: 422 });
  const schema = { body: User, response: { 200: User, 409: User }, errors: [...errors, Invalid] };
  app.post('/', { schema }, t.fail);
  app.get('/', { schema: { querystring: User } }, t.fail);
  const { paths, components } = (await app.inject('/openapi.json')).json();
  const { responses } = paths['/'].post;
  const namesUnder = (status) =>
    JSON.stringify(responses[status].content['application/problem+json']).match(
      /(?<=schemas\/)\w+/g,
    );

  t.strictSame(Object.keys(responses), ['200', '400', '409', '415', '422', 'default']);
  t.strictSame(Object.keys(paths['/'].get.responses), ['422', 'default']);
  t.strictSame(Object.keys(responses[409].content), [
    'application/json',
    'application/problem+json',
  ]);
  t.strictSame([...new Set(namesUnder(409))], ['OutOfStock', 'Closed', 'ProblemWithoutCode']);
  t.strictSame([...new Set(namesUnder(422))], ['Invalid', 'ProblemWithoutCode']);
  t.strictSame(components.schemas.OutOfStock.required, [
    'type',
    'title',
    'status',
    'code',
    'productId',
  ]);
  t.equal(components.schemas.OutOfStock.properties.code.const, 'OutOfStock');
});
