import { createRequire } from 'node:module';
import * as S from '@stipule/core';
import { OpenAPI, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { documented } from './support/documents.js';

const { plugins } = createRequire(import.meta.url)('swagger-ui-dist/swagger-ui-bundle.js');
const getSystem = () => ({ getConfigs: () => ({}) });

/** The functions with which the docs page fills in a request, for each version. */
const SAMPLERS = {
  '3.0': plugins.JSONSchema5Samples({ getSystem }).fn.sampleFromSchema,
  3.1: plugins.JSONSchema202012Samples({ getSystem }).fn.jsonSchema202012.sampleFromSchema,
};

const SCHEMAS = [
  ...[{}, { min: 0 }, { min: 18 }, { max: 0 }, { max: -5 }, { min: 1, max: 100 }].map((options) =>
    S.integer(options),
  ),
  S.integer({ exclusiveMin: 5, multipleOf: 5 }),
  S.integer({ deny: [1, 2], nullable: true }),
  S.number({ exclusiveMin: 5 }),
  S.number({ exclusiveMin: 0, exclusiveMax: 1 }),
  S.number({ min: 0.05, max: 0.5, multipleOf: 0.01 }),
  S.bigint(),
  S.bigint({ exclusiveMin: 10n }),
  S.literal(7n),
  S.url(),
  S.url({ lenient: true }),
  S.url({ protocols: 'any' }),
  S.url({ protocols: ['mailto'] }),
  S.url({ protocols: ['wss'], allow: ['*.example.org'] }),
  S.email(),
  S.email({ international: true }),
  S.email({ maxLength: 10 }),
  S.uuid(),
  S.hostname(),
  S.date(),
  S.date({ lenient: true }),
  S.date({ max: '2000-01-01' }),
  S.date({ exclusiveMin: '2100-01-01' }),
  S.dateISO(),
  S.timeISO(),
  S.timeISO({ local: true }),
  S.datetimeISO({ local: true }),
  S.bytes(),
  S.bytes({ length: 16 }),
  S.file(),
  S.ip(),
  S.ip({ version: 6 }),
  S.string({ hex: true, length: 24 }),
  S.string({ alphaNum: true, minLength: 10 }),
  S.string({ allowControls: false, noHTML: true }),
  S.string({ minLength: 12 }),
  S.string({ deny: ['string'] }),
  S.string({ match: /^[a-z]+(?:-[a-z]+)*$/, minLength: 8, maxLength: 20 }),
  S.string({ match: /^(?=.*\d)(?=.*[A-Z]).{8,}$/ }),
  S.string({ tests: [S.rules.matches(/^\+\d+$/, { validateEmpty: true })] }),
  S.string({ tests: [S.rules.serial([S.rules.required(), S.rules.email()])] }),
  S.pattern(/^[A-Z]{3}-\d{4}$/),
  S.tuple([S.string(), S.integer(), S.url()]),
  S.list(S.integer(), { minLength: 3, unique: true }),
  S.list(S.oneOf(['a', 'b', 'c']), { minLength: 2, unique: true }),
  S.record(S.oneOf(['en', 'de']), S.string()),
  S.record(S.uuid(), S.nested({ count: S.integer() })),
  S.record(S.integer(), S.boolean()),
];

for (const [version, sample] of Object.entries(SAMPLERS)) {
  t.test(`what Swagger UI offers for ${version} passes, and is fit to read`, async (t) => {
    for (const schema of SCHEMAS) {
      const { properties } = documented(S.nested({ value: schema }), version).input;
      const offered = sample(properties.value, {});
      const text = JSON.stringify(offered);
      t.ok(schema.check(offered).ok, `${S.describe(schema).replaceAll('\n', ' ')} ${text}`);
      t.match(text, /^[ -~]{1,70}$/);
      t.notMatch(text, /\d{13}/);
    }
  });
}

t.test("a user's examples and default win, and an exact schema gets none", async (t) => {
  t.strictSame(documented(S.plugin(S.integer(), OpenAPI({ examples: [7] }))).input.examples, [7]);
  t.notOk(documented(S.integer({ default: 7 })).input.examples);
  t.notOk(toJsonSchema(S.url()).examples);
});

t.test('an example gives away no secret host', async (t) => {
  const { document } = documented(S.url({ allow: ['hidden.example'], sensitive: true }));
  t.notMatch(JSON.stringify(document), 'hidden');
});
