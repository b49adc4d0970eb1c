import {
  DefinitionError,
  createSchema,
  integer,
  reflection,
  ref,
  rules,
  test,
} from '@stipule/core';
import t from 'tap';
import { accepts, acceptsAll, messagesOf, refuses } from '../support/modes.js';

t.test('a value is optional unless it has the required rule or option', async (t) => {
  await acceptsAll(t, createSchema({ schema: 'string' }), ['', undefined]);
  await refuses(t, createSchema({ schema: 'string' }), null, 'nullable');
  await refuses(t, createSchema({ schema: 'string', required: true }), undefined, 'required');
  const byRule = createSchema({ schema: 'string', tests: ['required'] });
  for (const empty of [undefined, '']) await refuses(t, byRule, empty, 'required');
});

t.test('with no kind, a definition is mixed, or what its parts imply', async (t) => {
  await acceptsAll(t, createSchema({}), [1, 'a', undefined]);
  t.equal(createSchema({}).tryValidate(null), false);
  await accepts(t, createSchema({ nullable: true }), null);
  await accepts(t, createSchema({ default: 'tea' }), undefined, { output: 'tea' });
  await refuses(t, createSchema({ of: { schema: 'number' } }), ['a'], '0: type');
  await refuses(t, createSchema({ shape: { a: { schema: 'number' } } }), { a: '' }, 'a: type');
});

t.test('an object strips other keys only where it has a shape', async (t) => {
  await accepts(t, createSchema({ schema: 'object' }), { a: 1 });
  await accepts(t, createSchema({ schema: 'object', shape: {} }), { a: 1 }, { output: {} });
});

t.test('every structured kind has a spelling', async (t) => {
  const text = { schema: 'string', required: true };
  const count = { schema: 'integer', required: true };
  const cases = [
    [{ schema: 'array', of: count, min: 1 }, [1], []],
    [{ schema: 'tuple', of: [text], rest: count }, ['a', 1], ['a', 'b']],
    [{ schema: 'record', keys: { schema: 'uuid' }, of: count }, {}, { a: 1 }],
    [{ schema: 'union', of: [text, count] }, 1, true],
    [{ schema: 'allOf', of: [count, { tests: [['min', 2]] }] }, 2, 1],
    [{ schema: 'noneOf', of: [text] }, 1, 'a'],
    [{ schema: 'conditional', if: text, then: { schema: 'email' }, else: count }, 1, 'a'],
    [{ schema: 'literal', value: 3 }, 3, 4],
    [{ schema: 'oneOf', values: ['a', 'b'] }, 'b', 'c'],
    [{ schema: 'pattern', pattern: '^a' }, 'ab', 'ba'],
    [{ schema: 'object', shape: {}, patterns: [['^x-', count]] }, { 'x-a': 1 }, { 'x-a': '' }],
    [{ schema: 'ip', deny: ['private'] }, '192.0.2.1', '10.0.0.1'],
  ];
  for (const [definition, good, bad] of cases) {
    const schema = createSchema(definition);
    await accepts(t, schema, good);
    t.equal(schema.tryValidate(bad), false, definition.schema);
  }
});

t.test('rules take arguments, refs, options and other rules', async (t) => {
  const schema = createSchema({
    shape: {
      least: { schema: 'number' },
      size: { schema: 'number', tests: [['min', { ref: 'least' }, { message: 'too small' }]] },
      tone: { schema: 'string', tests: [['oneOf', ['low', { ref: '$context.tone' }]]] },
      echo: { schema: 'string', tests: [['negate', ['same', 'tone']]] },
      word: {
        schema: 'string',
        tests: [
          [
            'serial',
            [
              ['matches', '^a'],
              ['max', 2],
            ],
          ],
        ],
      },
    },
  });
  const run = { context: { tone: 'high' } };
  await accepts(t, schema, { least: 1, size: 1, tone: 'high', echo: 'low', word: 'ab' }, { run });
  t.strictSame(messagesOf(schema, { least: 2, size: 1 }), ['too small']);
  await refuses(t, schema, { tone: 'flat' }, 'tone: oneOf', { run });
  await refuses(t, schema, { tone: 'low', echo: 'low' }, 'echo: negate', { run });
  await refuses(t, schema, { word: 'bbb' }, 'word: matches');
});

t.test('a branch merges its options, and with a kind replaces the schema', async (t) => {
  const when = { unit: { tests: ['required', ['is', 'kg']] } };
  const conditions = [{ when, then: { min: 5 }, otherwise: { schema: 'string' } }];
  const schema = createSchema({ shape: { unit: {}, load: { schema: 'number', conditions } } });
  await refuses(t, schema, { unit: 'kg', load: 4 }, 'load: min');
  await accepts(t, schema, { load: 'light' });
  await refuses(t, schema, { load: 9 }, 'load: type');
});

t.test('tests and transforms can name code', async (t) => {
  const code = {
    tests: {
      even: (value) => value % 2 === 0,
      above: (limit) => test('above', (value) => value > limit),
      small: rules.max(100),
    },
    transforms: { add: (value, amount) => value + amount },
  };
  const tests = ['even', ['above', 4], 'small'];
  const schema = createSchema({ schema: 'integer', transforms: [['add', 1]], tests }, code);
  await accepts(t, schema, 5, { output: 6 });
  await refuses(t, schema, 2, ['even', 'above']);
  await refuses(t, schema, 101, 'max');
});

t.test('a definition can hold functions, patterns, refs and schemas', async (t) => {
  const schema = createSchema({
    shape: {
      a: integer(),
      b: { schema: 'integer', default: () => 7, min: ref('a'), tests: [rules.max(9)] },
      c: { schema: 'string', match: /^x/i, transforms: [(text) => `${text}!`] },
    },
  });
  await accepts(t, schema, { a: 1, c: 'X' }, { output: { a: 1, b: 7, c: 'X!' } });
  await refuses(t, schema, { a: 8 }, 'b: min');
});

t.test('tags spell the values that JSON lacks', async (t) => {
  const fill = (value) => createSchema({ default: value }).validate(undefined);
  t.strictSame(fill({ $date: '2030-01-02T00:00:00Z' }), new Date(Date.UTC(2030, 0, 2)));
  t.equal(fill({ $bigint: '12' }), 12n);
  t.strictSame([...fill({ $bytes: 'AQI=' })], [1, 2]);
  t.equal(fill({ $number: '-Infinity' }), -Infinity);
  t.strictSame(fill({ $object: { ref: 'main' } }), { ref: 'main' });
  t.ok(createSchema({ schema: 'string', match: { $regexp: '/^a/i' } }).tryValidate('A'));
});

t.test('named definitions are shared, and can recur', async (t) => {
  const node = { shape: { name: { use: 'name' }, kids: { of: { use: 'node' } } } };
  const name = { schema: 'string', required: true };
  const schema = createSchema({ use: 'node', definitions: { node, name } });
  await accepts(t, schema, { name: 'a', kids: [{ name: 'b', kids: [] }] });
  await refuses(t, schema, { name: 'a', kids: [{ kids: [] }] }, 'kids/0/name: required');
});

t.test('text is never evaluated, and the definition is not changed', async (t) => {
  const text = '`${process.exit(1)}`"); throw 1; //';
  const definition = { shape: { [text]: { schema: 'string', default: text, label: text } } };
  const before = structuredClone(definition);
  const schema = createSchema(definition);
  await accepts(t, schema, {}, { output: { [text]: text } });
  t.strictSame(definition, before);
  t.ok(reflection.isSchema(schema));
});

t.test('a __proto__ key is refused, and pollutes nothing', async (t) => {
  const definition = JSON.parse('{ "shape": { "__proto__": { "default": { "polluted": 1 } } } }');
  t.throws(() => createSchema(definition), DefinitionError);
  t.equal({}.polluted, undefined);
});
