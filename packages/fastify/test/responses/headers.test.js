import cookie from '@fastify/cookie';
import FastifyOtel from '@fastify/otel';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { integer, list, nested, string, test } from '@stipule/core';
import stipule, { empty, response } from '@stipule/fastify';
import t from 'tap';
import { createApp, createBareApp, listen } from '../support/app.js';
import { serve, throwing } from '../support/responses.js';

const User = nested({ name: string() });
const row = { name: 'Ada', hash: 'secret' };
const BAD_LOCATION = '/users/Łukasz';
const slowOnSend = (app) =>
  app.addHook('onSend', (_request, _reply, _payload, done) => void setImmediate(done));

const headers = { 'X-Total': integer(), 'x-tags': list(string(), { optional: true }) };
const counted = response(User, { headers });

t.test('a declared header that is missing or wrong is a 500', async (t) => {
  for (const [sent, path] of [
    [{}, '/x-total'],
    [{ 'x-total': 'many' }, '/x-total'],
  ]) {
    const send = (reply) => reply.headers(sent).send({ name: 'Ada' });
    const log = [{ issues: [{ path, code: 'header' }] }];
    t.match(await serve(t, { 200: counted }, send), { statusCode: 500, log });
    const logMode = { options: { responses: 'log' } };
    t.match(await serve(t, { 200: counted }, send, logMode), { statusCode: 200, log });
    const failed = await serve(t, { 409: counted }, (reply) => send(reply.code(409)));
    t.match(failed, { statusCode: 409, log });
  }
  const right = (reply) =>
    reply.headers({ 'x-total': 2, 'x-tags': ['a', 'b'] }).send({ name: 'Ada' });
  const answer = await serve(t, { 200: counted }, right);
  t.strictSame([answer.statusCode, answer.log], [200, []]);
});

t.test('a declared header may come from a plugin’s onSend hook, or a Response', async (t) => {
  const signedIn = { 204: response(empty(), { headers: nested({ 'set-cookie': string() }) }) };
  const setUp = (app) => app.register(cookie);
  const sends = [
    (reply) => reply.setCookie('a', '1').setCookie('b', '2').code(204).send(),
    (reply) => reply.send(new Response(null, { status: 204, headers: { 'set-cookie': 'a=1' } })),
  ];
  for (const send of sends) {
    t.equal((await serve(t, signedIn, send, { setUp })).statusCode, 204);
  }
});

t.test('the span of @fastify/otel has the status that the client gets', async (t) => {
  for (const isFirst of [true, false]) {
    const exporter = new InMemorySpanExporter();
    const tracing = new FastifyOtel();
    tracing.setTracerProvider(
      new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
    );
    const app = createBareApp(t);
    const plugins = [tracing.plugin(), stipule];
    for (const plugin of isFirst ? plugins : plugins.reverse()) await app.register(plugin);
    const schema = { response: { 200: counted } };
    const onSend = async (_request, reply) => void reply.header('x-total', 1);
    app.get('/missing', { schema }, async () => row);
    app.get('/late', { schema, onSend }, async () => row);
    app.get('/upstream', { schema }, throwing(Object.assign(new Error('No'), { status: 401 })));

    const statuses = [];
    for (const url of ['/missing', '/late', '/upstream']) {
      statuses.push((await app.inject(url)).statusCode);
    }
    const spans = exporter.getFinishedSpans().filter(({ name }) => name === 'request');
    t.strictSame(statuses, [500, 200, 500]);
    t.strictSame(
      spans.map(({ attributes }) => attributes['http.response.status_code']),
      statuses,
    );
  }
});

t.test('a header that HTTP cannot carry is a 500, after an async validation too', async (t) => {
  const app = await createApp(t);
  const body = nested({}, { tests: [test('free', async () => true)] });
  app.post('/', { schema: { body } }, (_request, reply) => {
    reply.header('location', BAD_LOCATION);
    return 'made';
  });
  const answer = await fetch(await listen(app), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{}',
  });
  t.strictSame([answer.status, answer.statusText], [500, 'Internal Server Error']);
  t.match(await answer.json(), { status: 500 });
});

const BAD_SENDS = {
  'a value': (reply) => reply.header('location', BAD_LOCATION).send(row),
  'a name': (reply) => reply.header('no spaces', 'a').send(row),
  'one of several cookies': (reply) => reply.header('set-cookie', ['a=1', 'b=\n']).send(row),
  'a redirect': (reply) => reply.redirect(BAD_LOCATION),
  'a 204': (reply) => reply.header('x-name', 'Ł').code(204).send(),
};

for (const [name, send] of Object.entries(BAD_SENDS)) {
  t.test(`a bad header in ${name} is a 500, from a timer and behind a slow hook`, async (t) => {
    const answer = await serve(t, { 200: User }, (reply) => setImmediate(send, reply), {
      setUp: slowOnSend,
    });
    t.match(answer, { statusCode: 500, log: [{ issues: [{ code: 'header' }] }] });
  });
}

t.test('a bad header is left out of an error, which keeps its status', async (t) => {
  const error = Object.assign(new Error('No'), { statusCode: 409, headers: { 'x-name': 'Ł' } });
  for (const send of [
    throwing(error),
    (reply) => reply.code(409).header('x-name', 'Ł').send(row),
  ]) {
    const answer = await serve(t, { 200: User }, send, { setUp: slowOnSend });
    t.strictSame([answer.statusCode, answer.headers['x-name']], [409, undefined]);
  }
});

t.test('the 500 of a violation keeps no header of the withheld response', async (t) => {
  const withheld = {
    expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
    'last-modified': 'Thu, 01 Jan 2015 00:00:00 GMT',
    location: '/users/1',
    etag: '"1"',
    link: '</next>; rel="next"',
    'content-language': 'pl',
    'content-range': 'items 0-1/2',
    'cdn-cache-control': 'max-age=60',
    'vercel-cdn-cache-control': 'max-age=60',
    trailer: 'x-checksum',
    'x-total': '2',
  };
  const responses = { 200: response(User, { headers: { 'X-Total': integer() } }) };
  const { headers } = await serve(t, responses, (reply) => {
    reply.raw.setHeader('content-location', '/users/1');
    reply.headers({
      ...withheld,
      'cache-control': 'max-age=60',
      'access-control-allow-origin': '*',
    });
    reply.send({});
  });
  t.strictSame(
    [...Object.keys(withheld), 'content-location'].filter((name) => name in headers),
    [],
  );
  t.match(headers, { 'cache-control': /^no-store$/, 'access-control-allow-origin': '*' });
});
