import { isDeepStrictEqual } from 'node:util';
import * as Schema from '@stipule/core';
import { form, multipart } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import axios from 'axios';
import fc from 'fast-check';
import qs from 'qs';
import t from 'tap';
import { createApp, listen } from '../support/app.js';
import { FORM } from '../support/readers.js';

const { boolean, integer, list, nested, record, string } = Schema;
const SEED = 1212;
const optional = { optional: true };

const text = fc
  .array(fc.constantFrom(...'a 0 7 é 😀 & = + % [ ] { " , | ; null'.split(' '), ' '), {
    maxLength: 4,
  })
  .map((pieces) => pieces.join(''));
// No format can write a key that holds a bracket, or an empty list or object.
const recordKey = fc.constantFrom('0', '1', '30', 'k', 'a b', 'é', 'x=y', 'a&b');

/** A model is a schema, and an arbitrary for its values. */
const { model } = fc.letrec((tie) => ({
  model: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'model' },
    fc.constantFrom(
      { schema: string(), values: text },
      { schema: integer(), values: fc.integer({ min: -99, max: 99 }) },
      { schema: boolean(), values: fc.boolean() },
    ),
    tie('model').map(listOf),
    tie('model').map(recordOf),
    fc.tuple(tie('model'), tie('model')).map(objectOf),
  ),
}));

function listOf({ schema, values }) {
  return { schema: list(schema), values: fc.array(values, { minLength: 1, maxLength: 3 }) };
}

function recordOf({ schema, values }) {
  const keys = { minKeys: 1, maxKeys: 2, noNullPrototype: true };
  return { schema: record(string(), schema), values: fc.dictionary(recordKey, values, keys) };
}

/** Both fields are optional, so that a misread one would pass unnoticed. */
function objectOf([a, b]) {
  const values = fc
    .record({ a: a.values, b: b.values }, { requiredKeys: [], noNullPrototype: true })
    .filter((value) => Object.keys(value).length > 0);
  return { schema: nested({ a: a.schema.with(optional), b: b.schema.with(optional) }), values };
}

const isContainer = (value) => typeof value === 'object';

/** One field for each key, as people write it by hand: a list of texts repeats, the rest is JSON. */
function appendAll(target, value) {
  for (const [name, member] of Object.entries(value)) {
    const isRepeated = Array.isArray(member) && !member.some(isContainer);
    for (const one of isRepeated ? member : [member]) {
      target.append(name, isContainer(one) ? JSON.stringify(one) : String(one));
    }
  }
  return target;
}

/** Each client gives a query string, or a body. Those that are exact must never be refused. */
function createClients() {
  const clients = [];
  const add = (name, isExact, write) => clients.push({ name, isExact, write });
  for (const arrayFormat of ['indices', 'brackets', 'repeat']) {
    const isExact = arrayFormat === 'indices';
    add(`qs ${arrayFormat}`, isExact, (value) => ({ query: qs.stringify(value, { arrayFormat }) }));
    add(`qs ${arrayFormat} form`, isExact, (value) => ({
      body: qs.stringify(value, { arrayFormat, encodeValuesOnly: false, format: 'RFC1738' }),
    }));
  }
  for (const indexes of [true, false, null]) {
    add(`axios params ${indexes}`, indexes === true, (params) => ({
      query: axios.getUri({ url: '', params, paramsSerializer: { indexes } }).slice(1),
    }));
    add(`axios FormData ${indexes}`, indexes === true, (value) => ({
      body: axios.toFormData(value, new FormData(), { indexes }),
    }));
  }
  add('qs dots', false, (value) => ({ query: qs.stringify(value, { allowDots: true }) }));
  add('axios FormData dots', false, (value) => ({
    body: axios.toFormData(value, new FormData(), { dots: true }),
  }));
  add('URLSearchParams', true, (value) => ({
    query: `${appendAll(new URLSearchParams(), value)}`,
  }));
  add('URLSearchParams form', true, (value) => ({ body: appendAll(new URLSearchParams(), value) }));
  add('FormData', true, (value) => ({ body: appendAll(new FormData(), value) }));
  return clients;
}

/** Serves each schema as a query, a form and a multipart body, and gives a function to call it. */
async function serve(t, schemas) {
  const app = await createApp(t, {}, { logger: false });
  for (const [index, schema] of schemas.entries()) {
    app.get(`/${index}`, { schema: { querystring: schema } }, async ({ query }) => query);
    const content = { ...form(schema).content, ...multipart(schema).content };
    app.post(`/${index}`, { schema: { body: { content } } }, async ({ body }) => body);
  }
  const origin = await listen(app);
  return async (index, { query, body }) => {
    const headers = typeof body === 'string' ? { 'content-type': FORM } : {};
    const response = await (query === undefined
      ? fetch(`${origin}/${index}`, { method: 'POST', headers, body })
      : fetch(`${origin}/${index}?${query}`));
    return { status: response.status, answer: await response.json() };
  };
}

const NAMES_THE_CAUSE =
  /number its items|name\[0\]\[key\]|without a gap|not both|repeat the name|of dots/;

t.test('what a client writes is read back equal, or refused with the cause', async (t) => {
  const models = fc.sample(fc.tuple(model, model).map(objectOf), { seed: SEED, numRuns: 30 });
  const send = await serve(
    t,
    models.map(({ schema }) => schema),
  );
  const counts = { equal: 0, refused: 0 };
  const faults = [];
  for (const [index, { values }] of models.entries()) {
    for (const value of fc.sample(values, { seed: SEED + index, numRuns: 2 })) {
      for (const { name, isExact, write } of createClients()) {
        const written = write(value);
        const { status, answer } = await send(index, written);
        const isExplained = answer.errors?.some(({ message }) => NAMES_THE_CAUSE.test(message));
        if (status === 200 && isDeepStrictEqual(answer, value)) counts.equal++;
        else if (status === 400 && isExplained && !isExact) counts.refused++;
        else faults.push(JSON.stringify({ name, value, query: written.query, answer }));
      }
    }
  }
  t.strictSame(faults.slice(0, 8), []);
  t.ok(counts.equal > 4 * counts.refused && counts.refused > 0, JSON.stringify(counts));
});

t.test('lists joined with commas are read back equal where that style is declared', async (t) => {
  const joined = (item) => Schema.plugin(list(item), OpenAPI({ explode: false }));
  const schemas = [
    nested({ a: joined(string()), b: joined(integer()) }),
    nested({ b: list(integer()) }),
  ];
  const send = await serve(t, schemas);
  const several = (item) => fc.array(item, { minLength: 2, maxLength: 4 });
  const write = (value, encodeValuesOnly) => ({
    query: qs.stringify(value, { arrayFormat: 'comma', encodeValuesOnly }),
  });
  const values = fc.record(
    { a: several(text), b: several(fc.integer()) },
    { noNullPrototype: true },
  );
  const property = fc.asyncProperty(values, fc.boolean(), async (value, isCommaBare) => {
    // A client that escapes every comma cannot send one in an item.
    fc.pre(isCommaBare || !value.a.join('').includes(','));
    const [declared, undeclared] = await Promise.all(
      [0, 1].map((index) => send(index, write(value, isCommaBare))),
    );
    return (
      isDeepStrictEqual(declared.answer, value) &&
      NAMES_THE_CAUSE.test(undeclared.answer.errors[0].message)
    );
  });
  await t.resolves(fc.assert(property, { seed: SEED, numRuns: 100 }));
});
