import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { string } from '@stipule/core';
import { jsonLines } from '@stipule/fastify';
import t from 'tap';
import { createApp } from '../support/app.js';
import { serve, throwing } from '../support/responses.js';

const folder = t.testdir({ 'rows.txt': 'a'.repeat(1000) });
const responses = { 200: jsonLines(string()) };

async function* pass(source) {
  yield* source;
}

const DERIVED = {
  map: (file) => file.map(String),
  'filter and take': (file) => file.filter(Boolean).take(500),
  'a web stream of map': (file) => Readable.toWeb(file.map(String)),
  'Readable.from a stream': (file) => Readable.from(file),
  'Readable.from a generator': (file) => Readable.from(pass(file)),
};

const failingHook = (app) => app.addHook('onSend', throwing(new Error('No')));
const UNSENT = {
  HEAD: [200, (reply, rows) => reply.send(rows), { method: 'HEAD' }],
  'a breach': [500, (reply, rows) => reply.type('text/html').send(rows)],
  'a 204': [204, (reply, rows) => reply.code(204).send(rows)],
  'a second send': [204, (reply, rows) => reply.code(204).send().send(rows)],
  'a failing hook': [500, (reply, rows) => reply.send(rows), { setUp: failingHook }],
};

/** It adds no listener for errors, so one that Stipule misses is uncaught. */
function open(name) {
  const file = createReadStream(join(folder, name), { encoding: 'utf8', highWaterMark: 1 });
  return { file, closed: new Promise((resolve) => file.once('close', resolve)) };
}

for (const [way, derive] of Object.entries(DERIVED)) {
  t.test(`the file behind ${way} is closed when nothing is sent`, async (t) => {
    for (const [cause, [status, send, request]] of Object.entries(UNSENT)) {
      for (const name of ['missing.txt', 'rows.txt']) {
        let opened;
        const handler = (reply) => send(reply, derive((opened = open(name)).file));
        const answer = await serve(t, responses, handler, request);
        await opened.closed;
        t.equal(answer.statusCode, status, `${cause}, ${name}`);
        t.ok(opened.file.bytesRead < 100, 'it is not read to its end');
      }
    }
  });
}

t.test('a derived stream that waits for a slow hook loses no item and no error', async (t) => {
  const app = await createApp(t);
  app.addHook('onSend', () => sleep(20));
  app.get('/:name', { schema: { response: responses } }, async ({ params }) =>
    open(params.name).file.take(3),
  );
  t.equal((await app.inject('/rows.txt')).body, '"a"\n'.repeat(3));
  t.equal((await app.inject('/missing.txt')).statusCode, 500);
  t.ok(app.lines.some(({ err }) => err?.code === 'ENOENT'));
});

t.test('HEAD starts neither a generator nor a stream that can close itself', async (t) => {
  const calls = [];
  async function* generate() {
    yield calls.push('started');
  }
  const cursor = new Readable({ objectMode: true, read: () => calls.push('read') });
  for (const source of [generate(), cursor]) {
    await serve(t, responses, (reply) => reply.send(source), { method: 'HEAD' });
  }
  t.strictSame([calls, cursor.destroyed], [[], true]);
});
