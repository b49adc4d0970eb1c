import * as Schema from '@stipule/core';
import stipule, { empty, jsonLines, multipart, response, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import Fastify from 'fastify';
import t from 'tap';
import { declareAwkwardRoutes } from '../support/awkward-routes.js';
import { documentedApp, faultsOf, info, resolveRef, VERSIONS } from '../support/documents.js';

const handler = () => ({});
const Name = Schema.nested({ name: Schema.string() });
const named = (name, schema) => Schema.plugin(schema, OpenAPI({ name }));

async function describePost(t, schema, { route, ...options } = {}) {
  const app = await documentedApp(
    t,
    (app) => app.post('/', { schema, ...route }, handler),
    options,
  );
  return { app, operation: app.openapi().paths['/'].post };
}

t.test('awkward routes give a valid document in each version, the same each time', async (t) => {
  const app = await documentedApp(t, declareAwkwardRoutes);
  const twin = await documentedApp(t, declareAwkwardRoutes);
  for (const version of VERSIONS) {
    const document = app.openapi({ version });
    t.ok(document.openapi.startsWith(version));
    t.same(await faultsOf(document), [], version);
    t.equal(JSON.stringify(twin.openapi({ version })), JSON.stringify(document));
  }
});

t.test('a shared JSON Schema is the one that its own context sees', async (t) => {
  const document = (await documentedApp(t, declareAwkwardRoutes)).openapi();
  for (const type of ['string', 'number']) {
    const { requestBody, responses } = document.paths[`/items-by-${type}`].post;
    const item = resolveRef(document, requestBody.content['application/json'].schema.$ref);
    t.same(item.properties.id.type, [type, 'null']);
    t.match(responses[200], { description: 'The items.', headers: { 'x-total': {} } });
    t.notOk(responses[204].content);
  }
  t.match(document.paths['/paged'].get.parameters, [{ name: 'page', in: 'query' }]);
  t.match(document.paths['/versioned'].get.parameters, [
    { name: /x-trace/i },
    { name: 'accept-version' },
  ]);
});

t.test("a route's metadata goes into its operation", async (t) => {
  const metadata = {
    summary: 'Add',
    description: 'Adds *one*.',
    tags: ['things'],
    operationId: 'add',
    deprecated: true,
    security: [{ key: [] }],
    externalDocs: { url: 'https://example.com/add' },
    'x-rate-limit': 5,
  };
  const securitySchemes = { key: { type: 'apiKey', in: 'header', name: 'x-key' } };
  const openapi = { components: { securitySchemes }, include: '/**' };
  const { app, operation } = await describePost(t, metadata, { openapi });
  t.hasStrict(operation, metadata);
  t.same(await faultsOf(app.openapi()), []);
});

t.test('the refusals in the document are those that the server gives', async (t) => {
  const body = multipart(Schema.nested({ file: upload({ maxSize: 4 }) }));
  const { app, operation } = await describePost(t, { body, response: { 204: empty() } });
  t.same(Object.keys(operation.responses), ['204', '400', '413', '415', 'default']);

  const large = new FormData();
  large.set('file', new File(['too large'], 'a.txt'));
  const wrong = new FormData();
  wrong.set('file', 'text');
  for (const [status, payload] of Object.entries({ 400: wrong, 413: large, 415: {} })) {
    const answer = await app.inject({ method: 'POST', url: '/', payload });
    t.equal(String(answer.statusCode), status);
    t.same(Object.keys(operation.responses[status].content), [
      answer.headers['content-type'].split(';')[0],
    ]);
  }
});

t.test("with strict: false, a JSON Schema route is documented with Fastify's errors", async (t) => {
  const { app, operation } = await describePost(
    t,
    { body: { type: 'object', required: ['a'] } },
    { strict: false },
  );
  const answer = await app.inject({ method: 'POST', url: '/', payload: {} });
  const { schema } = operation.responses[400].content['application/json'];
  t.same(Object.keys(answer.json()).sort(), Object.keys(schema.properties).sort());
  t.ok(operation.responses.default, 'an undeclared success is still an answer');
});

t.test('errorSchema is listed beside the problem', async (t) => {
  const errorSchema = named('Failure', Schema.nested({ reason: Schema.string() }));
  const { operation } = await describePost(t, { body: Name }, { errorSchema });
  t.same(operation.responses[400].content, {
    'application/json': { schema: { $ref: '#/components/schemas/Failure' } },
    'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } },
  });
});

t.test('a body is required unless its schema is optional', async (t) => {
  const required = await describePost(t, { body: Name });
  const optional = await describePost(t, { body: Name.with({ optional: true }) });
  t.ok(required.operation.requestBody.required);
  t.notOk(optional.operation.requestBody.required);
});

t.test('an answer to HEAD has headers and no body', async (t) => {
  const schema = { response: { 200: response(Name, { headers: { etag: Schema.string() } }) } };
  const app = await documentedApp(t, (app) =>
    app.route({ method: ['GET', 'HEAD'], url: '/', schema, handler }),
  );
  const { get, head } = app.openapi().paths['/'];
  t.ok(get.responses[200].content);
  t.notOk(head.responses[200].content);
  t.ok(head.responses[200].headers.etag);
});

t.test('consumes and produces name the media types of a JSON Schema route', async (t) => {
  const text = { type: 'string' };
  const { operation } = await describePost(t, {
    consumes: ['text/plain'],
    produces: ['text/csv'],
    body: text,
    response: { 200: text },
  });
  t.same(operation.requestBody.content, { 'text/plain': { schema: text } });
  t.same(operation.responses[200].content, { 'text/csv': { schema: text } });
});

t.test("another library's schema is converted, or else said to be missing", async (t) => {
  const route = { validatorCompiler: () => (value) => ({ value }) };
  const jsonSchema = { input: () => ({ type: 'object', properties: { q: { type: 'string' } } }) };
  const schema = { querystring: { '~standard': { jsonSchema } }, body: new (class Opaque {})() };
  const { app, operation } = await describePost(t, schema, { route });
  t.match(operation.parameters, [{ name: 'q', in: 'query' }]);
  t.match(operation['x-stipule-rules'], [/body has a schema of another library/]);
  t.same(await faultsOf(app.openapi({ version: '3.0' })), []);
});

t.test('the document is built once, and not before the app is ready', async (t) => {
  const app = await documentedApp(t, (app) => {
    t.throws(() => app.openapi(), { code: 'STIPULE_NOT_READY' });
  });
  t.equal(app.openapi(), app.openapi());
});

t.test('mistakes show at boot', async (t) => {
  const boot = (first, second) =>
    documentedApp(t, (app) => {
      app.post('/a', { schema: first }, handler);
      app.post('/b', { schema: second }, handler);
    });
  const message = /(?=.*POST \/a)(?=.*POST \/b)/s;

  await t.rejects(boot({ operationId: 'same' }, { operationId: 'same' }), {
    code: 'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID',
    message,
  });
  const other = Schema.list(named('Name', Schema.string()));
  await t.rejects(boot({ body: named('Name', Name) }, { response: { 200: other } }), {
    code: 'STIPULE_OPENAPI_DUPLICATE_NAME',
    message,
  });
  await t.resolves(boot({ operationId: 'same' }, { operationId: 'same', hide: true }));
});

t.test('wrong options are refused by name', async (t) => {
  for (const [options, message] of [
    [{ openapi: {} }, /title and a version/],
    [{ openapi: { info: { title: 'A' } } }, /title and a version/],
    [{ openapi: { info, version: '2.0' } }, /3\.0/],
    [{ openapi: { info }, docs: { path: 'docs' } }, /docs\.path/],
    [{ docs: { path: '/docs' } }, /needs the openapi option/],
  ]) {
    await t.rejects(Fastify().register(stipule, options).ready(), { code: /^STIPULE_/, message });
  }
});

t.test('a body of JSON Lines is documented under both media types, item by item', async (t) => {
  const { app, operation } = await describePost(t, { body: jsonLines(Name) });
  const { required, description, content } = operation.requestBody;
  t.equal(required, true);
  t.match(description, /one on each line/);
  t.strictSame(Object.keys(content), ['application/jsonl', 'application/x-ndjson']);
  const latest = app.openapi({ version: '3.2' });
  const { itemSchema } = latest.paths['/'].post.requestBody.content['application/x-ndjson'];
  t.strictSame(itemSchema.required, ['name']);
  t.strictSame(await faultsOf(latest), []);
});
