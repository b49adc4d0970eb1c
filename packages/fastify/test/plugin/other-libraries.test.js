import { integer, nested } from '@stipule/core';
import t from 'tap';
import * as z from 'zod';
import { createApp, post } from '../support/app.js';

const ZodItem = z.object({ n: z.number() });
const echo = async ({ body }) => body;
const validatorCompiler =
  ({ schema }) =>
  (data) => ({ value: schema.parse(data) });
const serializerCompiler =
  ({ schema }) =>
  (data) =>
    JSON.stringify(schema.parse(data));

t.test("a Zod schema without Zod's compilers is named as the cause", async (t) => {
  for (const [schema, setter] of [
    [{ body: ZodItem }, 'setValidatorCompiler'],
    [{ query: ZodItem, body: nested({ n: integer() }) }, 'setValidatorCompiler'],
    [{ headers: { type: 'object' }, params: ZodItem }, 'setValidatorCompiler'],
    [{ body: { content: { 'text/plain': { schema: z.string() } } } }, 'setValidatorCompiler'],
    [{ response: { 200: ZodItem } }, 'setSerializerCompiler'],
    // Fastify would take this one for a list of anything.
    [{ response: { 200: z.array(ZodItem) } }, 'setSerializerCompiler'],
  ]) {
    const app = await createApp(t);
    app.post('/a', { schema }, echo);
    await t.rejects(app.ready(), { message: new RegExp(`/a.*It has a Zod schema.*${setter}`) });
  }
});

t.test('so is a schema that is a plain object, as those of Valibot are', async (t) => {
  const app = await createApp(t);
  const validate = (value) => ({ value });
  const schema = {
    type: 'object',
    '~run': validate,
    '~standard': { version: 1, vendor: 'valibot', validate },
  };
  app.post('/a', { schema: { response: { 200: schema } } }, echo);
  await t.rejects(app.ready(), { message: /a Valibot schema/ });
});

t.test('its compilers work, wherever and whenever they are set', async (t) => {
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
    [
      async (app) => {
        await declare(app);
        await app.after();
        setCompilers(app);
      },
    ],
  ];
  for (const [setUp, serverOptions] of ways) {
    const app = await createApp(t, {}, serverOptions);
    await setUp(app);
    t.equal((await post(app, undefined, { n: 1, hash: 'secret' })).body, '{"n":1}');
  }
});

t.test('a JSON Schema that Zod has written is JSON Schema', async (t) => {
  const app = await createApp(t);
  app.post('/', { schema: { body: z.toJSONSchema(ZodItem, { target: 'draft-07' }) } }, echo);
  t.equal((await post(app, undefined, {})).statusCode, 400);
});

t.test('cookies in Zod, which no compiler sees, do not boot', async (t) => {
  const app = await createApp(t);
  app.get('/', { schema: { cookies: ZodItem } }, echo);
  await t.rejects(app.ready(), {
    code: 'STIPULE_ROUTE_SCHEMA',
    message: /^GET \/: .*a Zod schema/,
  });
});
