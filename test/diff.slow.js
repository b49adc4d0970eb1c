import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { diffDocuments } from 'stipule/openapi/diff';
import t from 'tap';
import { buildApp } from '../examples/dist/shop/app.js';
import { compileIn } from '../packages/openapi/test/support/validators.js';

t.setTimeout(600_000);

const modules = fileURLToPath(new URL('node_modules', import.meta.url));
const read = (...path) => JSON.parse(readFileSync(join(modules, ...path), 'utf8'));
const github = (name) => read('@octokit/openapi/generated', `${name}.json`);

/** Ajv's validator. It cannot read `nullable` without `type`, nor the ids in GitHub's examples. */
function judgeOf({ openapi, components: { schemas } }, schema) {
  const text = JSON.stringify({ schemas, schema }, (_, value) => {
    if (typeof value?.nullable !== 'boolean' || value.type) return value;
    const rest = { ...value, nullable: undefined };
    return value.nullable ? { anyOf: [rest, { enum: [null] }] } : rest;
  });
  const plain = JSON.parse(text);
  return compileIn({ openapi, components: { schemas: plain.schemas } }, plain.schema);
}

t.test('a release of GitHub Enterprise adds to its API, and undoing it breaks', async (t) => {
  const [old, current] = [github('ghes-3.17'), github('ghes-3.18')];
  const forward = diffDocuments(old, current);
  t.equal(forward.verdict, 'safe');
  t.ok(
    forward.changes.some(({ operations }) => operations?.length > 10),
    'a shared change is one',
  );
  const undone = diffDocuments(current, old).changes;
  t.equal(undone.length, forward.changes.length);
  t.ok(undone.every(({ message }) => message.startsWith('removed')));
});

t.test("Ajv agrees with the examples between two of GitHub's products", async (t) => {
  const [old, current] = [github('api.github.com'), github('ghes-3.17')];
  const proven = diffDocuments(old, current).changes.filter(
    (change) =>
      'example' in change &&
      /^[A-Z]+ \//.test(change.operation) &&
      /^body($| \/)/.test(change.location),
  );
  t.ok(proven.length > 5);
  for (const { operation, location, example } of proven) {
    const [method, path] = operation.split(' ');
    const verdicts = [old, current].map((document) => {
      const { content } = document.paths[path][method.toLowerCase()].requestBody;
      return judgeOf(document, content['application/json'].schema)(example);
    });
    t.strictSame(verdicts, [true, false], `${operation} ${location}`);
  }
});

t.test('the sample documents are each the same as a copy', async (t) => {
  for (const folder of ['3.0', '3.1'].map((version) => `@readme/oas-examples/${version}/json`)) {
    for (const name of readdirSync(join(modules, folder)).filter((one) => one.endsWith('.json'))) {
      t.strictSame(diffDocuments(read(folder, name), read(folder, name)).changes, [], name);
    }
  }
});

t.test('the shop is the same API in each version of OpenAPI', async (t) => {
  const app = await buildApp();
  t.teardown(() => app.close());
  await app.ready();
  const documents = ['3.0', '3.1', '3.2'].map((version) => app.openapi({ version }));
  for (const old of documents) {
    for (const current of documents) t.strictSame(diffDocuments(old, current).changes, []);
  }
});
