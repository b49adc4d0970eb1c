// The manual's examples that import a generated client are compiled beside the shop's.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { QueryClient } from '@tanstack/query-core';
import { injectFetch } from 'stipule/fastify';
import t from 'tap';
import ts from 'typescript';
import { root } from '../../scripts/lib/paths.js';
import { formatDiagnostics } from '../../scripts/lib/typescript.js';
import { run } from '../release/project.js';
import { codeBlocks } from '../support/markdown.js';
import { createFolder } from './support/tools.js';

const PAGES = ['client', 'how-to/use-tanstack-query', 'how-to/test', 'how-to/edit-and-reload'];
const shop = pathToFileURL(join(root, 'examples/dist/shop/app.js'));

t.setTimeout(300_000);

const folder = createFolder(t);
const blocks = PAGES.flatMap((page) => codeBlocks(join(root, `docs/${page}.md`))).filter(
  ({ title }) => title,
);
for (const { title, code } of blocks) writeFileSync(join(folder, title), code);
copyFileSync(join(root, 'examples/shop/web/api.ts'), join(folder, 'api.ts'));
writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
writeFileSync(join(folder, 'app.js'), `export * from '${shop}';`);
writeFileSync(
  join(folder, 'app.d.ts'),
  `import type { FastifyInstance, FastifyServerOptions } from 'fastify';
  export function buildApp(options?: FastifyServerOptions): Promise<FastifyInstance>;`,
);

t.test('they compile, and the test among them passes', async (t) => {
  const options = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  };
  const program = ts.createProgram(
    ['api.ts', ...blocks.map(({ title }) => title)].map((name) => join(folder, name)),
    options,
  );
  t.equal(blocks.length, PAGES.length);
  t.equal(formatDiagnostics(ts.getPreEmitDiagnostics(program)), '');
  program.emit();
  t.match(await run(folder, process.execPath, 'orders.test.js'), /pass 1/);
});

t.test('TanStack Query gets the data, or an ApiError', async (t) => {
  const { ApiError, createClient, unwrap } = await import(pathToFileURL(join(folder, 'api.js')));
  const app = await (await import(shop)).buildApp();
  const queries = new QueryClient();
  t.teardown(() => (queries.clear(), app.close()));
  const api = createClient({ baseUrl: '', fetch: injectFetch(app) });
  const fetchProduct = (id) =>
    queries.fetchQuery({
      queryKey: [id],
      queryFn: ({ signal }) => unwrap(api.getProduct({ params: { id } }, { signal })),
    });
  t.match(await fetchProduct(1), { name: 'Sencha' });
  const thrown = await fetchProduct(99).catch((error) => error);
  t.ok(thrown instanceof ApiError);
  t.match(thrown, { status: 404, error: { code: 'NotFound', resource: 'product' } });
});
