import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) =>
  fileURLToPath(new URL(relative, import.meta.url)).replaceAll('\\', '/');

/**
 * Type-checks a frontend's calls, and all of the generated client. A peer's server is not checked:
 * the compiler works out only as much of it as the calls need.
 */
export async function typeCheckCalls(name, routeCount) {
  const { default: ts } = await import('typescript');
  const { typedCalls } = await import('../data/typed-calls.js');
  // The files are only in memory; their paths decide where their imports resolve from.
  const entries = Object.entries(await typedCalls(name, routeCount));
  const files = new Map(entries.map(([file, text]) => [pathOf(`../${file}`), text]));
  const { createHost, options } = await import('./types.js');
  const host = createHost();
  host.fileExists = (file) => files.has(file) || ts.sys.fileExists(file);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);

  const start = performance.now();
  const program = ts.createProgram([pathOf('../calls.ts')], options, host);
  const diagnostics = [...files.keys()]
    .filter((file) => !file.endsWith('/server.ts'))
    .flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  const milliseconds = performance.now() - start;
  assert.ok(diagnostics.length === 0, ts.formatDiagnostics(diagnostics.slice(0, 3), host));
  return milliseconds;
}

/** Each loads its generator, writes a client into a folder, and gives the file that has the methods. */
const generators = {
  async stipule(input, folder) {
    const { generateClient } = await import('stipule/openapi/client');
    const { source } = generateClient(JSON.parse(await readFile(input, 'utf8')));
    await writeFile(join(folder, 'api.ts'), source);
    return 'api.ts';
  },
  async 'hey-api'(input, output) {
    const { createClient } = await import('@hey-api/openapi-ts');
    await createClient({ input, output, logs: { level: 'silent', file: false } });
    return 'sdk.gen.ts';
  },
};

/** The time from GitHub's document on disk to its client on disk. */
export async function generate(name) {
  const input = pathOf('../node_modules/@octokit/openapi/generated/api.github.com.json');
  const folder = await mkdtemp(join(tmpdir(), 'stipule-bench-'));
  try {
    const start = performance.now();
    const file = await generators[name](input, folder);
    const milliseconds = performance.now() - start;
    assert.match(await readFile(join(folder, file), 'utf8'), /\breposListForOrg\b/);
    return milliseconds;
  } finally {
    await rm(folder, { recursive: true });
  }
}

const KEY = 'order';
const ID = '123e4567-e89b-42d3-a456-426614174000';

/** Starts a server that does as little as one can, so that a client's cost is not hidden. */
export async function serve() {
  const server = createServer((request, response) => {
    let body = '';
    request.on('data', (chunk) => (body += chunk));
    request.on('end', () => {
      response.setHeader('content-type', 'application/json');
      response.end(`{"id":"${ID}","at":"2026-01-31T09:30:00.000Z",${body.slice(1)}`);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const callers = {};

/** Sets up both ways to make the same call, and checks that they agree. */
export async function connect(baseUrl) {
  const { default: ts } = await import('typescript');
  const { bodyOf, stipuleClient } = await import('../data/typed-calls.js');
  const code = ts.transpile(await stipuleClient([KEY]), { target: ts.ScriptTarget.ES2022 });
  const { createClient } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const api = createClient({ baseUrl });
  const body = bodyOf(KEY);
  callers.stipule = async () =>
    (await api[KEY]({ params: { id: ID }, query: { search: 'tea' }, body })).data;
  callers.fetch = async () => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    return (await fetch(`${baseUrl}/${KEY}/${ID}?search=tea`, init)).json();
  };
  const bare = await callers.fetch();
  assert.deepEqual(await callers.stipule(), { ...bare, at: new Date(bare.at) });
}

/** Calls a second, one after the other. */
export async function callRate(name, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) await callers[name]();
  return (calls / (performance.now() - start)) * 1000;
}
