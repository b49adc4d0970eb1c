import { diffDocuments } from '@stipule/openapi/diff';
import t from 'tap';
import { json, lines, object, withOperation } from './documents.js';

const text = { type: 'string' };
const list = { type: 'array', items: text };
const between = (old, current, more) =>
  lines(withOperation(old, more), withOperation(current, more));
const query = (more) => ({ parameters: [{ name: 'q', in: 'query', schema: text, ...more }] });
const responding = (responses) => ({ responses });

t.test('an operation may come, and may not go or change its id', async (t) => {
  const none = withOperation({}, { paths: {} });
  t.strictSame(diffDocuments(withOperation({}), none).changes, [
    { verdict: 'breaking', operation: 'POST /notes', location: '', message: 'removed' },
  ]);
  t.strictSame(lines(none, withOperation({})), ['safe : added']);
  t.strictSame(between({ operationId: 'a' }, { operationId: 'b' }), [
    'breaking : operationId is "b", and was "a"',
  ]);
  t.strictSame(between({ summary: 'a' }, { summary: 'b', tags: ['notes'] }), []);
});

t.test('a path parameter is known by its position, and a header in any case', async (t) => {
  const documentOf = (name, header) => {
    const parameters = [
      { name, in: 'path', required: true, schema: text },
      { name: header, in: 'header', schema: text },
    ];
    return withOperation({}, { paths: { [`/notes/{${name}}`]: { parameters, get: {} } } });
  };
  t.strictSame(lines(documentOf('id', 'X-Trace'), documentOf('noteId', 'x-trace')), []);
});

t.test('parameters', async (t) => {
  t.strictSame(between({}, query()), ['safe query q: added']);
  t.strictSame(between({}, query({ required: true })), ['breaking query q: added, and required']);
  t.strictSame(between(query(), {}), ['breaking query q: removed']);
  t.strictSame(between(query(), query({ required: true })), [
    'breaking query q: is required, and was optional',
  ]);
  t.strictSame(between(query({ schema: list }), query({ schema: list, explode: false })), [
    'breaking query q: the style is form without explode, and was form with explode',
  ]);
  t.strictSame(between(query(), query({ style: 'form', explode: false })), []);
  const shorter = query({ schema: { ...text, maxLength: 2 } });
  t.match(diffDocuments(withOperation(query()), withOperation(shorter)).changes, [
    { verdict: 'breaking', location: 'query q', example: 'example' },
  ]);
});

t.test('a change in a shared parameter is one change', async (t) => {
  const documentOf = (required) => {
    const get = () => ({ parameters: [{ $ref: '#/components/parameters/Q' }] });
    const paths = { '/a': { get: get() }, '/b': { get: get() } };
    const [Q] = query({ required }).parameters;
    return withOperation({}, { paths, components: { parameters: { Q } } });
  };
  const { changes } = diffDocuments(documentOf(false), documentOf(true));
  t.strictSame(
    changes.map(({ verdict, operations }) => [verdict, operations]),
    [['breaking', ['GET /a', 'GET /b']]],
  );
});

t.test('bodies and their media types', async (t) => {
  const body = (...types) => ({
    requestBody: { content: Object.fromEntries(types.map((type) => [type, {}])) },
  });
  t.strictSame(between(body('image/png', 'image/gif'), body('image/png')), [
    'breaking body image/gif: removed',
  ]);
  t.strictSame(between(body('image/png'), body('image/*')), ['safe body image/*: added']);
  t.strictSame(between(body('text/csv'), body('Text/CSV; charset=utf-8')), []);
  t.strictSame(between({}, { requestBody: { required: true, ...json(text) } }), [
    'breaking body: added, and required',
  ]);
  const upload = (contentType) => ({
    requestBody: {
      content: {
        'multipart/form-data': {
          schema: object({ file: text }),
          encoding: { file: { contentType } },
        },
      },
    },
  });
  t.strictSame(between(upload('image/*'), upload('image/png')), [
    'breaking body /file: takes image/png, and took image/*',
  ]);
});

t.test('statuses and headers', async (t) => {
  const [ok, missing] = [{ 200: json(text) }, { 404: json(text) }];
  t.strictSame(between(responding(ok), responding({ 201: json(text) })), [
    'breaking response 200: removed',
    'unknown response 201: added',
  ]);
  t.strictSame(between(responding(ok), responding({ ...ok, ...missing })), [
    'safe response 404: added',
  ]);
  t.strictSame(between(responding({ ...ok, ...missing }), responding(ok)), [
    'safe response 404: removed',
  ]);
  t.strictSame(between(responding(missing), responding({ '4XX': json({ type: 'integer' }) })), [
    'breaking response 404: type is integer, and was string',
    'safe response 4XX: added',
  ]);
  const header = (required) =>
    responding({ 200: { headers: { 'X-Total': { required, schema: text } } } });
  t.strictSame(between(header(true), header(false)), [
    'breaking response 200 header x-total: is optional, and was required',
  ]);
  t.strictSame(between(header(true), responding({ 200: {} })), [
    'breaking response 200 header x-total: removed',
  ]);
});

t.test('more authentication, or another scope, is breaking', async (t) => {
  const securitySchemes = {
    token: { type: 'http', scheme: 'bearer' },
    key: { type: 'apiKey', in: 'header', name: 'X-Key' },
  };
  const more = { components: { securitySchemes } };
  const verdictOf = (old, current) =>
    between({ security: old }, { security: current }, more).map((line) => line.split(' ')[0]);
  t.strictSame(between({}, { security: [{ token: ['read'] }] }, more), [
    'breaking authentication: needs token (bearer) and the scope read of token, and needed nothing',
  ]);
  t.strictSame(verdictOf([{ token: ['read'] }], [{ token: ['read', 'write'] }]), ['breaking']);
  t.strictSame(verdictOf([{ token: [] }, { key: [] }], [{ token: [] }]), ['breaking']);
  t.strictSame(verdictOf([{ token: [] }], [{ token: [], key: [] }]), ['breaking']);
  t.strictSame(verdictOf([{ token: [] }], [{ token: [] }, {}]), ['safe']);
  t.strictSame(verdictOf([{ token: [] }, { key: [] }], [{ key: [] }, { token: [] }]), []);

  const secured = withOperation({}, { ...more, security: [{ key: [] }] });
  const moved = structuredClone(secured);
  moved.components.securitySchemes.key.in = 'query';
  t.match(lines(secured, moved), [/^breaking authentication: needs key \(query X-Key\)/]);
});

t.test('a webhook and a callback have the reverse directions', async (t) => {
  const sending = (values) => ({ post: { requestBody: json({ enum: values }) } });
  const withWebhook = (values) => withOperation({}, { webhooks: { noted: sending(values) } });
  const withCallback = (values) =>
    withOperation({ callbacks: { done: { '{$url}': sending(values) } } });
  for (const documentOf of [withWebhook, withCallback]) {
    t.match(diffDocuments(documentOf(['a']), documentOf(['a', 'b'])).changes, [
      { verdict: 'breaking', operation: /^(webhook|callback) .*POST/, example: 'b' },
    ]);
    t.equal(diffDocuments(documentOf(['a', 'b']), documentOf(['a'])).verdict, 'safe');
  }
});

t.test('anything but an OpenAPI 3 document is an error that names the place', async (t) => {
  const code = 'STIPULE_OPENAPI_INVALID_DOCUMENT';
  t.throws(() => diffDocuments({ swagger: '2.0' }, withOperation({})), {
    code,
    message: /Swagger 2/,
  });
  const broken = withOperation({ requestBody: json({ $ref: '#/components/schemas/Gone' }) });
  t.throws(() => diffDocuments(withOperation({}), broken), {
    code,
    message: /\/notes > post.*Gone/,
  });
});

t.test('a parameter or a field of a form is text, whatever its type', async (t) => {
  const integer = { type: 'integer' };
  const form = (schema) => ({
    requestBody: { content: { 'application/x-www-form-urlencoded': { schema } } },
  });
  const retyped = 'type is string, and was integer';
  t.strictSame(between(query({ schema: integer }), query()), [`safe query q: ${retyped}`]);
  t.strictSame(between(form(object({ a: integer })), form(object({ a: text }, ['a']))), [
    'breaking body /a: is required, and was optional',
    `safe body /a: ${retyped}`,
  ]);
  const uuid = query({ schema: { ...text, format: 'uuid' } });
  t.strictSame(between(query({ schema: integer }), uuid), [`breaking query q: ${retyped}`]);
  // `?q=1` is also a string of digits, and a list of one.
  for (const schema of [{ ...text, pattern: '^-?\\d+$' }, list]) {
    t.match(between(query({ schema: integer }), query({ schema })), [/^unknown query q: type/]);
  }
  t.strictSame(between(query({ allowReserved: true }), query({ allowEmptyValue: true })), [
    'breaking query q: allowReserved is false, and was true',
    'safe query q: allowEmptyValue is true, and was false',
  ]);
});

t.test('a new status is read as `default` was', async (t) => {
  const fallback = { 204: {}, default: json(object({ message: text, hint: text }, ['message'])) };
  const adding = (more) => between(responding(fallback), responding({ ...fallback, ...more }));
  t.strictSame(adding({ 404: json(object({ message: text }, ['message'])) }), [
    'safe response 404: added',
  ]);
  t.strictSame(adding({ 404: json(object({ error: text })) }), [
    'breaking response 404 /message: removed',
    'safe response 404: added',
  ]);
  t.strictSame(adding({ 302: {}, 304: {} }), [
    'unknown response 302: added',
    'safe response 304: added',
  ]);
});

t.test('a response may come to say which status and media type it has', async (t) => {
  const anything = { content: { '*/*': {} } };
  for (const [vague, exact] of [
    [{ default: anything }, { 200: json(text), default: json(text) }],
    [{ '2XX': json(text) }, { 200: json(text) }],
  ]) {
    const [old, current] = [vague, exact].map((one) => withOperation(responding(one)));
    t.equal(diffDocuments(old, current).verdict, 'safe');
    t.not(diffDocuments(current, old).verdict, 'safe');
  }
  const versioned = (version) =>
    responding({ 200: { content: { [`text/csv; v=${version}`]: {} } } });
  t.strictSame(between(versioned(1), versioned(2)), [
    'breaking response 200 text/csv;v=1: removed',
    'safe response 200 text/csv;v=2: added',
  ]);
});

t.test('an OAuth flow may not go', async (t) => {
  const documentOf = (flows) =>
    withOperation(
      { security: [{ login: [] }] },
      { components: { securitySchemes: { login: { type: 'oauth2', flows } } } },
    );
  t.strictSame(lines(documentOf({ password: {}, implicit: {} }), documentOf({ implicit: {} })), [
    'breaking authentication login flow password: removed',
  ]);
});

t.test('a request that leaves a value out counts on its default', async (t) => {
  const size = (value) => ({ type: 'integer', default: value });
  const places = {
    'query q': (schema) => query({ schema }),
    'body /size': (schema) => ({ requestBody: json(object({ size: schema })) }),
    'body /*/size': (schema) => ({
      requestBody: json({ type: 'array', items: object({ size: { allOf: [schema] } }) }),
    }),
  };
  for (const [place, holding] of Object.entries(places)) {
    const from = (old, current) => between(holding(size(old)), holding(size(current)));
    t.strictSame(from(10, 20), [`unknown ${place}: default is 20, and was 10`]);
    t.strictSame(from(10, undefined), [`unknown ${place}: default is not set, and was 10`]);
    t.strictSame(from(undefined, 0), [`safe ${place}: default is 0, and was not set`]);
    t.strictSame(from(10, 10), []);
  }
  const unused = [
    (schema) => query({ schema, required: true }),
    (schema) => ({ requestBody: json(object({ size: schema }, ['size'])) }),
    (schema) => responding({ 200: json(object({ size: schema })) }),
  ];
  for (const holding of unused) t.strictSame(between(holding(size(10)), holding(size(20))), []);
  const sorted = (value) => query({ schema: { type: 'object', default: value } });
  t.strictSame(between(sorted({ a: 1, b: 2 }), sorted({ b: 2, a: 1 })), []);
});
