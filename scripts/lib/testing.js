import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { listFiles, packageNames, packagePath, root } from './paths.js';
import { run, runNode } from './process.js';

const TIMEOUT_SECONDS = 900;
const reporter = new URL('./reporter.js', import.meta.url);

/** The files named `*.<suffix>.js` in some folders of the repository. */
export function findTests(suffix, folders = ['packages', 'examples', 'benchmarks', 'test']) {
  return folders
    .flatMap((folder) => listFiles(join(root, folder)))
    .filter((file) => file.endsWith(`.${suffix}.js`));
}

/**
 * The arguments that have Node's test runner run tap files side by side. tap's own runner loads a
 * TypeScript compiler into every test process, and is several times slower.
 */
export function runnerArguments(files) {
  const concurrency = `--test-concurrency=${availableParallelism()}`;
  const paths = files.map((file) => relative(root, file));
  return ['--test', `--test-reporter=${reporter}`, concurrency, ...paths];
}

/** The environment of the tests, with some variables added. */
export function testEnvironment(variables) {
  return { ...process.env, TAP_TIMEOUT: String(TIMEOUT_SECONDS), ...variables };
}

/** Runs tap files, and ends the script if one fails. */
export function runTests(files, { node = process.execPath, env } = {}) {
  return run(node, runnerArguments(files), { env: testEnvironment(env) });
}

/** Compiles each package's type tests with the `tsc` script of some TypeScript. */
export async function runTypeTests(tsc = join(root, 'node_modules/typescript/bin/tsc')) {
  const projects = packageNames
    .flatMap((name) => listFiles(packagePath(name, 'test/types')))
    .filter((file) => file.endsWith('tsconfig.json'));
  for (const project of projects) {
    console.log(`Checking the type tests of ${relative(root, project)}`);
    await runNode([tsc, '--project', project]);
  }
}
