import * as Schema from '@stipule/core';
import stipule, { form, multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import Fastify from 'fastify';
import t from 'tap';
import { launchChromium } from '../../examples/shop/test/support/chromium.js';
import { listen, readFiles } from './support/app.js';
import { close, enter, execute, openPage, rowOf, tryOut } from './support/docs-page.js';

const { integer, list, literal, nested, string, union } = Schema;
const described = (schema, metadata) => Schema.plugin(schema, OpenAPI(metadata));

const Cat = described(nested({ kind: literal('cat'), lives: integer() }), { name: 'Cat' });
const Dog = described(nested({ kind: literal('dog'), name: string() }), { name: 'Dog' });
const Pet = union([Cat, Dog], { nullable: true });
const Filter = nested({ tags: list(string()), ids: list(integer(), { optional: true }) });
const withTitle = (file) => ({ body: multipart(nested({ title: string(), file })) });

const FILTERS = {
  query: { querystring: nested({ filter: Filter }) },
  spread: { querystring: nested({ filter: described(Filter, { style: 'form' }) }) },
  form: { body: form(nested({ filter: described(Filter, { style: 'deepObject' }) })) },
  multipart: { body: multipart(nested({ filter: described(Filter, { style: 'deepObject' }) })) },
};
const FILES = {
  typed: withTitle(upload({ types: ['image/png'], optional: true })),
  many: withTitle(list(upload(), { optional: true })),
  manyTyped: withTitle(list(upload({ types: ['image/*'] }), { optional: true })),
};
const PETS = {
  pet: { body: Pet },
  inner: { body: nested({ pet: Pet }) },
  named: { body: nested({ pets: list(described(Pet, { name: 'Pet' }), { minLength: 1 }) }) },
};

t.setTimeout(600_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

for (const version of ['3.0', '3.1']) {
  t.test(`the page of a ${version} document sends what its fields show`, async (t) => {
    const app = Fastify({ forceCloseConnections: true });
    t.teardown(() => app.close());
    await app.register(stipule, { openapi: { info: { title: 'Page', version: '1' }, version } });
    for (const [operationId, schema] of Object.entries({ ...FILTERS, ...FILES, ...PETS })) {
      app.post(`/${operationId}`, { schema: { operationId, ...schema } }, async (request) => ({
        got: await readFiles(schema.body ? request.body : request.query),
      }));
    }
    const { page, errors } = await openPage(t, browser, `${await listen(app)}/docs`);
    const send = async (operation) => {
      const answer = await (await execute(operation)).json();
      return 'got' in answer ? answer.got : answer;
    };

    for (const name of Object.keys(FILTERS)) {
      const operation = await tryOut(page, name);
      t.match(await send(operation), { filter: { tags: [/^string$/] } }, name);
      for (const filter of [{ tags: ['a,b', '["c"]'], ids: [1, 2] }, { tags: ['one'] }]) {
        await enter(rowOf(operation, 'filter'), filter);
        t.strictSame(await send(operation), { filter }, name);
      }
      if (name === 'query') {
        await enter(rowOf(operation, 'filter'), { tags: [] });
        t.strictSame(await send(operation), { filter: { tags: [] } }, 'an empty list');
      }
      await close(operation);
    }
    for (const name of Object.keys(FILES)) {
      const operation = await tryOut(page, name);
      t.strictSame(await send(operation), { title: 'string' }, name);
      const file = { file: 'a.png', type: 'image/png', text: 'pixels' };
      const value = name === 'typed' ? file : [file];
      await enter(rowOf(operation, 'file'), value);
      t.strictSame(await send(operation), { title: 'string', file: value }, name);
      await close(operation);
    }
    for (const name of Object.keys(PETS)) {
      const operation = await tryOut(page, name);
      t.match(JSON.stringify(await send(operation)), /"kind":"cat"/, name);
      await close(operation);
    }
    t.same(errors, []);
  });
}
