import { setImmediate as nextTurn } from 'node:timers/promises';
import t from 'tap';
import {
  SchemaError,
  any,
  boolean,
  cast,
  date,
  integer,
  isValid,
  isValidSync,
  list,
  mixed,
  nested,
  number,
  ref,
  rules,
  serializer,
  string,
  test,
  tests,
  transforms,
  union,
} from '@stipule/core';
import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const written = { written: true };
const strings = (...options) => list(string(), ...options);
const day = (number) => new Date(Date.UTC(2030, 0, number));

/** The kind, the rule's name and arguments, values that pass, and values that fail. */
const CASES = [
  [any, ['required'], [0, false, ' ', {}, [0]], ['', [], null]],
  [any, ['is', 1], [1], ['1', true, [1]]],
  [any, ['not', 1], ['1', 2], [1]],
  [any, ['oneOf', ['a', 2]], ['a', 2], ['2', ['a']]],
  [any, ['notOneOf', ['a', 2]], ['2'], ['a', 2]],
  [string, ['matches', /^\d+$/g], ['12', '12', ''], ['a1']],
  [string, ['matches', '^x'], ['xy'], ['yx']],
  [string, ['matches', [/^a/, 'z$']], ['ab', 'yz'], ['za']],
  [string, ['email'], ['kim@example.test', ''], ['kim', 'kim@']],
  [number, ['min', 2], [2, 2.5], [1.9]],
  [number, ['max', 2], [2, -1], [2.1]],
  [string, ['min', 2], ['ab'], ['🦊', '']],
  [strings, ['max', 1], [[], ['long']], [['a', 'b']]],
  [date, ['min', day(2)], [day(2)], [day(1)]],
  [date, ['max', '2030-01-02T00:00:00Z'], [day(2)], [day(3)]],
  [number, ['between', 1, 3], [1, 3], [0, 4]],
  [string, ['includes', 'ab'], ['cabin'], ['ba', '']],
  [strings, ['includes', 'ab'], [['x', 'ab']], [['cabin'], []]],
  [mixed, ['oneOfType', [integer(), string({ trim: true, max: 1 })]], [1, ' a '], [0.5, 'ab']],
  [number, ['negate', rules.between(1, 3)], [0, 4], [2]],
];

t.test('each rule passes and fails its values, as a rule and by name', async (t) => {
  for (const [kind, [name, ...args], good, bad] of CASES) {
    for (const entry of [rules[name](...args), [name, ...args]]) {
      await acceptsAll(t, kind(tests(entry)), good);
      await refusesAll(t, kind(tests(entry)), bad, name, written);
    }
  }
});

t.test('every rule but required passes undefined', async (t) => {
  for (const [kind, entry] of CASES.slice(1)) {
    await accepts(t, kind({ optional: true }, tests(entry)), undefined);
  }
  await refuses(t, mixed(tests('required')), undefined, 'required', written);
});

t.test('every rule takes a name, params and a message', (t) => {
  const options = { name: 'own', params: { hint: 'again' }, message: '${label}: try ${hint}' };
  const combinations = ['combine', 'serial'].map((name) => [number, [name, [['min', 1]]], [], [0]]);
  for (const [kind, entry, , [bad]] of [...CASES, ...combinations]) {
    t.match(kind({ label: 'It' }, tests([...entry, options])).check(bad).issues, [
      { code: 'own', message: 'It: try again', params: { hint: 'again' } },
    ]);
  }
  t.end();
});

t.test("a message can use the rule's params, as a template or a function", (t) => {
  const template = rules.between(1, 5, { message: '${label}: ${min} to ${max}, ${other}' });
  t.strictSame(messagesOf(integer(tests(template)), 9), ['value: 1 to 5, ${other}']);
  const computed = rules.min(3, { message: ({ label, min, value }) => `${label} ${min - value}` });
  t.strictSame(messagesOf(integer(tests(computed)), 1), ['value 2']);
  t.end();
});

t.test('a default message says what was expected, in the terms of the type', (t) => {
  t.strictSame(
    [
      messagesOf(number(tests(['min', 2])), 1),
      messagesOf(string(tests(['max', 1])), 'ab'),
      messagesOf(strings(tests(['between', 2, 3])), []),
      messagesOf(string(tests(['negate', ['includes', '@']])), '@'),
    ].flat(),
    [
      'value must be at least 2',
      'value must have at most 1 character',
      'value must have at least 2 items and at most 3 items',
      'value must not include "@"',
    ],
  );
  t.end();
});

t.test('inclusive and validateEmpty move the edges', async (t) => {
  const open = { inclusive: false };
  await refuses(t, number(tests(['min', 2, open])), 2, 'min', written);
  await refuses(t, string(tests(['max', 2, open])), 'ab', 'max', written);
  await refusesAll(t, number(tests(['between', 1, 3, open])), [1, 3], 'between', written);
  await refuses(t, string(tests(['matches', /a/, { validateEmpty: true }])), '', 'matches');
  await refuses(t, string(tests(['email', { validateEmpty: true }])), '', 'email');
});

t.test('same and different compare with another field', async (t) => {
  const schema = nested({
    repeat: string(tests(rules.same('next'))),
    next: string({ trim: true }, tests(rules.different('old'))),
    old: string(),
  });
  const output = { repeat: 'b', next: 'b', old: 'a' };
  await accepts(t, schema, { ...output, next: ' b ' }, { output });
  await refuses(t, schema, { ...output, repeat: 'c' }, 'repeat: same', written);
  await refuses(t, schema, { ...output, old: 'b' }, 'next: different', written);
  await accepts(t, nested({ a: date(), b: date(tests(['same', 'a'])) }), { a: day(1), b: day(1) });
});

t.test('all tests report, as do those in combine, while serial stops at the first', async (t) => {
  const both = [rules.min(5), rules.includes('@')];
  await refuses(t, string(tests(...both)), 'a', ['min', 'includes'], written);
  await refuses(t, string(tests(rules.combine(both))), 'a', ['min', 'includes'], written);
  await refuses(t, string(tests(rules.serial(both))), 'a', 'min', written);
  await refuses(t, string(tests(rules.serial(both))), 'abcde', 'includes', written);
  await accepts(t, string(tests(rules.negate(rules.combine(both)))), 'abcde');
});

t.test('serial does not start a costly test after a failure', async (t) => {
  const asked = [];
  const lookUp = test('free', async (name) => {
    await nextTurn();
    return asked.push(name) > 1;
  });
  const schema = string(tests(rules.serial([rules.min(3), lookUp, rules.max(3)])));
  t.match(await schema.checkAsync('a'), { issues: [{ code: 'min' }] });
  t.match(await schema.checkAsync('abcd'), { issues: [{ code: 'free' }] });
  t.match(await schema.checkAsync('bcde'), { issues: [{ code: 'max' }] });
  t.strictSame(asked, ['abcd', 'bcde']);
});

t.test('a custom test gets the output, its schema and the run', (t) => {
  let seen;
  const schema = integer({ coerce: true }, tests(test('spy', (...args) => Boolean((seen = args)))));
  const run = { context: { user: 'kim' } };
  schema.validate('4', run);
  t.equal(seen[0], 4);
  t.equal(seen[1].schema, schema);
  t.strictSame(seen[1].options, run);
  t.end();
});

t.test('a custom test words its issues with a SchemaError', async (t) => {
  const worded = string(tests(test('taken', () => new SchemaError('That ${name} is taken'))));
  t.match(await refuses(t, worded, 'a', 'taken', written), [{ message: 'That ${name} is taken' }]);

  const issues = [
    { path: ['to'], message: 'Too early' },
    { code: 'span', message: 'Too short' },
  ];
  const trip = nested({ to: integer() }, tests(test('order', () => new SchemaError(issues))));
  await refuses(t, list(trip), [{ to: 1 }], ['0/to: order', '0: span'], written);
});

t.test('a custom test never meets a value, or a part, of the wrong type', async (t) => {
  const unreachable = tests(test('custom', () => t.fail('ran')));
  await refuses(t, string(unreachable), 1, 'type', written);
  await refuses(t, nested({ a: string() }, unreachable), { a: 1 }, 'a: type', written);
  await refuses(t, union([string(), integer()], unreachable), true, 'union', written);
});

t.test('a test that returns neither a boolean nor a SchemaError never passes', (t) => {
  t.equal(string(tests(test('silent', () => undefined))).tryValidate('a'), false);
  for (const result of ['too short', new Error('no'), 1]) {
    const schema = string(tests(test('unclear', () => result)));
    t.throws(() => schema.check('a'), { code: 'STIPULE_INVALID_TEST_RESULT' });
  }
  t.end();
});

t.test('an async test runs wherever it stands', async (t) => {
  const even = integer(tests(test('even', async (value) => (await nextTurn(value)) % 2 === 0)));
  const schema = nested({ all: list(even), either: union([even, integer({ min: 9 })]) });
  await acceptsAll(t, schema, [
    { all: [2, 4], either: 2 },
    { all: [], either: 9 },
  ]);
  await refuses(t, schema, { all: [1, 2, 3], either: 2 }, ['all/0: even', 'all/2: even']);
  await refuses(t, mixed(tests(rules.oneOfType([even]))), 1, 'oneOfType');
});

t.test('async calls that overlap keep their issues apart', async (t) => {
  const schema = list(boolean(tests(test('yes', async (value) => nextTurn(value)))));
  const results = await Promise.all(
    [[true, false], [false], [true, true]].map((value) => schema.checkAsync(value)),
  );
  t.strictSame(
    results.map(({ issues }) => issues?.map(({ path }) => path)),
    [[[1]], [[0]], undefined],
  );
});

t.test('a sync call never takes a promise for a pass', async (t) => {
  const remedy = { code: 'STIPULE_ASYNC_SCHEMA', message: /validateAsync/ };
  for (const rule of [
    test('declared', async () => false),
    test('marked', () => Promise.resolve(false), { async: true }),
    test('unmarked', () => Promise.resolve(false)),
    test('thenable', () => ({ then: (resolve) => resolve(false) })),
  ]) {
    const schema = list(string(tests(rule)));
    t.throws(() => schema.validate(['a']), remedy);
    t.throws(() => schema.check(['a']), remedy);
    t.throws(() => schema.tryValidate(['a']), remedy);
    t.throws(() => isValidSync(schema, ['a']), remedy);
    t.equal(await isValid(schema, ['a']), false);
  }
});

t.test("an exception in a user's function propagates", async (t) => {
  const bug = new RangeError('bug');
  const explode = () => {
    throw bug;
  };
  for (const options of [
    tests(test('custom', explode)),
    transforms(explode),
    { minLength: ref(explode) },
    { stripEmpty: true, default: explode },
  ]) {
    const schema = union([string(options), any()]);
    t.throws(() => schema.check(''), bug);
    await t.rejects(schema.checkAsync(''), bug);
  }
  await t.rejects(isValid(string(tests(test('late', async () => explode()))), ''), bug);
});

t.test('a mistake in a rule is a coded error', (t) => {
  t.throws(() => string(tests('requierd')), {
    code: 'STIPULE_UNKNOWN_RULE',
    message: /"required"/,
  });
  t.throws(() => string(tests(() => true)), { code: 'STIPULE_UNKNOWN_RULE', message: /test\(/ });
  t.throws(() => rules.min(1, { mesage: '' }), { code: 'STIPULE_UNKNOWN_OPTION' });
  t.throws(() => rules.between(2, 1), { code: 'STIPULE_INVALID_OPTION' });
  for (const make of [
    () => rules.min('a'),
    () => rules.oneOf('a'),
    () => rules.matches('('),
    () => rules.negate(true),
    () => rules.combine(rules.min(1)),
    () => rules.min(1, null),
    () => test(() => true),
    () => test('name', () => true, null),
  ]) {
    t.throws(make, { code: 'STIPULE_INVALID_ARGUMENT' });
  }
  t.end();
});

t.test('transforms run by name or as functions, in order and before the constraints', async (t) => {
  for (const [schema, input, output] of [
    [string(transforms('trim')), ' a b ', 'a b'],
    [string(transforms('strip')), ' a\tb\n', 'ab'],
    [string(transforms('lowercase')), 'AB', 'ab'],
    [string(transforms('uppercase', ['replace', 'A', 'x'])), 'aba', 'xBx'],
    [
      string(
        { trim: true, length: 2 },
        transforms((text) => `${text}!`),
      ),
      ' a ',
      'a!',
    ],
    [strings(transforms('compact')), ['a', '', null, 'b'], ['a', 'b']],
    [list(any(), transforms('unique')), [{ a: 1 }, 2, { a: 1 }, 2], [{ a: 1 }, 2]],
  ]) {
    await accepts(t, schema, input, { output });
  }
  t.throws(() => string(transforms('trimm')), { code: 'STIPULE_UNKNOWN_TRANSFORM' });
});

t.test('a transform keeps the type, and is not async', async (t) => {
  await refuses(t, string(transforms(Number)), '1', 'type');
  await refuses(
    t,
    nested(
      {},
      transforms(() => null),
    ),
    {},
    'type',
  );
  const late = string(transforms(async (text) => text));
  await t.rejects(late.checkAsync('a'), { code: 'STIPULE_ASYNC_TRANSFORM' });
});

t.test('cast and the serializer each leave out their steps', (t) => {
  const shout = string(
    { maxLength: 2 },
    transforms((text) => `${text}!`),
  );
  t.equal(cast(shout.with(tests(test('no', () => false))), 'long'), 'long!');
  t.equal(serializer(shout.with(tests(test('no', async () => false)))).text('a'), '"a"');
  t.end();
});
