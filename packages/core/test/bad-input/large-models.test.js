import * as Schema from '@stipule/core';
import t from 'tap';
import { accepts, refuses } from '../support/modes.js';

const { describe, integer, lazy, list, literal, nested, ref, string, union } = Schema;

t.setTimeout(300_000);

const SIZE = 5000;
const many = (make) => Array.from({ length: SIZE }, (_, index) => make(index));

function ringOf(make) {
  const link = (index) => lazy(() => ring[index % SIZE], { optional: true });
  const ring = many((index) => make(link(index + 1), link(index + SIZE - 1), index));
  return ring[0];
}

const RINGS = {
  'of objects': (next) => nested({ id: integer(), next }),
  'linked both ways': (next, back) =>
    nested({ id: integer(), next, back: list(back, { optional: true }) }),
  'with refs': (next) =>
    nested({ id: integer(), next, most: integer({ optional: true, min: ref('/id') }) }),
  'of unions': (next) =>
    union([nested({ id: integer(), next }), nested({ name: string(), any: Schema.any() })]),
};

for (const [name, make] of Object.entries(RINGS)) {
  t.test(`a ring of ${SIZE} schemas ${name} works in every mode`, async (t) => {
    const schema = ringOf(make);
    Schema.verify(schema);
    await accepts(t, schema, { id: 1, next: { id: 2, next: { id: 3 } } });
    const issues = [...(name === 'of unions' ? ['next: union'] : []), 'next/id: type'];
    await refuses(t, schema, { id: 1, next: { id: 'x' } }, issues, { written: true });
    t.strictSame(schema.validate({ id: '1' }, { text: 'fields' }), { id: 1 });
    const lines = describe(schema).split('\n');
    t.equal(lines.filter((line) => line.endsWith('- id: An integer.')).length, SIZE);
    t.ok(lines.every((line) => line.length < 300));
  });
}

t.test(`a union of ${SIZE} literals works in every mode`, async (t) => {
  for (const valueAt of [(index) => `v${index}`, (index) => index]) {
    const schema = union(many((index) => literal(valueAt(index))));
    const last = valueAt(SIZE - 1);
    await accepts(t, schema, last);
    await accepts(t, schema, String(last), { output: last, run: { text: 'fields' } });
    const [{ message }] = await refuses(t, schema, valueAt(-1), 'union', { written: true });
    t.match(message, /^value must be one of .{1,200} and 4980 more$/);
    t.equal(describe(schema).split('\n').length, SIZE + 1);
  }
});

t.test(`a union of ${SIZE} objects works in every mode`, async (t) => {
  const byOneTag = union(many((index) => nested({ type: literal(`t${index}`), n: integer() })));
  await accepts(t, byOneTag, { type: 't4999', n: 1, more: 1 }, { output: { type: 't4999', n: 1 } });
  await refuses(t, byOneTag, { type: 't7', n: 'x' }, 'n: type', { written: true });
  await refuses(t, byOneTag, { type: 'x' }, 'type: union', { written: true });

  const byTwo = union(
    many((index) =>
      nested({ a: literal(`${index % 100}`), b: literal(`${Math.floor(index / 100)}`) }),
    ),
  );
  await accepts(t, byTwo, { a: '99', b: '49' });
  await refuses(t, byTwo, { a: '99', b: '50' }, 'b: union', { written: true });
});

t.test('a union of many objects without tags names the first of its choices', async (t) => {
  const schema = union(
    Array.from({ length: 300 }, (_, index) => nested({ [`k${index}`]: integer() })),
  );
  await accepts(t, schema, { k299: 1 });
  const [{ message }] = await refuses(t, schema, {}, ['union', 'k0: required']);
  t.match(message, /^value must be an object with k0, an object with k1, .* or one of 280 more$/);
});

t.test('a schema that makes new ones without end is refused', async (t) => {
  const makeTree = () => nested({ left: lazy(() => makeTree()), right: lazy(() => makeTree()) });
  for (const use of [describe, Schema.verify, (schema) => schema.check({})]) {
    t.throws(() => use(makeTree()), { code: 'STIPULE_ENDLESS_SCHEMA' });
  }
});
