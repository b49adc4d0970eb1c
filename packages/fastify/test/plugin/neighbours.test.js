import { gunzipSync, gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import etag from '@fastify/etag';
import formbody from '@fastify/formbody';
import helmet from '@fastify/helmet';
import fastifyMultipart from '@fastify/multipart';
import swagger from '@fastify/swagger';
import * as Schema from '@stipule/core';
import stipule, { empty, form, multipart, Problem, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { assertProblem, createApp, createBareApp, faultsOf, post } from '../support/app.js';
import { describeFiles, MULTIPART, multipartBody } from '../support/multipart.js';

const { integer, nested, string } = Schema;
const FORM = 'application/x-www-form-urlencoded';
const Item = nested({ n: integer() });
const JSON_ITEM = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } };
const echo = async (request) => request.body;

t.test('with strict: false, JSON Schema routes answer exactly as without Stipule', async (t) => {
  async function answersOf(plugin) {
    const app = createBareApp(t, { ajv: { customOptions: { allErrors: true } } });
    app.get('/early', { schema: { querystring: JSON_ITEM } }, async ({ query }) => query);
    await app.register(plugin, { strict: false });
    app.addSchema({ $id: 'outer', ...JSON_ITEM });
    app.register(async (child) => {
      child.addSchema({ $id: 'inner', ...JSON_ITEM, required: ['n', 'm'] });
      const headers = { type: 'object', required: ['X-Key'] };
      const schema = { headers, body: { $ref: 'inner' }, response: { 200: { $ref: 'outer' } } };
      child.post('/', { schema }, echo);
    });
    const headers = { 'x-key': 'a' };
    const answers = await Promise.all([
      app.inject('/early?n=1'),
      app.inject({ method: 'POST', url: '/', headers, payload: { n: '1', m: 2 } }),
      app.inject({ method: 'POST', url: '/', headers, payload: {} }),
      post(app, undefined, { n: 1, m: 2 }),
      post(app, FORM, 'n=1'),
      post(app, 'application/a+json', '{}'),
      post(app, MULTIPART, multipartBody()),
    ]);
    return answers.map((one) => [one.statusCode, one.headers['content-type'], one.body]);
  }
  const answers = await answersOf(stipule);
  t.strictSame(answers, await answersOf(async () => {}));
  t.strictSame(
    answers.map(([status]) => status),
    [200, 200, 400, 400, 415, 415, 415],
  );
});

t.test('one route may mix both, also after addSchema in a child', async (t) => {
  const app = await createApp(t);
  app.register(async (child) => {
    child.addSchema({ $id: 'item', ...JSON_ITEM });
    const schema = {
      querystring: nested({ status: integer() }),
      headers: { type: 'object', properties: { 'X-N': { type: 'integer' } } },
      body: {
        content: { 'Application/JSON': { schema: { $ref: 'item' } }, ...form(Item).content },
      },
      response: { 200: Item, 201: { $ref: 'item' } },
    };
    child.post('/', { schema }, async ({ query, body }, reply) => {
      return reply.code(query.status).send({ ...body, hash: 'secret' });
    });
  });
  t.equal((await post(app, FORM, 'n=1', '/?status=200')).body, '{"n":1}');
  t.equal((await post(app, undefined, { n: '2' }, '/?status=201')).body, '{"n":2}');
  t.strictSame(faultsOf(await post(app, undefined, {}, '/?status=200')), ['body /n required']);
  t.strictSame(faultsOf(await post(app, FORM, 'n=1')), ['querystring /status required']);
  t.equal((await post(app, 'application/a+json', '{}', '/?status=200')).statusCode, 415);
  const headers = { 'x-n': 'x' };
  const request = { method: 'POST', url: '/?status=200', headers, payload: { n: 1 } };
  t.strictSame(faultsOf(await app.inject(request)), ['headers /x-n type']);
});

t.test('no JSON Schema compiler is built for Stipule routes', async (t) => {
  const refuse = () => t.fail('a compiler was built');
  const compilersFactory = { buildValidator: refuse, buildSerializer: refuse };
  const app = await createApp(t, {}, { schemaController: { compilersFactory } });
  app.post('/', { schema: { body: Item, response: { 200: Item } } }, echo);
  t.equal((await post(app, undefined, { n: 1 })).body, '{"n":1}');
});

t.test('twins, prefixes and shared or frozen schemas are all covered', async (t) => {
  const app = await createApp(t);
  const schema = Object.freeze({ querystring: Item, response: Object.freeze({ 200: Item }) });
  const handler = async ({ query }) => ({ ...query, hash: 'secret' });
  app.get('/a', { schema }, handler);
  await app.register(async (child) => child.get('/', { schema }, handler), { prefix: '/p' });
  app.route({ method: ['GET', 'DELETE'], url: '/b', schema: { ...schema }, handler });
  app.get('/v', { schema, constraints: { host: 'localhost:80' } }, handler);
  for (const url of ['/a', '/p', '/p/', '/b', '/v']) {
    t.equal((await app.inject(`${url}?n=1`)).body, '{"n":1}', url);
    t.equal((await app.inject({ method: 'HEAD', url })).statusCode, 400, url);
  }
});

t.test('a later onRoute hook sees the declared schema, and may add to it', async (t) => {
  const app = await createApp(t);
  const shared = { headers: Item, querystring: Item };
  app.addHook('onRoute', (route) => {
    t.equal(route.schema.querystring, Item);
    route.schema = shared;
  });
  for (const url of ['/a', '/b']) app.post(url, { schema: { querystring: Item } }, echo);
  for (const url of ['/a', '/b']) {
    t.strictSame(faultsOf(await post(app, undefined, {}, `${url}?n=1`)), ['headers /n required']);
  }
});

t.test('a hook may give the automatic HEAD route another schema than its GET route', async (t) => {
  const app = await createApp(t);
  app.addHook('onRoute', (route) => {
    if (route.method === 'HEAD') route.schema.querystring = nested({ other: integer() });
  });
  app.get('/', { schema: { querystring: Item } }, async () => 'ok');
  t.equal((await app.inject('/?n=1')).statusCode, 200);
  t.equal((await app.inject({ method: 'HEAD', url: '/?n=1' })).statusCode, 400);
});

t.test('siblings may each have the plugin, with options of their own', async (t) => {
  const app = createBareApp(t);
  for (const responses of ['enforce', 'log']) {
    app.register(async (child) => {
      await child.register(stipule, { responses });
      child.get(`/${responses}`, { schema: { response: { 200: Item } } }, async () => ({}));
    });
  }
  t.equal((await app.inject('/enforce')).statusCode, 500);
  t.equal((await app.inject('/log')).statusCode, 200);
});

async function otherCompilers(app) {
  app.setValidatorCompiler(({ schema }) => (data) => ({ value: schema.parse(data) }));
  app.setSerializerCompiler(
    ({ schema }) =>
      (data) =>
        JSON.stringify(schema.parse(data)),
  );
}
otherCompilers[Symbol.for('skip-override')] = true;

for (const order of ['before', 'after']) {
  async function createWith(t, ...plugins) {
    const app = createBareApp(t);
    if (order === 'after') await app.register(stipule);
    for (const plugin of plugins) await app.register(...[plugin].flat());
    if (order === 'before') await app.register(stipule);
    return app;
  }

  t.test(`another library’s compilers, set ${order}`, async (t) => {
    const app = await createWith(t, otherCompilers);
    const doubled = { parse: ({ n }) => ({ n: n * 2 }) };
    app.post('/other', { schema: { body: doubled, response: { 200: doubled } } }, echo);
    app.post('/', { schema: { body: Item, response: { 200: Item } } }, echo);
    t.equal((await post(app, undefined, { n: 1 }, '/other')).body, '{"n":4}');
    t.strictSame(faultsOf(await post(app, undefined, {})), ['body /n required']);
  });

  t.test(`cors, helmet, compress and etag, registered ${order}`, async (t) => {
    const app = await createWith(t, cors, helmet, etag, [compress, { threshold: 0 }]);
    const response = { 200: Item, default: Problem };
    app.get('/', { schema: { querystring: Item, response } }, async ({ query }) =>
      query.n === 0 ? 'secret' : { ...query, hash: 'secret' },
    );
    app.post('/', { schema: { body: Item } }, echo);
    app.post('/file', { schema: { body: multipart(Item) } }, echo);
    const headers = { 'accept-encoding': 'gzip', origin: 'http://localhost' };
    const get = (url, more) => app.inject({ url, headers: { ...headers, ...more } });

    const good = await get('/?n=1');
    t.equal(`${gunzipSync(good.rawPayload)}`, '{"n":1}');
    t.equal((await get('/?n=1', { 'if-none-match': good.headers.etag })).statusCode, 304);
    const bad = await get('/?n=x');
    t.match(JSON.parse(gunzipSync(bad.rawPayload)), { status: 400, errors: [{ pointer: '/n' }] });
    t.match(bad.headers, { 'access-control-allow-origin': '*', 'x-frame-options': 'SAMEORIGIN' });
    t.notMatch(`${gunzipSync((await get('/?n=0')).rawPayload)}`, /secret/);

    const sendZipped = (url, type, payload) => {
      const zipped = { 'content-type': type, 'content-encoding': 'gzip' };
      return app.inject({ method: 'POST', url, headers: zipped, payload });
    };
    const parts = multipartBody({ name: 'n', value: '1' });
    t.equal((await sendZipped('/', 'application/json', gzipSync('{"n":1}'))).body, '{"n":1}');
    t.equal((await sendZipped('/file', MULTIPART, gzipSync(parts))).body, '{"n":1}');
    assertProblem(t, await sendZipped('/', 'application/json', 'no gzip'), 400, /./);
    assertProblem(t, await sendZipped('/file', MULTIPART, 'no gzip'), 400, /Could not decompress/);
  });

  for (const hook of ['onRequest', 'preHandler', false]) {
    t.test(`cookie with the hook ${hook}, registered ${order}`, async (t) => {
      const app = await createWith(t, [cookie, { hook }]);
      app.get('/', { schema: { cookies: Item } }, async (request, reply) => {
        reply.setCookie('seen', '1');
        return { cookies: request.cookies, session: request.cookies.session };
      });
      const response = await app.inject({ url: '/', headers: { cookie: 'n=1; session=a' } });
      t.strictSame(response.json(), { cookies: { n: 1 }, session: 'a' });
      t.match(response.headers['set-cookie'], /^seen=1/);
      t.strictSame(faultsOf(await app.inject('/')), ['cookies /n required']);
    });
  }

  for (const attachFieldsToBody of [false, true]) {
    t.test(`formbody and multipart (attaching: ${attachFieldsToBody}), ${order}`, async (t) => {
      const app = await createWith(t, formbody, [fastifyMultipart, { attachFieldsToBody }]);
      app.post('/form', { schema: { body: form(nested({ s: string() })) } }, echo);
      const body = multipart(nested({ f: upload({ maxSize: 1 }) }));
      app.post('/file', { schema: { body } }, (request) => describeFiles(request.body));
      app.post('/their-form', echo);
      app.post(
        '/their-file',
        async (request) => (request.body?.f ?? (await request.file())).filename,
      );
      const parts = (value) => multipartBody({ name: 'f', filename: 'a', type: 'a/b', value });

      t.equal((await post(app, FORM, 's=%C3%A9&x=1', '/form')).body, '{"s":"é"}');
      t.strictSame((await post(app, MULTIPART, parts('1'), '/file')).json(), {
        f: { name: 'a', type: 'a/b', text: '1' },
      });
      t.equal((await post(app, MULTIPART, parts('12'), '/file')).statusCode, 413);
      t.equal((await post(app, FORM, 'x=1', '/their-form')).body, '{"x":"1"}');
      t.equal((await post(app, MULTIPART, parts('12'), '/their-file')).body, 'a');
    });
  }

  t.test(`swagger, registered ${order}, documents both sorts of route`, async (t) => {
    const app = await createWith(t, [swagger, { openapi: {} }]);
    const Named = Schema.plugin(Item, OpenAPI({ name: 'Item' }));
    const Tree = nested({ item: Named, children: Schema.list(Schema.lazy(() => Tree)) });
    const response = { 200: Item, 201: Tree, 204: empty(), 404: Problem };
    app.post('/', { schema: { summary: 'Ours', query: Item, body: Item, response } }, echo);
    app.post('/json', { schema: { body: JSON_ITEM } }, echo);
    await app.ready();
    const { paths } = app.swagger();
    const body = { content: { 'application/json': { schema: JSON_ITEM } } };
    t.match(paths['/json'].post.requestBody, body);
    t.match(paths['/'].post, {
      summary: 'Ours',
      parameters: [{ in: 'query', name: 'n', required: true, schema: { type: 'integer' } }],
      requestBody: body,
      responses: {
        200: body,
        201: { content: { 'application/json': { schema: { properties: { item: JSON_ITEM } } } } },
        404: { content: { 'application/problem+json': { schema: { type: 'object' } } } },
      },
    });
    t.equal(paths['/'].post.responses[204].content, undefined);
    t.notMatch(JSON.stringify(paths), /\$ref/, 'it would drop what a $ref points to');
  });
}
