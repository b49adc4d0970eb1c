// Run by `npm run test:install`. It needs the npm registry, so it is not part of `npm test`.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { packageNames, root } from '../../scripts/lib/paths.js';
import { emptyFolder, env, run, snapshotRepository } from './project.js';
import { followTutorial } from './tutorial.js';
import { checkProject, createProject } from './user-checks.js';

const timeout = 15 * 60_000;
t.setTimeout(3 * timeout);

// swagger-ui-dist's install script sends its analytics to this port, if it sends any.
let analyticsReports = 0;
const analytics = createServer((_request, response) => {
  analyticsReports++;
  response.end();
});
await once(analytics.listen(0, 'localhost').unref(), 'listening');
env.SCARF_LOCAL_PORT = String(analytics.address().port);

const tool = (name, ...args) => run(root, join(root, 'test/node_modules/.bin', name), ...args);

async function checkTarball(t, tarball) {
  const files = (await run(root, 'tar', '-tzf', tarball)).trim().split('\n');
  const besidesCode = files.filter(
    (file) => !/^package\/(bin|dist)\/.+\.(c?js|cjs\.map|json|d\.c?ts)$/.test(file),
  );
  t.same(besidesCode.sort(), ['package/LICENSE', 'package/README.md', 'package/package.json']);
  t.match(await tool('publint', '--strict', tarball), 'All good');
  await t.resolves(tool('attw', '--profile', 'esm-only', tarball), 'the types are right');
}

t.test('installed from the tarballs', { timeout }, async (t) => {
  const packed = emptyFolder(t);
  await run(root, 'npm', 'run', 'pack', '--', packed);
  const tarballs = readdirSync(packed).map((name) => join(packed, name));
  t.equal(tarballs.length, packageNames.length);
  for (const tarball of tarballs) await t.test(basename(tarball), (t) => checkTarball(t, tarball));

  const project = emptyFolder(t);
  await createProject(project, tarballs, '@stipule/');
  await checkProject(t, project);
});

t.test('the single package is ready for a registry', { timeout }, async (t) => {
  const repository = emptyFolder(t);
  await snapshotRepository(repository);
  await run(repository, 'npm', 'install', '--prefer-offline', '--no-package-lock');
  const printed = await run(repository, 'sh', '-c', 'npm publish --dry-run --loglevel=notice 2>&1');
  // A dry run needs no login, but npm says that a real one would.
  t.same(printed.match(/^npm warn (?!.*logged in).*/gm), null);
  for (const file of ['docs/tutorial.md', 'CHANGELOG.md', 'dist/core/dist/bundle/main.cjs.map']) {
    t.match(printed, ` ${file}\n`);
  }
  await run(repository, 'npm', 'pack', '--ignore-scripts');
  const [tarball] = readdirSync(repository).filter((name) => name.endsWith('.tgz'));
  t.notMatch(
    await tool('publint', '--level', 'warning', join(repository, tarball)),
    /Errors|Warnings/,
  );
});

t.test('installed from a git URL', { timeout }, async (t) => {
  const repository = emptyFolder(t);
  await snapshotRepository(repository);

  const project = emptyFolder(t);
  await createProject(project, [`git+${pathToFileURL(repository)}`], 'stipule/');
  await checkProject(t, project);
});

t.test('the tutorial works as written', { timeout }, async (t) => {
  const repository = emptyFolder(t);
  await snapshotRepository(repository);
  await followTutorial(t, emptyFolder(t), `git+${pathToFileURL(repository)}`);
});

t.test('no install reported itself', async (t) => {
  t.equal(analyticsReports, 0);
});
