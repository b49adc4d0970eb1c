import * as Schema from '@stipule/core';
import t from 'tap';
import { messagesOf, refuses } from '../support/modes.js';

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
  [union([email(), nil()]), 'x', 'format', 'value must be an email address'],
  [union([integer({ min: 1 }), me]), 0, 'min', 'value must be at least 1'],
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
];

for (const [schema, value, brief, message] of CASES) {
  t.test(`${JSON.stringify(value)}: ${message}`, async (t) => {
    const issues = await refuses(t, schema, value, brief, { written: true });
    t.equal(issues[0].message, message);
    t.throws(() => Schema.serializer(schema)(value), { issues: [{ message }] });
  });
}

/** Each: the schema, a value, the words for its choices, and the closest member's messages. */
const UNDECIDED = [
  [union([a, b]), {}, 'an object with a or an object with b', ['a is required']],
  [union([a, b]), { b: 1 }, 'an object with a or an object with b', ['b must be a string']],
  [
    union([union([a, b]), c, nil()]),
    { c: 1 },
    'an object with a, an object with b, an object with c or null',
    ['c must be a string'],
  ],
  [
    union([a, nested({ a: string(), b: string(), c: string() })]),
    { a: 'x', b: 'x' },
    'an object with a or an object with b and c and a',
    ['c is required'],
  ],
  [
    union([ofValue(integer()), ofValue(boolean())]),
    { v: 'x' },
    'an object with v (an integer) or an object with v (a boolean)',
    ['v must be an integer'],
  ],
  [
    union([list(integer()), list(boolean())]),
    [true, 'x'],
    'a list holding an integer or a list holding a boolean',
    ['value[1] must be a boolean'],
  ],
  [
    union([integer({ max: 0 }), integer({ min: 9 }), me]),
    5,
    'an integer (max 0), an integer (min 9) or "me"',
    ['value must be at most 0'],
  ],
  [
    union([me, string({ minLength: 3 })]),
    'x',
    '"me" or a string (minLength 3)',
    ['value must have at least 3 characters'],
  ],
];

for (const [schema, value, choices, closest] of UNDECIDED) {
  t.test(`${JSON.stringify(value)} is told of ${choices}`, async (t) => {
    const expected = [`value must be ${choices}`, ...closest];
    t.strictSame(messagesOf(schema, value), expected);
    const { issues } = t.throws(() => Schema.serializer(schema)(value), Schema.SchemaError);
    t.strictSame(
      issues.map(({ message }) => message),
      expected,
    );
  });
}

t.test('a recursive union names its choices once, where the value goes wrong', async (t) => {
  const Filter = union([nested({ not: lazy(() => Filter) }), nested({ id: integer() })]);
  const issues = ['not/not: union', 'not/not/id: type'];
  await refuses(t, Filter, { not: { not: { id: 'x' } } }, issues, { written: true });
});

t.test('each wrong item of a list counts as one issue', async (t) => {
  const { issues } = list(union([uuid(), integer()])).check(Array(500).fill('x'));
  t.equal(issues.length, 100);
});

t.test('tags that come as text are taken in turn too', async (t) => {
  const member = (version, kind) => nested({ version: literal(version), kind: oneOf(kind) });
  const schema = union([member(1, [1, 2]), member(1, [3]), member(2, [1])]);
  const [issue] = schema.check({ version: '1', kind: '9' }, { text: 'fields' }).issues;
  t.equal(issue.message, 'kind must be one of 1, 2, 3');
});

t.test('the params hold the choices', async (t) => {
  t.strictSame(union([uuid(), me]).check('x').issues[0].params, {
    expected: 'a UUID or "me"',
    choices: [
      { code: 'type', params: { expected: 'a UUID', type: 'uuid' } },
      { code: 'literal', params: { literal: 'me' } },
    ],
  });
});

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
