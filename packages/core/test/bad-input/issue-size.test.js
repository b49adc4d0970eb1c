import * as Schema from '@stipule/core';
import t from 'tap';

const { SchemaError, allOf, explain, integer, lazy, list, nested, record, string } = Schema;

const HUGE = 'k'.repeat(900_000);
const wrongItems = Array.from({ length: 100 }, () => 'x');

function errorOf(schema, value, run) {
  try {
    schema.validate(value, run);
  } catch (error) {
    return error;
  }
}

t.test(
  'a huge key is cut in the JSON of every issue, in the error and in its report',
  async (t) => {
    const Lists = record(string(), list(integer()));
    for (const schema of [Lists, allOf([Lists, Lists.with({ maxKeys: 5 })])]) {
      const error = errorOf(schema, { [HUGE]: wrongItems });
      t.equal(error.issues.length, 100);
      t.ok(error.issues[7].path[0] === HUGE, 'it is exact in memory');
      t.strictSame(JSON.parse(JSON.stringify(error.issues[7])).path, [`${'k'.repeat(256)}…`, 7]);
      t.ok(JSON.stringify(error.issues).length < 60_000);
      t.ok(error.message.length < 2000);
      t.ok(explain(error).length < 40_000);
    }
  },
);

t.test('a key of ordinary length stays exact', async (t) => {
  const key = 'k'.repeat(256);
  const { issues } = record(string(), integer()).check({ [key]: 'x' });
  t.strictSame(JSON.stringify(issues[0].path), `["${key}"]`);
});

t.test('many long keys in one path are cut shorter', async (t) => {
  const Tree = record(
    string(),
    lazy(() => Tree),
  );
  let value = 1;
  for (let level = 0; level < 100; level++) value = { ['k'.repeat(250)]: value };
  const [{ path }] = Tree.check(value).issues;
  t.equal(path.length, 100);
  t.ok(JSON.stringify(path).length < 6000);
});

t.test('a message shows only the start of a huge value', async (t) => {
  const message = '${label}: ${value} is wrong';
  const values = [HUGE, [HUGE], { [HUGE]: 1 }, Array(1e6).fill(0), [[{ a: HUGE }]], 7n ** 90_000n];
  for (const value of values) {
    const [issue] = Schema.boolean({ typeError: message }).check(value).issues;
    t.match(issue.message, /^value: .{1,501} is wrong$/);
  }
  const [small] = string({ typeError: message }).check([{ a: [1, 'b'] }, 2n]).issues;
  t.equal(small.message, 'value: {"a":[1,"b"]}, 2 is wrong');
});

t.test("what an app's own functions put in an issue is cut too", async (t) => {
  const echo = Schema.test(
    'echo',
    (value) => new SchemaError([{ message: value, params: { value } }]),
  );
  const [issue] = string({ tests: [echo] }).check(HUGE).issues;
  t.equal(issue.message.length, 1001);
  t.equal(issue.params.value.length, 1001);
  const echoing = Schema.defineKind({
    module: 'test',
    name: 'echoing',
    parse: (value, context) => context.report('is wrong', 'echo', { value }),
  });
  t.equal(echoing().check(HUGE).issues[0].params.value.length, 1001);
  t.equal(nested({}).check(1, { messages: () => HUGE }).issues[0].message.length, 1001);
});
