import * as S from '@stipule/core';
import t from 'tap';

const { reflection, rules } = S;
const { negate, combine, required } = rules;

const User = S.nested({ name: S.string() });
const ids = (schemas) => schemas.map(reflection.getValidatorName);
const empty = { optional: true, nullable: true };
const tested = (rule) => S.string({ ...empty, tests: [rule] });

t.test('acceptsAbsent and acceptsNull say what validation does', async (t) => {
  const schemas = [
    tested(required()),
    tested(negate(required())),
    tested(negate(negate(required()))),
    tested(negate(negate(negate(required())))),
    tested(negate(combine([negate(required()), rules.min(2)]))),
    tested(negate(combine([required(), rules.min(2)]))),
    tested(negate(rules.min(2))),
    S.noneOf([S.string()]),
    S.noneOf([S.string(empty)]),
    S.noneOf([S.noneOf([S.nil()])]),
    S.conditional({ if: S.any(empty), then: S.string(), else: S.string(empty) }),
    S.conditional({ if: S.string(), then: S.string(empty), else: S.number() }),
    S.conditional({ if: S.string(), then: S.string() }),
    S.allOf([S.string(empty), S.noneOf([S.nil()])]),
    S.allOf([S.string({ default: 'a' }), S.string()]),
    S.union([S.number(), S.lazy(() => S.noneOf([S.any(empty)]))]),
    S.string({ stripEmpty: true, optional: true }),
    S.oneOf(['a', null]),
  ];
  for (const schema of schemas) {
    t.strictSame(
      [reflection.acceptsAbsent(schema), reflection.acceptsNull(schema)],
      [schema.check(undefined).ok, schema.check(null).ok],
      S.describe(schema),
    );
  }
  t.equal(reflection.getAbsenceAcceptance(S.string({ required: S.ref('$on') })), undefined);
});

t.test('presence is found through a ring of members, and through shared ones', async (t) => {
  const ring = Array.from({ length: 5000 }, (_, index) =>
    S.union([S.lazy(() => ring[(index + 1) % 5000]), S.literal(index === 4000 ? null : index)]),
  );
  t.strictSame(
    [reflection.acceptsNull(ring[4001]), reflection.acceptsAbsent(ring[0])],
    [true, false],
  );
  t.equal(reflection.getConcrete(ring[0]).length, 5000);
  let shared = S.string();
  for (let depth = 0; depth < 100; depth++) shared = S.union([shared, shared]);
  t.equal(reflection.mayOmit(shared), false);
});

t.test('the shape of a schema is found through its members', async (t) => {
  const schema = S.union([
    S.lazy(() => User),
    S.nested({ name: S.nil() }, { patterns: [[/^x-/, S.boolean()]] }),
    S.record(S.uuid(), S.number()),
    S.tuple([S.email()], { rest: S.url() }),
    S.conditional({ if: S.date(), then: S.unknown() }),
  ]);
  const concrete = reflection.getConcrete(schema);
  t.strictSame(concrete.map(reflection.getLayout), ['object', 'object', 'object', 'array', 'any']);
  t.strictSame(
    reflection.getFields(schema).map(([name]) => name),
    ['name', 'name'],
  );
  t.strictSame(ids(reflection.getUnnamedFields(schema)), ['boolean', 'number']);
  t.strictSame(ids(reflection.getItems(schema)), ['email', 'url']);
  t.strictSame(reflection.getAcceptedTypes(S.date()), ['string', 'date']);
  t.strictSame(reflection.getOutputTypes(S.union([S.date(), S.bigint()])), ['bigint', 'date']);
});

t.test('walkValue names fields, and passes over what no value has', async (t) => {
  const visited = [];
  const schema = S.nested({
    users: S.list(User),
    secret: S.string({ forbidden: true }),
    other: S.noneOf([User]),
  });
  reflection.walkValue(schema, (each, name) => visited.push(`${name}:${ids([each])}`));
  t.strictSame(visited, [
    ':nested',
    'users:list',
    'users:nested',
    'users.name:string',
    'other:noneOf',
  ]);
});

t.test('constraints come with their settings and the wording of their issues', async (t) => {
  const [first, second] = [/^a/, /b$/];
  const schema = S.string({ maxLength: S.ref('size'), match: [first, second] });
  t.strictSame(
    reflection.getConstraints(schema).map(({ code, phrase }) => [code, phrase]),
    [
      ['maxLength', 'have at most as many characters as the value of "size"'],
      ['match', 'match /^a/'],
      ['match', 'match /b$/'],
    ],
  );
  t.strictSame(reflection.getConstraints(schema)[2].setting, second);
});

t.test("a user's kind has no built-in id, whatever it calls itself", async (t) => {
  const lookalike = S.defineKind({ module: 'complex', name: 'nested', parse: (value) => value })();
  t.strictSame(
    [reflection.getBuiltInId(lookalike), reflection.getLayout(lookalike)],
    [undefined, 'single'],
  );
  t.equal(reflection.getBuiltInId(User), 'complex.nested');
});
