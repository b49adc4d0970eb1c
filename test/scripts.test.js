import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { recordApi } from '../scripts/lib/api-record.js';
import { root } from '../scripts/lib/paths.js';
import { runnerArguments } from '../scripts/lib/testing.js';

/** A checkout that holds only the scripts, with nothing installed. */
function bareCheckout(t, files = {}) {
  const folder = t.testdir({ bin: {}, ...files });
  for (const path of ['scripts', 'package.json', 'pnpm-lock.yaml']) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  return folder;
}

function runScript(folder, script, ...args) {
  return spawnSync(process.execPath, [join(folder, 'scripts', script), ...args], {
    env: { PATH: join(folder, 'bin') },
    encoding: 'utf8',
  });
}

/** Puts a command on the checkout's PATH that tells its version, and else prints its call and fails. */
function addCommand(folder, name) {
  const file = join(folder, 'bin', name);
  writeFileSync(file, `#!/bin/sh\n[ "$1" = --version ] && exit 0\necho "${name} $*"\nexit 7\n`);
  chmodSync(file, 0o755);
}

t.test(
  'installing uses pnpm, else corepack, else says how to get pnpm',
  { skip: process.platform === 'win32' },
  async (t) => {
    const folder = bareCheckout(t);
    t.match(runScript(folder, 'build.js'), { status: 1, stderr: /npm install --global pnpm@\d+/ });

    addCommand(folder, 'corepack');
    t.match(runScript(folder, 'build.js'), {
      status: 7,
      stdout: /^corepack pnpm install --frozen-lockfile/m,
    });

    addCommand(folder, 'pnpm');
    t.match(runScript(folder, 'build.js'), {
      status: 7,
      stdout: /^pnpm install --frozen-lockfile/m,
    });
  },
);

t.test('a wrong argument gets the usage, before anything is installed', async (t) => {
  const folder = bareCheckout(t, { examples: { tiny: { 'main.ts': '' } } });
  t.match(runScript(folder, 'example.js', 'huge'), {
    status: 1,
    stderr: /The examples are: tiny\./,
  });
  t.match(runScript(folder, 'pack.js'), { status: 1, stderr: /^Usage: npm run pack -- <folder>/ });
});

t.test('a test that never finishes fails the run', async (t) => {
  const fileThatAwaits = (promise) => `import t from '${import.meta.resolve('tap')}';
    t.test('first', async (t) => {
      t.teardown(() => new Promise((resolve) => setImmediate(resolve)));
      t.equal(await ${promise}, 1);
    });
    t.test('second', async (t) => t.equal(1, 1));`;
  const folder = t.testdir({
    'ends.mjs': fileThatAwaits('1'),
    'waits.mjs': fileThatAwaits('new Promise(() => {})'),
  });
  const run = (name) =>
    spawnSync(process.execPath, runnerArguments([join(folder, name)]), {
      cwd: root,
      env: {},
      encoding: 'utf8',
    });
  t.equal(run('ends.mjs').status, 0);
  t.match(run('waits.mjs'), { status: 1, stdout: /^FAIL a test never finished/m });
});

t.test('the API record holds what users can reach, and nothing else', async (t) => {
  const folder = t.testdir({
    'index.d.ts': `export { open as connect } from './open.js';
      declare module './open.js' { interface Added { since: Date } }`,
    'open.d.ts': `interface Options { retries: number }
      /** A comment. */
      export declare function open(options: Options): void;
      export declare function internal(): void;`,
  });
  const record = await recordApi('sample', folder);
  t.match(record, 'connect: value, declared as open');
  t.match(record, 'function open(options: Options): void');
  t.match(record, 'retries: number');
  t.match(record, 'since: Date');
  t.notMatch(record, /internal|A comment/);
});
