import { createPool } from '../data/random.js';
import { taskOf } from '../data/tasks.js';
import { measureRate } from '../lib/timing.js';
import { verifyRefusals, verifyResults } from '../lib/verify.js';

let operation;
let pool;

async function load(operationName, setName, libraryName) {
  const task = taskOf(operationName, setName);
  const { default: library } = await import(`../libraries/${libraryName}.js`);
  pool = createPool(task.pool, task.create);
  return { task, library, build: () => library[operationName](task.model, task) };
}

/** Builds a library's operation on a data set, and verifies its results and, if asked, its refusals. */
export async function prepare(operationName, setName, libraryName, withRefusals) {
  const { task, library, build } = await load(operationName, setName, libraryName);
  operation = build();
  verifyResults(task, library, operation, pool);
  if (withRefusals && !library.checksNoConstraints) verifyRefusals(task, operation);
}

/** Calls a second over one round. */
export function sample(milliseconds) {
  return measureRate(operation, pool, milliseconds);
}

/** The milliseconds from a schema's description to the end of its first writes, in a new process. */
export async function firstWrites(setName, libraryName, count) {
  const { task, library, build } = await load('write', setName, libraryName);
  const start = performance.now();
  const write = build();
  for (let index = 0; index < count; index++) write(pool[index % pool.length]);
  const milliseconds = performance.now() - start;
  verifyResults(task, library, write, pool);
  return milliseconds;
}
