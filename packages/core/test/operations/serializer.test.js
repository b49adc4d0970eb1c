import * as Schema from '@stipule/core';
import t from 'tap';

const { SchemaError, any, bigint, boolean, bytes, date, integer, list, literal } = Schema;
const { nested, number, record, serializer, string, tuple, union } = Schema;

const textOf = (schema, value, run) => serializer(schema).text(value, run);
const Pet = nested({ name: string(), age: integer({ optional: true }) });

t.test('only declared keys are written, in the order of the shape', async (t) => {
  const value = { chip: 'x1', age: 3, name: 'Bo' };
  t.strictSame(serializer(Pet)(value), Buffer.from('{"name":"Bo","age":3}'));
  t.equal(textOf(Pet.with({ unknownKeys: 'reject' }), value), '{"name":"Bo","age":3}');
  t.equal(textOf(Pet.with({ unknownKeys: 'keep' }), value), '{"name":"Bo","age":3,"chip":"x1"}');
});

t.test('keys are filtered inside every container', async (t) => {
  const pet = { name: 'Bo', chip: 'x1' };
  const cases = [
    [list(Pet), [pet]],
    [list(Pet, { unique: true }), [pet]],
    [tuple([Pet]), [pet]],
    [record(string(), Pet), { first: pet }],
    [union([Pet, any()]), pet],
    [Schema.lazy(() => Pet), pet],
    [Schema.allOf([Pet, nested({})]), pet],
    [Pet.with({ raw: true }), pet],
  ];
  for (const [schema, value] of cases) {
    t.equal(textOf(schema, value), JSON.stringify(value).replace(',"chip":"x1"', ''));
  }
});

t.test('dates, bigints and bytes are encoded, and defaults are prepared', async (t) => {
  const schema = nested({
    at: date(),
    serial: bigint({ default: '12' }),
    photo: bytes(),
    tag: string({ trim: true, default: ' new ' }),
  });
  t.equal(
    textOf(schema, { at: new Date(0), photo: Uint8Array.of(1, 2, 3) }),
    '{"at":"1970-01-01T00:00:00.000Z","serial":"12","photo":"AQID","tag":"new"}',
  );
});

t.test('an absent value is no bytes, and null in a list', async (t) => {
  const maybe = integer({ optional: true });
  t.equal(serializer(maybe)(undefined).length, 0);
  t.equal(textOf(list(maybe), [1, undefined, 3]), '[1,null,3]');
  t.equal(textOf(nested({ a: maybe, b: maybe }), {}), '{}');
});

t.test('nothing is invented for a wrong value', async (t) => {
  const cases = [
    [number(), NaN, 'type'],
    [integer({ coerce: true }), '1', 'type'],
    [string(), 1, 'type'],
    [boolean(), null, 'nullable'],
    [date(), new Date(NaN), 'type'],
    [string({ maxLength: 1 }), 'ab', 'maxLength'],
    [string({ tests: [['is', 'a']] }), 'b', 'is'],
    [any(), () => 1, 'type'],
    [Pet, undefined, 'required'],
    [Pet, new Map(), 'type'],
  ];
  for (const [field, value, code] of cases) {
    const write = serializer(nested({ field }));
    t.throws(() => write({ field: value }), {
      name: 'SchemaError',
      issues: [{ path: ['field'], code }],
    });
  }
});

t.test('onIssues takes the issues, and wrong types are left out', async (t) => {
  const seen = [];
  const onIssues = (issues) => seen.push(issues.map(({ path }) => path.join('/')));
  const json = textOf(list(Pet), [{ name: 'Bo', age: 'old', chip: 1 }, 7], { onIssues });
  t.equal(json, '[{"name":"Bo"}]');
  t.strictSame(seen, [['0/age', '1']]);
});

t.test('instances are read through their getters, once, and only the declared ones', async (t) => {
  const read = [];
  class Animal {
    get name() {
      read.push('name');
      return 'Bo';
    }
    get chip() {
      return read.push('chip');
    }
  }
  class Dog extends Animal {
    age = 3;
  }
  t.equal(textOf(Pet, new Dog()), '{"name":"Bo","age":3}');
  t.strictSame(read, ['name']);
});

t.test('what toJSON gives is checked and filtered', async (t) => {
  const row = { name: 'unused', toJSON: (key) => ({ name: key, chip: 'x1' }) };
  t.equal(textOf(nested({ pet: Pet }), { pet: row }), '{"pet":{"name":"pet"}}');
  t.equal(textOf(list(union([Pet, integer()])), [{ toJSON: () => 4 }]), '[4]');
  t.equal(textOf(string(), new URL('https://example.com')), '"https://example.com/"');
  t.throws(() => textOf(Pet, { name: 'Bo', toJSON: () => 5 }), SchemaError);
});

t.test('a tagged union writes the member that the tag names', async (t) => {
  const Shape = union([
    nested({ kind: literal('dot') }),
    nested({ kind: literal('line'), length: number() }),
  ]);
  const shapes = ['dot', 'line'].map((kind) => ({ kind, length: 2 }));
  t.equal(textOf(list(Shape), shapes), '[{"kind":"dot"},{"kind":"line","length":2}]');
});

t.test('an untyped value is written as JSON.stringify does, with bigints as text', async (t) => {
  const value = { at: new Date(0), gaps: [undefined, () => 1], skip: undefined, big: 5n };
  t.equal(textOf(any(), value), JSON.stringify({ ...value, big: '5' }));
});

t.test('a getter can call the serializer that is reading it', async (t) => {
  const write = serializer(nested({ before: string(), inner: string() }));
  const outer = {
    before: 'kept',
    get inner() {
      return String(write({ before: 'other', inner: 'text' }));
    },
  };
  t.equal(String(write(outer)), JSON.stringify(outer));
});

t.test('output larger than the buffer is whole', async (t) => {
  const pets = Array.from({ length: 30_000 }, (_, age) => ({ name: `é😀"${age}`, age }));
  pets[9000].name = '€'.repeat(300_000);
  t.ok(serializer(list(Pet))(pets).equals(Buffer.from(JSON.stringify(pets))));
  t.ok(textOf(list(Pet), pets) === JSON.stringify(pets));
});

t.test('a call that fails leaves nothing for the next', async (t) => {
  const write = serializer(list(Pet));
  const long = { name: 'x'.repeat(200_000) };
  const broken = Object.defineProperty({}, 'name', { get: () => JSON.parse('{') });
  t.throws(() => write([long, broken]), SyntaxError);
  t.equal(write.text([]), '[]');
  t.throws(() => write([long, {}]), SchemaError);
  t.equal(write.text([]), '[]');
});

t.test('no result shares bytes with another', async (t) => {
  const write = serializer(string());
  for (const length of [4, 10_000, 100_000]) {
    const [first, second] = ['a', 'b'].map((letter) => write(letter.repeat(length)));
    second.fill(0);
    t.ok(String(first) === `"${'a'.repeat(length)}"`);
    t.ok(String(write('c')) === '"c"' && second.every((byte) => byte === 0));
  }
});

t.test('tests and refs read the context of the call', async (t) => {
  const schema = integer({ max: Schema.ref('$most') });
  t.equal(textOf(schema, 3, { context: { most: 3 } }), '3');
  t.throws(() => textOf(schema, 3, { context: { most: 2 }, name: 'count' }), {
    message: 'count must be at most $most',
  });
});

t.test('a subclass of Date keeps its own spelling', async (t) => {
  class Zoned extends Date {
    toISOString() {
      return '1970-01-01T01:00:00.000+01:00';
    }
  }
  t.equal(textOf(date(), new Zoned(0)), JSON.stringify(new Zoned(0)));
});

t.test('an untyped value that JSON would lose is an issue that names it', async (t) => {
  for (const [value, cause] of [
    [NaN, /has NaN/],
    [{ rates: [1, -Infinity] }, /has -Infinity/],
    [{ failure: new TypeError('No') }, /has an instance of Error/],
    [[new Date(NaN)], /has an invalid Date/],
  ]) {
    t.throws(() => textOf(Schema.unknown(), value), { message: cause });
  }
  const told = Object.assign(new Error('No'), { toJSON: () => ({ reason: 'No' }) });
  t.equal(textOf(Schema.unknown(), told), '{"reason":"No"}');
});
