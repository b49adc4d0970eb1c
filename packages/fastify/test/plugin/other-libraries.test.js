import stipule from '@stipule/fastify';
import t from 'tap';
import * as z from 'zod';
import { createApp, createBareApp, post } from '../support/app.js';

const ZodItem = z.object({ n: z.number() });
const echo = async ({ body }) => body;
const validatorCompiler =
  ({ schema }) =>
  (data) => ({ value: { ...schema.parse(data), n: data.n + 1 } });
const serializerCompiler =
  ({ schema }) =>
  (data) =>
    JSON.stringify([schema.parse(data)]);

t.test("an app's own compilers get the schemas of their library", async (t) => {
  const schema = { body: ZodItem, response: { 200: ZodItem } };
  const compilersFactory = {
    buildValidator: () => validatorCompiler,
    buildSerializer: () => serializerCompiler,
  };
  const setCompilers = (app) =>
    app.setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  const declare = async (app, options) => void app.post('/', { schema, ...options }, echo);
  const ways = [
    [(app) => declare(app, { validatorCompiler, serializerCompiler })],
    [(app) => void setCompilers(app).register(async (child) => declare(child))],
    [(app) => declare(app.setSchemaController({ compilersFactory }))],
    [declare, { schemaController: { compilersFactory } }],
    [(app) => declare(app) && void setCompilers(app)],
  ];
  for (const [setUp, serverOptions] of ways) {
    const app = await createApp(t, {}, serverOptions);
    await setUp(app);
    t.equal((await post(app, undefined, { n: 1, hash: 'secret' })).body, '[{"n":2}]');
  }
});

t.test('a JSON Schema that Zod has written is JSON Schema', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: z.toJSONSchema(ZodItem, { target: 'draft-07' }) } }, echo);
  t.equal((await post(app, undefined, {})).statusCode, 400);
});

t.test("a library's cookies on a route above the plugin do not boot", async (t) => {
  const app = createBareApp(t).post('/', { schema: { cookies: ZodItem } }, echo);
  await t.rejects(app.register(stipule).ready(), { code: 'STIPULE_ROUTE_BEFORE_PLUGIN' });
});
