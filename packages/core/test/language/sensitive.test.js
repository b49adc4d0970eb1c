import { inspect } from 'node:util';
import * as Schema from '@stipule/core';
import t from 'tap';
import { accepts, messagesOf } from '../support/modes.js';

const { integer, list, literal, nested, rules, string, union } = Schema;

const SECRET = 'swordfish';
const sensitive = { sensitive: true };
const echo = { message: 'Got ${value}' };
const fails = (options = echo) => ({ tests: [Schema.test('never', () => false, options)] });
const always = (then) => ({ conditions: [{ when: { $any: { optional: true } }, then }] });

/** Schemas that refuse a value with the secret in it, and would show it if they could. */
const CASES = {
  'a template': [string(sensitive, fails()), SECRET],
  'a message function': [string(sensitive, fails({ message: (all) => inspect(all) })), SECRET],
  typeError: [integer(sensitive, { typeError: 'Got ${value}' }), SECRET],
  'a list of denied values': [string(sensitive, { tests: [['notOneOf', [SECRET]]] }), SECRET],
  'a negated rule': [string(sensitive, { tests: [['negate', ['is', SECRET]]] }), SECRET],
  'the expected value': [literal(SECRET, sensitive), 'guess'],
  'the allowed values': [string(sensitive, { allow: [SECRET] }), 'guess'],
  "a union's summary": [union([literal(SECRET, sensitive), integer()]), true],
  "a lazy's summary": [Schema.lazy(() => literal(SECRET, sensitive)), 'guess'],
  'the summary of oneOfType': [
    Schema.mixed({ tests: [rules.oneOfType([literal(SECRET, sensitive)])] }),
    'guess',
  ],
  'the summary of a sensitive union': [union([literal(SECRET), integer()], sensitive), true],
  "a parent's message": [list(nested({ key: string(sensitive) }), fails()), [{ key: SECRET }]],
  "a child's message": [nested({ key: string(fails()) }, sensitive), { key: SECRET }],
  'a field compared with it': [
    nested({ key: string(sensitive), again: string({ tests: [rules.different('key', echo)] }) }),
    { key: SECRET, again: SECRET },
  ],
  'another member of a union': [union([string(fails()), string(sensitive, { max: 1 })]), SECRET],
  'a schema that replaces it': [string(sensitive, always(string(fails()))), SECRET],
  'a derived object': [
    Schema.partial(nested({ key: string(sensitive, fails()) })),
    { key: SECRET },
  ],
};

for (const [place, [schema, input]] of Object.entries(CASES)) {
  t.test(`a secret stays out of ${place}`, async (t) => {
    const error = t.throws(() => schema.validate(input), Schema.SchemaError);
    t.notMatch(inspect(error, { depth: null, showHidden: true }), SECRET);
    t.notMatch(inspect(await schema.checkAsync(input), { depth: null }), SECRET);
    const written = t.throws(() => Schema.serializer(schema)(input), Schema.SchemaError);
    t.notMatch(inspect(written, { depth: null, showHidden: true }), SECRET);
  });
}

t.test("a secret's neighbour can still be shown", async (t) => {
  const schema = nested({ key: string(sensitive, fails()), user: string(fails()) });
  t.strictSame(messagesOf(schema, { key: SECRET, user: 'ada' }), ['Got [hidden]', 'Got ada']);
});

t.test('a sensitive value is still output, and written', (t) =>
  accepts(t, nested({ key: string(sensitive) }), { key: SECRET }),
);

t.test('a field that replaces a sensitive one must restate the option', async (t) => {
  const Login = nested({ pin: string(sensitive) });
  t.throws(() => Schema.extend(Login, { pin: string({ minLength: 4 }) }), {
    code: 'STIPULE_INVALID_ARGUMENT',
    message: /"pin" replaces a sensitive field/,
  });
  for (const options of [sensitive, { sensitive: false }, { writeOnly: true }]) {
    t.doesNotThrow(() => Schema.extend(Login, { pin: string(options) }));
  }
});
