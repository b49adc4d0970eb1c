import { comparison } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { callOnce, withWorkers } from '../lib/worker.js';

const TIME = { unit: 'ms', better: 'lower', group: 'client' };

/** The generated client: what it costs the compiler, the build and a call. */
export const clientParts = {
  'client-types': {
    contenders: ['stipule', 'hono', 'orpc'],
    onHeadlineNodeOnly: true,
    async run(names, settings) {
      const { typeRounds, routes } = settings.client;
      const samples = await interleave(names, typeRounds, (name) =>
        callOnce('client', settings, 'typeCheckCalls', name, routes),
      );
      const title = `Type-check a frontend that calls ${routes} routes`;
      return [comparison({ ...TIME, title, inReadme: true }, names, samples)];
    },
  },
  'client-generate': {
    contenders: ['stipule', 'hey-api'],
    onHeadlineNodeOnly: true,
    async run(names, settings) {
      const samples = await interleave(names, settings.client.generateRounds, (name) =>
        callOnce('client', settings, 'generate', name),
      );
      return [comparison({ ...TIME, title: "Generate a client for GitHub's API" }, names, samples)];
    },
  },
  'client-call': {
    contenders: ['stipule', 'fetch'],
    run: (names, settings) =>
      withWorkers('client', 2, settings, async ([server, client]) => {
        const { callRounds, calls } = settings.client;
        await client.call('connect', await server.call('serve'));
        const sample = (name) => client.call('callRate', name, calls);
        // The first rounds warm both up.
        await interleave(names, Math.ceil(callRounds / 4), sample);
        const heading = {
          title: 'Call a route on loopback',
          unit: 'req/s',
          better: 'higher',
          group: 'client',
        };
        return [comparison(heading, names, await interleave(names, callRounds, sample))];
      }),
  },
};
