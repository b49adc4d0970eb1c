import assert from 'node:assert/strict';
import { createOrder, orderFaults } from '../data/order.js';
import { createPool, withFaults } from '../data/random.js';
import { post, sendLoad } from '../lib/load.js';
import { interleave, median } from '../lib/rounds.js';
import { callOnce, withWorkers } from '../lib/worker.js';

const count = (number) => number.toLocaleString('en');

async function routeGrowth(settings) {
  const { routes, bootRounds } = settings.growth;
  const [few, many] = await interleave([routes, routes * 10], bootRounds, async (routeCount) => {
    const { milliseconds } = await callOnce('boot', settings, 'boot', 'stipule', routeCount);
    return milliseconds;
  });
  return median(many) / median(few);
}

// Good and bad orders in turn, with one line each so that a million take under a minute.
function mixedRequests() {
  const faults = orderFaults.map(([path, wrong]) => [path.replace('/19/', '/0/'), wrong]);
  return createPool(faults.length, (random) => createOrder(random, 1))
    .flatMap((order, index) => [order, withFaults(order, [faults[index]])])
    .map((order) => post('/', order));
}

function heapGrowth(settings) {
  const { requests } = settings.growth;
  return withWorkers('server', 1, settings, async ([server]) => {
    const port = await server.call('listen', 'stipule', 'order');
    const heapAfter = async (amount) => {
      const { statuses } = await sendLoad(port, mixedRequests(), { amount, pipelining: 8 });
      assert.deepEqual(Object.keys(statuses), ['200', '400']);
      return (await server.call('retainedMemory')).heap;
    };
    const warm = await heapAfter(requests / 20);
    return (await heapAfter(requests)) - warm;
  });
}

function measurements(settings) {
  const { items, rounds, milliseconds, routes, pages, requests } = settings.growth;
  const call = (...args) => callOnce('growth', settings, ...args);
  const tenfold = (what, size, measure) => ({
    title: `${what}: ${count(size * 10)} against ${count(size)}`,
    unit: '× the time',
    measure,
  });
  const payload = (name) => () => call('payloadGrowth', name, items, rounds, milliseconds);
  return [
    tenfold('Order lines parsed', items, payload('order')),
    tenfold('Users written', items, payload('users')),
    tenfold('Routes booted', routes, () => routeGrowth(settings)),
    {
      title: `Memory held after writing ${count(pages * 100)} users at once`,
      unit: 'MiB',
      measure: () => call('heldAfterHugeResponse', pages),
    },
    {
      title: `Heap growth over ${count(requests)} good and bad requests`,
      unit: 'MiB',
      measure: () => heapGrowth(settings),
    },
    {
      title: 'Code to check and write 1,000 fields',
      unit: 'KiB',
      measure: () => call('generatedCodeSize', 'wide'),
    },
    {
      title: 'Code to check and write a 20-field schema used in 1,000 places',
      unit: 'KiB',
      measure: () => call('generatedCodeSize', 'shared'),
    },
  ];
}

export const growth = {
  contenders: ['stipule'],
  onHeadlineNodeOnly: true,
  async run(_names, settings) {
    const measures = [];
    for (const { measure, ...entry } of measurements(settings)) {
      measures.push({ ...entry, value: await measure() });
    }
    return [{ title: 'Growth', measures }];
  },
};
