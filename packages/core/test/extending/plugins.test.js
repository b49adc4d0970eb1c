import * as Schema from '@stipule/core';
import t from 'tap';
import { refuses } from '../support/modes.js';

const { integer, lazy, list, nested, plugin, pluginTools, reflection, string, union } = Schema;
const { getData, hasData, registerPlugin, setData, unregisterPlugin } = pluginTools;

function register(t, hooks, name = 'probe') {
  t.teardown(() => unregisterPlugin(name));
  return registerPlugin({ name, ...hooks });
}

/** Registers a plugin that notes each node it is shown. */
function watch(t) {
  const seen = [];
  register(t, {
    onValidation: (schema, { path }) =>
      seen.push(`${path.join('/')}: ${reflection.getValidatorName(schema)}`),
  });
  return seen;
}

t.test('onPlugin gets the copy and the arguments, once for each use', async (t) => {
  const calls = [];
  const [, Probe] = register(t, { onPlugin: (...args) => calls.push(args) });
  const original = string();
  const copy = plugin(original, Probe('a', 2), Probe(), { name: 'probe', arguments: ['b'] });
  t.not(copy, original);
  t.ok(Object.isFrozen(copy) && calls.every(([root]) => root === copy));
  t.strictSame(
    calls.map((args) => args.slice(1)),
    [['a', 2], [], ['b']],
  );
  t.equal(copy.validate('x'), 'x');
  t.equal(calls.length, 3);
});

t.test('data belongs to one plugin and one schema', async (t) => {
  const [mine] = register(t, {});
  const [theirs] = register(t, {}, 'other');
  const schema = string();
  for (const key of ['text', 4, Symbol('key')]) {
    t.strictSame([hasData(mine, schema, key), getData(mine, schema, key)], [false, null]);
    setData(mine, schema, key, 0);
    t.strictSame([hasData(mine, schema, key), getData(mine, schema, key)], [true, 0]);
    t.notOk(hasData(theirs, schema, key) || hasData(mine, string(), key));
  }
  t.strictSame(Reflect.ownKeys(schema), Reflect.ownKeys(string()));
});

t.test('copies take the data along, and derived objects drop that of the root', async (t) => {
  const [notes, Note] = register(t, {
    onPlugin(root, note) {
      this.setData(notes, root, 'note', note);
    },
  });
  const noteOn = (schema) => getData(notes, schema, 'note');
  const noted = plugin(nested({ a: plugin(string(), Note('field')) }), Note('root'));
  t.equal(noteOn(plugin(noted, Note('again'))), 'again');
  for (const copy of [noted, plugin(noted), noted.with({}), Schema.without('label', noted)]) {
    t.equal(noteOn(copy), 'root');
  }
  const { pick, omit, extend, partial } = Schema;
  for (const derived of [pick(noted, ['a']), omit(noted, []), extend(noted, {}), partial(noted)]) {
    t.strictSame([derived, Schema.schemaAt(derived, 'a')].map(noteOn), [null, 'field']);
  }
});

t.test('a runtime plugin can count uses in its data', async (t) => {
  const [uses] = register(t, {
    onValidation(schema) {
      const before = this.hasData(uses, schema, 'count') ? this.getData(uses, schema, 'count') : 0;
      this.setData(uses, schema, 'count', before + 1);
    },
  });
  const item = integer();
  list(item).validate([1, 2, 3]);
  t.equal(getData(uses, item, 'count'), 3);
});

t.test('onValidation sees every node, also of a schema that is already compiled', async (t) => {
  const Tree = nested({ gone: Schema.never(), twigs: list(lazy(() => Tree)) });
  const value = { twigs: [{ gone: 1, twigs: [] }] };
  Tree.check(value);
  const seen = watch(t);
  for (const call of ['check', 'checkAsync', 'tryValidate']) {
    await Tree[call](value);
    t.strictSame(seen.splice(0), [
      ...[': nested', 'gone: never', 'twigs: list', 'twigs/0: lazy', 'twigs/0: nested'],
      ...['twigs/0/gone: never', 'twigs/0/twigs: list'],
    ]);
  }
});

t.test(
  'onValidation sees the members that a union tries, and a conditioned node once',
  async (t) => {
    const seen = watch(t);
    const wide = { when: { $wide: { required: true } }, otherwise: { max: 5 } };
    const schema = nested({ a: union([Schema.uuid(), string({ conditions: [wide] })]) });
    schema.validate({ a: 'x' });
    t.strictSame(seen, [': nested', 'a: union', 'a: uuid', 'a: string']);
  },
);

t.test('cast and the serializer are not watched', async (t) => {
  const seen = watch(t);
  const schema = nested({
    a: union([Schema.uuid(), string()]),
    b: list(string(), { default: [] }),
  });
  Schema.cast(schema, { a: 'x' });
  Schema.serializer(schema)({ a: 'x' });
  t.strictSame(seen, []);
});

t.test("report adds an issue under the plugin's name", async (t) => {
  register(t, {
    onValidation(_, { value, context, report }) {
      if (value === context.banned) report('That word is banned');
    },
  });
  const run = { context: { banned: 'spam' } };
  const [issue] = await refuses(t, list(string()), ['ham', 'spam'], '1: probe', { run });
  t.equal(issue.message, 'That word is banned');
});

t.test('onResult runs once for each call', async (t) => {
  const results = [];
  const schema = list(integer());
  register(t, {
    onResult: (root, { issues, context }) =>
      results.push([root === schema, issues.length, context]),
  });
  schema.validate([1], { context: 'a' });
  await schema.checkAsync(['x', 'y']);
  schema.tryValidate(['x', 'y']);
  t.strictSame(results, [
    [true, 0, 'a'],
    [true, 2, undefined],
    [true, 2, undefined],
  ]);
});

t.test('a plugin with only onResult keeps the fast path', async (t) => {
  const schema = list(integer());
  schema.validate([1]);
  // The full function is generated on first use, so leaving the fast path compiles code.
  const { Function: original } = globalThis;
  let compiled = 0;
  const construct = (target, args) => (compiled++, new target(...args));
  globalThis.Function = new Proxy(original, { construct });
  t.teardown(() => (globalThis.Function = original));

  let results = 0;
  register(t, { onResult: () => results++ });
  schema.validate([2]);
  t.strictSame({ results, compiled }, { results: 1, compiled: 0 });
  register(t, { onValidation() {} }, 'watcher');
  schema.validate([3]);
  t.ok(compiled > 0, 'one with onValidation leaves it');
});

t.test('a plugin that is unregistered stops, and frees its name', async (t) => {
  const schema = string();
  registerPlugin({ name: 'probe', onValidation: (_, { report }) => report('No') });
  t.equal(schema.tryValidate('a'), false);
  t.throws(() => registerPlugin({ name: 'probe' }), { code: 'STIPULE_DUPLICATE_PLUGIN' });
  unregisterPlugin('probe');
  t.equal(schema.tryValidate('a'), true);
  t.type(register(t, {})[0], 'symbol');
});

t.test('a mistake with a plugin is a coded error', async (t) => {
  const [, Probe] = register(t, {});
  const unknown = { code: 'STIPULE_UNKNOWN_PLUGIN', message: /Did you mean "probe"/ };
  t.throws(() => plugin(string(), { name: 'prboe', arguments: [] }), unknown);
  t.throws(() => unregisterPlugin('prboe'), unknown);
  const invalid = { code: 'STIPULE_INVALID_ARGUMENT' };
  for (const use of [Probe, null, { name: 'probe' }]) {
    t.throws(() => plugin(string(), use), invalid);
  }
  for (const given of [undefined, 'name', {}]) t.throws(() => registerPlugin(given), invalid);
});

t.test('extendStandard adds members to a copy, and to its copies', async (t) => {
  const original = string();
  const extended = pluginTools.extendStandard(original, (schema) => ({
    title: reflection.getOptions(schema).title,
    version: 9,
  }));
  t.has(extended.with({ title: 'Name' })['~standard'], { title: 'Name', version: 1 });
  t.notOk('title' in original['~standard']);
});
