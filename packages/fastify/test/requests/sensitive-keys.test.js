import * as Schema from '@stipule/core';
import { upload } from '@stipule/fastify';
import t from 'tap';
import { createApp, faultsOf, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';
import { FORM } from '../support/readers.js';

const { integer, list, nested, record, string } = Schema;

const Keys = record(string(), list(nested({ uses: integer() })), { sensitive: true });
const Files = record(string(), upload({ maxSize: 1 }), { sensitive: true });
const optional = (schema) => schema.with({ optional: true });

async function send(t, schema, type, payload) {
  const app = await createApp(t, { logging: true });
  app.post(
    '/',
    { schema: { body: { content: { [type.split(';')[0]]: { schema } } } } },
    () => 'ok',
  );
  const answer = await post(app, type, payload);
  t.notMatch(answer.body + JSON.stringify(app.lines), /SECRET/);
  return answer;
}

const Account = nested({ keys: Keys, open: optional(record(string(), list(integer()))) });

t.test('the keys of a sensitive record stay out of the issues with a form', async (t) => {
  const faults = {
    'keys[SECRET][0][uses]=x': 'body /keys/[hidden]/0/uses type',
    'keys[SECRET][3][uses]=1': 'body /keys/[hidden] style',
    'keys[SECRET][a]=1&keys[SECRET][b]=1&keys[SECRET][0]=1': 'body /keys/[hidden] style',
    'keys[SECRET]=1&keys[SECRET][0]=1': 'body /keys/[hidden] style',
    'keys[SECRET]={': 'body /keys/[hidden] json',
    'open[plain][3]=1': 'body /open/plain style',
  };
  for (const [payload, fault] of Object.entries(faults)) {
    t.strictSame(faultsOf(await send(t, Account, FORM, payload)), [fault], payload);
  }
  t.strictSame(faultsOf(await send(t, Keys, FORM, 'SECRET[3][uses]=1')), ['body /[hidden] style']);
});

t.test('and out of the message for a body that cannot be read', async (t) => {
  const detailOf = async (...request) => (await send(t, ...request)).json().detail;
  t.match(await detailOf(Account, FORM, 'keys[SECRET]=%'), 'The field "keys[hidden]" has bad');
  t.match(await detailOf(Account, FORM, 'keys[SECRET=%'), 'The field "keys[hidden]" has bad');
  t.match(await detailOf(Account, FORM, 'open[plain]=%'), 'The field "open[plain]" has bad');
  const large = multipartBody({ name: 'SECRET', value: 'ab', filename: 'a' });
  t.match(await detailOf(Files, MULTIPART, large), 'The file "[hidden]" is larger');
});
