import * as S from '@stipule/core';
import { OpenAPI, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { converts, INTEGER, judges, NUMBER, object, STRING, unsaid } from './support/expected.js';

const formatted = (format) => ({ type: 'string', format });
const NOT_NULL = { not: { type: 'null' } };
const WHOLE_TEXT = { type: 'string', pattern: '^-?\\d+$' };
const BYTE = { type: 'integer', minimum: 0, maximum: 255 };
const even = S.defineKind({
  module: 'test',
  name: 'even',
  parse: (value, { report }) => (value % 2 === 0 ? value : report('must be even')),
});

/** The schema, its JSON Schema for input, and that for output where it differs. */
const KINDS = {
  any: [S.any(), {}],
  unknown: [S.unknown(), {}],
  mixed: [S.mixed(), NOT_NULL],
  never: [S.never(), { not: {} }],
  nil: [S.nil(), { type: 'null' }],
  string: [S.string(), STRING],
  number: [S.number(), NUMBER],
  integer: [S.integer(), INTEGER],
  boolean: [S.boolean(), { type: 'boolean' }],
  bigint: [S.bigint(), { anyOf: [{ ...WHOLE_TEXT, maxLength: 4096 }, INTEGER] }, WHOLE_TEXT],
  literal: [S.literal('a'), { type: 'string', const: 'a' }],
  oneOf: [S.oneOf(['a', null]), { type: ['string', 'null'], enum: ['a', null] }],
  'oneOf of several types': [S.oneOf(['a', 1]), { enum: ['a', 1] }],
  pattern: [S.pattern(/^a+$/), { type: 'string', pattern: '^a+$' }],
  nested: [S.nested({ a: S.string() }), object({ a: STRING })],
  list: [S.list(S.string()), { type: 'array', items: STRING }],
  tuple: [
    S.tuple([S.string()]),
    { type: 'array', prefixItems: [STRING], items: false, minItems: 1, maxItems: 1 },
  ],
  'tuple with a rest': [
    S.tuple([S.string()], { rest: S.number() }),
    { type: 'array', prefixItems: [STRING], items: NUMBER, minItems: 1 },
  ],
  record: [
    S.record(S.string({ maxLength: 2 }), S.number()),
    { type: 'object', propertyNames: { ...STRING, maxLength: 2 }, additionalProperties: NUMBER },
  ],
  union: [S.union([S.string(), S.number()]), { anyOf: [STRING, NUMBER] }],
  lazy: [S.lazy(() => S.string()), STRING],
  instanceOf: [S.instanceOf(Map), unsaid(NOT_NULL, 'Must be an instance of a class.')],
  codec: [
    S.codec(S.string(), { decode: (text) => text.split(','), encode: String }),
    unsaid(STRING, 'Must be a value that the server can decode.'),
    STRING,
  ],
  allOf: [
    S.allOf([S.nested({ a: S.string() }), S.nested({ b: S.number() })]),
    { allOf: [object({ a: STRING }), object({ b: NUMBER })] },
  ],
  noneOf: [
    S.noneOf([S.string()]),
    { not: STRING },
    unsaid(
      { 'x-jsonschema-allOf': [{ not: STRING }] },
      'Before it is written, must satisfy x-jsonschema-allOf.',
    ),
  ],
  conditional: [
    S.conditional({ if: S.string(), then: S.email(), else: S.number() }),
    { if: STRING, then: formatted('email'), else: NUMBER },
    { anyOf: [formatted('email'), NUMBER] },
  ],
  email: [S.email(), formatted('email')],
  uuid: [S.uuid(), formatted('uuid')],
  hostname: [S.hostname(), formatted('hostname')],
  url: [
    S.url(),
    unsaid(
      { ...formatted('uri'), pattern: '^(?:[hH][tT][tT][pP]|[hH][tT][tT][pP][sS]):' },
      'Must have a host and port that a browser can read.',
    ),
  ],
  'url of any protocol': [S.url({ protocols: 'any' }), formatted('uri')],
  bytes: [
    S.bytes(),
    {
      type: 'string',
      contentEncoding: 'base64',
      pattern: '^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$',
    },
  ],
  date: [S.date(), formatted('date-time')],
  dateISO: [S.dateISO(), formatted('date')],
  timeISO: [S.timeISO(), formatted('time')],
  datetimeISO: [S.datetimeISO(), formatted('date-time')],
  ip: [
    S.ip({ version: 4 }),
    { anyOf: [formatted('ipv4'), { type: 'array', items: BYTE, minItems: 4, maxItems: 4 }] },
    formatted('ipv4'),
  ],
  file: [S.file(), { type: 'string', minLength: 1, maxLength: 4096, pattern: '^[^\\x00]*$' }],
  'a custom kind': [even(), unsaid(NOT_NULL, 'Must be a valid even.')],
  'a custom kind with a schema': [
    S.plugin(even(), OpenAPI({ schema: { type: 'integer', multipleOf: 2 } })),
    { type: 'integer', multipleOf: 2 },
  ],
};

for (const [name, [schema, input, output]] of Object.entries(KINDS)) {
  t.test(`${name} has its JSON Schema`, async (t) => converts(t, schema, input, output));
}

t.test('an integer is a safe one', async (t) => {
  judges(t, S.integer(), [2 ** 53 - 1, 1 - 2 ** 53], [2 ** 53, -(2 ** 53), 1.5]);
});

t.test('a tuple may lack its optional last items', async (t) => {
  const schema = S.tuple([S.string(), S.number({ optional: true })]);
  const bad = [[], [1], ['a', 'b'], ['a', 1, 1]];
  judges(t, schema, [['a'], ['a', 1]], bad, ['draft-2020-12', 'draft-07']);
});

t.test('the keys of a record are decoded from text', async (t) => {
  const targets = ['draft-2020-12', 'draft-07'];
  judges(t, S.record(S.integer(), S.any()), [{ 12: 0 }], [{ a: 0 }], targets);
  // Empty text is an absent key, whose entry is dropped.
  judges(t, S.record(S.never(), S.any()), [{}, { '': 0 }], [{ a: 0 }], targets);
});

t.test('closed members of allOf let in the keys of each other', async (t) => {
  const closed = (shape) => S.nested(shape, { unknownKeys: 'reject' });
  const schema = S.allOf([closed({ a: S.string() }), closed({ b: S.number() })]);
  judges(t, schema, [{ a: '', b: 1 }], [{ a: '' }, { a: '', b: 1, c: 1 }]);
});

t.test('merged objects that may be null may be written as null', async (t) => {
  const members = [S.nested({}), S.record(S.string(), S.any())];
  const schema = S.allOf(members.map((member) => member.with({ nullable: true })));
  t.strictSame(toJsonSchema(schema, { io: 'output' }).type, ['object', 'null']);
});

t.test("the server's folders, hosts and ranges stay out, but not that it has any", async (t) => {
  const cases = [
    [S.file({ baseDir: '/srv/hidden' }), 'Must be a path that the server permits.'],
    [
      S.file({ allow: ['hidden/*'], deny: ['*.hidden'] }),
      'Must be a path that the server permits.',
    ],
    [S.ip({ deny: ['10.77.0.0/16', 'private'] }), 'Must be an address that the server permits.'],
    [S.ip({ allow: ['10.77.0.0/16'] }), 'Must be an address that the server permits.'],
    [S.url({ deny: ['*.hidden.example'] }), 'Must have a host that the server permits.'],
    [
      S.url({ allow: ['hidden.example'], sensitive: true }),
      'Must have a host that the server permits.',
    ],
  ];
  for (const [schema, rule] of cases) {
    for (const io of ['input', 'output']) {
      const converted = toJsonSchema(schema, { io });
      t.ok(converted['x-stipule-rules'].includes(rule), rule);
      t.notMatch(JSON.stringify(converted), /hidden|10\.77|private/);
    }
  }
});

t.test('a client is told which hosts it may name', async (t) => {
  const { description } = toJsonSchema(S.url({ allow: ['*.example.com', 'example.org'] }));
  t.match(description, 'Must have a host that matches "*.example.com" or "example.org".');
});

t.test('a key that the members of an allOf give different types has none on output', async (t) => {
  const written = (first, second) => {
    const both = S.allOf([S.nested({ a: first }), S.nested({ a: second })]);
    return toJsonSchema(S.fromDatabase(both), { io: 'output' }).allOf[0].properties.a.type;
  };
  t.equal(written(S.string(), S.number()), undefined);
  t.equal(written(S.nested({ b: S.boolean() }), S.nested({ b: S.integer() })), undefined);
  t.equal(written(S.list(S.string()), S.list(S.number())), undefined);
  t.equal(written(S.number(), S.integer()), 'number');
});

t.test('a key that one member of an allOf leaves untyped has the type of the other', async (t) => {
  const User = S.nested({ name: S.string() });
  const Page = S.nested({ items: S.list(S.unknown()), meta: S.unknown() });
  const Users = S.nested({ items: S.list(User), meta: User });
  const written = (schema) => toJsonSchema(schema, { io: 'output' });
  t.strictSame(written(S.allOf([Page, Users])), { allOf: [written(Page), written(Users)] });
});
