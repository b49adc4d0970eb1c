// One random outline is spelled in each library, and the library itself is the judge.
import { deepStrictEqual, doesNotMatch, equal } from 'node:assert/strict';
import stipule from '@stipule/fastify';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import fc from 'fast-check';
import Fastify from 'fastify';
import t from 'tap';
import * as v from 'valibot';
import { z } from 'zod';

const numRuns = Number(process.env.LIBRARY_SCHEMAS ?? 50);
const seed = Number(process.env.LIBRARY_SEED ?? 1);

const pick = (...choices) => fc.constantFrom(...choices);
const isEven = (number) => number % 2 === 0;

/** For each leaf: its schemas in Zod, Valibot and ArkType, and values of its type, right and wrong. */
const LEAVES = {
  text: [
    z.string().max(3),
    v.pipe(v.string(), v.maxLength(3)),
    type('string <= 3'),
    ['a', '12', 'long'],
  ],
  trimmed: [z.string().trim(), v.pipe(v.string(), v.trim()), type('string.trim'), [' a ', 'b']],
  email: [
    z.email(),
    v.pipe(v.string(), v.email()),
    type('string.email'),
    ['a@b.co', 'c@d.co', 'a'],
  ],
  count: [
    z.int().min(1),
    v.pipe(v.number(), v.integer(), v.minValue(1)),
    type('number.integer >= 1'),
    [1, 2, 7, 0],
  ],
  even: [
    z.number().refine(isEven),
    v.pipe(v.number(), v.check(isEven)),
    type('number').narrow(isEven),
    [2, 4, 3],
  ],
  caught: [
    z.number().max(5).catch(0),
    v.fallback(v.pipe(v.number(), v.maxValue(5)), 0),
    type('number <= 5'),
    [1, 2, 9],
  ],
  flag: [z.boolean(), v.boolean(), type('boolean'), [true, false]],
  role: [z.enum(['a', 'b']), v.picklist(['a', 'b']), type("'a' | 'b'"), ['a', 'b', 'c']],
  date: [z.date(), v.date(), type('Date'), [new Date(0), new Date(1e12)]],
  big: [z.bigint(), v.bigint(), type('bigint'), [0n, 2n ** 70n]],
};

const fieldsOf = (inner) =>
  fc.dictionary(pick('a', 'b', 'c'), fc.record({ inner, isOptional: fc.boolean() }), {
    minKeys: 1,
    maxKeys: 3,
  });
const leaf = fc.record({ leaf: pick(...Object.keys(LEAVES)) });
const { outline } = fc.letrec((tie) => ({
  outline: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.record({ list: tie('outline') }),
    fc.record({ nullable: tie('outline') }),
    fc.record({ record: tie('outline') }),
    fc.record({ fields: fieldsOf(tie('outline')) }),
    fc.record({ tagged: fc.tuple(fieldsOf(tie('outline')), fieldsOf(tie('outline'))) }),
  ),
}));
const queryField = fc.oneof(leaf, fc.record({ list: leaf }));

const mapEntries = (object, change) => Object.fromEntries(Object.entries(object).map(change));

const LIBRARIES = {
  Zod: {
    leaf: (name) => LEAVES[name][0],
    list: (item) => z.array(item),
    nullable: (inner) => inner.nullable(),
    record: (value) => z.record(z.string(), value),
    field: (key, inner, isOptional) => [key, isOptional ? inner.optional() : inner],
    object: (shape, tag) => z.object(tag ? { ...shape, tag: z.literal(tag) } : shape),
    tagged: (members) => z.discriminatedUnion('tag', members),
    finish: (schema) => schema,
  },
  Valibot: {
    leaf: (name) => LEAVES[name][1],
    list: (item) => v.array(item),
    nullable: (inner) => v.nullable(inner),
    record: (value) => v.record(v.string(), value),
    field: (key, inner, isOptional) => [key, isOptional ? v.optional(inner) : inner],
    object: (shape, tag) => v.object(tag ? { ...shape, tag: v.literal(tag) } : shape),
    tagged: (members) => v.variant('tag', members),
    finish: toStandardJsonSchema,
  },
  ArkType: {
    leaf: (name) => LEAVES[name][2],
    list: (item) => item.array(),
    nullable: (inner) => inner.or('null'),
    record: (value) => type({ '[string]': value }),
    field: (key, inner, isOptional) => [isOptional ? `${key}?` : key, inner],
    object: (shape, tag) => type(tag ? { ...shape, tag: type.unit(tag) } : shape),
    tagged: ([first, second]) => first.or(second),
    finish: (schema) => schema,
  },
};

function spell(node, library) {
  const object = (fields, tag) => {
    const field = ([key, { inner, isOptional }]) =>
      library.field(key, spell(inner, library), isOptional);
    return library.object(mapEntries(fields, field), tag);
  };
  if (node.leaf) return library.leaf(node.leaf);
  if (node.fields) return object(node.fields);
  if (node.tagged) {
    return library.tagged(node.tagged.map((fields, index) => object(fields, `t${index}`)));
  }
  const [[wrapper, inner]] = Object.entries(node);
  return library[wrapper](spell(inner, library));
}

/** Values of an outline's types. Every object has the undeclared key `secret`. */
function valuesOf(node, minLength) {
  const object = (fields, more) => {
    const requiredKeys = Object.keys(fields).filter((key) => !fields[key].isOptional);
    const model = mapEntries(fields, ([key, { inner }]) => [key, valuesOf(inner, minLength)]);
    return fc.record(model, { requiredKeys }).map((value) => ({ ...value, ...more, secret: 'x' }));
  };
  if (node.leaf) return pick(...LEAVES[node.leaf][3]);
  if (node.list) return fc.array(valuesOf(node.list), { minLength, maxLength: 2 });
  if (node.nullable) return fc.option(valuesOf(node.nullable));
  if (node.record) return valuesOf(node.record).map((key) => ({ key }));
  if (node.fields) return object(node.fields);
  return fc.oneof(...node.tagged.map((fields, index) => object(fields, { tag: `t${index}` })));
}

const toJson = (value) =>
  JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
const withoutSecrets = (json) =>
  JSON.parse(json, (key, part) => (key === 'secret' ? undefined : part));

function asQuery(value) {
  const entries = Object.entries(JSON.parse(toJson(value)));
  const pairs = entries.flatMap(([key, items]) => [items].flat().map((item) => [key, item]));
  return { url: `/?${new URLSearchParams(pairs)}` };
}

const PARTS = {
  body: [fieldsOf(outline), (value) => ({ url: '/', payload: JSON.parse(toJson(value)) }), 0],
  querystring: [fieldsOf(queryField), asQuery, 1],
};

for (const [name, library] of Object.entries(LIBRARIES)) {
  for (const [part, [outlines, toRequest, minLength]] of Object.entries(PARTS)) {
    t.test(
      `${name}: a handler gets the library's ${part}, and no undeclared key is sent`,
      async (t) => {
        const counts = { 200: 0, 400: 0 };
        const cases = outlines.chain((fields) => {
          const values = fc.array(valuesOf({ fields }, minLength), { minLength: 6, maxLength: 6 });
          return fc.tuple(fc.constant(fields), values);
        });
        const property = fc.asyncProperty(cases, async ([fields, values]) => {
          const schema = library.finish(spell({ fields }, library));
          const app = Fastify();
          await app.register(stipule);
          let got;
          app.post(
            '/',
            { schema: { [part]: schema, response: { 200: schema } } },
            async (request) => {
              got = part === 'body' ? request.body : request.query;
              return { ...got, secret: 'x' };
            },
          );
          for (const value of values) {
            const expected = await schema['~standard'].validate(value);
            const answer = await app.inject({ method: 'POST', ...toRequest(value) });
            equal(answer.statusCode, expected.issues ? 400 : 200, answer.body);
            counts[answer.statusCode]++;
            if (expected.issues) {
              equal(answer.json().errors.length, expected.issues.length, answer.body);
              continue;
            }
            deepStrictEqual(got, expected.value);
            doesNotMatch(answer.body, /secret/);
            deepStrictEqual(answer.json(), withoutSecrets(toJson(expected.value)));
          }
          await app.close();
        });
        await fc.assert(property, { numRuns, seed, includeErrorInReport: true });
        t.ok(counts[200] > numRuns && counts[400] > numRuns / 2, JSON.stringify(counts));
      },
    );
  }
}
