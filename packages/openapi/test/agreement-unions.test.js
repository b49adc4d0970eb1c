import * as S from '@stipule/core';
import { createDocument, OpenAPI, toJsonSchema } from '@stipule/openapi';
import fc from 'fast-check';
import t from 'tap';
import { compile, compileIn, TARGETS } from './support/validators.js';

const SCHEMAS = Number(process.env.AGREEMENT_SCHEMAS ?? 300);
const SEED = Number(process.env.AGREEMENT_SEED ?? 1);

const Card = S.nested({ type: S.literal('card'), amount: S.integer({ max: 100 }) });
const Other = S.nested({ type: S.string(), amount: S.integer() });
const Brief = S.nested({ email: S.string() });
const Adult = S.nested({ email: S.string(), age: S.integer({ min: 18 }) });

/** Each: members, a value that they refuse, and one that they accept. */
const CASES = [
  [[Card, Other], { type: 'card', amount: 9999 }, { type: 'cash', amount: 9999 }],
  [[Brief, Adult], { email: 'a', age: 3 }, { email: 'a', age: 30 }],
  [[S.list(Brief), S.list(Adult)], [{ email: 'a', age: 3 }], [{ email: 'a' }]],
];

t.test('a document refuses what passes only through another member', async (t) => {
  for (const [members, wrong, right] of CASES) {
    const named = members.map((one, index) => S.plugin(one, OpenAPI({ name: `Member${index}` })));
    for (const schema of [S.union(members), S.union(named)]) {
      for (const version of ['3.0', '3.1']) {
        const body = { content: { 'application/json': schema } };
        const operations = [{ method: 'post', path: '/', body, responses: {} }];
        const document = createDocument({
          info: { title: 'T', version: '1' },
          version,
          operations,
        });
        const { content } = document.paths['/'].post.requestBody;
        const accepts = compileIn(document, content['application/json'].schema);
        t.strictSame(
          [wrong, right].map((value) => accepts(value)),
          [false, true],
        );
      }
    }
  }
});

t.test('an output with the keys of two members fits the document', async (t) => {
  const members = [Brief, S.nested({ age: S.integer(), role: S.string({ default: 'guest' }) })];
  const closed = members.map((one) => one.with({ unknownKeys: 'reject' }));
  for (const [schema, keys] of [
    [S.union(members), ['age', 'email', 'role']],
    [S.union(closed), ['email']],
  ]) {
    const sent = JSON.parse(S.serializer(schema).text({ email: 'a', age: 3, hash: 'h' }));
    t.strictSame(Object.keys(sent).sort(), keys);
    t.equal(compile(toJsonSchema(schema, { io: 'output' }))(sent), true);
  }
});

t.test('a union that needs no demands is a plain anyOf', async (t) => {
  const strict = (member) => member.with({ unknownKeys: 'reject' });
  for (const [schema, io] of [
    [S.union([Card, S.nested({ type: S.literal('bank'), iban: S.string() })])],
    [S.union([Card, Other], { anyOf: true })],
    [S.union([Brief, Adult].map(strict))],
    [S.union([Brief, S.list(Adult)])],
    [S.union([Brief, Adult]), 'output'],
  ]) {
    t.strictSame(
      Object.keys(toJsonSchema(schema, { io })).filter((key) => key !== '$schema'),
      ['anyOf'],
    );
  }
});

t.test('where a transform renames the keys, a sentence stands for the demands', async (t) => {
  const renamed = [Card, Other].map((member) => member.with({ transforms: [Object] }));
  const jsonSchema = toJsonSchema(S.union([...renamed, S.nil()]));
  t.notOk(jsonSchema.if);
  t.match(jsonSchema['x-stipule-rules'], [/the member that its tag names/]);
});

t.test('nested unions do not double the document at each level', async (t) => {
  let schema = S.integer();
  for (let level = 0; level < 40; level++) schema = S.union([S.nested({ next: schema }), Brief]);
  const { length } = JSON.stringify(toJsonSchema(schema));
  t.ok(length < 100_000, `${length} characters`);
});

// Members over a few keys and values, so that they overlap in every way.

const pick = (...choices) => fc.constantFrom(...choices);
const listOf = (item, minLength, maxLength) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(', '));
const source = (texts, ...holes) =>
  fc.tuple(...holes).map((parts) => String.raw({ raw: texts }, ...parts));

const scalar = source`${pick(
  "S.literal('x')",
  "S.literal('y')",
  'S.literal(1)',
  "S.oneOf(['x', 'y'])",
  "S.string({ allow: ['x'] })",
  'S.string()',
  "S.string({ replace: [['z', 'x']] })",
  "S.string({ default: 'x' })",
  'S.integer()',
  'S.integer({ min: 2 })',
  'S.unknown()',
)}${pick('', '', '', '.with({ optional: true })', '.with({ nullable: true })')}`;

const { unionSource } = fc.letrec((tie) => ({
  field: fc.oneof({ maxDepth: 2 }, scalar, scalar, scalar, tie('member')),
  object: source`S.nested({ ${listOf(source`${pick('a', 'b', 'c')}: ${tie('field')}`, 1, 3)} }${pick(
    ...[
      '',
      '',
      '',
      ", { unknownKeys: 'keep' }",
      ", { unknownKeys: 'reject' }",
      ', { nullable: true }',
    ],
  )})`,
  member: fc.oneof(
    { maxDepth: 2 },
    { weight: 8, arbitrary: tie('object') },
    { weight: 1, arbitrary: source`S.list(${tie('field')})` },
    { weight: 1, arbitrary: source`S.tuple([${listOf(tie('field'), 1, 2)}])` },
    { weight: 1, arbitrary: source`S.record(S.string(), ${tie('field')})` },
    { weight: 1, arbitrary: source`S.allOf([${listOf(tie('object'), 2, 2)}])` },
    { weight: 2, arbitrary: tie('unionSource') },
  ),
  unionSource: source`S.union([${listOf(tie('member'), 2, 3)}]${pick('', '', '', '', ', { anyOf: true }', ', { nullable: true }')})`,
}));

const { value } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 2 }, ...Array(3).fill(pick('x', 'y', 'z', 1, 2, null)), tie('value')),
  value: fc.oneof(
    {
      weight: 5,
      arbitrary: fc.record(
        { a: tie('part'), b: tie('part'), c: tie('part') },
        { requiredKeys: [] },
      ),
    },
    { weight: 1, arbitrary: fc.array(tie('part'), { maxLength: 2 }) },
  ),
}));

t.test('the engine and Ajv agree on random unions of overlapping members', async (t) => {
  const values = fc
    .sample(value, { numRuns: 400, seed: SEED })
    .map((one) => JSON.parse(JSON.stringify(one)));
  const counts = { accepted: 0, overruled: 0 };
  const agree = (text, target) => {
    const schema = new Function('S', `return ${text};`)(S);
    const lenient = schema.with({ anyOf: true });
    const members = S.reflection.getMembers(schema);
    const jsonSchema = toJsonSchema(schema, { target });
    const isExact = !JSON.stringify(jsonSchema).includes('"x-stipule-rules"');
    const accepts = compile(jsonSchema, target);
    for (const one of values) {
      const { ok } = schema.check(one);
      const isAnyOf = members.some((member) => member.check(one).ok);
      const shown = JSON.stringify(one);
      if (ok !== accepts(one) && (ok || isExact)) {
        throw new Error(`The engine says ${ok} of ${shown}`);
      }
      if (lenient.check(one).ok !== isAnyOf) throw new Error(`anyOf is wrong about ${shown}`);
      if (ok) counts.accepted++;
      else if (isAnyOf) counts.overruled++;
    }
  };
  const property = fc.property(unionSource, fc.constantFrom(...TARGETS), agree);
  fc.assert(property, { numRuns: SCHEMAS, seed: SEED, includeErrorInReport: true });
  t.ok(counts.accepted > SCHEMAS * 20, `${counts.accepted} accepted`);
  t.ok(counts.overruled > SCHEMAS * 10, `${counts.overruled} refused although a member passes`);
});
