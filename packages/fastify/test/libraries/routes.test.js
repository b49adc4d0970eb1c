import { allOf, integer, nested } from '@stipule/core';
import { defineError, event, events, form, jsonLines, multipart, response } from '@stipule/fastify';
import { fromJsonSchema, fromStandardSchema } from '@stipule/openapi';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import t from 'tap';
import * as v from 'valibot';
import { z } from 'zod';
import { createApp, faultsOf, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';

const FORM = 'application/x-www-form-urlencoded';
const AT = '2026-01-02T03:04:05.000Z';
const OPENAPI = { openapi: { info: { title: 'T', version: '1' } } };
const User = z.object({ id: z.bigint(), joined: z.date() }).meta({ id: 'User' });
const row = { id: 7n, joined: new Date(AT), hash: 'secret' };
const sent = { id: '7', joined: AT };
const echo = async ({ body }) => body;
const documentOf = async (app) => (await app.inject('/openapi.json')).json();

t.test('all five parts are decoded and validated, by several libraries on one route', async (t) => {
  const app = await createApp(t, OPENAPI);
  const schema = {
    params: type({ id: 'number.integer' }),
    querystring: z.object({ tags: z.array(z.string()), range: z.object({ min: z.number() }) }),
    headers: toStandardJsonSchema(v.object({ 'x-dry': v.boolean() })),
    cookies: z.object({ visits: z.number().default(0) }),
    body: nested({ n: integer() }),
  };
  app.post('/:id', { schema }, async ({ params, query, headers, cookies, body }) => [
    params.id,
    query,
    headers['x-dry'],
    cookies,
    body,
  ]);
  const send = (url, dry, cookie) =>
    app.inject({ method: 'POST', url, headers: { 'x-dry': dry, cookie }, payload: { n: 1 } });
  t.strictSame((await send('/5?tags=a&range[min]=2&other=1', 'true', 'visits=3')).json(), [
    5,
    { tags: ['a'], range: { min: 2 } },
    true,
    { visits: 3 },
    { n: 1 },
  ]);
  const refusal = await send('/hunter2?tags=a&range[min]=hunter2', 'hunter2', 'visits=hunter2');
  t.strictSame(
    faultsOf(refusal)
      .map((fault) => fault.replace(/ \w+$/, ''))
      .sort(),
    ['cookies /visits', 'headers /x-dry', 'params /id', 'querystring /range/min'],
  );
  t.notMatch(JSON.stringify(refusal.json().errors), /hunter2/);
  const { parameters } = (await documentOf(app)).paths['/{id}'].post;
  t.strictSame(
    parameters.map((one) => `${one.in} ${one.name} ${one.schema.type} ${one.required ?? false}`),
    [
      'path id integer true',
      'query tags array true',
      'query range object true',
      'header x-dry boolean true',
      'cookie visits number false',
    ],
  );
});

t.test('a header is found whatever the case of its name in the schema', async (t) => {
  const app = await createApp(t);
  const headers = z.object({ 'X-Page': z.number() });
  app.get('/', { schema: { headers } }, async (request) => ({
    page: request.headers['x-page'],
    host: request.headers.host,
  }));
  const answer = await app.inject({ url: '/', headers: { 'x-page': '2' } });
  t.strictSame(answer.json(), { page: 2, host: 'localhost:80' });
});

t.test('a form is decoded, with its empty fields and its checkboxes', async (t) => {
  const app = await createApp(t);
  const Fields = z.object({
    age: z.number().optional(),
    height: z.number().nullish(),
    news: z.boolean().default(false),
    name: z.string().trim(),
  });
  app.post('/', { schema: { body: form(Fields) } }, echo);
  const answer = await post(app, FORM, 'age=&height=&news=on&name=+Ada+');
  t.strictSame(answer.json(), { height: null, news: true, name: 'Ada' });
});

t.test('a file is an upload, which its library checks', async (t) => {
  const bodies = [
    z.object({ n: z.number(), photo: z.file().max(5).mime(['image/png']) }),
    z.object({ n: z.number(), photo: z.instanceof(File).refine((file) => file.size <= 5) }),
    toStandardJsonSchema(v.object({ n: v.number(), photo: v.pipe(v.file(), v.maxSize(5)) })),
    type({ n: 'number', photo: type('File').narrow((file) => file.size <= 5) }),
  ];
  for (const body of bodies) {
    const app = await createApp(t, OPENAPI);
    app.post('/', { schema: { body: multipart(body) } }, async ({ body: { n, photo } }) => [
      n,
      await photo.text(),
    ]);
    const send = (value) => {
      const photo = { name: 'photo', filename: 'a.png', type: 'image/png', value };
      return post(app, MULTIPART, multipartBody({ name: 'n', value: '1' }, photo));
    };
    t.strictSame((await send('small')).json(), [1, 'small']);
    t.match((await send('too large')).statusCode, /^4(?:00|13)$/);
    const { content } = (await documentOf(app)).paths['/'].post.requestBody;
    t.has(content['multipart/form-data'].schema.properties.photo, { format: 'binary' });
  }
});

t.test('a refinement that returns a promise is awaited, and called once', async (t) => {
  const app = await createApp(t);
  const calls = [];
  const isFree = (name) => Promise.resolve(calls.push(name) && name !== 'taken');
  const body = z.object({ name: z.string().refine(isFree, 'This name is taken') });
  app.post('/', { schema: { body } }, echo);
  t.strictSame((await post(app, undefined, { name: 'a' })).json(), { name: 'a' });
  t.match((await post(app, undefined, { name: 'taken' })).json().errors, [
    { in: 'body', pointer: '/name', code: 'custom', message: 'This name is taken' },
  ]);
  t.strictSame(calls, ['a', 'taken']);
});

t.test('responses are filtered in a content map, response(), a default and an error', async (t) => {
  const app = await createApp(t, OPENAPI);
  const Taken = defineError('Taken', { status: 409, title: 'Taken', fields: { by: User } });
  const content = { content: { 'application/json': { schema: User } } };
  const described = response(User, { headers: z.object({ 'x-total': z.number() }) });
  app.get('/map', { schema: { response: { 200: content } } }, async () => row);
  app.get('/described', { schema: { response: { 200: described } } }, async ({ query }, reply) =>
    reply.header('x-total', query.total).send(row),
  );
  app.get('/error', { schema: { errors: [Taken] } }, async () => {
    throw new Taken({ by: row });
  });
  app.routeDefaults({ response: { 200: User } }).get('/default', async () => row);
  for (const url of ['/map', '/described?total=1', '/default']) {
    t.strictSame((await app.inject(url)).json(), sent, url);
  }
  t.equal((await app.inject('/described')).statusCode, 500, 'a header is missing');
  t.strictSame((await app.inject('/error')).json().by, sent);
  const names = Object.keys((await documentOf(app)).components.schemas);
  t.strictSame(
    names.filter((name) => name.startsWith('User')),
    ['User'],
  );
});

t.test('z.void(), z.undefined() and z.null() declare a 204', async (t) => {
  for (const nothing of [z.void(), z.undefined(), z.null()]) {
    const app = await createApp(t);
    app.delete('/', { schema: { response: { 204: nothing } } }, (_, reply) =>
      reply.code(204).send(),
    );
    t.equal((await app.inject({ method: 'DELETE', url: '/' })).statusCode, 204);
  }
});

t.test('streams take them', async (t) => {
  const app = await createApp(t);
  const get = (url, declared, item) =>
    app.get(url, { schema: { response: { 200: declared } } }, async function* () {
      yield item;
    });
  get('/lines', jsonLines(User), row);
  get('/events', events(User), { data: row });
  get('/named', events({ joined: User }), event('joined', row));
  app.post('/', { schema: { body: jsonLines(User) } }, async ({ body }) => {
    for await (const { joined } of body) return { time: joined.getTime() };
  });
  const json = JSON.stringify(sent);
  t.equal((await app.inject('/lines')).body, `${json}\n`);
  t.match((await app.inject('/events')).body, `data: ${json}\n`);
  t.match((await app.inject('/named')).body, `event: joined\ndata: ${json}\n`);
  t.strictSame((await post(app, 'application/jsonl', json)).json(), { time: Date.parse(AT) });
});

t.test('a shared part is merged with that of the route, whatever their libraries', async (t) => {
  const parts = (name) => [
    z.strictObject({ [name]: z.number() }),
    type({ [name]: 'number' }),
    nested({ [name]: integer() }),
  ];
  for (const shared of parts('a')) {
    for (const querystring of parts('b')) {
      const app = await createApp(t, OPENAPI);
      app.routeDefaults({ querystring: shared });
      app.get('/', { schema: { querystring } }, async ({ query }) => query);
      t.strictSame((await app.inject('/?a=1&b=2')).json(), { a: 1, b: 2 });
      t.equal(faultsOf(await app.inject('/?a=x&b=x')).length, 2);
      const { parameters } = (await documentOf(app)).paths['/'].get;
      t.strictSame(
        parameters.map(({ name }) => name),
        ['a', 'b'],
      );
    }
  }
});

t.test('in allOf, an imported object is written beside the others', async (t) => {
  const app = await createApp(t);
  const Both = allOf([fromStandardSchema(User), nested({ n: integer() })]);
  app.get('/', { schema: { response: { 200: Both } } }, async () => ({ ...row, n: 1 }));
  t.strictSame((await app.inject('/')).json(), { ...sent, n: 1 });
});

t.test('a webhook is documented by what the server sends', async (t) => {
  const body = { content: { 'application/json': User } };
  const webhooks = { joined: { method: 'post', body } };
  const app = await createApp(t, { openapi: { ...OPENAPI.openapi, webhooks } });
  const document = await documentOf(app);
  t.strictSame(document.webhooks.joined.post.requestBody.content['application/json'].schema, {
    $ref: '#/components/schemas/User',
  });
  t.has(document.components.schemas.User.properties.joined, { format: 'date-time' });
});

t.test('an imported JSON Schema decodes a query and filters a response', async (t) => {
  const app = await createApp(t);
  const Page = fromJsonSchema({
    allOf: [
      { properties: { size: { type: 'integer' } } },
      { properties: { size: { maximum: 9 } } },
    ],
    properties: { tags: { type: 'array', items: { type: 'string' }, default: [] } },
  });
  const schema = { querystring: Page, response: { 200: Page } };
  app.get('/', { schema }, async ({ query }) => ({ ...query, hash: 'secret' }));
  t.strictSame((await app.inject('/?size=2')).json(), { size: 2, tags: [] });
  t.strictSame(faultsOf(await app.inject('/?size=10&tags=a')), ['querystring /size max']);
});

t.test('a mistake stops the boot, with the route and the cause', async (t) => {
  const Parsed = z.object({ n: z.string().transform(Number) });
  const mistakes = [
    [{ response: { 200: Parsed } }, /response 200: .*#\/properties\/n: .*one-way/],
    [{ response: { 200: nested({ a: fromStandardSchema(Parsed) }) } }, /"a": .*one-way/],
    [{ response: { 200: jsonLines(Parsed) } }, /one-way/],
    [{ body: z.object({ s: z.set(z.string()) }) }, /body: .*#\/properties\/s: .*"set"/],
    [{ body: v.object({}) }, /body: .*toStandardJsonSchema\(\)/],
    [{ body: z.object({ photo: z.file() }) }, /"photo" is a file.* multipart\(schema\)/],
    [{ response: { 200: z.object({ photo: z.file() }) } }, /"photo" is a file/],
    [{ querystring: z.string() }, /querystring: .*must be an object/],
    [{ body: form(z.string()) }, /body: .*must be an object/],
    [{ headers: { content: { 'text/plain': { schema: User } } } }, /Only a body has media types/],
    [{ body: { name: z.string() } }, /z\.object/],
    [{ params: z.object({ id: z.number() }) }, /"id" is not in the path/],
    [{ response: User }, /has no status/],
    [{ responses: { 200: User } }, /Nothing would enforce schema.responses/],
    [User, /names no part/],
  ];
  for (const [schema, cause] of mistakes) {
    const app = await createApp(t);
    app.post('/a', { schema }, echo);
    // The author of a library's schema has written neither of these.
    const message = new RegExp(`^(?!.*(?:nested|upload)\\()POST /a: .*${cause.source}`);
    await t.rejects(app.ready(), { message });
  }
});

t.test('a readOnly field never reaches the handler', async (t) => {
  const id = z.int().meta({ readOnly: true });
  const Item = z.strictObject({ id: id.optional(), name: z.string() }).meta({ id: 'Item' });
  const Tree = z.object({
    id: id.nullish(),
    get children() {
      return z.array(Tree);
    },
  });
  const tagged = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('own'), id: id.optional() }),
    z.object({ kind: z.literal('link'), id: z.int() }),
  ]);
  const body = z.object({
    role: z.string().meta({ readOnly: true }).default('user'),
    at: z.date(),
    byName: z.record(z.string(), Item),
    pair: z.tuple([Item, Tree]),
    tagged: z.array(tagged),
    either: z.union([z.object({}).refine(() => false), Item]),
  });
  const app = await createApp(t, OPENAPI);
  const querystring = toStandardJsonSchema(
    v.object({ id: v.optional(v.pipe(v.number(), v.metadata({ readOnly: true }))), n: v.number() }),
  );
  app.post('/', { schema: { body } }, echo);
  app.get('/', { schema: { querystring } }, async ({ query }) => query);
  const item = { id: 1, name: 'a' };
  const response = await post(app, 'application/json', {
    role: 'admin',
    at: AT,
    byName: { a: item },
    pair: [item, { id: 1, children: [{ id: 2, children: [] }] }],
    tagged: [
      { kind: 'own', id: 1 },
      { kind: 'link', id: 2 },
    ],
    either: item,
  });
  t.strictSame(response.json(), {
    role: 'user',
    at: AT,
    byName: { a: { name: 'a' } },
    pair: [{ name: 'a' }, { children: [{ children: [] }] }],
    tagged: [{ kind: 'own' }, { kind: 'link', id: 2 }],
    either: { name: 'a' },
  });
  t.strictSame((await app.inject('/?id=1&n=2')).json(), { n: 2 });
});

t.test(
  'a required readOnly field stops the boot in a request, and is sent in a response',
  async (t) => {
    const Row = z.object({ id: z.int().meta({ readOnly: true }) });
    const reader = await createApp(t);
    reader.post('/', { schema: { body: Row } }, echo);
    await t.rejects(reader.ready(), {
      code: 'STIPULE_OPENAPI_IMPORT',
      message: /POST \/: body: .*#\/properties\/id: it is readOnly/,
    });
    const writer = await createApp(t, OPENAPI);
    const page = nested({ row: fromStandardSchema(Row) });
    writer.get('/', { schema: { response: { 200: page } } }, async () => ({ row: { id: 1 } }));
    t.strictSame((await writer.inject('/')).json(), { row: { id: 1 } });
    t.equal((await writer.inject('/openapi.json')).statusCode, 200);
  },
);

t.test(
  'a schema of a webhook, a callback or a component that cannot be sent stops the boot',
  async (t) => {
    const OneWay = z.string().transform(Number);
    const content = { 'application/json': OneWay };
    const sends = { method: 'post', body: { content } };
    const receives = { method: 'post', responses: { 200: { description: 'Done', content } } };
    const boot = async (openapi, schema = {}) => {
      const app = await createApp(t, { openapi: { ...OPENAPI.openapi, ...openapi } });
      await app.post('/', { schema }, echo).ready();
      return app.openapi();
    };
    const refusal = (place) => ({
      code: 'STIPULE_OPENAPI_IMPORT',
      message: new RegExp(`${place}.*one-way transform`),
    });
    await t.rejects(boot({ webhooks: { paid: sends } }), refusal('In the body of .*paid'));
    await t.rejects(boot({}, { callbacks: { paid: { '{$url}': sends } } }), refusal('In the body'));
    await t.rejects(boot({ components: { schemas: { OneWay } } }), refusal('component OneWay'));
    t.ok((await boot({ webhooks: { paid: receives } })).webhooks.paid);
  },
);

t.test('the first member of a union that can read the text gets it', async (t) => {
  const app = await createApp(t);
  const querystring = z.object({
    text: z.union([z.string(), z.number()]),
    number: z.union([z.number(), z.string()]),
  });
  app.get('/', { schema: { querystring } }, async ({ query }) => query);
  t.strictSame((await app.inject('/?text=1.50&number=1.50')).json(), { text: '1.50', number: 1.5 });
});
