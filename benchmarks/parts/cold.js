import { comparison } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { callOnce } from '../lib/worker.js';

/** Each sample is the time above Fastify with no schemas in the same round. */
async function measure(title, names, settings, withDocument) {
  const { rounds, routes } = settings.cold;
  const [floor, ...times] = await interleave(['unchecked', ...names], rounds, (name) =>
    callOnce('cold', settings, 'coldStart', name, routes, withDocument),
  );
  const above = times.map((samples) => samples.map((time, round) => time - floor[round]));
  const heading = { title, unit: 'ms', better: 'lower', group: 'start', inReadme: true };
  return comparison(heading, names, above);
}

export const cold = {
  contenders: ['stipule', 'zod', 'fastify'],
  async run(names, settings) {
    const title = `Cold start with ${settings.cold.routes} routes`;
    return [
      await measure(title, names, settings, false),
      await measure(`${title} and OpenAPI`, names, settings, true),
    ];
  },
};
