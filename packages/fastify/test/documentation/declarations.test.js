import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import * as Schema from '@stipule/core';
import { binary, multipart, response, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createApp } from '../support/app.js';
import { documentedApp, faultsOf, info, resolveRef, VERSIONS } from '../support/documents.js';

const handler = () => ({});
const annotated = (schema, metadata) => Schema.plugin(schema, OpenAPI(metadata));
const Name = Schema.nested({ name: Schema.string() });

/** A ready app whose one route is `POST /`, and the warnings that it logged at boot. */
async function boot(t, schema, { openapi, ...options } = {}) {
  const app = await createApp(t, { openapi: { info, ...openapi }, ...options });
  app.post('/', { schema }, handler);
  await app.ready();
  const warnings = () =>
    app.lines.filter(({ level }) => level === 40).map(({ code, msg }) => `${code} ${msg}`);
  return { app, warnings, operation: (version) => app.openapi({ version }).paths['/'].post };
}

t.test('the details of a content map and of a response are written', async (t) => {
  const examples = { ada: { value: { name: 'Ada' } } };
  const content = { 'application/json': { schema: Name, description: 'A name.', examples } };
  const links = { again: { operationId: 'postRoot' } };
  const { app, operation, warnings } = await boot(t, {
    body: { content, description: 'Who it is.', 'x-size': 'small' },
    response: { 200: response({ content }, { links, 'x-cached': true }) },
  });
  const written = { 'application/json': { schema: { description: 'A name.' }, examples } };
  for (const version of VERSIONS) {
    t.hasStrict(operation(version), {
      requestBody: { description: 'Who it is.', 'x-size': 'small', content: written },
      responses: { 200: { description: 'A name.', content: written, links, 'x-cached': true } },
    });
    t.same(await faultsOf(app.openapi({ version })), [], version);
  }
  t.strictSame(warnings(), []);
});

t.test('the metadata of binary() is written', async (t) => {
  const rows = { type: 'array', items: { type: 'string' } };
  const { app, operation } = await boot(t, {
    body: annotated(binary('application/xml'), { schema: rows }),
    response: { 200: annotated(binary('image/png'), { name: 'Photo', description: 'A photo.' }) },
  });
  const { requestBody, responses } = operation();
  t.strictSame(requestBody.content['application/xml'].schema, rows);
  t.equal(responses[200].description, 'A photo.');
  t.strictSame(resolveRef(app.openapi(), responses[200].content['image/png'].schema.$ref), {
    type: 'string',
    format: 'binary',
    description: 'A photo.',
  });
});

t.test('files are format: binary in every version', async (t) => {
  const photo = upload({ types: ['image/png', 'image/jpeg'] });
  const { operation } = await boot(t, {
    body: multipart(Schema.nested({ photo, more: Schema.list(upload()) })),
    response: { 200: binary('image/*') },
  });
  const file = { type: 'string', format: 'binary' };
  for (const version of VERSIONS) {
    const { requestBody, responses } = operation(version);
    const { schema, encoding } = requestBody.content['multipart/form-data'];
    t.hasStrict(schema.properties, { photo: file, more: { items: file } }, version);
    t.strictSame(encoding, {
      photo: { contentType: 'image/png, image/jpeg' },
      more: { contentType: 'application/octet-stream' },
    });
    t.hasStrict(responses[200].content['image/*'].schema, file);
  }
});

t.test('a hidden parameter is still validated', async (t) => {
  const debug = annotated(Schema.boolean({ optional: true }), { hide: true });
  const { app, operation } = await boot(t, { querystring: Schema.nested({ debug }) });
  t.notMatch(JSON.stringify(operation()), 'debug');
  t.equal((await app.inject({ method: 'POST', url: '/?debug=maybe' })).statusCode, 400);
});

t.test('transform changes every document that the app gives', async (t) => {
  const transform = t.captureFn((document) => ({ ...document, 'x-of': document.openapi }));
  const { app } = await boot(t, {}, { openapi: { transform } });
  t.equal(transform.calls.length, 0, 'not at boot');
  t.equal((await app.inject('/openapi.json')).json()['x-of'], '3.1.0');
  t.match((await app.inject('/openapi.yaml')).body, 'x-of: 3.1.0');
  t.equal(transform.calls.length, 1);
  t.equal(app.openapi({ version: '3.0' })['x-of'], '3.0.3');
  await t.rejects(boot(t, {}, { openapi: { transform: 1 } }), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('boot warns once of what has no effect', async (t) => {
  const content = { 'application/json': { schema: Name } };
  for (const [schema, options, expected] of [
    [{ body: Name, consumes: ['text/csv'] }, {}, /^STIPULE_OPENAPI_IGNORED .*"consumes"/],
    [{ response: { 200: Name }, produces: ['text/csv'] }, {}, /"produces" names text\/csv/],
    [{ body: { content, required: false } }, {}, /"required" beside the content/],
    [{ body: { content, examples: [] } }, {}, /"examples" in the body/],
  ]) {
    const { app, warnings } = await boot(t, schema, options);
    t.match(warnings(), [expected]);
    app.openapi();
    app.openapi({ version: '3.0' });
    t.equal(warnings().length, 1);
  }
});

t.test('without a logger, a warning goes to the process', async (t) => {
  const warned = once(process, 'warning');
  await documentedApp(t, (app) => app.get('/', { schema: { tag: 'a' } }, () => 'ok'));
  t.match(await warned, [{ code: 'STIPULE_OPENAPI_IGNORED' }]);
});

t.test("a schema named Problem is told of Stipule's own", async (t) => {
  const Problem = annotated(Schema.nested({ reason: Schema.string() }), { name: 'Problem' });
  const schema = { body: Name, response: { 404: Problem } };
  const code = 'STIPULE_OPENAPI_DUPLICATE_NAME';
  const remedy = /Stipule documents its own error responses under.*Rename.*errorSchema/;
  const error = await t.rejects(boot(t, schema), { code, message: remedy });
  t.match(error.message, 'the 400 response of POST / and one in the 404 response of POST /');
  await t.resolves(boot(t, schema, { errorSchema: Problem }), 'the remedy works');

  const components = { schemas: { Problem: { type: 'string' } } };
  const { app } = await boot(t, { body: Name }, { openapi: { components } });
  t.throws(() => app.openapi(), { code, message: remedy });
});

t.test('yaml is not loaded until a document is asked for in it', async (t) => {
  const script = `
    import { createRequire } from 'node:module';
    import stipule from '@stipule/fastify';
    import Fastify from 'fastify';
    const { cache } = createRequire(import.meta.url);
    const isLoaded = (name) => Object.keys(cache).some((path) => path.split(/[\\\\/]/).includes(name));
    const report = () => console.log(isLoaded('yaml'));
    const app = Fastify();
    await app.register(stipule, { openapi: { info: { title: 'A', version: '1' } } });
    await app.inject('/openapi.json');
    report();
    await app.inject('/openapi.yaml');
    report();
  `;
  const args = ['--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: import.meta.dirname,
  });
  t.strictSame(stdout.split('\n'), ['false', 'true', '']);
});

t.test('an object that holds a file is documented with brackets, as it is read', async (t) => {
  const Photo = Schema.nested({ caption: Schema.string(), file: upload() });
  const Tree = Schema.nested({ children: Schema.list(Schema.lazy(() => Tree)) });
  const fields = { cover: Photo, pages: Schema.list(annotated(Photo, { name: 'Photo' })), Tree };
  const { operation } = await boot(t, { body: multipart(Schema.nested(fields)) });
  const brackets = { style: 'deepObject', explode: true };
  t.strictSame(operation().requestBody.content['multipart/form-data'].encoding, {
    cover: brackets,
    pages: brackets,
    Tree: { contentType: 'application/json' },
  });
});

t.test('the examples of a whole query are given to its parameters', async (t) => {
  const fields = { q: Schema.string(), page: Schema.integer({ optional: true }) };
  const examples = [{ q: 'tea', page: 3 }, { q: 'cups' }];
  const { operation } = await boot(t, {
    querystring: annotated(Schema.nested(fields), { examples }),
  });
  t.strictSame(
    operation().parameters.map(({ schema }) => schema.examples),
    [['tea', 'cups'], [3]],
  );
});

t.test('a misspelt key that only describes the route gets a warning', async (t) => {
  const { warnings } = await boot(t, { operationID: 'save', rateLimit: 'for another plugin' });
  t.strictSame(warnings(), [
    'STIPULE_OPENAPI_IGNORED POST /: "operationID" in its schema has no effect. Use operationId.',
  ]);
});

t.test('what would leave a route unchecked or the document invalid does not boot', async (t) => {
  const security = [{ ghost: [] }];
  for (const [schema, openapi, code, message] of [
    [{ responses: { 200: { type: 'object' } } }, {}, 'ROUTE_SCHEMA', /^POST \/: .*Use response/],
    [{ requestBody: { content: {} } }, {}, 'ROUTE_SCHEMA', /Use body/],
    [{ hidden: true }, {}, 'ROUTE_SCHEMA', /Use hide/],
    [{ tags: 'notes' }, {}, 'OPENAPI_OPTIONS', /^POST \/: "tags" must be a list/],
    [{ security }, {}, 'OPENAPI_UNKNOWN_SCHEME', /^POST \/: .*"ghost"/],
    [{}, { security }, 'OPENAPI_UNKNOWN_SCHEME', /"ghost"/],
    [{}, { version: '3' }, 'OPENAPI_OPTIONS', /version must be/],
    [{}, { components: { schemas: { 'a b': Name } } }, 'OPENAPI_OPTIONS', /"a b"/],
  ]) {
    await t.rejects(boot(t, schema, { openapi }), { code: `STIPULE_${code}`, message });
  }
});

t.test('no object stands twice in a document, so a change affects one place', async (t) => {
  const schema = { body: Schema.nested({ tags: Schema.list(Schema.oneOf(['a', 'b'])) }) };
  const app = await documentedApp(t, (app) => {
    for (const url of ['/a', '/b']) app.post(url, { schema: { ...schema } }, handler);
  });
  const objectsIn = (value) =>
    value instanceof Object ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
  for (const version of VERSIONS) {
    const documents = [app.openapi({ version }), app.openapi({ version })];
    const { paths } = documents[0];
    t.strictSame(paths['/b'].post.responses, paths['/a'].post.responses);
    t.equal(new Set(objectsIn(documents)).size, objectsIn(documents).length);
  }
});
