import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';

const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const run = (...args) =>
  spawnSync(process.execPath, [near('../../dist/config/main.js'), ...args], { encoding: 'utf8' });
const valid = { status: 0, stdout: /valid.*127\.0\.0\.1, port 8080/ };

t.test('the sample configuration is valid', async (t) => t.match(run(), valid));

t.test('each wrong setting is explained, and the token is not shown', async (t) => {
  const { status, stderr } = run(near('../broken.json'));
  t.equal(status, 1);
  t.strictSame(stderr.match(/(?<=At path: ).*/g).sort(), [
    '/address',
    '/banner',
    '/debug',
    '/port',
    '/token',
    '/workers/max',
  ]);
  t.match(stderr, /Given: "192\.0\.2\.7"\n.*Listening address: The service is internal/);
  t.notMatch(stderr, 'too-short');
});

t.test('a mistake in the definition is found first', async (t) => {
  const folder = t.testdir({ 'definition.json': '{ "type": "objetc" }' });
  const { status, stderr } = run(near('../service.json'), join(folder, 'definition.json'));
  t.equal(status, 1);
  t.match(stderr, 'Did you mean "object"?');
});

t.test('a byte-order mark is read, and broken JSON is named without its text', async (t) => {
  const marked = `\ufeff${readFileSync(near('../service.json'), 'utf8')}`;
  const folder = t.testdir({
    'banner.txt': 'Hello',
    'utf8.json': marked,
    'utf16.json': Buffer.from(marked, 'utf16le'),
    'broken.json': '{ "token": hunter2 }',
  });
  for (const name of ['utf8.json', 'utf16.json']) t.match(run(join(folder, name)), valid);
  const { stderr } = run(join(folder, 'broken.json'));
  t.match(stderr, 'broken.json is not valid JSON');
  t.notMatch(stderr, 'hunter2');
});

t.test('what JSON does not allow is named, with its line', async (t) => {
  const causes = {
    'fence.json': ['```json\n{}\n```', 'line 1 has a Markdown code fence'],
    'comment.json': ['{\n  // The port\n  "port": 8080\n}', 'line 2 has a comment'],
    'comma.json': ['{\n  "banner": "a//b",\n}', 'line 2 has a comma after the last entry'],
    'quotes.json': ["{ 'port': 8080 }", 'line 1 has single or curly quotes'],
    'empty.json': ['\n', 'the file is empty'],
  };
  const entries = Object.entries(causes);
  const folder = t.testdir(Object.fromEntries(entries.map(([name, [text]]) => [name, text])));
  for (const [name, [, cause]] of entries) t.match(run(join(folder, name)).stderr, cause);
});
