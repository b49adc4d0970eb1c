import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import * as Schema from '@stipule/core';
import t from 'tap';
import { accepts, refuses } from '../support/modes.js';
import { plans, schemaOf } from '../support/plans.js';
import { forEachSample, rolls } from '../support/samples.js';
import { holds } from '../support/seeded.js';

const { createSchema, toDefinition } = Schema;
const throughJson = (value) => JSON.parse(JSON.stringify(value));

Schema.warnings(false);

t.test('a schema is written in the schema form', async (t) => {
  const schema = Schema.nested({
    from: Schema.date({ min: new Date(0) }),
    tags: Schema.list(Schema.string({ match: /^a/i, max: 5 }), { optional: true }),
    size: Schema.integer({ tests: [Schema.rules.min(Schema.ref('$least'), { name: 'low' })] }),
  });
  t.strictSame(toDefinition(schema), {
    schema: 'object',
    required: true,
    shape: {
      from: { schema: 'date', required: true, min: { $date: '1970-01-01T00:00:00.000Z' } },
      tags: {
        schema: 'array',
        of: { schema: 'string', required: true, match: { $regexp: '/^a/i' }, maxLength: 5 },
      },
      size: {
        schema: 'integer',
        required: true,
        tests: [['min', { ref: '$least' }, { name: 'low' }]],
      },
    },
  });
});

t.test('each part that is code is named by its path', async (t) => {
  const schema = Schema.nested({
    a: Schema.integer({ default: () => 1 }),
    b: Schema.string({ tests: [Schema.test('odd', () => true)], transforms: [(text) => text] }),
    c: Schema.codec(Schema.string(), { decode: Number, encode: String }),
    d: Schema.instanceOf(Map),
  });
  const paths = ['a/default', 'b/tests/0', 'b/transforms/0', 'c', 'd/class'];
  t.throws(() => toDefinition(schema), {
    code: 'STIPULE_NOT_DATA',
    issues: paths.map((path) => ({ path: ['shape', ...path.split('/')], code: 'code' })),
  });
});

t.test('code that has a name is written by it', async (t) => {
  const code = { tests: { odd: (value) => value % 2 === 1 }, transforms: { abs: Math.abs } };
  const definition = { schema: 'integer', required: true, tests: ['odd'], transforms: ['abs'] };
  t.strictSame(toDefinition(createSchema(definition, code)), definition);
  const tests = [Schema.test('odd', code.tests.odd)];
  t.strictSame(toDefinition(Schema.integer({ tests, transforms: [Math.abs] }), code), definition);
});

t.test('an entry of allow or deny can be a ref', async (t) => {
  const lists = { allow: ['x', Schema.ref('own'), 'y'], deny: [Schema.ref('taken')] };
  const shape = { own: Schema.string(), taken: Schema.string(), name: Schema.string(lists) };
  const schema = createSchema(throughJson(toDefinition(Schema.nested(shape))));
  await accepts(t, schema, { own: 'a', taken: 'y', name: 'a' });
  await refuses(t, schema, { own: 'a', taken: 'y', name: 'b' }, 'name: allow');
  await refuses(t, schema, { own: 'a', taken: 'y', name: 'y' }, 'name: deny');
});

t.test('a shared schema is written once', async (t) => {
  let schema = Schema.integer();
  for (let level = 0; level < 40; level++) schema = Schema.nested({ a: schema, b: schema });
  const definition = toDefinition(schema);
  t.ok(JSON.stringify(definition).length < 10_000);
  t.strictSame(toDefinition(createSchema(definition)), definition);
});

t.test('a definition that was stored in format 1 still opens, whole', async (t) => {
  const stored = JSON.parse(readFileSync(new URL('stored/format-1.json', import.meta.url), 'utf8'));
  const schema = createSchema(stored.definition);
  t.strictSame(throughJson(toDefinition(schema)), stored.definition);
  const output = schema.validate(stored.accepted);
  await accepts(t, schema, stored.accepted, { output, json: JSON.stringify(stored.written) });
  await refuses(t, schema, stored.refused, stored.issues);
});

holds(t, 'a definition survives the round trip', 600, [plans, rolls], async (plan, numbers) => {
  const schema = schemaOf(plan);
  let definition;
  try {
    definition = toDefinition(schema);
  } catch (error) {
    assert.equal(error.code, 'STIPULE_NOT_DATA');
    assert.match(inspect(plan), /boxed|notThree|same\(|__proto__/);
    return;
  }
  assert.deepEqual(throughJson(definition), definition);
  const copy = createSchema(throughJson(definition));
  await forEachSample(plan, numbers, (value) => {
    assert.deepEqual(copy.check(value), schema.check(value));
  });
  const again = toDefinition(copy);
  assert.deepEqual(toDefinition(createSchema(again)), again);
});

t.test('the options for local, lenient and stored values open from format 1', async (t) => {
  const path = new URL('stored/format-1-more-options.json', import.meta.url);
  const { definition, accepted, row, written } = JSON.parse(readFileSync(path, 'utf8'));
  const schema = createSchema(definition);
  t.strictSame(throughJson(toDefinition(schema)), definition);
  t.strictSame(throughJson(schema.validate(accepted)), { ...accepted, ...written });
  const text = Schema.serializer(schema).text({ ...accepted, ...row });
  t.strictSame(JSON.parse(text), { ...accepted, ...written });
});

t.test('readOnly, writeOnly and stripKeys open from format 1', async (t) => {
  const path = new URL('stored/format-1-one-way.json', import.meta.url);
  const { definition, row, read, written } = JSON.parse(readFileSync(path, 'utf8'));
  const schema = createSchema(definition);
  t.strictSame(throughJson(toDefinition(schema)), definition);
  t.strictSame(schema.validate(row), read);
  t.strictSame(JSON.parse(Schema.serializer(schema).text(row)), written);
});
