import assert from 'node:assert/strict';
import { declaredPart } from '../data/json-schema.js';
import { createPool, withFaults } from '../data/random.js';
import { dataSets } from '../data/sets.js';
import { comparisons } from '../lib/comparison.js';
import { post, send, sendLoad } from '../lib/load.js';
import { interleave } from '../lib/rounds.js';
import { withWorkers } from '../lib/worker.js';

const get = { method: 'GET', path: '/' };

// Stock Fastify coerces most wrong types in silence, but it cannot coerce an object.
function faultsForServers(set) {
  return set === dataSets.order ? set.faults : [[set.faults[0][0], { wrong: true }]];
}

async function verifyServer(port, set, pool, checksRequests) {
  for (const value of pool) {
    const expected = JSON.stringify(declaredPart(set.model, value));
    assert.equal(await (await send(port, post('/', value))).text(), expected);
    assert.equal(await (await send(port, get)).text(), expected);
  }
  for (const fault of checksRequests ? faultsForServers(set) : []) {
    const response = await send(port, post('/', withFaults(pool[0], [fault])));
    assert.equal(response.status, 400, `${JSON.stringify(fault)} gave ${await response.text()}`);
  }
}

async function sampleServer({ worker, port }, requests, duration) {
  const before = await worker.call('processorTime');
  const { statuses, seconds } = await sendLoad(port, requests, { duration });
  const used = (await worker.call('processorTime')) - before;
  assert.deepEqual(Object.keys(statuses), ['200']);
  return { rate: statuses[200] / seconds, cost: used / statuses[200] };
}

async function compareUnderLoad({ title, group }, requests, servers, names, { rounds, seconds }) {
  const sample = (server) => sampleServer(server, requests, seconds);
  await interleave(servers, 1, sample);
  const samples = await interleave(servers, rounds, sample);
  return comparisons(names, samples, {
    rate: { title, unit: 'req/s', better: 'higher', group },
    cost: { title: `${title}: server processor time`, unit: 'µs', better: 'lower' },
  });
}

function httpPart(setName, contenders, group = 'http', suffix = '') {
  const set = dataSets[setName];
  async function measure(workers, names, settings) {
    const pool = createPool(16, set.create);
    const servers = [];
    for (const [index, worker] of workers.entries()) {
      const port = await worker.call('listen', names[index], setName);
      await verifyServer(port, set, pool, names[index] !== 'unchecked');
      servers.push({ worker, port });
    }
    const loads = { GET: [get], POST: pool.map((value) => post('/', value)) };
    const tables = [];
    for (const [method, requests] of Object.entries(loads)) {
      const heading = { title: `${method} ${set.noun}${suffix}`, group };
      tables.push(...(await compareUnderLoad(heading, requests, servers, names, settings.http)));
    }
    return tables;
  }
  return {
    contenders,
    onHeadlineNodeOnly: group !== 'unchecked',
    run: (names, settings) =>
      withWorkers('server', names.length, settings, (workers) => measure(workers, names, settings)),
  };
}

const servers = ['stipule', 'fastify'];

const zodPart = (setName) => httpPart(setName, ['stipule-zod', 'zod'], 'zod', ', with Zod schemas');

export const httpParts = {
  'http-order': httpPart('order', [...servers, 'stipule-service', 'zod-compile']),
  'http-users': httpPart('users', [...servers, 'stipule-buffer']),
  'http-posts': httpPart('posts', servers),
  'http-catalog': httpPart('catalog', servers),
  'http-shapes': httpPart('shapes', servers),
  'http-rows120': httpPart('rows120', servers),
  'http-unchecked': httpPart(
    'order',
    ['stipule', 'unchecked'],
    'unchecked',
    ', beside no checks at all',
  ),
  'zod-order': zodPart('order'),
  'zod-users': zodPart('users'),
  'zod-catalog': zodPart('catalog'),
};
