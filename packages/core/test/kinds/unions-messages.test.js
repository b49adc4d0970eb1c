import * as Schema from '@stipule/core';
import t from 'tap';
import { refuses } from '../support/modes.js';

const { boolean, email, integer, lazy, list, literal, nested, nil, oneOf, string, union, uuid } =
  Schema;

const me = literal('me');
const tagged = (event, action, shape) =>
  nested({ event: literal(event), action: literal(action), ...shape });
const Issues = [tagged('issue', 'opened', { title: string() }), tagged('issue', 'closed')];
const Hook = union([...Issues, tagged('pull', 'opened'), tagged('pull', 'merged')]);
const UniqueActions = union([...Issues, tagged('push', 'sent')]);
const Nested = union([
  union(Issues),
  lazy(() => union([tagged('pull', 'opened'), tagged('pull', 'merged')])),
]);
const [a, b, c] = ['a', 'b', 'c'].map((key) => nested({ [key]: string() }));
const ofValue = (schema) => nested({ v: schema });

/** Each: the schema, a value, its one issue, and that issue's message. */
const CASES = [
  [union([integer(), me]), 'you', 'union', 'value must be an integer or "me"'],
  [union([integer(), me]), 1.5, 'union', 'value must be an integer or "me"'],
  [union([uuid(), email()]), 'you', 'union', 'value must be a UUID or an email address'],
  [union([uuid(), integer()]), 'you', 'union', 'value must be a UUID or an integer'],
  [
    union([union([uuid(), me]), lazy(() => integer())]),
    'x',
    'union',
    'value must be a UUID, "me" or an integer',
  ],
  [
    union([integer({ nullable: true }), me]),
    'x',
    'union',
    'value must be an integer, "me" or null',
  ],
  [union([email(), nil()]), 'x', 'format', 'value must be an email address or null'],
  [union([integer({ min: 1 }), me]), 0, 'min', 'value must be at least 1 or "me"'],
  [
    union([string({ minLength: 3 }), me]),
    'x',
    'minLength',
    'value must have at least 3 characters, or be "me"',
  ],
  [
    union([integer({ max: 0 }), integer({ min: 9 })]),
    5,
    'max',
    'value must be at most 0 or at least 9',
  ],
  [union([integer(), literal('me', { typeError: 'Say me' })]), 'x', 'literal', 'Say me'],
  [union([integer(), me], { typeError: 'An id, please' }), 'x', 'union', 'An id, please'],
  [
    nested({ id: union([integer(), me], { label: 'User' }) }),
    { id: 'x' },
    'id: union',
    'User must be an integer or "me"',
  ],
  [
    union([uuid(), literal('key', { sensitive: true })]),
    'x',
    'union',
    'value must be a UUID or an allowed value',
  ],

  ...[Hook, UniqueActions, Nested].flatMap((schema) => [
    [
      schema,
      { event: 'issue', action: 'x' },
      'action: union',
      'action must be one of "opened", "closed"',
    ],
    [schema, { event: 'issue', action: 'opened' }, 'title: required', 'title is required'],
    [schema, { event: 'issue' }, 'action: required', 'action is required'],
  ]),
  [
    Hook,
    { event: 'issue', action: 'merged' },
    'action: union',
    'action must be one of "opened", "closed"',
  ],
  [
    UniqueActions,
    { event: 'issue', action: 'sent' },
    'action: union',
    'action must be one of "opened", "closed"',
  ],
  [Hook, { event: 'x', action: 'opened' }, 'event: union', 'event must be one of "issue", "pull"'],
  [
    UniqueActions,
    { event: 'x', action: 'sent' },
    'event: union',
    'event must be one of "issue", "push"',
  ],
  [
    union([...Issues, nested({ event: string(), id: integer() })]),
    { event: 'x' },
    'id: required',
    'id is required',
  ],
  [union([ofValue(me), ofValue(uuid())]), { v: 'x' }, 'v: union', 'v must be "me" or a UUID'],

  [union([a, b]), {}, 'union', 'value must have a or b'],
  [union([a, nested({ b: string(), c: string() })]), {}, 'union', 'value must have a, or b and c'],
  [union([union([a, b]), c]), {}, 'union', 'value must have a, or b, or c'],
  [union([a, b, nil()]), {}, 'union', 'value must have a or b'],
  [union([a, b]), { b: 1 }, 'b: type', 'b must be a string'],
  [union([a, nested({ a: string(), b: string() })]), {}, 'a: required', 'a is required'],
  [
    union([ofValue(integer()), ofValue(boolean())]),
    { v: 'x' },
    'v: union',
    'v must be an integer or a boolean',
  ],
  [
    union([list(integer()), list(boolean())]),
    ['x'],
    '0: union',
    'value[0] must be an integer or a boolean',
  ],
  [
    union([a, b]),
    { a: 1, b: 1 },
    'union',
    'value must fit one of its forms: a must be a string; or b must be a string',
  ],
];

for (const [schema, value, brief, message] of CASES) {
  t.test(`${JSON.stringify(value)}: ${message}`, async (t) => {
    const issues = await refuses(t, schema, value, brief, { written: true });
    t.equal(issues[0].message, message);
    t.throws(() => Schema.serializer(schema)(value), { issues: [{ message }] });
  });
}

t.test('what every member lacks is an issue of its own', async (t) => {
  const schema = union([
    nested({ id: integer(), a: string() }),
    nested({ id: integer(), b: string() }),
  ]);
  await refuses(t, schema, {}, ['id: required', 'union']);
});

t.test('tags that come as text are taken in turn too', async (t) => {
  const member = (version, kind) => nested({ version: literal(version), kind: oneOf(kind) });
  const schema = union([member(1, [1, 2]), member(1, [3]), member(2, [1])]);
  const [issue] = schema.check({ version: '1', kind: '9' }, { text: 'fields' }).issues;
  t.equal(issue.message, 'kind must be one of 1, 2, 3');
});

t.test('the params hold the choices', async (t) => {
  t.match(union([uuid(), me]).check('x').issues[0].params.choices, [
    { code: 'format', params: { format: 'uuid' } },
    { code: 'literal', params: { literal: 'me' } },
  ]);
  t.strictSame(union([a, b]).check({}).issues[0].params, {
    alternatives: [
      [{ path: ['a'], code: 'required', params: {} }],
      [{ path: ['b'], code: 'required', params: {} }],
    ],
  });
});

const messagesOf = (schema, value) => schema.check(value).issues.map(({ message }) => message);

t.test('a right tag in an inner object or a tuple is never called wrong', async (t) => {
  const event = (type, fields) =>
    Schema.nested({ meta: Schema.nested({ type: Schema.literal(type) }), ...fields });
  const Event = Schema.union([
    event('a', { x: Schema.integer(), y: Schema.integer() }),
    event('b', {}),
  ]);
  t.strictSame(messagesOf(Event, { meta: { type: 'a' } }), ['x is required', 'y is required']);
  t.strictSame(messagesOf(Event, { meta: { type: 'c' } }), ['type must be one of "a", "b"']);
  const Step = Schema.union([
    Schema.tuple([Schema.literal('move'), Schema.integer(), Schema.integer()]),
    Schema.tuple([Schema.literal('say'), Schema.string(), Schema.string()]),
  ]);
  const pathsOf = (value) => Step.check(value).issues.map(({ path }) => path);
  t.strictSame(pathsOf(['move', 'a', 'b']), [[1], [2]]);
  t.match(messagesOf(Step, ['jump', 1, 2]), [/must be one of "move", "say"$/]);
});

t.test('a broken constraint also names the members of other types', async (t) => {
  const all = Schema.literal('all');
  const limit = (...members) => Schema.nested({ limit: Schema.union([...members, all]) });
  t.strictSame(messagesOf(limit(Schema.integer({ min: 1 })), { limit: 0 }), [
    'limit must be at least 1 or "all"',
  ]);
  t.strictSame(messagesOf(limit(Schema.integer({ min: 2, multipleOf: 2 })), { limit: 1 }), [
    'limit must be at least 2 or "all"',
    'limit must be a multiple of 2',
  ]);
  t.match(messagesOf(limit(Schema.integer({ min: 1 }), Schema.literal(-1)), { limit: 0 }), [
    /-1 or "all"$/,
  ]);
});
