import t from 'tap';
import * as Schema from '@stipule/core';
import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const { any, boolean, date, integer, list, mixed, nested, number, ref, string, test } = Schema;
const { getOptions } = Schema.reflection;

const written = { written: true };

/** Each kind, as a function of its options, with a value that it takes. */
const KINDS = [
  [string, 'text'],
  [number, 1.5],
  [integer, 2],
  [boolean, false],
  [Schema.bigint, 3n],
  [date, new Date(0)],
  [(...options) => nested({ a: integer() }, ...options), { a: 1 }],
  [(...options) => list(integer(), ...options), [1]],
  [(...options) => Schema.tuple([integer()], ...options), [1]],
  [(...options) => Schema.record(string(), integer(), ...options), { a: 1 }],
  [(...options) => Schema.union([string(), integer()], ...options), 1],
  [(...options) => Schema.literal('a', ...options), 'a'],
  [(...options) => Schema.oneOf([1, 2], ...options), 2],
  [(...options) => Schema.pattern(/a/, ...options), 'a'],
  [(...options) => Schema.lazy(() => string(), ...options), 'a'],
  [(...options) => Schema.codec(string(), { decode: String, encode: String }, ...options), 'a'],
  [(...options) => Schema.allOf([number(), integer()], ...options), 1],
  [
    (...options) => Schema.conditional({ if: any(), then: string(), else: date() }, ...options),
    'a',
  ],
];

t.test('for every kind, a value is required and not null unless stated', async (t) => {
  for (const [kind, value] of KINDS) {
    await refuses(t, kind(), undefined, 'required', written);
    await refuses(t, kind({ optional: true }), null, 'nullable', written);
    await refuses(t, kind({ nullable: true }), undefined, 'required', written);
    await acceptsAll(t, kind({ required: false, nullable: true }), [undefined, null, value]);
  }
});

t.test('every kind takes forbidden, default, stripEmpty, lists and tests', async (t) => {
  for (const [kind, value] of KINDS) {
    await accepts(t, kind({ forbidden: true }), undefined);
    await refuses(t, kind({ forbidden: true }), value, 'forbidden', written);
    await accepts(t, kind({ default: value, stripEmpty: true }), null, { output: value });
    await accepts(t, kind({ allow: [value] }), value);
    await refuses(t, kind({ deny: [value] }), value, 'deny', written);
    await refuses(t, kind({ tests: [test('no', () => false)] }), value, 'no', written);
  }
});

t.test('the later of optional and required decides', async (t) => {
  await refuses(t, string({ optional: true }, { required: true }), undefined, 'required');
  await accepts(t, string({ required: true }, { optional: true }), undefined);
  await refuses(t, mixed({ required: true }), undefined, 'required');
});

t.test('a default stands for undefined alone, and false is one', async (t) => {
  await accepts(t, boolean({ default: false }), undefined, { output: false });
  await accepts(t, integer({ default: 5 }), 0);
  await refuses(t, integer({ default: 5 }), null, 'nullable', written);
  await accepts(t, integer({ default: null, nullable: true }), undefined, { output: null });
  await accepts(t, integer({ default: 5, required: true }), undefined, { output: 5 });
});

t.test('a default passes through every other step', async (t) => {
  await accepts(t, string({ default: ' Hi ', trim: true }), undefined, { output: 'Hi' });
  await accepts(t, date({ default: '1970-01-01T00:00:00Z' }), undefined, { output: new Date(0) });
  await refuses(t, integer({ default: 0, min: 1 }), undefined, 'min', written);
  await refuses(t, integer({ default: 'one' }), undefined, 'type', written);
  const settings = nested({ depth: integer({ default: 2 }) }, { default: {} });
  await accepts(t, settings, undefined, { output: { depth: 2 } });
});

t.test('a default is copied, or computed, for each use', (t) => {
  const original = { tags: [] };
  const schema = any({ default: original });
  original.tags.push('before');
  schema.validate(undefined).tags.push('after');
  t.strictSame(schema.validate(undefined), { tags: [] });

  let count = 0;
  const ids = list(integer({ default: () => ++count }));
  t.strictSame(ids.validate([undefined, 9, undefined]), [1, 9, 2]);
  t.end();
});

t.test('stripEmpty makes empty values absent', async (t) => {
  for (const empty of [null, '', [], {}]) {
    await accepts(t, any({ stripEmpty: true, default: 3 }), empty, { output: 3 });
    await refuses(t, any({ stripEmpty: true }), empty, 'required');
    const form = nested({ note: string({ stripEmpty: true, optional: true }) });
    await accepts(t, form, { note: empty }, { output: {} });
  }
  await acceptsAll(t, any({ stripEmpty: true }), [0, false, ' ', [null], new Date(0)]);
});

t.test('raw validates the changed value and returns the original', async (t) => {
  const pin = string({ trim: true, length: 4, raw: true });
  await accepts(t, pin, ' 1234 ');
  await refuses(t, pin, ' 123 ', 'length');
  await accepts(t, integer({ coerce: true, raw: true }), '007');
  await accepts(t, date({ raw: true }), '2030-01-01T01:00:00+01:00');
  await accepts(t, nested({ page: integer({ default: 1, raw: true }) }), {});
  await accepts(t, nested({ page: integer({ default: 1 }) }, { raw: true }), {});
  const object = nested({ id: integer() }, { raw: true });
  await accepts(t, object, { id: 1, hash: 'x' }, { json: '{"id":1}' });
});

t.test('base checks another value, and returns the current one as it came', async (t) => {
  await accepts(t, string({ base: ' ok ', trim: true, length: 2 }), ' anything ');
  await refuses(t, integer({ base: 5, max: 4 }), 1, 'max');
  const schema = nested({ level: integer(), badge: integer({ base: ref('level'), min: 3 }) });
  await acceptsAll(t, schema, [{ level: 3, badge: 0 }, { level: 3 }]);
  await refuses(t, schema, { level: 2, badge: 9 }, 'badge: min');
});

t.test('allow is exclusive, deny wins, and neither bypasses the type', async (t) => {
  const schema = integer({ allow: [1, 2], deny: [2] });
  await accepts(t, schema, 1);
  await refuses(t, schema, 2, 'deny', written);
  await refuses(t, schema, 4, 'allow', written);
  await refuses(t, schema, 'three', 'type', written);
  await refuses(t, integer({ allow: [] }), 1, 'allow', written);
  await refuses(t, integer({ allow: [1], min: 2 }), 1, 'min', written);
});

t.test('lists compare outputs, by deep equality', async (t) => {
  const schema = any({ allow: [{ x: 1, y: [2] }, new Date(9)] });
  await acceptsAll(t, schema, [{ y: [2], x: 1 }, new Date(9)]);
  await refusesAll(t, schema, [{ x: 1 }, { x: 1, y: ['2'] }, new Date(8)], 'allow', written);
  await refuses(t, string({ lowerCase: true, deny: ['root'] }), 'ROOT', 'deny');
});

t.test('valid and invalid move entries between the lists', (t) => {
  const schema = string({ allow: ['a', 'b'], deny: ['c', 'd'] }, { valid: ['c'], invalid: ['a'] });
  t.strictSame(getOptions(schema), { allow: ['b', 'c'], deny: ['d', 'a'] });
  t.strictSame(
    ['a', 'b', 'c', 'd'].filter((letter) => schema.tryValidate(letter)),
    ['b', 'c'],
  );
  t.end();
});

t.test('a ref can stand for each flag', async (t) => {
  const withSwitch = (options) => nested({ text: string(options), on: boolean() });
  const on = ref('on');

  await accepts(t, withSwitch({ required: on }), { on: false });
  await refuses(t, withSwitch({ required: on }), { on: true }, 'text: required', written);

  const locked = withSwitch({ forbidden: on, default: 'open' });
  await accepts(t, locked, { on: true });
  await accepts(t, locked, { on: false }, { output: { text: 'open', on: false } });
  await refuses(t, locked, { text: 'x', on: true }, 'text: forbidden', written);

  const stripping = withSwitch({ stripEmpty: on, optional: true });
  await accepts(t, stripping, { text: '', on: true }, { output: { on: true } });
  await accepts(t, stripping, { text: '', on: false });

  const keeping = withSwitch({ raw: on, trim: true });
  await accepts(t, keeping, { text: ' a', on: true });
  await accepts(t, keeping, { text: ' a', on: false }, { output: { text: 'a', on: false } });
  await accepts(t, withSwitch({ raw: on, forbidden: on }), { on: true });
});

t.test('a ref can stand for a default and for a list', async (t) => {
  const person = nested({ shown: string({ default: ref('name') }), name: string({ trim: true }) });
  await accepts(t, person, { name: ' Bo ' }, { output: { shown: 'Bo', name: 'Bo' } });
  t.equal(Schema.serializer(person).text({ name: 'Bo' }), '{"shown":"Bo","name":"Bo"}');

  const role = string({ allow: ref('$roles'), deny: ref('$banned') });
  const run = { context: { roles: ['cook', 'host'], banned: ['host'] } };
  await accepts(t, role, 'cook', { run });
  await refuses(t, role, 'host', 'deny', { run, written: true });
  await refuses(t, role, 'owner', 'allow', { run, written: true });
});

t.test('the steps run in their order', (t) => {
  const steps = [];
  const note = (step, result) => () => steps.push(step) && result;
  const item = integer({ tests: [test('item', note('child', true))] });
  const schema = list(item, {
    tests: [test('whole', note('test', true))],
    transforms: [(items) => note('transform', items)()],
    minLength: ref(note('constraint', 1)),
    default: note('default', ['1']),
    stripEmpty: ref(note('stripEmpty', true)),
    conditions: [
      { when: { $mode: { required: ref(note('condition', true)) } }, otherwise: { coerce: true } },
    ],
  });
  t.strictSame(schema.validate([]), [1]);
  t.strictSame(steps, [
    'condition',
    'stripEmpty',
    'default',
    'transform',
    'constraint',
    'child',
    'test',
  ]);
  t.end();
});

t.test('an accepted null or absence skips every later step but the rule required', async (t) => {
  const unreachable = () => t.fail('ran');
  const schema = string(
    { optional: true, nullable: true, minLength: 1, allow: ['a'], transforms: [unreachable] },
    { tests: [test('custom', unreachable), ['is', 'a']] },
  );
  await acceptsAll(t, schema, [null, undefined]);
  await refusesAll(t, schema.with({ tests: ['required'] }), [null, undefined], 'required', written);
  await accepts(t, string({ required: true }), '');
});

t.test('a label defaults to the key, and the root has the name of the run', (t) => {
  const schema = nested({
    plain: string(),
    fixed: string({ label: 'Your name' }),
    computed: string({ label: () => 'Votre nom' }),
    scores: list(integer()),
  });
  t.strictSame(messagesOf(schema, { scores: [1, 'x'] }), [
    'plain is required',
    'Your name is required',
    'Votre nom is required',
    'scores[1] must be an integer',
  ]);
  t.strictSame(messagesOf(schema, 1, { name: 'settings' }), ['settings must be an object']);
  t.end();
});

t.test('typeError words the issue of a wrong type', (t) => {
  const template = integer({ label: 'Age', typeError: '${label} cannot be ${value}', min: 1 });
  t.strictSame(messagesOf(template, 'old'), ['Age cannot be old']);
  t.strictSame(messagesOf(template, 0), ['Age must be at least 1']);
  const computed = nested({
    age: integer({ typeError: ({ label, value }) => `${value}? ${label}!` }),
  });
  t.strictSame(messagesOf(computed, { age: true }), ['true? age!']);
  t.end();
});

t.test('title, detail and meta are kept and change nothing', async (t) => {
  const options = { title: 'Port', detail: 'Where to listen', meta: { unit: 'none' } };
  t.strictSame(getOptions(integer(options)), options);
  await accepts(t, integer(options), 80);
});

t.test('the helpers only build option objects', (t) => {
  const { condition, conditions, def, label, meta, nullable, optional, typeError, when } = Schema;
  t.strictSame(
    [nullable(), nullable(false), optional(), optional(false), def(0), label('A'), meta(1)],
    [
      { nullable: true },
      { nullable: false },
      { optional: true },
      { optional: false },
      { default: 0 },
      { label: 'A' },
      { meta: 1 },
    ],
  );
  t.strictSame(typeError('No'), { typeError: 'No' });
  t.strictSame(Schema.tests('required', ['min', 1]), { tests: ['required', ['min', 1]] });
  t.strictSame(Schema.transforms('trim'), { transforms: ['trim'] });
  const entry = { when: { a: {} }, then: { min: 1 } };
  t.strictSame(conditions(when({ a: {} }, { then: { min: 1 } })), { conditions: [entry] });
  t.equal(condition, when);
  t.end();
});

t.test('tests, transforms and conditions append, and other options replace', async (t) => {
  const demanding = (length) => ({
    conditions: [{ when: {}, then: { tests: [['min', length]] } }],
  });
  const schema = string(
    { maxLength: 1, transforms: ['trim'], tests: [['includes', 'A']], ...demanding(2) },
    { maxLength: 5, transforms: ['uppercase'], tests: [['includes', 'B']], ...demanding(3) },
  );
  await accepts(t, schema, ' abc ', { output: 'ABC' });
  await refuses(t, schema, 'x', ['includes', 'includes', 'min', 'min'], written);
});

t.test('a mistake in the options is a coded error when the schema is built', (t) => {
  t.throws(() => string({ minLenght: 1 }), {
    code: 'STIPULE_UNKNOWN_OPTION',
    message: /"minLength"/,
  });
  t.throws(() => boolean({ min: 1 }), { code: 'STIPULE_UNKNOWN_OPTION' });
  t.throws(() => string({ toString: 1 }), { code: 'STIPULE_UNKNOWN_OPTION' });
  for (const options of [
    { optional: 'yes' },
    { minLength: -1 },
    { match: 'a' },
    { allow: 'a' },
    { nullable: ref('a') },
    { lowerCase: true, upperCase: true },
    { forbidden: true, default: 'a' },
  ]) {
    t.throws(() => string(options), { name: 'StipuleError', code: 'STIPULE_INVALID_OPTION' });
  }
  t.throws(() => nested({ name: string }), {
    code: 'STIPULE_INVALID_ARGUMENT',
    message: /call it/,
  });
  t.throws(() => list(undefined), { code: 'STIPULE_INVALID_ARGUMENT', message: /lazy/ });
  t.throws(() => list(string(), integer()), { code: 'STIPULE_INVALID_ARGUMENT' });
  t.end();
});
