import * as S from '@stipule/core';
import { createNameCheck, OpenAPI, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { documented, everyValueOf } from './support/documents.js';

const SIZE = 5000;

/** The first of many schemas, each made with a function that links to a later one. */
function ring(make) {
  const schemas = Array.from({ length: SIZE }, (_, index) =>
    make(index, (offset, options = { optional: true }) =>
      S.lazy(() => schemas[(index + offset) % SIZE], options),
    ),
  );
  return schemas[0];
}

/** The schema, and how many components it needs. */
const RINGS = {
  'with keys of their own': [
    ring((at, link) => S.nested({ [`id${at}`]: S.string(), next: link(1) })),
    SIZE,
  ],
  'with names and nullable links': [
    ring((at, link) =>
      S.plugin(S.nested({ next: link(1, { nullable: true }) }), OpenAPI({ name: `Link${at}` })),
    ),
    SIZE,
  ],
  'that are all alike': [ring((_, link) => S.nested({ next: link(1), skip: link(2) })), 1],
  'that are alike but for one': [
    ring((at, link) => S.nested({ id: S.literal(at === 9), next: link(1) })),
    SIZE,
  ],
  'of unions': [ring((at, link) => S.union([S.literal(at), link(1, {})])), SIZE],
};

for (const [name, [schema, count]] of Object.entries(RINGS)) {
  t.test(`a ring of ${SIZE} schemas ${name} converts`, async (t) => {
    const { $defs = {} } = toJsonSchema(schema);
    t.ok(Object.keys($defs).length >= count - 1 && Object.keys($defs).length <= count);
    const { document, schemas } = documented(schema);
    t.equal(Object.keys(schemas).length, count);
    t.ok(
      everyValueOf('$ref', document).every((reference) => reference.split('/').at(-1) in schemas),
    );
    createNameCheck()(schema, 'POST /');
  });
}

t.test('a ring of nullable links converts for 3.0', async (t) => {
  const { schemas } = documented(RINGS['with names and nullable links'][0], '3.0');
  t.equal(schemas.Link4999.properties.next.nullable, true);
});

t.test(`objects nested ${SIZE} deep convert`, async (t) => {
  let schema = S.string();
  for (let depth = 0; depth < SIZE; depth++) schema = S.nested({ [`level${depth}`]: schema });
  t.equal(everyValueOf('required', toJsonSchema(schema)).length, SIZE);
});

t.test(`a union of ${SIZE} literals converts`, async (t) => {
  const codes = Array.from({ length: SIZE }, (_, index) => `code${index}`);
  const schema = S.union(
    codes.map((code) => S.literal(code)),
    { nullable: true },
  );
  t.strictSame(everyValueOf('const', toJsonSchema(schema)), codes);
  t.strictSame(everyValueOf('const', documented(schema).input), codes);
  t.strictSame(
    everyValueOf('enum', documented(schema, '3.0').output).flat().filter(Boolean),
    codes,
  );
});
