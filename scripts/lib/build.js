import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { install } from './install.js';
import { packageNames, packagePath, root } from './paths.js';
import { runTool } from './process.js';
import { assembleSinglePackage } from './single-package.js';

function buildProjects(folders, flags = []) {
  return runTool('typescript', 'tsc', ['--build', ...flags, ...folders]);
}

/** Compiles the packages whose sources changed. `flags` go to `tsc --build`. */
export function compilePackages(flags) {
  return buildProjects(
    packageNames.map((name) => packagePath(name)),
    flags,
  );
}

/** Removes the packages' output. `tsc --build` leaves that of a deleted source behind. */
export function cleanPackages() {
  for (const name of packageNames) {
    rmSync(packagePath(name, 'dist'), { recursive: true, force: true });
  }
}

/** Installs, then compiles the packages. */
export async function buildPackages(flags) {
  await install();
  console.log('Building the packages');
  await compilePackages(flags);
}

/** Installs, then builds the packages, the `stipule` package that holds them, and the examples. */
export async function buildAll(flags) {
  await buildPackages(flags);
  assembleSinglePackage();
  console.log('Building the examples');
  await buildProjects([join(root, 'examples')]);
}
