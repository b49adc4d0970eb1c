import Default, * as Schema from '@stipule/core';
import t from 'tap';

const { SchemaError, cast, date, integer, list, nested, ref, string, test } = Schema;

const Booking = nested({ guests: integer({ min: 1 }), names: list(string({ minLength: 2 })) });

t.test('the default export has every named one', async (t) => {
  const { default: _, ...named } = Schema;
  t.strictSame({ ...Default }, named);
});

t.test('a validator is frozen, and shares its methods', async (t) => {
  t.ok(Object.isFrozen(Booking));
  t.equal(Booking.validate, string().validate);
});

t.test('an issue says where, which rule and what was expected', async (t) => {
  t.strictSame(Booking.check({ guests: 0, names: ['Al', 'B'] }).issues, [
    { path: ['guests'], code: 'min', message: 'guests must be at least 1', params: { min: 1 } },
    {
      path: ['names', 1],
      code: 'minLength',
      message: 'names[1] must have at least 2 characters',
      params: { minLength: 2 },
    },
  ]);
});

t.test('the error sums up its issues, and holds no given value', async (t) => {
  const error = t.throws(() => Booking.validate({ guests: 'plenty', names: [] }), SchemaError);
  t.equal(error.message, 'guests must be an integer');
  t.notMatch(JSON.stringify(error), 'plenty');
});

t.test('issues are reported up to maxIssues, which is 100', async (t) => {
  const count = (run) => list(string()).check(Array(150).fill(0), run).issues.length;
  t.strictSame([undefined, { maxIssues: 3 }, { maxIssues: Infinity }].map(count), [100, 3, 150]);
  t.throws(() => count({ maxIssues: 0 }), { code: 'STIPULE_INVALID_OPTION' });
});

t.test('cast fills, decodes and transforms, and judges nothing', async (t) => {
  const schema = nested({
    page: integer({ min: 1 }),
    sort: string({ default: ' Name ', trim: true, transforms: ['lowercase'], deny: ['name'] }),
    since: date({ tests: [test('never', async () => false)] }),
    missing: string(),
  });
  const output = cast(schema, { page: '0', since: '1970-01-01', other: 1 }, { coerce: true });
  t.strictSame(output, { page: 0, sort: 'name', since: new Date(0) });
  t.equal(cast(string({ default: 'Ada' })), 'Ada');
  t.equal(cast(string()), undefined);
  t.throws(() => cast(schema, { page: 'one' }), { issues: [{ path: ['page'], code: 'type' }] });
});

t.test('verify and precompile throw now what a first use would', async (t) => {
  const broken = nested({ end: integer({ min: ref('begin') }) });
  const calls = [
    Schema.verify,
    Schema.precompile,
    (schema) => Schema.serializer(schema).precompile(),
  ];
  for (const call of calls) {
    t.throws(() => call(broken), { code: 'STIPULE_UNKNOWN_REF' });
    t.equal(call(Booking), undefined);
  }
});

t.test('Standard Schema gives a value or issues, as a promise only for async steps', async (t) => {
  const { version, vendor, validate } = string({ trim: true })['~standard'];
  t.strictSame({ version, vendor }, { version: 1, vendor: 'stipule' });
  t.strictSame(validate(' a '), { value: 'a' });
  t.strictSame(
    validate(1).issues.map(({ path, message }) => ({ path, message })),
    [{ path: [], message: 'value must be a string' }],
  );
  const later = string({ tests: [test('short', async (text) => text.length < 2)] })['~standard'];
  t.type(later.validate('a'), Promise);
  t.strictSame(await later.validate('a'), { value: 'a' });
  t.match(await later.validate('ab'), { issues: [{ code: 'short' }] });
});

t.test(
  'a stored rule that does not apply is skipped with one warning, until warnings(false)',
  async (t) => {
    const warned = t.capture(process, 'emitWarning');
    const misplaced = () => Schema.createSchema({ schema: 'boolean', tests: [['min', 2]] });
    const schema = misplaced();
    t.equal(schema.validate(true), true);
    t.equal(await schema.validateAsync(true), true);
    t.equal(Schema.serializer(schema).text(true), 'true');
    const calls = warned.args();
    t.equal(calls.length, 1);
    t.match(calls[0], [/"min" does not apply to boolean/, { code: 'STIPULE_RULE_SKIPPED' }]);
    Schema.warnings(false);
    t.teardown(() => Schema.warnings(true));
    t.equal(misplaced().validate(true), true);
    t.strictSame(warned.args(), []);
  },
);

t.test('a promise from a ref or a default is never taken for a value', async (t) => {
  const later = async () => ['a'];
  const schemas = [
    nested({ a: string({ deny: ref(later) }) }),
    nested({ a: string({ deny: ref('$banned') }) }),
    nested({ b: Schema.any({ default: later }) }),
    nested({ b: Schema.any({ default: later }), a: string({ deny: ref('b') }) }),
  ];
  const run = { context: { banned: later() } };
  for (const schema of schemas) {
    t.throws(() => schema.check({ a: 'a' }, run), { code: 'STIPULE_ASYNC_TRANSFORM' });
    await t.rejects(schema.checkAsync({ a: 'a' }, run), { code: 'STIPULE_ASYNC_TRANSFORM' });
  }
});
