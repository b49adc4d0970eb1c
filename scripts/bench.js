import { buildAll } from './lib/build.js';
import { runNode } from './lib/process.js';

await buildAll();
await runNode(['benchmarks/main.js', ...process.argv.slice(2)]);
