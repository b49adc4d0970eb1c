// For random routes and values, the handler gets what the caller gave, and the caller what the handler
// returned. For a longer run: ROUND_TRIP_SEED=2 ROUND_TRIP_ROUTES=2000 node round-trip.test.js
import { inspect, isDeepStrictEqual } from 'node:util';
import * as S from '@stipule/core';
import { binary, events, form, injectFetch, jsonLines, multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';
import fc from 'fast-check';
import Fastify from 'fastify';
import t from 'tap';
import { importClient, typeErrors } from '../../../openapi/test/support/client.js';
import { createApp, listen } from '../support/app.js';

const SEED = Number(process.env.ROUND_TRIP_SEED ?? 1);
const ROUTES = Number(process.env.ROUND_TRIP_ROUTES ?? 150);
const CALLS = 8;

// Early releases of Fastify 5 take the router's options at the top level.
const ROUTER = { maxParamLength: 2000 };
const SERVER_OPTIONS = /^5\.[0-4]\./.test(Fastify().version) ? ROUTER : { routerOptions: ROUTER };

t.setTimeout(300_000);

// A sample is a schema and an arbitrary of its values. `plain` values must all arrive. Of `odd` ones,
// which hold delimiters and look like other types, some have no spelling and may be refused.

const ODD_TEXTS = [
  ...['', ' ', ' a', 'a b', 'a,b', 'a|b', 'a=b&c', 'a/b', '.', '..', '%2C', '+', '?#', 'a;b'],
  ...['null', 'true', '5', '[]', '{"a":1}', '"a"', 'a"', 'a[0]', 'é', '日本😀', 'a\nb', 'a\r\nb'],
  '2026-01-31T09:30:00.000Z',
];
const word = fc.stringMatching(/^w[a-z]{1,4}_$/);
const textOf = (isOdd) => (isOdd ? fc.oneof(word, fc.constantFrom(...ODD_TEXTS)) : word);
const dates = fc.date({
  min: new Date('0001-01-01'),
  max: new Date('9999-12-31'),
  noInvalidDate: true,
});
const fixed = (schema, values) => ({ schema, values: () => values });

const STRING = { schema: S.string(), values: textOf };
const INTEGER = fixed(S.integer(), fc.maxSafeInteger());
const DATE = fixed(S.date(), dates);
const BIGINT = fixed(S.bigint(), fc.bigInt(-(2n ** 80n), 2n ** 80n));
const BYTES = fixed(S.bytes(), fc.uint8Array({ minLength: 1, maxLength: 8 }));
const TYPED = [
  INTEGER,
  DATE,
  BIGINT,
  BYTES,
  fixed(
    S.number(),
    fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((value) => value + 0),
  ),
  fixed(S.boolean(), fc.boolean()),
  fixed(S.oneOf(['tea', 'coffee']), fc.constantFrom('tea', 'coffee')),
  fixed(S.oneOf([1n, 2n]), fc.constantFrom(1n, 2n)),
  fixed(
    S.datetimeISO(),
    dates.map((date) => date.toJSON()),
  ),
];
const UUID = fixed(S.uuid(), fc.uuid({ version: 4 }));
const FILE = fixed(
  upload(),
  fc
    .tuple(fc.uint8Array({ maxLength: 20 }), fc.constantFrom('a.png', 'café "1".txt'))
    .map(([bytes, name]) => new File([bytes], name, { type: 'image/png' })),
);

const either = (...members) => ({
  schema: S.union(members.map(({ schema }) => schema)),
  values: (isOdd) => fc.oneof(...members.map(({ values }) => values(isOdd))),
});
const nullable = ({ schema, values }) => ({
  schema: schema.with({ nullable: true }),
  values: (isOdd) => fc.option(values(isOdd)),
});
const optional = (sample) => ({
  ...sample,
  schema: sample.schema.with({ optional: true }),
  isOptional: true,
});
const list = ({ schema, values }) => ({
  schema: S.list(schema),
  values: (isOdd) => fc.array(values(isOdd), { minLength: isOdd ? 0 : 1, maxLength: 3 }),
});
const tuple = (items) => ({
  schema: S.tuple(items.map(({ schema }) => schema)),
  values: (isOdd) => fc.tuple(...items.map(({ values }) => values(isOdd))),
});
const record = ({ schema, values }) => ({
  schema: S.record(S.string(), schema),
  values: (isOdd) =>
    fc.dictionary(textOf(isOdd), values(isOdd), {
      minKeys: isOdd ? 0 : 1,
      maxKeys: 2,
      noNullPrototype: true,
    }),
});
function object(fields) {
  const map = (pick) =>
    Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, pick(field)]));
  const requiredKeys = Object.keys(fields).filter((key) => !fields[key].isOptional);
  return {
    schema: S.nested(map(({ schema }) => schema)),
    values: (isOdd) =>
      fc.record(
        map(({ values }) => values(isOdd)),
        { requiredKeys, noNullPrototype: true },
      ),
  };
}
const tag = (value) => fixed(S.literal(value), fc.constant(value));
const tagged = (first, second) =>
  either(object({ kind: tag('a'), value: first }), object({ kind: tag('b'), value: second }));
const annotated = (sample, metadata) => ({
  ...sample,
  schema: S.plugin(sample.schema, OpenAPI(metadata)),
});

let names = 0;
function tree(leaf) {
  const schema = S.plugin(
    S.nested({ leaf: leaf.schema, children: S.list(S.lazy(() => schema)) }),
    OpenAPI({ name: `Tree${names++}` }),
  );
  const values = (isOdd, depth = 2) =>
    fc.record(
      {
        leaf: leaf.values(isOdd),
        children:
          depth === 0 ? fc.constant([]) : fc.array(values(isOdd, depth - 1), { maxLength: 2 }),
      },
      { noNullPrototype: true },
    );
  return { schema, values };
}

const typed = fc.constantFrom(...TYPED);
const scalar = fc.oneof(typed, fc.constant(STRING));
const textScalar = fc.oneof(
  { weight: 4, arbitrary: scalar },
  // The text "null" is also base64.
  typed.filter((sample) => sample !== BYTES).map(nullable),
  fc.constantFrom(
    either(INTEGER, STRING),
    either(DATE, fixed(S.string(), word)),
    either(UUID, BIGINT),
  ),
);
const objectOf = (field, prefix = 'f') =>
  fc
    .tuple(field, field, field)
    .map(([a, b, c]) =>
      object({ [`${prefix}a`]: a, [`${prefix}b`]: b, [`${prefix}c`]: optional(c) }),
    );

function nestedOf(leaf, depth) {
  if (depth === 0) return leaf;
  const inner = nestedOf(leaf, depth - 1);
  return fc.oneof(
    leaf,
    inner.map(list),
    inner.map(record),
    objectOf(inner),
    fc.tuple(leaf, leaf).map(tuple),
  );
}

const jsonLeaf = fc.oneof(
  { weight: 4, arbitrary: scalar },
  scalar.map(nullable),
  fc.constantFrom(either(INTEGER, DATE), either(UUID, BIGINT), either(list(DATE), list(INTEGER))),
  fc.tuple(scalar, scalar).map((members) => tagged(...members)),
  // Without a tag, the keys tell the members apart.
  typed.map((leaf) =>
    either(object({ at: STRING, plain: INTEGER }), object({ at: leaf, rich: INTEGER })),
  ),
  typed.map((leaf) => either(object({ id: INTEGER, at: leaf }), object({ id: INTEGER }))),
  scalar.map(tree),
);
const json = nestedOf(jsonLeaf, 2);

const styled = (containers, styles) =>
  fc.tuple(containers, fc.constantFrom(...styles)).map((pair) => annotated(...pair));
const flat = fc.oneof(scalar.map(list), objectOf(scalar, 'k'), scalar.map(record));
const DELIMITED = ['form', 'spaceDelimited', 'pipeDelimited'].map((style) => ({
  style,
  explode: false,
}));
const simple = fc.oneof(
  textScalar,
  styled(flat, [{ style: 'simple' }, { style: 'simple', explode: true }]),
);
const formField = fc.oneof(
  nestedOf(textScalar, 2),
  styled(flat, DELIMITED),
  fc.constant(either(INTEGER, list(INTEGER))),
  fc.tuple(scalar, scalar).map((members) => tagged(...members)),
);
const spread = styled(objectOf(scalar, 'spread'), [{ style: 'form', explode: true }]);
const fields = fc.oneof(
  { weight: 5, arbitrary: objectOf(formField) },
  fc.tuple(spread, formField).map(([a, b]) => object({ a, b })),
  scalar.map(record),
  fc.tuple(scalar, scalar).map((members) => tagged(...members)),
);
const withFiles = fc.oneof(
  formField,
  fc.constantFrom(FILE, list(FILE), list(object({ name: STRING, file: FILE }))),
);
const BLOB = fixed(
  undefined,
  fc.uint8Array({ minLength: 1 }).map((bytes) => new Blob([bytes], { type: 'image/png' })),
);

const declared = (wrap) => (sample) => ({ ...sample, schema: wrap(sample.schema) });
const asText = declared((schema) => ({ content: { 'text/plain': { schema } } }));
const lines = (item) => ({ ...list(item), schema: jsonLines(item.schema) });
const feed = (first, second, options) => ({
  schema: events({ first: first.schema, second: second.schema }, options),
  values: list(
    either(
      ...Object.entries({ first, second }).map(([name, data]) =>
        object({ event: tag(name), data, id: optional(fixed(S.string(), word)) }),
      ),
    ),
  ).values,
});

/** For each place that a value travels in, the samples that it can carry. */
const PLACES = {
  params: fc.tuple(simple, simple).map(([a, b]) => object({ a, b })),
  query: fields,
  headers: objectOf(simple, 'x-'),
  cookies: objectOf(fc.oneof(textScalar, scalar.map(list), styled(flat, DELIMITED.slice(0, 1)))),
  'body json': json,
  'body form': fields.map(declared(form)),
  'body multipart': objectOf(withFiles).map(declared(multipart)),
  'body lines': json.map(lines),
  'body text': typed.map(asText),
  'body binary': fc.constant({ ...BLOB, schema: binary('image/*') }),
  'response json': json,
  'response lines': json.map(lines),
  'response events': fc.tuple(json, json).map((members) => feed(...members)),
  'response raw events': typed.map((leaf) =>
    feed(leaf, either(tag('[DONE]'), object({ leaf })), { rawStrings: true }),
  ),
  'response text': fc.constantFrom(STRING, INTEGER, DATE, BIGINT).map(asText),
  'response binary': fc.constant({ ...BLOB, schema: binary('image/png') }),
};

/** A value in which files are their bytes, streams their items, and every object is plain. */
async function settle(value) {
  if (value instanceof Blob) {
    const bytes = new Uint8Array(await value.arrayBuffer());
    return value.name === undefined ? bytes : { bytes, name: value.name, type: value.type };
  }
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const items = [];
  const isList = Array.isArray(value) || Symbol.asyncIterator in value;
  for await (const item of isList ? value : Object.entries(value)) items.push(await settle(item));
  return isList ? items : Object.fromEntries(items);
}

async function serve(t, place, samples) {
  const app = await createApp(
    t,
    { openapi: { info: { title: '', version: '' } }, docs: false },
    SERVER_OPTIONS,
  );
  const [part] = place.split(' ');
  const exchange = {};
  for (const [index, { schema }] of samples.entries()) {
    const declaration =
      part === 'response'
        ? { response: { 200: schema } }
        : { [part === 'query' ? 'querystring' : part]: schema };
    const url = `/${index}${part === 'params' ? '/:a/:b' : ''}`;
    app.post(url, { schema: { operationId: `call${index}`, ...declaration } }, async (request) => {
      const { value } = exchange;
      const given =
        part === 'headers'
          ? Object.fromEntries(
              Object.entries(request.headers).filter(([name]) => name.startsWith('x-')),
            )
          : request[part];
      exchange.arrived = await settle(given);
      if (part !== 'response') return 'done';
      if (value instanceof Blob) return Buffer.from(await value.arrayBuffer());
      return /events|lines/.test(place)
        ? (async function* () {
            yield* value;
          })()
        : value;
    });
  }
  await app.ready();
  return { app, part, exchange };
}

for (const [number, [place, arbitrary]] of Object.entries(PLACES).entries()) {
  t.test(`a value arrives equal in ${place}`, async (t) => {
    const numRuns = Math.ceil(
      /^(response|body) (text|binary|raw)/.test(place) ? ROUTES / 15 : ROUTES / 5,
    );
    const samples = fc.sample(arbitrary, { seed: SEED * 100 + number, numRuns });
    const { app, part, exchange } = await serve(t, place, samples);
    const baseUrl = await listen(app);
    const documents = ['3.0', '3.1', '3.2'].map((version) => app.openapi({ version }));
    t.strictSame(typeErrors(documents[number % 3]), [], 'the client compiles');
    const modules = await Promise.all(documents.map(importClient));
    const clients = modules.map(({ createClient }, index) =>
      createClient({ baseUrl, ...(index === 0 && { fetch: injectFetch(app) }) }),
    );

    const failures = [];
    let oddArrivals = 0;
    for (const [index, { values }] of samples.entries()) {
      for (const isOdd of [false, true]) {
        for (const [turn, value] of fc
          .sample(values(isOdd), { seed: SEED + index, numRuns: CALLS / 2 })
          .entries()) {
          Object.assign(exchange, { value, arrived: undefined });
          const call = clients[(index + turn) % 3][`call${index}`];
          let outcome;
          try {
            const result = await call(part === 'response' ? {} : { [part]: value });
            outcome = !result.ok
              ? result.error
              : part === 'response'
                ? await settle(result.data)
                : exchange.arrived;
          } catch (error) {
            // `Headers` refuses line breaks, and characters beyond Latin-1.
            const isRefusal = /would not arrive|invalid header value|ByteString/.test(
              error.message,
            );
            if (isOdd && isRefusal && !/response|json|lines/.test(place)) continue;
            outcome = error;
          }
          if (isDeepStrictEqual(outcome, await settle(value))) oddArrivals += Number(isOdd);
          else {
            failures.push(
              inspect(
                { index, value, outcome },
                { depth: 9, breakLength: Infinity, compact: true },
              ),
            );
          }
        }
      }
    }
    t.strictSame(failures.sort((a, b) => a.length - b.length).slice(0, 8), []);
    t.ok(oddArrivals > (samples.length * CALLS) / 8, 'odd values are not simply refused');
  });
}
