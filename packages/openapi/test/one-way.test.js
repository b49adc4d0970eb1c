import * as S from '@stipule/core';
import { OpenAPI, toJsonSchema } from '@stipule/openapi';
import Ajv from 'ajv/dist/2020.js';
import t from 'tap';

const Id = S.integer({ readOnly: true });
const Password = S.string({ writeOnly: true });
const User = S.nested({ id: Id, name: S.string(), password: Password });
const row = { id: 1, name: 'Ada', password: 'secret' };
const check = (schema, io) => new Ajv({ strict: false }).compile(toJsonSchema(schema, { io }));

t.test('each direction lists the fields that travel in it', async (t) => {
  const [input, output] = ['input', 'output'].map((io) => toJsonSchema(User, { io }));
  t.strictSame(input.required, ['name', 'password']);
  t.strictSame(input.properties, {
    name: { type: 'string' },
    password: { type: 'string', writeOnly: true },
  });
  t.strictSame(output.required, ['id', 'name']);
  t.strictSame(Object.keys(output.properties), ['id', 'name']);
  t.equal(output.properties.id.readOnly, true);
});

t.test('a marked copy of a named schema refers to it', async (t) => {
  const Key = S.plugin(S.nested({ bits: S.string() }), OpenAPI({ name: 'Key' }));
  const schema = S.nested({ a: Key.with({ readOnly: true }), b: Key.with({ writeOnly: true }) });
  const $ref = '#/$defs/Key';
  t.strictSame(toJsonSchema(schema).properties, { b: { $ref, writeOnly: true } });
  t.strictSame(toJsonSchema(schema, { io: 'output' }).properties, { a: { $ref, readOnly: true } });
});

t.test('Ajv agrees with the engine both ways', async (t) => {
  const Plain = S.nested({ id: S.integer(), name: S.string(), password: S.string() });
  const patterns = [[/./, S.boolean()]];
  const schemas = [
    User,
    User.with({ unknownKeys: 'reject' }),
    User.with({ patterns }),
    S.nested({ name: S.string(), id: S.lazy(() => Id), password: S.union([Password, S.nil()]) }),
    S.allOf([S.plugin(Plain, OpenAPI({ name: 'Plain' })), User]),
    S.omit(Plain.with({ patterns }), ['password']),
    S.omit(Plain.with({ patterns, unknownKeys: 'reject' }), ['password']),
    S.record(S.string(), Id),
  ];
  const changes = [
    {},
    { id: 'wrong' },
    { id: undefined },
    { password: undefined },
    { password: 1 },
  ];
  for (const schema of schemas) {
    const [reads, writes] = [check(schema, 'input'), check(schema, 'output')];
    for (const change of changes) {
      const value = JSON.parse(JSON.stringify({ ...row, ...change }));
      t.equal(reads(value), schema.tryValidate(value), JSON.stringify(value));
    }
    const output = schema === schemas.at(-1) ? { a: 1 } : row;
    t.ok(writes(JSON.parse(S.serializer(schema).text(output))));
  }
});
