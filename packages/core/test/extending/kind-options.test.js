import * as S from '@stipule/core';
import t from 'tap';

const digits = S.defineKind({
  module: 'test',
  name: 'digits',
  options: { least: S.integer({ min: 1 }), most: S.integer(), marks: S.list(S.string()) },
  checkOptions: ({ least, most }) => (least > most ? '"least" is above "most"' : undefined),
  remarks: ({ least }) => (least ? [`It has ${least} digits or more.`] : []),
  jsonSchema: ({ least = 1 }, io) => ({ type: 'string', minLength: least, title: io }),
  parse: (value) => value,
});

t.test('a wrong option fails when the schema is built, or copied', async (t) => {
  const fails = (build, message) => t.throws(build, { code: 'STIPULE_INVALID_OPTION', message });
  fails(() => digits({ least: 'big' }), 'digits(): "least" must be an integer, but is "big".');
  fails(() => digits().with({ least: 0 }), '"least" must be at least 1, but is 0.');
  fails(() => digits({ marks: ['-', 1] }), /"marks" is not valid \(.*must be a string\)/);
  fails(() => digits({ least: 3, most: 2 }), 'digits(): "least" is above "most".');
  t.throws(() => digits({ laest: 1 }), { code: 'STIPULE_UNKNOWN_OPTION' });
  t.strictSame(S.reflection.getOptions(digits({ least: 2, most: undefined })), { least: 2 });
});

t.test('a kind tells describe and reflection about itself', async (t) => {
  t.match(S.describe(digits({ least: 2 })), 'It has 2 digits or more.');
  t.strictSame(S.reflection.getJsonSchema(digits({ least: 2 }), 'output'), {
    type: 'string',
    minLength: 2,
    title: 'output',
  });
});

t.test('an option must be declared with a schema', async (t) => {
  const definition = { module: 'test', name: 'a', parse: String, options: { size: 'number' } };
  t.throws(() => S.defineKind(definition), { message: 'a schema for the option "size"' });
});

t.test("a missing option gets its schema's default", async (t) => {
  const scaled = S.defineKind({
    module: 'test',
    name: 'scaled',
    options: { scale: S.integer({ default: 100 }) },
    parse: (value, { options }) => value * options.scale,
  });
  t.equal(scaled().validate(2), 200);
  t.equal(scaled({ scale: 10 }).validate(2), 20);
});

t.test('a kind learns when text stands for another type', async (t) => {
  const mode = S.defineKind({ module: 'test', name: 'mode', parse: (_, { coerce }) => coerce });
  t.equal(mode().validate('4'), false);
  t.strictSame(S.list(mode(), { coerce: true }).validate(['4']), [true]);
  t.equal(S.serializer(mode({ coerce: true })).text('4'), 'false');
});

t.test('under raw, a kind writes its input and not what it decodes', async (t) => {
  const Point = S.nested({ x: S.integer() });
  const point = S.defineKind({
    module: 'test',
    name: 'point',
    children: [Point],
    parse: (value, { child }) => [child(Point, typeof value === 'string' ? { x: +value } : value)],
    encode: ([value], { child }) => child(Point, value),
  });
  for (const schema of [S.list(point({ raw: true })), S.list(point(), { raw: true })]) {
    const write = S.serializer(schema).text;
    t.equal(write(schema.validate(['07', { x: 1, secret: 2 }])), '["07",{"x":1}]');
    t.throws(() => write(['seven']), { message: 'must be an integer' });
  }
});
