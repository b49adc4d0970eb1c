import * as Schema from '@stipule/core';
import { binary, multipart, upload } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, createEchoApp, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';

const { integer, list, nested, string, test } = Schema;
const JSON_TYPE = 'application/json';

t.test('validationStatus is for invalid values, and not for an unreadable body', async (t) => {
  const seen = [];
  const onError = async (_request, _reply, error) => void seen.push(error.statusCode);
  const app = await createEchoApp(t, integer(), { validationStatus: 422 }, { onError });
  assertProblem(t, await post(app, JSON_TYPE, '"x"'), 422, /1 invalid value/);
  assertProblem(t, await post(app, JSON_TYPE, '{'), 400, /not valid JSON/);
  t.strictSame(seen, [422, 400]);
});

t.test('messages rewords the issues that it knows, for each request', async (t) => {
  function messages({ code, params, path, in: part }, { headers }) {
    if (headers['accept-language'] !== 'de') return undefined;
    if (code === 'min') return `${path.at(-1)} (${part}): mindestens ${params.min}`;
    return params.reason === 'gap' ? `Nummer ${params.index} fehlt` : undefined;
  }
  const app = await createApp(t, { messages });
  const schema = {
    querystring: nested({ ids: list(integer()) }),
    body: nested({ n: integer({ min: 3 }), s: string() }),
  };
  app.post('/', { schema }, async () => 'ok');
  async function messagesIn(language) {
    const request = { method: 'POST', url: '/?ids[1]=1', payload: { n: 1 } };
    const response = await app.inject({ ...request, headers: { 'accept-language': language } });
    return response.json().errors.map(({ message }) => message);
  }
  t.strictSame(await messagesIn('de'), [
    'Nummer 0 fehlt',
    'n (body): mindestens 3',
    's is required',
  ]);
  t.equal((await messagesIn('en'))[1], 'n must be at least 3');
});

t.test('messages that throws, or is async, is a 500', async (t) => {
  const fail = () => {
    throw new Error('Broken');
  };
  for (const messages of [fail, async () => fail(), () => 7]) {
    const app = await createEchoApp(t, integer(), { messages });
    t.equal((await post(app, JSON_TYPE, '"x"')).statusCode, 500);
  }
});

t.test('a handler that cannot answer after async work is a 500, and no rejection', async (t) => {
  const app = await createApp(t);
  const handler = (_request, reply) => void reply.header('location', '/users/Łukasz').send({});
  const returning = (_request, reply) => (reply.header('location', '/users/Łukasz'), {});
  const later = nested({}, { tests: [test('later', async () => true)] });
  const bodies = {
    [JSON_TYPE]: [later, '{}'],
    [MULTIPART]: [
      multipart(nested({ f: upload() })),
      multipartBody({ name: 'f', filename: 'f', value: 'x' }),
    ],
    'a/b': [binary('a/b'), 'x'],
  };
  const cases = Object.entries(bodies).flatMap((body) =>
    [handler, returning].map((one) => [body, one]),
  );
  for (const [index, [[, [body]], one]] of cases.entries()) {
    app.post(`/${index}`, { schema: { body } }, one);
  }
  for (const [index, [[type, [, payload]]]] of cases.entries()) {
    t.equal((await post(app, type, payload, `/${index}`)).statusCode, 500, type);
  }
});
