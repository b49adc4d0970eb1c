import * as Schema from '@stipule/core';
import { multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import qs from 'qs';
import t from 'tap';
import { createApp, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';
import { createReaders, echo, outcomeOf } from '../support/readers.js';

const { boolean, integer, list, nested, partial, record, string, tuple, union } = Schema;
const styled = (schema, style) => Schema.plugin(schema, OpenAPI(style));
const json = (value) => encodeURIComponent(JSON.stringify(value));
const Row = partial(nested({ sku: string(), qty: integer() }));
const Ref = nested({ ref: union([integer(), string()]), n: integer({ optional: true }) });

t.test('numbered brackets fill a list of anything', async (t) => {
  const { everywhere } = await createReaders(
    t,
    partial(
      nested({
        rows: list(Row),
        ids: list(integer()),
        grid: list(list(integer())),
        pair: tuple([string(), Row]),
        loose: list(Schema.any()),
        byId: record(string(), integer()),
        deep: record(string(), list(Row)),
      }),
    ),
  );
  const cases = {
    'rows[0][qty]=4&rows[1][qty]=9': { rows: [{ qty: 4 }, { qty: 9 }] },
    'ids[1]=7&ids[0]=6': { ids: [6, 7] },
    'grid[0][0]=1&grid[0][1]=2&grid[1][]=3': { grid: [[1, 2], [3]] },
    'pair[0]=a&pair[1][qty]=2': { pair: ['a', { qty: 2 }] },
    'loose[0]=a&loose[1]=b': { loose: ['a', 'b'] },
    'byId[0]=1&byId[7]=2': { byId: { 0: 1, 7: 2 } },
    'deep[3][0][sku]=a': { deep: { 3: [{ sku: 'a' }] } },
    'rows[qty]=4': { rows: [{ qty: 4 }] },
  };
  for (const [where, read] of everywhere) {
    for (const [text, value] of Object.entries(cases)) t.strictSame(await read(text), value, where);
  }
});

t.test('brackets that could mean two things are refused with what to send', async (t) => {
  const shape = { rows: list(Row), ids: list(integer()), grid: list(list(integer())) };
  const { everywhere } = await createReaders(t, partial(nested(shape)));
  const cases = {
    'ids[0]=1&ids[2]=3': /^\/ids style: .*without a gap, but \[1\] is missing/,
    'rows[4294967294][qty]=1': /^\/rows style: .*\[0\] is missing/,
    'ids[01]=1': /^\/ids style: .*as in ids\[0\]=value/,
    'rows[-1][qty]=1': /^\/rows style: .*number its items from 0/,
    'rows[sku]=a&rows[qty]=1': /^\/rows style: .*as in rows\[0\]\[key\]=value/,
    'rows[0][sku]=a&rows[qty]=1': /^\/rows style: .*number its items/,
    'rows[][sku]=a&rows[][qty]=1': /^\/rows style: .*name\[0\]\[key\]/,
    'grid=1&grid=2': /^\/grid style: .*grid\[0\]\[0\]=value/,
    'ids[]=1&ids[0]=2': /^\/ids style: .*not both/,
    'ids=1,2': /^\/ids\/0 type: .*repeat the name/,
  };
  for (const [where, read] of everywhere) {
    for (const [text, cause] of Object.entries(cases)) t.match(await read(text), [cause], where);
  }
});

t.test('brackets reach the fields of a record, and of an object that is spread', async (t) => {
  const lists = await createReaders(t, record(string(), list(integer())));
  t.strictSame(await lists.query('a[0]=1&a[1]=2'), { a: [1, 2] });
  const box = styled(nested({ size: nested({ w: integer() }), ids: list(integer()) }), {
    style: 'form',
  });
  const spread = await createReaders(t, nested({ box }));
  t.strictSame(await spread.query('size[w]=1&ids[]=2'), { box: { size: { w: 1 }, ids: [2] } });
});

t.test('what the app’s own query parser has nested is read too', async (t) => {
  const parser = { querystringParser: (text) => qs.parse(text) };
  // Fastify 5.0 has no `routerOptions`, and reads the option at the top.
  const options = { ...parser, routerOptions: parser };
  const { query } = await createReaders(t, nested({ rows: list(Row) }), {}, options);
  const rows = Array.from({ length: 30 }, (_, qty) => ({ qty }));
  t.strictSame(await query(qs.stringify({ rows })), { rows });
});

t.test('files take their place in numbered items', async (t) => {
  const app = await createApp(t);
  const rows = list(nested({ front: upload(), back: upload() }), { maxLength: 1 });
  app.post('/', { schema: { body: multipart(nested({ rows })) } }, ({ body }) => echo(body));
  const side = (name) => ({ name: `rows[0][${name}]`, filename: name, value: name });
  t.match(outcomeOf(await post(app, MULTIPART, multipartBody(side('front'), side('back')))), {
    rows: [{ front: { text: 'front' }, back: { text: 'back' } }],
  });
});

t.test('JSON is read where an object or a list is declared, by JSON’s rules', async (t) => {
  const shape = { one: Ref, all: list(Ref), ids: list(integer()), grid: list(list(integer())) };
  const outer = nested({ inner: Ref, n: integer() });
  const { everywhere } = await createReaders(t, partial(nested({ ...shape, outer })));
  const ref = { ref: '00420' };
  for (const [where, read] of everywhere) {
    t.strictSame(await read(`one=${json(ref)}&ids=[1,2]`), { one: ref, ids: [1, 2] }, where);
    t.strictSame(await read(`all=${json([ref, ref])}`), { all: [ref, ref] });
    t.strictSame(await read(`all=${json(ref)}&all=${json(ref)}`), { all: [ref, ref] });
    t.strictSame(await read(`all=${json(ref)}`), { all: [ref] });
    t.strictSame(await read('grid=[1,2]'), { grid: [[1, 2]] });
    t.strictSame(await read(`outer[n]=1&outer[inner]=${json(ref)}`), {
      outer: { inner: ref, n: 1 },
    });
    t.match(await read('one=[object Object]'), [/^\/one json: .*or be written as one\[key\]=/]);
    t.match(await read('one=[1]'), ['/one type: one must be an object']);
  }
});

t.test('JSON is never coerced, while the fields beside it are', async (t) => {
  const schema = nested({ one: Ref, n: integer() });
  const { everywhere } = await createReaders(t, schema);
  for (const [where, read] of everywhere) {
    t.strictSame(await read(`n=1&one=${json({ ref: 1 })}`), { one: { ref: 1 }, n: 1 }, where);
    t.match(await read(`n=1&one=${json({ ref: 1, n: '2' })}`), [/^\/one\/n type/]);
  }
});

t.test('text that a string takes stays text, unless its part is labelled as JSON', async (t) => {
  const shape = {
    either: union([Row, string()]),
    all: union([Schema.literal('all'), Row]),
    tags: list(string()),
  };
  const { query, parts } = await createReaders(t, partial(nested(shape)));
  t.strictSame(await query('either={"qty":1}&all={"qty":1}&tags=["a"]'), {
    either: '{"qty":1}',
    all: { qty: 1 },
    tags: ['["a"]'],
  });
  t.strictSame(await parts({ name: 'tags', value: '["a"]' }), { tags: ['["a"]'] });
  const labelled = { name: 'tags', value: '["a","b"]', type: 'application/json', filename: 'blob' };
  t.strictSame(await parts(labelled), { tags: ['a', 'b'] });
});

t.test('brackets and JSON obey the limits on depth and fields', async (t) => {
  const schema = nested({ a: record(string(), Schema.any()) });
  const limits = { depth: 2, fields: 3 };
  const { query, form, multipart } = await createReaders(t, schema, { limits });
  for (const read of [query, form]) {
    t.strictSame(await read('a={"b":{"c":[1,2,3]}}'), { a: { b: { c: [1, 2, 3] } } });
    t.match(await read('a={"b":{"c":{"d":1}}}'), [/^\/a depth: .*at most 2 deep/]);
    t.match(await read('a={"b":[1,2,3,4]}'), [/^\/a fields: .*past 3 nested fields/]);
  }
  t.match(await query('a[0]=1&a[1]=1&a[2]=1&a[3]=1'), [/^\/a fields/]);
  t.match(await form(`a={"b":${'['.repeat(100_000)}${']'.repeat(100_000)}}`), [/^\/a depth/]);
  t.match(await form(`a${'[b]'.repeat(300_000)}=1`), [/^\/a depth/]);
  t.strictSame(await multipart('a={"b":[[[1,2,3,4]]]}'), { a: { b: [[[1, 2, 3, 4]]] } });
});

t.test('__proto__ and constructor.prototype follow the app’s settings', async (t) => {
  const schema = nested({ meta: record(string(), Schema.any()) });
  const poisoned = {
    onProtoPoisoning: ['meta[__proto__][a]=1&meta[b]=2', 'meta={"__proto__":{"a":"1"},"b":"2"}'],
    onConstructorPoisoning: [
      'meta[constructor][prototype]=1&meta[b]=2',
      'meta={"constructor":{"prototype":"1"},"b":"2"}',
    ],
  };
  for (const [option, texts] of Object.entries(poisoned)) {
    const readers = {};
    for (const action of ['error', 'remove', 'ignore']) {
      readers[action] = await createReaders(t, schema, {}, { [option]: action });
    }
    for (const where of ['query', 'form', 'multipart']) {
      for (const text of texts) {
        t.match(await readers.error[where](text), [/^\/meta prototype/], `${where} ${text}`);
        t.strictSame(await readers.remove[where](text), { meta: { b: '2' } });
        t.equal(Object.keys((await readers.ignore[where](text)).meta).length, 2);
      }
    }
  }
  const flat = await createReaders(t, record(string(), string()));
  t.match(await flat.form('__proto__=1'), [/^\/__proto__ prototype/]);
  t.strictSame(await flat.form('constructor=1'), { constructor: '1' });
  const joined = styled(record(string(), boolean()), { explode: false });
  const { query } = await createReaders(t, nested({ joined }));
  t.match(await query('joined=__proto__,true'), [/^\/joined prototype/]);
});

t.test('a part that is labelled as JSON is read as JSON, whatever its field', async (t) => {
  const Either = union([integer(), string()]);
  const shape = {
    any: Schema.unknown(),
    text: string(),
    either: Either,
    other: Either,
    textFirst: union([string(), integer()]),
    day: Schema.date(),
    colour: Schema.oneOf(['red', '1']),
    id: Schema.bigint(),
    refs: list(Either),
  };
  const cases = [
    ['any', '{"a":[1]}', { a: [1] }],
    ['any', '7', 7],
    ['any', 'null', null],
    ['text', '"a\\nb"', 'a\nb'],
    ['text', '{"a":1}', '{"a":1}'],
    ['text', 'no JSON', 'no JSON'],
    ['either', '"007"', '007'],
    ['either', '7', 7],
    ['textFirst', '7', 7],
    ['day', '"2032-04-05T06:07:08.000Z"', '2032-04-05T06:07:08.000Z'],
    ['colour', '"red"', 'red'],
    ['colour', '1', '1'],
    ['id', '7310000000000000123', '7310000000000000123n'],
    ['refs', '"007"', ['007']],
  ];
  const labelled = (name, value) => ({ name, value, type: 'application/json' });
  const { parts } = await createReaders(t, partial(nested(shape)));
  for (const [name, text, value] of cases) {
    t.strictSame(await parts(labelled(name, text)), { [name]: value }, `${name} ${text}`);
  }
  t.strictSame(await parts(labelled('any[a]', '[1]'), { name: 'any[b]', value: '[2]' }), {
    any: { a: [1], b: '[2]' },
  });
  t.match(await parts(labelled('any', '{"__proto__":{}}')), [/^\/any prototype/]);
  for (const [text, value] of [
    ['abc', 'abc'],
    ['7', 7],
  ]) {
    const asJson = (name) => labelled(name, JSON.stringify(text));
    const plain = (name) => ({ name, value: text });
    t.strictSame(await parts(asJson('either'), plain('other'), plain('refs'), asJson('refs')), {
      either: text,
      other: value,
      refs: [value, text],
    });
  }
});

t.test('a declared field that is written with dots is refused, not stripped', async (t) => {
  const fields = {
    filter: nested({ min: integer() }),
    rows: list(record(string(), string())),
    'a.b': string(),
  };
  const { everywhere, form } = await createReaders(t, partial(nested(fields)));
  for (const [where, read] of everywhere) {
    t.match(await read('filter.min=1'), [/^\/filter style: .*brackets in place of dots/], where);
    t.match(await read('rows.0.a=1&rows.0.b=2'), { length: 1, 0: /as in rows\[0\]=value/ });
    t.strictSame(await read('a.b=1&filter.other=2&utm.source=x'), { 'a.b': '1' });
  }
  t.match(await form('{"filter":{"min":1}}'), [/the body is JSON labelled as a form/]);
});

t.test('a list of objects may be a JSON array of JSON texts, as Swagger UI sends', async (t) => {
  const rows = list(nested({ ref: union([integer(), string()]) }));
  const mixed = list(union([record(string(), string()), string()]), { optional: true });
  const { everywhere, multipart } = await createReaders(t, nested({ rows, mixed }));
  const texts = JSON.stringify(['{"ref":"007"}', { ref: '008' }]);
  for (const [where, read] of everywhere) {
    t.strictSame(await read(`rows=${texts}`), { rows: [{ ref: '007' }, { ref: '008' }] }, where);
    t.match(await read('rows=["{x"]'), [/^\/rows\/0 json/]);
  }
  t.strictSame(await multipart('rows=[]&mixed=["{}"]'), { rows: [], mixed: ['{}'] });
});
