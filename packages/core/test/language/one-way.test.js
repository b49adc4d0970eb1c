import * as S from '@stipule/core';
import t from 'tap';
import { refuses } from '../support/modes.js';
import { serializerBy } from '../support/writers.js';

const { allOf, integer, lazy, list, literal, nested, record, string, union, unknown } = S;

const Id = integer({ readOnly: true });
const Password = string({ writeOnly: true, minLength: 4 });
const User = nested({ id: Id, name: string(), password: Password });
const Anything = nested({}, { unknownKeys: 'keep' });
const row = Object.freeze({ id: 1, name: 'Ada', password: 'secret' });
const read = { name: 'Ada', password: 'secret' };
const written = { id: 1, name: 'Ada' };
const INVALID = 'STIPULE_INVALID_OPTION';

async function reads(t, schema, input, output) {
  t.strictSame(schema.validate(input), output, 'validate');
  t.strictSame(await schema.validateAsync(input), output, 'validateAsync');
  t.strictSame(S.cast(schema, input), output, 'cast');
}

function writes(t, schema, output, json) {
  t.strictSame(JSON.parse(S.serializer(schema).text(output)), json, 'JSON.stringify');
  t.strictSame(JSON.parse(String(serializerBy('buffer', schema)(output))), json, 'buffer');
}

t.test('one schema serves both ways', async (t) => {
  for (const id of [1, 'wrong', null, undefined]) await reads(t, User, { ...row, id }, read);
  for (const password of ['secret', 7, null, undefined]) {
    writes(t, User, { ...row, password }, written);
  }
  await refuses(t, User, { id: 1, name: 'Ada' }, 'password: required');
  t.throws(() => S.serializer(User)(read), { message: 'id is required' });
});

t.test('a field stays out whatever the object does with other keys', async (t) => {
  const patterns = [[/./, unknown()]];
  for (const options of [{ unknownKeys: 'keep' }, { unknownKeys: 'reject' }, { patterns }]) {
    await reads(t, User.with(options), row, read);
    writes(t, User.with(options), row, written);
  }
});

t.test('a transform cannot rename a key into a readOnly field', async (t) => {
  const camel = ({ is_admin: isAdmin, ...rest }) => ({ ...rest, isAdmin });
  const schema = nested(
    { name: string(), isAdmin: S.boolean({ readOnly: true }) },
    S.transforms(camel),
  );
  await reads(t, schema, { name: 'Ada', is_admin: true }, { name: 'Ada' });
});

t.test('a default applies only in the direction in which the field travels', async (t) => {
  const Settings = nested({ id: Id, password: Password }, { default: row });
  const schema = nested({
    role: string({ readOnly: true, trim: true, default: ' user ' }),
    pin: string({ writeOnly: true, default: '0000' }),
    settings: Settings,
  });
  await reads(t, schema, { role: 'admin' }, { pin: '0000', settings: { password: 'secret' } });
  writes(t, schema, {}, { role: 'user', settings: { id: 1 } });
});

t.test('a ref does not see a field that is left out', async (t) => {
  const copy = (key) => unknown({ optional: true, default: S.ref(key) });
  await reads(t, nested({ id: Id, copy: copy('id') }), row, {});
  writes(t, nested({ password: Password, copy: copy('password') }), row, {});
});

t.test('the option counts wherever it is among the schemas of one value', async (t) => {
  const wrappers = [
    (field) => lazy(() => field),
    (field) => union([field, S.nil()]),
    (field) => allOf([unknown(), field]),
    (field) => S.codec(field, { decode: (value) => value, encode: (value) => value }),
    (field) => field.with(S.conditions(S.when({ name: string() }, { then: unknown() }))),
  ];
  for (const wrap of wrappers) {
    const schema = nested({ id: wrap(Id), name: string(), password: wrap(Password) });
    await reads(t, schema, row, read);
    writes(t, schema, row, written);
  }
  await reads(t, record(string(), Id), { a: 1 }, {});
  writes(t, record(string(), Password), { a: 'secret' }, {});
  writes(t, Anything.with({ patterns: [[/^pass/, Password]] }), row, written);
  t.equal(Id.validate(1), undefined);
  t.equal(S.serializer(Password).text('secret'), '');
});

t.test('as the test of a condition, a one-way schema still judges its value', async (t) => {
  const Staff = literal('staff', { readOnly: true });
  const note = string(
    { forbidden: true },
    S.conditions(S.when({ $role: Staff }, { then: { forbidden: false } })),
  );
  const schema = nested({ note });
  t.ok(schema.check({ note: 'a' }, { context: { role: 'staff' } }).ok);
  await refuses(t, schema, { note: 'a' }, 'note: forbidden', {
    run: { context: { role: 'guest' } },
  });
});

t.test('no other schema of the same value lets the field through', async (t) => {
  const loose = [Anything, unknown(), record(string(), unknown())];
  for (const schema of [
    ...loose.flatMap((other) => [
      union([User, other]),
      union([other, User]),
      allOf([User, other]),
      allOf([other, User]),
      S.conditional({ if: User, then: other, else: other }),
    ]),
    allOf([nested({ id: integer(), password: string() }), User]),
    unknown({ tests: [S.rules.oneOfType([User])] }),
  ]) {
    await reads(t, schema, row, read);
    writes(t, schema, row, written);
    writes(t, schema, written, written);
    await reads(t, list(schema), [read], [read]);
  }
  const anyOf = union([User, Anything], { anyOf: true });
  writes(t, anyOf, { ...row, name: null }, { id: 1, name: null });
  const deep = allOf([nested({ users: list(User) }), nested({ users: unknown() })]);
  writes(t, deep, { users: [row] }, { users: [written] });
});

t.test('in a union, the member that takes the value decides', async (t) => {
  const Change = union([
    nested({ kind: literal('create'), id: Id }),
    nested({ kind: literal('update'), id: integer() }, { unknownKeys: 'keep' }),
  ]);
  await reads(t, Change, { kind: 'create', id: 1 }, { kind: 'create' });
  await reads(t, Change, { kind: 'update', id: 1 }, { kind: 'update', id: 1 });
  const Reference = union([nested({ id: integer() }), nested({ id: Id, name: string() })]);
  await reads(t, Reference, { id: 7 }, { id: 7 });
});

t.test('derived schemas and definitions keep the options', async (t) => {
  const Team = nested({ owner: User });
  for (const schema of [
    S.partial(Team, { deep: true }),
    S.pick(S.extend(Team, { extra: string() }), ['owner']),
    S.createSchema(JSON.parse(JSON.stringify(S.toDefinition(Team)))),
  ]) {
    await reads(t, schema, { owner: row }, { owner: read });
    writes(t, schema, { owner: row }, { owner: written });
  }
});

t.test('a wide object leaves its fields out too', async (t) => {
  const keys = Array.from({ length: 200 }, (_, index) => `k${index}`);
  const others = Object.fromEntries(keys.map((key) => [key, 1]));
  const schema = S.extend(User, Object.fromEntries(keys.map((key) => [key, integer()])));
  await reads(t, schema, { ...row, ...others }, { ...read, ...others });
  writes(t, schema, { ...row, ...others }, { ...written, ...others });
});

t.test('a writeOnly value is sensitive', async (t) => {
  const schema = Password.with({ sensitive: false, typeError: 'Got ${value}' });
  t.equal(schema.check(1234).issues[0].message, 'Got [hidden]');
});

t.test('an option that could not be enforced is refused', async (t) => {
  for (const [make, message] of [
    [() => Id.with({ writeOnly: true }), /"readOnly" cannot be set on a writeOnly value/],
    [() => string(S.conditions(S.when({ $a: {} }, { then: { readOnly: true } }))), /condition/],
    [() => string(S.conditions(S.when({ $a: {} }, { then: Password }))), /condition/],
    [() => S.verify(list(Password)), /Set it on the list itself/],
    [() => S.serializer(S.tuple([lazy(() => Password)]))(['abcd']), /on the tuple itself/],
    [() => record(Id, string()).validate({}), /cannot be set on a key/],
    [() => User.with({ raw: true }).validate(row), /"raw" returns the input .* readOnly/],
  ]) {
    t.throws(make, { code: INVALID, message });
  }
});

t.test('a key that omit or pick removed is never kept', async (t) => {
  const Stored = nested({ name: string(), hash: string() });
  const stored = { name: 'Ada', hash: 'x', other: 1 };
  const kept = { name: 'Ada', other: 1 };
  const keep = { unknownKeys: 'keep' };
  for (const schema of [
    S.omit(Stored.with(keep), ['hash']),
    S.pick(Stored.with(keep), ['name']),
    S.omit(Stored, ['hash']).with(keep),
    S.omit(Stored.with({ patterns: [[/./, unknown()]] }), ['hash']),
    S.partial(S.omit(Stored.with(keep), ['hash'])),
    S.createSchema(S.toDefinition(S.omit(Stored.with(keep), ['hash']))),
    allOf([S.omit(Stored, ['hash']), Anything]),
  ]) {
    await reads(t, schema, stored, kept);
    writes(t, schema, stored, kept);
  }
  writes(t, union([S.omit(Stored, ['hash']), Anything]), { hash: 'x' }, {});
  await refuses(
    t,
    S.omit(Stored.with({ unknownKeys: 'reject' }), ['hash']),
    { name: 'Ada', hash: 'x' },
    'hash: unknownKeys',
  );

  const again = S.extend(S.omit(Stored.with(keep), ['hash']), { hash: string() });
  await reads(t, again, stored, stored);
  await reads(
    t,
    allOf([S.pick(Stored, ['name']), S.pick(Stored.with(keep), ['hash'])]),
    stored,
    stored,
  );
});

t.test('a check or a condition on a field that is left out is refused', async (t) => {
  const leftOut = { code: 'STIPULE_UNKNOWN_REF', message: /left out.*is (read|write)Only/ };
  const hiddenBy = (path) =>
    string({ conditions: [S.when({ [path]: {} }, { then: { forbidden: true } })] });
  for (const field of [
    integer({ max: S.ref('id') }),
    integer({ tests: [S.rules.different('owner.id')] }),
    list(nested({ count: integer({ deny: [S.ref('/id')] }) })),
    hiddenBy('id'),
  ]) {
    const schema = nested({ id: Id, owner: User, field });
    t.throws(() => S.verify(schema), leftOut);
    t.doesNotThrow(() => S.serializer(schema).precompile());
    t.doesNotThrow(() => S.verify(nested({ schema: schema.with({ readOnly: true }), id: Id })));
  }
  t.throws(
    () => S.serializer(nested({ password: Password, name: hiddenBy('password') })).precompile(),
    leftOut,
  );

  const last = integer({ readOnly: true, min: S.ref('id') });
  await reads(t, nested({ id: Id, last }), { id: 2, last: 1 }, {});
  const name = string({ tests: [S.rules.different('password')] });
  writes(t, nested({ password: Password, name }), row, { name: 'Ada' });
});

t.test('extend does not drop the option unasked', async (t) => {
  const refusal = (option) => ({
    code: 'STIPULE_INVALID_ARGUMENT',
    message: `replaces a ${option} field`,
  });
  t.throws(() => S.extend(User, { password: string({ minLength: 12 }) }), refusal('writeOnly'));
  t.throws(() => S.extend(union([User, Anything]), { id: string() }), refusal('readOnly'));
  writes(t, S.extend(User, { password: Password.with({ minLength: 5 }) }), row, written);
  await reads(t, S.extend(User, { id: integer({ readOnly: false }) }), row, row);
});
