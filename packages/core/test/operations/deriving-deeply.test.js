import * as S from '@stipule/core';
import t from 'tap';
import { accepts, acceptsAll, refuses, refusesAll } from '../support/modes.js';

const { integer, list, literal, nested, partial, string, union } = S;

const Circle = nested({ kind: literal('circle'), id: integer(), radius: integer() });
const Square = nested({ kind: literal('square'), id: integer(), side: integer({ default: 1 }) });
const Shape = union([Circle, Square], { nullable: true, title: 'Shape' });
const circle = { kind: 'circle', id: 1, radius: 2 };
const square = { kind: 'square', id: 1, side: 2 };

t.test('pick, omit, extend and partial apply to each member of a union', async (t) => {
  const picked = S.pick(Shape, ['kind', 'radius']);
  await accepts(t, picked, circle, { output: { kind: 'circle', radius: 2 } });
  await accepts(t, picked, square, { output: { kind: 'square' } });
  await accepts(t, picked, null);
  await accepts(t, S.omit(Shape, ['id']), square, { output: { kind: 'square', side: 2 } });
  await refuses(t, S.extend(Shape, { name: string() }), circle, 'name: required');
  await acceptsAll(t, partial(Shape), [{ kind: 'square' }, { kind: 'circle', radius: 2 }]);
  t.equal(S.reflection.getOptions(picked).title, undefined);
});

t.test('members may be unions, lazy or nil', async (t) => {
  const Any = union([union([Circle]), S.lazy(() => Square), S.nil()]);
  await acceptsAll(t, S.pick(Any, ['kind']), [{ kind: 'circle' }, { kind: 'square' }, null]);
});

t.test('a key that no member has, or a member that is no object, is named', async (t) => {
  t.throws(() => S.omit(Shape, ['radios']), { code: 'STIPULE_UNKNOWN_KEY', message: '"radius"' });
  t.throws(() => partial(union([Circle, string()])), { message: 'but got string()' });
  t.throws(() => partial(Circle, { depth: true }), { message: 'no option "depth"' });
});

t.test('a deep partial fills in no default, at any depth', async (t) => {
  const Mail = nested({ daily: S.boolean({ default: true }), to: S.email() }, { default: {} });
  const Settings = nested({
    mail: Mail,
    shape: Shape,
    byUser: S.record(string(), Mail),
    both: S.allOf([Mail, nested({ size: integer({ default: 1 }) })]),
    parent: S.lazy(() => Settings),
  });
  const Patch = partial(Settings, { deep: true });
  await acceptsAll(t, Patch, [
    {},
    { mail: {} },
    { shape: { kind: 'square' } },
    { shape: null },
    { byUser: { ada: {} } },
    { both: {} },
    { parent: { parent: { mail: { to: 'ada@example.org' } } } },
  ]);
  await refuses(t, Patch, { parent: { mail: { to: 'ada' } } }, 'parent/mail/to: format');
  await refuses(t, partial(Settings), { mail: {} }, 'mail/to: required');
});

t.test('a deep partial keeps the items of a list whole', async (t) => {
  const Patch = partial(nested({ shapes: list(Square) }), { deep: true });
  await refuses(t, Patch, { shapes: [{ kind: 'square' }] }, 'shapes/0/id: required');
});

t.test('oneOf takes the values of an enum, and not the names of a numeric one', async (t) => {
  // What TypeScript emits for `enum Mixed { Low, Half = 0.5, Minus = -1, Named = 'Low' }`.
  const Mixed = {
    Low: 0,
    Half: 0.5,
    Minus: -1,
    Named: 'Low',
    0: 'Low',
    0.5: 'Half',
    '-1': 'Minus',
  };
  await acceptsAll(t, S.oneOf(Mixed), [0, 0.5, -1, 'Low']);
  await refusesAll(t, S.oneOf(Mixed), ['Half', 'Minus', 'Named', '0'], 'oneOf', { written: true });
  t.throws(() => S.oneOf({}), { code: 'STIPULE_INVALID_ARGUMENT' });
  t.throws(() => S.oneOf({ a: string() }), { message: 'use union' });
});

t.test('a brand is the same schema', async (t) => {
  t.equal(S.brand(Circle, 'Circle'), Circle);
  t.throws(() => S.brand('Circle', Circle), { code: 'STIPULE_INVALID_ARGUMENT' });
});

t.test('a deep partial fills no default under patterns, conditional or a root allOf', async (t) => {
  const Inner = nested({ a: integer(), b: integer({ default: 1 }) });
  const deep = (schema) => partial(schema, { deep: true });
  const Patterned = nested({}, { patterns: [[/^x/, Inner]] });
  const Either = S.conditional({ if: nested({ a: integer() }), then: Inner, else: Square });
  for (const [schema, value] of [
    [Patterned, { x1: { a: 2 } }],
    [nested({ inner: Patterned }), { inner: { x1: {} } }],
    [nested({ inner: Either }), { inner: { a: 2 } }],
    [nested({ inner: Either }), { inner: { id: 2 } }],
    [S.allOf([Inner, nested({ inner: Inner })]), { inner: { a: 2 } }],
  ]) {
    t.strictSame(deep(schema).check(value).value, value);
  }
  t.strictSame(partial(S.allOf([Inner, Square])).check({}).value, {});
  t.strictSame(partial(Patterned).check({ x: { a: 2 } }).value, { x: { a: 2, b: 1 } });
});

t.test('partial keeps the tag of a union required', async (t) => {
  const currency = S.oneOf(['EUR', 'USD']);
  const Card = nested({ type: S.literal('card', { default: 'card' }), currency, last4: string() });
  const Bank = nested({ type: S.literal('bank'), currency: S.oneOf(['EUR']), iban: string() });
  const Other = nested({ type: string(), note: string() });
  for (const members of [
    [Card, Bank],
    [Card, Bank, Other],
    [S.lazy(() => Card), Bank],
    [union([Card, S.nil()]), S.allOf([Bank, nested({ bic: string() })])],
  ]) {
    const Patch = partial(union(members));
    await accepts(t, Patch, { type: 'bank', iban: 'x' });
    await accepts(t, Patch, { type: 'card' });
    t.notOk(Patch.tryValidate({ iban: 'x' }));
    const Deep = partial(nested({ payment: union(members) }), { deep: true });
    await acceptsAll(t, Deep, [{}, { payment: { type: 'bank' } }]);
    t.notOk(Deep.tryValidate({ payment: { iban: 'x' } }));
  }
});

t.test('partial keeps a second tag among members that share the first', async (t) => {
  const member = (kind, brand) =>
    nested({ kind: S.literal(kind), brand: S.literal(brand), n: string() });
  const Patch = partial(union([member('card', 'x'), member('card', 'y'), member('bank', 'x')]));
  await accepts(t, Patch, { kind: 'card', brand: 'y' });
  t.notOk(Patch.tryValidate({ kind: 'card' }));
});

t.test('partial does not call a lazy whose target is declared later', async (t) => {
  const Patch = partial(
    union([S.lazy(() => Later), nested({ kind: S.literal('b'), next: S.lazy(() => Later) })]),
  );
  const Later = nested({ kind: S.literal('a'), n: string() });
  await acceptsAll(t, Patch, [{ kind: 'a' }, { kind: 'b' }]);
});

t.test("an object's own checks are kept or dropped by the caller", async (t) => {
  const ordered = S.test('ordered', ({ from, to }) => from.localeCompare(to) < 0);
  const Plain = nested({ from: string(), to: string() });
  const Range = Plain.with({ tests: [ordered] });
  const Denying = Plain.with({ deny: [{ from: 'a', to: 'a' }] });
  for (const [derive, name] of [
    [(options) => partial(Range, options), 'tests'],
    [(options) => partial(nested({ range: Range }), { deep: true, ...options }), 'tests'],
    [(options) => S.omit(Range, ['from'], options), 'tests'],
    [(options) => S.pick(union([Range, S.nil()]), ['to'], options), 'tests'],
    [(options) => S.extend(Range, { from: S.integer() }, options), 'tests'],
    [(options) => S.extend(Denying, { note: string() }, options), 'deny'],
    [(options) => partial(union([Plain], { allow: [{ from: 'a', to: 'b' }] }), options), 'allow'],
  ]) {
    const message = new RegExp(`has "${name}".*checks: 'keep'.*checks: 'drop'`);
    t.throws(() => derive(), { code: 'STIPULE_INVALID_ARGUMENT', message });
    t.match(S.describe(derive({ checks: 'keep' })), /ordered|one of/);
    t.notMatch(S.describe(derive({ checks: 'drop' })), /ordered|one of {/);
  }
  await accepts(t, partial(Range, { checks: 'drop' }), { to: 'b' });
  t.notOk(
    S.extend(Range, { n: string() }).tryValidate({ from: 'b', to: 'a', n: '' }),
    'new fields keep tests',
  );
  await accepts(t, partial(Plain.with({ tests: ['required'] })), {});
});

t.test('omit reaches a schema that a condition puts in its place, and refuses raw', async (t) => {
  const Stored = nested({ name: string(), hash: string() });
  const Either = Stored.with(S.conditions(S.when({ $full: S.literal(true) }, { then: Stored })));
  const output = S.omit(Either, ['hash']).validate(
    { name: 'a', hash: 'x' },
    { context: { full: true } },
  );
  t.strictSame(output, { name: 'a' });
  t.throws(() => S.omit(Stored.with({ raw: true }), ['hash']), {
    code: 'STIPULE_INVALID_OPTION',
    message: '"raw"',
  });
});

t.test('a deep partial keeps the fields that a conditional tests', async (t) => {
  const payment = S.conditional({
    if: nested({ type: S.literal('card') }),
    then: nested({ type: string(), last4: string() }),
    else: nested({ type: string(), iban: string() }),
  });
  const Patch = partial(nested({ payment }), { deep: true });
  await accepts(t, Patch, { payment: { type: 'card' } });
  await refuses(t, Patch, { payment: { last4: '1234' } }, 'payment/type: required');
});
