import * as S from '@stipule/core';
import t from 'tap';

const SIZE = 5000;
const times = (make) => Array.from({ length: SIZE }, (_, index) => make(index));
const reopened = (schema) => S.createSchema(JSON.parse(JSON.stringify(S.toDefinition(schema))));

function checksLinks(t, schema) {
  t.strictSame(schema.validate({ id: 1, next: { id: 2, x: 3 } }), { id: 1, next: { id: 2 } });
  t.match(schema.check({ id: 1, next: { id: 'a' } }).issues, [{ path: ['next', 'id'] }]);
}

t.test('a ring of 5,000 schemas survives the round trip, and a deep partial', async (t) => {
  const ring = times((index) =>
    S.nested({ id: S.integer(), next: S.lazy(() => ring[(index + 1) % SIZE], { optional: true }) }),
  );
  checksLinks(t, reopened(ring[0]));
  t.strictSame(S.partial(ring[0], { deep: true }).validate({ next: {} }), { next: {} });
});

t.test('5,000 definitions may use each other in a ring', async (t) => {
  const entries = times((index) => {
    const next = { use: `link${(index + 1) % SIZE}` };
    return [`link${index}`, { shape: { id: { schema: 'integer' }, next } }];
  });
  const schema = S.createSchema({ use: 'link0', definitions: Object.fromEntries(entries) });
  checksLinks(t, schema);
  const far = S.schemaAt(schema, Array(200).fill('next'));
  checksLinks(t, far);
});

t.test('a union of 5,000 literals survives the round trip', async (t) => {
  const schema = reopened(S.union(times((index) => S.literal(`code${index}`))));
  t.strictSame([schema.tryValidate('code4999'), schema.tryValidate('code5000')], [true, false]);
});
