import * as Schema from '@stipule/core';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createReaders } from '../support/readers.js';

const { boolean, integer, list, literal, nested, record, string, union, unknown } = Schema;
const styled = (schema, style) => Schema.plugin(schema, OpenAPI(style));
const member = (k, x) => nested({ k: literal(k), x });
const Row = nested({ qty: integer({ optional: true }) });
const rows = [{ qty: 4 }];

t.test('members that write one name in different ways are an error at boot', async (t) => {
  const cases = [
    [list(Row), record(string(), Row), 'a list in one member of the union, and an object'],
    [list(string()), string(), 'a list in one member of the union, and a single value'],
    [styled(list(string()), { explode: false }), list(string()), 'a list joined with ","'],
    [styled(Row, { style: 'form' }), Row, 'an object without a name'],
  ];
  for (const [one, other, cause] of cases) {
    const untagged = (key, x) => nested({ [key]: string(), x });
    for (const toMember of [member, untagged]) {
      const { app } = await createReaders(t, union([toMember('a', one), toMember('b', other)]));
      await t.rejects(app.ready(), { code: 'STIPULE_NOT_TEXT', message: `"x" is ${cause}` });
    }
  }
});

t.test('members may give a name different types, or leave it untyped', async (t) => {
  const Single = union([member('a', boolean()), member('b', integer()), member('c', string())]);
  for (const [where, read] of (await createReaders(t, Single)).everywhere) {
    t.strictSame(await read('k=a&x=1'), { k: 'a', x: true }, where);
    t.strictSame(await read('k=b&x=1'), { k: 'b', x: 1 }, where);
    t.strictSame(await read('k=c&x=1'), { k: 'c', x: '1' }, where);
  }
  const Open = union([member('a', list(Row)), nested({ k: string(), x: unknown() })]);
  for (const [where, read] of (await createReaders(t, Open)).everywhere) {
    t.strictSame(await read('k=a&x[0][qty]=4'), { k: 'a', x: rows }, where);
    t.strictSame(await read('k=z&x[key]=4'), { k: 'z', x: { key: '4' } }, where);
  }
});

t.test('one field may be a value or a list of them', async (t) => {
  const { everywhere } = await createReaders(t, nested({ x: union([integer(), list(integer())]) }));
  for (const [where, read] of everywhere) {
    t.strictSame(await read('x=1'), { x: 1 }, where);
    for (const text of ['x=1&x=2', 'x[0]=1&x[1]=2', 'x=[1,2]']) {
      t.strictSame(await read(text), { x: [1, 2] }, `${where} ${text}`);
    }
  }
});

t.test('numbered keys are rows wherever a list may stand, and never one empty row', async (t) => {
  for (const other of [record(string(), Row), Row, unknown()]) {
    const { everywhere } = await createReaders(t, nested({ x: union([list(Row), other]) }));
    for (const [where, read] of everywhere) {
      t.strictSame(await read('x[0][qty]=4'), { x: rows }, where);
      t.match(await read('x[1][qty]=4'), [/^\/x style: .*\[0\] is missing/], where);
    }
  }
});

t.test('inside a field, members may differ in shape', async (t) => {
  const Item = union([member('a', list(Row)), member('b', Row), member('c', boolean())]);
  const { everywhere } = await createReaders(t, nested({ items: list(Item) }));
  const items = [
    { k: 'a', x: rows },
    { k: 'b', x: rows[0] },
    { k: 'c', x: true },
  ];
  const texts = [
    'items[0][k]=a&items[0][x][0][qty]=4&items[1][k]=b&items[1][x][qty]=4&items[2][k]=c&items[2][x]=on',
    `items=${JSON.stringify(items)}`,
  ];
  for (const [where, read] of everywhere) {
    for (const text of texts) t.strictSame(await read(text), { items }, where);
  }
});

t.test('the patterns of one object may differ in shape', async (t) => {
  const patterns = [
    [/^ids/, list(integer())],
    [/^name/, string()],
  ];
  const { query } = await createReaders(t, nested({}, { patterns }));
  t.strictSame(await query('ids1=1&ids1=2&ids2=3&name=a'), { ids1: [1, 2], ids2: [3], name: 'a' });
});
