import * as Schema from '@stipule/core';
import { binary, form, multipart } from '@stipule/fastify';
import t from 'tap';
import { createApp, listen } from '../support/app.js';
import { startBody, until } from '../support/connections.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';
import { FORM } from '../support/readers.js';

const { integer, nested, string } = Schema;
const Payment = nested({ amount: integer() });
const content = (type, schema) => ({ content: { [type]: { schema } } });

/** Each text is the start of a longer body, and would be valid by itself. */
const CASES = {
  form: [{ body: form(Payment) }, FORM, 'amount=10'],
  json: [{ body: integer() }, 'application/json', '10'],
  text: [{ body: content('text/plain', string()) }, 'text/plain', '10'],
  bytes: [{ body: binary('image/*') }, 'image/png', '10'],
  stream: [{ body: binary('image/*', { stream: true, maxSize: 99 }) }, 'image/png', '10'],
  parsed: [{ body: content('text/csv', string()) }, 'text/csv', '10'],
  parsedBytes: [{ body: binary('text/csv') }, 'text/csv', '10'],
  multipart: [
    { body: multipart(Payment) },
    MULTIPART,
    multipartBody({ name: 'amount', value: '1' }),
  ],
  foreign: [{ querystring: nested({}), body: { type: 'integer' } }, 'application/json', '10'],
  undeclared: [{ querystring: nested({}) }, 'text/plain', '10'],
};

for (const http2 of [true, false]) {
  t.test(`${http2 ? 'HTTP/2' : 'HTTP/1.1'}: a body cut short reaches no handler`, async (t) => {
    const app = await createApp(t, {}, { http2 });
    const started = new Set();
    const outcomes = new Map();
    app.addHook('preParsing', async ({ url }) => void started.add(url));
    app.addHook('onError', async ({ url }) => void outcomes.set(url, 'refused'));
    app.addContentTypeParser('text/csv', (_request, stream, done) => {
      let text = '';
      stream.on('data', (chunk) => (text += chunk)).on('error', done);
      stream.on('end', () => done(null, text));
    });
    for (const [name, [schema]] of Object.entries(CASES)) {
      app.post(`/${name}`, { schema }, async ({ url, body }) => {
        if (name === 'stream') await body.toArray();
        outcomes.set(url, 'handled');
        return 'ok';
      });
    }
    const origin = await listen(app);
    for (const [name, [, type, text]] of Object.entries(CASES)) {
      const path = `/${name}`;
      const drop = await startBody(origin, { path, type, text, http2 });
      await until(() => started.has(path));
      drop();
      await until(() => outcomes.has(path));
      t.equal(outcomes.get(path), 'refused', name);
    }
  });
}
