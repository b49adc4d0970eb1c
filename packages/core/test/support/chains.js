// Random chains of derivations, unions and definitions over one object with three secret fields.
import * as S from '@stipule/core';
import fc from 'fast-check';

/** What the fields hold. Each is looked for in what comes out. */
export const READ_ONLY = 'only-from-the-server';
export const WRITE_ONLY = 'only-from-the-client';
export const OMITTED = 'only-in-the-database';

const KEEP = { unknownKeys: 'keep' };
const Anything = S.nested({}, KEEP);
const AnyRecord = S.record(S.string(), S.unknown());

const FIELDS = {
  plain: (options) => S.string(options),
  optional: (options) => S.string({ ...options, optional: true }),
  lazy: (options) => S.lazy(() => S.string(options)),
  member: (options) => S.union([S.nil(), S.string(options)]),
};

const OTHER_KEYS = {
  strip: {},
  keep: KEEP,
  patterns: { patterns: [[/./, S.unknown()]] },
};

const same = (change) => ({ change, wrap: (value) => value });

/** `change` makes the next schema, and `wrap` the next value. */
const STEPS = {
  partial: same((schema) => S.partial(schema)),
  deepPartial: same((schema) => S.partial(schema, { deep: true })),
  extend: same((schema) => S.extend(schema, { note: S.string({ optional: true }) })),
  omitName: same((schema) => S.omit(schema, ['name'])),
  pickName: same((schema) => S.pick(schema, ['name'])),
  keep: same((schema) => schema.with(KEEP)),
  nullable: same((schema) => schema.with({ nullable: true })),
  definition: same((schema) => S.createSchema(JSON.parse(JSON.stringify(S.toDefinition(schema))))),
  lazy: same((schema) => S.lazy(() => schema)),
  fromDatabase: same((schema) => S.fromDatabase(schema)),
  orAnything: same((schema) => S.union([schema, Anything])),
  anythingOr: same((schema) => S.union([Anything, schema])),
  orUnknown: same((schema) => S.union([schema, S.unknown()])),
  orRecord: same((schema) => S.union([AnyRecord, schema])),
  andAnything: same((schema) => S.allOf([schema, Anything])),
  recordAnd: same((schema) => S.allOf([AnyRecord, schema])),
  unknownAnd: same((schema) => S.allOf([S.unknown(), schema])),
  asIf: same((schema) => S.conditional({ if: schema, then: S.unknown(), else: S.unknown() })),
  asThen: same((schema) => S.conditional({ if: S.unknown(), then: schema, else: S.nil() })),
  asType: same((schema) => S.unknown({ tests: [S.rules.oneOfType([schema])] })),
  inField: { change: (inner) => S.nested({ inner }), wrap: (inner) => ({ inner }) },
  inList: { change: (item) => S.list(item), wrap: (item) => [item, item] },
  inTuple: { change: (item) => S.tuple([item]), wrap: (item) => [item] },
  inRecord: { change: (item) => S.record(S.string(), item), wrap: (item) => ({ key: item }) },
  inPattern: {
    change: (item) =>
      S.nested(
        {},
        {
          patterns: [
            [/^k/, S.unknown()],
            [/y$/, item],
          ],
        },
      ),
    wrap: (item) => ({ key: item }),
  },
};

const FOR_OBJECTS = ['andAnything', 'recordAnd'];

const nameIn = (table) => fc.constantFrom(...Object.keys(table));

/** A chain as data, so that a counterexample can be read. */
export const chains = fc.record({
  field: nameIn(FIELDS),
  otherKeys: nameIn(OTHER_KEYS),
  steps: fc.array(nameIn(STEPS), { maxLength: 6 }),
});

/** The chain's schema, a row that fits it, and one with a wrong field. */
export function build({ field, otherKeys, steps }) {
  const shape = {
    name: S.string(),
    id: FIELDS[field]({ readOnly: true }),
    password: FIELDS[field]({ writeOnly: true }),
    hash: S.string(),
  };
  let schema = S.omit(S.nested(shape, OTHER_KEYS[otherKeys]), ['hash']);
  const row = { name: 'Ada', id: READ_ONLY, password: WRITE_ONLY, hash: OMITTED };
  let values = [row, { ...row, name: 7 }];
  for (const name of steps) {
    const { change, wrap } = STEPS[name];
    if (FOR_OBJECTS.includes(name) && Array.isArray(values[0])) continue;
    try {
      const next = change(schema);
      S.verify(next);
      [schema, values] = [next, values.map(wrap)];
    } catch (error) {
      // A step that does not apply, such as `pick` of a list, is left out.
      if (!/^STIPULE_(INVALID_ARGUMENT|UNKNOWN_KEY|UNKNOWN_OPTION)$/.test(error.code)) throw error;
    }
  }
  return { schema, valid: values[0], wrong: values[1] };
}
