import { spawnSync } from 'node:child_process';
import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import openapiTypescript, { astToString } from 'openapi-typescript';
import t from 'tap';
import ts from 'typescript';
import {
  faultsOf,
  operationsOf,
  VERSIONS,
} from '../../../packages/fastify/test/support/documents.js';
import { createAnswerCheck, STAFF_TOKEN, startShop } from './support/shop.js';

const fromExamples = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const { app, url } = await startShop(t);
const document = await (await fetch(`${url}/openapi.json`)).json();

/** Compiles client/tour.ts against generated types, in a folder that finds openapi-fetch. */
async function compileClient(t) {
  const folder = await mkdtemp(fromExamples('dist/client-'));
  t.teardown(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, 'api.d.ts'), astToString(await openapiTypescript(document)));
  await copyFile(fromExamples('shop/test/client/tour.ts'), join(folder, 'tour.ts'));

  const program = ts.createProgram([join(folder, 'tour.ts')], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipDefaultLibCheck: true,
  });
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
  t.equal(errors, '', 'the client compiles under strict');
  program.emit();
  return import(pathToFileURL(join(folder, 'tour.js')));
}

t.test('the document is valid in each version', async (t) => {
  t.match(document.openapi, /^3\.1\./);
  t.same(await faultsOf(document), []);
  for (const version of VERSIONS) t.same(await faultsOf(app.openapi({ version })), [], version);
});

for (const [command, file] of Object.entries({ openapi: 'openapi.json', client: 'web/api.ts' })) {
  t.test(`the committed ${file} is current`, async (t) => {
    const bin = fromExamples('../packages/fastify/dist/cli/main.js');
    const args = [bin, command, 'dist/shop/app.js', '--out', `shop/${file}`, '--check'];
    const { status, stderr } = spawnSync(process.execPath, args, {
      cwd: fromExamples(''),
      env: {},
    });
    t.same([status, String(stderr)], [0, '']);
  });
}

t.test('a generated client calls each operation and gets documented answers', async (t) => {
  const { tour } = await compileClient(t);
  const faultsOfAnswer = createAnswerCheck(document);
  const succeeded = new Set();
  const statuses = new Set();

  await tour(
    url,
    {
      async onResponse({ request: { method }, response, schemaPath: path }) {
        const { status, headers } = response;
        const text = await response.clone().text();
        const contentType = headers.get('content-type') ?? undefined;
        const faults = faultsOfAnswer({ method, path, status, contentType, text });
        t.same(faults, [], `${method} ${path} ${status}`);
        statuses.add(status);
        if (response.ok) succeeded.add(`${method} ${path}`);
      },
    },
    STAFF_TOKEN,
  );

  const documented = operationsOf(document).map(({ method, path }) => `${method} ${path}`);
  t.same([...succeeded].sort(), documented.sort());
  t.same([...statuses].sort(), [200, 201, 204, 400, 401, 403, 404, 409, 415]);
});
