import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { lstat, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { parse as parseYaml } from 'yaml';

const manifestUrl = new URL('../../package.json', import.meta.url);
const manifest = JSON.parse(await readFile(manifestUrl, 'utf8'));
const bin = fileURLToPath(new URL(manifest.bin.stipule, manifestUrl));

const PRELUDE = `
  import Fastify from '${import.meta.resolve('fastify')}';
  import * as Schema from '${import.meta.resolve('@stipule/core')}';
  import stipule from '${import.meta.resolve('@stipule/fastify')}';
  const openapi = { info: { title: 'Caf\u00e9', version: '1', description: 'One\\nTwo' } };
  const routes = (app) => app.get('/tea', { schema: { response: { 200: Schema.string() } } }, () => '');
  const setUp = async (app) => { await app.register(stipule, { openapi }); routes(app); return app; };
`;
const APP = `${PRELUDE} export default await setUp(Fastify());`;

function stipule(cwd, ...args) {
  // Without the test runner's loaders, as a user runs it.
  const env = { ...process.env, NODE_OPTIONS: '' };
  return new Promise((resolve) => {
    execFile(process.execPath, [bin, ...args], { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

// Each case starts two processes, which on a busy machine outlasts tap's default.
t.setTimeout(300_000);

t.test('--help and --version answer', async (t) => {
  t.match(await stipule('.', '--help'), { status: 0, stdout: /^Usage: stipule openapi/ });
  t.match(await stipule('.', '--version'), { status: 0, stdout: `${manifest.version}\n` });
});

t.test('a wrong command line is explained', async (t) => {
  for (const [args, stderr] of [
    [[], /Name a command/],
    [['swagger'], /Unknown command "swagger"/],
    [['openapi'], /Name the module/],
    [['openapi', 'a.js', 'b.json'], /goes after --out/],
    [['openapi', 'a.js', '--version', '3.0'], /goes after --openapi-version/],
    [['openapi', 'a.js', '--chek'], /Unknown option '--chek'/],
    [['openapi', 'a.js', '--check'], /--check needs --out/],
    [['openapi', 'a.js', '--out', 'a.txt'], /must end in \.json/],
    [['openapi', 'a.js', '--openapi-version', '2'], /3\.0, 3\.1, 3\.2/],
    [['openapi', 'a.json', '--openapi-version', '3.0'], /does not convert a file/],
    [['client', 'a.js', '--out', 'api.d.ts'], /must be a \.ts file/],
    [['client', 'a.ts', '--out', './a.ts'], /would replace the app/],
    [['client', 'a.js', '--json'], /"client" has no option --json/],
  ]) {
    t.match(await stipule('.', ...args), { status: 2, stderr });
  }
});

t.test('it loads an instance, a factory or a plugin', async (t) => {
  const modules = {
    'named #1.mjs': 'export const app = await setUp(Fastify());',
    'factory.mjs': 'export const buildApp = () => setUp(Fastify());',
    'factory-with-options.mjs': 'export default (options) => setUp(Fastify(options));',
    'plugin.mjs': 'export default async (app) => { await setUp(app); };',
    'plugin-with-options.mjs': 'export default async (app, options) => { await setUp(app); };',
    'routes.mjs': 'export default async (app) => { routes(app); };',
    'callback.mjs': 'export default (app, options, done) => { routes(app); done(); };',
  };
  const files = Object.entries(modules).map(([name, source]) => [name, PRELUDE + source]);
  const dir = t.testdir({
    ...Object.fromEntries(files),
    'common.cjs':
      "module.exports = { build: () => import('./factory.mjs').then((m) => m.buildApp()) };",
  });
  for (const name of await readdir(dir)) {
    const { status, stdout, stderr } = await stipule(dir, 'openapi', name);
    t.same([status, stderr], [0, ''], name);
    t.same(Object.keys(JSON.parse(stdout).paths), ['/tea']);
  }
});

t.test("the app's logs and open handles do not affect the result", async (t) => {
  const dir = t.testdir({
    'app.mjs': `${PRELUDE}
      const app = await setUp(Fastify({ logger: true }));
      app.log.info('booting');
      process.send?.('ready');
      setInterval(() => {}, 1000);
      app.addHook('onClose', () => new Promise(() => console.log('closing')));
      export default app;`,
  });
  const { status, stdout, stderr } = await stipule(dir, 'openapi', 'app.mjs');
  t.equal(status, 0);
  t.equal(JSON.parse(stdout).info.title, 'Caf\u00e9');
  t.match(stderr, /booting/);
  t.match(stderr, /closing/);
});

t.test("it writes the format of the file's ending, in the version asked for", async (t) => {
  const dir = t.testdir({ 'app.mjs': APP });
  await stipule(dir, 'openapi', 'app.mjs', '--out', 'new/api.yml', '--openapi-version', '3.0');
  const text = await readFile(join(dir, 'new/api.yml'), 'utf8');
  t.match(text, /^openapi: 3\.0/);
  t.ok(parseYaml(text).paths['/tea']);
});

t.test('a link stays a link, and a file keeps its permissions', async (t) => {
  const dir = t.testdir({ 'app.mjs': APP, 'link.json': t.fixture('symlink', 'real.json') });
  await writeFile(join(dir, 'real.json'), '{}', { mode: 0o600 });
  await stipule(dir, 'openapi', 'app.mjs', '--out', 'link.json');
  t.ok((await lstat(join(dir, 'link.json'))).isSymbolicLink());
  t.equal((await stat(join(dir, 'real.json'))).mode & 0o777, 0o600);
  t.match(await readFile(join(dir, 'real.json'), 'utf8'), '/tea');
});

t.test('a module that gives no document is explained, and the old file stays', async (t) => {
  const dir = t.testdir({
    'api.json': 'old',
    folder: {},
    'throws.mjs': 'throw new Error("no database");',
    'imports.mjs': 'import "./absent.mjs";',
    'exits.mjs': 'process.exit(0);',
    'empty.mjs': 'export const port = 3000;',
    'function.mjs': 'export default (a) => 1;',
    'app.vue': '',
    'bare.mjs': `${PRELUDE} export default Fastify();`,
    'boot.mjs': `${PRELUDE} export default async (app) => { throw new Error('no queue'); };`,
  });
  const before = await readdir(dir);
  for (const [name, stderr] of Object.entries({
    'absent.mjs': /^stipule: Cannot find the module absent\.mjs/,
    folder: /folder is a folder/,
    'throws.mjs': /throws\.mjs threw an error: Error: no database/,
    'imports.mjs': /Cannot find module .*absent\.mjs/,
    'exits.mjs': /ended its process before the app was ready/,
    'empty.mjs': /exports no app/,
    'function.mjs': /exports no app/,
    'app.vue': /Name the compiled JavaScript/,
    'bare.mjs': /has no OpenAPI document/,
    'boot.mjs': /no queue/,
  })) {
    t.match(await stipule(dir, 'openapi', name, '--out', 'api.json'), { status: 2, stderr }, name);
  }
  t.equal(await readFile(join(dir, 'api.json'), 'utf8'), 'old');
  t.same(await readdir(dir), before);
});

t.test('a file that cannot be written is explained', async (t) => {
  const dir = t.testdir({ 'app.mjs': APP, 'folder.json': {} });
  for (const out of ['folder.json', 'app.mjs/api.json']) {
    const result = await stipule(dir, 'openapi', 'app.mjs', '--out', out);
    t.match(result, { status: 2, stderr: `Cannot write ${out}` });
  }
});

for (const name of ['api.json', 'api.yaml']) {
  t.test(`--check compares the data in ${name}`, async (t) => {
    const dir = t.testdir({ 'app.mjs': APP });
    const path = join(dir, name);
    const run = (...flags) => stipule(dir, 'openapi', 'app.mjs', '--out', name, ...flags);
    const check = (content) => writeFile(path, content).then(() => run('--check'));

    t.match(await run('--check'), { status: 1, stderr: /does not exist/ });
    await run();
    const text = await readFile(path, 'utf8');
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    t.match(await check(windows), { status: 0, stdout: /is up to date/ });
    t.match(await check(Buffer.from(windows, 'utf16le')), { status: 0 });
    t.match(await check(Buffer.from(text, 'latin1')), { status: 1, stderr: /not UTF-8/ });
    t.match(await check('{ "a": ['), { status: 1, stderr: /not valid (JSON|YAML)/ });

    const stale = text.replace('/tea', '/coffee').replace('Caf\u00e9', 'Bar');
    const { status, stderr } = await check(stale);
    t.equal(status, 1);
    t.match(stderr, 'safe      info > title: is "Caf\u00e9", and was "Bar"');
    t.match(stderr, 'breaking  GET /coffee: removed');
    t.match(stderr, 'safe      GET /tea: added');
    t.match(await check('{}'), { status: 1, stderr: /not an OpenAPI 3 document/ });
    await writeFile(path, stale);
    await run('--check');
    t.equal(await readFile(path, 'utf8'), stale, 'it writes nothing');
  });
}

t.test('diff compares files and apps, and its status is the verdict', async (t) => {
  const dir = t.testdir({
    'app.mjs': APP,
    'nullable.mjs': APP.replace('Schema.string()', 'Schema.string({ nullable: true })'),
    'swagger.json': '{ "swagger": "2.0" }',
    'broken.yaml': "openapi: 3.1.0\npaths: { /tea: { $ref: '#/gone' } }",
  });
  const diff = (...args) => stipule(dir, 'diff', ...args);
  await stipule(dir, 'openapi', 'app.mjs', '--out', 'old.yaml', '--openapi-version', '3.0');

  t.match(await diff('old.yaml', 'app.mjs'), { status: 0, stdout: /^No changes/ });
  t.match(await diff('nullable.mjs', 'old.yaml'), { status: 0, stdout: /^safe {6}GET \/tea/ });
  const { status, stdout } = await diff('old.yaml', 'nullable.mjs', '--json');
  t.equal(status, 1);
  t.strictSame(JSON.parse(stdout), {
    verdict: 'breaking',
    changes: [
      {
        verdict: 'breaking',
        operation: 'GET /tea',
        location: 'response 200',
        message: 'type is string or null, and was string',
        example: null,
      },
    ],
  });
  t.match(await diff('swagger.json', 'old.yaml'), {
    status: 2,
    stderr: /swagger.json: .*Swagger 2/,
  });
  t.match(await diff('old.yaml', 'broken.yaml'), { status: 2, stderr: /paths > \/tea.*#\/gone/ });
  t.match(await diff('old.yaml'), { status: 2, stderr: /Name the new one/ });
});

t.test('a factory that needs configuration is explained, and a wrapper loads it', async (t) => {
  const dir = t.testdir({
    'app.mjs': `${PRELUDE} export const buildApp = (config) => setUp(Fastify(config.http.options));`,
    'wrapper.mjs': `import { buildApp } from './app.mjs';
      export default () => buildApp({ http: { options: {} } });`,
  });
  const { status, stderr } = await stipule(dir, 'client', 'app.mjs');
  t.equal(status, 2);
  t.match(stderr, /app\.mjs threw an error: TypeError/);
  t.match(stderr, /without any configuration[^]*export default \(\) => buildApp\(\{/);
  t.match(await stipule(dir, 'client', 'wrapper.mjs'), { status: 0, stdout: /getTea:/ });
});

t.test(
  'client writes the same bytes from an app and its files, and --check compares them',
  async (t) => {
    const dir = t.testdir({ 'app.mjs': APP });
    const path = join(dir, 'src/api.ts');
    const check = (source) => stipule(dir, 'client', source, '--out', 'src/api.ts', '--check');
    t.match(await check('app.mjs'), { status: 1, stderr: /does not exist/ });
    t.match(await stipule(dir, 'client', 'app.mjs', '--out', 'src/api.ts'), {
      status: 0,
      stderr: /^$/,
    });
    for (const name of ['api.json', 'api.yaml']) {
      await stipule(dir, 'openapi', 'app.mjs', '--out', name);
      t.match(await check(name), { status: 0, stdout: /is up to date/ });
    }
    const text = await readFile(path, 'utf8');
    await writeFile(path, text.replaceAll('\n', '\r\n'));
    t.match(await check('api.json'), { status: 0 }, 'git may change the line ends');
    await writeFile(path, text.replace('Caf\u00e9', 'Bar'));
    t.match(await check('api.json'), { status: 1, stderr: /difference is on line 2/ });
  },
);

t.test('client names the place of a mistake in a file, and leaves --out as it was', async (t) => {
  const dir = t.testdir({
    'api.ts': 'old',
    'package.json': '{ "name": "shop" }',
    'cut.json': '{ "openapi": ',
    'tabs.yaml': 'openapi: 3.1.0\npaths:\n\t/tea: {}',
    'circle.yaml': 'openapi: 3.1.0\npaths: &paths { /tea: *paths }',
    'broken.yaml': "openapi: 3.1\npaths: { /tea: { get: { requestBody: { $ref: '#/gone' } } } }",
    'trace.yaml': 'openapi: 3.1.0\npaths: { /tea: { trace: {} } }',
  });
  for (const [name, stderr] of Object.entries({
    'absent.json': /^stipule: absent\.json does not exist/,
    'package.json': /^stipule: package\.json: This is not an OpenAPI 3 document/,
    'cut.json': /^stipule: cut\.json is not valid JSON/,
    'tabs.yaml': /^stipule: tabs\.yaml is not valid YAML: .* line 3/,
    'circle.yaml': /^stipule: circle\.yaml is not valid YAML: .*circular/,
    'broken.yaml': /^stipule: broken\.yaml: At paths > \/tea > get > requestBody: .*#\/gone/,
  })) {
    t.match(await stipule(dir, 'client', name, '--out', 'api.ts'), { status: 2, stderr }, name);
  }
  t.equal(await readFile(join(dir, 'api.ts'), 'utf8'), 'old');
  t.match(await stipule(dir, 'client', 'trace.yaml'), {
    status: 0,
    stderr: /TRACE \/tea has no method/,
  });
});

t.test('a module that starts its server is read while the port is taken', async (t) => {
  const running = createServer().listen(0, '127.0.0.1');
  t.teardown(() => running.close());
  await once(running, 'listening');
  const listen = `await app.listen({ host: '127.0.0.1', port: ${running.address().port} });`;
  const dir = t.testdir({
    'server.mjs': `${PRELUDE} export const app = await setUp(Fastify()); ${listen}`,
  });
  t.match(await stipule(dir, 'openapi', 'server.mjs'), { status: 0, stdout: /"\/tea"/ });
});
