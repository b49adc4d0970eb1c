import { comparisons } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { callOnce } from '../lib/worker.js';

export const types = {
  contenders: ['stipule', 'zod'],
  onHeadlineNodeOnly: true,
  async run(names, settings) {
    const { rounds, routes } = settings.types;
    const samples = await interleave(names, rounds, (name) =>
      callOnce('types', settings, 'typeCheck', name, routes),
    );
    const title = `Type-check ${routes} routes`;
    return comparisons(names, samples, {
      milliseconds: { title, unit: 'ms', better: 'lower', group: 'start', inReadme: true },
    });
  },
};
