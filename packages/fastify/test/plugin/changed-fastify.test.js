import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { integer, nested } from '@stipule/core';
import stipule, { form } from '@stipule/fastify';
import Fastify from 'fastify';
import t from 'tap';

const require = createRequire(import.meta.url);
const entry = require.resolve(fileURLToPath(import.meta.resolve('fastify')));
const folder = dirname(entry);
const Item = nested({ n: integer() });

/** A fresh copy of Fastify, with a text replaced throughout its source. */
function loadChanged(t, from, to) {
  const compile = Module.prototype._compile;
  let isChanged = false;
  Module.prototype._compile = function (source, file, ...rest) {
    const changed = file.startsWith(folder) ? source.replaceAll(from, to) : source;
    isChanged ||= changed !== source;
    return compile.call(this, changed, file, ...rest);
  };
  for (const file of Object.keys(require.cache)) {
    if (file.startsWith(folder)) delete require.cache[file];
  }
  try {
    return require(entry);
  } finally {
    Module.prototype._compile = compile;
    t.ok(isChanged, 'the text is in the source');
  }
}

async function boot(Fastify) {
  const app = Fastify().get('/early', async () => 'ok');
  await app.register(stipule);
  app.post('/', { schema: { body: Item, response: { 200: Item } } }, async ({ body }) => body);
  return app.ready();
}

const SYMBOLS = [
  '404ContextKey',
  'Reply',
  'canSetNotFoundHandler',
  'children',
  'contentTypeParser',
  'hooks',
  'reply.headers',
  'schemaController',
  'context',
  'reply.hasStatusCode',
  'reply.isError',
  'reply.nextErrorHandler',
  'reply.serializer',
  'replySerializerDefault',
  'schemaErrorFormatter',
];

/** [what the message says, a text in Fastify's source, what replaces it] */
const CHANGES = [
  ...SYMBOLS.map((name) => [`has no "${name}"`, `Symbol('fastify.${name}')`, "Symbol('other')"]),
  ['chains its error handlers', /\bfunc\b/g, 'callee'],
  [
    'marks a reply without a serializer',
    'this[kReplySerializer] = null',
    'this[kReplySerializer] = false',
  ],
  ['has no reply.serializeInput', 'prototype.serializeInput', 'prototype.writeInput'],
  ['keeps its compilers', 'isCustomSerializerCompiler', 'hasOwnSerializer'],
  ['nests its contexts', 'hook.call(this, opts)', 'hook.call({ ...this }, opts)'],
  ['hides its routes', 'router.printRoutes(opts)', 'router.printRoutes({ method: opts.method })'],
];

for (const [message, from, to] of CHANGES) {
  t.test(`a Fastify that ${message} does not boot`, async (t) => {
    await t.rejects(boot(loadChanged(t, from, to)), {
      code: 'STIPULE_UNSUPPORTED_FASTIFY',
      message,
    });
  });
}

/** What an app answers to requests that need each of Stipule's hooks, its parsers and its lookup. */
async function answersOf(Fastify) {
  const app = Fastify();
  await app.register(stipule);
  const schema = { body: form(Item), response: { 200: Item } };
  app.post('/', { schema }, async ({ body }) => ({ ...body, hash: 'secret' }));
  app.post('/text', { schema }, async () => 'secret');
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const post = (url, payload) => app.inject({ method: 'POST', url, headers, payload });
  const answers = [await post('/', 'n=1'), await post('/', 'n=x'), await post('/text', 'n=1')];
  return answers.map(({ statusCode, body }) => (statusCode === 200 ? body : statusCode));
}

// Boot does not test these two: hooks may be added to a route after its declaration, and a route
// keeps its schema object. A release of Fastify that changes either must fail here.
t.test("Fastify runs hooks that are added late, and keeps a route's schema object", async (t) => {
  const expected = ['{"n":1}', 400, 500];
  t.strictSame(await answersOf(Fastify), expected);
  for (const [from, to] of [
    ['normalizeSchema(context.schema,', 'normalizeSchema({ ...context.schema },'],
    ['.concat(opts[hook]', '.concat(options[hook]'],
  ]) {
    t.strictNotSame(await answersOf(loadChanged(t, from, to)), expected, from);
  }
});

t.test('a second copy of Fastify, changed in nothing that matters, works', async (t) => {
  const app = await boot(loadChanged(t, 'kRouteContext', 'kRoute'));
  const answer = await app.inject({ method: 'POST', url: '/', payload: { n: 1, hash: 'secret' } });
  t.equal(answer.body, '{"n":1}');
});

t.test('the plugin loads on Fastify 6, and not on 7', async (t) => {
  const withVersion = (version) =>
    loadChanged(t, /const VERSION = '.*'/g, `const VERSION = '${version}'`);
  await t.resolves(boot(withVersion('6.0.0')));
  await t.rejects(boot(withVersion('7.0.0')), { code: 'FST_ERR_PLUGIN_VERSION_MISMATCH' });
});

/** Each path, whether it documents HEAD, and the count of media types under its 400. */
async function describeWith(Fastify) {
  const app = Fastify();
  await app.register(stipule, { openapi: { info: { title: 'Shop', version: '1.0.0' } } });
  const options = { schema: { querystring: Item, response: { 400: Item } } };
  const handler = async () => 'ok';
  const onSend = async () => {};
  app.get('/automatic', options, handler);
  app.head('/first', { ...options, onSend }, handler).get('/first', options, handler);
  app.get('/second', { ...options, exposeHeadRoute: false }, handler);
  app.head('/second', { ...options, onSend }, handler);
  app.register(async (child) => child.get('/', options, handler), { prefix: '/prefixed' });
  app.register(async (child) => {
    child.setErrorHandler(function defaultErrorHandler() {
      return { n: 1 };
    });
    child.get('/handled', options, handler);
  });
  await app.ready();
  return Object.entries(app.openapi().paths).map(([path, { get, head }]) =>
    [path, head !== undefined, Object.keys(get.responses[400].content).length].join(' '),
  );
}

t.test('nothing depends on the name of a function, which a minifier changes', async (t) => {
  const names = /\b(?:defaultErrorHandler|headRouteOnSendHandler|isGeneratedHeadRoute)\b/g;
  t.strictSame(await describeWith(loadChanged(t, names, (name) => `_${name.length}`)), [
    '/automatic false 2',
    '/first true 2',
    '/second true 2',
    '/prefixed false 2',
    '/handled false 2',
  ]);
});
