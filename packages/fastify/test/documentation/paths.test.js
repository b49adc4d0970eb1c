import * as Schema from '@stipule/core';
import t from 'tap';
import { documentedApp, operationsOf } from '../support/documents.js';

const echo = (request) => ({ ...request.params });
const listed = (document) => operationsOf(document).map(({ method, path }) => `${method} ${path}`);

const TRANSLATIONS = [
  ['/users/:id', ['/users/{id}']],
  ['/users/:id(^\\d+$)/x', ['/users/{id}/x']],
  ['/img/:id(^(?:\\d|\\))+).png', ['/img/{id}.png']],
  ['/dirs/:id(^[^/]+$)', ['/dirs/{id}']],
  ['/span/:from-:to', ['/span/{from}-{to}']],
  ['/file/:name.:ending', ['/file/{name}.{ending}']],
  ['/users/:user-id', ['/users/{user}-id']],
  ['/posts/:id?', ['/posts/{id}', '/posts']],
  ['/:id?', ['/{id}', '/']],
  ['/files/*', ['/files/{wildcard}']],
  ['/files/:wildcard/x*', ['/files/{wildcard}/x{wildcard2}']],
  ['*', ['/{wildcard}']],
  ['/jobs::run', ['/jobs:run']],
  ['/jobs/:id(^\\d+)::run', ['/jobs/{id}:run']],
  ['/jobs/:id::run', ['/jobs/{id::run}']],
  ['/a/:id/b/:id', ['/a/{id}/b/{id2}']],
  ['/braces/{id}', ['/braces/%7Bid%7D']],
  ['/caf\u00e9 100%', ['/caf%C3%A9%20100%25']],
];

for (const [url, paths] of TRANSLATIONS) {
  t.test(`${url} is documented as paths that reach it`, async (t) => {
    const app = await documentedApp(t, (app) => app.get(url, echo), { docs: false });
    t.same(Object.keys(app.openapi().paths).sort(), [...paths].sort());
    for (const path of paths) {
      const answer = await app.inject(path.replace(/\{.*?\}/g, '7'));
      t.equal(answer.statusCode, 200);
      // A wildcard that is the whole URL also takes the leading slash.
      const expected = url === '*' ? '/7' : '7';
      t.ok(Object.values(answer.json()).every((value) => value === expected));
    }
  });
}

t.test("a parameter's pattern accepts what the router does", async (t) => {
  const app = await documentedApp(t, (app) => app.get('/size/:size(s|xl)', echo));
  const [{ schema }] = app.openapi().paths['/size/{size}'].get.parameters;
  for (const size of ['s', 'xl', 'sx', 'xxl']) {
    const { statusCode } = await app.inject(`/size/${size}`);
    t.equal(new RegExp(schema.pattern).test(size), statusCode === 200, size);
  }
});

t.test('a wildcard takes the schema of the * key', async (t) => {
  const params = Schema.nested({ '*': Schema.string({ maxLength: 9 }) });
  const app = await documentedApp(t, (app) => app.get('/f/*', { schema: { params } }, echo));
  t.match(app.openapi().paths['/f/{wildcard}'].get.parameters, [
    { name: 'wildcard', in: 'path', required: true, schema: { maxLength: 9 } },
  ]);
});

t.test("a prefix's root is listed once, and automatic HEAD routes not at all", async (t) => {
  const app = await documentedApp(t, (app) => {
    app.register(async (child) => child.get('/', echo), { prefix: '/shops/:shop' });
    app.head('/ping', echo);
  });
  t.same(listed(app.openapi()).sort(), ['GET /shops/{shop}', 'HEAD /ping']);
});

t.test('a route that is several operations gives each an id of its own', async (t) => {
  const app = await documentedApp(t, (app) => {
    const schema = { operationId: 'note' };
    app.route({ method: ['GET', 'PUT'], url: '/notes/:id?', schema, handler: echo });
  });
  t.same(
    operationsOf(app.openapi())
      .map(({ operationId }) => operationId)
      .sort(),
    ['noteGet', 'noteGetWithoutId', 'notePut', 'notePutWithoutId'],
  );
});

t.test('hide, include and exclude choose routes', async (t) => {
  const declare = (app) => {
    for (const url of ['/', '/users/:id', '/admin', '/admin/.keys/*']) app.get(url, echo);
    app.get('/health', { schema: { hide: true } }, echo);
  };
  const app = await documentedApp(t, declare, { openapi: { exclude: '/admin/**' } });
  const paths = (options) => Object.keys(app.openapi(options).paths).sort();

  t.same(paths(), ['/', '/users/{id}']);
  t.same(paths({ include: ['/admin/**'], exclude: [] }), ['/admin', '/admin/.keys/{wildcard}']);
  t.same(paths({ include: '/users/*' }), ['/users/{id}']);
  t.same(paths({ include: '/users/:id' }), ['/users/{id}']);
  t.same(paths({ include: '/users/{id}' }), ['/users/{id}']);
  t.same(paths({ include: '/**' }), ['/', '/users/{id}'], "the plugin's exclude still holds");
  t.same(paths({ include: '/**', exclude: undefined }).length, 4);
  t.throws(() => paths({ excludes: '/admin/**' }), /no option "excludes"/);
  t.throws(() => paths('3.0'), /takes an object/);
  t.throws(() => paths({ include: ['/**', '!/admin/**'] }), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('of several versions the newest is shown, and the others are named', async (t) => {
  const app = await documentedApp(t, (app) => {
    for (const version of ['9.0.0', '10.0.0', '1.0.0']) {
      const schema = { operationId: 'getIt', summary: version };
      app.get('/it', { constraints: { version }, schema }, () => version);
    }
    app.get('/plain', echo);
  });

  const newest = app.openapi().paths['/it'].get;
  t.equal(newest.summary, '10.0.0');
  t.match(newest.parameters, [{ name: 'accept-version', in: 'header', required: true }]);
  t.match(newest['x-stipule-rules'], [/only for version `10.0.0`/, /`9.0.0`/, /`1.0.0`/]);
  t.match(newest.description, /`9.0.0`/);

  const { paths } = app.openapi({ constraints: { version: '1.0.0' } });
  t.equal(paths['/it'].get.summary, '1.0.0');
  t.equal(paths['/it'].get['x-stipule-rules'].length, 1);
  t.ok(paths['/plain']);
});

t.test('a route without constraints is shown unless a constraint is chosen', async (t) => {
  const app = await documentedApp(t, (app) => {
    app.get('/', { constraints: { host: /^admin\./ }, schema: { summary: 'admin' } }, echo);
    app.get('/', { schema: { summary: 'public' } }, echo);
  });
  const summary = (constraints) => app.openapi({ constraints }).paths['/'].get.summary;
  t.equal(summary({}), 'public');
  t.equal(summary({ host: 'admin.example.com' }), 'admin');
  t.equal(summary({ host: 'www.example.com' }), 'public');
});

t.test('a route that differs from another only by a pattern is named', async (t) => {
  const app = await documentedApp(t, (app) => {
    app.get('/a/:id(^\\d+)', echo);
    app.get('/a/:slug', echo);
  });
  t.same(listed(app.openapi()), ['GET /a/{id}']);
  t.match(app.openapi().paths['/a/{id}'].get.description, /`GET \/a\/:slug`/);
});
