import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import t from 'tap';
import { createServer } from './support/bundled-app.js';

t.setTimeout(300_000);

const SERVER = `
import { createServer } from './support/bundled-app.js';
createServer()
  .then((app) => app.listen({ host: '127.0.0.1', port: 0 }))
  .then((origin) => process.send(origin));
`;

// Fastify itself is CommonJS, and needs this line in a bundle that is an ES module.
const BANNER =
  "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

const SETTINGS = {
  'an ES module': { format: 'esm', outfile: 'server.mjs', banner: { js: BANNER } },
  'an ES module that keeps names': {
    format: 'esm',
    outfile: 'server.mjs',
    banner: { js: BANNER },
    keepNames: true,
  },
  CommonJS: { format: 'cjs', outfile: 'server.cjs' },
};

function entryOf(contents) {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  // Without the repository's tsconfig.json, whose paths lead to the source and not to what is shipped.
  return { stdin: { contents, resolveDir }, bundle: true, tsconfigRaw: {} };
}

/** Starts a bundle in a process of its own, and gives a client for it and what it printed. */
async function start(t, file) {
  const child = fork(file, { execArgv: [], silent: true, env: {} });
  let errorOutput = '';
  child.stderr.on('data', (chunk) => (errorOutput += chunk));
  const closed = once(child, 'close');
  const stop = async () => {
    child.kill();
    await closed;
    return errorOutput;
  };
  t.teardown(stop);
  const failed = closed.then(() => Promise.reject(new Error(errorOutput)));
  const [origin] = await Promise.race([once(child, 'message'), failed]);
  return { get: (path, options) => fetch(origin + path, options), stop };
}

async function assertApiWorks(t, get) {
  const post = (body, token = 'good') =>
    get('/notes', {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
  t.strictSame(await (await post({ text: 'Tea' })).json(), { text: 'Tea' }, 'filtered');
  t.match(await (await post({ text: '1' })).json(), { status: 400, errors: [{ in: 'body' }] });
  t.match(await (await post({ text: 'Taken' })).json(), { status: 409, code: 'Taken' });
  t.equal((await post({ text: 'Tea' }, 'bad')).status, 401);
  t.equal((await get('/theme', { headers: { cookie: 'theme=pink' } })).status, 400);
  t.equal(await (await get('/lines')).text(), '{"text":"Tea"}\n');
  const body = new FormData();
  body.set('file', new File(['four'], 'a.txt'));
  t.strictSame(await (await get('/files', { method: 'POST', body })).json(), { size: 4 });
  for (const path of ['/openapi.json', '/openapi.yaml']) {
    t.equal(await (await get(path)).text(), (await unbundled.inject(path)).body, path);
  }
}

const unbundled = await createServer();
t.teardown(() => unbundled.close());

for (const [name, { outfile, ...settings }] of Object.entries(SETTINGS)) {
  await t.test(`a server in one minified file, as ${name}`, async (t) => {
    // Outside the repository, where no node_modules folder is in reach.
    const folder = mkdtempSync(join(tmpdir(), 'stipule-bundle-'));
    t.teardown(() => rmSync(folder, { recursive: true, force: true }));
    const file = join(folder, outfile);
    await build({
      ...entryOf(SERVER),
      minify: true,
      platform: 'node',
      logLevel: 'error',
      outfile: file,
      ...settings,
    });

    const { get, stop } = await start(t, file);
    await assertApiWorks(t, get);
    const assets = ['start.js', 'swagger-ui-bundle.js', 'swagger-ui.css'];
    for (const path of ['/docs', ...assets.map((asset) => `/docs/assets/${asset}`)]) {
      const isSame = (await (await get(path)).text()) === (await unbundled.inject(path)).body;
      t.ok(isSame, path);
    }
    t.equal(await stop(), '', 'without a warning');
  });
}

t.test('a bundler leaves out the kinds and libraries that a program does not use', async (t) => {
  const inputsOf = async (names) => {
    const { metafile } = await build({
      ...entryOf(`export { ${names} } from 'stipule/core';`),
      format: 'esm',
      metafile: true,
      write: false,
    });
    return Object.keys(Object.values(metafile.outputs)[0].inputs).join('\n');
  };
  t.match(await inputsOf('nested, ip'), /ipaddr/);
  t.notMatch(await inputsOf('nested, string'), /ipaddr|picomatch|\/definitions\//);
});
