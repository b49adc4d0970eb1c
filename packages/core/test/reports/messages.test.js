import * as Schema from '@stipule/core';
import t from 'tap';

const { integer, nested, serializer, string } = Schema;

const Guest = nested({ name: string(), age: integer({ min: 18 }) });
const messages = ({ code, params, path }) =>
  code === 'min' ? `${path.at(-1)}: mindestens ${params.min}` : undefined;
const WORDED = ['name is required', 'age: mindestens 18'];
const textsOf = ({ issues }) => issues.map(({ message }) => message);

t.test('every call rewords its issues, and keeps those that get undefined', async (t) => {
  const wrong = { age: 3 };
  const thrown = { message: WORDED.join('; ') };
  t.strictSame(textsOf(Guest.check(wrong, { messages })), WORDED);
  t.strictSame(textsOf(await Guest.checkAsync(wrong, { messages })), WORDED);
  t.throws(() => Guest.validate(wrong, { messages }), thrown);
  await t.rejects(Guest.validateAsync(wrong, { messages }), thrown);
  t.throws(() => serializer(Guest)(wrong, { messages }), thrown);
  t.throws(() => Schema.cast(Guest, 1, { messages: ({ code }) => code }), { message: 'type' });
  const logged = [];
  serializer(Guest).text(wrong, { messages, onIssues: (issues) => logged.push(...issues) });
  t.strictSame(textsOf({ issues: logged }), WORDED);
});

t.test('it is called once for each issue, with the message that it would have', async (t) => {
  const seen = [];
  t.throws(
    () => Guest.validate({ name: 'a', age: 3 }, { messages: (one) => void seen.push(one) }),
    { name: 'SchemaError' },
  );
  t.strictSame(seen, [
    { path: ['age'], code: 'min', message: 'age must be at least 18', params: { min: 18 } },
  ]);
});

t.test('anything but a function that gives text is a mistake', async (t) => {
  const code = 'STIPULE_INVALID_OPTION';
  t.throws(() => Guest.check({}, { messages: { required: 'x' } }), { code, message: /function/ });
  t.throws(() => Guest.check({}, { messages: async () => 'x' }), { code, message: /a promise/ });
  t.throws(() => Guest.check({}, { messages: () => 1 }), { code, message: /number.*"required"/ });
});

t.test('rules.required() words a missing or null value, though it is not optional', async (t) => {
  const name = string({ tests: [Schema.rules.required({ message: 'Tell us your name' })] });
  for (const value of [{}, { name: null }]) {
    t.strictSame(
      nested({ name })
        .check(value)
        .issues.map(({ message }) => message),
      ['Tell us your name'],
    );
  }
});

t.test("a record's wrong key reads as a key, and a wrong value as a value", async (t) => {
  const Scores = Schema.record(string({ minLength: 2 }), integer());
  t.match(Scores.check({ x: 1 }).issues, [{ path: ['x'], message: /^key "x" must / }]);
  t.match(Scores.check({ xy: 'a' }).issues, [{ path: ['xy'], message: /^xy must be an integer$/ }]);

  const short = string({ maxLength: 2 });
  const twice = Schema.allOf([Schema.record(short, short), Schema.record(short, short)]);
  t.equal(twice.check({ abc: 'abc' }).issues.length, 2, 'a key and its value are no repeat');
  t.strictSame(
    Schema.record(short, short)
      .check({ abc: 'abc' })
      .issues.map(({ params }) => params),
    [{ maxLength: 2, key: true }, { maxLength: 2 }],
  );
});
