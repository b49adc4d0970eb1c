import { list, nested, omit, partial, reflection, serializer, string } from '@stipule/core';
import { createDocument, fromJsonSchema, toJsonSchema } from '@stipule/openapi';
import t from 'tap';
import Type from 'typebox';
import { z } from 'zod';
import { problemsOf } from '../support/validators.js';

const STRING = { type: 'string' };
const INTEGER = { type: 'integer' };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const write = (schema, value) => JSON.parse(serializer(schema).text(value));
const verdicts = (schema, ...values) => values.map((value) => schema.tryValidate(value));
const component = (name) => ({ $ref: `#/components/schemas/${name}` });

t.test('other keys are stripped only beside properties and with no word on them', async (t) => {
  const read = (schema) => fromJsonSchema(schema).validate({ a: 'x', b: 'y' });
  t.strictSame(read(object({ a: STRING })), { a: 'x' });
  t.strictSame(read({ type: 'object' }), { a: 'x', b: 'y' });
  t.strictSame(read(object({ a: STRING }, { additionalProperties: true })), { a: 'x', b: 'y' });
  t.strictSame(read(object({ a: STRING }, { additionalProperties: STRING })), { a: 'x', b: 'y' });
  t.strictSame(read({ type: 'object', if: object({ a: STRING }), then: object({}) }), {
    a: 'x',
    b: 'y',
  });
});

t.test('combined schemas keep the keys that one of them declares, both ways', async (t) => {
  const [A, B] = [object({ a: STRING }), object({ b: STRING })];
  const needs = (key) => ({ required: [key] });
  const typedData = (a, data) => ({ if: object({ a: { const: a } }), then: object({ data }) });
  const schemas = [
    { allOf: [A, B] },
    { allOf: [A, B, { type: 'object' }] },
    { anyOf: [A, B] },
    { ...A, oneOf: [{ ...B, ...needs('b') }, needs('c')] },
    { ...A, dependentSchemas: { a: B } },
    { type: 'object', allOf: [{ anyOf: [A, B] }, { anyOf: [needs('a'), needs('c')] }] },
  ];
  for (const json of schemas) {
    const [schema, row] = [fromJsonSchema(json), { a: 'x', b: 'y', hash: 1 }];
    t.strictSame(schema.validate(row), { a: 'x', b: 'y' });
    t.strictSame(write(schema, row), { a: 'x', b: 'y' });
  }
  const Event = object({ a: STRING, data: {} }, { allOf: [typedData('x', A), typedData('y', B)] });
  const event = { a: 'y', data: { a: 'x', b: 'y' } };
  t.strictSame(write(fromJsonSchema(Event), event), { a: 'y', data: { b: 'y' } });
});

t.test('an allOf of objects is one object, and a tagged oneOf a union', async (t) => {
  const tagged = (kind) => object({ kind: { const: kind } }, { required: ['kind'] });
  const idOf = (schema) => reflection.getValidatorId(fromJsonSchema(schema));
  t.equal(idOf({ allOf: [object({ a: STRING }), object({ b: STRING })] }), 'complex.nested');
  t.equal(idOf({ oneOf: [tagged('a'), tagged('b')] }), 'complex.union');
});

t.test('known formats are checked, and others ignored', async (t) => {
  const samples = {
    date: ['2026-01-02', '2026-02-30'],
    'date-time': ['2026-01-02T03:04:05+01:00', '2026-01-02'],
    email: ['A@example.com', 'a'],
    hostname: ['Example.com', 'a b'],
    ipv4: ['10.0.0.1', '::1'],
    ipv6: ['0::1', '10.0.0.1'],
    time: ['03:04:05Z', '3'],
    uri: ['URN:isbn:1', '/path'],
    uuid: ['0190F3A2-7c4e-7b1d-9a55-3e8f6c2d1b07', '1'],
  };
  for (const [format, [right, wrong]] of Object.entries(samples)) {
    const schema = fromJsonSchema({ type: 'string', format });
    t.equal(schema.validate(right), right);
    t.equal(schema.tryValidate(wrong), false, format);
  }
  t.equal(fromJsonSchema({ type: 'string', format: 'colour' }).tryValidate('1'), true);
});

t.test('readOnly and writeOnly are enforced, also from a reference or a member', async (t) => {
  const User = fromJsonSchema({
    ...object({
      id: { $ref: '#/$defs/Id' },
      password: { anyOf: [{ ...STRING, writeOnly: true }, { type: 'null' }] },
      codes: { type: 'array', items: { ...STRING, writeOnly: true } },
    }),
    required: ['id', 'password'],
    $defs: { Id: { ...INTEGER, readOnly: true } },
  });
  const user = { id: 1, password: 'p', codes: ['c'] };
  t.strictSame(User.validate(user), { password: 'p', codes: ['c'] });
  t.strictSame(write(User, user), { id: 1 });
});

t.test('a default is filled in if it passes, and changes no verdict', async (t) => {
  const Settings = object({ a: { ...INTEGER, default: 1 }, b: { ...INTEGER, default: 'x' } });
  t.strictSame(fromJsonSchema(Settings).validate({}), { a: 1 });
  t.equal(fromJsonSchema({ ...Settings, required: ['a'] }).tryValidate({}), false);
  t.equal(fromJsonSchema({ ...Settings, minProperties: 1 }).tryValidate({}), false);
  const Tree = object({
    parent: { $ref: '#', default: {} },
    children: { items: { $ref: '#' }, default: [] },
  });
  t.strictSame(fromJsonSchema(Tree).validate({}), { children: [] });
});

t.test('the loose forms of real documents mean what their authors meant', async (t) => {
  const root = { openapi: '3.1.0', components: { schemas: { Name: STRING } } };
  const nullables = [
    { ...STRING, nullable: true },
    { ...STRING, enum: ['a'], nullable: true },
    { allOf: [component('Name')], nullable: true },
    { ...component('Name'), nullable: true },
    { oneOf: [STRING, { type: 'boolean' }], nullable: true },
  ];
  for (const dialect of [undefined, 'openapi-3.0']) {
    for (const schema of nullables) {
      t.strictSame(verdicts(fromJsonSchema(schema, { root, dialect }), 'a', null, 1), [
        true,
        true,
        false,
      ]);
    }
  }
  const Undeclared = fromJsonSchema(object({}, { required: ['a'] }));
  t.strictSame(Undeclared.validate({ a: 1, b: 2 }), { a: 1 });
  t.equal(fromJsonSchema({ ...STRING, pattern: '^\\_$' }).tryValidate('_'), true);
});

t.test(
  'properties without a type pass other values, but never as text or unfiltered',
  async (t) => {
    const tagged = (kind) => ({ properties: { kind: { const: kind } }, required: ['kind'] });
    const Loose = fromJsonSchema({ properties: { a: INTEGER } });
    t.strictSame(verdicts(Loose, { a: 1 }, { a: 'x' }, 5, null, [1]), [
      true,
      false,
      true,
      true,
      true,
    ]);
    t.equal(Loose.check({ a: 'x' }, { text: 'fields' }).ok, false);
    t.throws(() => write(Loose, [{ a: 1, hash: 2 }]), { code: 'STIPULE_INVALID_VALUE' });
    const members = [tagged('a'), tagged('b')];
    t.strictSame(verdicts(fromJsonSchema({ anyOf: members }), 5, { kind: 'b' }, {}), [
      true,
      true,
      false,
    ]);
    t.strictSame(verdicts(fromJsonSchema({ oneOf: members }), 5, { kind: 'b' }, {}), [
      false,
      true,
      false,
    ]);
    const holders = members.map((inner, n) =>
      object({ inner, n: { minimum: n } }, { required: ['inner'] }),
    );
    t.strictSame(verdicts(fromJsonSchema({ oneOf: holders }), { inner: 5, n: 0 }, { inner: 5 }), [
      true,
      false,
    ]);
  },
);

t.test('the dialect comes from the option, $schema or the root', async (t) => {
  const definitions = { Name: STRING };
  const schema = { $ref: '#/definitions/Name', maxLength: 1, definitions };
  const isLimited = (json, options) => !fromJsonSchema(json, options).tryValidate('ab');
  t.equal(isLimited(schema), true);
  t.equal(isLimited(schema, { dialect: 'draft-07' }), false);
  t.equal(isLimited({ ...schema, $schema: 'http://json-schema.org/draft-07/schema#' }), false);
  t.equal(isLimited(schema, { root: { openapi: '3.0.3', definitions } }), false);
  t.equal(isLimited(schema, { root: { openapi: '3.1.0', definitions } }), true);
});

t.test('what cannot be enforced is refused, with its keyword and its pointer', async (t) => {
  const refusals = [
    [
      object({ 'a/b': { unevaluatedProperties: false } }),
      /#\/properties\/a~1b\/unevaluatedProperties: /,
    ],
    [{ items: { $dynamicRef: '#node' } }, /#\/items\/\$dynamicRef: /],
    [
      { anyOf: [{ $ref: '#/$defs/Lost' }] },
      /#\/anyOf\/0\/\$ref: "#\/\$defs\/Lost" names no schema/,
    ],
    [{ $ref: 'https://example.com/a.json' }, /Nothing is fetched/],
    [{ type: 'file' }, /#\/type: /],
    [object({ a: { required: true } }), /#\/properties\/a\/required: /],
    [object({ a: 'string' }), /#\/properties\/a: a schema must be/],
    [{ minimum: '1' }, /#\/minimum: /],
    [{ pattern: '(' }, /#\/pattern: /],
    [{ $ref: '#' }, /refers to itself/],
    [{ anyOf: [STRING, { $ref: '#' }] }, /refers to itself/],
    [{ $schema: 'https://example.com/meta' }, /#\/\$schema: /],
    [
      { $schema: 'http://json-schema.org/draft-07/schema#', prefixItems: [STRING] },
      /draft-07 has no/,
    ],
    [z.string(), /fromStandardSchema/],
    [string(), /no JSON Schema/],
    [undefined, /must be an object or a boolean/],
  ];
  for (const [schema, message] of refusals) {
    t.throws(() => fromJsonSchema(schema), { code: 'STIPULE_OPENAPI_IMPORT', message });
  }
  t.throws(() => fromJsonSchema({}, { dialect: 'draft-04' }), { code: 'STIPULE_OPENAPI_OPTIONS' });
});

t.test('schemas from one root share their parts, and only the parts in use are read', async (t) => {
  const schemas = { Name: STRING, Broken: { type: 'file' } };
  const root = { openapi: '3.1.0', components: { schemas } };
  const named = () => object({ name: component('Name') }, { required: ['name'] });
  const fieldOf = (schema) => reflection.getFields(fromJsonSchema(schema, { root }))[0][1];
  t.equal(fieldOf(named()), fieldOf(named()));
  t.throws(() => fromJsonSchema(schemas.Broken, { root }), { message: /schemas\/Broken\/type/ });
  t.equal(fromJsonSchema(named(), { root }).tryValidate({ name: 'a' }), true);
});

t.test('long chains, cycles and shared members are each read once', async (t) => {
  let reads = 0;
  const link = (index) => ({ $ref: `#/$defs/${index % 3000}` });
  const node = (index) => ({
    get type() {
      reads++;
      return 'object';
    },
    properties: { left: link(index + 1), right: { anyOf: [link(index + 1), { type: 'null' }] } },
  });
  const $defs = Object.fromEntries(
    Array.from({ length: 3000 }, (_, index) => [index, node(index)]),
  );
  const Chain = fromJsonSchema({ ...link(0), $defs });
  t.ok(reads < 3000 * 10);
  t.strictSame(verdicts(Chain, { left: { right: null } }, { left: { right: 1 } }), [true, false]);
});

t.test('overlapping members of a recursive schema cost no more at each level', async (t) => {
  const member = (key) => object({ next: { $ref: '#' }, [key]: INTEGER }, { required: [key] });
  for (const keyword of ['anyOf', 'oneOf']) {
    const schema = fromJsonSchema({ [keyword]: [member('a'), member('b')] });
    let value = { a: 1 };
    for (let depth = 0; depth < 60; depth++) value = { a: 1, next: value };
    t.strictSame(schema.validate(value), value);
    t.strictSame(write(schema, value), value);
  }
});

t.test('choices that multiply without end are refused', async (t) => {
  const step = (index) => {
    const next = { $ref: `#/$defs/${index + 1}` };
    return [
      index,
      {
        anyOf: [
          { ...next, minimum: index },
          { ...next, maximum: index },
        ],
      },
    ];
  };
  const $defs = { ...Object.fromEntries(Array.from({ length: 40 }, (_, n) => step(n))), 40: true };
  t.throws(() => fromJsonSchema({ $ref: '#/$defs/0', $defs }), { message: /too many ways/ });
});

t.test('the document has the schema as it was written, and its components by name', async (t) => {
  const Tag = { ...STRING, description: 'A tag', not: { const: '' }, 'x-order': 1 };
  const Pet = object({
    tags: { type: 'array', items: component('Tag') },
    age: { ...INTEGER, nullable: true },
  });
  const root = { openapi: '3.0.3', components: { schemas: { Pet, Tag } } };
  const imported = fromJsonSchema(Pet, { root });
  const documentOf = (schema, version) => {
    const responses = { 200: { content: { 'application/json': schema } } };
    const operations = [{ method: 'get', path: '/', responses }];
    return createDocument({ info: { title: 'T', version: '1' }, version, operations });
  };
  const document = documentOf(list(imported), '3.0');
  t.strictSame(document.components.schemas, { Pet, Tag: { ...Tag, not: { enum: [''] } } });
  t.equal(await problemsOf(document), undefined);
  t.strictSame(toJsonSchema(nested({ pet: imported.with({ nullable: true }) })).properties.pet, {
    anyOf: [{ $ref: '#/$defs/Pet' }, { type: 'null' }],
  });

  const derived = toJsonSchema(partial(omit(imported, ['age'])));
  t.strictSame(Object.keys(derived.properties), ['tags']);
  t.strictSame(derived.$defs, { Tag });
  t.has(toJsonSchema(fromJsonSchema(STRING).with({ maxLength: 3 })), { maxLength: 3 });
});

t.test('a discriminator keeps its mapping, by reference or by bare name', async (t) => {
  const pet = (kind) => object({ kind: { enum: [kind] } }, { required: ['kind'] });
  const mapping = { cat: component('Cat').$ref, dog: 'Dog' };
  const Pet = {
    oneOf: [component('Cat'), component('Dog')],
    discriminator: { propertyName: 'kind', mapping },
  };
  const root = { openapi: '3.0.3', components: { schemas: { Cat: pet('cat'), Dog: pet('dog') } } };
  t.strictSame(toJsonSchema(fromJsonSchema(Pet, { root })).discriminator.mapping, {
    cat: '#/$defs/Cat',
    dog: '#/$defs/Dog',
  });
});

t.test('a TypeBox schema is JSON Schema', async (t) => {
  const Tree = Type.Cyclic(
    { Node: Type.Object({ at: Type.Tuple([Type.Number()]), nodes: Type.Array(Type.Ref('Node')) }) },
    'Node',
  );
  const leaf = { at: [1], nodes: [] };
  const schema = fromJsonSchema(Tree);
  t.strictSame(schema.validate({ at: [1], nodes: [{ ...leaf, x: 1 }] }), {
    at: [1],
    nodes: [leaf],
  });
  t.equal(schema.tryValidate({ at: [1, 2], nodes: [] }), false);
});
