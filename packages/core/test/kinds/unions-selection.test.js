import * as Schema from '@stipule/core';
import t from 'tap';
import { accepts, acceptsAll, refuses } from '../support/modes.js';

const { allOf, boolean, codec, email, fromDatabase, integer, lazy, list, literal } = Schema;
const { nested, nil, oneOf, record, serializer, string, tuple, union, unknown } = Schema;

const written = { written: true };
const optional = { optional: true };
const keep = { unknownKeys: 'keep' };
const inBothOrders = (members) => [union(members), union(members.toReversed())];

const amount = integer({ max: 100 });
const Card = nested({ type: literal('card'), amount });
const Other = nested({ type: string(), amount: integer() });
const tooMuch = { type: 'card', amount: 9999 };

const FALLBACKS = {
  'takes any tag': Other,
  'does not declare the tag': nested({ amount: integer() }),
  'keeps every key': nested({}, keep),
  'is a record': record(string(), unknown()),
  'is unknown': unknown(),
  'is lazy': lazy(() => Other),
  'is a codec': codec(Other, { decode: (wire) => wire, encode: (value) => value }),
};

for (const [name, fallback] of Object.entries(FALLBACKS)) {
  t.test(`a matching tag is final beside a member that ${name}`, async (t) => {
    for (const schema of inBothOrders([Card, fallback])) {
      await accepts(t, schema, { type: 'card', amount: 1 });
      await refuses(t, schema, tooMuch, 'amount: max', written);
      await accepts(t, schema, { ...(!name.includes('not') && { type: 'cash' }), amount: 9999 });
    }
  });
}

const Bank = nested({ type: literal('bank'), iban: string() });

const TAGGED = {
  'a lazy member': lazy(() => Card),
  'an inner union': union([Card, Bank]),
  'an inner union with options': union([Card, Bank], { nullable: true }),
  'an inner union with a fallback of its own': lazy(() => union([Card, Other])),
  'an allOf': allOf([nested({ type: oneOf(['card', 'cash']) }), Card]),
  'a oneOf': nested({ type: oneOf(['card', 'debit']), amount }),
  'a default': nested({ type: literal('card', { default: 'card' }), amount }),
  'an allow list': nested({ type: string({ allow: ['card'] }), amount }),
  'a transform': nested({ type: literal('card', { transforms: ['trim'] }), amount }),
};

for (const [name, member] of Object.entries(TAGGED)) {
  t.test(`a tag is final in ${name}`, async (t) => {
    for (const schema of inBothOrders([member, Other])) {
      await refuses(t, schema, tooMuch, 'amount: max', written);
      await accepts(t, schema, { type: 'cash', amount: 9999 });
    }
  });
}

t.test('a tag is final in an inner object, in a tuple, and after another tag', async (t) => {
  const inner = (type, limit) => nested({ meta: nested({ type }), amount: limit });
  const deep = union([inner(literal('card'), amount), inner(string(), integer())]);
  await refuses(t, deep, { meta: { type: 'card' }, amount: 9999 }, 'amount: max', written);
  const pairs = union([tuple([literal('card'), amount]), tuple([string(), integer()])]);
  await refuses(t, pairs, ['card', 9999], '1: max', written);
  await accepts(t, pairs, ['cash', 9999]);
  const event = (member) => Schema.extend(member, { event: literal('paid') });
  const twice = union([event(Card), event(Other), nested({ event: literal('sent') })]);
  await refuses(t, twice, { ...tooMuch, event: 'paid' }, 'amount: max', written);
});

t.test('a tag is final in text, in a database row, and behind toJSON', async (t) => {
  const schema = union([
    nested({ v: literal(1), amount }),
    nested({ v: integer(), amount: integer() }),
  ]);
  await refuses(t, schema, { v: '1', amount: '9999' }, 'amount: max', { run: { text: 'fields' } });
  const tooHigh = { issues: [{ path: ['amount'], code: 'max' }] };
  t.throws(() => serializer(fromDatabase(schema))({ v: 1n, amount: 9999 }), tooHigh);
  t.throws(() => serializer(schema)({ toJSON: () => ({ v: 1, amount: 9999 }) }), tooHigh);
  t.equal(serializer(fromDatabase(schema)).text({ v: 2n, amount: 9999 }), '{"v":2,"amount":9999}');
});

t.test('tags and keys are read after a transform that every member has', async (t) => {
  const lower = (value) =>
    Object.fromEntries(Object.entries(value).map(([key, part]) => [key.toLowerCase(), part]));
  const renaming = (members) => union(members.map((one) => one.with({ transforms: [lower] })));
  await refuses(t, renaming([Card, Other]), { TYPE: 'card', AMOUNT: 9999 }, 'amount: max');
  await refuses(t, renaming([Brief, Adult]), { EMAIL: address, AGE: 3 }, ['union', 'age: min']);
  const mixed = union([nested({ EMAIL: integer() }), Brief.with({ transforms: [lower] })]);
  await accepts(t, mixed, { EMAIL: address }, { output: { email: address } });
});

t.test('a fallback cannot turn its own tag into that of another member', async (t) => {
  const beside = (type, card = Card) => union([card, nested({ type, amount: integer() })]);
  const loud = { type: 'CARD', amount: 9999 };
  const lower = string({ lowerCase: true });
  await refuses(t, beside(lower), loud, ['type: literal', 'amount: max']);
  await accepts(t, beside(lower), { ...loud, type: 'CASH' }, { output: { ...loud, type: 'cash' } });
  const lenient = nested({ type: string({ lowerCase: true, allow: ['card'] }), amount });
  const typed = nested({ type: literal('card', { transforms: ['lowercase'] }), amount });
  await refuses(t, beside(lower, lenient), loud, 'amount: max');
  t.equal(beside(lower, typed).check(loud).ok, false);
  const filled = beside(string({ default: 'card' }));
  await refuses(t, filled, { amount: 9999 }, ['type: required', 'amount: max']);
});

t.test('a row that fails its tagged member is not sent whole by a fallback', async (t) => {
  const User = nested({ type: literal('user'), name: string() });
  const row = { type: 'user', name: null, hash: 'x' };
  for (const schema of inBothOrders([User, nested({ type: string() }, keep)])) {
    await refuses(t, schema, row, 'name: nullable', written);
  }
});

t.test("the keys of other tags' members are stripped like any unknown key", async (t) => {
  const schema = union([Card, Bank, nested({ type: string() })]);
  const card = { type: 'card', amount: 1 };
  await accepts(t, schema, { ...card, iban: 5 }, { output: card });
  await accepts(t, schema, { type: 'cash', iban: 5 }, { output: { type: 'cash' } });
});

t.test('an optional enum is no tag', async (t) => {
  const schema = union([
    nested({ email: email(), locale: oneOf(['en', 'de'], optional) }),
    nested({ phone: string(), locale: string(optional) }),
  ]);
  await accepts(t, schema, { phone: '1', locale: 'en' });
});

const address = 'ada@example.com';
const Brief = nested({ email: email() });
const Adult = nested({ email: email(), age: integer({ min: 18 }) });

/** Each: a schema around a member, a value around an object, and the path to that object. */
const PLACES = {
  'the top': [(member) => member, (value) => value, ''],
  'an inner object': [(user) => nested({ user }), (user) => ({ user }), 'user/'],
  'a list': [list, (value) => [value], '0/'],
  'a tuple': [(member) => tuple([string(), member]), (value) => ['a', value], '1/'],
  'a record': [(member) => record(string(), member), (k) => ({ k }), 'k/'],
  'a lazy': [(member) => lazy(() => member), (value) => value, ''],
  'an allOf': [(member) => allOf([nested({}), member]), (value) => value, ''],
  'a list in an object': [(one) => nested({ all: list(one) }), (one) => ({ all: [one] }), 'all/0/'],
};

for (const [name, [wrap, put, path]] of Object.entries(PLACES)) {
  t.test(`a key that one member declares in ${name} must pass that member`, async (t) => {
    for (const schema of inBothOrders([wrap(Brief), wrap(Adult)])) {
      await acceptsAll(t, schema, [put({ email: address }), put({ email: address, age: 20 })]);
      const { issues } = schema.check(put({ email: address, age: 3 }));
      t.equal(`${issues.at(-1).path.join('/')}: ${issues.at(-1).code}`, `${path}age: min`);
      t.throws(() => serializer(schema)(put({ email: address, age: 3 })), { issues });
    }
  });
}

t.test('a valid key is not lost because its member lacks another', async (t) => {
  const schema = union([Brief, Schema.extend(Adult, { name: string() })]);
  await refuses(t, schema, { email: address, age: 20 }, ['union', 'name: required'], written);
});

t.test('a member that keeps a key, or leaves it untyped, does not declare it', async (t) => {
  const row = { email: address, age: 3, hash: 'x' };
  for (const loose of [nested({}, keep), record(string(), unknown()), unknown()]) {
    await refuses(t, union([Adult, loose]), row, ['union', 'age: min'], written);
    await accepts(t, union([Adult, loose]), { other: 1 });
  }
  await accepts(t, union([Adult, record(string(), integer())]), { age: 3 });
});

t.test('a value that passes several members keeps the keys of each', async (t) => {
  const schema = union([nested({ a: integer() }), nested({ b: integer() })]);
  await accepts(t, schema, { a: 1, b: 2 });
  await refuses(t, schema, { a: 1, b: 'x' }, ['union', 'b: type'], written);
});

t.test("empty text and a database's null are no keys", async (t) => {
  const schema = union([Brief, Adult]);
  const brief = { email: address };
  await accepts(t, schema, { ...brief, age: '' }, { output: brief, run: { text: 'fields' } });
  t.equal(serializer(fromDatabase(schema)).text({ ...brief, age: null }), JSON.stringify(brief));
  await refuses(t, schema, { ...brief, age: null }, ['union', 'age: nullable'], written);
});

t.test('a field that is ignored in one direction neither claims a key nor loses it', async (t) => {
  const id = integer({ readOnly: true });
  t.strictSame(
    union([nested({ id: integer() }), nested({ id, name: string() })]).validate({ id: 7 }),
    { id: 7 },
  );
  t.strictSame(union([Brief, Schema.extend(Adult, { id })]).validate({ email: address, id: 7 }), {
    email: address,
  });
  const guarded = nested({ name: string(), pin: string({ writeOnly: true }) });
  const schema = union([guarded, nested({ name: string(), pin: string() })]);
  t.equal(serializer(schema).text({ name: 'Ada', pin: '1' }), '{"name":"Ada"}');
});

t.test('with anyOf, any member that passes will do', async (t) => {
  const anyOf = { anyOf: true };
  await accepts(t, union([Card, Other], anyOf), tooMuch);
  await accepts(t, union([Card, nested({})], anyOf), { type: 'cash' }, { output: {} });
  const child = { email: address, age: 3 };
  await accepts(t, union([Brief, Adult], anyOf), child, { output: { email: address } });
  await accepts(t, union([Brief, Adult], anyOf), { ...child, age: 20 });
  await refuses(t, union([Card, Bank], anyOf), tooMuch, 'amount: max', written);
  await refuses(t, union([union([Brief, Adult]), nil()], anyOf), child, ['union', 'age: min']);
  const stored = Schema.createSchema(Schema.toDefinition(union([Card, Other], anyOf)));
  await accepts(t, stored, tooMuch);
});

t.test("a database's bigint stays a number where a member takes one", async (t) => {
  for (const other of [string(), boolean()]) {
    for (const schema of inBothOrders([other, integer()])) {
      t.equal(serializer(fromDatabase(schema)).text(1n), '1');
    }
  }
  const write = serializer(fromDatabase(union([string(), integer()])));
  t.strictSame(
    [12n, '12', 2n ** 60n].map((value) => write.text(value)),
    ['12', '"12"', `"${2n ** 60n}"`],
  );
});

t.test('a union of unions tries no more members than the flat union', async (t) => {
  let tries = 0;
  const seen = integer({ tests: [Schema.test('seen', () => ++tries > 0)] });
  const [a, b, c, d] = [...'abcd'].map((key) => nested({ seen, [key]: integer() }));
  union([union([a, b]), union([c, d])]).validate({ seen: 1, d: 1 });
  t.equal(tries, 1);
});

/** What validation and the serializer make of a value, in each order of the members. */
const outputsOf = (members, value) =>
  inBothOrders(members).flatMap((schema) => [
    schema.validate(value),
    JSON.parse(serializer(schema).text(value)),
  ]);

t.test('the keys of every member that passes are kept', async (t) => {
  const [A, B] = [nested({ a: string() }), nested({ b: integer() })];
  const [both, given] = [
    { a: 'x', b: 1 },
    { a: 'x', b: 1, hash: 'h' },
  ];
  const inside = (wrap) => [A, B].map(wrap);
  for (const [members, value, expected] of [
    [[A, B], given, both],
    [[A, B, nested({}, keep), unknown()], given, both],
    [inside((one) => nested({ in: one })), { in: given }, { in: both }],
    [inside((one) => list(one)), [given, given], [both, both]],
    [inside((one) => lazy(() => one)), given, both],
    [[A, Schema.extend(B, { c: integer({ default: 2 }) })], given, { ...both, c: 2 }],
    [[A, nested({ a: string(), c: integer({ default: 2 }) }), B], { b: 1 }, { b: 1 }],
  ]) {
    for (const output of outputsOf(members, value)) t.strictSame(output, expected);
  }
  await accepts(t, union([A, B]), both, written);
  const Trimmed = nested({ id: string({ trim: true }), a: string() });
  const schema = union([Trimmed, nested({ id: string(), b: integer() })]);
  t.strictSame(schema.validate({ id: ' 7 ', ...both }), { id: '7', ...both });
});

t.test('a key that the best member bars is not added by another', async (t) => {
  const shape = { a: string(), b: string() };
  const value = { a: 'x', b: 'y', hash: 'h' };
  const Hash = nested({ hash: string() });
  const withHash = (options) => nested({ ...shape, hash: string(options) });
  const expected = { a: 'x', b: 'y' };
  for (const output of outputsOf([Schema.omit(withHash(), ['hash']), Hash], value)) {
    t.strictSame(output, expected);
  }
  const wider = { ...value, c: 'z' };
  const Wider = Schema.extend(Hash, { c: string() });
  t.strictSame(union([withHash({ readOnly: true }), Wider]).validate(wider), expected);
  for (const Best of [withHash({ writeOnly: true }), nested(shape, { unknownKeys: 'reject' })]) {
    t.equal(serializer(union([Best, Wider])).text(wider), JSON.stringify(expected));
  }
});

t.test(
  'members that pick from one object keep all their keys, but none that omit removed',
  async (t) => {
    const { createSchema, extend, omit, partial, pick, toDefinition } = Schema;
    const User = nested({ a: string(), b: string(), c: string(), hash: string() });
    const value = { a: 'x', b: 'y', c: 'z', hash: 'h' };
    const stored = (schema) => createSchema(JSON.parse(JSON.stringify(toDefinition(schema))));
    const picks = [pick(User, ['a']), pick(User, ['b'])];
    for (const members of [picks, picks.map(partial), picks.map(stored), [...picks, unknown()]]) {
      for (const output of outputsOf(members, value)) t.strictSame(output, { a: 'x', b: 'y' });
    }
    for (const WithoutHash of [
      pick(omit(User, ['hash']), ['a', 'b']),
      omit(pick(User, ['a', 'b', 'hash']), ['hash']),
      omit(extend(pick(User, ['a', 'b']), { hash: string() }), ['hash']),
    ]) {
      for (const output of outputsOf([WithoutHash, pick(User, ['hash'])], value)) {
        t.strictSame(output, { a: 'x', b: 'y' });
      }
    }
  },
);
