import { readFileSync } from 'node:fs';
import t from 'tap';
import { declaredPart } from '../data/json-schema.js';
import { createPool } from '../data/random.js';
import { taskOf } from '../data/tasks.js';
import { readArguments } from '../lib/arguments.js';
import { comparison, standingOf } from '../lib/comparison.js';
import { interleave, summarize } from '../lib/rounds.js';
import { verifyRefusals, verifyResults } from '../lib/verify.js';
import { readRecord, renderRecord } from '../report/publish.js';
import { summaryOf } from '../report/tables.js';

t.test('verification refuses a contender that skips work', async (t) => {
  const task = taskOf('parse', 'flat');
  const pool = createPool(4, task.create);
  t.throws(() => verifyResults(task, {}, (value) => value, pool), /deep-equal/);
  t.throws(
    () => verifyRefusals(task, (value) => declaredPart(task.model, value)),
    /Accepted the fault/,
  );
});

t.test('rounds are interleaved, and each starts one entrant later', async (t) => {
  let turn = 0;
  t.same(await interleave(['a', 'b', 'c'], 2, () => turn++), [
    [0, 5],
    [1, 3],
    [2, 4],
  ]);
});

t.test('a figure is the median, with its quartiles', async (t) => {
  t.same(summarize([100, 2, 1, 4, 3]), { median: 3, low: 2, high: 4 });
});

t.test(
  'the ratio is to the best peer, a loss shows, and one within the spread is a tie',
  async (t) => {
    const names = ['stipule', 'stipule-precompile', 'fastify', 'zod'];
    const heading = { title: 'Boot <fast>', unit: 'ms', better: 'lower', group: 'start' };
    const steady = (time) => [time, time, time];
    const runsWith = (zod) => {
      const table = comparison(heading, names, [[90, 100, 110], ...[1, 900, zod].map(steady)]);
      return [{ version: '26.0.0', results: { boot: [table] } }];
    };
    t.match(summaryOf(runsWith(199)), '| 1.99× ±5% Zod |');
    t.match(summaryOf(runsWith(104)), '| 1.04× ±5% Zod: a tie |');
    t.match(summaryOf(runsWith(90)), '| **0.90× ±5% Zod: a loss** |');
  },
);

t.test('a slow spell that falls on both contenders leaves their ratio alone', async (t) => {
  const heading = { title: 'Write', unit: 'ops/s', better: 'higher' };
  const table = comparison(
    heading,
    ['stipule', 'zod'],
    [
      [120, 60, 90],
      [100, 50, 75],
    ],
  );
  t.same(standingOf(table), { peer: 'Zod', ratio: 1.2, spread: 0, outcome: 'ahead' });
});

t.test('the command line chooses parts and contenders, and records full runs only', async (t) => {
  t.same(readArguments(['write-users', 'types', '--only', 'sury']).runs, [
    { part: 'write-users', names: ['sury'] },
  ]);
  t.equal(readArguments(['write']).runs.length, 10, 'a first word stands for its parts');
  t.throws(() => readArguments(['writ']), /no part named "writ"/);
  t.throws(() => readArguments(['--only', 'joi']), /no contender named "joi"/);
  t.throws(() => readArguments(['--write', '--quick']), /full runs only/);
});

t.test('the manual and the README give the recorded figures', async (t) => {
  const published = Object.entries(await renderRecord(await readRecord()));
  t.equal(published.length, 2);
  for (const [file, content] of published) t.equal(readFileSync(file, 'utf8'), content, file);
});
