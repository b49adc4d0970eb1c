import vm from 'node:vm';
import * as S from '@stipule/core';
import t from 'tap';

const context = vm.createContext();
const foreign = (source) => vm.runInContext(`(${source})`, context);
const write = (schema, value) => S.serializer(schema).text(value);
const codes = (schema, value) => schema.check(value).issues?.map(({ code }) => code);

const ISO = '2032-04-05T06:07:08.000Z';
const DATE = `new Date('${ISO}')`;

t.test('a Date from another realm is read and written', async (t) => {
  t.strictSame(S.date().validate(foreign(DATE)), new Date(ISO));
  t.equal(S.string({ makeString: true }).validate(foreign(DATE)), ISO);
  const schemas = [
    S.date(),
    S.date({ min: foreign('new Date(0)'), allow: [new Date(ISO)] }),
    S.date({ allow: [foreign(DATE)], tests: [S.rules.min(foreign('new Date(0)'))] }),
    S.union([S.nested({}), S.integer(), S.date()]),
    S.allOf([S.date(), S.unknown()]),
    S.datetimeISO(),
    S.unknown(),
  ];
  for (const schema of schemas) {
    t.equal(write(schema, foreign(DATE)), `"${ISO}"`);
    t.equal(String(S.serializer(S.list(schema))(foreign(`[${DATE}]`))), `["${ISO}"]`);
  }
  const day = foreign(`new Date('2032-04-05')`);
  t.equal(write(S.fromDatabase(S.dateISO()), day), '"2032-04-05"');
  t.strictSame(codes(S.date({ deny: [new Date(ISO)] }), foreign(DATE)), ['deny']);
  t.strictSame(codes(S.date(), foreign('new Date(NaN)')), ['type']);
});

t.test('an object that only claims to be a Date is none', async (t) => {
  t.strictSame(codes(S.date(), foreign(`{ [Symbol.toStringTag]: 'Date' }`)), ['type']);
});

t.test('bytes from another realm are read and written', async (t) => {
  const bytes = foreign('new Uint8Array([127, 0, 0, 1])');
  t.equal(S.bytes({ length: 4 }).validate(bytes), bytes);
  t.equal(write(S.bytes(), bytes), '"fwAAAQ=="');
  t.equal(S.ip().validate(bytes), '127.0.0.1');
  t.strictSame(codes(S.bytes(), foreign('new Uint16Array(2)')), ['type']);
});

t.test('objects from another realm are objects, and its Map or Date is not', async (t) => {
  const schema = S.nested({ a: S.integer(), toString: S.string({ optional: true }) });
  t.strictSame(schema.validate(foreign('{ a: 1, b: 2 }')), { a: 1 });
  t.equal(write(schema, foreign('{ a: 1, b: 2 }')), '{"a":1}');
  const counts = S.record(S.string(), S.integer());
  t.equal(write(counts, foreign('{ a: 1 }')), '{"a":1}');
  for (const source of [DATE, 'new Map()', 'new Set()', '/a/', 'Promise.resolve()']) {
    t.strictSame(codes(counts, foreign(source)), ['type'], source);
    t.strictSame(codes(S.nested({}), foreign(source)), ['type'], source);
  }
});

t.test('values are equal across realms', async (t) => {
  const distinct = S.list(S.unknown(), { unique: true });
  for (const [source, own] of [
    [DATE, new Date(ISO)],
    ['{}', {}],
    ['{ a: [{}] }', { a: [{}] }],
    ['new Uint8Array(1)', new Uint8Array(1)],
  ]) {
    t.strictSame(codes(distinct, [foreign(source), own]), ['unique'], source);
  }
});

t.test('options may come from another realm', async (t) => {
  const lower = foreign('/^[a-z]+$/');
  for (const schema of [
    S.pattern(lower),
    S.string(foreign('{ match: /^[a-z]+$/ }')),
    S.string({ tests: [S.rules.matches(lower)] }),
    S.createSchema(S.toDefinition(S.pattern(lower))),
  ]) {
    t.strictSame([schema.tryValidate('a'), schema.tryValidate('A')], [true, false]);
  }
  const patterned = S.nested({}, { patterns: [[lower, S.integer()]] });
  t.strictSame(patterned.validate({ a: 1, B: 2 }), { a: 1 });
  const listed = S.string({ allow: S.ref('$names') });
  t.ok(listed.check('a', { context: { names: foreign(`new Set(['a'])`) } }).ok);
});

t.test('a promise from another realm is awaited', async (t) => {
  const never = S.test('never', foreign('async () => false'));
  t.match(await S.string({ tests: [never] }).checkAsync('a'), { issues: [{ code: 'never' }] });
});
