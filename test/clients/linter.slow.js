import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { buildApp } from '../../examples/dist/shop/app.js';
import { createApp } from './support/app.js';
import { createFolder, runTool } from './support/tools.js';

t.setTimeout(600_000);

const folder = createFolder(t);

/** The errors that Redocly's recommended rules find in a document, and any invalid example. */
async function lint(document) {
  writeFileSync(join(folder, 'openapi.json'), JSON.stringify(document));
  const args = ['lint', 'openapi.json', '--format=json', '--max-problems=1000'];
  const { stdout } = await runTool('@redocly/cli', 'redocly', args, folder);
  return JSON.parse(stdout)
    .problems.filter(({ severity, ruleId }) => severity === 'error' || /example/.test(ruleId))
    .filter(({ ruleId }) => ruleId !== 'no-server-example.com')
    .map(({ ruleId, message, location }) => `${ruleId} ${location[0].pointer}: ${message}`);
}

const shop = await buildApp();
t.teardown(() => shop.close());
const apps = { 'the shop': shop, 'the app for clients': await createApp(t) };

for (const [name, app] of Object.entries(apps)) {
  await app.ready();
  for (const version of ['3.0', '3.1', '3.2']) {
    await t.test(`Redocly finds no error in ${name}, as ${version}`, async (t) => {
      t.strictSame(await lint(app.openapi({ version })), []);
    });
  }
}

await t.test('the linter can find an error', async (t) => {
  t.match(await lint({ ...shop.openapi(), servers: [] }), [/^no-empty-servers/]);
});
