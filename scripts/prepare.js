// Builds dist/, which is what `npm install git+…` delivers: the three packages inside one.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compilePackages } from './lib/build.js';
import { root } from './lib/paths.js';
import { assembleSinglePackage } from './lib/single-package.js';

// `prepare` also runs after a contributor's `pnpm install`, whose commands build what they need.
// When pnpm installs a git URL it goes on to run `prepublish`, which is this script too.
const isWorkspaceInstall =
  process.env.npm_lifecycle_event === 'prepare' && existsSync(join(root, 'node_modules/.pnpm'));

if (!isWorkspaceInstall) {
  // CI checks the types. Here npm ignores the lockfile, and newer typings must not fail an install.
  await compilePackages(['--noCheck']);
  assembleSinglePackage();
}
