import * as S from '@stipule/core';
import t from 'tap';

const { boolean, date, dateISO, fromDatabase, integer, list, nested, number, string, union } = S;

class Decimal {
  constructor(text) {
    this.toFixed = this.toJSON = () => text;
  }
}

function writes(t, schema, value, expected) {
  const write = S.serializer(fromDatabase(schema));
  t.equal(write.text(value), JSON.stringify(expected));
  t.equal(String(write(value)), JSON.stringify(expected));
  // A test needs the whole value, which takes the serializer's other path.
  const tested = nested({ value: schema }, { tests: [S.test('any', () => true)] });
  t.equal(S.serializer(fromDatabase(tested)).text({ value }), JSON.stringify({ value: expected }));
}

function refuses(t, schema, values) {
  const write = S.serializer(fromDatabase(schema));
  for (const value of values) t.throws(() => write(value), S.SchemaError, String(value));
}

t.test('numbers are converted only if their digits stay', async (t) => {
  for (const value of [12n, '12', '12.00', '1.2e+1', new Decimal('12')]) {
    writes(t, integer(), value, 12);
  }
  refuses(t, integer(), [2n ** 53n, '9007199254740993', '1.5', '', ' 1', '0x10', true]);
  refuses(t, integer(), ['1.00000000000000000001']);
  writes(t, number(), '-19.90', -19.9);
  writes(t, number(), new Decimal('1e-7'), 1e-7);
  writes(t, number(), '0.000', 0);
  refuses(t, number(), ['0.12345678901234567891', 2n ** 60n + 1n, 'NaN', '1e999', '1e-999']);
  refuses(t, integer({ max: 5 }), [6n]);
});

t.test('a bigint takes whole numbers in any form', async (t) => {
  writes(t, S.bigint(), 12, '12');
  writes(t, S.bigint(), '9007199254740993', '9007199254740993');
  writes(t, S.bigint(), new Decimal('1e+21'), '1000000000000000000000');
  refuses(t, S.bigint(), [2 ** 53, 1.5, '1.5']);
});

t.test('booleans and constants take 0 and 1', async (t) => {
  writes(t, list(boolean()), [0, 1, 0n, 1n, true], [false, true, false, true, true]);
  refuses(t, boolean(), [2, -1, 'yes', '']);
  writes(t, S.literal(true), 1, true);
  writes(t, S.oneOf([1, 2]), 2n, 2);
  refuses(t, S.oneOf([1, 2]), [3n]);
});

t.test('a date takes text that names one instant', async (t) => {
  writes(t, date(), '2032-04-05 06:07:08.5+02', '2032-04-05T04:07:08.500Z');
  writes(t, date(), '2032-04-05', '2032-04-05T00:00:00.000Z');
  writes(t, date({ storedInUTC: true }), '2032-04-05 06:07:08', '2032-04-05T06:07:08.000Z');
  t.throws(() => S.serializer(fromDatabase(date()))('2032-04-05 06:07:08'), {
    message: /without an offset.*"storedInUTC"/,
  });
  refuses(t, date(), [1_964_758_028, 'infinity', '2032-02-30']);
  writes(t, S.datetimeISO(), '2032-04-05 06:07:08.123456+02', '2032-04-05T06:07:08.123456+02:00');
  writes(t, S.datetimeISO({ local: true }), '2032-04-05 06:07:08', '2032-04-05T06:07:08');
  writes(t, S.timeISO(), '09:30:00+02', '09:30:00+02:00');
});

t.test('a day is a Date at midnight, in UTC or else in local time', async (t) => {
  const zone = process.env.TZ;
  t.teardown(() => (zone === undefined ? delete process.env.TZ : (process.env.TZ = zone)));
  // Santiago has no midnight on this day, since its clocks go forward.
  for (const name of ['UTC', 'Pacific/Kiritimati', 'Asia/Kolkata', 'America/Santiago']) {
    process.env.TZ = name;
    writes(t, dateISO(), new Date(2022, 8, 11), '2022-09-11');
    writes(t, dateISO(), new Date('2022-09-11'), '2022-09-11');
    refuses(t, dateISO(), [new Date('2022-09-11T12:34:00Z'), new Date(NaN)]);
  }
});

t.test('a day may be stored as text that ends in midnight', async (t) => {
  for (const time of [' 00:00:00', 'T00:00:00.000Z', ' 00:00:00.000 +00:00', ' 00:00:00+00']) {
    writes(t, dateISO(), `2022-09-11${time}`, '2022-09-11');
  }
  refuses(t, dateISO(), ['2022-09-11 00:00:01', '2022-09-11T00:00:00.001Z', '2022-02-30 00:00:00']);
});

t.test('null is absence only where the field is optional and not nullable', async (t) => {
  const schema = nested({
    optional: string({ optional: true }),
    nullable: string({ optional: true, nullable: true }),
    defaulted: integer({ default: 3 }),
  });
  const row = { optional: null, nullable: null, defaulted: null };
  writes(t, schema, row, { nullable: null, defaulted: 3 });
  refuses(t, nested({ required: string() }), [{ required: null }]);
});

t.test('it reaches every depth, and still drops undeclared fields', async (t) => {
  const Tree = nested({ n: integer(), next: S.lazy(() => Tree, { optional: true }) });
  writes(t, Tree, { n: 1n, hash: 'x', next: { n: '2', next: null } }, { n: 1, next: { n: 2 } });
  writes(t, S.record(string(), S.tuple([boolean()])), { a: [1] }, { a: [true] });
  const both = S.allOf([nested({ a: integer() }), nested({ b: boolean() })]);
  writes(t, both, { a: 1n, b: 0, c: 1 }, { a: 1, b: false });
});

t.test('in a union, a member that takes the value as it is wins', async (t) => {
  writes(t, union([integer(), string()]), '12', '12');
  writes(t, union([boolean(), integer()]), 1, 1);
  writes(t, union([integer(), string()]), 12n, 12);
  writes(t, union([dateISO(), integer()]), new Date('2032-04-05'), '2032-04-05');
  const result = union([
    nested({ ok: S.literal(true), count: integer() }),
    nested({ ok: S.literal(false), reason: string() }),
  ]);
  writes(t, result, { ok: 1, count: 2n, reason: null }, { ok: true, count: 2 });
});

t.test('reading, the original and the siblings stay strict', async (t) => {
  const Counted = nested({ n: integer() });
  t.notOk(fromDatabase(Counted).tryValidate({ n: '1' }));
  t.throws(() => S.serializer(Counted)({ n: 1n }), S.SchemaError);
  const write = S.serializer(nested({ row: fromDatabase(Counted), other: Counted }));
  t.equal(write.text({ row: { n: 1n }, other: { n: 2 } }), '{"row":{"n":1},"other":{"n":2}}');
  t.throws(() => write({ row: { n: 1n }, other: { n: 2n } }), S.SchemaError);
});

t.test('a string takes a bigint and a Decimal, with every digit', async (t) => {
  writes(t, string(), 12n, '12');
  writes(t, S.pattern(/^\d+$/), 2n ** 64n, '18446744073709551616');
  writes(t, string(), new Decimal('0.12345678901234567890'), '0.12345678901234567890');
});

t.test('a value that a number cannot hold is refused with that cause', async (t) => {
  const long = '0.12345678901234567890';
  for (const [schema, value, message] of [
    [number(), long, /more digits than a number holds/],
    [number(), new Decimal(long), /more digits than a number holds/],
    [integer(), 2n ** 60n, /more digits than a number holds/],
    [S.bigint(), 2 ** 60, /rounded by the driver/],
  ]) {
    t.throws(() => S.serializer(fromDatabase(schema)).text(value), message);
  }
});

t.test('a bit is a boolean', async (t) => {
  for (const bit of [Buffer.from([1]), Uint8Array.of(1), '1']) writes(t, boolean(), bit, true);
  for (const bit of [Buffer.from([0]), '0']) writes(t, boolean(), bit, false);
  writes(t, S.literal(true), Buffer.from([1]), true);
  writes(t, union([S.nil(), boolean()]), Buffer.from([1]), true);
  refuses(t, boolean(), [Buffer.from([2]), Buffer.from([0, 1]), Buffer.alloc(0), '']);
});

t.test('a Date on the first day of 1970 is a time of day', async (t) => {
  writes(t, S.timeISO(), new Date('1970-01-01T09:30:00Z'), '09:30:00Z');
  writes(t, S.timeISO({ local: true }), new Date('1970-01-01T23:59:59.25Z'), '23:59:59.250');
  writes(t, S.timeISO({ local: true }), new Date(0), '00:00:00');
  refuses(t, S.timeISO(), [new Date('2031-02-28T09:30:00Z'), new Date(-1), new Date(NaN)]);
});

t.test('a typed array is a list', async (t) => {
  writes(t, list(number(), { length: 2 }), Float32Array.of(0.5, -0.25), [0.5, -0.25]);
  writes(t, union([string(), list(number())]), Float32Array.of(1), [1]);
  writes(t, S.tuple([integer(), integer()]), BigInt64Array.of(1n, 2n), [1, 2]);
  writes(t, list(number(), { nullable: true, optional: true }), Float64Array.of(0.1), [0.1]);
  refuses(t, list(number()), [
    Float32Array.of(NaN),
    Buffer.from([1]),
    new DataView(new ArrayBuffer(1)),
  ]);
});
