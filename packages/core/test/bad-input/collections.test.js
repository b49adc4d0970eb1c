import * as S from '@stipule/core';
import t from 'tap';
import { accepts } from '../support/modes.js';

const { integer, list, nested, record, string, unknown } = S;

t.test('a collection is no object, and the issue says so', async (t) => {
  const schemas = [nested({ page: integer({ default: 1 }) }), record(string(), string())];
  const query = new URLSearchParams('page=2');
  for (const value of [query, new FormData(), new Headers(query), new Map(query), new Set()]) {
    const message = `value must be an object, not a ${value.constructor.name}; convert it with Object.fromEntries()`;
    for (const schema of schemas) {
      t.equal(schema.check(value).issues[0].message, message);
      t.throws(() => S.serializer(schema)(value), { name: 'SchemaError', message });
    }
  }
  const cursor = (async function* () {})();
  t.equal(schemas[0].check(cursor).issues[0].message, 'value must be an object');
  t.strictSame(nested({ host: string() }).validate(new URL('https://example.com')), {
    host: 'example.com',
  });
});

t.test('an untyped value whose data JSON would lose is not written', async (t) => {
  const values = [
    new Map([['a', 1]]),
    new Set([1]),
    new URLSearchParams('a=1'),
    /a/,
    Promise.resolve(),
    new ArrayBuffer(1),
  ];
  for (const value of values) {
    const error = { name: 'SchemaError', message: `an instance of ${value.constructor.name}` };
    t.throws(() => S.serializer(unknown())(value), error);
    t.throws(() => S.serializer(unknown())({ deep: [value] }), error);
    t.throws(() => S.serializer(nested({}, { unknownKeys: 'keep' }))({ value }), error);
  }
  const convertible = Object.assign(new Map(), { toJSON: () => 'map' });
  t.equal(S.serializer(unknown()).text([convertible, Object('a')]), '["map","a"]');
});

t.test("a codec cannot be a record's key", async (t) => {
  const Base36 = S.codec(string(), {
    decode: (text) => parseInt(text, 36),
    encode: (n) => n.toString(36),
  });
  const error = { code: 'STIPULE_INVALID_ARGUMENT', message: 'cannot take codec() for its keys' };
  t.throws(() => record(Base36, integer()), error);
  t.throws(() => record(S.union([S.literal('a'), Base36]), integer()), error);
  t.throws(
    () =>
      record(
        S.lazy(() => Base36),
        integer(),
      ).validate({ zz: 1 }),
    error,
  );
});

t.test('keys that look like indexes keep their values and their order', async (t) => {
  const value = { 1: 1, 1000: 2, 1001: 3, 4294967294: 4, 4294967295: 5, '1e3': 6, a: 7 };
  await accepts(t, record(string(), integer()), value);
  await accepts(t, nested({ 4294967294: integer() }, { unknownKeys: 'keep' }), value);
});

t.test('a key that looks like a large index takes no more memory than it needs', async (t) => {
  const rows = Array.from({ length: 2000 }, () => JSON.parse('{"1000":1}'));
  const optional = integer({ optional: true });
  for (const item of [
    record(string(), integer()),
    nested({}, { unknownKeys: 'keep' }),
    nested({}, { patterns: [[/^\d/, integer()]] }),
    nested({ 1000: integer() }),
    nested({ 1000: optional, a: optional, b: optional }),
    S.allOf([record(string(), integer()), nested({}, { unknownKeys: 'keep' })]),
    unknown({ transforms: [(value) => value] }),
  ]) {
    const schema = list(item);
    schema.validate(rows.slice(0, 1));
    const before = process.memoryUsage().heapUsed;
    const output = schema.validate(rows);
    const bytesPerRow = (process.memoryUsage().heapUsed - before) / output.length;
    t.ok(bytesPerRow < 4000, `${bytesPerRow} bytes for a row; an array for the index takes 12,000`);
  }
});

t.test('a step on the whole of a recursive list reads each item once', async (t) => {
  for (const options of [
    { unique: true },
    { transforms: ['unique'] },
    { deny: [[{ data: 2, children: [] }]] },
    { tests: [S.test('any', () => true)] },
  ]) {
    const Tree = nested({
      data: unknown(),
      children: list(
        S.lazy(() => Tree),
        options,
      ),
    });
    const readsUnder = (levels, run) => {
      let reads = 0;
      const data = {
        get value() {
          return ++reads && 1;
        },
      };
      let tree = { data, children: [] };
      for (let level = 0; level < levels; level++) {
        tree = { data: 0, children: [tree, { data: 1, children: [] }] };
      }
      run(tree);
      return reads;
    };
    for (const run of [(tree) => Tree.validate(tree), S.serializer(Tree)]) {
      t.equal(readsUnder(100, run), readsUnder(10, run));
    }
  }
  const Tree = list(
    S.lazy(() => Tree),
    { unique: true },
  );
  t.strictSame(
    Tree.check([
      [[], [[]]],
      [[], [[]]],
    ]).issues.map(({ code }) => code),
    ['unique'],
  );
});

t.test(
  'the transforms of a recursive schema share one copy, and leave the input alone',
  async (t) => {
    const innermost = new Set();
    const rename = (node) => {
      let last = node;
      while (last.kids?.length) last = last.kids[0];
      if (last !== node) innermost.add(last);
      node.children = node.kids;
      delete node.kids;
      return node;
    };
    const Tree = nested({ children: list(S.lazy(() => Tree)) }, { transforms: [rename] });
    const chain = (key, levels) => ({ [key]: levels === 0 ? [] : [chain(key, levels - 1)] });
    const input = chain('kids', 50);
    t.strictSame(Tree.validate(input), chain('children', 50));
    t.strictSame(input, chain('kids', 50));
    t.equal(innermost.size, 1);
  },
);
