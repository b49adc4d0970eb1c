import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import * as Schema from '@stipule/core';
import t from 'tap';

import { accepts, refuses } from '../support/modes.js';
import { acceptsEach, refusesEach } from '../support/tables.js';

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'stipule-file-')));
const baseDir = path.join(root, 'base');
t.teardown(() => fs.rmSync(root, { recursive: true }));

for (const name of ['base/a.txt', 'base/keys/id.key', 'outside/a.txt', 'outside/deep/b.txt']) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), '');
}
for (const [link, target] of Object.entries({
  'base/to-a.txt': 'a.txt',
  'base/to-key.txt': 'keys/id.key',
  'base/to-outside': '../outside/deep',
  'base/dangling': 'nowhere',
  'base/loop': 'loop',
  'to-base': 'base',
})) {
  fs.symlinkSync(target, path.join(root, link));
}

/** The serializer never asks the disk, so it cannot refuse these. */
const ON_DISK = { written: false };

t.test('a path is any text that a file system could take', async (t) => {
  acceptsEach(t, Schema.file(), ['a.txt', '../a/./b', '/no/such/file', 'a\nb', 'a'.repeat(4096)]);
  refusesEach(t, Schema.file({ baseDir }), ['', 'a\0.txt', 'a'.repeat(4097)], 'format');
});

t.test('baseDir confines a path', async (t) => {
  const inside = ['.', 'a/../b', '..dots', '../base/a', path.join(baseDir, 'a')];
  const outside = ['..', 'a/../../b', '../base-2/a', path.join(root, 'a')];
  acceptsEach(t, Schema.file({ baseDir }), inside);
  refusesEach(t, Schema.file({ baseDir }), outside, 'confine');
  acceptsEach(t, Schema.file({ baseDir, confine: false }), outside);
  refusesEach(t, Schema.file({ confine: true }), ['../elsewhere'], 'confine');

  t.test('and stays out of the issue', async (t) => {
    t.notMatch(JSON.stringify(Schema.file({ baseDir }).check('..').issues), root);
  });
});

t.test('resolve gives the absolute path', async (t) => {
  const output = path.join(baseDir, 'a.txt');
  await accepts(t, Schema.file({ baseDir, resolve: true }), './b/../a.txt', { output });
  const relativeBase = Schema.file({ baseDir: 'data', resolve: true });
  await accepts(t, relativeBase, 'a', { output: path.resolve('data/a') });
  await refuses(t, Schema.file({ baseDir, resolve: true }), 'a'.repeat(4096), 'format');
});

t.test('string options describe the given text, and tests see the resolved path', async (t) => {
  const schema = Schema.file({
    baseDir,
    resolve: true,
    trim: true,
    maxLength: 5,
    tests: [Schema.test('absolute', (value) => path.isAbsolute(value))],
  });
  await accepts(t, schema, ' a.txt ', { output: path.join(baseDir, 'a.txt') });
  await refuses(t, schema, 'ab.txt', 'maxLength');
});

t.test('allow matches the normalised path, dotfiles included', async (t) => {
  const schema = Schema.file({ baseDir, allow: ['*.txt', './img/**/*.{png,jpg}', 'docs/'] });
  const inside = ['a.txt', '.txt', './x/../a.txt', 'img/.a/b.png', 'docs/a/b', `${baseDir}/a.txt`];
  acceptsEach(t, schema, inside);
  refusesEach(t, schema, ['x/a.txt', 'img/../a.png', 'a.TXT', '.'], 'allow');
  refusesEach(t, Schema.file({ allow: [] }), ['a'], 'allow');
});

t.test('deny wins, and a name is denied at any depth', async (t) => {
  const deny = ['*.key', '.git', 'tmp/*', 'private/**'];
  const schema = Schema.file({ baseDir, allow: ['**'], deny });
  acceptsEach(t, schema, ['a.keys', 'x/tmp/a', 'x/y/git']);
  const denied = [
    'id.key',
    '.ssh/id.key',
    'id.key/',
    'x/.git/config',
    'x/../tmp/a',
    'private/a\n/b',
  ];
  refusesEach(t, schema, denied, 'deny');
});

t.test('a path too large for globs is refused by either list', async (t) => {
  const open = Schema.file({ baseDir: '/' });
  const large = ['a'.repeat(256), 'a/'.repeat(129), 'a-'.repeat(2000)];
  acceptsEach(t, open, large);
  acceptsEach(t, open.with({ allow: ['**'] }), ['a'.repeat(255), 'a/'.repeat(128)]);
  refusesEach(t, open.with({ allow: ['**'] }), large, 'allow');
  refusesEach(t, open.with({ deny: ['*-*-*.log'] }), large, 'deny');
});

t.test('outside the base, deny still holds and allow must say so', async (t) => {
  const open = Schema.file({ baseDir, confine: false });
  const denying = open.with({ deny: ['*.key', '**/secret/*', `${root}/outside/**`] });
  refusesEach(t, denying, ['../../id.key', '../x/secret/a', '../outside/a.txt'], 'deny');
  const allowing = open.with({ allow: ['**', '??/*', '../shared/*', `${root}/outside/*`] });
  acceptsEach(t, allowing, ['../shared/a', '../outside/a.txt']);
  refusesEach(t, allowing, ['../a', '../../shared/a'], 'allow');
});

t.test('exists, readable and writable ask the disk', async (t) => {
  const missing = ['b.txt', 'a.txt/b', 'dangling', 'loop', 'n'.repeat(300)];
  for (const access of ['exists', 'readable', 'writable']) {
    const schema = Schema.file({ baseDir, [access]: true });
    acceptsEach(t, schema, ['a.txt', 'keys', 'to-a.txt']);
    refusesEach(t, schema, missing, access, ON_DISK);
  }
});

t.test('the highest access decides', async (t) => {
  const schema = Schema.file({ baseDir, exists: true, readable: true, writable: true });
  await refuses(t, schema, 'b.txt', 'writable');
  await refuses(t, schema.with({ writable: false }), 'b.txt', 'readable');
  t.throws(() => schema.check('a.txt'), Schema.StipuleError, 'a sync call is refused');
  t.equal(Schema.serializer(schema).text('b.txt'), '"b.txt"', 'writing leaves the disk alone');
});

t.test('permissions are those of the process', async (t) => {
  fs.chmodSync(root, 0o755);
  fs.writeFileSync(path.join(baseDir, 'read-only'), '', { mode: 0o444 });
  fs.writeFileSync(path.join(baseDir, 'locked'), '', { mode: 0 });
  // The superuser may do anything, so a child process gives that up once it has loaded core.
  const script = `
    import { file, isValid } from '@stipule/core';
    if (process.getuid() === 0) process.setuid(65534);
    for (const name of ['read-only', 'locked']) {
      for (const access of ['exists', 'readable', 'writable']) {
        const schema = file({ baseDir: process.argv[1], [access]: true });
        if (await isValid(schema, name)) console.log(name, access);
      }
    }`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script, baseDir], {
    cwd: import.meta.dirname,
    env: {},
    encoding: 'utf8',
  });
  t.equal(output, 'read-only exists\nread-only readable\nlocked exists\n');
});

t.test('on disk, the rules also hold for where a link leads', async (t) => {
  const schema = Schema.file({ baseDir, exists: true });
  await refuses(t, schema, 'to-outside/b.txt', 'confine');
  await refuses(t, schema.with({ deny: ['*.key'] }), 'to-key.txt', 'deny');
  await refuses(t, schema.with({ allow: ['*.txt'] }), 'to-key.txt', 'allow');
  await accepts(t, schema.with({ confine: false }), 'to-outside/b.txt');
  await accepts(t, schema.with({ exists: false }), 'to-outside/b.txt');
});

t.test('".." after a link is refused if the system would leave the base by it', async (t) => {
  const schema = Schema.file({ baseDir, exists: true });
  await refuses(t, schema, 'to-outside/../a.txt', 'confine');
  await refuses(t, schema, 'to-outside/../keys', 'confine');
  await accepts(t, schema, 'keys/../a.txt');
});

t.test('a path outside is refused alike, whether or not it exists', async (t) => {
  const schema = Schema.file({ baseDir, exists: true });
  const outside = ['../outside/a.txt', '../outside/none', 'to-outside/b.txt', 'to-outside/none'];
  refusesEach(t, schema, outside, 'confine', ON_DISK);
});

t.test('the base may itself be a link', async (t) => {
  const linked = path.join(root, 'to-base');
  const schema = Schema.file({ baseDir: linked, exists: true, resolve: true });
  await accepts(t, schema, 'to-a.txt', { output: path.join(linked, 'to-a.txt') });
  await accepts(t, schema.with({ allow: [`${linked}/*`] }), path.join(linked, 'a.txt'));
  await refuses(t, schema.with({ deny: [`${linked}/keys/*`] }), 'to-key.txt', 'deny');
  await refuses(t, schema.with({ baseDir: path.join(root, 'none') }), 'a.txt', 'exists');
});

t.test('a wrong option is an error when the schema is built', async (t) => {
  for (const options of [{ baseDir: '' }, { allow: [''] }, { allow: ['!*.key'] }, { deny: [7] }]) {
    t.throws(() => Schema.file(options), { code: 'STIPULE_INVALID_OPTION' });
  }
});

t.test('without Node, only the options that need it fail, and say why', async (t) => {
  t.intercept(process, 'getBuiltinModule', { value: undefined });
  const code = 'STIPULE_NEEDS_NODE';
  t.equal(Schema.file({ trim: true }).validate(' a '), 'a');
  t.throws(() => Schema.file({ baseDir }).check('a'), { code });
  await t.rejects(Schema.ip({ lookup: true }).checkAsync('localhost'), { code });
});

t.test('a denied folder covers its contents', async (t) => {
  const baseDir = '/srv/app';
  const spellings = ['config/keys', 'config/keys/', './config/keys', 'config//keys', 'con*/k*'];
  const others = ['config/./keys', 'logs/../config/keys', '**/keys', '/srv/app/config/keys'];
  for (const glob of [...spellings, ...others, 'config/keys/*']) {
    const schema = Schema.file({ baseDir, deny: [glob] });
    await refuses(t, schema, 'config/keys/a.pem', 'deny');
    await refuses(t, schema, '/srv/app/config/keys/old/b.pem', 'deny');
    await accepts(t, schema, 'config/app.json');
  }
  await accepts(t, Schema.file({ baseDir, deny: ['config/keys'] }), 'config/keys.md');
  await refuses(t, Schema.file({ baseDir, deny: ['app/(admin)'] }), 'app/(admin)/page', 'deny');
});

t.test('a glob with backslashes between its folders is refused', async (t) => {
  t.throws(() => Schema.file({ deny: ['config\\keys'] }), {
    code: 'STIPULE_INVALID_OPTION',
    message: /Write "\/" between folders/,
  });
});

t.test('no issue shows a glob', async (t) => {
  const schema = Schema.file({ allow: ['/srv/private/**'] });
  t.strictSame(await refuses(t, schema, '/tmp/a', 'allow'), [
    { path: [], code: 'allow', message: 'value must be an allowed path', params: {} },
  ]);
});

t.test('the disk is not asked once the call is aborted', async (t) => {
  const checked = Schema.file({ exists: true }).checkAsync('a', { signal: AbortSignal.abort() });
  await t.rejects(checked, { name: 'AbortError' });
});
