import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readManifest } from '../../../scripts/lib/paths.js';
import { currentNode } from '../../../scripts/lib/platforms.js';

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));

const OFFLINE = {
  CI: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
  NO_UPDATE_NOTIFIER: '1',
  REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
  REDOCLY_TELEMETRY: 'off',
};

/** An empty folder from which the tests' dependencies can be imported. It goes with the test. */
export function createFolder(t) {
  const cache = join(modules, '.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'clients-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a dependency's command on the current Node, which some of them need. */
export async function runTool(packageName, command, args, cwd) {
  const folder = join(modules, packageName);
  const script = join(folder, readManifest(folder).bin[command]);
  const node = await currentNode();
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...OFFLINE }, maxBuffer: 2 ** 26 };
    execFile(node, [script, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}
