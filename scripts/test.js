import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildAll } from './lib/build.js';
import { callerFolder, fail } from './lib/process.js';
import { findTests, runTests, runTypeTests } from './lib/testing.js';

const { values, positionals } = parseArgs({
  options: { suffix: { type: 'string', default: 'test' } },
  allowPositionals: true,
});
const namedFiles = positionals.map((file) => resolve(callerFolder(), file));
const files = namedFiles.length > 0 ? namedFiles : findTests(values.suffix);
if (files.length === 0) fail(`No file is named *.${values.suffix}.js.`);

await buildAll();
if (namedFiles.length === 0 && values.suffix === 'test') await runTypeTests();
await runTests(files);
