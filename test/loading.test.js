import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import t from 'tap';
import { chunksOf } from '../scripts/lib/load-on-use.js';
import { packageNames } from '../scripts/lib/paths.js';

const chunks = packageNames.flatMap((name) => Object.keys(chunksOf(name)));

/** Serves one request in a new process, and returns what that process loaded on use. */
function loadedBy(field, value, options = {}) {
  const server = `
    import { createRequire } from 'node:module';
    import Fastify from 'fastify';
    import * as Schema from 'stipule/core';
    import stipule from 'stipule/fastify';

    const app = Fastify();
    await app.register(stipule, ${JSON.stringify(options)});
    const Thing = Schema.nested({ field: ${field} });
    app.post('/', { schema: { body: Thing, response: { 200: Thing } } }, async ({ body }) => body);
    const payload = { field: ${JSON.stringify(value)} };
    const answer = (await app.inject({ method: 'POST', url: '/', payload })).json();
    const files = Object.keys(createRequire(import.meta.url).cache);
    console.log(JSON.stringify({ answer, files }));
  `;
  const cwd = new URL('.', import.meta.url);
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', server], { cwd });
  const { answer, files } = JSON.parse(printed);
  t.strictSame(answer, { field: value });
  return {
    chunks: files.map((file) => basename(file, '.cjs')).filter((name) => chunks.includes(name)),
    libraries: files.filter((file) => /picomatch|yaml|regexpp|swagger-ui/.test(file)),
  };
}

t.test('a plain JSON route loads only the main chunks', async (t) => {
  t.strictSame(loadedBy('Schema.list(Schema.email())', ['ada@example.com']), {
    chunks: [],
    libraries: [],
  });
});

t.test('a kind is loaded by its first use', async (t) => {
  const loaded = loadedBy('Schema.url()', 'https://example.com/');
  t.strictSame(loaded.chunks, ['kinds-format-url']);
});

t.test('the document is not loaded until it is asked for', async (t) => {
  const openapi = { info: { title: 'Things', version: '1' } };
  const loaded = loadedBy('Schema.integer()', 1, { openapi });
  t.ok(loaded.chunks.includes('documentation-index'));
  t.notOk(loaded.chunks.includes('document-create-document'));
  t.strictSame(loaded.libraries, []);
});

t.test(
  'import and require give the same values, under the names that the modules export',
  async (t) => {
    const require = createRequire(import.meta.url);
    const { exports } = require('stipule/package.json');
    for (const subpath of Object.keys(exports).filter((one) => one !== './package.json')) {
      const specifier = `stipule${subpath.slice(1)}`;
      const [imported, required] = [await import(specifier), require(specifier)];
      t.strictSame(Object.keys(imported).sort(), Object.keys(required).sort(), specifier);
      // A stub has only its module's functions, so `export *` could lose a constant in silence.
      const modules = await import(new URL(`../${exports[subpath].module}`, import.meta.url));
      t.strictSame(Object.keys(imported), Object.keys(modules), specifier);
      t.ok(Object.keys(imported).every((name) => imported[name] === required[name]));
    }
  },
);
