import t from 'tap';
import {
  allOf,
  any,
  bigint,
  boolean,
  cast,
  codec,
  conditional,
  createSchema,
  date,
  integer,
  lazy,
  list,
  literal,
  mixed,
  nested,
  nil,
  noneOf,
  number,
  oneOf,
  record,
  ref,
  serializer,
  string,
  test,
  toDefinition,
  tuple,
  union,
  verify,
} from '@stipule/core';
import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const written = { written: true };
const optional = { optional: true };

const circle = nested({ shape: literal('circle'), radius: number({ min: 0 }) });
const box = nested({ width: number(), shape: oneOf(['square', 'oblong']) });
const figure = union([circle, box]);

t.test('a union finds its tag, and reports on the tagged member', async (t) => {
  await acceptsAll(t, figure, [
    { shape: 'circle', radius: 1 },
    { width: 2, shape: 'oblong' },
  ]);
  await refuses(t, figure, { shape: 'circle', width: 2 }, 'radius: required', written);
  await refuses(t, figure, { radius: 1 }, 'shape: required', written);
  await refusesAll(t, figure, ['circle', []], 'union', written);
  t.strictSame(messagesOf(figure, { shape: 'star' }), [
    'shape must be one of "circle", "square", "oblong"',
  ]);
});

t.test('a tag spares the other members', (t) => {
  const tried = [];
  const member = (tag) =>
    nested({
      body: string({ tests: [test('seen', () => tried.push(tag) > 0)] }),
      tag: literal(tag),
    });
  union([member(1), member(2), member(3)]).validate({ body: '', tag: 3 });
  t.strictSame(tried, [3]);
  t.end();
});

t.test('a tag can be optional, defaulted, or inside a lazy or a union', async (t) => {
  const dot = nested({ shape: literal('dot', { default: 'dot' }) });
  const schema = union([lazy(() => figure), dot]);
  await accepts(t, schema, {}, { output: { shape: 'dot' } });
  await refuses(t, schema, { shape: 'square' }, 'width: required', written);
});

t.test('without a tag, a union goes by type and then by order', async (t) => {
  const schema = union([string({ minLength: 2 }), list(integer()), boolean(), nested({})]);
  await acceptsAll(t, schema, ['ab', [1], false, {}]);
  await refuses(t, schema, 'a', 'minLength', written);
  await refuses(t, schema, [1, 'x'], '1: type', written);
  t.strictSame(messagesOf(schema, 5), ['value must be a string, a list, a boolean or an object']);

  const short = union([string({ maxLength: 2, upperCase: true }), string()]);
  await accepts(t, short, 'ab', { output: 'AB' });
  await accepts(t, short, 'abc');
  const text = '2030-01-01T00:00:00.000Z';
  await accepts(t, union([date(), string()]), text, { output: new Date(text) });
  await accepts(t, union([bigint(), number()]), 0.5);
});

t.test('of the objects that pass, the first that strips fewest keys wins', async (t) => {
  const brief = nested({ id: integer() });
  const full = nested({ id: integer(), bio: string() });
  for (const schema of [union([brief, full]), union([full, brief])]) {
    await accepts(t, schema, { id: 1, bio: 'hi', hash: 'x' }, { output: { id: 1, bio: 'hi' } });
    t.equal(serializer(schema).text({ id: 1, bio: 'hi', hash: 'x' }), '{"id":1,"bio":"hi"}');
  }
  const tie = union([nested({ a: integer() }), nested({ b: integer() })]);
  await accepts(t, tie, { b: 2, a: 1 }, { output: { a: 1, b: 2 } });
  await accepts(t, union([list(brief), list(full)]), [{ id: 1, bio: 'hi' }]);
});

t.test('a union reports the issues of the member that fits best', async (t) => {
  const card = nested({ number: string(), expiry: string(), cvc: string() });
  const bank = nested({ iban: string({ minLength: 15 }) });
  await refuses(t, union([card, bank]), { iban: 'short' }, ['union', 'iban: minLength'], written);
  const started = { number: '4' };
  await refuses(
    t,
    union([bank, card]),
    started,
    ['union', 'expiry: required', 'cvc: required'],
    written,
  );
});

t.test('a union leaves null and absence to its members, unless options settle them', async (t) => {
  const lenient = union([integer(optional), nil()]);
  await acceptsAll(t, lenient, [null, undefined]);
  await refuses(t, lenient.with({ required: true }), undefined, 'required', written);
  await refuses(t, lenient.with({ nullable: false }), null, 'nullable', written);
  await refuses(t, figure, null, 'nullable', written);
  await acceptsAll(t, figure.with({ nullable: true, optional: true }), [null, undefined]);
  await accepts(t, union([string(), integer({ default: 4 })]), undefined, { output: 4 });
});

t.test(
  'a value that a member empties meets the default and the presence of the whole',
  async (t) => {
    const blank = string({ stripEmpty: true, optional: true });
    for (const wrap of [
      (options) => union([blank, integer()], options),
      (options) => lazy(() => blank, options),
      (options) => allOf([blank], options),
    ]) {
      await accepts(t, wrap({ default: 'none' }), '', { output: 'none' });
      await refuses(t, wrap({ required: true }), '', 'required');
      await accepts(t, wrap({}), '', { output: undefined });
    }
  },
);

t.test('allOf feeds each member the output of the last', async (t) => {
  const schema = allOf([string({ trim: true }), integer({ coerce: true }), number({ max: 9 })]);
  await accepts(t, schema, ' 7 ', { output: 7 });
  await refuses(t, schema, '12', 'max', { written: 'type' });
  await refuses(t, schema, true, 'type', written);
  t.throws(() => serializer(schema)(12), { issues: [{ code: 'max' }] });
});

t.test('the objects of an allOf each read the original, and merge', async (t) => {
  const schema = allOf([
    nested({ id: integer(), name: string(), meta: nested({ a: integer() }) }),
    nested({ name: string({ upperCase: true }), at: date(), meta: nested({ b: integer() }) }),
  ]);
  const input = { id: 1, name: 'x', at: new Date(0), meta: { a: 1, b: 2, c: 3 }, stray: 1 };
  const output = { id: 1, name: 'X', meta: { a: 1, b: 2 }, at: new Date(0) };
  await accepts(t, schema, input, { output });
  await refuses(t, schema, { ...input, id: 'x', at: 5 }, ['id: type', 'at: type'], written);
  await refuses(t, schema, { ...input, name: undefined }, 'name: required', written);
  await refuses(t, schema, 'text', 'type', written);
});

t.test('a raw object in an allOf gives all that it was given', async (t) => {
  const members = [nested({ a: integer({ default: 1 }) }), nested({ b: string() }, { raw: true })];
  for (const schema of [allOf(members), allOf(members.toReversed())]) {
    t.strictSame(schema.validate({ b: 'x', c: 3 }), { a: 1, b: 'x', c: 3 });
    t.strictSame(JSON.parse(serializer(schema).text({ a: 1, b: 'x', c: 3 })), { a: 1, b: 'x' });
  }
});

t.test('reject applies to the combined keys of an allOf', async (t) => {
  const strict = { unknownKeys: 'reject' };
  const schema = allOf([nested({ a: integer() }, strict), nested({ b: integer() })]);
  await accepts(t, schema, { a: 1, b: 2 });
  await refuses(t, schema, { a: 1, b: 2, c: 3 }, 'c: unknownKeys');
  const both = allOf([nested({ a: integer() }, strict), nested({ b: integer() }, strict)]);
  await refuses(t, both, { a: 1, b: 2, c: 3 }, 'c: unknownKeys');
  const tagged = allOf([nested({ id: integer() }, strict), figure]);
  await accepts(t, tagged, { id: 1, shape: 'circle', radius: 2 });
});

t.test('a codec in an allOf is a step of the series, even if it reads an object', async (t) => {
  const point = nested({ x: integer(), y: integer() });
  const pair = codec(point, { decode: ({ x, y }) => [x, y], encode: ([x, y]) => ({ x, y }) });
  const schema = allOf([nested({ x: integer({ default: 0 }), y: integer() }), pair]);
  await accepts(t, schema, { y: 2 }, { output: [0, 2], json: '{"x":0,"y":2}' });
});

t.test('noneOf passes what no member takes, as it is', async (t) => {
  const schema = noneOf([string({ trim: true, maxLength: 1 }), integer({ min: 5 }), tuple([])]);
  await acceptsAll(t, schema, [' ab ', 4, [1], { a: 1 }, null, undefined]);
  await refusesAll(t, schema, [' a ', 5, []], 'noneOf', written);
  await refuses(t, noneOf([nil()]), null, 'noneOf', written);
  await refuses(t, noneOf([nil()], { required: true }), undefined, 'required', written);
  await accepts(t, noneOf([number({ raw: true, min: 1 })]), 0.5);
  await refuses(t, allOf([string(), noneOf([literal('root')])]), 'root', 'noneOf', written);
});

t.test('in a conditional, if only tests and the branches get the original', async (t) => {
  const schema = conditional({
    if: string({ upperCase: true, match: /^X/ }),
    then: string({ minLength: 3 }),
    else: integer(),
  });
  await acceptsAll(t, schema, ['xyz', 5]);
  await refuses(t, schema, 'xy', 'minLength', { written: 'type' });
  await refuses(t, schema, 'abc', 'type');
});

t.test('a missing branch passes the value', async (t) => {
  const positive = conditional({ if: number(), then: number({ min: 1 }) });
  for (const value of [1, 'text', null, { a: 1 }]) t.strictSame(positive.validate(value), value);
  await refuses(t, positive, 0, 'min');
  const noThen = conditional({ if: bigint(), else: boolean() });
  for (const value of [1, '2', 3n, true]) t.equal(noThen.validate(value), value);
  t.throws(() => conditional({ then: any() }), { code: 'STIPULE_INVALID_ARGUMENT' });
  t.throws(() => conditional({ if: any(), otherwise: any() }), {
    code: 'STIPULE_INVALID_ARGUMENT',
  });
});

t.test('a conditional writes an output that would now take the other branch', async (t) => {
  const schema = conditional({ if: string(), then: integer({ coerce: true }), else: boolean() });
  await accepts(t, schema, '12', { output: 12 });
  const cascading = conditional(
    { if: string(), then: integer(), else: boolean() },
    { coerce: true },
  );
  await accepts(t, cascading, '12', { output: 12 });
});

t.test('a conditional can test another field through base', async (t) => {
  const schema = nested({
    seats: integer(),
    driver: conditional({
      if: integer({ base: ref('/seats'), min: 1 }),
      then: string(),
      else: mixed({ forbidden: true }),
    }),
  });
  await acceptsAll(t, schema, [{ seats: 0 }, { seats: 2, driver: 'Ada' }]);
  await refuses(t, schema, { seats: 2 }, 'driver: required', written);
  await refuses(t, schema, { seats: 0, driver: 'Ada' }, 'driver: forbidden', written);
});

t.test('cast takes the member that validation would, and else the first of the type', (t) => {
  const schema = union([string({ maxLength: 2, upperCase: true }), string({ maxLength: 3 })]);
  t.equal(cast(schema, 'abc'), 'abc');
  t.equal(cast(schema, 'abcd'), 'ABCD');
  const objects = union([nested({ a: integer() }), record(string(), integer({ default: 1 }))]);
  t.strictSame(cast(objects, { b: 2 }), { b: 2 });
  t.end();
});

t.test('the kinds with members want an array of schemas', (t) => {
  for (const kind of [union, allOf, noneOf]) {
    for (const members of [[], string(), [string], ['a']]) {
      t.throws(() => kind(members), { code: 'STIPULE_INVALID_ARGUMENT' });
    }
  }
  t.end();
});

t.test('a value that one object of an allOf has cleaned stays clean', async (t) => {
  const clean = string({ noHTML: true, stripDisallowed: true });
  const dirty = '<script>x</script>Hi';
  const cleaned = clean.validate(dirty);
  t.notMatch(cleaned, /</);
  for (const [wrap, put] of [
    [(bio) => nested({ bio }), (bio) => ({ bio })],
    [(bio) => nested({ user: nested({ bio }) }), (bio) => ({ user: { bio } })],
    [(bio) => nested({ all: list(bio) }), (bio) => ({ all: [bio] })],
    [(bio) => record(string(), bio), (bio) => ({ bio })],
  ]) {
    const members = [clean, string({ maxLength: 50 }), string(), clean.with({ minLength: 1 })];
    for (const order of [members, members.toReversed(), members.slice(0, 2)]) {
      await accepts(t, allOf(order.map(wrap)), put(dirty), { output: put(cleaned) });
    }
    const twice = allOf([wrap(clean), wrap(string({ trim: true }))]);
    t.throws(() => verify(twice), {
      code: 'STIPULE_INVALID_ARGUMENT',
      message: /change "(bio|user\.bio|all\.\*|\*)" in different ways/,
    });
    t.equal(createSchema(toDefinition(twice)).check(put('x')).ok, true);
  }
  const tags = (options) => nested({ tags: list(string(), options) });
  const distinct = allOf([tags({ transforms: ['unique'] }), tags({ maxLength: 5 })]);
  await accepts(t, distinct, { tags: ['a', 'a'] }, { output: { tags: ['a'] } });
});

t.test('text that one of several patterns has cleaned stays clean', async (t) => {
  const patterns = [
    [/./, string({ maxLength: 9 })],
    [/^bio/, string({ trim: true })],
  ];
  for (const order of [patterns, patterns.toReversed()]) {
    await accepts(t, nested({}, { patterns: order }), { bio: ' a ' }, { output: { bio: 'a' } });
  }
});

t.test('a conditional that lacks a branch is not serialized', async (t) => {
  const isAdmin = nested({ admin: literal(true) });
  const level = nested({ level: integer() });
  const refusal = { code: 'STIPULE_INVALID_ARGUMENT', message: /Add the branch/ };
  for (const open of [
    conditional({ if: isAdmin, then: level }),
    conditional({ if: isAdmin, else: level }),
  ]) {
    for (const schema of [
      open,
      list(nested({ user: lazy(() => open) })),
      union([nil(), open]),
      allOf([open, any()]),
      allOf([nested({ id: integer() }), nested({ user: open })]),
      createSchema(toDefinition(open)),
    ]) {
      t.throws(() => serializer(schema).precompile(), refusal);
    }
    const row = { id: 1, admin: false, level: 2, hash: 'x' };
    for (const schema of [
      allOf([nested({ id: integer() }), open]),
      nested({ id: integer(), user: open.with({ writeOnly: true }) }),
      conditional({ if: open, then: nested({ id: integer() }), else: nil() }),
    ]) {
      t.notMatch(serializer(schema).text(row), /hash/);
    }
  }
});
