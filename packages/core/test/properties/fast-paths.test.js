import { deepStrictEqual, equal } from 'node:assert/strict';
import { date, list, nested, number, pattern, string } from '@stipule/core';
import fc from 'fast-check';
import t from 'tap';
import { holds } from '../support/seeded.js';
import { serializersOf } from '../support/writers.js';

const many = (item) => fc.array(item, { minLength: 20, maxLength: 40 });

function assertWritten(schema, value) {
  const json = JSON.stringify(value);
  for (const write of serializersOf(schema)) {
    equal(write.text(value), json);
    deepStrictEqual(write(value), Buffer.from(json));
  }
}

const UNITS = [
  ...'ab !#[]\\"\n\0\x1f\x7f\x80\u07ff\u0800\u2028\ud7ff\ue000\uffff😀',
  '\udc00',
  '\ud800',
];
const texts = fc.oneof(
  fc.string({ unit: fc.constantFrom(...UNITS) }),
  fc.string({ unit: 'binary-ascii', maxLength: 20, size: 'max' }),
  fc.string({ unit: 'binary' }),
);
const Texts = list(string());

holds(t, 'text is written as JSON.stringify does', 500, [many(texts)], (values) =>
  assertWritten(Texts, values),
);

const repeated = fc
  .tuple(texts, fc.constantFrom(1, 8, 50, 60, 200, 3000))
  .map(([text, times]) => text.repeat(times));

holds(t, 'long text is whole across the end of the buffer', 40, [many(repeated)], (values) =>
  assertWritten(Texts, values),
);

const afterAscii = fc.tuple(fc.nat(150), texts).map(([count, text]) => 'a'.repeat(count) + text);

holds(t, 'text is whole between long stretches of ASCII', 300, [many(afterAscii)], (values) =>
  assertWritten(Texts, values),
);

holds(t, 'any text can be a key', 200, [fc.array(fc.oneof(texts, repeated))], (keys) => {
  const entries = (value) => Object.fromEntries(keys.map((key) => [key, value]));
  assertWritten(nested(entries(number())), entries(1));
});

const Numbers = list(number());
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const nearShort = fc
  .tuple(fc.integer(), fc.nat(6), fc.constantFrom(-2, -1, 0, 1, 2))
  .map(([digits, places, steps]) => (digits / 10 ** places) * (1 + steps * Number.EPSILON));
const mantissas = fc.noBias(fc.bigInt(2n ** 52n, 2n ** 53n - 1n)).map(Number);
const everyday = fc
  .tuple(mantissas, fc.noBias(fc.integer({ min: -72, max: 1 })), fc.constantFrom(1, -1))
  .map(([mantissa, exponent, sign]) => sign * mantissa * 2 ** exponent);
const rounded = fc
  .tuple(everyday, fc.noBias(fc.integer({ min: 1, max: 17 })))
  .map(([value, digits]) => Number(value.toPrecision(digits)));
const nearPower = fc
  .tuple(fc.constantFrom(2, 10), fc.integer({ min: -18, max: 31 }), fc.integer({ min: -4, max: 4 }))
  .map(([base, exponent, steps]) => base ** exponent * (1 + (steps * Number.EPSILON) / 2));

holds(
  t,
  'a number is written as JSON.stringify does',
  500,
  [many(fc.oneof(finite, nearShort, everyday, everyday.map(Math.round), rounded, nearPower))],
  (values) => assertWritten(Numbers, values),
);

const Dates = list(date());
const days = { min: new Date('0000-01-02'), max: new Date('9999-12-30'), noInvalidDate: true };
const dates = many(fc.noBias(fc.date(days)));

holds(t, 'a date is written as JSON.stringify does', 300, [dates], (values) =>
  assertWritten(Dates, values),
);

const offsets = fc.constantFrom('Z', '+00:00', '-00:30', '+05:45', '-23:59');

holds(t, 'a date is read as Date reads it', 300, [dates, offsets], (values, offset) => {
  const inputs = values.map((value) => value.toISOString().replace('Z', offset));
  deepStrictEqual(
    Dates.validate(inputs),
    inputs.map((input) => new Date(input)),
  );
});

const runs = fc.array(
  fc.tuple(
    fc.constantFrom('a', '-', '\\d', '\\w', '\\.', '[a-c]', '[^a]', '[\\w-]', '[\\--9]', '[+-\\/]'),
    fc.constantFrom('', '', '', '{3}', '{0}', '{2,9}', '{1,}', '?', '*'),
  ),
  { maxLength: 4 },
);
const regexps = runs.map((parts) => new RegExp(`^${parts.flat().join('')}$`));
const withTexts = regexps.chain((regexp) =>
  fc.tuple(fc.constant(regexp), many(fc.stringMatching(regexp))),
);

holds(
  t,
  'a simple pattern judges near misses as its RegExp does',
  100,
  [withTexts],
  ([regexp, matching]) => {
    const schema = pattern(regexp);
    for (const text of matching) {
      for (const near of [
        text,
        text.slice(1),
        `${text}a`,
        `${text}\n`,
        `/${text.slice(1)}`,
        `${text.slice(0, -1)}:`,
      ]) {
        equal(schema.tryValidate(near), regexp.test(near), JSON.stringify(near));
      }
    }
  },
);
