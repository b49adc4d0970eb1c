import * as Schema from '@stipule/core';
import stipule, { binary, empty, form, multipart, response, upload } from '@stipule/fastify';
import t from 'tap';
import { createApp, createBareApp } from '../support/app.js';

const { integer, list, nested, ref, string } = Schema;
const Masked = string({ transforms: [(text) => text.slice(-4)] });
const Item = nested({ n: integer() });
const Account = nested({
  id: integer({ readOnly: true }),
  password: Masked.with({ writeOnly: true }),
});
const ok = async () => 'ok';

/** [code, what the message says, the route's options, its URL] */
const MISTAKES = [
  ['PARAMS_MISMATCH', /"n" is not in the path.*: id/, { params: Item }, '/a/:id'],
  ['PARAMS_MISMATCH', /path has "id".*Declare it/, { params: Item }, '/a/:id/:n'],
  ['PARAMS_MISMATCH', /"n" is optional in the path/, { params: Item }, '/a/:n?'],
  [
    'PARAMS_MISMATCH',
    /"id" is readOnly/,
    { params: nested({ id: integer({ readOnly: true }) }) },
    '/a/:id',
  ],
  ['NOT_TEXT', /querystring: .*must be an object/, { querystring: string() }],
  ['NOT_TEXT', /headers: "all" is a list/, { headers: nested({ all: list(Item) }) }],
  ['NOT_TEXT', /headers: "item" is an object/, { headers: nested({ item: Item }) }],
  ['NOT_TEXT', /cookies: "item" is an object/, { cookies: nested({ item: Item }) }],
  ['NOT_TEXT', /No text can stand for "u"/, { query: nested({ u: Schema.instanceOf(URL) }) }],
  ['NOT_TEXT', /"photo" is a file.*multipart/, { body: nested({ photo: upload() }) }],
  [
    'RESPONSE_NOT_WRITABLE',
    /response 200: "f" is a file/,
    { response: { 200: nested({ f: upload() }) } },
  ],
  ['RESPONSE_NOT_WRITABLE', /instanceOf/, { response: { 200: list(Schema.instanceOf(URL)) } }],
  ['RESPONSE_NOT_WRITABLE', /whole response/, { response: { 200: nested({ f: binary() }) } }],
  [
    'ROUTE_SCHEMA',
    /response 200: The whole schema is writeOnly/,
    { response: { 200: Item.with({ writeOnly: true }) } },
  ],
  ['ROUTE_SCHEMA', /body: The whole schema is readOnly/, { body: Item.with({ readOnly: true }) }],
  [
    'ROUTE_SCHEMA',
    /cookies are a JSON Schema, which Fastify ignores/,
    { cookies: { type: 'object' } },
  ],
  [
    'RESPONSE_NOT_WRITABLE',
    /response 200: "pay.card" has a transform.*codec/,
    { response: { 200: list(nested({ pay: nested({ card: Masked }) })) } },
  ],
  [
    'RESPONSE_NOT_WRITABLE',
    /response 201: "card" has a transform or a replace/,
    { response: { 201: nested({ card: string({ replace: [[/^\d{12}/, '*']] }) }) } },
  ],
  [
    'RESPONSE_NOT_WRITABLE',
    /response 202: The schema has a transform/,
    { response: { 202: response(Item, { headers: { 'x-card': Masked } }) } },
  ],
  [
    'INVALID_ARGUMENT',
    /response 200: A conditional\(\) without/,
    { response: { 200: list(Schema.conditional({ if: Item, then: Item })) } },
  ],
  ['ROUTE_SCHEMA', /response: { 200: schema }/, { response: Item }],
  ['ROUTE_SCHEMA', /"ok" is no status/, { response: { ok: Item } }],
  ['ROUTE_SCHEMA', /both query and querystring/, { query: Item, querystring: nested({}) }],
  ['ROUTE_SCHEMA', /nested\({ ... }\)/, { querystring: { n: integer() } }],
  ['ROUTE_SCHEMA', /toJsonSchema/, { response: { 200: { type: 'array', items: Item } } }],
  ['ROUTE_SCHEMA', /Write { schema/, { body: { content: { 'text/plain': string() } } }],
  ['ROUTE_SCHEMA', /"json" is no media type/, { body: { content: { json: { schema: Item } } } }],
  ['ROUTE_SCHEMA', /binary\(\) or empty\(\)/, { body: empty() }],
  ['ROUTE_SCHEMA', /names no part/, Item],
  ['ROUTE_SCHEMA', /schema\.responses\. Name it .* response/, { responses: { 200: Item } }],
  ['ROUTE_SCHEMA', /schema\.queryString/, { queryString: Item }],
  ['ROUTE_SCHEMA', /schema\.requestBody/, { requestBody: form(Item) }],
  ['ROUTE_SCHEMA', /body: A plain object/, { body: { a: { b: { c: { d: integer() } } } } }],
  ['ROUTE_SCHEMA', /response 200: .*Write list/, { response: { 200: [Item] } }],
  ['ROUTE_SCHEMA', /response 204: Call it: empty/, { response: { 204: empty } }],
  ['ROUTE_SCHEMA', /response 200: Call it: integer/, { response: { 200: { id: integer } } }],
  ['ROUTE_SCHEMA', /querystring: Only a body/, { querystring: form(Item) }],
  ['ROUTE_SCHEMA', /body: response\(\) stands only/, { body: response(Item) }],
  ['ROUTE_SCHEMA', /takes a Stipule schema/, { response: { 200: response({ type: 'object' }) } }],
  ['ROUTE_SCHEMA', /has no status/, { response: form(Item) }],
  [
    'ROUTE_SCHEMA',
    /never applies a JSON Schema under application/,
    {
      response: { 200: { content: { 'application/*': { schema: {} }, 'a/b': { schema: Item } } } },
    },
  ],
];

for (const [code, message, schema, url = '/a'] of MISTAKES) {
  t.test(`${code}: ${message.source}`, async (t) => {
    const app = await createApp(t);
    app.post(url, { schema }, ok);
    const error = await app.ready().catch((thrown) => thrown);
    t.match(error, { code: `STIPULE_${code}`, message });
    t.ok(error.message.startsWith(`POST ${url}: `), 'it names the route');
  });
}

t.test('a wrong option of upload() stops the boot', async (t) => {
  for (const options of [{ maxSize: '1mb' }, { types: ['png'] }]) {
    const boot = async () => {
      const app = await createApp(t);
      app.post('/a', { schema: { body: multipart(nested({ f: upload(options) })) } }, ok);
      await app.ready();
    };
    await t.rejects(boot, { code: 'STIPULE_INVALID_OPTION', message: Object.keys(options)[0] });
  }
});

t.test('a part outside schema does not boot, but config may hold anything', async (t) => {
  const app = await createApp(t);
  app.post('/a', { body: Item }, ok);
  await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_SCHEMA', message: /^POST \/a: .*outside/ });
  const other = await createApp(t);
  other.post('/a', { config: { body: Item }, schema: { own: { type: 'object' } } }, ok);
  await t.resolves(other.ready());
});

t.test('response() and the plugin refuse arguments that they would ignore', async (t) => {
  for (const details of ['A user', null, { header: {} }]) {
    t.throws(() => response(Item, details), { code: 'STIPULE_INVALID_OPTION' });
  }
  t.throws(() => stipule({}), { code: 'STIPULE_INVALID_ARGUMENT', message: /app\.register/ });
});

t.test('a ref to no field shows at ready(), in a request or a response', async (t) => {
  const Range = nested({ to: integer({ min: ref('form') }) });
  for (const schema of [{ body: Range }, { response: { 200: Range } }]) {
    const app = await createApp(t);
    app.post('/a', { schema }, ok);
    await t.rejects(app.ready(), { code: /^STIPULE_/, message: /^POST \/a: .*form/ });
  }
});

t.test('the remedies boot', async (t) => {
  const app = await createApp(t);
  const Tree = Schema.lazy(() => nested({ child: Tree.with({ optional: true }) }));
  const schema = {
    params: nested({ org: string(), n: integer({ optional: true }) }),
    querystring: nested({ tree: Tree }),
    body: nested({ owner: Account, patch: Schema.partial(Account) }),
    response: { 200: Account },
  };
  app.register(async (child) => child.post('/:n?', { schema }, ok), { prefix: '/:org' });
  await t.resolves(app.ready());
});

t.test('a route declared before the plugin loaded is found', async (t) => {
  const expected = { code: 'STIPULE_ROUTE_BEFORE_PLUGIN', message: /^GET \/a: .*await/ };
  const declare = async (app) => void app.get('/a', { schema: { response: { 200: Item } } }, ok);

  const unawaited = createBareApp(t);
  unawaited.register(stipule);
  void declare(unawaited);
  await t.rejects(unawaited.ready(), expected);

  const earlierChild = createBareApp(t);
  earlierChild.register(declare).register(stipule);
  await t.rejects(earlierChild.ready(), expected);
});

t.test('a route out of the plugin’s reach does not boot', async (t) => {
  const responses = [Item, response(Item)].map((one) => ({ response: { 200: one } }));
  const schemas = [{ body: Item }, { body: form(Item) }, { cookies: Item }, ...responses];
  for (const schema of schemas) {
    const app = createBareApp(t);
    app.register(async (child) => child.register(stipule));
    app.register(async (sibling) => sibling.post('/a', { schema }, ok));
    await t.rejects(app.ready(), { message: /register @stipule\/fastify/i });
  }
});

t.test('nor does one that a lenient compiler would accept', async (t) => {
  const app = createBareApp(t);
  app.setValidatorCompiler(() => () => true);
  app.register(async (child) => child.register(stipule));
  app.register(async (sibling) => sibling.post('/a', { schema: { body: Item } }, ok));
  await t.rejects(app.ready(), { code: 'STIPULE_ROUTE_OUTSIDE_PLUGIN', message: /^POST \/a: / });
});

t.test('a route’s own compiler is in the way', async (t) => {
  for (const option of ['validatorCompiler', 'serializerCompiler']) {
    const app = await createApp(t);
    const schema = { body: Item, response: { 200: Item } };
    app.post('/a', { schema, [option]: () => () => true }, ok);
    await t.rejects(app.ready(), { code: 'STIPULE_COMPILER_CONFLICT', message: option });
  }
});

t.test('the plugin is registered once, with options that it knows', async (t) => {
  const app = await createApp(t);
  app.register(async (child) => child.register(stipule));
  await t.rejects(app.ready(), { code: 'STIPULE_ALREADY_REGISTERED' });
  const openapi = { info: { title: 'Shop', version: '1.0.0' } };
  for (const options of [
    { respones: 'log' },
    { responses: 'warn' },
    { payload: 'bytes' },
    { logging: 'yes' },
    { logging: { level: 'loud' } },
    { logging: null },
    { logging: { successes: 'no' } },
    { errorSchema: 'Problem' },
    { openapi, docs: '/reference' },
    { openapi, docs: { onrequest: async () => {} } },
    { openapi: { ...openapi, excludes: '/admin/**' } },
    { limits: 5 },
    { limits: { size: 1 } },
    { limits: { files: -1 } },
  ]) {
    await t.rejects(createApp(t, options), { code: 'STIPULE_INVALID_OPTION' });
  }
});

t.test('code is generated on first use, or at ready() with precompile', async (t) => {
  let generated = 0;
  const original = globalThis.Function;
  const count = (target, args) => {
    if (args.join().includes('marker')) generated++;
    return new target(...args);
  };
  globalThis.Function = new Proxy(original, { construct: count });
  t.teardown(() => (globalThis.Function = original));

  for (const precompile of [false, true]) {
    const app = await createApp(t, { precompile });
    const part = () => nested({ marker: integer() });
    const schema = { querystring: part(), body: part(), response: { 200: part() } };
    app.post('/', { schema }, async ({ body }) => body);
    generated = 0;
    await app.ready();
    const atReady = generated;
    await app.inject({ method: 'POST', url: '/?marker=1', payload: { marker: 1 } });
    t.ok(generated > 0);
    t.equal(atReady, precompile ? generated : 0);
  }
});

t.test('a transform in errorSchema does not boot', async (t) => {
  const app = await createApp(t, { errorSchema: nested({ message: Masked }) });
  await t.rejects(app.ready(), {
    code: 'STIPULE_RESPONSE_NOT_WRITABLE',
    message: /errorSchema: "message" has a transform/,
  });
});
