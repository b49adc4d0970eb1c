import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { json, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createPool } from '../data/random.js';
import { createUsers, publicJson } from '../data/users.js';
import { comparisons } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { withWorkers } from '../lib/worker.js';

const [users] = createPool(1, createUsers);
const linesOfUsers = JSON.parse(publicJson(users))
  .map((user) => `${JSON.stringify(user)}\n`)
  .join('');

async function exchange(port, options, chunks = []) {
  const outgoing = request({ host: '127.0.0.1', port, agent: false, ...options });
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(chunks, outgoing)]);
  assert.equal(response.statusCode, 200);
  return response;
}

/** Runs `use` on a fresh server, and adds how far its memory rose above idle. */
function withServer(name, settings, use) {
  return withWorkers('streams', 1, settings, async ([worker]) => {
    const port = await worker.call('listen', name);
    assert.equal(await text(await exchange(port, { path: '/rows/100' })), linesOfUsers);
    const idle = await worker.call('residentMemory');
    const result = await use(port);
    const { peak } = await worker.call('residentMemory');
    return { ...result, memory: peak - idle.now };
  });
}

async function readRows(port, count) {
  const start = performance.now();
  let size = 0;
  for await (const chunk of await exchange(port, { path: `/rows/${count}` })) size += chunk.length;
  assert.equal(size, (Buffer.byteLength(linesOfUsers) * count) / users.length);
  return { rate: count / ((performance.now() - start) / 1000) };
}

export const streamedRows = {
  contenders: ['stipule', 'handwritten'],
  async run(names, settings) {
    const { rounds, rows } = settings.streams;
    const samples = await interleave(names, rounds, (name) =>
      withServer(name, settings, (port) => readRows(port, rows)),
    );
    const title = `Stream ${rows.toLocaleString('en')} rows`;
    return comparisons(names, samples, {
      rate: { title, unit: 'rows/s', better: 'higher', group: 'streams' },
      memory: { title: `${title}: memory above idle`, unit: 'MiB', better: 'lower' },
    });
  },
};

const uploads = [
  {
    title: "`upload({ storage: 'disk' })`",
    path: '/disk',
    type: 'multipart/form-data; boundary=edge',
    before: '--edge\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n',
    after: '\r\n--edge--\r\n',
  },
  { title: '`binary(type, { stream: true })`', path: '/stream', type: 'application/octet-stream' },
];

async function sendUpload(port, { path, type, before = '', after = '' }, megabytes) {
  const chunks = [before, ...Array(megabytes).fill(Buffer.alloc(1e6, 'data')), after];
  const options = { method: 'POST', path, headers: { 'content-type': type } };
  assert.deepEqual(await json(await exchange(port, options, chunks)), { size: megabytes * 1e6 });
}

export const largeUploads = {
  contenders: ['stipule'],
  async run([name], settings) {
    const { uploadMegabytes } = settings.streams;
    const measures = [];
    for (const upload of uploads) {
      const { memory } = await withServer(name, settings, (port) =>
        sendUpload(port, upload, uploadMegabytes),
      );
      measures.push({ title: upload.title, unit: 'MiB', value: memory });
    }
    return [{ title: `Receive ${uploadMegabytes} MB: memory above idle`, measures }];
  },
};
