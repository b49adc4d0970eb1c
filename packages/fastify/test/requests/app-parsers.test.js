import { createHmac } from 'node:crypto';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import * as Schema from '@stipule/core';
import { binary, form, multipart, upload } from '@stipule/fastify';
import t from 'tap';
import { createApp, listen, post } from '../support/app.js';
import { describeFiles, MULTIPART, multipartBody } from '../support/multipart.js';
import { FORM } from '../support/readers.js';

const { nested, string } = Schema;
const JSON_TYPE = 'application/json';
const BYTES = 'application/octet-stream';
const Named = nested({ name: string({ default: 'nobody' }) });
const sign = (bytes) => createHmac('sha256', 'key').update(bytes).digest('hex');
const parseForm = (bytes) => Object.fromEntries(new URLSearchParams(String(bytes)));
const show = async ({ body }) => ({ body: Buffer.isBuffer(body) ? body.toString('hex') : body });

function verify(request, bytes) {
  if (request.headers.signature === sign(bytes)) return bytes;
  throw Object.assign(new Error('Bad signature'), { statusCode: 401 });
}

/** Ways to add a parser that checks a signature over the bytes that came. */
const PARSERS = {
  buffer: (app, type, parse) =>
    app.addContentTypeParser(type, { parseAs: 'buffer' }, async (request, bytes) =>
      parse(verify(request, bytes)),
    ),
  stream: (app, type, parse) =>
    app.addContentTypeParser(type, async (request, stream) =>
      parse(verify(request, Buffer.concat(await stream.toArray()))),
    ),
  'catch-all buffer': (app) => PARSERS.buffer(withoutParsers(app), '*', () => 'caught'),
  'catch-all stream': (app) => PARSERS.stream(withoutParsers(app), '*', (bytes) => bytes),
};

function withoutParsers(app) {
  app.removeAllContentTypeParsers();
  return app;
}

const latin1 = (text) => Buffer.from(text, 'latin1');
const lenientJson = (bytes) => JSON.parse(String(bytes).replace(/^\uFEFF/, '') || '{}');

/** [the route's body, its type, parameters, the bytes, the app's parsing, what the handler gets] */
const BODIES = [
  [form(Named), FORM, '', 'name=a', parseForm, { name: 'a' }],
  [form(Named), FORM, '; charset=ISO-8859-1', 'name=a', parseForm, { name: 'a' }],
  [form(Named), FORM, '', 'name=a&_charset_=latin1', parseForm, { name: 'a' }],
  [form(Named), FORM, '', '', parseForm, { name: 'nobody' }],
  [Named, JSON_TYPE, '', '\uFEFF{"name":"a"}', lenientJson, { name: 'a' }],
  [Named.with({ default: {} }), JSON_TYPE, '', '', lenientJson, { name: 'nobody' }],
  [Named, 'application/ld+json', '', '{"name":"a"}', lenientJson, { name: 'a' }],
  [binary(), BYTES, '', latin1('\xff\xfe'), (bytes) => bytes, 'fffe'],
];

for (const [kind, addParser] of Object.entries(PARSERS)) {
  t.test(`a ${kind} parser always checks the very bytes that came`, async (t) => {
    for (const [body, type, parameters, payload, parse, expected] of BODIES) {
      const app = await createApp(t);
      addParser(app, type, parse);
      app.post('/', { schema: { body } }, show);
      const send = (signature) => {
        const headers = { 'content-type': type + parameters, signature };
        return app.inject({ method: 'POST', url: '/', headers, payload });
      };
      const name = `${type}${parameters} ${payload}`;
      t.equal((await send('forged')).statusCode, 401, name);
      t.strictSame((await send(sign(payload))).json(), { body: expected }, name);
    }
  });
}

t.test('it runs even for an empty body of a type that the route does not take', async (t) => {
  const app = await createApp(t);
  PARSERS['catch-all buffer'](app);
  app.post('/', { schema: { body: Named.with({ optional: true }) } }, show);
  t.equal((await post(app, 'image/png')).statusCode, 401);
});

t.test('the app’s parser runs alone, and its result is validated', async (t) => {
  const app = await createApp(t);
  const fromLatin1 = (text) => text.replace(/%(..)/g, (_, hex) => String.fromCharCode(`0x${hex}`));
  app.addContentTypeParser(FORM, { parseAs: 'string' }, async (_request, text) => ({
    name: fromLatin1(text).split('=')[1] ?? [],
  }));
  app.addContentTypeParser(JSON_TYPE, { parseAs: 'buffer' }, async (_request, bytes) =>
    JSON.parse(bytes.toString('latin1')),
  );
  const content = { [FORM]: { schema: Named }, [JSON_TYPE]: { schema: Named } };
  app.post('/', { schema: { body: { content } } }, show);
  const expected = { body: { name: 'café' } };
  t.strictSame((await post(app, FORM, 'name=caf%E9')).json(), expected);
  for (const type of [JSON_TYPE, 'application/ld+json']) {
    t.strictSame((await post(app, type, latin1('{"name":"café"}'))).json(), expected, type);
  }
  t.match((await post(app, FORM, 'name')).json(), { errors: [{ pointer: '/name' }] });
});

t.test('a catch-all parser may parse the body, or leave it to Stipule', async (t) => {
  const parsers = {
    parses: async (_request, stream) => parseForm(await stream.toArray()),
    'returns the stream': async (_request, stream) => stream,
    'returns nothing': async () => undefined,
  };
  for (const [habit, parser] of Object.entries(parsers)) {
    const app = await createApp(t);
    app.addContentTypeParser('*', parser);
    app.post('/', { schema: { body: form(Named) } }, show);
    t.strictSame((await post(app, FORM, 'name=a')).json(), { body: { name: 'a' } }, habit);
  }
});

t.test('a parser that reads the stream and passes no bytes on is a 500', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser('*', async (_request, stream) => (await stream.toArray(), 'stored'));
  app.post('/form', { schema: { body: form(Named) } }, show);
  app.post('/bytes', { schema: { body: binary() } }, show);
  for (const [type, url] of [
    [FORM, '/form'],
    [BYTES, '/bytes'],
  ]) {
    t.equal((await post(app, type, 'name=a', url)).statusCode, 500, url);
    t.equal(app.lines.splice(0).findLast(({ err }) => err).err.code, 'STIPULE_BODY_ALREADY_READ');
  }
});

t.test('binary() gets the bytes that a buffering parser has checked', async (t) => {
  const app = await createApp(t);
  PARSERS.buffer(app, JSON_TYPE, lenientJson);
  app.post('/', { schema: { body: binary('*/*') } }, show);
  const headers = { 'content-type': JSON_TYPE, signature: sign('{}') };
  const send = (payload) => app.inject({ method: 'POST', url: '/', headers, payload });
  t.strictSame((await send('{}')).json(), { body: '7b7d' });
  t.equal((await send('[]')).statusCode, 401);
});

t.test('what a parser has read from the stream is not held to the app’s bodyLimit', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser(BYTES, async (_request, stream) =>
    Buffer.concat(await stream.toArray()),
  );
  app.post('/', { schema: { body: binary() } }, async ({ body }) => body.length);
  t.equal((await post(app, BYTES, Buffer.alloc(2_000_000))).json(), 2_000_000);
});

t.test('a parser’s bodyLimit holds, and the route’s comes first', async (t) => {
  for (const parseAs of ['buffer', 'string', undefined]) {
    const app = await createApp(t, {}, { bodyLimit: 2 });
    app.addContentTypeParser(BYTES, { parseAs, bodyLimit: 4 }, async () => undefined);
    app.post('/', { schema: { body: binary() } }, show);
    app.post('/more', { schema: { body: binary() }, bodyLimit: 5 }, show);
    t.strictSame((await post(app, BYTES, '1234')).json(), { body: '31323334' }, `${parseAs}`);
    t.equal((await post(app, BYTES, '12345')).statusCode, 413);
    t.equal((await post(app, BYTES, '12345', '/more')).statusCode, 200);
  }
});

t.test('binary() gives the bytes of the stream that a parser returns', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser(BYTES, (_request, stream, done) => done(null, stream));
  app.addContentTypeParser('image/png', async (_request, stream) => stream.pipe(createGunzip()));
  app.post('/', { schema: { body: binary('*/*') } }, show);
  t.strictSame((await post(app, BYTES, Readable.from(['a', 'b']))).json(), { body: '6162' });
  const headers = { 'content-type': 'image/png', 'content-encoding': 'gzip' };
  const response = await app.inject({ method: 'POST', url: '/', headers, payload: gzipSync('ab') });
  t.strictSame(response.json(), { body: '6162' });
});

/** A host that reads each body before the app does. */
const serverFactory = (handler) =>
  createServer(async (request, response) => {
    request.rawBody = Buffer.concat(await request.toArray());
    handler(request, response);
  });

t.test('a body that the host has already read arrives through the app’s parser', async (t) => {
  const app = await createApp(t, {}, { serverFactory });
  app.addContentTypeParser('*', (_request, { rawBody }, done) => done(null, rawBody));
  app.addContentTypeParser('image/png', (_request, _stream, done) => done(null));
  app.post('/buffer', { schema: { body: binary('*/*') } }, show);
  app.post('/form', { schema: { body: form(Named) } }, show);
  const body = binary('*/*', { stream: true, maxSize: 9 });
  app.post('/stream', { schema: { body } }, async (request) =>
    show({ body: Buffer.concat(await request.body.toArray()) }),
  );
  const origin = await listen(app);
  const send = (path, type, text) =>
    fetch(origin + path, { method: 'POST', headers: { 'content-type': type }, body: text });
  for (const path of ['/buffer', '/stream']) {
    t.strictSame(await (await send(path, BYTES, 'ab')).json(), { body: '6162' }, path);
    t.equal((await send(path, 'image/png', 'ab')).status, 500, 'a parser that passes nothing on');
  }
  t.strictSame(await (await send('/form', FORM, 'name=a')).json(), { body: { name: 'a' } });
});

t.test('so does a multipart body', async (t) => {
  const app = await createApp(t, {}, { serverFactory });
  app.addContentTypeParser('multipart/form-data', (_request, { rawBody }, done) =>
    done(null, rawBody),
  );
  const body = multipart(nested({ name: string(), file: upload({ storage: 'disk' }) }));
  app.post('/', { schema: { body } }, (request) => describeFiles(request.body));
  const answer = await fetch(await listen(app), {
    method: 'POST',
    headers: { 'content-type': MULTIPART },
    body: multipartBody(
      { name: 'name', value: 'a' },
      { name: 'file', value: 'b', filename: 'c', type: BYTES },
    ),
  });
  t.strictSame(await answer.json(), { name: 'a', file: { name: 'c', type: BYTES, text: 'b' } });
});

t.test('without such a parser it is a 500 that the log explains, and never hangs', async (t) => {
  const app = await createApp(t, {}, { serverFactory });
  const bodies = [
    [Named, 'application/json'],
    [form(Named), FORM],
    [multipart(Named), MULTIPART],
    [binary(), BYTES],
  ];
  bodies.forEach(([body], index) => app.post(`/${index}`, { schema: { body } }, show));
  const origin = await listen(app);
  for (const [index, [, type]] of bodies.entries()) {
    const request = { method: 'POST', headers: { 'content-type': type }, body: 'name=a' };
    t.equal((await fetch(`${origin}/${index}`, request)).status, 500, type);
    t.equal(app.lines.findLast(({ err }) => err).err.code, 'STIPULE_BODY_ALREADY_READ');
    app.lines.length = 0;
  }
});
