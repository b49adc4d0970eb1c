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
    const title = `Boot and document ${count} routes`;
    const tables = comparisons(names, samples, {
      milliseconds: {
        title,
        ...time,
        group: 'start',
        inReadme: true,
      },
      heap: { title: `Heap with ${count} routes`, unit: 'MiB', better: 'lower', group: 'start' },
      coldest: { title: 'First request to the process', ...time },
      first: { title: "A route's first request", ...time, group: 'start', inReadme: true },
      second: { title: 'Second request to that route', ...time },
    });
    const withZod = ['stipule-zod', 'zod'].filter((name) => names.includes(name));
    if (withZod.length < 2) return tables;
    const heading = {
      title: `${title}, with Zod schemas`,
      ...time,
      group: 'start',
      inReadme: true,
    };
    const theirs = withZod.map((name) => samples[names.indexOf(name)]);
    return [...tables, ...comparisons(withZod, theirs, { milliseconds: heading })];
  },
};
