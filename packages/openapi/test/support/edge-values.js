import { reflection } from '@stipule/core';

// Formatted values are ones on which ajv-formats and the RFCs agree.

const TEXTS = [
  '',
  'a',
  'b',
  'A',
  'ab',
  'abc',
  'abcd',
  ' a ',
  'aA',
  '1',
  '12',
  'a\nb',
  '\n',
  '😀',
  '😀a',
  'é',
  '<b',
  'a-b',
  '\u0001',
];
const NUMBERS = [-1, 0, 1, 1.5, 2, 2.5, 3, 6, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), 1e20];
const INSTANTS = [
  '2020-01-01T00:00:00Z',
  '2019-12-31T23:59:59.999Z',
  '2024-02-29t12:00:00+02:00',
  '2023-02-29T12:00:00Z',
  '2020-01-01',
  '2020-01-01T09:30',
  '2020-01-01T09:30:15.5',
  '2020-01-01 09:30+02',
  '2020-02-30T09:30',
  ' 2020-01-01T00:00:00Z ',
];

const BY_KIND = {
  string: TEXTS,
  pattern: TEXTS,
  file: [...TEXTS, '../a', 'a.key', 'a\0'],
  number: [...NUMBERS, '1', ' 2.5 ', '1e0', '0x1'],
  integer: [...NUMBERS, '2', '2.5'],
  even: NUMBERS,
  boolean: [true, false, true, false, 'yes', 'OFF', '1', 'maybe'],
  bigint: ['0', '2', '-1', '+3', ' 1', '1.0', 1, 2, 2 ** 53, '9'.repeat(30)],
  date: INSTANTS,
  datetimeISO: INSTANTS,
  dateISO: ['2020-01-01', '2024-02-29', '2023-02-29', '2020-1-1'],
  timeISO: [
    '12:00:00Z',
    '23:59:60Z',
    '08:30:00.5+02:00',
    '24:00:00Z',
    '12:00:00',
    '09:30',
    '09:60',
  ],
  email: [
    'a@example.com',
    'A.b@example.org',
    ' a@example.com',
    'a..b@example.com',
    'post@bücher.example',
    'jörg@example.com',
  ],
  uuid: [
    '123e4567-e89b-12d3-a456-426614174000',
    'ABCDEF01-0000-0000-0000-00000000000b',
    '123e4567',
  ],
  hostname: ['example.com', 'a', 'ab', '-a', 'a_b'],
  url: [
    'https://example.com/a',
    'HTTP://example.com',
    'mailto:a@example.com',
    'redis://example.com',
    '/a',
    'http://example.com:99999',
    'http://a b',
    'https://example.com/?page[size]=5|6',
    'https://example.com/Zürich',
  ],
  ip: [
    '10.0.0.1',
    '192.0.2.1',
    '2001:db8::1',
    '::ffff:192.0.2.1',
    '10.0.0',
    ' 10.0.0.1',
    [192, 0, 2, 1],
    [256, 0, 0, 1],
    [1, 0, 0, 0, 0, 0, 0, 65535],
    Array(16).fill(1),
  ],
  bytes: ['', 'AA==', 'AAA=', 'AAAA', 'AAAAAA==', 'AA', 'A==='],
  codec: TEXTS,
};

const ANY = [
  null,
  null,
  '',
  [],
  {},
  true,
  false,
  0,
  1,
  2.5,
  'a',
  'b',
  'abc',
  '1',
  'a@example.com',
  [1],
  ['a'],
  [1, 1],
  { a: 1 },
  { a: 'a' },
];
const KEYS = ['a', 'b', 'c', 'A', 'ab', '1', '01', '', ' a ', 'true', '😀'];

/** Numbers from 0 to 1, the same for the same seed. */
function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A maker of JSON values that mostly fit a schema, or just fail to. */
export function edgeValues(seed) {
  const random = randomNumbers(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const several = (make) => Array.from({ length: pick([0, 1, 1, 2, 2, 3]) }, make);

  function sample(schema, depth) {
    const options = reflection.getOptions(schema);
    if (depth > 8 || random() < 0.1) return pick(ANY);
    if (options.conditions) return sample(pick(reflection.getBranches(schema)), depth + 1);
    if (Array.isArray(options.allow) && options.allow.length > 0 && random() < 0.5) {
      return pick(options.allow);
    }
    const children = [...reflection.getChildren(schema)];
    const values = children.map(({ value }) => value);
    const inner = (child) => (child ? sample(child, depth + 1) : pick(ANY));
    const kind = reflection.getValidatorName(schema);
    switch (kind) {
      case 'literal':
      case 'oneOf': {
        const constant = pick(values) ?? null;
        return typeof constant === 'bigint' || random() < 0.15 ? String(constant) : constant;
      }
      case 'list':
        return several(() => inner(values[0]));
      case 'tuple':
        return [...values, values.at(-1)]
          .slice(0, values.length + pick([-1, 0, 0, 0, 1]))
          .map(inner);
      case 'record':
        return Object.fromEntries(
          several(() => [random() < 0.5 ? pick(KEYS) : String(inner(values[0])), inner(values[1])]),
        );
      case 'nested':
        return Object.fromEntries([
          ...(random() < 0.3 ? [[pick(KEYS), inner(pick(options.patterns ?? [])?.[1])]] : []),
          ...children.filter(() => random() < 0.85).map(({ key, value }) => [key, inner(value)]),
        ]);
      case 'allOf': {
        const parts = values.map(inner);
        return parts.every((part) => part?.constructor === Object)
          ? Object.assign({}, ...parts)
          : pick(parts);
      }
      default:
        return kind in BY_KIND ? pick(BY_KIND[kind]) : inner(pick(values));
    }
  }

  return (schema) => structuredClone(sample(schema, 0));
}
