import * as Schema from '@stipule/core';
import { contextRefsOf } from '@stipule/core/internal';
import t from 'tap';
import { accepts, refuses } from '../support/modes.js';

const { date, dateISO, integer, list, mixed, nested, oneOf, ref, rules, string, when } = Schema;

const x = ref('$x');
const optional = { optional: true };
const DAY = '2030-01-01';
const NOON = new Date(`${DAY}T12:00:00Z`);

/** Each: a schema, a value, a target with which it fails, the code, and targets of a wrong type. */
const CHECKS = {
  max: [integer({ max: x }), 5, 4, 'max', ['4', NaN, null, [4]]],
  'a bound of a date': [date({ max: x }), NOON, new Date(0), 'max', [0, 'soon', new Date(NaN)]],
  'a bound of an ISO date': [dateISO({ min: x }), DAY, '2031-01-01', 'min', [0, 'soon']],
  maxLength: [string({ maxLength: x }), 'abc', 2, 'maxLength', ['2', 2n]],
  minLength: [list(integer(), { minLength: x }), [], 1, 'minLength', ['1']],
  maxKeys: [Schema.record(string(), integer(), { maxKeys: x }), { a: 1 }, 0, 'maxKeys', ['0']],
  multipleOf: [integer({ multipleOf: x }), 5, 2, 'multipleOf', ['2', 0]],
  match: [string({ match: x }), 'abc', /^b/, 'match', [5, {}]],
  deny: [integer({ deny: x }), 5, [5], 'deny', ['5', { 5: true }, null]],
  'an entry of deny': [integer({ deny: [x] }), 5, 5, 'deny', ['5']],
  allow: [string({ allow: x }), 'a', new Set(['b']), 'allow', [5]],
  'a list of addresses': [Schema.ip({ deny: x }), '10.0.0.1', ['private'], 'deny', [null]],
  forbidden: [string({ forbidden: x }), 'a', true, 'forbidden', []],
  required: [string({ required: x }), undefined, true, 'required', []],
  'rules.max': [integer({ tests: [rules.max(x)] }), 5, 4, 'max', ['4', NOON]],
  'rules.between': [string({ tests: [rules.between(0, x)] }), 'abc', 2, 'between', ['2']],
  'rules.not': [string({ tests: [rules.not(x)] }), 'a', 'a', 'not', []],
  'rules.notOneOf': [integer({ tests: [rules.notOneOf(x)] }), 5, [5], 'notOneOf', ['5']],
  'rules.matches': [string({ tests: [rules.matches(x)] }), 'a', /b/, 'matches', [5]],
};

for (const [name, [schema, value, target, code, mistyped]] of Object.entries(CHECKS)) {
  t.test(`${name} throws for a target that the context lacks or has mistyped`, async (t) => {
    await refuses(t, schema, value, code, { run: { context: { x: target } } });
    const mistake = { code: 'STIPULE_UNKNOWN_REF', message: /^ref\("\$x"\) must lead to / };
    for (const context of [undefined, {}, { x: undefined }, ...mistyped.map((x) => ({ x }))]) {
      t.throws(() => schema.check(value, { context }), mistake);
      await t.rejects(schema.checkAsync(value, { context }), mistake);
      t.throws(() => Schema.serializer(schema)(value, { context }), mistake);
    }
  });
}

t.test('a function must return the right type too', async (t) => {
  t.throws(() => date({ max: ref(() => Date.now()) }).check(NOON), {
    code: 'STIPULE_UNKNOWN_REF',
    message: /must lead to a date, but leads to a value of type number/,
  });
  await accepts(t, integer({ max: ref(() => Infinity) }), 5);
});

t.test('a target is not needed where no check would be skipped', async (t) => {
  await accepts(t, integer({ ...optional, max: x }), undefined);
  await accepts(t, integer({ ...optional, default: x }), undefined);
  await accepts(t, string({ required: x }), undefined, { run: { context: { x: null } } });
});

t.test('a context can say that a path leads into input, which may lack a value', async (t) => {
  const context = { [Symbol.for('stipule.holdsInput')]: ([first]) => first === 'query' };
  await accepts(t, integer({ max: ref('$query.max') }), 5, { run: { context } });
  t.throws(() => integer({ max: x }).check(5, { context }), { code: 'STIPULE_UNKNOWN_REF' });
});

t.test('a ref to a field of the wrong type is refused, except in a definition', async (t) => {
  const shape = (limit) => nested({ limit, count: integer({ max: ref('limit') }) });
  t.throws(() => Schema.verify(shape(string())), {
    code: 'STIPULE_UNKNOWN_REF',
    message:
      'ref("limit") in "count" names a field of the wrong type. It must be a number, and is a string.',
  });
  await accepts(t, shape(Schema.union([string(), integer()])), { limit: 'none', count: 5 });
  const stored = Schema.createSchema(Schema.toDefinition(shape(string())));
  await accepts(t, stored, { limit: '1', count: 5 });
});

t.test("a schema's context refs can be listed, and checked against another schema", async (t) => {
  const conditions = [when({ '$user.role': { allow: ['staff'] } }, { then: optional })];
  const schema = nested({ all: list(integer({ max: ref('$params.max'), conditions })) });
  const refs = new Map(contextRefsOf(schema).map((one) => [one.path, one]));
  t.strictSame(
    [...refs.values()].map(({ keys, isRequired }) => [keys, isRequired]),
    [
      [['params', 'max'], true],
      [['user', 'role'], false],
    ],
  );
  const check = (params) => () => refs.get('$params.max').verifyAgainst(params, ['max']);
  t.doesNotThrow(check(nested({ max: integer(optional) })));
  t.throws(check(nested({ mx: integer() })), { message: /There is no field "max"/ });
  t.throws(check(nested({ max: string() })), { message: /must be a number, and is a string/ });
});

const staffOnly = (test, path = '$user.role') =>
  string({ ...optional, conditions: [when({ [path]: test }, { otherwise: { forbidden: true } })] });

t.test('an absent target fails the test of a condition', async (t) => {
  const tests = [
    { allow: ['staff'] },
    { deny: ['guest'] },
    { match: /^staff$/ },
    { minLength: 1 },
    {},
    mixed({ allow: ['staff'] }),
    oneOf(['staff']),
  ];
  for (const test of tests) {
    const stored = Schema.createSchema(Schema.toDefinition(staffOnly(test)));
    for (const schema of [staffOnly(test), stored]) {
      await accepts(t, schema, 'x', { run: { context: { user: { role: 'staff' } } } });
      for (const context of [undefined, { user: null }, { user: {} }]) {
        await refuses(t, schema, 'x', 'forbidden', { run: { context }, written: true });
      }
    }
    const sibling = nested({ role: string(optional), note: staffOnly(test, 'role') });
    await refuses(t, sibling, { note: 'x' }, 'note: forbidden', { written: true });
  }
});

t.test('an absent target passes a test that says so', async (t) => {
  for (const test of [
    { optional: true, allow: ['staff'] },
    { required: false },
    { forbidden: true },
    { default: 'staff', allow: ['staff'] },
    { tests: [rules.negate(rules.required())] },
    string(optional),
    Schema.never(),
  ]) {
    await accepts(t, staffOnly(test), 'x');
  }
});

t.test('a target in the context that the test cannot judge fails it', async (t) => {
  for (const [test, fitting, others] of [
    [{ match: /^staff/ }, 'staff', [5, ['guest'], {}]],
    [{ min: 5 }, 5, [true, {}, 'guest', [1, 2, 3, 4, 5]]],
    [{ exclusiveMax: 5 }, 4n, ['', []]],
    [{ minLength: 5 }, 'staff', [7]],
    [{ min: NOON }, NOON, ['guest', 7]],
  ]) {
    await accepts(t, staffOnly(test, '$x'), 'x', { run: { context: { x: fitting } } });
    for (const x of others) {
      await refuses(t, staffOnly(test, '$x'), 'x', 'forbidden', { run: { context: { x } } });
    }
  }
});

t.test('a test that does not suit its field is refused, except in a definition', async (t) => {
  const role = oneOf(['staff', 'guest']);
  for (const [field, test, message] of [
    [role, { allow: ['Staff'] }, /compared with "Staff", and is one of "staff", "guest"/],
    [role, { deny: ['gest'] }, /compared with "gest"/],
    [role, Schema.literal('staf'), /compared with "staf"/],
    [integer(), { allow: ['1'] }, /compared with "1", and is an integer/],
    [integer(), { match: /^1/ }, /bounds and patterns of the test/],
    [Schema.boolean(), { min: 1 }, /bounds and patterns of the test/],
  ]) {
    const schema = nested({ role: field, note: staffOnly(test, 'role') });
    t.throws(() => Schema.verify(schema), { code: 'STIPULE_UNKNOWN_REF', message });
    t.doesNotThrow(() => Schema.verify(Schema.createSchema(Schema.toDefinition(schema))));
  }
  const conditions = [{ when: { role: { allow: ['Staff'] } }, then: { minLength: 3 } }];
  const outer = { when: { role: { allow: ['staff'] } }, then: { conditions } };
  const shape = {
    role: Schema.toDefinition(role),
    note: { schema: 'string', conditions: [outer] },
  };
  await accepts(t, Schema.createSchema({ shape }), { role: 'staff' });

  const note = staffOnly({ allow: ['staff'] }, 'role');
  t.doesNotThrow(() => Schema.verify(nested({ role: Schema.literal('guest'), note })));
});

t.test('a list in the context whose entries have another type throws', async (t) => {
  for (const schema of [integer({ deny: x }), integer({ tests: [rules.notOneOf(x)] })]) {
    for (const ids of [['5'], new Set([5n])]) {
      t.throws(() => schema.check(5, { context: { x: ids } }), {
        code: 'STIPULE_UNKNOWN_REF',
        message: /of the right type/,
      });
    }
    await accepts(t, schema, 5, { run: { context: { x: [null] } } });
  }
});

t.test('a denied entry from a ref is cleaned like the value', async (t) => {
  const run = { context: { x: ['Admin '] } };
  for (const [code, check] of [
    ['deny', { deny: x }],
    ['notOneOf', { tests: [rules.notOneOf(x)] }],
  ]) {
    const name = string({ trim: true, lowerCase: true }, check);
    await refuses(t, name, 'ADMIN', code, { run });
    await accepts(t, name, 'ada', { run });
  }
});
