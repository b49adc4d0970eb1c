import { PGlite } from '@electric-sql/pglite';
import * as S from '@stipule/core';
import stipule from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import Decimal from 'decimal.js';
import Fastify from 'fastify';
import initSqlJs from 'sql.js';
import t from 'tap';

// West of UTC, a day that is read in the wrong zone becomes the day before.
process.env.TZ = 'America/Los_Angeles';

const Order = S.plugin(
  S.nested({
    id: S.bigint(),
    note: S.string({ optional: true }),
    coupon: S.string({ nullable: true }),
    lines: S.integer(),
    total: S.number(),
    paid: S.boolean(),
    due: S.dateISO(),
    placed: S.date({ storedInUTC: true }),
  }),
  OpenAPI({ name: 'Order' }),
);

const SENT = {
  id: '9007199254740993',
  coupon: null,
  lines: 2,
  total: 19.9,
  paid: true,
  due: '2032-04-05',
  placed: '2032-04-01T04:07:08.000Z',
};

const SELECT = `select id, note, coupon, (select count(*) from lines) as lines, total, paid, due,
  placed, secret from orders`;

/** An app that answers with the rows, through `fromDatabase` and without it. */
async function appFor(t, rows) {
  const app = Fastify();
  t.teardown(() => app.close());
  await app.register(stipule, { openapi: { info: { title: 'Orders', version: '1.0.0' } } });
  const orders = S.list(S.fromDatabase(Order));
  app.get('/converted', { schema: { response: { 200: orders } } }, async () => rows);
  app.get('/plain', { schema: { response: { 200: S.list(Order) } } }, async () => rows);
  return app;
}

async function sends(t, rows, expected = SENT) {
  const app = await appFor(t, rows);
  t.strictSame((await app.inject('/converted')).json(), [expected]);
  t.equal((await app.inject('/plain')).statusCode, 500);
}

t.test('rows from SQLite', async (t) => {
  const database = new (await initSqlJs()).Database();
  t.teardown(() => database.close());
  database.run(`
    create table lines (n integer);
    insert into lines values (1), (2);
    create table orders (id integer, note text, coupon text, total decimal(10, 2), paid boolean,
      due date, placed timestamp, secret text);
    insert into orders values (9007199254740993, null, null, 19.90, true, date('2032-04-05'),
      datetime('2032-04-01T06:07:08+02:00'), 'hash');`);
  const select = (config) => {
    const statement = database.prepare(SELECT);
    statement.step();
    return [statement.getAsObject(undefined, config)];
  };
  await sends(t, select({ useBigInt: true }));

  const rounded = await appFor(t, select({ useBigInt: false }));
  t.equal((await rounded.inject('/converted')).statusCode, 500, 'an id that was rounded');
});

t.test('rows from Postgres', async (t) => {
  const database = new PGlite();
  t.teardown(() => database.close());
  await database.exec(`
    set time zone 'Asia/Kolkata';
    create table lines (n integer);
    insert into lines values (1), (2);
    create table orders (id bigint, note text, coupon text, total numeric(10, 2), paid boolean,
      due date, placed timestamptz, secret text);
    insert into orders values (9007199254740993, null, null, 19.90, true, '2032-04-05',
      '2032-04-01T06:07:08+02:00', 'hash');`);
  const select = async (parsers) => (await database.query(SELECT, [], { parsers })).rows;
  const [BIGINT, DATE, TIMESTAMPTZ, NUMERIC] = [20, 1082, 1184, 1700];

  await sends(t, await select({}));
  // As node-postgres gives them: a count as text, and a day at local midnight.
  await sends(t, await select({ [BIGINT]: String, [DATE]: (day) => new Date(`${day}T00:00`) }));
  // As ORMs give them: a Decimal, a bigint for a count, and times as text.
  const decimal = (text) => new Decimal(text);
  await sends(t, await select({ [NUMERIC]: decimal, [BIGINT]: BigInt, [TIMESTAMPTZ]: String }));

  const { rows } = await database.query('select 1::numeric / 3 as third');
  const write = S.serializer(S.fromDatabase(S.nested({ third: S.number() })));
  t.throws(() => write(rows[0]), S.SchemaError, 'more digits than a number holds');
  t.throws(() => write({ third: decimal(rows[0].third) }), S.SchemaError);
});

t.test('the document does not change', async (t) => {
  const app = await appFor(t, []);
  await app.ready();
  const { paths, components } = app.openapi();
  t.strictSame(paths['/converted'].get.responses, paths['/plain'].get.responses);
  t.strictSame(
    Object.keys(components.schemas).filter((name) => name.startsWith('Order')),
    ['Order'],
  );
});
