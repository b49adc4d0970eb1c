import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import openapiTS, { astToString } from 'openapi-typescript';
import t from 'tap';
import ts from 'typescript';
import { createApp, expectedFor, listen } from './support/app.js';
import { SCHEME_NAMES, SECRET, USER } from './support/auth-routes.js';
import { HEY_API_CALLS, TYPE_CHECKS } from './support/client-sources.js';
import { ROUTES } from './support/routes.js';
import { createFolder, runTool } from './support/tools.js';

t.setTimeout(900_000);

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'ES2022',
    module: 'NodeNext',
    lib: ['ES2023', 'DOM', 'DOM.Iterable', 'DOM.AsyncIterable'],
    types: [],
    rootDir: '.',
  },
  include: ['**/*.ts'],
};

/** openapi-typescript leaves the type of `format: binary` to this hook. */
function asBlob({ format }) {
  return format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined;
}

/** Each writes a client into `folder`, and gives what it had to complain of. */
const GENERATORS = {
  async 'openapi-typescript'(folder, document) {
    const types = await openapiTS(structuredClone(document), { transform: asBlob });
    writeFileSync(join(folder, 'client.ts'), astToString(types));
    return '';
  },
  async 'hey-api'(folder) {
    const args = ['--input', '../openapi.json', '--output', 'client', '--no-log-file'];
    writeFileSync(join(folder, 'calls.ts'), HEY_API_CALLS);
    return complaintsOf(await runTool('@hey-api/openapi-ts', 'openapi-ts', args, folder));
  },
  async orval(folder) {
    const args = ['--input', '../openapi.json', '--output', 'client.ts', '--client', 'fetch'];
    return complaintsOf(await runTool('orval', 'orval', args, folder));
  },
};

function complaintsOf({ status, stdout, stderr }) {
  return status === 0 ? stderr : `exit status ${status}: ${stdout}${stderr}`;
}

async function assertCallsEveryRoute(t, app, { calls, client }) {
  client.setConfig({ baseUrl: origin });
  const operations = Object.values(app.openapi().paths).flatMap(Object.values);
  t.strictSame(Object.keys(calls).sort(), operations.map(({ operationId }) => operationId).sort());

  app.received.clear();
  for (const [operationId, { sent }] of Object.entries(ROUTES)) {
    const { error } = await calls[operationId]();
    t.strictSame(error ?? app.received.get(operationId), expectedFor(sent), operationId);
  }
  const credentials = { basic: `${USER.username}:${USER.password}`, prefixed: `Token ${SECRET}` };
  for (const name of SCHEME_NAMES) {
    const { data, error } = await calls[`${name}Only`](credentials[name] ?? SECRET);
    t.strictSame(error ?? data, { by: name }, name);
  }
  t.equal(await (await calls.download()).data.text(), 'pixels');
  t.hasStrict((await calls.conflict()).error, { code: 'OutOfStock', productId: 7 });
  t.equal((await calls.exportItems()).data, '{"id":1}\n{"id":2}\n');
  const received = [];
  for await (const data of (await calls.progress()).stream) received.push(data);
  t.strictSame(received, [{ id: 1 }]);
}

const app = await createApp(t);
const origin = await listen(app);

for (const version of ['3.0', '3.1']) {
  await t.test(`the clients for a ${version} document`, async (t) => {
    const root = createFolder(t);
    const document = app.openapi({ version });
    const files = { openapi: document, tsconfig: TSCONFIG, package: { type: 'module' } };
    for (const [name, value] of Object.entries(files)) {
      writeFileSync(join(root, `${name}.json`), JSON.stringify(value));
    }
    for (const [name, generate] of Object.entries(GENERATORS)) {
      const folder = join(root, name);
      mkdirSync(folder);
      writeFileSync(join(folder, 'check.ts'), TYPE_CHECKS[name]);
      t.equal(await generate(folder, document), '', `${name} has no complaint`);
    }

    const compiled = await runTool('typescript', 'tsc', [], root);
    t.hasStrict(compiled, { status: 0, stdout: '' }, 'they compile, with files and errors typed');
    const heyApi = await import(pathToFileURL(join(root, 'hey-api/calls.js')));
    await t.test("hey-api's calls every route", (t) => assertCallsEveryRoute(t, app, heyApi));
  });
}
