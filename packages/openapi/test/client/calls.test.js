// Calls through a `fetch` of the test's own, for documents and answers that no Stipule app gives.
import t from 'tap';
import { documentOf, importClient, json, object, ref } from '../support/client.js';

const [STRING, NUMBER] = [{ type: 'string' }, { type: 'number' }];
const DATE = { ...STRING, 'x-stipule-type': 'date' };
const ISO = '2026-01-31T09:30:00.000Z';
const REFUSED = { name: 'TypeError', message: /would not arrive as it was given/ };

/** The method of an operation, which records its requests and gets the next of `answers`. */
async function methodOf(operation, { path = '/', others, schemas, more, options } = {}) {
  const paths = {
    [path]: { post: { operationId: 'call', responses: { 204: {} }, ...operation } },
    ...others,
  };
  const module = await importClient(documentOf(paths, schemas, more));
  const [requests, answers] = [[], []];
  const fetch = async (url, init) => {
    requests.push({ ...init, url, headers: Object.fromEntries(new Headers(init.headers)) });
    return answers.shift() ?? new Response(null, { status: 204 });
  };
  const { call } = module.createClient({ baseUrl: 'http://api.test/v1/', fetch, ...options });
  const send = async (...given) => call(...given).then(() => requests.at(-1));
  const receive = (body, type, status = 200) => {
    answers.push(new Response(body, { status, headers: type && { 'content-type': type } }));
    return call();
  };
  return { ...module, send, receive, requests };
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

t.test("each style is written as OpenAPI's table shows it", async (t) => {
  const values = [
    [STRING, 'blue'],
    [{ items: STRING }, ['a', 'b']],
    [object({ R: NUMBER, G: NUMBER }), { R: 1, G: 2 }],
  ];
  for (const [location, style, explode, ...expected] of [
    ['path', 'simple', false, 'blue', 'a,b', 'R,1,G,2'],
    ['path', 'simple', true, 'blue', 'a,b', 'R=1,G=2'],
    ['path', 'label', false, '.blue', '.a,b', '.R,1,G,2'],
    ['path', 'label', true, '.blue', '.a.b', '.R=1.G=2'],
    ['path', 'matrix', false, ';c=blue', ';c=a,b', ';c=R,1,G,2'],
    ['path', 'matrix', true, ';c=blue', ';c=a;c=b', ';R=1;G=2'],
    ['query', undefined, undefined, '?c=blue', '?c=a&c=b', '?R=1&G=2'],
    ['query', 'form', false, '?c=blue', '?c=a,b', '?c=R,1,G,2'],
    ['query', 'spaceDelimited', false, '?c=blue', '?c=a%20b', '?c=R%201%20G%202'],
    ['query', 'pipeDelimited', false, '?c=blue', '?c=a|b', '?c=R|1|G|2'],
    ['query', 'deepObject', true, '?c=blue', '?c%5B0%5D=a&c%5B1%5D=b', '?c%5BR%5D=1&c%5BG%5D=2'],
  ]) {
    for (const [index, [schema, c]] of values.entries()) {
      const parameters = [{ name: 'c', in: location, style, explode, schema }];
      const { send } = await methodOf({ parameters }, { path: location === 'path' ? '/{c}' : '/' });
      const { url } = await send({ [location === 'path' ? 'params' : 'query']: { c } });
      t.equal(url, `http://api.test/v1/${expected[index]}`);
    }
  }
  const { send } = await methodOf(
    { parameters: [{ name: 'c', in: 'query', ...json({}) }] },
    { path: '/#twin' },
  );
  t.equal((await send({ query: { c: [1] } })).url, 'http://api.test/v1/?c=%5B1%5D');
});

t.test('a path parameter cannot lead to another route', async (t) => {
  const others = {
    '/users/all/{page}': { post: {} },
    '/users/{name}.json/{page}': { post: {} },
    '/users/you/photo': { post: {} },
    '/users/me/{from}-{to}': { post: {} },
    '/users/you/{from}-{to}': { get: {} },
  };
  const { send, requests } = await methodOf({}, { path: '/users/{name}/{from}-{to}', others });
  const params = { name: 'you', from: 'a/../b?#', to: '%2e-' };
  for (const name of ['..', '.', '', 'me', 'all', 'a.json', undefined]) {
    await t.rejects(send({ params: { ...params, name } }), REFUSED);
  }
  await t.rejects(send({ params: { ...params, from: 'a-b' } }), REFUSED);
  t.strictSame(requests, []);
  t.equal((await send({ params })).url, 'http://api.test/v1/users/you/a%2F..%2Fb%3F%23-%252e-');
});

t.test('a value that has no spelling is refused before anything is sent', async (t) => {
  const parameters = [
    { name: 'id', in: 'query', schema: { anyOf: [{ type: 'integer' }, STRING] } },
    { name: 'since', in: 'query', schema: { anyOf: [DATE, STRING] } },
    { name: 'note', in: 'query', schema: { type: ['string', 'null'] } },
    { name: 'tags', in: 'header', schema: { items: STRING } },
  ];
  const { send, requests } = await methodOf({ parameters, requestBody: json({}) });
  const bodies = [
    NaN,
    [Infinity],
    { at: new Date(NaN) },
    new Map([[1, 2]]),
    { file: new Blob([]) },
  ];
  for (const input of [
    { query: { id: '5' } },
    { query: { since: ISO } },
    { query: { note: null } },
    ...[['a,b'], ['a '], ['a"', 'b"'], []].map((tags) => ({ headers: { tags } })),
    ...bodies.map((body) => ({ body })),
  ]) {
    await t.rejects(send(input), REFUSED);
  }
  t.strictSame(requests, []);
  const sent = await send({
    query: { id: '5a', note: 'null' },
    body: [1n, Buffer.from('hi'), new Date(ISO), null],
  });
  t.match(sent, { url: /\?id=5a&note=null$/, body: `["1","aGk=","${ISO}",null]` });
});

t.test('a body is labelled with a type that the operation takes', async (t) => {
  const content = { 'image/png': {}, 'video/*': {}, 'text/csv; charset=utf-8': {} };
  const { send } = await methodOf({ requestBody: { content } });
  const typeOf = async (input) => (await send(input)).headers['content-type'];
  t.equal(await typeOf({ body: new Blob([]) }), 'image/png');
  t.equal(await typeOf({ body: new Blob([], { type: 'video/mp4' }) }), 'video/mp4');
  t.equal(
    await typeOf({
      body: new Blob([], { type: 'application/vnd.ms-excel' }),
      contentType: 'text/csv',
    }),
    'text/csv',
  );
  t.equal(await typeOf({}), undefined);
});

t.test('credentials go only to the operations that ask for them', async (t) => {
  const securitySchemes = {
    token: { type: 'oauth2' },
    login: { type: 'http', scheme: 'basic' },
    app: { type: 'apiKey', in: 'query', name: 'app id' },
    key: { type: 'apiKey', in: 'header', name: 'X-Key' },
    session: { type: 'apiKey', in: 'cookie', name: 'sid' },
  };
  const all = {
    token: async () => 't',
    login: { username: 'zoë', password: 'a:b' },
    app: 'a&',
    key: () => 'k',
    session: 's;',
  };
  const sent = async (security, auth = all) => {
    const more = { security: [{ token: [] }], components: { securitySchemes } };
    const { url, headers } = await (
      await methodOf({ security }, { more, options: { auth } })
    ).send();
    return { ...headers, ...Object.fromEntries(new URL(url).searchParams) };
  };
  t.strictSame(await sent(undefined), { authorization: 'Bearer t' });
  t.strictSame(await sent([]), {});
  t.strictSame(await sent([{}, { login: [] }, { token: [] }]), {
    authorization: `Basic ${Buffer.from('zoë:a:b').toString('base64')}`,
  });
  const pairFirst = [{ app: [], key: [] }, { session: [] }];
  t.strictSame(await sent(pairFirst), { 'app id': 'a&', 'x-key': 'k' });
  t.strictSame(await sent(pairFirst, { ...all, key: () => null }), { cookie: 'sid=s%3B' });
  await t.rejects(sent([{ login: [] }], { login: { username: 'a:b', password: '' } }), REFUSED);
});

t.test("a call's headers come over the client's, and its other settings reach fetch", async (t) => {
  const parameters = ['A', 'B'].map((name) => ({ name, in: 'header', schema: NUMBER }));
  const { send } = await methodOf(
    { parameters },
    { options: { headers: { a: '0', b: '0', c: '0' } } },
  );
  const sent = await send(
    { headers: { A: 1, B: 1 } },
    { headers: new Headers({ b: '2' }), credentials: 'include', method: 'GET' },
  );
  t.match(sent, { headers: { a: '1', b: '2', c: '0' }, credentials: 'include', method: 'POST' });
});

t.test('an answer that is not declared is a problem with its status', async (t) => {
  const { receive, unwrap, ApiError } = await methodOf({
    responses: { 200: json(NUMBER), 409: json(object({ at: DATE })) },
  });
  const problem = (status, more) => ({
    type: 'about:blank',
    title: 'Unexpected response',
    status,
    code: undefined,
    ...more,
  });
  for (const [body, type, status, shown = status] of [
    ['<html>', 'text/html', 502],
    // With 200, the types would promise data.
    ['<html>', 'text/html', 200, 0],
    ['{', 'application/json', 200, 0],
    ['null', 'application/json', 409],
    ['1', 'application/json', 201],
    ['<html>', 'text/html', 409],
    [null, undefined, 304],
  ]) {
    const { response, ...result } = await receive(body, type, status);
    t.strictSame(
      [result, response.status],
      [{ ok: false, status: shown, error: problem(status) }, status],
    );
  }
  t.equal(
    await (await receive('<html>', 'text/html', 502)).response.text(),
    '<html>',
    'its body can still be read',
  );
  const slow = await receive(
    '{"title":"Slow down","detail":"Wait","code":"Slow"}',
    'application/problem+json',
    429,
  );
  t.strictSame(slow.error, problem(429, { title: 'Slow down', detail: 'Wait' }));

  t.equal(unwrap(await receive('1', 'Application/vnd.api+JSON; charset=utf-8')), 1);
  t.throws(() => unwrap(slow), { name: 'ApiError', message: '429 Wait', status: 429 });
  const thrown = await unwrap(receive(`{"at":"${ISO}"}`, 'application/json', 409)).catch(
    (error) => error,
  );
  t.ok(thrown instanceof ApiError);
  t.strictSame(thrown.error, { at: new Date(ISO) });
});

t.test('a network failure rejects, also in the middle of a body', async (t) => {
  const failure = new TypeError('fetch failed');
  await t.rejects(
    (await methodOf({}, { options: { fetch: () => Promise.reject(failure) } })).send(),
    failure,
  );
  const { receive } = await methodOf({ responses: { 200: json(NUMBER) } });
  await t.rejects(
    receive(new ReadableStream({ pull: (stream) => stream.error(failure) }), 'application/json'),
    failure,
  );
});

t.test('a body of which the document says nothing is read by its type', async (t) => {
  const { receive } = await methodOf({ responses: undefined });
  t.strictSame((await receive('[1]', 'application/json')).data, [1]);
  t.equal((await receive('[1]', 'text/plain')).data, '[1]');
  t.type((await receive('[1]', 'image/png')).data, Blob);
  t.match(await receive(null, undefined, 204), { ok: true, data: undefined });
});

t.test('only the marked places are restored, whatever their keys', async (t) => {
  const schema = {
    properties: Object.fromEntries([
      ['__proto__', DATE],
      ['text', STRING],
    ]),
    patternProperties: { '^n': { ...STRING, 'x-stipule-type': 'bigint' }, '^s': STRING },
    additionalProperties: DATE,
  };
  const { receive } = await methodOf({ responses: { 200: json(schema) } });
  const { data } = await receive(
    `{"__proto__":"${ISO}","text":"${ISO}","n":"1","s":"1","constructor":"${ISO}"}`,
    'application/json',
  );
  const date = new Date(ISO);
  t.strictSame(Object.entries(data), [
    ['__proto__', date],
    ['text', ISO],
    ['n', 1n],
    ['s', '1'],
    ['constructor', date],
  ]);
});

t.test('bounds and lengths tell the members of a union apart', async (t) => {
  const date = new Date(ISO);
  const read = async (anyOf, value) => {
    const { receive } = await methodOf({ responses: { 200: json({ anyOf }) } });
    return (await receive(JSON.stringify(value), 'application/json')).data;
  };
  t.strictSame(await read([{ ...STRING, maxLength: 3 }, DATE], ISO), date);
  for (const [first, fitting, other] of [
    [{ ...NUMBER, maximum: 3 }, 3, 4],
    [{ ...NUMBER, exclusiveMinimum: 3 }, 4, 3],
    [{ ...NUMBER, minimum: 3, exclusiveMinimum: true }, 4, 3],
    [{ type: 'integer' }, 1, 1.5],
    [{ ...STRING, maxLength: 1 }, '😀', 'ab'],
    [{ ...STRING, minLength: 2 }, 'ab', 'a'],
    [{ type: 'array', maxItems: 1 }, [1], [1, 2]],
    [{ type: 'array', minItems: 1 }, [1], []],
  ]) {
    const members = [object({ at: STRING, n: first }), { properties: { at: DATE, n: {} } }];
    t.strictSame(await read(members, { at: ISO, n: fitting }), { at: ISO, n: fitting });
    t.strictSame(await read(members, { at: ISO, n: other }), { at: date, n: other });
  }
});

t.test('unions inside unions are decoded without trying every combination', async (t) => {
  const member = (name) => ({ properties: { next: ref('Node'), [name]: DATE } });
  const { receive } = await methodOf(
    { responses: { 200: json(ref('Node')) } },
    { schemas: { Node: { anyOf: ['a', 'b', 'c'].map(member) } } },
  );
  const nest = (leaf, depth) =>
    depth === 0 ? { b: leaf } : { next: nest(leaf, depth - 1), c: leaf };
  const { data } = await receive(JSON.stringify(nest(ISO, 100)), 'application/json');
  t.strictSame(data, nest(new Date(ISO), 100));
});

t.test('events are read however the stream is cut into chunks', async (t) => {
  const event = (name, data) => object({ event: { const: name }, data });
  const itemSchema = {
    oneOf: [
      event('message', STRING),
      event('sent', { ...STRING, contentMediaType: 'application/json', contentSchema: DATE }),
    ],
  };
  const { receive } = await methodOf({
    responses: { 200: { content: { 'text/event-stream': { itemSchema } } } },
  });
  const read = async (text, size) => {
    const bytes = Buffer.from(text);
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    return collect(
      (
        await receive(
          new ReadableStream({
            start: (stream) => (chunks.forEach((chunk) => stream.enqueue(chunk)), stream.close()),
          }),
          'text/event-stream',
        )
      ).data,
    );
  };
  const text = `\ufeff: hello\r\n\r\ndata:é\u2028\r\ndata\r\ndata:  b\r\n\r\nevent: new\ndata: 1\n\nevent: sent\n\nid: 7\rretry: 5\revent: sent\rdata: "${ISO}"\r\r`;
  const expected = [
    { event: 'message', data: 'é\u2028\n\n b' },
    { event: 'sent', data: new Date(ISO), id: '7', retry: 5 },
  ];
  for (const size of [1, 2, 3, 1000]) t.strictSame(await read(text, size), expected);
  for (const rest of ['ev', 'data: a', 'data: a\n']) {
    await t.rejects(read(text + rest, 1000), { message: 'The stream was cut.' });
  }
});

t.test('JSON Lines may have blank lines, CRLF and no last line end', async (t) => {
  const { receive } = await methodOf({
    responses: { 200: { content: { 'application/x-ndjson': { schema: { items: DATE } } } } },
  });
  const read = async (text) => collect((await receive(text, 'application/x-ndjson')).data);
  t.strictSame(await read(`"${ISO}"\r\n\r\n"${ISO}"`), [new Date(ISO), new Date(ISO)]);
  await t.rejects(read(`"${ISO}"\n"2026`), SyntaxError);
});
