import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { nested, string } from '@stipule/core';
import { binary, defineError, empty, jsonLines, Problem } from '@stipule/fastify';
import t from 'tap';
import { createApp } from '../support/app.js';

const SECRET = 'marked-secret';
const User = nested({ name: string() });
const row = () => ({ name: 'Ada', hash: SECRET });
const rowText = JSON.stringify(row());
const STATUSES = [200, 204, 206, 302, 304, 401, 503];
const TYPES = ['', 'application/json', 'text/html'];
const errors = [401, 503].map((status) => defineError(`E${status}`, { status, title: 'No' }));

const under = (body) => ({
  response: Object.fromEntries(STATUSES.map((status) => [status, body])),
});
const SCHEMAS = {
  object: under(User),
  problem: { response: { 200: User, default: Problem } },
  empty: under(empty()),
  html: under({ content: { 'text/html': { schema: User } } }),
  lines: under(jsonLines(User)),
  binary: under(binary('image/png')),
  errors: { response: { 200: User }, errors },
  undeclared: { response: { 200: User } },
};

const PAYLOADS = {
  nothing: () => undefined,
  row,
  wrongRow: () => ({ name: { hash: SECRET }, hash: SECRET }),
  rows: () => [row()],
  throwingRow: () => ({
    hash: SECRET,
    get name() {
      throw new Error('The getter failed');
    },
  }),
  generator: async function* () {
    yield row();
  },
  jsonText: () => rowText,
  jsonBuffer: () => Buffer.from(rowText),
  text: () => SECRET,
  stream: () => Readable.from([rowText], { objectMode: false }),
  missingFile: () => createReadStream(new URL('missing', import.meta.url)),
  webResponse: (status) =>
    new Response([204, 304].includes(status) ? null : Buffer.from(rowText), { status }),
};
const RAW_JSON = ['jsonText', 'jsonBuffer'];
const UNREADABLE = ['text', 'stream', 'missingFile', 'webResponse'];

function send(reply, { status, type, payload }) {
  if (type !== '') reply.type(type);
  reply.code(Number(status)).send(PAYLOADS[payload](Number(status)));
}

const SENDERS = {
  // From a timer, where nothing would catch an exception.
  handler: (reply, query) => void setImmediate(send, reply, query),
  errorHandler() {
    throw new Error('For the error handler');
  },
  thrown(reply, { status, payload }) {
    reply.code(Number(status));
    throw payload === 'error' ? Object.assign(new Error('No'), row()) : PAYLOADS[payload](500);
  },
};

function* casesFor(schema) {
  for (const status of STATUSES) {
    for (const payload of Object.keys(PAYLOADS)) {
      for (const type of TYPES) {
        yield { schema, status, type, payload, sender: 'handler' };
        // Below 400 an error handler is held to the same rules as a handler.
        if (status === 200 || status >= 400) {
          yield { schema, status, type, payload, sender: 'errorHandler' };
        }
      }
    }
    if (status < 400) continue;
    for (const payload of ['error', 'nothing', 'row', 'wrongRow', 'rows', 'jsonText', 'text']) {
      yield { schema, status, type: '', payload, sender: 'thrown' };
    }
  }
}

/** Where the manual says that a payload is sent as it is. */
function mayPass({ schema, status, type, payload, sender }, { strict, responses }) {
  const isRaw = RAW_JSON.includes(payload) || UNREADABLE.includes(payload);
  const isJson = !isRaw || type === 'application/json';
  const isListed = schema === 'errors' && status >= 400 && sender !== 'errorHandler';
  if (sender === 'thrown' && strict) return false;
  if (['errors', 'undeclared'].includes(schema) && ![200, 206].includes(status) && !isListed) {
    return !isJson || (status >= 400 ? !strict : responses === 'log');
  }
  if (isListed || schema === 'empty') return false;
  const hasNoSchema = schema === 'binary' || schema === 'lines';
  if (schema === 'binary' && isRaw && type === '') return true;
  if (sender === 'thrown') return false;
  if (responses === 'log') {
    return UNREADABLE.includes(payload) || (hasNoSchema && (isRaw || status < 400));
  }
  const isPage = type === '' ? ['text', 'jsonText'].includes(payload) : type === 'text/html';
  const isFilterable = !isRaw || (RAW_JSON.includes(payload) && !hasNoSchema);
  return sender === 'errorHandler' && status >= 400 && isPage && !isFilterable;
}

const MODES = [
  { responses: 'enforce', strict: false },
  { responses: 'log', strict: false },
  { responses: 'enforce', strict: true, hasHooks: true },
];

for (const { hasHooks, ...mode } of MODES) {
  t.test(`every response under ${JSON.stringify(mode)} keeps the promises`, async (t) => {
    const app = await createApp(t, mode, { logger: false });
    if (hasHooks) app.addHook('preSerialization', async (_request, _reply, payload) => payload);
    const answerError = (_error, { query }, reply) => send(reply, query);
    for (const [name, schema] of Object.entries(SCHEMAS)) {
      for (const [sender, answer] of Object.entries(SENDERS)) {
        const errorHandler = sender === 'errorHandler' ? answerError : undefined;
        app.get(`/${name}/${sender}`, { schema, errorHandler }, ({ query }, reply) =>
          answer(reply, query),
        );
      }
    }

    const faults = [];
    let filtered = 0;
    for (const one of Object.keys(SCHEMAS).flatMap((schema) => [...casesFor(schema)])) {
      const answer = await app
        .inject({ url: `/${one.schema}/${one.sender}`, query: one })
        .catch(() => undefined);
      // A wrong item breaks the connection, and nothing else may.
      if (answer === undefined) {
        if (one.schema !== 'lines') faults.push({ ...one, fault: 'no answer' });
        continue;
      }
      const { statusCode, body } = answer;
      if (body === '{"name":"Ada"}') filtered++;
      if (body.includes(SECRET) && !mayPass(one, mode)) faults.push({ ...one, fault: body });
      const isKept =
        one.status < 400 ? [one.status, 500].includes(statusCode) : statusCode === one.status;
      if (!isKept) faults.push({ ...one, fault: statusCode });
    }
    // tap fails the test for anything that is uncaught, such as the error of a withheld file.
    await nextTurn();
    t.strictSame(
      faults.slice(0, 12).map((fault) => JSON.stringify(fault)),
      [],
      `${faults.length} faults`,
    );
    t.ok(filtered > 50, 'rows are sent, and not only withheld');
  });
}
