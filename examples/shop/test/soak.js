// Sends random requests, good, bad, oversized and abandoned, to the shop and to the awkward routes,
// each served under a 512 MiB heap. Run it after a build: node examples/shop/test/soak.js [requests]
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import fc from 'fast-check';
import { operationsOf } from '../../../packages/fastify/test/support/documents.js';
import { awkwardRequests, oversizedRequests } from './support/hard-requests.js';
import { requestOf } from './support/requests.js';

const TOTAL = Number(process.argv[2] ?? 1e6);
const STAGES = 10;
const CONNECTIONS = 24;
const ABANDONED_ONE_IN = 50;
const OVERSIZED_ONE_IN = 2000;
/** These are sent less often, or the run would mostly measure scrypt. */
const HASHES_A_PASSWORD = ['/customers', '/sessions', '/tokens'];

const server = fork(new URL('./support/soak-server.js', import.meta.url), {
  execArgv: ['--max-old-space-size=512', '--expose-gc'],
});
server.once('exit', (code) => assert.equal(code, 0, 'The server ended.'));
const [{ ports, document }] = await once(server, 'message');

const to = (port) => (sent) => ({ ...sent, port });
const weighted = (operation) => ({
  arbitrary: requestOf(operation),
  weight: HASHES_A_PASSWORD.includes(operation.path) ? 1 : 20,
});
const shopRequests = fc.oneof(...operationsOf(document).map(weighted)).map(to(ports.shop));
const mixed = fc.oneof(shopRequests, awkwardRequests.map(to(ports.awkward)));
const oversized = oversizedRequests.map(({ app, ...sent }) => ({ ...sent, port: ports[app] }));

const agent = new Agent({ keepAlive: true });
const outcomes = {};

/** Gives the status of the answer, or what happened in its place. */
function send({ port, method, url, headers, payload = '' }, isAbandoned) {
  return new Promise((resolve) => {
    const body = Buffer.from(payload);
    const outgoing = request({
      host: '127.0.0.1',
      port,
      method,
      path: url.replaceAll(/[^!-~]/g, '+'),
      headers: { ...headers, 'content-length': body.length },
      agent,
    });
    outgoing.on('error', ({ code }) => resolve(isAbandoned ? 'abandoned' : code));
    outgoing.on('response', (response) =>
      response.resume().on('close', () => resolve(response.statusCode)),
    );
    if (isAbandoned) outgoing.write(body.subarray(0, body.length / 2), () => outgoing.destroy());
    else outgoing.end(body);
  });
}

async function runStage(seed) {
  const pool = fc.sample(mixed, { seed, numRuns: Math.min(TOTAL / STAGES, 10_000) });
  let sent = 0;
  async function keepSending() {
    while (sent < TOTAL / STAGES) {
      const index = sent++;
      const isOversized = index % OVERSIZED_ONE_IN === 1;
      const next = isOversized
        ? oversized[Math.floor(index / OVERSIZED_ONE_IN) % oversized.length]
        : pool[index % pool.length];
      const outcome = await send(next, (index + seed) % ABANDONED_ONE_IN === 0);
      if (outcome >= 500) console.error(outcome, next);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, keepSending));
  server.send('measure');
  const [report] = await once(server, 'message');
  console.log(JSON.stringify({ requests: (seed * TOTAL) / STAGES, ...report }));
  return report;
}

const reports = [];
for (let stage = 1; stage <= STAGES; stage++) reports.push(await runStage(stage));
agent.destroy();
server.disconnect();

console.log(outcomes);
const { heap, serverErrors } = reports.at(-1);
assert.equal(serverErrors, 0, 'The server answered with a 5xx.');
assert.ok(heap - reports[1].heap < 5, 'The heap grew by 5 MiB or more after the warm-up.');
