import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as Schema from '@stipule/core';
import {
  binary,
  defineError,
  empty,
  jsonLines,
  problem,
  Problem,
  toProblem,
} from '@stipule/fastify';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import t from 'tap';
import { createApp } from '../support/app.js';

const { date, integer, list, nested, oneOf, string } = Schema;
const SEED = Number(process.env.ANSWERS_SEED ?? 1);
const APPS = Number(process.env.ANSWERS_APPS ?? 12);
const SECRET = 'marked-secret';

const User = nested({ name: string({ minLength: 2 }), password: string({ writeOnly: true }) });
const Conflict = nested({ code: oneOf(['A']), hint: string() });
const Taken = defineError('Taken', { status: 409, title: 'Taken', fields: { until: date() } });
const Busy = defineError('Busy', { status: 409, title: 'Busy' });
const Down = defineError('Down', { status: 503, title: 'Down', fields: { by: User } });
const row = () => ({ name: 'Ada', password: SECRET, hash: SECRET });

const EMPTY = empty();
const BODIES = [
  User,
  list(User),
  Conflict,
  Problem,
  Schema.extend(Problem, { trace: integer() }),
  EMPTY,
  jsonLines(User),
  binary('image/*'),
  { content: { 'application/json': { schema: User }, 'text/html': { schema: oneOf(['<p>']) } } },
];
const STATUSES = [200, 201, 204, 206, 302, 304, 400, 404, 409, 422, 500, 503];
const TYPES = ['application/json', 'application/problem+json', 'text/html', 'image/png'];

const ERRORS = [
  () => new Error(SECRET),
  () => problem(404, 'No such user'),
  () => problem(409),
  () => new Taken({ until: new Date(0) }),
  () => new Taken({ until: SECRET }),
  () => new Down({ by: row() }),
  () => Object.assign(new Error('No'), { statusCode: 422, ...row() }),
  () => Object.assign(new Error(SECRET), { status: 401, headers: { 'x-key': SECRET } }),
  () => SECRET,
  row,
];

const PAYLOADS = [
  () => undefined,
  () => null,
  row,
  row,
  () => [row()],
  () => ({ name: { hash: SECRET } }),
  () => ({ code: 'A', hint: 'Retry', hash: SECRET }),
  () => ({ code: 'Z', hash: SECRET }),
  () => ({ title: 'No', status: 400, trace: 7, hash: SECRET }),
  () => ({
    get name() {
      throw new Error(SECRET);
    },
  }),
  () => '<p>',
  () => JSON.stringify(row()),
  () => Buffer.from(JSON.stringify(row())),
  () => Readable.from([JSON.stringify(row())], { objectMode: false }),
  () => Readable.from([row()]),
  () => createReadStream(new URL('missing', import.meta.url)),
  () => Response.json(row(), { status: 404 }),
  async function* () {
    yield row();
  },
  ...ERRORS.slice(0, 7).map((make) => () => toProblem(make())),
];

function createRandom(seed) {
  let state = seed;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (choices) => choices[Math.floor(next() * choices.length)];
  const chance = (odds) => next() < odds;
  return { pick, chance, some: (choices, odds) => choices.filter(() => chance(odds)) };
}

function randomSchema({ pick, chance, some }) {
  const keys = [
    pick([200, 200, 201, '2xx']),
    ...some([204, 404, 409, 500, '4xx', 'default'], 0.25),
  ];
  return {
    response: Object.fromEntries(keys.map((key) => [key, pick(BODIES)])),
    errors: some([Taken, Busy, Down], 0.4),
    ...(chance(0.3) && { querystring: nested({ n: integer({ optional: true }) }) }),
  };
}

function randomHandler({ pick, chance }) {
  const status = chance(0.6) ? pick(STATUSES) : undefined;
  const type = chance(0.2) ? pick(TYPES) : undefined;
  const isThrown = chance(0.2);
  const isLate = chance(0.3);
  const make = pick(isThrown ? ERRORS : PAYLOADS);
  function handler(reply) {
    if (status !== undefined) reply.code(status);
    if (type !== undefined) reply.type(type);
    if (isThrown) throw make();
    // From a timer, nothing would catch an exception.
    if (isLate) setImmediate(() => reply.send(make()));
    else reply.send(make());
  }
  return { handler, status, about: `${status} ${type} ${isThrown ? 'throws' : 'sends'} ${make}` };
}

const ERROR_HANDLERS = [
  undefined,
  async (error) => Promise.reject(error),
  (error, _request, reply) => reply.code(toProblem(error).status).send(toProblem(error)),
  (_error, _request, reply) => reply.code(409).send({ code: 'A', hint: 'Retry', hash: SECRET }),
];

/** Why the document does not list this answer; undefined if it does. */
function faultOf(ajv, document, { url, schema }, { statusCode, headers, body }) {
  const { responses } = document.paths[url].get;
  const keys = [statusCode, `${String(statusCode)[0]}XX`, statusCode === 206 && 200, 'default'];
  const key = keys.find((one) => one in responses);
  if (key === undefined) return 'the status is not listed';
  const { content = {} } = responses[key];
  const type = headers['content-type']?.split(';')[0];
  const isLines = type === 'application/jsonl';
  if (body === '' && !isLines) {
    const declared = [
      statusCode,
      String(key).toLowerCase(),
      `${String(statusCode)[0]}xx`,
      'default',
    ]
      .map((one) => schema.response[one])
      .find(Boolean);
    // A redirect, or a success that is not declared, may go without a body.
    const isUndeclared = statusCode < 400 && key === 'default';
    const mayBeEmpty = declared === EMPTY || isUndeclared || statusCode === 204;
    return mayBeEmpty ? undefined : 'the body is missing';
  }
  const listed = [type, `${type?.split('/')[0]}/*`].find((one) => one in content);
  if (listed === undefined) return `${type} is not listed under ${key}`;
  if (listed === 'image/*') return undefined;
  if (JSON.stringify([body, headers]).includes(SECRET)) return 'a secret is sent';

  const pointer = ['paths', url, 'get', 'responses', key, 'content', listed, 'schema']
    .map((part) => encodeURIComponent(String(part).replaceAll('/', '~1')))
    .join('/');
  const validate = ajv.getSchema(`document#/${pointer}`);
  const texts = isLines ? body.split('\n').slice(0, -1) : [body];
  const values = texts.map((text) => (type === 'text/html' ? text : JSON.parse(text)));
  if (!values.every((value) => validate(value))) return ajv.errorsText(validate.errors);
  const isProblem = type === 'application/problem+json' && statusCode >= 400;
  return isProblem && values[0].status !== statusCode
    ? 'the problem has another status'
    : undefined;
}

t.test('for random routes and handlers, every answer is one that the document lists', async (t) => {
  const random = createRandom(SEED);
  const faults = [];
  const seen = new Set();
  for (let count = 0; count < APPS; count++) {
    const openapi = { info: { title: 'Random', version: '1' } };
    const errorSchema = random.chance(0.4) ? Conflict : undefined;
    const app = await createApp(t, { openapi, errorSchema }, { logger: false });
    if (random.chance(0.4)) app.addHook('preSerialization', async (_q, _r, payload) => payload);
    if (random.chance(0.4)) app.addHook('onSend', (_q, _r, _p, done) => void setImmediate(done));
    let current;
    const routes = Array.from({ length: 12 }, (_, index) => ({
      url: `/${index}`,
      schema: randomSchema(random),
      errorHandler: random.pick(ERROR_HANDLERS),
    }));
    for (const { url, ...options } of routes) {
      app.get(url, options, (_request, reply) => void current.handler(reply));
    }
    await app.ready();
    const document = app.openapi({ version: '3.1' });
    const ajv = addFormats(new Ajv({ strict: false, logger: false }));
    ajv.addSchema(document, 'document');

    for (const { url, schema } of routes) {
      for (let request = 0; request < 25; request++) {
        current = randomHandler(random);
        const answer = await app.inject(random.chance(0.05) ? `${url}?n=x` : url);
        seen.add(`${answer.statusCode} ${answer.headers['content-type']?.split(';')[0]}`);
        const fault = faultOf(ajv, document, { url, schema }, answer);
        if (fault === undefined) continue;
        const declared = Object.keys(schema.response);
        faults.push(
          `${declared}: ${current.about} → ${answer.statusCode} ${answer.body}: ${fault}`,
        );
      }
    }
  }
  // tap fails the test for anything that is uncaught, such as the error of a withheld file.
  await nextTurn();
  t.strictSame(faults.slice(0, 10), [], `${faults.length} faults`);
  const usual = ['200 application/json', '201 application/json', '409 application/json'];
  const others = ['200 application/jsonl', '200 image/png', '404 application/problem+json'];
  t.strictSame(
    [...usual, ...others].filter((one) => !seen.has(one)),
    [],
    'bodies are sent, and not only withheld',
  );
});
