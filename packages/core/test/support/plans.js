import { inspect } from 'node:util';
import * as Schema from '@stipule/core';
import fc from 'fast-check';

/** Keys that test quoting, the order of integer keys, and the prototype chain. */
export const KEYS = ['a', 'b', 'c', 'kind', '7', '__proto__', 'toString', 'é"`${x}\\\n'];

export const EPOCH = '2020-02-29T12:00:00.000Z';

/** A decoded value that knows its wire form, so that `JSON.stringify` can be the reference. */
export class Boxed {
  constructor(wire) {
    this.wire = wire;
  }

  toJSON() {
    return typeof this.wire.toJSON === 'function' ? this.wire.toJSON() : this.wire;
  }
}

const BOXING = {
  decode: (wire) => new Boxed(wire),
  encode: (box) => (box instanceof Boxed ? box.wire : new Schema.SchemaError('not a box')),
};

/** A call of the library as data, which prints as source when a property fails. */
export class Plan {
  constructor(name, ...args) {
    this.name = name;
    this.args = args;
  }

  [inspect.custom]() {
    const spell = (arg) => inspect(arg, { depth: null, breakLength: Infinity, compact: true });
    return `${this.name}(${this.args.map(spell).join(', ')})`;
  }

  [fc.toStringMethod]() {
    return inspect(this);
  }
}

const MAKERS = {
  ...Schema,
  boxed: (wire, ...options) => Schema.codec(wire, BOXING, ...options),
  deferred: (target, ...options) => Schema.lazy(() => target, ...options),
  tree(leaf, ...options) {
    const tree = Schema.lazy(() => Schema.union([leaf, Schema.list(tree)]), ...options);
    return tree;
  },
  notThree: () => Schema.test('notThree', (value) => value !== 3 && value?.length !== 3),
  same: () => (value) => value,
};

/** The same makers, with a test that is awaited on every schema. */
const AWAITING_MAKERS = Object.fromEntries(
  Object.entries(MAKERS).map(([name, make]) => [name, (...args) => withAsyncTest(make(...args))]),
);

function withAsyncTest(made) {
  if (!Schema.reflection.isSchema(made)) return made;
  return made.with(Schema.tests(Schema.test('later', async () => true)));
}

function build(plan, makers) {
  const inner = (part) => build(part, makers);
  if (plan instanceof Plan) return makers[plan.name](...plan.args.map(inner));
  if (Array.isArray(plan)) return plan.map(inner);
  if (plan === null || typeof plan !== 'object' || plan instanceof RegExp) return plan;
  return Object.fromEntries(Object.entries(plan).map(([key, part]) => [key, inner(part)]));
}

const call = (name, ...args) => fc.tuple(...args).map((parts) => new Plan(name, ...parts));
const few = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const each = (name, ...settings) => settings.map((setting) => ({ [name]: setting }));
const on = (...names) => names.map((name) => ({ [name]: true }));
const merged = (objects) => Object.assign({}, ...objects);

const CONSTANTS = ['a', 'b', '', '1', 0, 1, 2.5, true, false, null, 5n];

const COMMON = [
  ...on('optional', 'optional', 'optional', 'nullable', 'nullable', 'required', 'forbidden'),
  ...on('stripEmpty', 'raw', 'coerce', 'sensitive'),
  { coerce: false },
  { nullable: false },
  { label: 'it' },
  { typeError: '${label} is not ${value}' },
  { tests: ['required'] },
  { tests: [new Plan('notThree')] },
  { transforms: [new Plan('same')] },
  ...each('deny', [1], ['a'], [[]], [{}]),
];

const SIZES = [...each('minLength', 1, 2), ...each('maxLength', 2, 3), { length: 2 }];
const SIZE_RULES = each('tests', [['min', 2]], [['max', 2, { inclusive: false }]]);

const TEXT = [
  ...SIZES,
  ...SIZE_RULES,
  ...on('trim', 'makeString', 'lowerCase', 'alphaNum', 'hex', 'noHTML', 'stripDisallowed'),
  ...each('upperCase', true, 'first'),
  ...each('default', 'ab', ' Ab ', ''),
  ...each('transforms', ['strip'], ['uppercase'], [['replace', 'a', 'aa']]),
  ...each('tests', [['matches', /^a/]], [['includes', 'b']], [['negate', ['is', 'ab']]]),
  { allowControls: false },
  { replace: [['b', '']] },
  { match: /a/g },
  { notMatch: /\d/ },
  { allow: ['ab', 'AB', ''] },
];

const NUMERIC = [
  ...each('min', 0, 1),
  ...each('max', 2, 3),
  ...each('default', 0, 2),
  { exclusiveMin: 0 },
  { exclusiveMax: 3 },
  { tests: [['between', 1, 2]] },
];

const NUMBERS = [...NUMERIC, ...each('multipleOf', 0.5, 2), { allow: [1, 2] }];
const DATES = ['min', 'max', 'exclusiveMin', 'default'].map((name) => ({ [name]: EPOCH }));
const KEY_COUNTS = [{ minKeys: 1 }, { maxKeys: 1 }, { default: {} }];
const LISTS = [
  ...SIZES,
  ...SIZE_RULES,
  ...on('unique', 'unique'),
  ...each('transforms', ['compact'], ['unique']),
  { default: [] },
];

/** Half of all nodes have no option, so that whole values pass often enough. */
function options(own = []) {
  const option = fc.oneof(
    ...[COMMON, own].filter((all) => all.length > 0).map((all) => fc.constantFrom(...all)),
  );
  return fc.oneof(fc.constant({}), few(option).map(merged));
}

const constant = fc.constantFrom(...CONSTANTS);

const scalar = fc.oneof(
  call('string', options(TEXT)),
  call('string', options(TEXT)),
  call('number', options(NUMBERS)),
  call('integer', options(NUMBERS)),
  call('bigint', options(NUMERIC)),
  call('boolean', options(each('default', false))),
  call('date', options(DATES)),
  call('literal', constant, options()),
  call('oneOf', few(constant), options(each('default', 'a'))),
  call('pattern', fc.constant(/^a/), options(TEXT)),
  fc
    .tuple(fc.constantFrom('any', 'unknown', 'mixed', 'never', 'nil'), options(each('default', 1)))
    .map((parts) => new Plan(...parts)),
);

/** Ways in which a field can depend on another. */
const TIES = [
  ...['required', 'forbidden', 'default', 'stripEmpty', 'raw', 'base', 'allow', 'deny'].map(
    (name) => (key) => ({ [name]: new Plan('ref', key) }),
  ),
  ...['is', 'not', 'min', 'max', 'oneOf'].map((name) => (key) => ({
    tests: [[name, new Plan('ref', key)]],
  })),
  (key) => ({
    conditions: [
      {
        when: { [key]: { required: true } },
        then: { required: true },
        otherwise: { optional: true },
      },
    ],
  }),
  (key) => ({
    conditions: [
      { when: { [key]: new Plan('string', {}) }, then: new Plan('integer', { default: 1 }) },
    ],
  }),
];

function tieFields([fields, ties]) {
  const entries = [...fields];
  for (const [from, to, tie] of entries.length > 1 ? ties : []) {
    const [key, { name, args }] = entries[from % entries.length];
    const others = entries.filter(([other]) => other !== key);
    const tied = { ...args.at(-1), ...TIES[tie](others[to % others.length][0]) };
    entries[from % entries.length] = [key, new Plan(name, ...args.slice(0, -1), tied)];
  }
  return Object.fromEntries(entries);
}

/** Plans for schemas of every kind and option. Some contradict themselves, and do not build. */
export const plans = fc.letrec((tie) => {
  const inner = tie('plan');
  const fields = fc.uniqueArray(fc.tuple(fc.constantFrom(...KEYS), inner), {
    maxLength: 3,
    selector: ([key]) => key,
  });
  const ties = fc.array(fc.tuple(fc.nat(2), fc.nat(1), fc.nat(TIES.length - 1)), { maxLength: 2 });
  const shape = fc.tuple(fields, ties).map(tieFields);
  const objectOptions = options([
    ...KEY_COUNTS,
    ...each('unknownKeys', 'keep', 'reject', 'keep', 'reject'),
    { patterns: [[/^[bc]/, new Plan('integer', { coerce: true })]] },
  ]);
  const object = call('nested', shape, objectOptions);
  const tagged = fc
    .tuple(constant, shape)
    .map(([tag, rest]) => new Plan('nested', { ...rest, kind: new Plan('literal', tag, {}) }, {}));
  const key = fc.constantFrom(
    new Plan('string', {}),
    new Plan('string', { upperCase: true }),
    new Plan('integer', {}),
    new Plan('oneOf', ['a', '7'], {}),
  );
  const parts = fc.record({ if: inner, then: inner, else: inner }, { requiredKeys: ['if'] });
  const composite = fc.oneof(
    { weight: 5, arbitrary: object },
    { weight: 2, arbitrary: call('list', inner, options(LISTS)) },
    { weight: 2, arbitrary: call('union', few(inner), options(each('default', 1))) },
    call('union', few(object), options()),
    call('union', few(tagged), options()),
    call('tuple', few(inner, 0), options(each('rest', new Plan('integer', {})))),
    call('record', key, inner, options(KEY_COUNTS)),
    call('deferred', inner, options()),
    call('tree', scalar, options()),
    call('boxed', inner, options()),
    call('allOf', few(inner), options()),
    call('allOf', few(object), options()),
    call('noneOf', few(inner), options()),
    call(
      'conditional',
      parts.map((given) => ({ ...given })),
      options(),
    ),
  );
  return {
    plan: fc.oneof({ maxDepth: 3, depthSize: 'medium', withCrossShrink: true }, scalar, composite),
  };
}).plan;

/** The schema of a plan. A plan with a mistake in it is passed over, but only for a coded error. */
export function schemaOf(plan, { awaits = false } = {}) {
  try {
    const schema = build(plan, awaits ? AWAITING_MAKERS : MAKERS);
    Schema.verify(schema);
    return schema;
  } catch (error) {
    fc.pre(!(error instanceof Schema.StipuleError));
    throw error;
  }
}
