import * as Schema from '@stipule/core';
import t from 'tap';
import { createApp, logged, post } from '../support/app.js';

const { integer, nested, string, test } = Schema;
const FAILED = 'request validation failed';
const PASSED = 'request validation passed';
const schema = {
  querystring: nested({ n: integer({ optional: true }) }),
  body: nested({ pin: string({ maxLength: 4 }), age: integer() }),
};

async function createLoggingApp(t, logging) {
  const app = await createApp(t, { logging });
  app.register(async (child) => child.post('/users/:id', { schema }, async () => 'ok'));
  await app.ready();
  return app;
}

const sendBad = (app, query = '') => post(app, undefined, { pin: 'hunter2' }, `/users/1${query}`);

t.test('each part that fails is one line, without values', async (t) => {
  const app = await createLoggingApp(t, true);
  await sendBad(app, '?n=%FF');
  await post(app, undefined, { pin: '1234', age: 1 }, '/users/1');
  const lines = logged(app, FAILED).map(({ level, reqId, route, part, codes, pointers }) => {
    return { level, reqId, route, part, codes, pointers };
  });
  const common = { level: 40, reqId: 'req-1', route: 'POST /users/:id' };
  t.strictSame(lines, [
    { ...common, part: 'querystring', codes: ['encoding'], pointers: ['/n'] },
    { ...common, part: 'body', codes: ['maxLength', 'required'], pointers: ['/pin', '/age'] },
  ]);
  t.strictSame(logged(app, PASSED), []);
  t.notMatch(JSON.stringify(app.lines), /hunter2/);
});

t.test('the level and successes are options', async (t) => {
  const app = await createLoggingApp(t, { level: 'error', successes: true });
  await sendBad(app);
  t.match(logged(app, PASSED), [{ level: 50, part: 'querystring' }]);
  t.match(logged(app, FAILED), [{ level: 50, part: 'body' }]);
});

t.test('apps do not see each other’s events, and closing one leaves the others', async (t) => {
  const apps = [];
  for (const logging of [true, true, false]) apps.push(await createLoggingApp(t, logging));
  const counts = () => apps.map((app) => logged(app, FAILED).length);
  await sendBad(apps[0]);
  await sendBad(apps[2]);
  t.strictSame(counts(), [1, 0, 0]);
  await apps[0].close();
  await sendBad(apps[1]);
  t.strictSame(counts(), [1, 1, 0]);
});

t.test('a validation that a test runs is not logged as the request’s', async (t) => {
  const app = await createApp(t, { logging: true });
  const body = nested(
    {},
    {
      tests: [
        test('inner', (_value, { options }) => {
          return !integer().check('x', { context: options.context }).ok;
        }),
      ],
    },
  );
  app.post('/', { schema: { body } }, async () => 'ok');
  await post(app, undefined, {});
  t.equal(logged(app, FAILED).length, 0);
});
