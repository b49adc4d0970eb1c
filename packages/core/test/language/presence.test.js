import t from 'tap';
import {
  allOf,
  any,
  bigint,
  boolean,
  codec,
  integer,
  lazy,
  list,
  nested,
  nil,
  reflection,
  rules,
  serializer,
  string,
  union,
} from '@stipule/core';
import { accepts, refuses } from '../support/modes.js';

const demanding = { tests: [rules.required()] };

t.test('a forbidden value may be absent, whatever its tests demand', async (t) => {
  const field = boolean({ forbidden: true }, demanding);
  t.equal(reflection.acceptsAbsent(field), true);
  t.equal(reflection.mayOmit(field), true);
  await accepts(t, nested({ field }), {});
});

t.test("a member's default satisfies the required rule", async (t) => {
  const field = union([integer({ default: 1 })], demanding);
  t.equal(reflection.acceptsAbsent(field), true);
  t.equal(reflection.mayOmit(field), false);
  await accepts(t, nested({ field }), {}, { output: { field: 1 } });
  t.equal(reflection.acceptsAbsent(union([integer({ optional: true })], demanding)), false);
});

t.test('a combined required rule refuses null where there is no other value', async (t) => {
  await refuses(t, nil({ tests: [rules.combine([rules.required()])] }), null, 'required');
});

t.test('an absent raw value is left out, although its tests are not run', async (t) => {
  const field = integer({ raw: true, optional: true }, demanding);
  t.equal(reflection.mayOmit(field), true);
  t.equal(serializer(nested({ field })).text({}), '{}');
  t.equal(serializer(nested({ field, next: integer() })).text({ next: 1 }), '{"next":1}');
});

t.test('the serializer fills the default of any member of allOf', async (t) => {
  const field = allOf([nested({ a: integer() }, { optional: true }), any({ default: { a: 1 } })]);
  t.equal(serializer(nested({ field })).text({}), '{"field":{"a":1}}');
});

t.test('a computed default that gives nothing leaves an optional key absent', async (t) => {
  const schema = nested({
    region: string({ optional: true, default: () => undefined }),
    id: integer(),
  });
  await accepts(t, schema, { id: 1 });
});

t.test('an untyped value whose toJSON gives nothing is absent', async (t) => {
  const value = { extra: { toJSON() {} }, id: 1 };
  const write = (extra) => serializer(nested({ extra, id: integer() })).text(value);
  t.equal(write(any({ optional: true })), '{"id":1}');
  t.throws(() => write(any()), { issues: [{ path: ['extra'], code: 'type' }] });
});

t.test('a union writes what a raw or a replaced member gave', async (t) => {
  await accepts(t, union([union([bigint({ raw: true })]), boolean()]), '2');
  const size = string({ conditions: [{ when: { exact: { allow: [true] } }, then: integer() }] });
  const schema = nested({ exact: boolean(), size: union([size, boolean()]) });
  await accepts(t, schema, { exact: true, size: 4 });
});

t.test('a required value that a member leaves out is an issue, never broken JSON', async (t) => {
  const maybe = string({ optional: true });
  const always = (then) => ({ when: { $any: { optional: true } }, then });
  const fields = [
    union([maybe, nested({})], { required: true }),
    lazy(() => nested({}, { optional: true }), { default: {} }),
    codec(maybe, { decode: String, encode: () => undefined }, { required: true }),
    string({
      default: 'a',
      conditions: [always({ default: undefined }), always({ optional: true })],
    }),
  ];
  const nothing = { toJSON() {} };
  for (const field of fields) {
    const missed = (path) => ({ issues: [{ path, code: 'required' }] });
    t.throws(() => serializer(nested({ field }))({ field: nothing }), missed(['field']));
    t.throws(() => serializer(list(field))([nothing]), missed([0]));
  }
});

t.test('a required value that a later member of allOf empties is missed', async (t) => {
  const field = allOf([string({ trim: true }), string({ stripEmpty: true, optional: true })]);
  await refuses(t, nested({ field }), { field: '  ' }, 'field: required');
  await accepts(
    t,
    nested({ field: field.with({ optional: true }) }),
    { field: ' ' },
    { output: {} },
  );
});
