import * as S from '@stipule/core';
import { checkDocument, createDocument, OpenAPI, resolveStyle } from '@stipule/openapi';
import t from 'tap';
import { problemsOf, VERSIONS } from './support/validators.js';

const info = { title: 'Test', version: '1' };
const annotated = (schema, metadata) => S.plugin(schema, OpenAPI(metadata));
const Size = S.nested({ width: S.number() });
const Deep = S.nested({ size: Size });
const Words = S.list(S.string());

function documentOf(operation, options) {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code} ${message}`);
  const operations = [{ method: 'post', path: '/', ...operation }];
  const document = createDocument({ info, operations, onWarning, ...options });
  return { document, operation: Object.values(document.paths)[0].post, warnings };
}

t.test('a parameter gets a style that OpenAPI defines for it', async (t) => {
  const BRACKETS = { style: 'deepObject', explode: true };
  for (const [location, schema, metadata, expected] of [
    ['query', Words, {}, {}],
    ['query', Words, { explode: false }, { style: 'form', explode: false }],
    ['query', Words, { style: 'deepObject' }, { style: 'form', explode: true }],
    ['query', Words, { style: 'pipeDelimited', explode: true }, { style: 'form', explode: true }],
    ['query', Size, {}, BRACKETS],
    ['query', S.conditional({ if: Size, then: Size, else: Deep }), {}, BRACKETS],
    ['query', Size, { explode: true }, BRACKETS],
    ['query', Size, { explode: false }, { style: 'form', explode: false }],
    ['query', Size, { style: 'simple' }, BRACKETS],
    ['query', Size, { style: 'deepObject', explode: false }, BRACKETS],
    ['query', Size, { style: 'spaceDelimited', explode: true }, BRACKETS],
    ['query', Deep, { explode: false }, BRACKETS],
    ['header', Words, { style: 'pipeDelimited' }, {}],
    ['header', Size, { explode: true }, { style: 'simple', explode: true }],
    ['cookie', Size, { explode: false }, { style: 'form', explode: false }],
  ]) {
    const parameters = { [location]: S.nested({ a: annotated(schema.with({}), metadata) }) };
    const [{ style, explode }] = documentOf({ parameters }).operation.parameters;
    const label = `${location} ${JSON.stringify(metadata)}`;
    t.strictSame({ ...(style && { style, explode }) }, expected, label);
  }
});

t.test('a style that the location lacks counts as undeclared', async (t) => {
  const facts = { isObject: true, isList: false, isNested: false };
  t.notOk(resolveStyle('header', { ...facts, declared: [{ style: 'form' }] }).isDeclared);
  t.ok(resolveStyle('header', { ...facts, declared: [{}, { style: 'simple' }] }).isDeclared);
});

t.test("a form's encoding says how each field is read", async (t) => {
  const schema = S.nested({
    text: S.string(),
    words: Words,
    commas: annotated(S.list(S.string()), { explode: false }),
    size: Size,
    deep: Deep,
    sizes: S.list(Size),
    hidden: annotated(S.list(S.string()), { hide: true }),
  });
  const encoding = { text: { contentType: 'text/markdown' } };
  const types = ['application/x-www-form-urlencoded', 'multipart/form-data'];
  const body = {
    content: Object.fromEntries(types.map((type) => [type, schema])),
    contentDetails: { 'multipart/form-data': { encoding } },
  };
  const { content } = documentOf({ body }).operation.requestBody;
  const json = { contentType: 'application/json' };
  const common = {
    words: { style: 'form', explode: true },
    commas: { style: 'form', explode: false },
    deep: json,
    sizes: json,
  };
  t.strictSame(content[types[0]].encoding, {
    ...common,
    size: { style: 'deepObject', explode: true },
  });
  t.strictSame(content[types[1]].encoding, { ...common, size: json, ...encoding });
});

t.test('examples become Example Objects, however they are given', async (t) => {
  const ada = { name: 'Ada' };
  const written = (details) => {
    const body = { content: { 'text/plain': true }, contentDetails: { 'text/plain': details } };
    const { schema, ...rest } = documentOf({ body }).operation.requestBody.content['text/plain'];
    return rest;
  };
  const named = { ada: { summary: 'A user', value: ada } };
  t.strictSame(written({ example: ada, 'x-a': 1 }), { example: ada, 'x-a': 1 });
  t.strictSame(written({ examples: named }), { examples: named });
  t.strictSame(written({ examples: { ada } }), { examples: { ada: { value: ada } } });
  t.strictSame(written({ examples: [ada] }), { examples: { example1: { value: ada } } });
  t.strictSame(written({ example: 1, examples: named }), {
    examples: { example: { value: 1 }, ...named },
  });
});

t.test('hidden parameters and response headers are left out', async (t) => {
  const secret = annotated(S.string(), { hide: true });
  const part = S.nested({ shown: S.string(), secret, copy: secret.with({ optional: true }) });
  const { operation } = documentOf({
    parameters: { query: part, header: part, cookie: part },
    responses: { 200: { headers: { shown: S.string(), secret } } },
  });
  t.strictSame(
    operation.parameters.map(({ name }) => name),
    ['shown', 'shown', 'shown'],
  );
  t.strictSame(Object.keys(operation.responses[200].headers), ['shown']);
});

t.test('the fields of 3.2 become extensions in older versions', async (t) => {
  const server = { url: '/', name: 'here' };
  const flow = { deviceAuthorizationUrl: '/device', tokenUrl: '/token', scopes: {} };
  const options = {
    servers: [server],
    tags: [{ name: 'a', kind: 'nav', summary: 'A', parent: 'b' }, { name: 'b' }],
    components: {
      securitySchemes: {
        sso: { type: 'oauth2', deprecated: true, flows: { deviceAuthorization: flow } },
      },
      examples: { one: { dataValue: 1, serializedValue: '1' } },
      responses: { gone: { summary: 'Gone', description: 'It is gone.' } },
    },
  };
  const links = { self: { operationId: 'postRoot', server } };
  const operation = { servers: [server], responses: { 200: { summary: 'Fine', links } } };
  for (const version of VERSIONS) {
    const written = documentOf(operation, { ...options, version });
    const key = (field) => (version === '3.2' ? field : `x-${field}`);
    const servers = [{ url: '/', [key('name')]: 'here' }];
    t.equal(await problemsOf(written.document), undefined, version);
    t.strictSame(written.document.servers, servers);
    t.strictSame(written.operation.servers, servers);
    t.equal(written.document.tags[0][key('kind')], 'nav');
    t.equal(written.operation.responses[200][key('summary')], 'Fine');
    t.strictSame(written.document.components.securitySchemes.sso.flows, {
      [key('deviceAuthorization')]: flow,
    });
    t.equal(written.document.components.examples.one[version === '3.2' ? 'dataValue' : 'value'], 1);
  }
  t.strictSame(server, { url: '/', name: 'here' }, "the user's objects are not changed");
});

t.test('transform has the last word', async (t) => {
  const inPlace = (document) => void (document['x-seen'] = document.servers[0]['x-name']);
  const servers = [{ url: '/', name: 'here' }];
  t.equal(documentOf({}, { servers, transform: inPlace }).document['x-seen'], 'here');
  t.equal(documentOf({}, { transform: (old) => ({ ...old, 'x-new': 1 }) }).document['x-new'], 1);
  for (const transform of ['text', () => null, () => 5, () => Promise.reject(new Error('late'))]) {
    t.throws(() => documentOf({}, { transform }), {
      code: 'STIPULE_OPENAPI_OPTIONS',
      message: /^transform must/,
    });
  }
});

t.test('what would be lost gets a warning', async (t) => {
  const json = { content: { 'application/json': true } };
  const withDetails = (details) => ({ ...json, contentDetails: { 'application/json': details } });
  const hiddenId = S.nested({ id: annotated(S.string(), { hide: true }) });
  const token = { header: S.nested({ Authorization: S.string() }) };
  const hook = { method: 'post', security: [{ ghost: [] }] };
  for (const [operation, options, expected] of [
    [{ security: [{ ghost: [] }] }, {}, /UNKNOWN_SCHEME POST \/: security names "ghost"/],
    [{}, { security: [{ ghost: [] }] }, /UNKNOWN_SCHEME The document: security names "ghost"/],
    [{}, { webhooks: { hook } }, /UNKNOWN_SCHEME POST hook: security names "ghost"/],
    [{}, { server: [] }, /IGNORED The document: "server" in the options/],
    [{ requestBody: json }, {}, /IGNORED POST \/: "requestBody" in the operation/],
    [{ parameters: { querystring: Size } }, {}, /"querystring" in its parameters/],
    [{ body: withDetails({ exmples: {} }) }, {}, /"exmples" in the application\/json content/],
    [{ body: withDetails({ encoding: {} }) }, {}, /"encoding" in the application\/json content/],
    [{ responses: { 200: { schema: Size } } }, {}, /"schema" in the 200 response/],
    [{ path: '/{id}', parameters: { path: hiddenId } }, {}, /"id" cannot be hidden/],
    [{ parameters: token }, {}, /ignore a header parameter named Authorization/],
  ]) {
    const { warnings } = documentOf(operation, options);
    t.equal(warnings.length, 1);
    t.match(warnings[0], expected);
  }
  const components = { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } };
  const known = { security: [{ key: [] }, {}], parameters: token, 'x-a': 1 };
  t.strictSame(documentOf(known, { components }).warnings, []);
});

t.test("a callback in OpenAPI's own form is refused with the form to use", async (t) => {
  t.throws(() => documentOf({ callbacks: { done: { '{$url}': { post: {} } } } }), {
    code: 'STIPULE_OPENAPI_OPTIONS',
    message: /"\{\$url\}" needs a method/,
  });
});

t.test('checkDocument throws for a webhook that no document could hold', async (t) => {
  const check = (webhooks) => () => checkDocument({ info, operations: [], webhooks });
  const hook = { method: 'post', operationId: 'notify' };
  t.throws(check({ done: { post: {} } }), { message: /"done" needs a method/ });
  t.throws(check({ done: hook, failed: hook }), { code: 'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID' });
});

t.test('what the object of a location says of itself is written', async (t) => {
  const query = annotated(Size, { description: 'A size.', deprecated: true, 'x-team': 'shop' });
  const operation = { method: 'GET', path: '/', description: 'Finds.', parameters: { query } };
  const document = createDocument({ info, operations: [operation] });
  t.match(document.paths['/'].get, {
    description: 'Finds.\n\nA size.',
    parameters: [{ name: 'width', deprecated: true, 'x-team': 'shop' }],
  });
  t.equal(await problemsOf(document), undefined);
});

t.test("a document's tags may be names, and a wrong head is reported", async (t) => {
  const document = createDocument({ info, operations: [], tags: ['notes', { name: 'users' }] });
  t.strictSame(document.tags, [{ name: 'notes' }, { name: 'users' }]);
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  createDocument({ info, operations: [], tags: 'notes', servers: ['/api'], onWarning });
  t.match(warnings, [/^The document: "tags" must be a list/, /"servers" must be a list/]);
});
