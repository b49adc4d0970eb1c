import * as Schema from '@stipule/core';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createReaders } from '../support/readers.js';

const { allOf, boolean, integer, list, literal, nested, record, string, union, unknown } = Schema;
const Row = nested({ qty: integer({ optional: true }) });
const member = (k, x) => nested({ k: literal(k), x });
const rows = [{ qty: 4 }];

t.test('the member that a tag picks reads the fields as it would alone', async (t) => {
  const shapes = [
    list(Row),
    record(string(), Row),
    Row,
    boolean(),
    string(),
    unknown(),
    Schema.plugin(Row, OpenAPI({ style: 'form' })),
    Schema.plugin(list(integer()), OpenAPI({ explode: false })),
  ];
  const members = shapes.map((x, index) => member(`m${index}`, x));
  const together = await createReaders(t, union(members));
  const texts = ['x[0][qty]=4', 'x', 'x={"qty":4}', 'x=0&x=1', 'qty=4', 'x=1,2', 'y=1'];
  for (const [index, one] of members.entries()) {
    const alone = await createReaders(t, one);
    for (const [where, read] of together.everywhere) {
      for (const text of texts.map((rest) => `k=m${index}&${rest}`)) {
        t.strictSame(await read(text), await alone[where](text), `${where} ${text}`);
      }
    }
  }
});

t.test('a tag of any type, and in any place, picks the member', async (t) => {
  const ById = record(string(), Row);
  const pair = (a, b) => union([member(b, ById), member(a, list(Row))]);
  const deep = (type, x) => nested({ meta: nested({ type: literal(type) }), x });
  const Deep = union([deep('b', ById), deep('a', list(Row))]);
  const ByDefault = nested({ k: literal('a', { default: 'a' }), x: list(Row) });
  const cases = [
    [pair(1, 2), 'k=1'],
    [pair(true, false), 'k=on'],
    [Deep, 'meta[type]=a'],
    [Deep, 'meta={"type":"a"}'],
    [union([member('b', ById), ByDefault]), 'other=1'],
    [union([nested({ k: string(), x: unknown() }), member('a', list(Row))]), 'k=a'],
    [allOf([nested({ k: string(), page: integer() }), pair('a', 'b')]), 'k=a&page=1'],
  ];
  for (const [schema, tag] of cases) {
    for (const [where, read] of (await createReaders(t, schema)).everywhere) {
      t.strictSame((await read(`${tag}&x[0][qty]=4`)).x, rows, `${where} ${tag}`);
    }
  }
});

t.test('a tagged union inside a field is read by its tag too', async (t) => {
  const Item = union([member('a', list(Row)), member('b', unknown()), member('c', boolean())]);
  const { query } = await createReaders(t, nested({ items: list(Item) }));
  t.strictSame(await query('items[0][k]=a&items[0][x][0][qty]=4&items[1][k]=c&items[1][x]'), {
    items: [
      { k: 'a', x: rows },
      { k: 'c', x: true },
    ],
  });
});

t.test('without a tag, numbered rows are never taken for one empty row', async (t) => {
  const Either = union([
    nested({ a: string(), x: list(Row) }),
    nested({ b: string(), x: record(string(), Row) }),
  ]);
  const { query } = await createReaders(t, Either);
  t.match(await query('a=1&x[0][qty]=4'), [/numbered keys are ambiguous; send it as JSON/]);
  t.strictSame(await query('a=1&x=[{"qty":4}]'), { a: '1', x: rows });
  t.strictSame(await query('b=1&x[0][qty]=4'), { b: '1', x: { 0: { qty: 4 } } });
});

t.test('a fallback member reads in its own way what the tagged member refuses', async (t) => {
  const cases = [
    [list(boolean()), record(string(), string()), 'x[0]=a', { 0: 'a' }],
    [list(string()), record(string(), string()), 'x[key]=a', { key: 'a' }],
    [record(string(), integer()), list(Row), 'x=[{"qty":4}]', rows],
  ];
  for (const [own, other, text, x] of cases) {
    const { everywhere } = await createReaders(
      t,
      union([member('a', own), nested({ k: string(), x: other })]),
    );
    for (const [where, read] of everywhere) {
      t.strictSame(await read(`k=a&${text}`), { k: 'a', x }, `${where} ${text}`);
    }
  }

  // A multipart part that looks like JSON is JSON first, with or without a tag.
  const Either = union([member('a', Row), nested({ k: string(), x: string() })]);
  const { query } = await createReaders(t, Either);
  t.strictSame(await query('k=a&x={"qty":"?"}'), { k: 'a', x: '{"qty":"?"}' });
});
