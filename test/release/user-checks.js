import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { readManifest, root } from '../../scripts/lib/paths.js';
import { currentTsc } from '../../scripts/lib/platforms.js';
import { codeBlocks, typeScriptBlocks } from '../support/markdown.js';
import { run, withServer, writeFiles } from './project.js';

const { version, devDependencies } = readManifest(root);
const user = { name: 'Ada', email: 'ada@example.com', password: 'correct horse battery' };

const typesAreReal = `
import * as Schema from 'stipule/core';
import { auth } from 'stipule/fastify/auth';
import { toJsonSchema } from 'stipule/openapi';

const Item = Schema.nested({ count: Schema.integer() });
// @ts-expect-error
export const wrongOutput: string = Item.validate({ count: 1 }).count;
// @ts-expect-error
export const wrongArgument = () => toJsonSchema(42);
// @ts-expect-error
export const wrongScheme = () => auth.bearer('token', {});
`;

const typesInCommonJs = `
import Schema = require('stipule/core');

// @ts-expect-error
export const wrongOutput: string = Schema.integer().validate(1);
`;

const requireEach = `
const Schema = require('stipule/core');
const { toJsonSchema } = require('stipule/openapi');
const stipule = require('stipule/fastify');

const Query = Schema.nested({ count: Schema.integer() });
const app = require('fastify')();
app.register(stipule);
app.register(async (routes) => {
  routes.get('/', { schema: { querystring: Query } }, async (request) => request.query);
});
app.inject('/?count=2').then((response) => {
  console.log(JSON.stringify([response.json(), toJsonSchema(Query).required]));
});
`;

const routesAlone = `
import * as Schema from 'stipule/core';

export default async function routes(app) {
  app.get('/count', { schema: { response: { 200: Schema.integer() } } }, async () => 1);
}
`;

const browserEntry = `
import * as Schema from 'stipule/core';

const Host = Schema.nested({ owner: Schema.email(), address: Schema.ip({ deny: ['private'] }) });
const good = { owner: 'ada@example.com', address: '192.0.2.1', extra: true };
globalThis.result = JSON.stringify({
  output: Host.validate(good),
  paths: Host.check({ owner: 'ada', address: '10.0.0.1' }).issues.map((issue) => issue.path),
  written: new TextDecoder().decode(Schema.serializer(Host)(good)),
});
`;

/** Makes `folder` a TypeScript project that holds the README's app, and installs `specs` in it. */
export async function createProject(folder, specs, scope) {
  const [readmeApp] = typeScriptBlocks(join(root, 'README.md'));
  // From the README's install command, its example is pasted unchanged.
  const spell = (code) => code.replaceAll("'stipule/", `'${scope}`);
  writeFiles(folder, {
    'package.json': { private: true, type: 'module' },
    // Without skipLibCheck, so that a fault in the shipped declarations shows.
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'NodeNext', lib: ['ES2023'], types: ['node'] },
    },
    'app.ts': spell(readmeApp.code),
    'types.ts': spell(typesAreReal),
    'types.cts': spell(typesInCommonJs),
    'require.cjs': spell(requireEach),
    'routes.js': spell(routesAlone),
    'browser.js': spell(browserEntry),
  });
  const tools = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
  await run(folder, 'npm', 'install', '--prefer-offline', ...specs, 'fastify@5', ...tools);
}

async function checkServer(t, origin) {
  const post = (body) =>
    fetch(`${origin}/users`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });

  const created = await post(user);
  t.equal(created.status, 201);
  t.notMatch(await created.text(), user.password, 'the password does not come back');
  const refused = await post({ ...user, email: 'ada' });
  t.equal(refused.status, 400);
  t.match(await refused.json(), { errors: [{ in: 'body', pointer: '/email' }] });

  const page = await fetch(`${origin}/docs`);
  t.equal(page.status, 200);
  const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css)[^"]*)"/g)];
  t.ok(assets.length > 0, 'the docs page has assets');
  for (const [, path] of assets) {
    const asset = await fetch(new URL(path, page.url));
    t.match({ status: asset.status, body: await asset.text() }, { status: 200, body: /\S/ }, path);
  }
}

async function runAsInBrowser(folder) {
  const { outputFiles, warnings } = await build({
    absWorkingDir: folder,
    entryPoints: ['browser.js'],
    bundle: true,
    write: false,
  });
  // The language and a few web APIs: no `process`, `Buffer` or `require`.
  const page = createContext({
    TextEncoder,
    TextDecoder,
    URL,
    structuredClone,
    atob,
    btoa,
    console,
  });
  runInContext(outputFiles[0].text, page);
  return { warnings, result: JSON.parse(page.result) };
}

/** Does with an installed project what a new user would. */
export async function checkProject(t, folder) {
  const bin = (name, ...args) => run(folder, join(folder, 'node_modules/.bin', name), ...args);

  await t.test("the README's app type-checks", async (t) => t.equal(await bin('tsc'), ''));

  await t.test('it type-checks under the newest TypeScript too', async (t) =>
    t.equal(await run(folder, process.execPath, await currentTsc(), '--noEmit'), ''),
  );

  await t.test('the app validates, filters and serves its docs', (t) =>
    withServer(folder, 'app.js', (origin) => checkServer(t, origin)),
  );

  await t.test('the command writes the document', async (t) => {
    t.match(await bin('stipule', '--version'), version);
    await bin('stipule', 'openapi', 'app.js', '--out', 'openapi.json');
    const { paths } = JSON.parse(readFileSync(join(folder, 'openapi.json'), 'utf8'));
    t.hasProps(paths['/users'].post.responses, ['201', '400']);
    t.match(await bin('stipule', 'openapi', 'routes.js'), '"/count"', 'for a plugin of routes too');
    t.match(await bin('stipule', 'diff', 'openapi.json', 'app.js'), 'No changes');
  });

  await t.test("the README's client compiles, and calls the app", async (t) => {
    await bin('stipule', 'client', 'app.js', '--out', 'api.ts');
    const { code } = codeBlocks(join(root, 'README.md')).find(
      ({ title }) => title === 'sign-up.ts',
    );
    await withServer(folder, 'app.js', async (origin) => {
      writeFiles(folder, { 'sign-up.ts': code.replace('http://127.0.0.1:3000', origin) });
      t.equal(await bin('tsc'), '');
      t.match(await run(folder, process.execPath, 'sign-up.js'), /^\d{4}\n$/);
    });
  });

  await t.test('require() gives three packages that work together', async (t) => {
    const printed = await run(folder, process.execPath, 'require.cjs');
    t.strictSame(JSON.parse(printed), [{ count: 2 }, ['count']]);
  });

  await t.test(
    'core bundles for a browser with no configuration, and runs without Node',
    async (t) => {
      const { warnings, result } = await runAsInBrowser(folder);
      const output = { owner: 'ada@example.com', address: '192.0.2.1' };
      t.same(warnings, []);
      t.strictSame(result, {
        output,
        paths: [['owner'], ['address']],
        written: JSON.stringify(output),
      });
    },
  );
}
