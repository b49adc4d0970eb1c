import { Session } from 'node:inspector';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import fc from 'fast-check';
import t from 'tap';

// Steps are the blocks of JavaScript that V8 has run, generated code included, and memory is the
// bytes that it has allocated. Only code that is loaded after this counts its blocks.
const session = new Session();
session.connect();
session.post('Profiler.enable');
session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
const S = await import('@stipule/core');

const RUNS = Number(process.env.COST_RUNS ?? 40);
const SEED = Number(process.env.COST_SEED ?? 1);
const SMALL = 120;
/**
 * Ten, and some room. Quadratic work gives a hundred. Bytes get more room, since V8 keeps a large
 * object in a hash table, at twice the bytes for each key.
 */
const MOST_GROWTH = { steps: 15, bytes: 30 };
/** A call that ends early costs so little that its growth is noise. */
const FLOORS = { steps: 200, bytes: 100_000 };

function takeSteps() {
  let steps = 0;
  session.post('Profiler.takePreciseCoverage', (_, { result }) => {
    for (const { functions } of result.filter(({ url }) => !url.startsWith('node:'))) {
      for (const { ranges } of functions) for (const { count } of ranges) steps += count;
    }
  });
  return steps;
}

function costOf(work) {
  takeSteps();
  const collections = new GCProfiler();
  collections.start();
  let bytes = -getHeapStatistics().used_heap_size;
  work();
  bytes += getHeapStatistics().used_heap_size;
  for (const { beforeGC, afterGC } of collections.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return { steps: takeSteps(), bytes };
}

/** Throws if ten times the input takes much more than ten times the steps or the memory. */
function assertLinear(run, inputOf) {
  const [few, many] = [SMALL, SMALL * 10].map((size) => JSON.parse(JSON.stringify(inputOf(size))));
  // The first call generates code.
  run(few);
  let excess;
  // V8 allocates too when it optimizes code, so only an excess that lasts counts.
  for (let tries = 0; tries < 4; tries++) {
    // The heap's size is known only roughly, so the small input is run ten times.
    const low = costOf(() => times(10, () => run(few)));
    const high = costOf(() => run(many));
    const unit = Object.keys(FLOORS).find(
      (one) => high[one] > MOST_GROWTH[one] * Math.max(low[one] / 10, FLOORS[one]),
    );
    if (unit === undefined) return;
    excess = `${low[unit] / 10} ${unit}, then ${high[unit]}`;
  }
  throw new Error(excess);
}

const { allOf, integer, lazy, list, literal, nested, record, ref, rules, string, union, when } = S;
const optional = { optional: true };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

t.test('the count notices quadratic work', async (t) => {
  // Made here, since this file was loaded before the counting began.
  const pairs = new Function(
    'items',
    'for (const a of items) for (const b of items); return true;',
  );
  const everyPair = S.test('pairs', pairs);
  const schema = list(integer(), { tests: [everyPair] });
  const numbers = (size) => times(size, Number);
  t.throws(() => assertLinear((input) => schema.check(input), numbers), /steps, then/);
  t.throws(() => assertLinear((input) => input.map(() => input.slice()), numbers), /bytes, then/);
});

/** Values outside the rows. They grow with the input, as the rows do. */
const OUTER = {
  tags: [list(string({ minLength: 1 })), (size) => times(size, (index) => `t${index}`)],
  note: [string(), (size) => 'n'.repeat(size * 10)],
  items: [list(nested({ id: integer() })), (size) => times(size, (id) => ({ id }))],
  since: [S.datetimeISO(), (size) => `2020-01-01T00:00:00.${'1'.repeat(size * 10)}Z`],
  hosts: [list(string()), (size) => times(size, (index) => `h${index}.example`)],
};

const tags = OUTER.tags[0];
const changedBy = (path, test) =>
  integer(optional, { conditions: [when({ [path]: test }, { then: { min: 0 } })] });

/** Fields of a row: a schema, and its value in the row with this index. */
const FIELDS = {
  'a default from a list': [tags.with({ default: ref('/tags') }), () => undefined],
  'a default from objects': [OUTER.items[0].with({ default: ref('/items') }), () => undefined],
  'a default from text': [string({ default: ref('/note'), match: /^[a-z]*$/ }), () => undefined],
  'a condition on a list': [changedBy('/tags', tags), Number],
  'a condition on text': [changedBy('/note', { match: /^[a-z]*$/ }), Number],
  'a condition on an untyped list': [changedBy('/items', { minLength: 1 }), Number],
  base: [tags.with({ base: ref('/tags') }), () => undefined],
  allow: [string({ allow: ref('/tags') }), (index) => `t${index}`],
  'allow of objects': [nested({ id: integer() }, { allow: ref('/items') }), (id) => ({ id })],
  'deny of one value': [list(string(), { deny: [ref('/tags')] }), () => ['x']],
  'deny of host names': [S.hostname({ deny: ref('/hosts') }), () => 'a.example'],
  'deny of URLs': [S.url({ deny: ref('/hosts') }), () => 'https://a.example'],
  'a bound on a time': [S.datetimeISO({ min: ref('/since') }), () => '2021-01-01T00:00:00Z'],
  'a rule on a date': [S.date({ tests: [rules.min(ref('/since'))] }), () => '2021-01-01T00:00:00Z'],
  oneOf: [string({ tests: [rules.oneOf(ref('/tags'))] }), (index) => `t${index}`],
  different: [list(string(), { tests: [rules.different('/tags')] }), () => ['x']],
  'a record': [record(string(), integer()), (index) => ({ [1000 + index]: 1 })],
  'a union': [union([integer(), list(integer()), list(string())]), () => ['x']],
};

/** Ways to hand one value to several schemas. */
const WRAPPERS = {
  alone: (object) => object,
  'in a union': (object) => union([S.extend(object, { other: string() }), object]),
  'twice in a union': (object) => union([object, S.extend(object, {})]),
  'in an anyOf': (object) =>
    union([S.extend(object, { other: string() }), object], { anyOf: true }),
  'beside a tag': (object) => union([nested({ type: literal('a') }), object]),
  'in an allOf': (object) => allOf([object, S.extend(object, {})]),
  'in a conditional': (object) => S.conditional({ if: object, then: object, else: object }),
};

const keyed = (rows) => Object.fromEntries(rows.map((row, index) => [`k${index}`, row]));

/** Rows in a list that is nested one level deeper for every twenty of them. */
function tower(rows) {
  return times(rows.length / 20, Number).reduce((inner) => ({ inner: [inner, {}] }), { rows });
}

function towerOf(row) {
  const Level = nested({
    inner: list(
      lazy(() => Level),
      { ...optional, unique: true },
    ),
    rows: list(row, optional),
  });
  return Level;
}

const CONTAINERS = {
  'a list': [list, (rows) => rows],
  'a unique list': [(row) => list(row, { unique: true }), (rows) => rows],
  'a record': [(row) => record(string(), row), keyed],
  'a recursive unique list': [towerOf, tower],
};

const names = (table) => fc.constantFrom(...Object.keys(table));
const cases = fc.record({
  fields: fc.uniqueArray(names(FIELDS), { minLength: 1, maxLength: 3 }),
  row: names(WRAPPERS),
  whole: names(WRAPPERS),
  container: names(CONTAINERS),
  wrong: fc.constantFrom('none', 'none', 'the last', 'all'),
});

function build({ fields, row, whole, container, wrong }) {
  const shapeOf = (table, keys, pick) =>
    Object.fromEntries(keys.map((key) => [key, pick(...table[key])]));
  const [hold, put] = CONTAINERS[container];
  const Row = nested({ n: integer(), ...shapeOf(FIELDS, fields, (schema) => schema) });
  const outer = shapeOf(OUTER, Object.keys(OUTER), (schema) => schema);
  const isWrong = (index, size) => wrong === 'all' || (wrong === 'the last' && index === size - 1);
  const inputOf = (size) => ({
    ...shapeOf(OUTER, Object.keys(OUTER), (_, valueOf) => valueOf(size)),
    rows: put(
      times(size, (index) => ({
        n: isWrong(index, size) ? 'x' : index,
        ...shapeOf(FIELDS, fields, (_, valueOf) => valueOf(index)),
      })),
    ),
  });
  return [WRAPPERS[whole](nested({ ...outer, rows: hold(WRAPPERS[row](Row)) })), inputOf];
}

t.setTimeout(0);

t.test('ten times the input takes about ten times the steps and memory', async (t) => {
  const verdicts = new Set();
  const property = fc.property(cases, (plan) => {
    const [schema, inputOf] = build(plan);
    assertLinear((input) => {
      const { ok } = schema.check(input);
      if (ok !== (plan.wrong === 'none')) throw new Error(`The verdict is ${ok}`);
      verdicts.add(ok);
    }, inputOf);
  });
  const alone = { row: 'alone', whole: 'alone', container: 'a list', wrong: 'none' };
  const examples = Object.keys(FIELDS).map((field) => [{ ...alone, fields: [field] }]);
  fc.assert(property, { numRuns: RUNS, seed: SEED, examples, includeErrorInReport: true });
  t.equal(verdicts.size, 2);
});

t.test('comparing with a sibling at each level reads a recursive value once', async (t) => {
  const empties = times(20, () => ({}));
  const deep = (size) =>
    times(size / 20, Number).reduce((inner) => ({ inner, others: empties }), {
      others: empties,
      ids: times(size, Number),
    });
  for (const [onInner, onOthers] of [
    [{ tests: [rules.different('others')] }, {}],
    [{ deny: ref('others') }, {}],
    [{}, { tests: [rules.different('inner')] }],
  ]) {
    const Level = nested({
      inner: lazy(() => Level, optional, onInner),
      others: list(nested({}), onOthers),
      ids: list(integer(), optional),
    });
    for (const run of [(input) => Level.validate(input), S.serializer(Level).text]) {
      t.doesNotThrow(() => assertLinear(run, deep));
    }
  }
});

const filterOf = (options) => {
  const filters = list(lazy(() => Filter));
  const Filter = union(
    [nested({ and: filters }), nested({ or: filters }), nested({ field: string() })],
    options,
  );
  return Filter;
};

t.test('a recursive filter without a tag costs what its size does', async (t) => {
  const leaf = { field: 'a' };
  const INPUTS = [
    (size) => ({ and: times(size, () => ({ or: [leaf, { and: [leaf] }] })) }),
    (size) => ({ and: times(size, () => ({})) }),
    (size) => ({ and: times(size, () => ({ and: [leaf], or: [leaf], ...leaf })) }),
    (size) => ({ and: times(size, () => ({ and: times(100, () => ({})), ...leaf })) }),
  ];
  for (const Filter of [filterOf(), filterOf({ anyOf: true })]) {
    for (const inputOf of INPUTS) {
      t.doesNotThrow(() => assertLinear((input) => Filter.check(input), inputOf));
    }
  }
});

t.test('the failures of losing members do not pile up', async (t) => {
  const Filter = filterOf({ anyOf: true });
  let reads = 0;
  const wrong = () => new Proxy({}, { get: (_, key) => void (key === 'field' && reads++) });
  const rows = times(2000, () => ({ and: times(100, wrong), field: 'a' }));
  t.equal(Filter.check({ and: rows }).ok, true);
  t.ok(reads < 20_000, `${reads} of 200,000 wrong filters were tried`);
});

t.test('rows get their own copy of a default, until the copies grow large', async (t) => {
  const schema = nested({
    tags,
    rows: list(nested({ tags: tags.with({ default: ref('../tags') }) })),
  });
  const outputOf = (size) =>
    schema.validate({ tags: OUTER.tags[1](size), rows: times(size, () => ({})) });
  t.equal(new Set(outputOf(50).rows.map((row) => row.tags)).size, 50);
  const large = outputOf(5000);
  t.ok(new Set(large.rows.map((row) => row.tags)).size < 5);
  t.strictSame(large.rows.at(-1).tags, large.tags);
  t.not(large.rows.at(-1).tags, large.tags);
});
