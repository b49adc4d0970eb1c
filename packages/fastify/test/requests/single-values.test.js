import * as Schema from '@stipule/core';
import { multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import t from 'tap';
import { createApp } from '../support/app.js';
import { createReaders, echo, outcomeOf } from '../support/readers.js';

const { boolean, date, integer, list, nested, partial, string, union } = Schema;
const styled = (schema, style) => Schema.plugin(schema, OpenAPI(style));

t.test('a name without = is true for a boolean, and empty text otherwise', async (t) => {
  const { query, form } = await createReaders(
    t,
    nested({
      dryRun: boolean({ default: false }),
      ...Object.fromEntries(
        Object.entries({
          n: integer(),
          either: union([boolean(), string()]),
          opts: nested({ force: boolean() }),
          tags: list(string()),
        }).map(([name, field]) => [name, field.with({ optional: true })]),
      ),
    }),
  );
  for (const read of [query, form]) {
    t.strictSame(await read('dryRun'), { dryRun: true });
    t.strictSame(await read('dryRun='), { dryRun: false });
    t.strictSame(await read('n&either&opts%5Bforce%5D&tags[]'), {
      dryRun: false,
      either: '',
      opts: { force: true },
      tags: [],
    });
  }
});

t.test('a checkbox with its hidden twin is true, in a form', async (t) => {
  const rows = list(nested({ on: boolean() }));
  const schema = partial(nested({ agree: boolean(), all: list(boolean()), rows }));
  const { query, form, multipart } = await createReaders(t, schema);
  for (const read of [form, multipart]) {
    for (const text of [
      'agree=0&agree=1',
      'agree=true&agree=false',
      'agree=off&agree=on',
      'agree=&agree=on',
    ]) {
      t.strictSame(await read(text), { agree: true }, text);
    }
    t.strictSame(await read('agree=0'), { agree: false });
    t.strictSame(await read('rows[0][on]=0&rows[0][on]=1'), { rows: [{ on: true }] });
    t.strictSame(await read('all=0&all=1'), { all: [false, true] });
    for (const text of ['agree=1&agree=1', 'agree=0&agree=x', 'agree=0&agree=1&agree=0']) {
      t.match(await read(text), [/must be given once/], text);
    }
  }
  t.match(await query('agree=0&agree=1'), [/must be given once/]);
});

t.test('text gives null where the schema takes null, and not that text', async (t) => {
  const nullable = { nullable: true };
  const { everywhere } = await createReaders(
    t,
    nested({
      n: integer(nullable),
      s: string(nullable),
      ids: styled(list(integer(), nullable), { explode: false }),
      box: styled(nested({ w: integer() }, nullable), { explode: false }),
    }),
  );
  const nulls = { n: null, ids: null, box: null };
  for (const [where, read] of everywhere) {
    t.strictSame(await read('n=null&s=null&ids=null&box=null'), { ...nulls, s: 'null' }, where);
    t.strictSame(await read('n=&s=&ids=&box='), { ...nulls, s: '' });
  }
});

t.test('a header may hold an HTTP date, and any date may have spaces around it', async (t) => {
  const app = await createApp(t);
  const schema = {
    headers: nested({ 'If-Modified-Since': date() }),
    querystring: nested({ at: date() }),
  };
  app.get('/', { schema }, ({ headers, query }) => echo([headers['if-modified-since'], query.at]));
  const headers = { 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' };
  t.strictSame(outcomeOf(await app.inject({ url: '/?at=+2024-02-29+', headers })), [
    '1994-11-06T08:49:37.000Z',
    '2024-02-29T00:00:00.000Z',
  ]);
});

t.test('a text that a query has spoiled is refused with the cause', async (t) => {
  const fields = { to: Schema.email(), key: Schema.bytes(), days: list(Schema.dateISO()) };
  const { query } = await createReaders(t, partial(nested(fields)));
  t.match(await query('to=ada+news@example.org'), ['send "+" as %2B']);
  t.match(await query('key=ab+/'), ['send "+" as %2B']);
  t.match(await query('days=2032-04-05,2032-04-06'), ['holds several, joined by commas']);
  t.strictSame(await query('to=ada+lovelace'), ['/to format: to must be an email address']);
  const inJson = Schema.email().check('ada news@example.org');
  t.strictSame(inJson.issues[0].params, { format: 'email' });
});

t.test('what is sent twice for one value is marked as repeated, with its type', async (t) => {
  const messages = ({ params }) => `${params.type} ${params.repeated}`;
  const { query } = await createReaders(t, nested({ n: integer() }), { messages });
  t.strictSame(await query('n=1&n=2'), ['/n type: integer true']);
  const object = await createReaders(t, nested({ one: nested({}) }), { messages });
  t.strictSame(await object.query('one=[1]'), ['/one type: nested undefined']);

  const app = await createApp(t);
  app.post('/', { schema: { body: multipart(nested({ cover: upload() })) } }, async () => '');
  const payload = new FormData();
  for (const name of ['a.png', 'b.png']) payload.append('cover', new File(['x'], name));
  const answer = await app.inject({ method: 'POST', url: '/', payload });
  t.strictSame(outcomeOf(answer), ['/cover type: cover must be one file, not a list']);
});

t.test('empty text clears an optional field that is nullable', async (t) => {
  const clearable = { optional: true, nullable: true };
  const shape = {
    age: integer(clearable),
    born: date(clearable),
    size: integer({ nullable: true, default: 20 }),
    note: string(clearable),
    page: integer({ optional: true }),
  };
  for (const [where, read] of (await createReaders(t, nested(shape))).everywhere) {
    const cleared = { age: null, born: null, size: null, note: '' };
    t.strictSame(await read('age=&born=&size=&note=&page='), cleared, where);
    t.strictSame(await read('page=1'), { size: 20, page: 1 }, where);
  }
});
