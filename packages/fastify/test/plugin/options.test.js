import { runInNewContext } from 'node:vm';
import { integer, nested } from '@stipule/core';
import t from 'tap';
import { createApp, faultsOf, post } from '../support/app.js';

const Item = nested({ n: integer() });
const echo = async ({ body }) => body;

t.test('strict, validationStatus and messages refuse other values', async (t) => {
  for (const options of [
    { strict: 'true' },
    { validationStatus: 409 },
    { validationStatus: '422' },
    { messages: {} },
  ]) {
    const expected = { code: 'STIPULE_INVALID_OPTION', message: Object.keys(options)[0] };
    await t.rejects(createApp(t, options), expected);
  }
});

const OBJECTS = {
  'without a prototype': (members) => Object.assign(Object.create(null), members),
  'from another realm': (members) => Object.assign(runInNewContext('({})'), members),
};

for (const [sort, make] of Object.entries(OBJECTS)) {
  t.test(`options and content maps may be objects ${sort}`, async (t) => {
    const app = await createApp(
      t,
      make({ limits: make({ depth: 1 }), logging: make({ level: 'error' }) }),
    );
    const body = make({ content: make({ 'application/json': make({ schema: Item }) }) });
    app.post('/', { schema: make({ body, response: make({ 200: body }) }) }, async () => ({
      n: 1,
      hash: 'secret',
    }));
    t.strictSame(faultsOf(await post(app, undefined, {})), ['body /n required']);
    t.equal((await post(app, undefined, { n: 1 })).body, '{"n":1}');
  });
}

t.test('a JSON Schema may name a property as Stipule names its own', async (t) => {
  const app = await createApp(t);
  const body = { type: 'object', properties: { documentedBody: { type: 'string' } } };
  await t.resolves(app.post('/', { schema: { body } }, echo).ready());
});

t.test('Stipule schemas in any plain object are noticed', async (t) => {
  const holders = Object.values(OBJECTS).map((make) => make({ n: integer() }));
  for (const cookies of [
    ...holders,
    { constructor: integer() },
    { constructor: 'a', n: integer() },
  ]) {
    const app = await createApp(t);
    app.get('/', { schema: { cookies } }, echo);
    await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_SCHEMA', message: /nested\({ ... }\)/ });
  }
});
