// Clients for documents that others wrote must compile in a browser project, and load.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateClient } from 'stipule/openapi/client';
import t from 'tap';
import { parse as parseYaml } from 'yaml';
import { importClient, STRICTEST } from '../../packages/openapi/test/support/client.js';
import { currentTsc } from '../../scripts/lib/platforms.js';
import { run } from '../release/project.js';
import { createFolder } from './support/tools.js';

const modules = fileURLToPath(new URL('../node_modules', import.meta.url));
const examples = ['3.0/json', '3.1/json'].flatMap((version) => {
  const folder = join(modules, '@readme/oas-examples', version);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'));
  return names.map((name) => [`${version}/${name}`, join(folder, name)]);
});
const files = [
  ['github', join(modules, '@octokit/openapi/generated/api.github.com.json')],
  ['figma', join(modules, '@figma/rest-api-spec/openapi/openapi.yaml')],
  ...examples,
];

const folder = createFolder(t);
const methodCounts = new Map();
const reported = [];

t.test('each client loads, with a method for each operation that is not reported', async (t) => {
  for (const [name, file] of files) {
    const document = (file.endsWith('.yaml') ? parseYaml : JSON.parse)(readFileSync(file, 'utf8'));
    const { source, skipped } = generateClient(document);
    writeFileSync(join(folder, `${name.replace(/\W/g, '-')}.ts`), source);
    const { createClient } = await importClient(document);
    methodCounts.set(name, Object.keys(createClient({ baseUrl: '' })).length);
    reported.push(...skipped.map(({ operation, reason }) => `${name} ${operation}: ${reason}`));
  }
  t.ok(methodCounts.size > 50);
  t.ok(methodCounts.get('github') > 1200);
  t.ok(methodCounts.get('figma') > 40);
  t.strictSame(reported, []);
});

for (const [version, findTsc] of Object.entries({
  5: () => join(modules, 'typescript/bin/tsc'),
  7: currentTsc,
})) {
  t.test(`they compile with TypeScript ${version}, without Node's types`, async (t) => {
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: STRICTEST }));
    const listed = await run(folder, process.execPath, await findTsc(), '--listFiles');
    t.match(listed, 'github.ts');
    t.notMatch(listed, '@types/node');
  });
}
