// Measures which lines of packages/*/src the packages' tests run. The report is in coverage/.
import { join } from 'node:path';
import { buildAll } from './lib/build.js';
import { root } from './lib/paths.js';
import { runNode } from './lib/process.js';
import { findTests, runnerArguments, testEnvironment } from './lib/testing.js';

const c8 = join(root, 'test/node_modules/c8/bin/c8.js');
const flags = ['--include=packages/*/dist/**', '--reporter=text', '--reporter=html', '--skip-full'];
const files = findTests('test', ['packages']);

await buildAll(['--inlineSourceMap']);
await runNode([c8, ...flags, process.execPath, ...runnerArguments(files)], {
  env: testEnvironment(),
});
