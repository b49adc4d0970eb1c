import * as S from '@stipule/core';
import { createDocument, OpenAPI, toYaml } from '@stipule/openapi';
import fc from 'fast-check';
import t from 'tap';
import { parse as parseYaml } from 'yaml';
import { buildSchema } from './support/build-schema.js';
import { NUMBER, STRING } from './support/expected.js';
import { schemaSource } from './support/schema-sources.js';
import { problemsOf, VERSIONS } from './support/validators.js';

S.warnings(false);

const info = { title: 'Test', version: '1' };
const json = (schema) => ({ content: { 'application/json': schema } });
const documentOf = (...operations) => createDocument({ info, operations });
const written = (operation) =>
  documentOf({ method: 'get', path: '/', ...operation }).paths['/'].get;

const HEAD = {
  servers: [{ url: '/api' }],
  tags: [{ name: 'notes' }],
  security: [{ token: [] }],
  externalDocs: { url: 'https://example.com/manual' },
  'x-audience': 'public',
};
const METADATA = {
  summary: 'Replace a note',
  description: 'All of it.',
  tags: ['notes'],
  operationId: 'putNote',
  deprecated: true,
  security: [],
  externalDocs: { url: 'https://example.com/notes' },
  'x-cost': 2,
};
const securitySchemes = { token: { type: 'http', scheme: 'bearer' } };

function fullDocument(version) {
  const Note = S.nested({ text: S.string({ nullable: true }), rank: S.number({ default: 1 }) });
  const changed = { method: 'post', body: json(Note), responses: { 200: json(Note) } };
  const put = {
    ...METADATA,
    method: 'PUT',
    path: '/notes/{id}',
    parameters: { path: S.nested({ id: S.uuid() }) },
    body: { content: { 'application/json': Note, 'image/png': 'binary' } },
    responses: { 200: { ...json(Note), headers: { etag: S.string() } }, '4xx': {} },
    callbacks: { changed: { '{$request.query.url}': changed } },
  };
  return createDocument({
    info,
    version,
    ...HEAD,
    components: { securitySchemes },
    webhooks: { changed },
    operations: [put, { method: 'query', path: '/notes' }, { method: 'purge', path: '/notes' }],
  });
}

for (const version of VERSIONS) {
  t.test(`a ${version} document carries what it is given, and is valid`, async (t) => {
    const document = fullDocument(version);
    t.equal(await problemsOf(document), undefined);
    t.ok(document.openapi.startsWith(`${version}.`));
    t.hasStrict(document, { info, ...HEAD, components: { securitySchemes } });
    t.hasStrict(document.paths['/notes/{id}'].put, METADATA);
    t.equal(JSON.stringify(fullDocument(version)), JSON.stringify(document), 'the same bytes');
  });
}

t.test('the official schema can refuse a document', async (t) => {
  t.ok(await problemsOf({ ...fullDocument('3.1'), openapi: '3.0.3' }));
});

t.test('documents of random schemas are valid in each version', async (t) => {
  let count = 0;
  const isValid = async (source, version) => {
    const schema = buildSchema(source);
    fc.pre(schema !== undefined);
    const parameters = { query: S.nested({ a: S.string(), b: schema }) };
    const operation = { parameters, body: json(schema), responses: { 200: json(schema) } };
    const operations = [{ method: 'post', path: '/', ...operation }];
    count++;
    return (await problemsOf(createDocument({ info, version, operations }))) === undefined;
  };
  const property = fc.asyncProperty(schemaSource, fc.constantFrom(...VERSIONS), isValid);
  await fc.assert(property, { numRuns: 200, seed: 1, includeErrorInReport: true });
  t.equal(count, 200);
});

t.test('each version has its own idiom', async (t) => {
  const [old, usual, latest] = VERSIONS.map(fullDocument);
  const content = (document) => document.paths['/notes/{id}'].put.requestBody.content;
  const text = (document) => content(document)['application/json'].schema.properties.text;
  t.equal(fullDocument(undefined).openapi, usual.openapi);
  t.strictSame([old, usual].map(text), [
    { ...STRING, nullable: true },
    { type: ['string', 'null'] },
  ]);
  t.strictSame(content(old)['image/png'].schema, { ...STRING, format: 'binary' });
  t.strictSame(content(usual)['image/png'].schema, {
    ...STRING,
    format: 'binary',
    contentMediaType: 'image/png',
  });
  t.strictSame(Object.keys(old['x-webhooks']), ['changed']);
  t.strictSame(Object.keys(usual.paths['/notes']['x-oai-additionalOperations']), [
    'QUERY',
    'PURGE',
  ]);
  t.strictSame(Object.keys(latest.paths['/notes']), ['query', 'additionalOperations']);
});

t.test('a request that the API sends is output, and its answer input', async (t) => {
  const { webhooks, paths } = fullDocument('3.1');
  const { callbacks } = paths['/notes/{id}'].put;
  const required = ({ content }) => content['application/json'].schema.required;
  for (const { post } of [webhooks.changed, callbacks.changed['{$request.query.url}']]) {
    t.strictSame(required(post.requestBody), ['text', 'rank']);
    t.strictSame(required(post.responses[200]), ['text']);
  }
});

t.test('an operationId is derived, and gives way to a stated one', async (t) => {
  const { paths } = documentOf(
    { method: 'get', path: '/users/{id}' },
    { method: 'get', path: '/users' },
    { method: 'get', path: '/people', operationId: 'getUsers' },
    { method: 'get', path: '/' },
  );
  t.strictSame(
    Object.values(paths).map(({ get }) => get.operationId),
    ['getUsersById', 'getUsers2', 'getUsers', 'getRoot'],
  );
});

t.test('each field of a part is a parameter, described as it is once decoded', async (t) => {
  const ids = S.plugin(S.list(S.number()), OpenAPI({ style: 'pipeDelimited' }));
  const range = S.nested({ from: S.number() }, { optional: true });
  const parameters = {
    query: S.nested({ ids, range }),
    header: S.nested({ 'x-trace': S.string({ optional: true, detail: 'For logs.' }) }),
    cookie: S.nested({ session: S.string() }),
  };
  const { get } = documentOf({ method: 'get', path: '/{id}', parameters }).paths['/{id}'];
  t.strictSame(
    get.parameters.map(({ schema, ...parameter }) => ({ ...parameter, type: schema.type })),
    [
      { name: 'id', in: 'path', required: true, type: 'string' },
      {
        name: 'ids',
        in: 'query',
        required: true,
        style: 'pipeDelimited',
        explode: false,
        type: 'array',
      },
      { name: 'range', in: 'query', style: 'deepObject', explode: true, type: 'object' },
      { name: 'x-trace', in: 'header', description: 'For logs.', type: 'string' },
      { name: 'session', in: 'cookie', required: true, type: 'string' },
    ],
  );
  t.strictSame(get.parameters[1].schema.items, NUMBER);
});

t.test('what a list of parameters cannot say is said on the operation', async (t) => {
  const closed = S.nested({ a: S.string() }, { unknownKeys: 'reject' });
  t.hasStrict(written({ parameters: { query: closed } }), {
    description: 'No other query parameter is accepted.',
    'x-stipule-rules': ['No other query parameter is accepted.'],
  });
  const either = S.union([S.nested({ a: S.string() }), S.nested({ b: S.string() })]);
  const operation = written({ parameters: { query: either } });
  t.strictSame(operation.parameters, [
    { name: 'a', in: 'query', schema: STRING },
    { name: 'b', in: 'query', schema: STRING },
  ]);
  t.equal(operation['x-stipule-parameters'].query.anyOf.length, 2);
  t.match(operation.description, 'must satisfy x-stipule-parameters');
});

t.test('paths that differ only in their placeholders are one', async (t) => {
  const parameters = { path: S.nested({ key: S.number() }) };
  const { paths } = documentOf(
    { method: 'get', path: '/{id}' },
    { method: 'put', path: '/{key}', parameters },
  );
  t.strictSame(Object.keys(paths), ['/{id}']);
  t.strictSame(paths['/{id}'].put.parameters, [
    { name: 'id', in: 'path', required: true, schema: NUMBER },
  ]);
});

t.test("an answer is described by its own words, its schema's or its status", async (t) => {
  const { responses } = written({
    responses: {
      200: { description: 'Own.', ...json(S.string({ detail: 'Unused.' })) },
      201: json(S.string({ detail: 'Of the schema.' })),
      404: {},
      '5xx': {},
    },
  });
  t.strictSame(
    Object.entries(responses).map(([status, { description }]) => `${status} ${description}`),
    ['200 Own.', '201 Of the schema.', '404 Not Found', '5XX Server error'],
  );
});

t.test('YAML holds the same data, also for a reader of YAML 1.1', async (t) => {
  const document = { ...fullDocument('3.1'), 'x-answers': ['no', '1:30', '2020-01-01', '0o7'] };
  for (const version of ['1.1', '1.2']) {
    t.strictSame(parseYaml(toYaml(document), { version }), document);
  }
});

t.test('a mistake is an error that names its cause', async (t) => {
  const get = { method: 'get', path: '/a' };
  const mutualTls = { securitySchemes: { tls: { type: 'mutualTLS' } } };
  for (const [options, code, message] of [
    [{ version: 3.1 }, 'OPTIONS', /must be the text '3.0', '3.1' or '3.2'/],
    [{ info: { title: 'A' } }, 'OPTIONS', /a title and a version/],
    [{ operations: undefined }, 'OPTIONS', /must be an array/],
    [{ operations: [get, { path: '/' }] }, 'OPTIONS', /operations\[1\] needs a method/],
    [{ operations: [{ ...get, path: '/{a}/{a}' }] }, 'OPTIONS', /^GET \/\{a\}\/\{a\}: /],
    [{ operations: [{ ...get, responses: { ok: {} } }] }, 'OPTIONS', /^GET \/a: "ok" is not a/],
    [{ operations: [{ ...get, body: json('text') }] }, 'OPTIONS', /^GET \/a: A schema must be/],
    [{ components: { schemas: { 'a b': S.string() } } }, 'OPTIONS', /"a b"/],
    [{ version: '3.0', components: mutualTls }, 'OPTIONS', /needs OpenAPI 3.1/],
    [{ operations: [get, get] }, 'DUPLICATE_OPERATION', /^GET \/a: /],
    [
      { operations: ['/a', '/b'].map((path) => ({ ...get, path, operationId: 'x' })) },
      'DUPLICATE_OPERATION_ID',
      /GET \/a and GET \/b/,
    ],
  ]) {
    t.throws(() => createDocument({ info, operations: [], ...options }), {
      code: `STIPULE_OPENAPI_${code}`,
      message,
    });
  }
});
