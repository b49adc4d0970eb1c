import { nested, record, string } from '@stipule/core';
import { createDocument } from '@stipule/openapi';
import Ajv from 'ajv';
import t from 'tap';

function operationOf(declared, version) {
  const operations = [{ method: 'post', path: '/', ...declared }];
  return createDocument({ info: { title: 'T', version: '1' }, version, operations }).paths['/']
    .post;
}

function bodyOf(schema, version) {
  const { requestBody } = operationOf(
    { body: { content: { 'application/json': schema } } },
    version,
  );
  return requestBody.content['application/json'].schema;
}

const Payment = {
  type: 'object',
  dependencies: { card: ['expiry'], iban: { required: ['holder'] } },
};

t.test('the tuples and dependencies of draft-07 get their keywords of 2020-12', async (t) => {
  t.strictSame(bodyOf(Payment), {
    type: 'object',
    dependentRequired: { card: ['expiry'] },
    dependentSchemas: { iban: { required: ['holder'] } },
  });
  const [first, rest] = [{ type: 'string' }, { type: 'integer' }];
  t.strictSame(bodyOf({ type: 'array', items: [first], additionalItems: rest }), {
    type: 'array',
    prefixItems: [first],
    items: rest,
  });
});

t.test('3.0 has no keyword for dependencies, and still accepts the same values', async (t) => {
  const ajv = new Ajv({ strict: false });
  const written = bodyOf(Payment, '3.0');
  t.notMatch(JSON.stringify(written), /"dependen/);
  const values = [{}, { card: 1 }, { card: 1, expiry: 1 }, { iban: 1 }, { iban: 1, holder: 1 }];
  t.strictSame(
    values.map((value) => ajv.validate(written, value)),
    [true, false, true, false, true],
  );
});

t.test('the keys of a record in a query are one exploded parameter', async (t) => {
  const parametersOf = (query) => operationOf({ parameters: { query } }).parameters;
  t.match(parametersOf(record(string(), string())), [
    {
      in: 'query',
      style: 'form',
      explode: true,
      schema: { additionalProperties: { type: 'string' } },
    },
  ]);
  t.strictSame(
    parametersOf(nested({ q: string() })).map(({ name }) => name),
    ['q'],
  );
});
