import { createSchema, url } from '@stipule/core';
import t from 'tap';

const when = { $strict: { schema: 'boolean', required: true, allow: [true] } };
const context = { strict: true };

// Each has options that code may not set, a value that they refuse, and the issue's code.
const STORED = [
  ['url', { deny: ['link-local'] }, 'http://link-local/', 'deny'],
  ['file', { deny: ['a\\b', 'c'] }, 'c', 'deny'],
  ['datetimeISO', { max: 20 }, '2020-01-01T09:00:00.5Z', 'maxLength'],
];

t.test('a stored schema can be copied, with options that code could not set', async (t) => {
  for (const [schema, options, value, code] of STORED) {
    for (const definition of [options, { conditions: [{ when, then: options }] }]) {
      const copy = createSchema({ schema, ...definition }).with({ optional: true });
      const codes = copy.check(value, { context }).issues.map((issue) => issue.code);
      t.strictSame(codes, [code], schema);
    }
  }
});

t.test('in code, such an option is refused in a condition too', async (t) => {
  const conditions = [{ when: { $strict: { allow: [true] } }, then: { deny: ['link-local'] } }];
  t.throws(() => url({ conditions }), { code: 'STIPULE_INVALID_OPTION', message: /"linklocal"/ });
});
