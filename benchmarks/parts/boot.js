import { comparisons } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { callOnce } from '../lib/worker.js';

export const boot = {
  contenders: ['stipule', 'stipule-precompile', 'stipule-zod', 'zod', 'fastify'],
  async run(names, settings) {
    const { rounds, routes } = settings.boot;
    const samples = await interleave(names, rounds, (name) =>
      callOnce('boot', settings, 'boot', name, routes),
    );
    const count = routes.toLocaleString('en');
    const time = { unit: 'ms', better: 'lower' };
    return comparisons(names, samples, {
      milliseconds: {
        title: `Boot and document ${count} routes`,
        ...time,
        group: 'start',
        inReadme: true,
      },
      heap: { title: `Heap with ${count} routes`, unit: 'MiB', better: 'lower', group: 'start' },
      coldest: { title: 'First request to the process', ...time },
      first: { title: "A route's first request", ...time, group: 'start', inReadme: true },
      second: { title: 'Second request to that route', ...time },
    });
  },
};
