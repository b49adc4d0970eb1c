import { readdirSync } from 'node:fs';
import * as Schema from '@stipule/core';
import { multipart, upload } from '@stipule/fastify';
import t from 'tap';
import { createApp, createEchoApp, post } from '../support/app.js';
import { MULTIPART, multipartBody } from '../support/multipart.js';
import { createReaders } from '../support/readers.js';

const { integer, list, literal, nested, record, string, union } = Schema;
const readOnly = { readOnly: true };

t.test('a readOnly field is dropped, at any depth and whatever it holds', async (t) => {
  const Item = nested({ id: integer(readOnly), n: integer() }, { unknownKeys: 'reject' });
  const Tree = nested({
    role: string(readOnly),
    tags: list(integer(), readOnly),
    byKey: record(string(), list(Item), { optional: true }),
    child: Schema.lazy(() => Tree, { optional: true }),
  });
  const expected = { byKey: { a: [{ n: 2 }] }, child: {} };
  const sent = { role: 'admin', byKey: { a: [{ id: 'x', n: 2 }] }, child: { tags: 7 } };
  t.strictSame((await post(await createEchoApp(t, Tree), undefined, sent)).json().body, expected);
  const text = 'role=admin&tags[5]=1&byKey[a][0][id]=x&byKey[a][0][n]=2&child[tags]=[1';
  for (const [where, read] of (await createReaders(t, Tree)).everywhere) {
    t.strictSame(await read(text), expected, where);
  }
});

t.test('a name that is readOnly in one member of a union reaches the other', async (t) => {
  const Change = union([
    nested({ kind: literal('create'), id: integer(readOnly) }),
    nested({ kind: literal('update'), id: integer() }),
  ]);
  for (const [where, read] of (await createReaders(t, Change)).everywhere) {
    t.strictSame(await read('kind=create&id=1'), { kind: 'create' }, where);
    t.strictSame(await read('kind=update&id=1'), { kind: 'update', id: 1 }, where);
  }
});

t.test('a readOnly upload is not stored', async (t) => {
  const folder = t.testdir();
  process.env.TMPDIR = folder;
  const scan = upload({ storage: 'disk' });
  const shape = {
    scan: scan.with(readOnly),
    pages: list(scan, readOnly),
    at: nested({ scan }, readOnly),
  };
  const app = await createApp(t);
  const preValidation = async ({ body }) => t.strictSame(Object.keys(body), []);
  app.post(
    '/',
    { schema: { body: multipart(nested(shape)) }, preValidation },
    async ({ body }) => ({
      body,
      stored: readdirSync(folder),
    }),
  );
  const parts = ['scan', 'pages[0]', 'at[scan]'].map((name) => ({
    name,
    filename: 'a',
    value: 'x',
  }));
  t.strictSame((await post(app, MULTIPART, multipartBody(...parts))).json(), {
    body: {},
    stored: [],
  });
});
