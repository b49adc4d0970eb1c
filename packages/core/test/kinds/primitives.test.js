import t from 'tap';
import {
  any,
  bigint,
  boolean,
  date,
  integer,
  lazy,
  list,
  literal,
  mixed,
  nested,
  never,
  nil,
  number,
  oneOf,
  string,
  tuple,
  union,
  unknown,
} from '@stipule/core';
import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const written = { written: true };
const coerce = { coerce: true };

t.test('any and unknown take every value and null, but not absence', async (t) => {
  for (const schema of [any(), unknown()]) {
    await acceptsAll(t, schema, [null, 0, '', false, [1, { deep: [] }], new Date(0), 7n]);
    await refuses(t, schema, undefined, 'required', written);
  }
});

t.test('mixed takes anything but null, and is optional', async (t) => {
  await acceptsAll(t, mixed(), [undefined, 0, '', {}]);
  await refuses(t, mixed(), null, 'nullable', written);
});

t.test('never fails only for a value that is present', async (t) => {
  const schema = nested({ legacy: never() });
  await accepts(t, schema, {});
  await refusesAll(t, schema, [{ legacy: 0 }, { legacy: '' }], 'legacy: type', written);
  await refuses(t, schema, { legacy: null }, 'legacy: nullable', written);
});

t.test('nil takes null alone', async (t) => {
  await accepts(t, nil(), null);
  await refusesAll(t, nil(), [0, '', 'null'], 'type', written);
  await refuses(t, nil(), undefined, 'required', written);
});

t.test('a boolean is true or false', async (t) => {
  await acceptsAll(t, boolean(), [true, false]);
  await refusesAll(t, boolean(), [0, 1, 'true', new Boolean(true)], 'type', written);
});

t.test('a number is finite', async (t) => {
  await acceptsAll(t, number(), [0, -0, -1.5, 1e300, 5e-324]);
  await refusesAll(t, number(), [NaN, Infinity, -Infinity, '1', 1n, [1]], 'type', written);
});

t.test('an integer is safe', async (t) => {
  await acceptsAll(t, integer(), [0, -3, 2 ** 53 - 1, -(2 ** 53 - 1)]);
  await refusesAll(t, integer(), [0.5, 2 ** 53, -(2 ** 53), '1'], 'type', written);
});

t.test('bounds hold at their edges, for every ordered kind', async (t) => {
  for (const [kind, from] of [
    [number, Number],
    [integer, Number],
    [bigint, BigInt],
    [date, (time) => new Date(time)],
  ]) {
    const closed = kind({ min: from(10), max: from(20) });
    await acceptsAll(t, closed, [from(10), from(20)]);
    await refuses(t, closed, from(9), 'min', written);
    await refuses(t, closed, from(21), 'max', written);

    const open = kind({ exclusiveMin: from(10), exclusiveMax: from(20) });
    await acceptsAll(t, open, [from(11), from(19)]);
    await refuses(t, open, from(10), 'exclusiveMin', written);
    await refuses(t, open, from(20), 'exclusiveMax', written);

    const mistake = { code: 'STIPULE_INVALID_OPTION' };
    t.throws(() => kind({ min: from(2), max: from(1) }), mistake);
    t.throws(() => kind({ exclusiveMin: from(1), max: from(1) }), mistake);
    t.throws(() => kind({ min: 'soon' }), mistake);
  }
});

t.test('multipleOf counts in decimals', async (t) => {
  await acceptsAll(t, number({ multipleOf: 0.01 }), [0, 0.07, 0.29, -19.99, 1e21]);
  await refusesAll(
    t,
    number({ multipleOf: 0.01 }),
    [0.071, 0.1 + 0.2, 1e-9],
    'multipleOf',
    written,
  );
  await acceptsAll(t, integer({ multipleOf: 15 }), [0, -45]);
  await refuses(t, integer({ multipleOf: 15 }), 50, 'multipleOf', written);
  await accepts(t, number({ multipleOf: 1000 }), 1e30);
  t.throws(() => number({ multipleOf: 0 }), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('a bigint is read from three types, and written as text', async (t) => {
  await accepts(t, bigint(), 2n ** 70n, { json: '"1180591620717411303424"' });
  await accepts(t, bigint(), '-9007199254740993', { output: -9007199254740993n });
  await accepts(t, bigint(), 12, { output: 12n, json: '"12"' });
  const wrong = ['', ' 1', '0x10', '1.0', '1e3', 1.5, 2 ** 53, true, '9'.repeat(4097)];
  await refusesAll(t, bigint(), wrong, 'type', written);
  await refuses(t, bigint({ max: '9007199254740992' }), '9007199254740993', 'max');
});

t.test('a date is read from a Date or RFC 3339 text', async (t) => {
  const output = new Date(Date.UTC(2024, 1, 29, 8, 15));
  for (const input of [output, '2024-02-29T08:15:00Z', '2024-02-29t09:45:00.000+01:30']) {
    await accepts(t, date(), input, { output, json: '"2024-02-29T08:15:00.000Z"' });
  }
  t.not(date().validate(output), output, 'the output is a Date of its own');
  const wrong = ['2023-02-29T08:15:00Z', '2024-02-29T08:15:00', '2024-02-29', 'today', 0];
  await refusesAll(t, date(), [...wrong, new Date(NaN), new Date(8e15)], 'type', written);
});

t.test('a string is a string', async (t) => {
  await acceptsAll(t, string(), ['', ' padded ', '\0', '\ud83d']);
  await refusesAll(t, string(), [1, true, ['a'], new String('a')], 'type', written);
});

t.test('lengths count code points', async (t) => {
  for (const schema of [string({ minLength: 2, maxLength: 3 }), string({ min: 2, max: 3 })]) {
    await acceptsAll(t, schema, ['ab', '🦊🦊', '🦊🦊🦊', '\ud83d\ud83d']);
    await refusesAll(t, schema, ['', 'a', '🦊'], 'minLength', written);
    await refusesAll(t, schema, ['abcd', '🦊🦊🦊a'], 'maxLength', written);
  }
  await accepts(t, string({ length: 2 }), '🦊a');
  await refusesAll(t, string({ length: 2 }), ['🦊', 'abc'], 'length', written);
  t.throws(() => string({ min: 3, max: 2 }), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('sanitizers clean a string', async (t) => {
  for (const [options, input, output] of [
    [{ makeString: true }, 12.5, '12.5'],
    [{ makeString: true }, false, 'false'],
    [{ makeString: true }, 7n, '7'],
    [{ trim: true }, '\t fern\n', 'fern'],
    [{ trim: false }, ' fern', ' fern'],
    [
      {
        replace: [
          ['-', ' '],
          [/(\d)/g, '<$1>'],
        ],
      },
      'a-1-2',
      'a <1> <2>',
    ],
    [{ lowerCase: true }, 'ÄRGER', 'ärger'],
    [{ upperCase: true }, 'moss', 'MOSS'],
    [{ lowerCase: 'first' }, 'MOSS', 'mOSS'],
    [{ upperCase: 'first', lowerCase: true }, 'éLAN', 'Élan'],
    [{ alphaNum: true, stripDisallowed: true }, 'a-1 b', 'a1b'],
    [{ hex: true, stripDisallowed: true }, 'C0:ff:ee!', 'C0ffee'],
    [{ allowControls: false, stripDisallowed: true }, 'a\0\tb\x7f', 'a\tb'],
    [{ noHTML: true, stripDisallowed: true }, 'a <b>bold</b> move', 'a bold move'],
  ]) {
    await accepts(t, string(options), input, { output });
  }
  await refusesAll(t, string({ makeString: true }), [{}, ['a'], NaN], 'type');
  await refuses(t, string({ trim: true, minLength: 1 }), '   ', 'minLength');
});

t.test('options restrict the characters of a string', async (t) => {
  for (const [options, good, bad] of [
    [{ alphaNum: true }, ['Ab9', ''], ['a b', 'é', 'a\n']],
    [{ hex: true }, ['09afAF'], ['0x1', 'g']],
    [{ allowControls: false }, ['a\tb\r\n'], ['\0', '\x1b[0m', '\x7f', '\x85']],
    [{ noHTML: true }, ['1 < 2 > 0'], ['<i>', 'a</p>']],
    [{ match: /^a/g }, ['ab', 'ab'], ['ba']],
    [{ match: [/a/, /b/] }, ['ba'], ['a', 'b']],
    [{ notMatch: /\s/y }, ['a'], [' ', ' ']],
    [{ notMatch: [/x/, /y/] }, ['z'], ['x', 'y']],
  ]) {
    await acceptsAll(t, string(options), good);
    await refusesAll(t, string(options), bad, Object.keys(options), written);
  }
});

t.test('coerce reads decimal text as a number', async (t) => {
  for (const [input, output] of [
    ['42', 42],
    ['-0.5', -0.5],
    ['+007', 7],
    ['1e3', 1000],
    [' 8 ', 8],
  ]) {
    await accepts(t, number(coerce), input, { output });
    await accepts(t, number(), input, { output, run: coerce });
  }
  const wrong = ['0x10', '0b1', '1,5', '1_000', 'Infinity', 'NaN', '1e999', ' ', true, [1]];
  await refusesAll(t, number(coerce), wrong, 'type');
  await refusesAll(t, integer(coerce), ['1.5', '9007199254740993'], 'type');
  await accepts(t, bigint(coerce), ' +12 ', { output: 12n });
});

t.test('coerce reads the usual words as a boolean', async (t) => {
  for (const input of ['true', '1', 'On', 'YES']) {
    await accepts(t, boolean(coerce), input, { output: true });
  }
  for (const input of ['FALSE', '0', 'off', 'No']) {
    await accepts(t, boolean(coerce), input, { output: false });
  }
  await refusesAll(t, boolean(coerce), ['y', '2', 'null', 1], 'type');
});

t.test('coerce reads a plain date as midnight UTC, and explains a lost plus', async (t) => {
  await accepts(t, date(coerce), '2031-07-04', { output: new Date('2031-07-04T00:00:00Z') });
  await refusesAll(t, date(coerce), ['2031-07-04T10:00:00', '2031-02-30', '1700000000'], 'type');
  t.match(messagesOf(date(coerce), '2031-07-04T10:00:00 02:00'), [/space.*%2B/]);
});

t.test("a node's coerce wins over the run's, and reaches its children", async (t) => {
  await refuses(t, number({ coerce: false }), '1', 'type', { run: coerce });
  await accepts(t, number(coerce), '1', { output: 1, run: { coerce: false } });
  const form = nested({ sizes: list(integer()), exact: integer({ coerce: false }) }, coerce);
  await accepts(t, form, { sizes: ['3'], exact: 1 }, { output: { sizes: [3], exact: 1 } });
  await refuses(t, form, { sizes: [], exact: '1' }, 'exact: type');
});

t.test(
  'under coerce, empty text is absent for all but a string, and no text is null',
  async (t) => {
    const form = nested({
      page: integer({ default: 1 }),
      from: date({ optional: true }),
      q: string(),
    });
    const input = { page: '', from: '', q: '' };
    await accepts(t, form, input, { output: { page: 1, q: '' }, run: coerce });
    await refuses(t, boolean(coerce), '', 'required');
    await refuses(t, number(coerce, { nullable: true }), 'null', 'type');
  },
);

t.test('under coerce, constants decode and a union tries its members in order', async (t) => {
  await accepts(t, oneOf([10, 25], coerce), '25', { output: 25 });
  await accepts(t, literal(true, coerce), 'yes', { output: true });
  await accepts(t, union([integer(), string()], coerce), '5', { output: 5 });
  await accepts(t, union([string(), integer()], coerce), '5');
  await accepts(t, union([integer({ min: 9 }), boolean()], coerce), '1', { output: true });
  await accepts(t, union([integer(), string()], coerce), '');
});

t.test('the message for a date names the plain form only where that is read', async (t) => {
  t.match(messagesOf(date(), 'soon', { coerce: true }), [/a date, such as 2026-01-31, or/]);
  t.notMatch(messagesOf(date(), 'soon'), [/a date, such as/]);
});

t.test('in text fields, a lone value is a list and a scalar is given once', async (t) => {
  const run = { text: 'fields' };
  await accepts(t, list(integer()), '4', { output: [4], run });
  await accepts(t, list(string()), 'a,b', { output: ['a,b'], run });
  t.strictSame(messagesOf(nested({ id: integer() }), { id: ['1', '2'] }, run), [
    'id must be given once',
  ]);
  const tree = union([integer(), list(lazy(() => tree))]);
  await refuses(t, tree, 'leaf', 'union', { run });
  const commas = { text: 'commas' };
  await accepts(t, list(integer()), ['1, 2', '3'], { output: [1, 2, 3], run: commas });
  await accepts(t, tuple([number(), number()]), '1.5,2', { output: [1.5, 2], run: commas });
  await accepts(t, string(), 'a,b', { run: commas });
});
