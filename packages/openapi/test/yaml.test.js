import { execFileSync } from 'node:child_process';
import { toYaml } from '@stipule/openapi';
import t from 'tap';
import { parse } from 'yaml';

const TEXTS = ['', ' ', 'no', '1', '0o7', '~', '<<', 'a: b', '- a', '? a', '# a', '---', '"', "'"]
  .concat([
    'a\nb',
    'a\n',
    'a\n\n',
    '\n',
    '\n\na',
    ' a\n b',
    'a\n \n',
    '\t\n',
    'a\r\nb',
    '\u2028',
    '\0',
  ])
  .concat(['a\n---\nb', 'k'.repeat(1100), `${'long line '.repeat(9)}\0\n  and more\n`]);
const SCALARS = [...TEXTS, 0, -1.5, 1e21, true, null, [], {}];

t.test('random documents read back as they were, in YAML 1.1 and 1.2', async (t) => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const pick = (list) => list[below(list.length)];
  const some = (make) => Array.from({ length: 1 + below(3) }, make);
  const object = (depth) => Object.fromEntries(some(() => [pick(TEXTS), value(depth - 1)]));
  function value(depth) {
    const sort = depth === 0 ? 0 : below(3);
    if (sort === 0) return pick(SCALARS);
    return sort === 1 ? object(depth) : some(() => value(depth - 1));
  }
  const documents = Array.from({ length: 500 }, () => object(4));
  for (const version of ['1.1', '1.2']) {
    const read = (document) => JSON.stringify(parse(toYaml(document), { version }));
    t.strictSame(
      documents.find((document) => read(document) !== JSON.stringify(document)),
      undefined,
    );
  }
});

t.test('3,000 operations that share an unnamed model fit in a small heap', async (t) => {
  const program = `
    import { nested, string } from '@stipule/core';
    import { createDocument, toYaml } from '@stipule/openapi';
    const fields = Array.from({ length: 60 }, (_, index) => ['field' + index, string({ maxLength: 9 })]);
    const content = { 'application/json': nested(Object.fromEntries(fields)) };
    const operations = Array.from({ length: 3000 }, (_, index) => (
      { method: 'post', path: '/' + index, body: { content }, responses: { 200: { content } } }
    ));
    const text = toYaml(createDocument({ info: { title: 'Large', version: '1' }, operations }));
    console.log(text.split('field59:').length - 1);`;
  const flags = ['--max-old-space-size=256', '--input-type=module', '-e', program];
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' };
  t.equal(execFileSync(process.execPath, flags, options), '6000\n');
});
