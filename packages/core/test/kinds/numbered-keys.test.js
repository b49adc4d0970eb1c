import * as Schema from '@stipule/core';
import t from 'tap';

const { allOf, integer, list, nested, record, string, tuple, union } = Schema;
const shape = { qty: integer({ optional: true }) };
const Row = nested(shape);
const Texts = record(string(), string());
const read = (schema, value) => schema.check(value, { text: true });

t.test('in text, numbered keys that a lone item would lose are refused', async (t) => {
  const schemas = {
    'an object': list(Row),
    'a pattern for other keys': list(nested(shape, { patterns: [[/^x/, string()]] })),
    'the first of a tuple': tuple([Row, record(string(), string(), { optional: true })]),
  };
  for (const [name, schema] of Object.entries(schemas)) {
    const { issues } = read(schema, { 0: { qty: '4' }, 1: { qty: '9' } });
    t.match(issues, [{ code: 'type', params: { cause: 'numberedKeys' } }], name);
  }
});

t.test('in text, an object whose numbered keys are kept is a list of one', async (t) => {
  const items = {
    keep: nested(shape, { unknownKeys: 'keep' }),
    patterns: nested(shape, { patterns: [[/^\d+$/, string()]] }),
    record: Texts,
    'a union with a record': union([nested({ id: integer() }), Texts]),
    'a union that declares the key': union([nested({ 0: string() }), Row]),
    'an allOf that declares the key': allOf([nested({ 0: string() }), Row]),
  };
  for (const [name, item] of Object.entries(items)) {
    t.strictSame(read(list(item), { 0: 'a' }), { ok: true, value: [{ 0: 'a' }] }, name);
  }
});

t.test('a transform may read the numbered keys of a lone item', async (t) => {
  const Renamed = nested(shape, { transforms: [(given) => ({ qty: given[0] })] });
  t.strictSame(read(list(Renamed), { 0: '4' }), { ok: true, value: [{ qty: 4 }] });
});

t.test('a number among named keys is an unknown key like any other', async (t) => {
  t.strictSame(read(list(Row), { 0: 'a', qty: '4' }), { ok: true, value: [{ qty: 4 }] });
});
