import { connect } from 'node:http2';
import { once } from 'node:events';
import { integer, nested } from '@stipule/core';
import { auth } from '@stipule/fastify/auth';
import t from 'tap';
import { assertProblem, createApp, listen } from '../support/app.js';
import { basic, bearer, sendHead, showPrincipal } from '../support/auth.js';

/** An app with one route under a scheme that accepts anything. `app.seen` has what `verify` got. */
async function createRecordingApp(t, sort, options, serverOptions) {
  const seen = [];
  const scheme = auth[sort]('main', { ...options, verify: (value) => seen.push(value) });
  const app = await createApp(t, {}, serverOptions);
  app.get('/', { schema: { auth: scheme } }, showPrincipal);
  return Object.assign(app, { seen });
}

const flows = { clientCredentials: { tokenUrl: '/token', scopes: {} } };

for (const [sort, options] of [
  ['bearer'],
  ['oauth2', { flows }],
  ['openIdConnect', { url: '/d' }],
]) {
  t.test(`${sort} reads a token, with the word in any case`, async (t) => {
    const app = await createRecordingApp(t, sort, options);
    for (const authorization of ['Bearer a.B-c', 'bearer 1|x==', 'BEARER   z']) {
      t.equal((await app.inject({ url: '/', headers: { authorization } })).statusCode, 200);
    }
    t.strictSame(app.seen, ['a.B-c', '1|x==', 'z']);
  });
}

t.test('a challenge has an error code only if a token was sent', async (t) => {
  const app = await createRecordingApp(t, 'bearer');
  const challengeFor = async (authorization) => {
    const answer = await app.inject({ url: '/', headers: authorization ? { authorization } : {} });
    assertProblem(t, answer, 401, /redentials/);
    return answer.headers['www-authenticate'];
  };
  for (const header of [undefined, 'Basic YTpi', 'Bearerx y', 'token']) {
    t.equal(await challengeFor(header), 'Bearer realm="main"');
  }
  for (const header of ['Bearer', 'Bearer  ', 'Bearer a b', 'Bearer a, Bearer b']) {
    t.equal(await challengeFor(header), 'Bearer realm="main", error="invalid_token"');
  }
  t.strictSame(app.seen, []);
});

t.test('a prefix replaces the word Bearer', async (t) => {
  const app = await createRecordingApp(t, 'bearer', { prefix: 'Token' });
  await app.inject({ url: '/', headers: { authorization: 'token a' } });
  const refused = await app.inject({ url: '/', headers: bearer('b') });
  t.equal(refused.headers['www-authenticate'], 'Token realm="main"');
  t.strictSame(app.seen, ['a']);
});

t.test('Basic credentials are UTF-8, and a password may hold colons or be empty', async (t) => {
  const app = await createRecordingApp(t, 'basic');
  for (const pair of ['Zoë:p:ä:ß', 'key:', ':token']) {
    await app.inject({ url: '/', headers: basic(pair) });
  }
  t.strictSame(app.seen.splice(0), [
    { username: 'Zoë', password: 'p:ä:ß' },
    { username: 'key', password: '' },
    { username: '', password: 'token' },
  ]);
  const unreadable = ['', ':', 'no colon', 'a:\0', 'a\n:b', Buffer.from([0x61, 0x3a, 0xe9])].map(
    basic,
  );
  const notBase64 = ['YTpi!', 'YTpiY', 'YT=pi'].map((text) => ({ authorization: `Basic ${text}` }));
  for (const headers of [...unreadable, ...notBase64, {}]) {
    const answer = await app.inject({ url: '/', headers });
    t.equal(answer.statusCode, 401);
    t.equal(answer.headers['www-authenticate'], 'Basic realm="main", charset="UTF-8"');
  }
  t.strictSame(app.seen, []);
});

const KEYS = {
  header: { good: { headers: { 'X-KEY': 'a b' } }, bad: [{ headers: { 'x-key': '' } }] },
  query: {
    good: { query: 'X-Key=a%20b' },
    bad: ['/?X-Key=', '/?X-Key', '/?X-Key=a&X-Key=a', '/?x-key=a'].map((url) => ({ url })),
  },
  cookie: {
    good: { headers: { cookie: 'other=X-Key; X-Key=a%20b; X-Key2=c' } },
    bad: ['X-Key=', 'X-Key=a; X-Key=b', 'x-key=a', 'a=X-Key=b'].map((cookie) => ({
      headers: { cookie },
    })),
  },
};

for (const [location, { good, bad }] of Object.entries(KEYS)) {
  t.test(
    `an API key in a ${location} reaches verify, unless it is empty or repeated`,
    async (t) => {
      const app = await createRecordingApp(t, 'apiKey', { in: location, key: 'X-Key' });
      t.equal((await app.inject({ url: '/', ...good })).statusCode, 200);
      for (const request of [...bad, {}]) {
        const answer = await app.inject({ url: '/', ...request });
        t.equal(answer.statusCode, 401);
        t.equal(answer.headers['www-authenticate'], 'ApiKey realm="main"');
      }
      t.strictSame(app.seen, ['a b']);
    },
  );

  t.test(`a key in a ${location} is not found on Object.prototype`, async (t) => {
    const app = await createApp(t);
    const scheme = auth.apiKey('main', { in: location, key: 'constructor', verify: () => true });
    app.get('/', { schema: { auth: [scheme, auth.anonymous] } }, showPrincipal);
    const answer = await app.inject({ url: '/?a=1', headers: { cookie: 'a=constructor' } });
    t.strictSame(answer.json(), { principal: null });
  });
}

t.test('a repeated key is refused although the query parser keeps only one', async (t) => {
  const querystringParser = (text) => Object.fromEntries(new URLSearchParams(text));
  const options = { querystringParser, routerOptions: { querystringParser } };
  const app = await createRecordingApp(t, 'apiKey', { in: 'query', key: 'k' }, options);
  t.equal((await app.inject('/?k=a&k=b')).statusCode, 401);
});

t.test('a repeated header is refused, although Node drops or joins the repeat', async (t) => {
  for (const [sort, options, line] of [
    ['bearer', {}, 'Authorization: Bearer a'],
    ['basic', {}, 'Authorization: Basic YTpi'],
    ['apiKey', { in: 'header', key: 'x-key' }, 'X-Key: a'],
    ['apiKey', { in: 'cookie', key: 'key' }, 'Cookie: key=a'],
  ]) {
    const app = await createRecordingApp(t, sort, options);
    const origin = await listen(app);
    t.equal(await sendHead(origin, ['GET / HTTP/1.1', line, line]), 401);
    t.equal(await sendHead(origin, ['GET / HTTP/1.1', line]), 200);
    t.equal(app.seen.length, 1);
  }
});

t.test('the same holds on HTTP/2', async (t) => {
  const serverOptions = { http2: true, forceCloseConnections: undefined };
  const app = await createRecordingApp(t, 'apiKey', { in: 'header', key: 'x-key' }, serverOptions);
  const client = connect(await listen(app));
  const statusFor = async (key) =>
    (await once(client.request({ 'x-key': key }).resume(), 'response'))[0][':status'];
  const statuses = [await statusFor('a'), await statusFor(['a', 'b'])];
  client.destroy();
  t.strictSame(statuses, [200, 401]);
});

t.test('a key in the query is no unknown key, and stays if the schema declares it', async (t) => {
  const app = await createApp(t);
  const scheme = auth.apiKey('main', { in: 'query', key: 'key', verify: () => true });
  const route = (fields) => ({
    schema: { auth: scheme, querystring: nested(fields, { unknownKeys: 'reject' }) },
  });
  app.get('/undeclared', route({ n: integer() }), async ({ query }) => query);
  app.get('/declared', route({ key: integer() }), async ({ query }) => query);
  t.strictSame((await app.inject('/undeclared?n=1&key=7')).json(), { n: 1 });
  t.strictSame((await app.inject('/declared?key=7')).json(), { key: 7 });
});
