import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as Schema from '@stipule/core';
import { form, multipart, upload } from '@stipule/fastify';
import fc from 'fast-check';
import qs from 'qs';
import t from 'tap';
import { createApp, faultsOf, post } from '../support/app.js';
import { BOUNDARY, MULTIPART, multipartBody, partHead } from '../support/multipart.js';
import { createReaders, FORM } from '../support/readers.js';

const { integer, lazy, list, nested, oneOf, record, string, union } = Schema;
const KIBIBYTE = 1024;
const LARGEST_ANSWER = 64 * KIBIBYTE;
const LARGEST_LOG = 256 * KIBIBYTE;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const Choice = oneOf(Array.from({ length: 500 }, (_, index) => `choice-${index}`));
const Tree = record(string(), union([list(Choice), lazy(() => Tree)]));
const Flat = record(string({ maxLength: 300 }), list(Choice));

async function createLoggingApp(t) {
  const log = { size: 0 };
  const stream = { write: (line) => (log.size += Buffer.byteLength(line)) };
  const app = await createApp(t, { logging: true }, { logger: { level: 'trace', stream } });
  const bodies = { lists: record(string(), list(integer())), tree: Tree };
  bodies.closed = nested({}, { unknownKeys: 'reject' });
  for (const [name, schema] of Object.entries(bodies)) {
    const types = ['application/json', FORM, 'multipart/form-data'];
    const content = Object.fromEntries(types.map((type) => [type, { schema }]));
    const parts = { params: Flat, querystring: schema, headers: Flat, cookies: Flat };
    app.post(`/${name}/:p`, { schema: { ...parts, body: { content } } }, async () => 'ok');
  }
  return { app, log };
}

const ENCODERS = {
  'application/json': JSON.stringify,
  [FORM]: (value) => qs.stringify(value, { arrayFormat: 'brackets' }),
  [MULTIPART]: (value) =>
    multipartBody(
      ...Object.entries(value).map(([name, member]) => ({
        name: encodeURIComponent(name).slice(0, 8000),
        value: JSON.stringify(member),
      })),
    ),
};

const attack = fc.record({
  route: fc.constantFrom('lists', 'tree', 'closed'),
  type: fc.constantFrom(...Object.keys(ENCODERS)),
  character: fc.constantFrom('k', '\u0001', '~', '"', '😀', '[', '%'),
  keyLength: fc.constantFrom(1, 200, 300, 5000, 100_000),
  keys: fc.constantFrom(1, 3, 150),
  depth: fc.constantFrom(1, 4, 100),
  items: fc.constantFrom(1, 120),
});

function valueOf({ character, keyLength, keys, depth, items, type }, budget) {
  const copies = type === FORM ? keys * depth * items : keys + depth;
  const key = character.repeat(Math.max(1, Math.min(keyLength, budget / copies / 12)));
  const wrong = Array(Math.min(items, Math.ceil(900 / keys))).fill('x');
  let value = Object.fromEntries(Array.from({ length: keys }, (_, index) => [key + index, wrong]));
  for (let level = 1; level < depth; level++) value = { [key]: value };
  return value;
}

t.test('whatever the keys, the answer and the log stay within their bounds', async (t) => {
  const { app, log } = await createLoggingApp(t);
  const sizes = [];
  const property = fc.asyncProperty(attack, async (chosen) => {
    const { route, type, keyLength, items } = chosen;
    const name = '~'.repeat(Math.min(keyLength, 2000));
    const inQuery = valueOf({ ...chosen, type: FORM, depth: Math.min(chosen.depth, 4) }, 8000);
    log.size = 0;
    const response = await app.inject({
      method: 'POST',
      url: `/${route}/${'x,'.repeat(49)}?${ENCODERS[FORM](inQuery).slice(0, 8000)}`,
      headers: { 'content-type': type, [name]: 'x,'.repeat(items), cookie: `${name}=x` },
      payload: ENCODERS[type](valueOf(chosen, 1_000_000)),
    });
    sizes.push(response.rawPayload.length);
    const isRefused = [400, 413].includes(response.statusCode);
    return isRefused && response.rawPayload.length <= LARGEST_ANSWER && log.size <= LARGEST_LOG;
  });
  await fc.assert(property, { seed: 900, numRuns: 80, endOnFailure: true });
  t.ok(Math.max(...sizes) > LARGEST_ANSWER / 2, 'some requests come near the bound');
});

t.test('a long key is cut short in the error too', async (t) => {
  const app = await createApp(t);
  const schema = { body: record(string(), list(integer())) };
  app.post('/', { schema, attachValidation: true }, async ({ validationError: error }) => {
    const { message, stack, issues, validation } = error;
    return {
      size: JSON.stringify({ message, stack, issues, validation }).length,
      path: issues[0].path,
    };
  });
  const response = await post(app, undefined, { ['k'.repeat(900_000)]: Array(100).fill('x') });
  t.strictSame(response.json().path, [`${'k'.repeat(256)}…`, 0]);
  t.ok(response.json().size < LARGEST_LOG);
});

t.test('a part that cannot reach the handler is never held', async (t) => {
  const held = () => (collectGarbage(), collectGarbage(), process.memoryUsage().arrayBuffers);
  const shape = {
    photo: upload({ maxSize: 1000, optional: true }),
    note: string({ optional: true }),
    meta: nested({ n: integer() }, { optional: true }),
  };
  const app = await createApp(t);
  const route = (schema) => ({ schema: { body: multipart(schema) }, bodyLimit: 100_000_000 });
  app.post('/strip', route(nested(shape)), async ({ body }) => body);
  app.post('/reject', route(nested(shape, { unknownKeys: 'reject' })), async ({ body }) => body);
  const chunk = Buffer.alloc(1_000_000);

  async function send(url, head) {
    const before = held();
    let growth;
    async function* produce() {
      yield partHead(head);
      for (let count = 0; count < 9; count++) yield await nextTurn(chunk);
      growth = held() - before;
      yield `\r\n--${BOUNDARY}--\r\n`;
    }
    const response = await post(
      app,
      MULTIPART,
      Readable.from(produce(), { objectMode: false }),
      url,
    );
    t.ok(growth < 4_000_000, `${url} ${head.name}`);
    return faultsOf(response) ?? response.json();
  }
  t.strictSame(await send('/strip', { name: 'other', filename: 'a' }), {});
  t.strictSame(await send('/strip', { name: 'other' }), {});
  t.strictSame(await send('/strip', { name: 'meta[other]', filename: 'a' }), {});
  t.strictSame(await send('/strip', { name: 'note', filename: 'a' }), ['body /note type']);
  t.strictSame(await send('/reject', { name: 'other', filename: 'a' }), [
    'body /other unknownKeys',
  ]);
});

t.test('a hook still sees a short undeclared text, and kept keys keep their files', async (t) => {
  const app = await createApp(t);
  let token;
  const preValidation = async ({ body }) => void (token = body._csrf);
  const route = (options) => ({ schema: { body: multipart(nested({}, options)) }, preValidation });
  app.post('/strip', route({}), async ({ body }) => body);
  app.post('/keep', route({ unknownKeys: 'keep' }), ({ body }) => body.other.text());
  const body = multipartBody(
    { name: '_csrf', value: 't' },
    { name: 'other', filename: 'a', value: 'x' },
  );
  t.strictSame((await post(app, MULTIPART, body, '/strip')).json(), {});
  t.equal(token, 't');
  t.equal((await post(app, MULTIPART, body, '/keep')).body, 'x');
});

t.test(
  'a JSON part with thousands of mistakes is read only up to the limit on issues',
  async (t) => {
    let calls = 0;
    const counted = integer({ tests: [Schema.test('never', () => (calls++, false))] });
    const { parts } = await createReaders(t, nested({ rows: list(nested({ n: counted })) }));
    for (const row of [{ n: 1 }, '{"n":1}', '{']) {
      calls = 0;
      const issues = await parts({ name: 'rows', value: JSON.stringify(Array(20_000).fill(row)) });
      t.equal(issues.length, 100);
      t.ok(calls <= 101, `${calls} calls`);
    }
  },
);

t.test('an integer as a key costs no more memory than any other', async (t) => {
  const app = await createApp(t, {}, { logger: false });
  const body = form(nested({ a: Schema.any() }, { raw: true }));
  const heapUsed = () => (collectGarbage(), process.memoryUsage().heapUsed);
  app.post('/', { schema: { body } }, async (request) => [heapUsed(), typeof request.body.a.k9]);
  async function heapWith(key) {
    const fields = Array.from({ length: 1000 }, (_, index) => `a[k${index}]${key.repeat(4)}=1`);
    const [size, type] = (await post(app, FORM, fields.join('&'))).json();
    t.equal(type, 'object');
    return size;
  }
  const usual = await heapWith('[abcd]');
  t.ok((await heapWith('[1000]')) - usual < 5_000_000);
});
