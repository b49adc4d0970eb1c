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
