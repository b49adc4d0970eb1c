import * as S from '@stipule/core';
import t from 'tap';

import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const { ref, rules, tests } = S;
const written = { written: true };
const refused = (message) => ({ code: 'STIPULE_INVALID_OPTION', message });

t.test('a rule that does not apply to its schema is refused', async (t) => {
  t.throws(
    () => S.list(S.string(), tests(rules.email())),
    refused(/the rule "email", which does not apply.*put it on their schema/),
  );
  for (const make of [
    () => S.boolean(tests(rules.min(5))),
    () => S.string(tests(rules.min('2020-01-01'))),
    () => S.string(tests(rules.includes(1))),
    () => S.integer(tests(rules.serial([rules.min(1), rules.matches(/1/)]))),
    () => S.integer(tests(rules.negate(rules.email()))),
    () => S.string(tests(rules.oneOfType([S.email()]))),
    () => S.integer().with(tests(rules.email())),
    () => S.integer({ conditions: [S.when({ a: { allow: [1] } }, { then: tests('email') })] }),
    () => S.verify(S.nested({ a: S.lazy(() => S.integer(), tests('email')).with({ label: 'a' }) })),
  ]) {
    t.throws(make, refused(/does not apply/), String(make));
  }
  await accepts(t, S.union([S.boolean(), S.integer()], tests(rules.min(5))), true);
});

t.test('a rule on a lazy schema does not ask for its target early', async (t) => {
  const Early = S.lazy(() => Later, tests(rules.min(2)));
  const Later = S.integer();
  await refuses(t, Early, 1, 'min');
});

t.test('a named transform that does not apply is refused', async (t) => {
  t.throws(() => S.list(S.string(), { transforms: ['trim'] }), refused(/"trim", which does not/));
  t.throws(() => S.string({ transforms: ['unique'] }), refused(/"unique", which does not/));
});

t.test('an entry that can never match is refused', async (t) => {
  for (const [make, reason] of [
    [() => S.string({ lowerCase: true, deny: ['Admin'] }), 'changes it to "admin"'],
    [() => S.string({ deny: ['Admin'] }).with({ lowerCase: true }), 'changes it to "admin"'],
    [() => S.string({ transforms: ['strip'], allow: ['a b'] }), 'changes it to "ab"'],
    [() => S.string({ trim: true, invalid: [' root'] }), 'changes it to "root"'],
    [() => S.string({ upperCase: true }, tests(rules.notOneOf(['x']))), 'changes it to "X"'],
    [() => S.hostname({ deny: ['*.internal'] }), 'does not have the format'],
    [() => S.email({ deny: ['example.org'] }), 'does not have the format'],
    [() => S.date({ deny: ['2020-01-01T00:00:00Z'] }), 'another type'],
    [() => S.bigint({ deny: [0] }), 'another type'],
    [() => S.integer(tests(rules.not('1'))), 'another type'],
    [() => S.list(S.string(), { deny: ['root'] }), 'another type'],
    [() => S.any({ deny: [null] }), 'only "nullable" decides'],
  ]) {
    t.throws(make, refused(reason), String(make));
  }
  const { message } = t.throws(() => S.string({ sensitive: true, trim: true, allow: ['key '] }), {
    code: 'STIPULE_INVALID_OPTION',
  });
  t.notMatch(message, /key/);
});

t.test('an entry that a replacement or a function can produce is kept', async (t) => {
  await refuses(t, S.string({ replace: [['a', 'aa']], deny: ['aa'] }), 'a', 'deny');
  const capitalized = S.string({ lowerCase: true, transforms: [(text) => `A${text}`] });
  await refuses(t, capitalized.with({ deny: ['Ab'] }), 'B', 'deny');
});

t.test('a definition with such checks still loads, and can be copied', async (t) => {
  const loaded = S.createSchema({ schema: 'string', lowerCase: true, deny: ['Admin', 1] });
  await accepts(t, loaded.with({ optional: true }), 'Admin', { output: 'admin' });
  t.throws(() => loaded.with({ deny: ['Root'] }), refused(/"Root"/));
});

t.test('host names, UUIDs and email addresses are compared in any letter case', async (t) => {
  const id = '0190f3a2-7c4e-7b1d-9a55-3e8f6c2d1b07';
  for (const [kind, listed, given, other] of [
    [S.hostname, 'localhost', 'LOCALHOST', 'example.org'],
    [S.hostname, 'Example.org', 'example.ORG', 'example.com'],
    [S.uuid, id, id.toUpperCase(), id.replace('0', '1')],
    [S.email, 'root@example.org', 'Root@EXAMPLE.org', 'mina@example.org'],
  ]) {
    const long = [...Array(20).fill(listed), listed];
    const run = { context: { one: listed, few: [listed], long, set: new Set([listed]) } };
    const lists = [[listed], [ref('$one')], ref('$few'), ref('$long'), ref('$set')];
    for (const list of lists) {
      await refuses(t, kind({ deny: list }), given, 'deny', { run, ...written });
      await accepts(t, kind({ deny: list }), other, { run });
      await accepts(t, kind({ allow: list }), given, { run });
      await refuses(t, kind({ allow: list }), other, 'allow', { run });
      await refuses(t, kind(tests(rules.notOneOf(list))), given, 'notOneOf', { run });
    }
  }
  const international = S.email({ international: true, deny: ['post@bücher.example'] });
  await refusesAll(t, international, ['post@BÜCHER.example', 'post@xn--bcher-kva.example'], 'deny');
  await accepts(t, S.string({ deny: ['localhost'] }), 'LOCALHOST');
});

t.test('rules compare deeply, as allow and deny do', async (t) => {
  const Tags = S.list(S.nested({ at: S.date() }));
  const tags = (time) => [{ at: new Date(time) }];
  const pair = (rule) => S.nested({ a: Tags, b: Tags.with(tests(rule)) });
  const [equal, unequal] = [1, 2].map((time) => ({ a: tags(1), b: tags(time) }));
  await refuses(t, pair(rules.different('a')), equal, 'b: different', written);
  await accepts(t, pair(rules.different('a')), unequal);
  await accepts(t, pair(rules.same('a')), equal);
  await refuses(t, pair(rules.same('a')), unequal, 'b: same', written);
  await refuses(t, Tags.with(tests(rules.not(tags(1)))), tags(1), 'not', written);
  await refuses(t, Tags.with(tests(rules.notOneOf([tags(1)]))), tags(1), 'notOneOf', written);
  await accepts(t, Tags.with(tests(rules.includes(tags(1)[0]))), tags(1));
});

t.test('a rule reads a large other value once for all rows', async (t) => {
  let reads = 0;
  const big = {
    get part() {
      return ++reads && 'part';
    },
  };
  const Rows = S.list(S.any(tests(rules.different('$big'))));
  const readsFor = (count) => {
    reads = 0;
    Rows.validate(Array(count).fill({ part: 'other' }), { context: { big } });
    return reads;
  };
  t.equal(readsFor(100), readsFor(1));
});

t.test('min, max and between compare the ISO kinds in time', async (t) => {
  const day = S.dateISO(tests(rules.min('2020-01-01')));
  await accepts(t, day, '2020-01-01');
  await refuses(t, day, '2019-12-31', 'min', written);
  t.strictSame(messagesOf(day, '2019-12-31'), ['value must be on or after "2020-01-01"']);
  t.match(S.describe(day), 'It must be on or after "2020-01-01".');
  const year = S.datetimeISO(tests(rules.between('2020-01-01', '2021-01-01')));
  await acceptsAll(t, year, ['2020-01-01T00:00:00Z', '2021-01-01T01:00:00+01:00']);
  await refuses(t, year, '2020-01-01T00:00:00+01:00', 'between', written);
  const range = S.nested({ from: S.timeISO(), to: S.timeISO(tests(rules.min(ref('from')))) });
  const [issue] = await refuses(t, range, { from: '10:00:00Z', to: '09:00:00Z' }, 'to: min');
  t.equal(issue.message, 'to must be on or after from');
});

t.test('a value that cleaning empties is absent under stripEmpty', async (t) => {
  const blank = { trim: true, stripEmpty: true };
  await refuses(t, S.string(blank), '  ', 'required');
  await accepts(t, S.string(blank, { default: 'none' }), '  ', { output: 'none' });
  await accepts(t, S.string(blank, { default: '' }), '  ', { output: '' });
  await accepts(t, S.string(blank), ' a ', { output: 'a' });
  const optional = { stripEmpty: true, optional: true };
  for (const [field, input] of [
    [S.string({ trim: true, minLength: 3 }, optional), '  '],
    [S.email({ trim: true }, optional), '\t'],
    [S.string({ noHTML: true, stripDisallowed: true }, optional), '<br>'],
    [S.string({ transforms: [() => ''] }, optional), 'a'],
    [S.list(S.string(), { transforms: ['compact'] }, optional), ['']],
    [S.union([S.string({ trim: true }), S.integer()], optional), ' '],
  ]) {
    await accepts(t, S.nested({ field }), { field: input }, { output: {} });
  }
});

t.test('a string that is too long meets no pattern', async (t) => {
  const slow = /\S+@\S+\.\S+/;
  const text = 'a'.repeat(1000);
  await refuses(t, S.string({ maxLength: 254, match: slow }), text, 'maxLength', written);
  await refuses(t, S.pattern(slow, { maxLength: 254 }), text, 'maxLength', written);
  await refuses(t, S.string({ maxLength: 254 }, tests(rules.matches(slow))), text, 'maxLength');
});

t.test('a deny list that would miss what it names is refused', async (t) => {
  t.throws(() => S.email({ deny: ['*@spam.example'] }), refused(/is no glob/));
  const onMember = refused(/Set it on the member/);
  t.throws(() => S.union([S.hostname(), S.ip()], { deny: ['special'] }), onMember);
  t.throws(() => S.verify(S.lazy(() => S.hostname(), { deny: ['localhost'] })), onMember);
});

t.test('a denied host with a leading dot covers its subdomains', async (t) => {
  const link = S.url({ deny: ['.spam.example'] });
  await refusesAll(t, link, ['https://spam.example', 'https://a.b.spam.example'], 'deny');
  await accepts(t, link, 'https://nospam.example');
});

t.test('an allOf that checks a field before another member cleans it is refused', async (t) => {
  const trimmed = S.nested({ name: S.string({ trim: true }) });
  for (const options of [{ minLength: 1 }, { deny: ['admin'] }, tests(rules.not('admin'))]) {
    const checked = S.nested({ name: S.string(options) });
    for (const schema of [S.allOf([trimmed, checked]), S.allOf([checked, trimmed])]) {
      t.throws(() => S.verify(schema), { code: 'STIPULE_INVALID_ARGUMENT', message: /"name"/ });
      t.doesNotThrow(() => S.verify(S.createSchema(S.toDefinition(schema))));
    }
  }
});

t.test('bigints that share their lowest bits are told apart', async (t) => {
  const ids = Array.from({ length: 20 }, (_, index) => BigInt(index) << 64n);
  const unique = S.list(S.bigint(), { unique: true });
  t.ok(unique.tryValidate(ids));
  t.notOk(unique.tryValidate([...ids, 1n << 64n]));
  const known = S.bigint({ allow: ref('$ids') });
  t.same(
    [1n << 64n, 1n << 80n].map((id) => known.check(id, { context: { ids } }).ok),
    [true, false],
  );
});

t.test('text that one pattern cleaned must pass the other patterns of its key', async (t) => {
  const both = [
    [/^x/, S.string({ trim: true })],
    [/e$/, S.string({ minLength: 1 })],
  ];
  for (const patterns of [both, both.toReversed()]) {
    const schema = S.nested({}, { patterns });
    await refuses(t, schema, { xe: '  ' }, 'xe: minLength');
    await accepts(t, schema, { xe: ' a ', x: ' ' }, { output: { xe: 'a', x: '' } });
  }
});

t.test('in an allOf, a decoded field wins over the text that a record passes on', async (t) => {
  const members = [S.nested({ page: S.integer() }), S.record(S.string(), S.string())];
  for (const schema of [S.allOf(members), S.allOf(members.toReversed())]) {
    t.strictSame(schema.validate({ page: '2', q: '3' }, { text: 'fields' }), { page: 2, q: '3' });
  }
});
