import t from 'tap';
import {
  allOf,
  any,
  bigint,
  boolean,
  cast,
  codec,
  conditions,
  date,
  integer,
  lazy,
  list,
  literal,
  nested,
  number,
  oneOf,
  ref,
  rules,
  serializer,
  string,
  test,
  tests,
  union,
  verify,
  when,
} from '@stipule/core';
import { accepts, acceptsAll, messagesOf, refuses } from '../support/modes.js';

const written = { written: true };
const optional = { optional: true };
const atMost = (path) => integer({ max: ref(path) });

t.test('a ref leads to a sibling, into it, up one object, or to the root', async (t) => {
  const schema = nested({
    fleet: nested({
      trucks: list(
        nested({
          own: atMost('limits.axle'),
          fleetWide: atMost('../limit'),
          legal: atMost('/limit'),
          twoUp: atMost('../../limit'),
          limits: nested({ axle: integer() }),
        }),
      ),
      limit: integer(),
    }),
    limit: integer(),
  });
  const holding = (truck) => ({
    fleet: { trucks: [{ ...truck, limits: { axle: 1 } }], limit: 2 },
    limit: 3,
  });
  const truck = { own: 1, fleetWide: 2, legal: 3, twoUp: 3 };
  await accepts(t, schema, holding(truck));
  for (const [key, load] of Object.entries(truck)) {
    const overloaded = holding({ ...truck, [key]: load + 1 });
    await refuses(t, schema, overloaded, `fleet/trucks/0/${key}: max`, written);
  }
});

t.test('a ref reads the context, or is computed', async (t) => {
  const run = { context: { plan: { seats: 2 } } };
  for (const target of ['$plan.seats', '$context.plan.seats', () => 2]) {
    await accepts(t, atMost(target), 2, { run });
    await refuses(t, atMost(target), 3, 'max', { run, written: true });
  }
});

t.test('a ref from the root can lead back into the object that holds it', async (t) => {
  const range = nested({ low: atMost('/range.high'), high: integer({ default: 5 }) });
  const schema = nested({ range });
  await accepts(t, schema, { range: { low: 5 } }, { output: { range: { low: 5, high: 5 } } });
  await refuses(t, schema, { range: { low: 6 } }, 'range/low: max', written);
  await refuses(t, nested({ range: range.with({ default: { low: 6 } }) }), {}, 'range/low: max');
  const copied = nested({ range: range.with({ transforms: [(value) => value] }) });
  await refuses(t, copied, { range: { low: 6 } }, 'range/low: max');
});

t.test('a ref stands for every bound', async (t) => {
  for (const [kind, name, limit, good, bad] of [
    [number, 'min', 2, 2, 1],
    [number, 'exclusiveMax', 2, 1, 2],
    [number, 'multipleOf', 5, 10, 11],
    [bigint, 'max', 2n, 2n, 3n],
    [date, 'exclusiveMin', new Date(5), new Date(6), new Date(5)],
    [string, 'length', 2, 'ab', 'a'],
    [string, 'match', /^a/, 'ab', 'ba'],
    [(options) => list(any(), options), 'maxLength', 1, [1], [1, 2]],
  ]) {
    const schema = kind({ [name]: ref('$limit') });
    const run = { context: { limit } };
    await accepts(t, schema, good, { run });
    await refuses(t, schema, bad, name, { run, written: true });
    for (const context of [undefined, { limit: true }]) {
      t.throws(() => schema.check(bad, { context }), { code: 'STIPULE_UNKNOWN_REF' });
    }
  }
});

t.test("a ref stands for a rule's argument, or for an entry of one", async (t) => {
  const run = { context: { one: 'a', many: ['a', 'b'], size: 2 } };
  for (const [rule, good, bad] of [
    [rules.is(ref('$one')), 'a', 'b'],
    [rules.not(ref('$one')), 'b', 'a'],
    [rules.oneOf(ref('$many')), 'b', 'c'],
    [rules.oneOf([ref('$one'), 'z']), 'a', 'b'],
    [rules.notOneOf([ref('$one')]), 'b', 'a'],
    [rules.includes(ref('$one')), 'cab', 'b'],
    [rules.between(1, ref('$size')), 'ab', 'abc'],
  ]) {
    await accepts(t, string(tests(rule)), good, { run });
    await refuses(t, string(tests(rule)), bad, rule.name, { run, written: true });
  }
});

t.test('an absent target skips a bound, and is undefined for is, same and oneOf', async (t) => {
  const beside = (rule) => nested({ other: integer(optional), own: integer(tests(rule)) });
  await accepts(t, beside(rules.min(ref('other'))), { own: 1 });
  await accepts(t, beside(rules.negate(rules.min(ref('other')))), { own: 1 });
  await refuses(t, beside(rules.min(ref('other'))), { other: '9', own: 1 }, 'other: type', written);
  for (const rule of [rules.is(ref('other')), rules.same('other'), rules.oneOf(ref('other'))]) {
    await refuses(t, beside(rule), { own: 1 }, `own: ${rule.name}`, written);
  }
});

t.test('a ref sees its target decoded and transformed, whatever the order', async (t) => {
  const cents = codec(string(), { decode: Number, encode: String });
  for (const [limit, given] of [
    [integer({ default: 10 }), undefined],
    [integer({ coerce: true }), '10'],
    [integer({ transforms: [(value) => value * 2] }), 5],
    [cents, '10'],
  ]) {
    const spent = atMost('limit');
    for (const schema of [nested({ limit, spent }), nested({ spent, limit })]) {
      t.equal(schema.tryValidate({ limit: given, spent: 10 }), true);
      await refuses(t, schema, { limit: given, spent: 11 }, 'spent: max');
      t.throws(() => serializer(schema)({ limit: 10, spent: 11 }), { issues: [{ code: 'max' }] });
    }
  }
});

t.test('two fields can bound each other', async (t) => {
  const stay = nested({ from: date({ max: ref('to') }), to: date({ min: ref('from') }) });
  const [early, late] = ['2030-01-01T00:00:00Z', '2030-01-02T00:00:00Z'];
  const output = { from: new Date(early), to: new Date(late) };
  await accepts(t, stay, { from: early, to: late }, { output });
  await refuses(t, stay, { from: late, to: early }, ['to: min', 'from: max']);
});

t.test('a computed default runs once, so a ref and the output agree', (t) => {
  let count = 0;
  const schema = nested({
    copy: integer({ default: ref('id') }),
    id: integer({ default: () => ++count, min: ref('copy') }),
  });
  t.strictSame(schema.validate({}), { copy: 1, id: 1 });
  t.end();
});

t.test('a ref works in recursion, in a union and across an allOf', async (t) => {
  const task = nested({
    hours: integer(),
    parts: list(nested({ share: atMost('../hours'), task: lazy(() => task, optional) })),
  });
  const inner = { hours: 1, parts: [{ share: 2 }] };
  const wrong = { hours: 9, parts: [{ share: 9, task: inner }] };
  await refuses(t, task, wrong, 'parts/0/task/parts/0/share: max', written);

  const either = nested({ size: union([atMost('limit'), literal('all')]), limit: integer() });
  await refuses(t, either, { size: 3, limit: 2 }, 'size: max', written);
  const merged = allOf([nested({ used: atMost('quota') }), nested({ quota: integer() })]);
  await accepts(t, merged, { used: 1, quota: 1 });
  await refuses(t, merged, { used: 2, quota: 1 }, 'used: max', written);
});

t.test("a message names a ref's path, never its value", (t) => {
  const { issues } = atMost('$budget').check(9999, { context: { budget: 4242 } });
  t.strictSame(issues, [
    {
      path: [],
      code: 'max',
      message: 'value must be at most $budget',
      params: { max: { ref: '$budget' } },
    },
  ]);
  t.end();
});

t.test('a ref to no declared field is a schema error at first use', async (t) => {
  const misspelt = nested({ limit: integer(), used: atMost('limt') });
  const mistake = { code: 'STIPULE_UNKNOWN_REF', message: /"limit"/ };
  t.throws(() => misspelt.check({}), mistake);
  t.throws(() => cast(misspelt, {}), mistake);
  t.throws(() => serializer(misspelt)({}), mistake);
  await t.rejects(misspelt.checkAsync({}), mistake);
  for (const schema of [
    atMost('sibling'),
    nested({ a: atMost('../a') }),
    nested({ a: nested({ b: atMost('/b') }) }),
    nested({ a: nested({}), b: atMost('a.c') }),
    nested({ a: string(conditions(when({ b: {} }, { then: optional }))) }),
  ]) {
    t.throws(() => verify(schema), { code: 'STIPULE_UNKNOWN_REF' });
  }
  for (const path of ['', 'a..b', '$', 5]) {
    t.throws(() => ref(path), { code: 'STIPULE_INVALID_REF' });
  }
});

t.test('defaults or conditions in a circle are a schema error at first use', (t) => {
  const dependingOn = (key) => string(conditions(when({ [key]: {} }, { then: optional })));
  for (const shape of [
    { a: string({ default: ref('b') }), b: string({ default: ref('a') }) },
    { a: dependingOn('b'), b: dependingOn('c'), c: string({ default: ref('a') }) },
  ]) {
    t.throws(() => nested(shape).check({}), { code: 'STIPULE_CIRCULAR_REF', message: /a -> b/ });
  }
  t.end();
});

t.test("a branch's options are merged into the schema", async (t) => {
  const isCompany = { kind: literal('company') };
  const branches = { then: { required: true, upperCase: true }, otherwise: { forbidden: true } };
  const schema = nested({
    vat: string({ optional: true, minLength: 4 }, conditions(when(isCompany, branches))),
    kind: oneOf(['person', 'company'], { default: 'company' }),
  });
  await accepts(t, schema, { vat: 'nl01' }, { output: { vat: 'NL01', kind: 'company' } });
  await accepts(t, schema, { kind: 'person' });
  await refuses(t, schema, {}, 'vat: required', written);
  await refuses(t, schema, { vat: 'NL' }, 'vat: minLength', written);
  await refuses(t, schema, { vat: 'NL01', kind: 'person' }, 'vat: forbidden', written);
});

t.test('a validator as a branch replaces the schema, and keeps its label', async (t) => {
  const numeric = when({ numeric: literal(true) }, { then: integer() });
  const schema = nested({
    numeric: boolean(),
    answer: string({ label: 'The answer', minLength: 2 }, conditions(numeric)),
  });
  await acceptsAll(t, schema, [
    { numeric: true, answer: 4 },
    { numeric: false, answer: 'no' },
  ]);
  await refuses(t, schema, { numeric: false, answer: 4 }, 'answer: type', written);
  t.strictSame(messagesOf(schema, { numeric: true, answer: 'no' }), [
    'The answer must be an integer',
  ]);
});

t.test('every field of a condition must pass', async (t) => {
  const fields = { age: integer({ min: 18 }), $country: { tests: ['required', ['is', 'NO']] } };
  const schema = nested({
    age: integer(),
    licence: string(optional, conditions(when(fields, { then: { required: true } }))),
  });
  const run = { context: { country: 'NO' } };
  await refuses(t, schema, { age: 18 }, 'licence: required', { run, written: true });
  await accepts(t, schema, { age: 17 }, { run });
  await accepts(t, schema, { age: 18 }, { run: { context: { country: 'SE' } } });
});

t.test('a test given as options fails an absent field, unless it has optional', async (t) => {
  const testing = (options) =>
    nested({
      mode: string(optional),
      key: string(optional, conditions(when({ mode: options }, { then: { required: true } }))),
    });
  await refuses(
    t,
    testing({ tests: [['is', 'tls']], optional: true }),
    {},
    'key: required',
    written,
  );
  await accepts(t, testing({ tests: [['is', 'tls']] }), {});
  await refuses(t, testing({ allow: ['tls'], required: true }), { mode: 'tls' }, 'key: required');
});

t.test('matching conditions apply in order', async (t) => {
  const above = (level, options) => when({ $level: integer({ min: level }) }, { then: options });
  const schema = integer(
    { default: 0 },
    conditions(above(1, { default: 10 }), above(2, { default: 20 })),
  );
  for (const [level, output] of [
    [0, 0],
    [1, 10],
    [2, 20],
  ]) {
    await accepts(t, schema, undefined, { output, run: { context: { level } } });
  }
});

t.test('a condition can be async, and can stand in a branch', async (t) => {
  const known = string(tests(test('known', async (name) => name === 'kim')));
  const inner = conditions(when({ $strict: literal(true) }, { then: { minLength: 9 } }));
  const schema = nested({
    user: string(),
    note: string(conditions(when({ user: known }, { otherwise: inner }))),
  });
  const run = { context: { strict: true } };
  await accepts(t, schema, { user: 'kim', note: '' }, { run });
  await accepts(t, schema, { user: 'lee', note: '' });
  await refuses(t, schema, { user: 'lee', note: '' }, 'note: minLength', { run });
});

t.test('the serializer accepts either outcome of an async condition', async (t) => {
  const known = string(tests(test('known', async (name) => name === 'kim')));
  const schema = nested({
    user: string(),
    note: string(optional, conditions(when({ user: known }, { then: { required: true } }))),
  });
  await acceptsAll(t, schema, [{ user: 'lee' }, { user: 'kim', note: 'hi' }]);
  await refuses(t, schema, { user: 'kim' }, 'note: required');
});

t.test('a mistake in a condition is a coded error when the schema is built', (t) => {
  for (const entry of [
    { then: {} },
    { when: {}, else: {} },
    { when: { a: 'x' } },
    { when: {}, then: 1 },
  ]) {
    t.throws(() => string(conditions(entry)), { code: 'STIPULE_INVALID_CONDITION' });
  }
  const misspelt = when({}, { then: { minLenght: 1 } });
  t.throws(() => string(conditions(misspelt)), { code: 'STIPULE_UNKNOWN_OPTION' });
  t.end();
});
