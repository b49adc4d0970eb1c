import { integer, list, nested, omit, serializer } from '@stipule/core';
import { createDocument, fromJsonSchema, fromStandardSchema, toJsonSchema } from '@stipule/openapi';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { scope, type } from 'arktype';
import t from 'tap';
import * as v from 'valibot';
import { z } from 'zod';
import { z as mini } from 'zod/mini';

const valibot = (schema) => fromStandardSchema(toStandardJsonSchema(schema));
const write = (schema, value) => JSON.parse(serializer(fromStandardSchema(schema)).text(value));
const pathsOf = ({ issues }) => issues.map(({ path }) => path.join('/'));
const TEXT = { text: 'fields' };
const AT = '2026-01-02T03:04:05.000Z';

const ROWS = {
  Zod: z.object({ id: z.bigint(), at: z.date(), count: z.number(), tags: z.array(z.string()) }),
  Valibot: toStandardJsonSchema(
    v.object({ id: v.bigint(), at: v.date(), count: v.number(), tags: v.array(v.string()) }),
  ),
  ArkType: type({ id: 'bigint', at: 'Date', count: 'number', tags: 'string[]' }),
};

for (const [library, Row] of Object.entries(ROWS)) {
  const row = { id: 7n, at: new Date(AT), count: 2, tags: ['a'] };
  const json = { id: '7', at: AT, count: 2, tags: ['a'] };

  t.test(`${library}: dates and bigints travel both ways, and other keys stay in`, async (t) => {
    const schema = fromStandardSchema(Row);
    t.strictSame(schema.validate(json), row);
    t.strictSame(schema.validate({ ...json, count: '2', tags: 'a' }, TEXT), row);
    t.strictSame(write(Row, { ...row, hash: 'secret' }), json);
    t.strictSame(pathsOf(schema.check({ ...json, count: '2' })), ['count'], 'JSON is not text');
  });

  t.test(`${library}: only the wrong field has an issue, without its value`, async (t) => {
    const result = fromStandardSchema(Row).check({ ...json, count: 'hunter2', tags: 'a' }, TEXT);
    t.strictSame(pathsOf(result), ['count']);
    t.match(result.issues[0].message, /number/);
    t.notMatch(JSON.stringify(result.issues), /hunter2/);
  });

  t.test(`${library}: an issue says how to write a date or a bigint`, async (t) => {
    const { issues } = fromStandardSchema(Row).check({ ...json, id: 'x', at: '2026-01-02' });
    t.match(issues.map(({ message }) => message).sort(), [
      /^at must .* offset/,
      /^id must be an integer/,
    ]);
  });

  t.test(`${library}: the document marks dates and bigints`, async (t) => {
    const responses = { 200: { content: { 'application/json': fromStandardSchema(Row) } } };
    const operations = [{ method: 'get', path: '/', responses }];
    const { paths } = createDocument({ info: { title: 'T', version: '1' }, operations });
    const { properties } = paths['/'].get.responses[200].content['application/json'].schema;
    t.has(properties.at, { type: 'string', format: 'date-time', 'x-stipule-type': 'date' });
    t.has(properties.id, { type: 'string', 'x-stipule-type': 'bigint' });
    t.notMatch(JSON.stringify(properties), /"stipule/);
  });
}

t.test("the library's trim, catch, coerce, defaults and transforms decide", async (t) => {
  const schema = fromStandardSchema(
    z.object({
      name: z.string().trim().max(3),
      page: z.number().min(1).catch(1),
      size: z.number().default(20),
      on: z.coerce.date(),
      flag: z.stringbool(),
      words: z.string().transform((text) => text.split(' ')),
    }),
  );
  const query = { name: ' abc ', page: 'x', size: '', on: '2026-01-02', flag: 'y', words: 'a b' };
  t.strictSame(schema.validate(query, TEXT), {
    name: 'abc',
    page: 1,
    size: 20,
    on: new Date('2026-01-02'),
    flag: true,
    words: ['a', 'b'],
  });
});

t.test('a field with a catch or a fallback is required only in a response', async (t) => {
  const schemas = [
    fromStandardSchema(z.object({ page: z.int().catch(1), q: z.string() })),
    valibot(v.object({ page: v.fallback(v.number(), 1), q: v.string() })),
  ];
  for (const schema of schemas) {
    t.strictSame(schema.validate({ q: 'a' }), { page: 1, q: 'a' });
    t.strictSame(toJsonSchema(schema).required, ['q']);
    t.strictSame(toJsonSchema(schema, { io: 'output' }).required, ['page', 'q']);
  }
});

t.test('z.preprocess gets the text as it was sent', async (t) => {
  const schema = fromStandardSchema(
    z.object({
      on: z.preprocess((text) => text === 'true', z.boolean()),
      ids: z.preprocess((text) => text.split(',').map(Number), z.array(z.number())).optional(),
    }),
  );
  t.strictSame(schema.validate({ on: 'true', ids: '1,2' }, TEXT), { on: true, ids: [1, 2] });
  t.has(toJsonSchema(schema).properties.ids, { type: 'array' });
});

t.test('a value that a union takes as it is stays as it is', async (t) => {
  const schema = fromStandardSchema(z.union([z.bigint(), z.number()]));
  t.strictSame([schema.validate(5), schema.validate('5')], [5, 5n]);
});

t.test('text is decoded for the member of a union that takes it', async (t) => {
  const Id = fromStandardSchema(z.object({ id: z.union([z.uuid(), z.number()]) }));
  t.strictSame(Id.validate({ id: '5' }, TEXT), { id: 5 });
  const Search = fromStandardSchema(
    z.discriminatedUnion('by', [
      z.object({ by: z.literal('name'), value: z.string(), limit: z.number().max(9) }),
      z.object({ by: z.literal('age'), value: z.number(), limit: z.number().max(9) }),
    ]),
  );
  t.equal(Search.validate({ by: 'name', value: '5', limit: '1' }, TEXT).value, '5');
  t.equal(Search.validate({ by: 'age', value: '5', limit: '1' }, TEXT).value, 5);
  const { issues } = Search.check({ by: 'age', value: '5', limit: '10' }, TEXT);
  t.match(issues, { length: 1, 0: { path: ['limit'], code: 'too_big' } });
});

t.test('a strict object sees unknown keys, and each gets its own issue', async (t) => {
  const schema = fromStandardSchema(z.strictObject({ at: z.date() }));
  t.strictSame(pathsOf(schema.check({ at: AT, a: 1, b: 2 })), ['a', 'b']);
  t.strictSame(write(z.strictObject({ a: z.number() }), { a: 1, b: 2 }), { a: 1 });
});

t.test('issues and depth are bounded', async (t) => {
  t.equal(fromStandardSchema(z.array(z.string())).check(Array(5000).fill(1)).issues.length, 100);
  const Tree = z.object({
    get child() {
      return Tree.optional();
    },
  });
  const deep = JSON.parse(`${'{"child":'.repeat(20_000)}{}${'}'.repeat(20_000)}`);
  t.match(fromStandardSchema(Tree).check(deep).issues, [{ code: 'depth' }]);
});

t.test('an async refinement runs once on input, and not on output', async (t) => {
  const calls = [];
  const isFree = (name) => Promise.resolve(calls.push(name) && name !== 'taken');
  const Name = z.string().refine(async (name) => isFree(name));
  const schema = nested({ name: fromStandardSchema(Name) });
  t.strictSame(await schema.validateAsync({ name: 'a' }), { name: 'a' });
  t.strictSame(pathsOf(await schema.checkAsync({ name: 'taken' })), ['name']);
  t.equal(write(Name, 'taken'), 'taken');
  t.strictSame(calls, ['a', 'taken']);
  t.throws(() => schema.validate({ name: 'a' }), { code: 'STIPULE_ASYNC_SCHEMA' });

  const Free = valibot(v.pipeAsync(v.string(), v.checkAsync(isFree)));
  t.equal((await Free.checkAsync('taken')).ok, false);
});

t.test('output must pass what JSON Schema cannot say', async (t) => {
  const isEven = (number) => number % 2 === 0;
  const cases = [
    [z.number().refine(isEven), 2, 3],
    [z.object({ n: z.number() }).refine(({ n }) => isEven(n)), { n: 2 }, { n: 3 }],
    [z.string().regex(/^a$/i), 'A', 'b'],
    [z.ipv6(), '::ffff:10.0.0.1', '10.0.0.1'],
    [z.url(), 'https://example.com/é', 'nowhere'],
    [z.date().max(new Date(AT)), new Date(0), new Date(2e12)],
    [toStandardJsonSchema(v.pipe(v.number(), v.check(isEven))), 2, 3],
    [toStandardJsonSchema(v.pipe(v.string(), v.trim(), v.regex(/^a$/i))), 'A', 'b'],
    [toStandardJsonSchema(v.pipe(v.string(), v.email())), 'a@example.com', 'a'],
    [type({ n: type('number').narrow(isEven) }), { n: 2 }, { n: 3 }],
    [type('string.url'), 'https://example.com/é', 'nowhere'],
  ];
  for (const [schema, right, wrong] of cases) {
    t.equal(JSON.stringify(write(schema, right)), JSON.stringify(right));
    t.throws(() => write(schema, wrong), { code: 'STIPULE_INVALID_VALUE' });
  }
});

t.test('output without such a check never reaches the library', async (t) => {
  const User = z.object({ id: z.uuid(), email: z.email(), name: z.string().trim().min(1) });
  const user = { id: '0190f3a2-7c4e-7b1d-9a55-3e8f6c2d1b07', email: 'a@example.com', name: 'A' };
  const writeUser = serializer(fromStandardSchema(User));
  writeUser.precompile();
  for (const schema of [User, ...Object.values(User.shape)]) {
    schema._zod.run = schema._zod.check = () => t.fail('Zod was called');
  }
  t.equal(writeUser.text(user), JSON.stringify(user));
  t.throws(() => writeUser.text({ ...user, email: 'a' }), { code: 'STIPULE_INVALID_VALUE' });
});

t.test("a Zod codec is encoded, and documented by its wire's form", async (t) => {
  const Tags = z.codec(z.array(z.string()).max(2), z.set(z.string()), {
    decode: (items) => new Set(items),
    encode: (tags) => [...tags],
  });
  const Post = z.object({ tags: Tags.optional(), at: z.date() });
  const post = { tags: new Set(['a']), at: new Date(AT) };
  t.strictSame(fromStandardSchema(Post).validate({ tags: ['a'], at: AT }), post);
  t.strictSame(write(Post, { ...post, hash: 1 }), { tags: ['a'], at: AT });
  t.throws(() => write(Post, { ...post, tags: new Set('abc') }), { code: 'STIPULE_INVALID_VALUE' });
  t.has(toJsonSchema(fromStandardSchema(Post), { io: 'output' }).properties.tags, { maxItems: 2 });
});

t.test("a union sends no more than the library's own output", async (t) => {
  const admin = { id: 1, secret: 's' };
  const [Public, Admin] = [
    z.object({ id: z.int() }),
    z.object({ id: z.int(), secret: z.string() }),
  ];
  const valibots = [v.object({ id: v.number() }), v.object({ id: v.number(), secret: v.string() })];
  const Union = z.union([Public, Admin]);
  const unions = [
    [Union, { id: 1 }],
    [Union.meta({ id: 'User' }).nullable(), { id: 1 }],
    [z.union([Admin, Public]), admin],
    [z.union([Public.strict(), Admin]), admin],
    [z.union([Public.refine(({ id }) => id > 1), Admin]), admin],
    [z.union([Public.extend({ on: z.boolean().default(true) }), Admin]), { id: 1, on: true }],
    [toStandardJsonSchema(v.union(valibots)), { id: 1 }],
    [toStandardJsonSchema(v.union(valibots.toReversed())), admin],
    [{ '~standard': { ...Union['~standard'], vendor: 'homemade' } }, { id: 1 }],
    // ArkType returns every key.
    [type({ id: 'number', 'a?': 'number' }).or({ secret: 'string' }), admin],
  ];
  for (const [schema, sent] of unions) t.strictSame(write(schema, { ...admin, hash: 1 }), sent);
  const Lists = z.object({ users: z.union([z.array(Public), z.array(Admin)]) });
  t.strictSame(write(Lists, { users: [admin] }), { users: [{ id: 1 }] });
  const hashed = { user: admin, hash: 1 };
  const Hashed = z.object({ hash: z.int().optional() });
  t.strictSame(write(Hashed.and(Union), { ...admin, hash: 1 }), { id: 1, hash: 1 });
  const both = () => z.object({ user: Union }).and(z.object({ user: Hashed }));
  const user = { id: 1 };
  t.strictSame(write(z.tuple([both(), both()]), [hashed, hashed]), [{ user }, { user }]);
  const Flagged = z.union([Public, Admin].map((each) => each.extend({ on: z.stringbool() })));
  t.strictSame(write(Flagged, { ...admin, on: true }), { id: 1, on: 'true' });
  const Waiting = z.union([Admin.refine(async () => false), Public]);
  t.throws(() => write(Waiting, admin), { message: /async refinement/ });
});

t.test('unions, patterns and loose objects send their declared keys', async (t) => {
  const Either = z.union([
    z.strictObject({ a: z.number() }),
    z.object({ a: z.number(), b: z.number() }),
  ]);
  t.strictSame(write(Either, { a: 1, b: 2, c: 3 }), { a: 1, b: 2 });
  t.strictSame(write(z.union([z.object({ a: z.number() }), z.unknown()]), { a: 1, c: 3 }), {
    a: 1,
  });
  t.strictSame(write(type({ '[/^x/]': 'number' }), { x1: 1, hash: 2 }), { x1: 1 });
  t.strictSame(write(z.looseObject({ a: z.number() }), { a: 1, c: 3 }), { a: 1, c: 3 });
});

t.test("ArkType: 'object' is sent whole, and an object without keys is sent empty", async (t) => {
  const data = { a: { b: 1 } };
  t.strictSame(write(type('object'), data), data);
  t.strictSame(write(type({ a: 'object' }).omit('a'), data), {});
  const { node } = scope({ node: { any: 'object[]', none: {}, 'next?': 'node' } }).export();
  const [given, sent] = [data, {}].map((none) => ({ any: [data], none }));
  t.strictSame(write(node, { ...given, next: given }), { ...sent, next: sent });
});

t.test('recursive schemas are filtered at every level', async (t) => {
  const Node = v.object({ name: v.string(), children: v.array(v.lazy(() => Node)) });
  const { node } = scope({ node: { name: 'string', children: 'node[]' } }).export();
  const given = { name: 'a', children: [{ name: 'b', hash: 1, children: [] }] };
  for (const schema of [toStandardJsonSchema(Node), node]) {
    t.strictSame(write(schema, given), { name: 'a', children: [{ name: 'b', children: [] }] });
  }
});

t.test('what cannot be described or sent is refused, with its pointer', async (t) => {
  const refused = (message) => ({ code: 'STIPULE_OPENAPI_IMPORT', message });
  const oneWay = [
    type({ n: type('string').pipe((text) => Number(text)) }),
    type({ n: 'string.numeric.parse' }),
    z.object({ n: z.string().transform(Number) }),
    z.object({ n: z.string().transform(Number).pipe(z.number()) }),
    toStandardJsonSchema(v.object({ n: v.pipe(v.string(), v.transform(Number), v.number()) })),
  ];
  for (const schema of oneWay) {
    t.strictSame(fromStandardSchema(schema).validate({ n: '1' }), { n: 1 });
    t.throws(() => write(schema, { n: 1 }), refused(/#\/properties\/n: .*one-way/));
  }
  const pair = type({ tag: "'a'", n: 'string.trim' }).or({ tag: "'b'", n: 'number' });
  const Nested = type({ tag: "'a'", pair }).or({ tag: "'b'", pair: 'string' }).or('null');
  t.equal(write(Nested, { tag: 'a', pair: { tag: 'a', n: 'x' } }).pair.n, 'x');
  const withMaps = [
    z.object({ m: z.map(z.string(), z.string()).optional() }),
    toStandardJsonSchema(v.object({ m: v.map(v.string(), v.string()) })),
    type({ m: 'Map' }),
  ];
  for (const schema of withMaps) {
    t.throws(() => fromStandardSchema(schema), refused(/#\/properties\/m: .*"map"/i));
  }
  t.throws(() => fromStandardSchema(v.string()), refused(/toStandardJsonSchema\(\)/));
  t.throws(() => fromStandardSchema(mini.string()), refused(/zod\/mini/));
  t.throws(() => fromStandardSchema({ type: 'string' }), { code: 'STIPULE_INVALID_ARGUMENT' });
  const Slug = z.custom((value) => value === 'a').meta({ type: 'string' });
  t.equal(write(Slug, 'a'), 'a');
  t.throws(() => write(Slug, 'b'), { code: 'STIPULE_INVALID_VALUE' });
});

t.test("the JSON Schema has Zod's ids as names, and none of its accidents", async (t) => {
  const User = z
    .object({
      id: z.string().default(() => crypto.randomUUID()),
      tags: z.array(z.string()).readonly(),
      code: z.string().regex(/^a$/i),
    })
    .meta({ id: 'User' });
  const Page = nested({ items: list(fromStandardSchema(User)), total: integer() });
  const { properties, $defs } = toJsonSchema(Page, { io: 'output' });
  t.strictSame(properties.items.items, { $ref: '#/$defs/User' });
  t.strictSame($defs.User, {
    type: 'object',
    properties: {
      id: { type: 'string' },
      tags: { type: 'array', items: { type: 'string' } },
      code: { type: 'string', pattern: '^[aA]$' },
    },
    required: ['id', 'tags', 'code'],
  });
});

t.test('inside a Stipule schema, the library says whether a value may be absent', async (t) => {
  const schema = nested({
    a: fromStandardSchema(z.number().default(1)),
    b: valibot(v.optional(v.number())),
    c: fromStandardSchema(type('number | null')),
  });
  t.strictSame(schema.validate({ c: null }), { a: 1, c: null });
  t.match(schema.check({}).issues, { length: 1, 0: { path: ['c'], code: 'required' } });
  t.strictSame(toJsonSchema(schema).required, ['c']);
  t.equal(serializer(schema).text({ a: 2, c: null }), '{"a":2,"c":null}');
});

t.test('a library that Stipule does not know validates both ways', async (t) => {
  const json = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };
  const schema = {
    '~standard': {
      version: 1,
      vendor: 'homemade',
      validate: (value) =>
        value.n % 2 === 0
          ? { value }
          : { issues: [{ message: `${value.n} is odd`, path: [{ key: 'n' }] }] },
      jsonSchema: { input: () => json, output: () => json },
    },
  };
  t.strictSame(fromStandardSchema(schema).validate({ n: '2' }, TEXT), { n: 2 });
  t.match(fromStandardSchema(schema).check({ n: 1001 }).issues, [{ message: 'n is not valid' }]);
  t.strictSame(write(schema, { n: 2, hash: 1 }), { n: 2 });
  t.throws(() => write(schema, { n: 3 }), { code: 'STIPULE_INVALID_VALUE' });
});

t.test('Zod: the JSON Schema is the one that Zod itself writes', async (t) => {
  const Named = z.string().meta({ id: 'Named' });
  const leaves = [
    ...[z.string(), z.string().min(1), z.string().min(2), z.string().max(2), z.string().trim()],
    ...[z.string().regex(/a/), z.email(), z.url(), z.uuid(), z.uuidv4(), z.base64(), z.iso.date()],
    ...[z.string().describe('One'), z.string().describe('Two').min(1), Named, Named.min(1)],
    ...[z.number(), z.int(), z.int32(), z.number().gt(1), z.number().gte(1), z.coerce.number()],
    ...[z.literal(1), z.literal('1'), z.enum(['a']), z.enum(['a', 'b']), z.literal([1, 'a'])],
    ...[z.boolean(), z.int().default(1), z.int().prefault(1), z.templateLiteral(['a', z.int()])],
    ...[Named.describe('Other'), Named.meta({ id: 'Other' }), z.string().check(z.describe('Own'))],
    ...[z.record(z.int(), z.int()), z.record(z.literal([1, 2]), z.int()), z.record(Named, Named)],
  ];
  const wrappers = [
    (field) => field,
    (field) => field.optional(),
    (field) => field.nullable(),
    (field) => z.array(field),
    (field) => field.optional().nonoptional().describe('Outer'),
    (field) => z.lazy(() => field),
    (field) => z.array(field).min(1).max(3),
    (field) => z.tuple([field, field.optional()]),
    (field) => z.tuple([field], field),
    (field) => z.record(z.enum(['a', 'b']), field),
    (field) => z.partialRecord(z.enum(['a', 'b']), field),
    (field) => z.looseRecord(z.string().regex(/^x/), field),
    (field) => z.union([field.optional(), z.int()]),
    (field) => z.xor([field, z.int()]),
    (field) => z.strictObject({ field }),
    (field) => z.object({}).catchall(field),
  ];
  for (const io of ['input', 'output']) {
    const objects = wrappers.flatMap((wrap) => leaves.map((a) => z.looseObject({ a: wrap(a) })));
    t.strictSame(
      objects.map((object) => toJsonSchema(fromStandardSchema(object), { io })),
      objects.map((object) => z.toJSONSchema(object, { io })).map(({ $schema, ...json }) => json),
    );
  }
});

t.test('Zod: an intersection refuses a key only if both sides do', async (t) => {
  const Strict = z.strictObject({ a: z.int() }).meta({ id: 'Strict' });
  for (const [other, isClosed] of [
    [z.strictObject({ b: z.int() }), true],
    [z.object({ b: z.int() }), false],
  ]) {
    const Both = Strict.and(other);
    t.strictSame(write(Both, { a: 1, b: 2, hash: 3 }), { a: 1, b: 2 });
    t.strictSame(fromStandardSchema(Both).validate({ a: '1', b: '2' }, TEXT), { a: 1, b: 2 });
    const documented = fromJsonSchema(toJsonSchema(fromStandardSchema(Both)));
    t.equal(documented.check({ a: 1, b: 2 }).ok, true);
    t.equal(documented.check({ a: 1, b: 2, c: 3 }).ok, !isClosed);
  }
});

t.test('Zod: a schema that holds itself is a component', async (t) => {
  const Tree = z.object({
    n: z.int(),
    get children() {
      return z.array(Tree);
    },
  });
  const leaf = { n: 2, children: [] };
  t.strictSame(write(Tree, { n: 1, children: [{ ...leaf, hash: 1 }] }), { n: 1, children: [leaf] });
  const { $defs } = toJsonSchema(fromStandardSchema(z.array(Tree)));
  t.strictSame($defs.Recursive.properties.children.items, { $ref: '#/$defs/Recursive' });
});

t.test('Zod: a model is the same wherever it is first met', async (t) => {
  const Team = z.object({
    get members() {
      return z.array(Member);
    },
    name: z.string().refine(async (name) => name !== 'taken'),
  });
  const Member = z.object({ team: Team.optional() }).meta({ id: 'Member' });
  fromStandardSchema(Team);
  const given = { team: { members: [], name: 'taken' } };
  const result = await fromStandardSchema(z.array(Member)).checkAsync([given]);
  t.strictSame(pathsOf(result), ['0/team/name']);

  const [a, b] = [z.int(), z.string()].map((schema) => schema.meta({ id: 'Twice' }));
  const { $defs } = toJsonSchema(fromStandardSchema(z.object({ a, b })));
  t.strictSame(
    Object.values($defs)
      .map((each) => each.type)
      .sort(),
    ['integer', 'string'],
  );
});

t.test('Zod: a discriminated union of components has a discriminator in a document', async (t) => {
  const Cat = z.object({ kind: z.literal('cat') }).meta({ id: 'Cat' });
  const Dog = z.object({ kind: z.enum(['dog', 'puppy']) }).meta({ id: 'Dog' });
  const documented = (schema) => {
    const responses = { 200: { content: { 'application/json': schema } } };
    const operations = [{ method: 'get', path: '/', responses }];
    const { paths } = createDocument({ info: { title: 'T', version: '1' }, operations });
    return paths['/'].get.responses[200].content['application/json'].schema;
  };
  const Pet = z.discriminatedUnion('kind', [Cat, Dog]);
  const [cat, dog] = ['Cat', 'Dog'].map((name) => `#/components/schemas/${name}`);
  t.strictSame(documented(Pet), {
    oneOf: [{ $ref: cat }, { $ref: dog }],
    discriminator: { propertyName: 'kind', mapping: { cat, dog, puppy: dog } },
  });
  t.strictSame(Object.keys(toJsonSchema(fromStandardSchema(Pet))), ['oneOf', '$defs']);
  const unmapped = [
    z.object({ kind: z.literal('fish') }),
    z.object({ kind: z.literal(1) }).meta({ id: 'Numbered' }),
    z.object({ kind: z.literal('fish').optional() }).meta({ id: 'Untagged' }),
  ];
  for (const other of unmapped) {
    t.strictSame(Object.keys(documented(z.discriminatedUnion('kind', [Cat, other]))), ['oneOf']);
  }
});

t.test('equal schemas keep their own names, and their own pointers in errors', async (t) => {
  const [a, b] = ['A', 'B'].map((id) => z.object({ n: z.int() }).meta({ id }));
  const { $defs, properties } = toJsonSchema(
    fromStandardSchema(z.object({ a, b, c: z.object({ n: z.int() }) })),
  );
  t.strictSame(Object.keys($defs), ['A', 'B']);
  t.equal(properties.c.type, 'object');
  for (const key of ['first', 'second']) {
    const schema = z.object({ [key]: z.string().meta({ pattern: '(' }) });
    t.throws(() => fromStandardSchema(schema), { message: `#/properties/${key}/pattern` });
  }
});

t.test('a message names the function that made an imported schema', async (t) => {
  const cases = [
    ['fromStandardSchema', fromStandardSchema(z.object({ a: z.int() }))],
    ['fromJsonSchema', fromJsonSchema({ type: 'object', properties: {}, minProperties: 1 })],
    ['fromJsonSchema', fromJsonSchema({ properties: {} })],
  ];
  for (const [name, schema] of cases) {
    t.throws(() => omit(schema, ['a']), { message: `but got ${name}()` });
    t.throws(() => schema.with({ min: 1 }), { message: `${name}() has no option "min"` });
  }
});

t.test('Valibot: a bigint can be a default', async (t) => {
  const schema = valibot(v.object({ n: v.optional(v.bigint(), 5n) }));
  t.strictSame(schema.validate({}), { n: 5n });
  t.equal(toJsonSchema(schema).properties.n.default, '5');
});

t.test('a writeOnly mark holds under any wrapper, and on either side of a pipe', async (t) => {
  const secret = z.string().meta({ writeOnly: true });
  const same = { decode: String, encode: String };
  const fields = [
    ...[secret, secret.nullable(), secret.meta({ id: 'Secret' }).nullish(), secret.default('a')],
    ...[secret.pipe(z.string().min(1)), z.string().pipe(secret), z.lazy(() => secret).catch('a')],
    ...[secret.nullable().pipe(z.string()).pipe(z.string()), z.union([z.int(), secret])],
    ...[z.codec(secret, z.string(), same), z.codec(z.string(), secret, same), z.tuple([secret])],
  ];
  const hidden = v.metadata({ writeOnly: true });
  const arkSecret = type('string').configure({ writeOnly: true });
  const schemas = [
    ...fields.map((field) => z.object({ name: z.string(), field })),
    ...[
      v.pipe(v.string(), hidden, v.string()),
      v.nullable(v.pipe(v.string(), v.trim(), hidden)),
    ].map((field) => toStandardJsonSchema(v.object({ name: v.string(), field }))),
    ...[arkSecret, arkSecret.or('null')].map((field) => type({ name: 'string', field })),
  ];
  for (const schema of schemas) {
    t.strictSame(write(schema, { name: 'a', field: 'secret' }), { name: 'a' });
    t.strictSame(toJsonSchema(fromStandardSchema(schema), { io: 'output' }), {
      type: 'object',
      properties: { name: { type: 'string' } },
      required: ['name'],
    });
  }
  const Marked = z.object({ a: secret, b: secret });
  t.strictSame(write(Marked.pipe(Marked), { a: 'a', b: 'b' }), {});
  t.throws(() => write(Marked.pipe(Marked.extend({ b: z.string() })), { a: 'a', b: 'b' }), {
    code: 'STIPULE_OPENAPI_IMPORT',
    message: 'only one side of its pipe has writeOnly at /b',
  });
});

t.test('a readOnly mark holds under any wrapper, and on either side of a pipe', async (t) => {
  const id = z.string().meta({ readOnly: true });
  const ignored = v.pipe(v.string(), v.transform(Number), v.metadata({ readOnly: true }));
  const schemas = [
    ...[id.nullable(), z.string().pipe(id), id.transform(Number), z.preprocess(String, id)].map(
      (field) => fromStandardSchema(z.object({ id: field.optional() })),
    ),
    valibot(v.object({ id: v.optional(ignored) })),
    valibot(v.object({ id: v.nullish(v.union([v.pipe(ignored, v.minValue(0)), v.boolean()])) })),
  ];
  for (const schema of schemas) {
    t.strictSame(schema.validate({ id: '1' }), {});
    t.equal(toJsonSchema(schema).properties.id.readOnly, true);
  }
});

t.test('a bigint literal travels as text, and is documented so', async (t) => {
  const cases = [
    [z.literal(5n), { const: '5' }],
    [z.literal([5n, 6n]), { enum: ['5', '6'] }],
    [toStandardJsonSchema(v.literal(5n)), { const: '5' }],
    [type('5n'), { const: '5' }],
  ];
  for (const [schema, listed] of cases) {
    t.equal(write(schema, 5n), '5');
    t.equal(fromStandardSchema(schema).validate('5'), 5n);
    t.throws(() => write(schema, 7n), { code: 'STIPULE_INVALID_VALUE' });
    t.hasStrict(toJsonSchema(fromStandardSchema(schema), { io: 'output' }), listed);
  }
});

t.test('a computed default is filled in, and left out of the document', async (t) => {
  const computed = [
    () => new Date().toISOString(),
    () => new Date().toISOString().slice(0, 10),
    () => Math.floor(Date.now() / 1000),
    () => ({ id: crypto.randomUUID() }),
  ];
  const schemas = computed.flatMap((fill) => [
    fromStandardSchema(z.object({ a: z.unknown().default(fill), b: z.int().default(1) })),
    valibot(v.object({ a: v.optional(v.unknown(), fill), b: v.optional(v.number(), 1) })),
    fromStandardSchema(type({ a: ['unknown', '=', fill], b: 'number = 1' })),
  ]);
  for (const schema of schemas) {
    t.ok(schema.validate({}).a);
    const { properties, required = [] } = toJsonSchema(schema);
    t.strictSame([properties.a, properties.b.default, required], [{}, 1, []]);
  }
});

t.test("a union's checks and its order decide which member reads a value", async (t) => {
  const read = (members, value, options) =>
    fromStandardSchema(z.object({ a: z.union(members) })).validate({ a: value }, options).a;
  const year = z.int().refine((number) => number > 2000);
  t.equal(read([z.url(), z.int()], '5', TEXT), 5);
  t.strictSame(
    [read([year, z.string()], '5', TEXT), read([year, z.string()], '2026', TEXT)],
    ['5', 2026],
  );
  const cron = z.string().refine((text) => text.split(' ').length === 5);
  t.strictSame(read([cron, z.date()], AT), new Date(AT));
  t.strictSame(read([z.date(), z.string()], AT), new Date(AT));
  t.strictSame(
    [read([z.bigint(), z.string()], '5'), read([z.string(), z.bigint()], '5')],
    [5n, '5'],
  );
  const Link = valibot(v.object({ a: v.union([v.pipe(v.string(), v.url()), v.number()]) }));
  t.strictSame(Link.validate({ a: '5' }, TEXT), { a: 5 });

  let calls = 0;
  const Once = z.object({
    a: z
      .int()
      .refine(() => ++calls)
      .nullable(),
  });
  fromStandardSchema(Once).validate({ a: '5' }, TEXT);
  t.equal(calls, 1, 'with only null beside it, a refinement runs once');
});

t.test('z.preprocess gets a date decoded only if it lets a date pass', async (t) => {
  const read = (change, inner, a, options) =>
    fromStandardSchema(z.object({ a: z.preprocess(change, inner) })).validate({ a }, options).a;
  const unlessEmpty = (value) => (value === '' ? undefined : value);
  for (const options of [undefined, TEXT]) {
    t.strictSame(read(unlessEmpty, z.date().optional(), AT, options), new Date(AT));
    t.equal(read(unlessEmpty, z.bigint().nullish(), '5', options), 5n);
    t.equal(read(unlessEmpty, z.date().optional(), '', options), undefined);
    const yearOf = (text) => new Date(text.slice(0, 4));
    t.strictSame(read(yearOf, z.date(), AT, options), new Date('2026'));
  }
});

t.test('a union of strict objects leaves out an extra key, as one alone does', async (t) => {
  const [a, b] = [z.strictObject({ a: z.int() }), z.strictObject({ b: z.int() })];
  t.strictSame(write(z.union([a, b]), { b: 1, hash: 2 }), { b: 1 });
  const Admin = a.extend({ secret: z.string() });
  const admin = { a: 1, secret: 's', hash: 2 };
  t.strictSame(write(z.union([a, Admin]), admin), { a: 1, secret: 's' }, 'as without the key');
  t.strictSame(write(z.union([z.array(a), z.array(b)]), [{ b: 1, hash: 2 }]), [{ b: 1 }]);
  t.throws(() => write(z.union([Admin.refine(() => false), a]), admin), {
    code: 'STIPULE_INVALID_VALUE',
  });
  t.throws(() => write(z.union([a, b]), { hash: 2 }), { code: 'STIPULE_INVALID_VALUE' });
});

t.test('the issues of a response hold no value', async (t) => {
  const never = () => false;
  const schemas = [
    toStandardJsonSchema(v.object({ a: v.pipe(v.string(), v.check(never)) })),
    toStandardJsonSchema(v.object({ a: v.pipe(v.string(), v.email()) })),
    toStandardJsonSchema(v.union([v.object({ a: v.number() }), v.object({ a: v.boolean() })])),
    type({ a: type('string').narrow(never) }),
    type({ a: 'string' }).narrow(never),
    z.object({ a: z.string().refine(never, { error: ({ input }) => `${input} is wrong` }) }),
  ];
  for (const schema of schemas) {
    const error = t.throws(() => write(schema, { a: 'hunter2' }), {
      code: 'STIPULE_INVALID_VALUE',
    });
    t.notMatch(JSON.stringify([error.message, error.issues]), /hunter2/);
  }
});

t.test('a decimal step in a response is as the library computes it', async (t) => {
  const Price = z.number().multipleOf(0.01);
  t.equal(write(Price, 0.1 + 0.2), 0.1 + 0.2);
  for (const schema of [Price, toStandardJsonSchema(v.pipe(v.number(), v.multipleOf(0.5)))]) {
    t.throws(() => write(schema, 0.125), { code: 'STIPULE_INVALID_VALUE' });
  }
});

t.test('a codec with an async encode is refused for a response', async (t) => {
  const Slow = z.codec(z.string(), z.number(), { decode: Number, encode: async (n) => `${n}` });
  t.equal(fromStandardSchema(Slow).validate('1'), 1);
  t.throws(() => toJsonSchema(fromStandardSchema(Slow), { io: 'output' }), {
    code: 'STIPULE_OPENAPI_IMPORT',
    message: 'async encode',
  });
});

t.test("the document says what a URL's protocol and host must be", async (t) => {
  const Link = z.url({ protocol: /^https$/, hostname: /\.example$/ });
  t.strictSame(toJsonSchema(fromStandardSchema(Link))['x-stipule-rules'], [
    'Must have a protocol that matches /^https$/.',
    'Must have a hostname that matches /\\.example$/.',
  ]);
});

t.test('the document says what the far side of a pipe demands', async (t) => {
  const rulesOf = (schema) => toJsonSchema(fromStandardSchema(schema))['x-stipule-rules'];
  const Count = z.string().transform(Number);
  t.strictSame(rulesOf(Count.pipe(z.number().max(5))), [
    ...rulesOf(Count),
    'Must then satisfy {"type":"number","maximum":5}.',
  ]);
  t.strictSame(rulesOf(z.stringbool()), rulesOf(Count));
});

t.test('Zod: strings and numbers that differ in one setting stay apart', async (t) => {
  // Each schema, a value that it writes, and one that only its neighbour does.
  const cases = [
    [z.string().regex(/^a$/i), 'A', 'b'],
    [z.string().regex(/^a$/), 'a', 'A'],
    [z.string().min(2), 'abc', 'a'],
    [z.string().max(2), 'a', 'abc'],
    [z.string().includes('b'), 'b', 'a'],
    [z.string().includes('b', { position: 1 }), 'ab', 'b'],
    [z.number().gte(1), 1, 0],
    [z.number().gt(1), 2, 1],
    [z.stringFormat('code', (text) => text === 'a'), 'a', 'b'],
    [z.stringFormat('code', (text) => text === 'b'), 'b', 'a'],
  ];
  for (const [field, good, bad] of cases) {
    const schema = z.object({ field });
    t.strictSame(write(schema, { field: good }), { field: good });
    t.throws(() => write(schema, { field: bad }), { name: 'SchemaError' });
  }
  const described = (field) => toJsonSchema(fromStandardSchema(z.object({ field }))).properties;
  t.equal(described(z.string().min(2)).field.description, undefined);
  t.equal(described(z.string().describe('A code').min(2)).field.description, 'A code');
});

t.test(
  'a loose member that Zod chooses keeps its keys, and no member sends what another hides',
  async (t) => {
    const [id, name] = [z.string(), z.string()];
    const row = { id: '1', name: 'Ann', more: 2 };
    t.strictSame(write(z.union([z.looseObject({ id, name }), z.object({ id })]), row), row);
    t.strictSame(write(z.union([z.object({ id }), z.looseObject({ id })]), row), { id: '1' });
    const Secret = z.object({ id, name: name.meta({ writeOnly: true }) });
    t.strictSame(write(z.union([Secret, z.looseObject({ id })]), row), { id: '1' });
    t.strictSame(write(z.union([Secret, z.object({ id, name })]), row), { id: '1' });
    t.strictSame(write(z.union([z.looseObject({ id }), Secret]), row), { id: '1', more: 2 });
    const Other = z.union([Secret, z.object({ name })]);
    t.strictSame(write(Other, { name: 'Ann' }), { name: 'Ann' }, 'the first is ruled out');
  },
);

t.test('a union of strict objects leaves out an extra key of a class instance', async (t) => {
  class Row {
    at = new Date(AT);
    hash = 'secret';
  }
  const Either = z.union([z.strictObject({ at: z.date() }), z.strictObject({ id: z.int() })]);
  t.strictSame(write(Either, new Row()), { at: AT });
});

t.test('a copy of a named schema that was met before is written like it', async (t) => {
  const Flags = z.object({ id: z.int() }).catchall(z.stringbool()).meta({ id: 'Flags' });
  for (const schema of [Flags, Flags.describe('A copy')]) {
    t.strictSame(write(schema, { id: 1, on: true }), { id: 1, on: 'true' });
  }
});

t.test('a union in a cycle encodes a codec that is declared after it', async (t) => {
  const Link = z.object({
    get next() {
      return z.union([z.object({ link: Link }), z.object({ end: z.string() })]);
    },
    on: z.stringbool(),
  });
  const chain = (on) => ({ next: { link: { next: { end: 'x' }, on } }, on });
  t.strictSame(write(Link, chain(true)), chain('true'));
});

t.test('beside z.unknown(), the other side of a pipe decodes and filters', async (t) => {
  t.strictSame(fromStandardSchema(z.unknown().pipe(z.date())).validate(AT), new Date(AT));
  const Row = z.object({ id: z.int() }).pipe(z.unknown());
  t.strictSame(write(Row, { id: 1, hash: 'secret' }), { id: 1 });
});

t.test('an output that may be undefined is left out, however it is wrapped', async (t) => {
  const Row = z.object({
    a: z.unknown().readonly(),
    b: z.union([z.string(), z.undefined()]).nullable(),
    c: z.lazy(() => z.any()),
    d: z.string().optional().pipe(z.any()),
  });
  t.strictSame(write(Row, { a: undefined, b: undefined, c: undefined, d: undefined }), {});
});

t.test('a refined null can be sent', async (t) => {
  t.strictSame(write(z.object({ a: z.null().refine(() => true) }), { a: null }), { a: null });
});

t.test('readOnly holds for other keys, and in a member whose tag is replaced', async (t) => {
  const owner = z.string().meta({ readOnly: true }).optional();
  const read = (schema, value) => fromStandardSchema(schema).validate(value);
  t.strictSame(read(z.object({ a: z.int() }).catchall(owner), { a: 1, b: 'me' }), { a: 1 });
  for (const tag of [
    z.preprocess((text) => text.toLowerCase(), z.literal('a')),
    z.literal('a').catch(({ issues }) => issues && 'a'),
  ]) {
    const Either = z.union([z.object({ tag, owner }), z.object({ tag: z.literal('b') })]);
    t.strictSame(read(Either, { tag: 'A', owner: 'me' }), { tag: 'a' });
  }
});

t.test('an intersection with a codec sends both sides', async (t) => {
  const Size = z.codec(z.object({ size: z.string() }), z.object({ size: z.int() }), {
    decode: ({ size }) => ({ size: Number(size) }),
    encode: ({ size }) => ({ size: String(size) }),
  });
  const Both = z.intersection(Size, z.object({ id: z.int() }));
  t.strictSame(write(Both, { size: 2, id: 1, hash: 'secret' }), { size: '2', id: 1 });
});

t.test("a whole schema's one-way mark holds when it is a field of a Stipule object", async (t) => {
  const Account = nested({
    id: fromStandardSchema(z.int().meta({ readOnly: true })),
    password: fromStandardSchema(z.string().meta({ writeOnly: true })),
    codes: fromStandardSchema(z.array(z.string().meta({ writeOnly: true }))),
    pin: fromJsonSchema({ type: 'string', writeOnly: true }),
  });
  const secrets = { password: 'a', codes: ['b'], pin: 'c' };
  t.strictSame(Account.validate({ id: 1, ...secrets }), secrets);
  t.equal(serializer(Account).text({ id: 1, ...secrets }), '{"id":1}');
  t.strictSame(Object.keys(toJsonSchema(Account, { io: 'output' }).properties), ['id']);
});
