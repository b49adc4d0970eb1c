import { serializer } from '@stipule/core';
import { fromJsonSchema, toJsonSchema } from '@stipule/openapi';
import fc from 'fast-check';
import t from 'tap';
import { compile, TARGETS } from '../support/validators.js';

const numRuns = Number(process.env.IMPORT_SCHEMAS ?? 250);
const seed = Number(process.env.IMPORT_SEED ?? 1);

const pick = (...choices) => fc.constantFrom(...choices);
const key = pick('a', 'b', 'c', 'x1');
const size = pick(0, 1, 2, 3);
const scalar = pick(null, true, false, 0, 1, 2, 2.5, 6, 6e17, '', 'a', 'ab', 'b1', '😀', '1');
const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });
const byKey = (value, name = key) =>
  fc.dictionary(name, value, { maxKeys: 3, noNullPrototype: true });

const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, some(tie('value'), 0), byKey(tie('value'))),
}));

const TYPES = ['boolean', 'integer', 'number', 'string', 'array', 'object', 'object'];

/** Groups of keywords. `inner` is for a part of the value, and `same` for the value itself. */
function keywordGroups(dialect, inner, same) {
  const isOld = dialect === 'openapi-3.0';
  const isNew = dialect === 'draft-2020-12';
  const types = fc.uniqueArray(pick('null', ...TYPES), { minLength: 1, maxLength: 3 });
  const common = [
    ...Array(4).fill({ type: pick(...TYPES) }),
    { enum: fc.uniqueArray(value, { minLength: 1, maxLength: 3, selector: sorted }) },
    { minimum: size },
    { maximum: size },
    { multipleOf: pick(2, 3, 0.5) },
    { minLength: size },
    { maxLength: size },
    { pattern: pick('^a', 'b', '^.$', '\\d') },
    { items: inner },
    { minItems: size },
    { maxItems: size },
    { uniqueItems: fc.boolean() },
    ...Array(3).fill({ properties: byKey(inner) }),
    { type: pick('object'), properties: byKey(inner), required: keys },
    { required: keys },
    { properties: fc.record({ a: fc.record({ enum: fc.tuple(size) }) }), required: pick(['a']) },
    { additionalProperties: fc.oneof(fc.boolean(), inner) },
    { minProperties: size },
    { maxProperties: size },
    { default: value },
    { allOf: some(same) },
    { anyOf: some(same) },
    { oneOf: some(same) },
    { not: same },
  ];
  const old = [
    { type: pick(...TYPES), nullable: pick(true) },
    { minimum: size, exclusiveMinimum: fc.boolean() },
    { maximum: size, exclusiveMaximum: fc.boolean() },
  ];
  const later = [
    { type: types },
    { const: value },
    { exclusiveMinimum: size },
    { exclusiveMaximum: size },
    { patternProperties: byKey(inner, pick('^x', '[ab]', '\\d$')) },
    { propertyNames: inner },
    { if: same, then: same },
    { if: same, then: same, else: same },
    ...(isNew
      ? [
          { contains: inner, minContains: size, maxContains: size },
          { prefixItems: some(inner) },
          { dependentRequired: byKey(keys) },
          { dependentSchemas: byKey(same) },
        ]
      : [
          { contains: inner },
          { items: some(inner), additionalItems: inner },
          { dependencies: byKey(fc.oneof(keys, same)) },
        ]),
  ];
  return [...common, ...(isOld ? old : later)].map((group) =>
    fc.record(group, { noNullPrototype: true }),
  );
}

function sorted(json) {
  return JSON.stringify(json, ['a', 'b', 'c', 'x1']);
}

/** Leaves out the combinations that Ajv gets wrong, or reads more strictly than real documents mean. */
function forAjv(schema) {
  const { nullable, contains, ...rest } = schema;
  const isPlain = !['enum', 'allOf', 'anyOf', 'oneOf', 'not'].some((name) => name in rest);
  const isTuple = 'prefixItems' in rest || Array.isArray(rest.items);
  return {
    ...rest,
    ...(nullable && isPlain && { nullable }),
    // Ajv skips `contains` for an array that is empty, or shorter than a tuple beside it.
    ...(contains !== undefined && !isTuple && { contains, minItems: rest.minItems || 1 }),
  };
}

function schemasOf(dialect) {
  const definitions = dialect === 'draft-2020-12' ? '$defs' : 'definitions';
  const leaf = dialect === 'openapi-3.0' ? pick({}) : pick({}, true, false);
  const build = (depth) => {
    if (depth === 0) return fc.oneof(leaf, fc.record({ type: pick(...TYPES) }));
    const same = build(depth - 1);
    const inner = fc.oneof(same, same, same, pick({ $ref: `#/${definitions}/Shared` }));
    return fc
      .array(fc.oneof(...keywordGroups(dialect, inner, same)), { minLength: 1, maxLength: 3 })
      .map((groups) => forAjv(Object.assign({}, ...groups)));
  };
  return fc
    .tuple(build(3), build(2))
    .map(([schema, Shared]) => ({ ...schema, [definitions]: { Shared } }));
}

/** Ajv's code crashes on some `patternProperties` beside a union, and then has no verdict. */
function verdictOf(validate, sample) {
  try {
    return validate(sample);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

for (const dialect of TARGETS) {
  t.test(
    `an imported schema of ${dialect} has Ajv's verdicts, and so has its document`,
    async (t) => {
      const counts = { true: 0, false: 0 };
      const values = fc.array(value, { minLength: 25, maxLength: 25 });
      const property = fc.property(schemasOf(dialect), values, (json, samples) => {
        const expected = compile(json, dialect);
        const imported = fromJsonSchema(json, { dialect });
        const documented = compile(toJsonSchema(imported));
        const write = serializer(imported);
        for (const sample of samples) {
          const verdict = verdictOf(expected, sample);
          if (verdict === undefined) continue;
          counts[verdict]++;
          const name = JSON.stringify(sample);
          if (imported.check(sample).ok !== verdict) {
            throw new Error(`Ajv says ${verdict} of ${name}`);
          }
          if (verdictOf(documented, sample) === !verdict) {
            throw new Error(`The document differs on ${name}`);
          }
          const isScalar = typeof sample !== 'object';
          if (verdict && isScalar && write.text(sample) !== name) throw new Error(`Wrote ${name}`);
        }
      });
      fc.assert(property, { numRuns, seed, includeErrorInReport: true });
      t.ok(Math.min(counts.true, counts.false) > numRuns * 4, 'both verdicts are common');
    },
  );
}
