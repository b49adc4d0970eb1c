import * as S from '@stipule/core';
import { getOpenAPI, OpenAPI, toJsonSchema, withJsonSchema } from '@stipule/openapi';
import t from 'tap';
import { NUMBER, object, STRING, unsaid } from './support/expected.js';

const PAIR = S.tuple([S.string()], { rest: S.number() });
const Name = S.plugin(S.string(), OpenAPI({ name: 'Name' }));

t.test('draft-07 has its own tuples, definitions and references', async (t) => {
  const convert = (schema) => toJsonSchema(schema, { target: 'draft-07' });
  t.strictSame(convert(PAIR), {
    type: 'array',
    items: [STRING],
    additionalItems: NUMBER,
    minItems: 1,
  });
  t.strictSame(convert(S.list(Name.with({ title: 'T' }))), {
    type: 'array',
    items: { title: 'T', allOf: [{ $ref: '#/definitions/Name' }] },
    definitions: { Name: STRING },
  });
});

t.test('OpenAPI 3.0 has its own idiom', async (t) => {
  for (const [schema, expected] of [
    [S.string({ nullable: true }), { ...STRING, nullable: true }],
    [S.oneOf(['a', null]), { ...STRING, nullable: true, enum: ['a', null] }],
    [S.nil(), { type: 'object', nullable: true, enum: [null] }],
    [S.literal('a'), { ...STRING, enum: ['a'] }],
    [S.number({ exclusiveMin: 1 }), { ...NUMBER, minimum: 1, exclusiveMinimum: true }],
    [S.list(S.any()), { type: 'array', items: {} }],
    [S.list(Name), { type: 'array', items: STRING }],
    [S.plugin(S.string(), OpenAPI({ examples: ['a'] })), { ...STRING, example: 'a' }],
    [
      PAIR,
      unsaid(
        {
          type: 'array',
          items: { anyOf: [STRING, NUMBER] },
          minItems: 1,
          'x-jsonschema-prefixItems': [STRING],
          'x-jsonschema-items': NUMBER,
        },
        'Must satisfy x-jsonschema-prefixItems.',
      ),
    ],
  ]) {
    t.strictSame(toJsonSchema(schema, { target: 'openapi-3.0' }), expected);
  }
  t.equal(toJsonSchema(S.bytes(), { target: 'openapi-3.0' }).format, 'byte');
});

t.test('named schemas go under $defs, and the root is #', async (t) => {
  const Tree = S.nested({ name: Name, children: S.list(S.lazy(() => Tree)) });
  t.strictSame(toJsonSchema(Tree), {
    ...object({
      name: { $ref: '#/$defs/Name' },
      children: { type: 'array', items: { $ref: '#' } },
    }),
    $defs: { Name: STRING },
  });
});

t.test('a result shares nothing with the next one', async (t) => {
  const schema = S.list(S.oneOf(['a', 'b']), { default: ['a'] });
  const first = toJsonSchema(schema);
  const expected = structuredClone(first);
  first.items.enum.push('c');
  first.default.push('c');
  t.strictSame(toJsonSchema(schema), expected);
});

t.test('withJsonSchema adds Standard JSON Schema to a copy that still validates', async (t) => {
  const original = S.nested({ pair: PAIR, size: S.number({ default: 1 }) });
  const standard = withJsonSchema(original)['~standard'];
  for (const io of ['input', 'output']) {
    for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0']) {
      t.strictSame(standard.jsonSchema[io]({ target }), toJsonSchema(original, { io, target }));
    }
  }
  t.strictSame(standard.validate({ pair: ['a'] }), { value: { pair: ['a'], size: 1 } });
  t.equal(original['~standard'].jsonSchema, undefined);
  t.throws(
    () => standard.jsonSchema.input({ target: 'draft-04' }),
    /"target" must be "draft-2020-12"/,
  );
});

t.test('toJsonSchema names a wrong argument', async (t) => {
  const code = 'STIPULE_OPENAPI_OPTIONS';
  t.throws(() => toJsonSchema({ type: 'string' }), { code, message: /a Stipule schema/ });
  t.throws(() => toJsonSchema(Name, { mode: 'output' }), { code, message: /"mode".*io, target/ });
  t.throws(() => toJsonSchema(Name, { io: 'both' }), { code, message: /"io" .* is "both"/ });
  t.throws(() => toJsonSchema(Name, { target: '3.1' }), { code, message: /"target" .* is "3.1"/ });
});

t.test('metadata annotates a copy, and judges nothing', async (t) => {
  const annotations = {
    description: 'Preferred.',
    examples: ['a'],
    deprecated: true,
    'x-unit': { name: 'word' },
  };
  const plain = S.string({ detail: 'Replaced.' });
  const schema = S.plugin(plain, OpenAPI({ ...annotations, style: 'form', explode: false }));
  t.strictSame(toJsonSchema(schema), { ...STRING, ...annotations });
  t.strictSame(getOpenAPI(plain), {});
  t.equal(S.nested({ schema }).validate({ schema: 'b' }).schema, 'b');
});

t.test('metadata merges, undefined removes, and a copy has all but the name', async (t) => {
  const first = S.plugin(S.string(), OpenAPI({ name: 'A', description: 'a', deprecated: true }));
  t.strictSame(getOpenAPI(first), { name: 'A', description: 'a', deprecated: true });
  t.strictSame(getOpenAPI(first.with({ min: 1 })), { description: 'a', deprecated: true });
  const second = S.plugin(first, OpenAPI({ deprecated: undefined, hide: true }));
  t.strictSame(getOpenAPI(second), { description: 'a', hide: true });
});

t.test('wrong metadata is refused where it is written', async (t) => {
  const annotate = (metadata) => () => S.plugin(S.string(), OpenAPI(metadata));
  for (const [metadata, message] of [
    ['User', /takes an object/],
    [{ example: 1 }, /no option "example". Did you mean "examples"/],
    [{ name: 'A user' }, /"name" must be text of letters/],
    [{ examples: 'a' }, /"examples" must be an array/],
    [{ style: 'matrix' }, /"style" must be "form"/],
    [{ readOnly: true }, /write schema.with\({ readOnly: true }\)/],
    [{ writeOnly: true }, /write schema.with\({ writeOnly: true }\)/],
  ]) {
    t.throws(annotate(metadata), { code: 'STIPULE_OPENAPI_METADATA', message });
  }
  const circle = [];
  circle.push(circle);
  t.throws(annotate({ examples: circle }), { code: 'STIPULE_OPENAPI_NOT_JSON' });
});

t.test(
  'the standard output is refused where validate does not return what is written',
  async (t) => {
    const fields = [
      S.codec(S.string(), { decode: Number, encode: String }),
      S.date(),
      S.bigint(),
      S.bytes(),
      S.literal(1n),
      S.string({ readOnly: true }),
      S.string({ writeOnly: true }),
    ];
    const options = { target: 'draft-07' };
    for (const field of fields) {
      const { jsonSchema } = withJsonSchema(S.nested({ field }))['~standard'];
      t.equal(jsonSchema.input(options).type, 'object');
      t.throws(() => jsonSchema.output(options), {
        code: 'STIPULE_OPENAPI_OPTIONS',
        message: /returns/,
      });
    }
  },
);
