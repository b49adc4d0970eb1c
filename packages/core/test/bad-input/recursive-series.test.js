import * as Schema from '@stipule/core';
import t from 'tap';

const { allOf, date, integer, lazy, list, literal, nested, serializer, string, union } = Schema;

const optional = { optional: true };

/** Counts the nodes that are validated, through a test on each list. */
function counter() {
  const count = { calls: 0 };
  count.options = { tests: [Schema.test('counted', () => ++count.calls > 0)] };
  return count;
}

const nest = (depth, end, wrap) => (depth === 0 ? end : wrap(nest(depth - 1, end, wrap)));
const inLists = (depth, end = []) => nest(depth, end, (inner) => [inner]);
const inObjects = (depth, end = { at: new Date(0), kids: [] }) =>
  nest(depth, end, (inner) => ({ at: new Date(0), name: ' a ', extra: 1, kids: [inner] }));
const node = (kids) => nested({ at: date(), name: string({ trim: true, default: 'x' }), kids });

const DEPTH = 16;
const LINEAR = DEPTH * 10;
/** A member that only checks what another wrote reads a new copy at each level. */
const ONCE_PER_ANCESTOR = (DEPTH + 1) * (DEPTH + 2);

/** Each: a schema from itself and the counting options, a value, and the most work in writing. */
const SHAPES = {
  'two lists': [(self, counted) => allOf([list(self, counted), list(self, counted)]), inLists],
  'two lists around a third': [
    (self, counted) => {
      const Plain = list(lazy(() => Plain));
      return allOf([list(self, counted), Plain, list(self, counted)]);
    },
    inLists,
  ],
  'two lists of objects that strip and change keys': [
    (self, counted) => node(allOf([list(self, counted), list(self, counted)])),
    inObjects,
  ],
  'an object and a nullable one': [
    (self, counted) =>
      allOf([node(list(self, counted)), union([node(list(self, counted)), Schema.nil()])]),
    inObjects,
    ONCE_PER_ANCESTOR,
  ],
  'two objects with lists': [
    (self, counted) => allOf([node(list(self, counted)), node(list(self, counted))]),
    inObjects,
  ],
};

const CALLS = {
  check: (schema, value) => schema.check(value, { maxIssues: Infinity }).ok,
  async: async (schema, value) => (await schema.checkAsync(value)).ok,
  write(schema, value) {
    let isValid = true;
    serializer(schema)(value, { onIssues: () => (isValid = false) });
    return isValid;
  },
};

for (const [name, [make, valueOf, mostWritten = LINEAR]] of Object.entries(SHAPES)) {
  t.test(
    `an allOf that recurs through ${name} does not double its work with each level`,
    async (t) => {
      const count = counter();
      const self = lazy(() => schema);
      const schema = make(self, count.options);
      for (const [mode, call] of Object.entries(CALLS)) {
        count.calls = 0;
        t.equal(await call(schema, valueOf(DEPTH)), true);
        const most = mode === 'write' ? mostWritten : LINEAR;
        t.ok(count.calls >= DEPTH && count.calls <= most, `${mode}: ${count.calls} lists`);
        t.equal(await call(schema, valueOf(60, 'wrong')), false);
      }
      t.ok(Schema.cast(schema, valueOf(60)));
    },
  );
}

t.test('a tagged union writes each model of a tree a few times', async (t) => {
  const next = lazy(() => Tree, optional);
  const Tree = union(
    ['a', 'b'].map((tag) => nested({ next, tag: literal(tag), n: integer(optional) })),
  );
  let calls = 0;
  const toModel = (inner) => ({ toJSON: () => (calls++, { tag: 'b', next: inner }) });
  serializer(Tree)(nest(16, undefined, toModel));
  t.ok(calls < 16 * 5, `${calls} calls`);
});
