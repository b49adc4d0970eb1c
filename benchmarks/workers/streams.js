import { Readable } from 'node:stream';
import * as Schema from 'stipule/core';
import stipule, { binary, jsonLines, multipart, upload } from 'stipule/fastify';
import Fastify from 'fastify';
import { createPool } from '../data/random.js';
import { createUsers, Users } from '../data/users.js';
import { build } from '../schemas/stipule.js';

const MEBIBYTE = 2 ** 20;
const [users] = createPool(1, createUsers);

async function* readRows(count) {
  for (let index = 0; index < count; index++) yield users[index % users.length];
}

async function* toLines(rows) {
  for await (const { id, name, email, role, active, createdAt, tags } of rows) {
    yield `${JSON.stringify({ id, name, email, role, active, createdAt, tags })}\n`;
  }
}

async function countBytes(stream) {
  let size = 0;
  for await (const chunk of stream) size += chunk.length;
  return { size };
}

const routes = {
  async stipule(app) {
    await app.register(stipule);
    const rows = { response: { 200: jsonLines(build(Users.items)) } };
    app.get('/rows/:count', { schema: rows }, async ({ params }) => readRows(Number(params.count)));

    const maxSize = 1e9;
    const form = multipart(Schema.nested({ file: upload({ storage: 'disk', maxSize }) }));
    app.post('/disk', { schema: { body: form } }, async ({ body }) => ({ size: body.file.size }));
    const stream = binary('application/octet-stream', { stream: true, maxSize });
    app.post('/stream', { schema: { body: stream } }, ({ body }) => countBytes(body));
  },
  async handwritten(app) {
    app.get('/rows/:count', (request, reply) => {
      const lines = toLines(readRows(Number(request.params.count)));
      reply.type('application/jsonl').send(Readable.from(lines));
    });
  },
};

/** Serves a contender's streaming routes on loopback, and returns the port. */
export async function listen(name) {
  const app = Fastify();
  await routes[name](app);
  await app.listen({ host: '127.0.0.1', port: 0 });
  return app.server.address().port;
}

/** The MiB of the process's resident memory, now and at its highest. */
export function residentMemory() {
  return { now: process.memoryUsage.rss() / MEBIBYTE, peak: process.resourceUsage().maxRSS / 1024 };
}
