import * as S from '@stipule/core';
import t from 'tap';
import { refuses } from '../support/modes.js';

const { integer, list, nested, record, string } = S;

/** An async test that passes, and the values that it has seen. */
function spy() {
  const seen = [];
  return { seen, tests: [S.test('seen', async (value) => seen.push(value) > 0)] };
}

const numbers = Array.from({ length: 1000 }, (_, index) => index);
const keyed = Object.fromEntries(numbers.map((index) => [`k${index}`, index]));

t.test('a list or a record of the wrong size has no child checked', async (t) => {
  const { seen, tests } = spy();
  const item = integer({ tests });
  await refuses(t, list(item, { maxLength: 100 }), numbers, 'maxLength');
  await refuses(t, list(item, { minLength: 1001 }), numbers, 'minLength');
  await refuses(t, S.tuple([item]), numbers, 'maxLength');
  await refuses(t, record(string(), item, { maxKeys: 100 }), keyed, 'maxKeys');
  const bySize = nested({ most: integer(), items: list(item, { maxLength: S.ref('most') }) });
  await refuses(t, bySize, { most: 3, items: numbers }, 'items: maxLength');
  t.strictSame(seen, []);
});

t.test('where keys may be dropped, the work ends at the first kept key too many', async (t) => {
  for (const make of [
    (item) => record(string(), item, { maxKeys: 10 }),
    (item) => nested({}, { patterns: [[/^k/, item]], maxKeys: 10 }),
  ]) {
    const { seen, tests } = spy();
    const schema = make(integer({ tests, optional: true, stripEmpty: true }));
    t.match((await schema.checkAsync(keyed)).issues, [{ code: 'maxKeys' }]);
    t.equal(seen.length, 11);
    const empties = Object.fromEntries(Object.keys(keyed).map((key) => [key, null]));
    t.strictSame(await schema.validateAsync({ ...empties, kept: 1 }), { kept: 1 });
  }
});

t.test('a string of the wrong length meets no pattern', async (t) => {
  const text = 'a'.repeat(300);
  await refuses(t, string({ maxLength: 254, match: /\S+@\S+/ }), text, 'maxLength', {
    written: true,
  });
  await refuses(t, S.pattern(/\S+@\S+/, { maxLength: 254 }), text, 'maxLength', { written: true });
});

t.test('with onIssues, a list that is too long is still filtered', async (t) => {
  const write = S.serializer(list(nested({ a: integer() }), { maxLength: 1 }));
  const issues = [];
  const text = write.text([{ a: 1, hash: 'x' }, { a: 2 }], {
    onIssues: (found) => issues.push(...found),
  });
  t.equal(text, '[{"a":1},{"a":2}]');
  t.match(issues, [{ code: 'maxLength' }]);
});

t.test('a test sees only a value that passed the built-in checks', async (t) => {
  const { seen, tests } = spy();
  await refuses(t, S.url({ allow: ['example.com'], tests }), 'https://example.org/', 'allow');
  await refuses(t, string({ match: /^a/, tests }), 'b', 'match');
  await refuses(t, integer({ min: 1, tests }), 0, 'min');
  await refuses(t, integer({ deny: [1], tests }), 1, 'deny');
  await refuses(t, list(integer(), { unique: true, tests }), [1, 1], 'unique');
  await refuses(t, nested({ a: integer() }, { tests }), {}, 'a: required');
  await refuses(t, S.union([integer(), string()], { allow: [1], tests }), 2, 'allow');
  t.strictSame(seen, []);
  await integer({ min: 1, tests }).validateAsync(1);
  t.strictSame(seen, [1]);
});
