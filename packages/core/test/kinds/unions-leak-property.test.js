import * as Schema from '@stipule/core';
import fc from 'fast-check';
import t from 'tap';
import { holds } from '../support/seeded.js';

// A value is drawn first, and then schemas that each see some of it. The oracle below works on
// those plans as plain data, and knows nothing of how the library merges or chooses.

const KEYS = ['a', 'b', 'hash'];
const DATE = '2030-01-01T00:00:00.000Z';
const UNTYPED = { is: 'untyped', kind: 'unknown' };

const isObject = (value) => typeof value === 'object' && !Array.isArray(value);

function valueOf(depth) {
  const scalar = fc.constantFrom('text', DATE);
  if (depth === 0) return scalar;
  const part = valueOf(depth - 1);
  const object = fc
    .tuple(part, part, part)
    .map((parts) => Object.fromEntries(KEYS.map((key, at) => [key, parts[at]])));
  return fc.oneof(
    { arbitrary: object, weight: 4 },
    part.map((item) => [item, item]),
    scalar,
  );
}

/** A plan for a schema that takes the value. `pick` gives a whole number below its argument. */
function planFor(value, pick, budget) {
  const again = () => planFor(value, pick, budget - 1);
  const inner = (part) => planFor(part, pick, Math.min(budget, 1));
  switch (pick(budget > 0 ? 12 : 5)) {
    case 0:
      return { is: 'untyped', kind: ['unknown', 'any', 'mixed'][pick(3)] };
    case 5:
    case 6:
    case 7:
      return { is: 'allOf', members: Array.from({ length: 2 + pick(2) }, again) };
    case 8:
    case 9:
      return { is: 'union', members: [again(), again()], withNull: pick(2) === 0 };
    case 10:
      return { is: 'lazy', target: again() };
    case 11:
      return { is: 'conditional', holds: pick(2) === 0, taken: pick(2) ? again() : undefined };
  }
  if (typeof value === 'string') return { is: value === DATE ? 'date' : 'string' };
  if (Array.isArray(value)) return { is: pick(2) ? 'list' : 'tuple', item: inner(value[0]) };
  if (pick(6) === 0) return { is: 'record' };
  const keys = KEYS.filter((key) => pick(key === 'hash' ? 6 : 2) === 0);
  const fields = Object.fromEntries(keys.map((key) => [key, inner(value[key])]));
  return { is: 'nested', fields, keeps: pick(5) === 0 };
}

const BUILDERS = {
  untyped: ({ kind }) => Schema[kind](),
  string: () => Schema.string(),
  date: () => Schema.date(),
  list: ({ item }) => Schema.list(build(item)),
  tuple: ({ item }) => Schema.tuple([build(item)], { rest: build(item) }),
  record: () => Schema.record(Schema.string(), Schema.unknown()),
  nested({ fields, keeps }) {
    const shape = Object.entries(fields).map(([key, plan]) => [
      key,
      build(plan).with({ optional: true }),
    ]);
    return Schema.nested(Object.fromEntries(shape), { unknownKeys: keeps ? 'keep' : 'strip' });
  },
  allOf: ({ members }) => Schema.allOf(members.map(build)),
  union: ({ members, withNull }) =>
    Schema.union([...members.map(build), ...(withNull ? [Schema.nil()] : [])]),
  lazy({ target }) {
    const schema = build(target);
    return Schema.lazy(() => schema);
  },
  conditional({ holds, taken }) {
    const [branch, other] = [build(taken ?? UNTYPED), Schema.nested({ never: Schema.string() })];
    return holds
      ? Schema.conditional({ if: Schema.unknown(), then: branch, else: other })
      : Schema.conditional({ if: Schema.boolean(), then: other, else: branch });
  },
};

const build = (plan) => BUILDERS[plan.is](plan);

/** The ways in which plans can apply to a value: each is a list of plans that describe it together. */
function readingsOf(plans) {
  return plans.reduce(
    (readings, plan) =>
      readings.flatMap((one) => readingsOfOne(plan).map((other) => [...one, ...other])),
    [[]],
  );
}

function readingsOfOne(plan) {
  if (plan.is === 'untyped') return [[]];
  if (plan.is === 'lazy') return readingsOfOne(plan.target);
  if (plan.is === 'conditional') return readingsOfOne(plan.taken ?? UNTYPED);
  if (plan.is === 'allOf') return readingsOf(plan.members);
  if (plan.is !== 'union') return [[plan]];
  // A union never passes a value on whole while a member would filter it.
  const readings = plan.members.flatMap(readingsOfOne);
  const filters = readings.some((reading) => reading.some(({ is }) => is === 'nested'));
  if (!filters) return readings;
  // One member gives the output, and the other may add the keys that it declares.
  const declaring = (reading) =>
    reading.filter(({ is }) => is !== 'record').map((one) => ({ ...one, keeps: false }));
  return readings
    .filter((reading) => reading.length > 0)
    .flatMap((best) => [best, ...readings.map((other) => [...best, ...declaring(other)])]);
}

/** Whether some reading of the plans declares or keeps every key of the output. */
function allows(plans, output) {
  if (typeof output === 'string') return true;
  return readingsOf(plans).some((reading) => {
    if (reading.length === 0) return true;
    if (!isObject(output)) {
      return output.every((item) =>
        allows(
          reading.map((plan) => plan.item),
          item,
        ),
      );
    }
    return Object.entries(output).every(([key, part]) => {
      const declared = reading.flatMap(({ fields }) => fields?.[key] ?? []);
      const isKept = reading.some(({ is, keeps }) => keeps || is === 'record');
      return declared.length > 0 ? allows(declared, part) : isKept;
    });
  });
}

/** The paths that must be in the output: those that a plain object or its `allOf` declares. */
function declaredPaths(plan) {
  if (plan.is === 'lazy') return declaredPaths(plan.target);
  if (plan.is === 'allOf' && plan.members.every(({ is }) => is === 'nested' || is === 'untyped')) {
    return plan.members.flatMap(declaredPaths);
  }
  if (plan.is !== 'nested') return [];
  return Object.entries(plan.fields).flatMap(([key, field]) => [
    [key],
    ...declaredPaths(field).map((path) => [key, ...path]),
  ]);
}

/** The value as an application holds it: with dates, and perhaps as models that make their JSON anew. */
function asOutput(value, asModel) {
  if (typeof value === 'string') return value === DATE ? new Date(DATE) : value;
  if (Array.isArray(value)) return value.map((item) => asOutput(item, asModel));
  const data = () => Object.fromEntries(KEYS.map((key) => [key, asOutput(value[key], asModel)]));
  return asModel ? { toJSON: data } : data();
}

const cases = fc
  .tuple(valueOf(3), fc.infiniteStream(fc.noBias(fc.nat(59))))
  .map(([value, numbers]) => ({
    value,
    plan: planFor(value, (below) => numbers.next().value % below, 2),
  }));

let filtered = 0;

holds(
  t,
  'a key is written only if a member declares or keeps it, and unknown widens nothing',
  600,
  [cases],
  ({ value, plan }) => {
    const schema = build(plan);
    const write = Schema.serializer(schema);
    const results = {
      read: JSON.stringify(schema.validate(value)),
      written: write.text(asOutput(value, false)),
      'written from models': write.text(asOutput(value, true)),
    };
    for (const [way, json] of Object.entries(results)) {
      const output = JSON.parse(json);
      if (!allows([plan], output)) throw new Error(`Too much was ${way}: ${json}`);
      const lost = declaredPaths(plan).find((path) => !path.reduce((at, key) => at?.[key], output));
      if (lost) throw new Error(`${lost.join('.')} was not ${way}: ${json}`);
    }
    if (!allows([plan], value)) filtered++;
  },
);

t.test('many of those values had something to filter', async (t) => {
  t.ok(filtered > 150, `${filtered} values`);
});
