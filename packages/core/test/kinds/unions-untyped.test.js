import * as Schema from '@stipule/core';
import t from 'tap';
import { accepts } from '../support/modes.js';

const { allOf, any, conditional, date, instanceOf, integer, lazy, list, literal } = Schema;
const { mixed, nested, nil, oneOf, record, serializer, string, tuple, union, unknown } = Schema;

const keep = { unknownKeys: 'keep' };
const AT = '2030-01-01T00:00:00.000Z';
const User = nested({ name: string(), at: date() });
const given = { name: 'Ada', at: AT, hash: 'x' };
const row = { ...given, at: new Date(AT) };
const user = { name: 'Ada', at: new Date(AT) };

const inBothOrders = (kind, members) => [kind(members), kind(members.toReversed())];
const written = (schema, value, run) => JSON.parse(serializer(schema).text(value, run));
const asJson = (value) => JSON.parse(JSON.stringify(value));

/** Each: a schema that passes a user on, one that describes it, and where the user sits. */
const PLACES = {
  unknown: [unknown(), User, (one) => one],
  any: [any(), User, (one) => one],
  mixed: [mixed(), User, (one) => one],
  lazy: [lazy(() => unknown()), lazy(() => User), (one) => one],
  'a record of unknown': [record(string(), unknown()), User, (one) => one],
  'a branch': [conditional({ if: string(), then: string(), else: unknown() }), User, (one) => one],
  'a nullable union': [union([nil(), unknown()]), union([nil(), User]), (one) => one],
  'a list': [list(unknown()), list(User), (one) => [one, one]],
  'a whole list': [unknown(), list(User), (one) => [one]],
  'a tuple': [tuple([unknown()]), tuple([User]), (one) => [one]],
  'a record': [record(string(), unknown()), record(string(), User), (one) => ({ k: one })],
  'a kept key': [nested({}, keep), nested({ k: User }), (one) => ({ k: one })],
  'a pattern': [
    nested({}, { patterns: [[/k/, any()]] }),
    nested({ k: User }),
    (one) => ({ k: one }),
  ],
};

for (const [name, [open, exact, put]] of Object.entries(PLACES)) {
  t.test(`the member that describes a value wins over ${name}`, async (t) => {
    const members = [nested({ data: open }), nested({ data: exact })];
    for (const schema of [...inBothOrders(allOf, members), ...inBothOrders(union, members)]) {
      await accepts(t, schema, { data: put(given) }, { output: { data: put(user) } });
      t.strictSame(written(schema, { data: put(row) }), asJson({ data: put(user) }));
    }
    for (const schema of inBothOrders(
      allOf,
      members.map((member) => list(member)),
    )) {
      t.strictSame(written(schema, [{ data: put(row) }]), asJson([{ data: put(user) }]));
    }
  });
}

t.test('an instance is filtered by a member that describes it', async (t) => {
  class Model {}
  for (const schema of inBothOrders(allOf, [
    nested({ u: instanceOf(Model) }),
    nested({ u: User }),
  ])) {
    t.strictSame(written(schema, { u: Object.assign(new Model(), row) }), asJson({ u: user }));
  }
});

t.test('a conditional with a missing branch adds nothing to an allOf', async (t) => {
  const ifAdmin = conditional({
    if: nested({ admin: literal(true) }),
    then: nested({ level: integer() }),
  });
  for (const schema of inBothOrders(allOf, [User, ifAdmin])) {
    t.strictSame(written(schema, row), asJson(user));
  }
});

t.test('a decoded scalar wins over the text that was passed on', async (t) => {
  const members = [nested({ n: unknown() }), nested({ n: integer({ coerce: true }) })];
  for (const schema of [...inBothOrders(allOf, members), ...inBothOrders(union, members)]) {
    await accepts(t, schema, { n: '1' }, { output: { n: 1 } });
  }
});

t.test('a member that is there to keep other keys still keeps them', async (t) => {
  for (const other of [nested({}, keep), record(string(), unknown())]) {
    for (const schema of inBothOrders(allOf, [other, nested({ u: User })])) {
      t.strictSame(written(schema, { u: row, extra: [1] }), asJson({ u: user, extra: [1] }));
    }
  }
  const deep = allOf([nested({ u: nested({}, keep) }), nested({ u: User })]);
  t.strictSame(written(deep, { u: row }), asJson({ u: row }));
});

t.test('a part that is wrong does not come back through another member', async (t) => {
  const lenient = { onIssues: () => {} };
  const members = [nested({ u: unknown(), us: list(any()) }), nested({ u: User, us: list(User) })];
  const value = { u: [row], us: [row, [row]] };
  for (const schema of inBothOrders(allOf, members)) {
    t.notMatch(serializer(schema).text(value, lenient), /hash/);
  }
  for (const schema of inBothOrders(
    allOf,
    members.map((member) => list(member)),
  )) {
    t.throws(() => serializer(schema)([value]), Schema.SchemaError);
    t.notMatch(serializer(schema).text([value], lenient), /hash/);
  }
});

t.test('the member whose tag matches wins over a fallback', async (t) => {
  const Paid = nested({ type: oneOf(['paid', 'refunded']), data: nested({ at: date() }) });
  const fallbacks = [
    nested({ type: string(), data: unknown() }),
    nested({ type: string(), data: record(string(), string()) }),
    nested({ type: string() }, keep),
    record(string(), unknown()),
    unknown(),
  ];
  for (const fallback of fallbacks) {
    for (const schema of inBothOrders(union, [Paid, fallback])) {
      const output = { type: 'paid', data: { at: new Date(AT) } };
      await accepts(t, schema, { type: 'paid', data: { at: AT, hash: 'x' } }, { output });
      const full = { type: 'paid', data: { at: new Date(AT), hash: 'x' } };
      t.strictSame(written(schema, full), asJson(output));
      await accepts(t, schema, { type: 'other', data: { at: AT, more: 'x' } });
    }
  }
});

t.test('a member that declares more keys still wins, even as unknown', async (t) => {
  for (const schema of inBothOrders(union, [
    nested({ id: integer() }),
    nested({ id: integer(), meta: any() }),
  ])) {
    await accepts(t, schema, { id: 1, meta: { a: 1 } });
  }
});

for (const [name, [open, exact, put]] of Object.entries(PLACES)) {
  t.test(`the pattern that describes a key wins over ${name}`, async (t) => {
    const patterns = [
      [/./, open],
      [/^user/, exact],
    ];
    for (const schema of inBothOrders((list) => nested({}, { patterns: list }), patterns)) {
      await accepts(t, schema, { user: put(given) }, { output: { user: put(user) } });
      t.strictSame(written(schema, { user: put(row) }), asJson({ user: put(user) }));
    }
  });
}
