import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildPackages, cleanPackages } from './lib/build.js';
import { packageNames, packagePath, readManifest } from './lib/paths.js';
import { runPnpm } from './lib/pnpm.js';
import { callerFolder, fail } from './lib/process.js';

const args = process.argv.slice(2);
if (args.length !== 1 || args[0].startsWith('-')) fail('Usage: npm run pack -- <folder>');

const folder = resolve(callerFolder(), args[0]);
try {
  mkdirSync(folder, { recursive: true });
} catch (error) {
  fail(`Cannot write the tarballs to ${folder}: ${error.message}`);
}

cleanPackages();
await buildPackages();
for (const name of packageNames) {
  const tarball = join(folder, `stipule-${name}-${readManifest(packagePath(name)).version}.tgz`);
  // pnpm, unlike npm, replaces workspace: ranges and adds the workspace's licence.
  await runPnpm(['pack', '--out', tarball], {
    cwd: packagePath(name),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  console.log(tarball);
}
