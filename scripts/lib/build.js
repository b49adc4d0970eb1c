import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { packClientRuntime } from './client-runtime.js';
import { install } from './install.js';
import { packageNames, packagePath, root } from './paths.js';
import { runTool } from './process.js';
import { assembleSinglePackage } from './single-package.js';
import { packSwaggerUi } from './swagger-ui.js';

function buildProjects(folders, flags = []) {
  return runTool('typescript', 'tsc', ['--build', ...flags, ...folders]);
}

/** Compiles the packages whose sources changed. `flags` go to `tsc --build`. */
export async function compilePackages(flags) {
  const folders = packageNames.map((name) => packagePath(name));
  await Promise.all([buildProjects(folders, flags), bundlePackages()]);
}

/** Writes all of the packages' output that does not come from `tsc`. */
export async function bundlePackages() {
  // Imported here, because the bundler may have been installed only a moment ago.
  const { bundlePackage } = await import('./bundle.js');
  await Promise.all(packageNames.map(bundlePackage));
  packSwaggerUi();
  packClientRuntime();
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
