import { dataSets } from '../data/sets.js';
import { comparison } from '../lib/comparison.js';
import { interleave } from '../lib/rounds.js';
import { callOnce, withWorkers } from '../lib/worker.js';

const WARM_UP_ROUNDS = 3;
const VERBS = { parse: 'Parse', refuse: 'Refuse', write: 'Write' };

function sampleOneLaunch(task, names, settings) {
  const { warmUp, rounds, milliseconds } = settings.operations;
  return withWorkers('operation', names.length, settings, async (workers) => {
    await Promise.all(
      workers.map((worker, index) => worker.call('prepare', ...task, names[index])),
    );
    const sampleFor = (duration) => (worker) => worker.call('sample', duration);
    await interleave(workers, WARM_UP_ROUNDS, sampleFor(warmUp / WARM_UP_ROUNDS));
    return interleave(workers, rounds, sampleFor(milliseconds));
  });
}

function operationPart(operation, setName, contenders, asides = []) {
  const title = `${VERBS[operation]} ${dataSets[setName].noun}`;
  const task = [operation, setName];
  return {
    contenders: [...contenders, ...asides],
    // Writing is where versions of Node differ most.
    onHeadlineNodeOnly: operation !== 'write' || !/^(users|short)/.test(setName),
    async run(names, settings) {
      // Wrong values would skew the optimizer's view of good ones, so they get a process apart.
      const apart = { node: settings.node };
      await Promise.all(
        names.map((name) => callOnce('operation', apart, 'prepare', ...task, name, true)),
      );

      const samples = names.map(() => []);
      // The optimizer does not settle the same way in every process, so each gets several.
      for (let launch = 0; launch < settings.operations.launches; launch++) {
        const launched = await sampleOneLaunch(task, names, settings);
        launched.forEach((rates, index) => samples[index].push(...rates));
      }
      const heading = { title, unit: 'ops/s', better: 'higher', group: operation, asides };
      return [comparison(heading, names, samples)];
    },
  };
}

function firstWritesPart(setName) {
  return {
    contenders: ['stipule', 'fast-json-stringify'],
    async run(names, settings) {
      const { rounds, writes } = settings.firstWrites;
      const samples = await interleave(names, rounds, (name) =>
        callOnce('operation', settings, 'firstWrites', setName, name, writes),
      );
      const title = `The first ${writes} writes of ${dataSets[setName].noun}`;
      return [comparison({ title, unit: 'ms', better: 'lower', group: 'start' }, names, samples)];
    },
  };
}

const builders = ['stipule', 'zod-compile', 'sury', 'arktype', 'typia'];
const parsers = [...builders, 'zod', 'ajv', 'typebox', 'valibot'];
const reporters = ['stipule', 'zod-compile', 'zod', 'ajv', 'typebox', 'valibot', 'arktype'];
const writers = [...builders, 'stipule-bytes', 'fast-json-stringify'];
const largeSets = ['posts', 'catalog', 'shapes', 'rows15', 'rows60', 'rows120', 'rows300'];
const writtenSets = ['users', ...largeSets, 'short60', 'short120'];

function forEachSet(prefix, setNames, makePart) {
  return Object.fromEntries(setNames.map((name) => [`${prefix}-${name}`, makePart(name)]));
}

export const operationParts = {
  ...forEachSet('parse', ['flat', 'order'], (name) => operationPart('parse', name, parsers)),
  ...forEachSet('parse', largeSets, (name) => operationPart('parse', name, builders, ['ajv'])),
  refuse: operationPart('refuse', 'order', reporters, ['sury-first']),
  ...forEachSet('write', writtenSets, (name) => operationPart('write', name, writers)),
  ...forEachSet('first', ['users', 'posts', 'rows120', 'short60', 'short120'], firstWritesPart),
};
