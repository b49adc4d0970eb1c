import assert from 'node:assert/strict';
import { integer, nested, plugin, string } from '@stipule/core';
import { OpenAPI } from '@stipule/openapi';
import fc from 'fast-check';
import t from 'tap';
import {
  OMITTED,
  READ_ONLY,
  WRITE_ONLY,
  build,
  chains,
} from '../../../core/test/support/chains.js';
import { createApp, post } from '../support/app.js';

t.test('one named schema is the body and the response of a route', async (t) => {
  const shape = {
    id: integer({ readOnly: true }),
    name: string(),
    password: string({ writeOnly: true }),
  };
  const User = plugin(nested(shape), OpenAPI({ name: 'User' }));
  const app = await createApp(t, { openapi: { info: { title: 'Users', version: '1' } } });
  let received;
  app.post('/', { schema: { body: User, response: { 200: User } } }, async ({ body }) => {
    received = body;
    return { id: 1, ...body };
  });
  const answer = await post(app, undefined, { id: 99, name: 'Ada', password: 'secret' });
  t.strictSame(received, { name: 'Ada', password: 'secret' });
  t.strictSame(answer.json(), { id: 1, name: 'Ada' });
  const { schemas } = (await app.inject('/openapi.json')).json().components;
  t.strictSame(schemas.User.required, ['id', 'name']);
  t.strictSame(schemas.UserInput.required, ['name', 'password']);
});

t.test(
  'through any chain of schemas, no secret reaches a handler, an answer or the log',
  async (t) => {
    const app = await createApp(t);
    const built = fc
      .sample(chains, { seed: 20_260_131, numRuns: 150 })
      .map((chain) => ({ chain, ...build(chain) }));
    const bodies = [];
    built.forEach(({ schema, ...rows }, index) => {
      const options = {
        schema: { body: nested({ value: schema }), response: { 200: nested({ value: schema }) } },
      };
      app.post(`/${index}/:row`, options, async ({ body, params }) => {
        bodies.push(body);
        return { value: rows[params.row] };
      });
    });
    const lacks = (text, secrets, chain) =>
      secrets.forEach((secret) =>
        assert.ok(!text.includes(secret), `${secret} in ${text} for ${JSON.stringify(chain)}`),
      );
    for (const [index, { chain, valid, wrong }] of built.entries()) {
      const good = await post(app, undefined, { value: valid }, `/${index}/valid`);
      assert.equal(good.statusCode, 200, `${good.body} for ${JSON.stringify(chain)}`);
      const badRequest = await post(app, undefined, { value: wrong }, `/${index}/valid`);
      const badResponse = await post(app, undefined, { value: valid }, `/${index}/wrong`);
      lacks(good.body + badRequest.body + badResponse.body, [WRITE_ONLY, OMITTED], chain);
      lacks(JSON.stringify(bodies.splice(0)), [READ_ONLY, OMITTED], chain);
    }
    t.notMatch(JSON.stringify(app.lines), WRITE_ONLY);
  },
);
