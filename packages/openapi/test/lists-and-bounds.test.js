import * as S from '@stipule/core';
import { createDocument, toJsonSchema } from '@stipule/openapi';
import { Ajv2020 } from 'ajv/dist/2020.js';
import t from 'tap';

function documentText(field) {
  const body = { content: { 'application/json': S.nested({ field }) } };
  const operation = { method: 'POST', path: '/', body, responses: {} };
  const info = { title: 'Lists', version: '1' };
  return JSON.stringify(createDocument({ info, operations: [operation] }));
}

t.test('a document shows allowed host names, and no allowed address', async (t) => {
  t.match(documentText(S.url({ allow: ['hooks.example.org'] })), 'hooks.example.org');
  const text = documentText(S.url({ allow: ['10.4.0.7', 'hooks.example.org'] }));
  t.match(text, 'a host that the server permits');
  t.notMatch(text, /10\.4\.0\.7|hooks/);
});

t.test('lists that ignore letter case do so in JSON Schema too', async (t) => {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  for (const options of [{ allow: ['a.example'] }, { deny: ['a.example'] }]) {
    const schema = S.hostname(options);
    const accepts = ajv.compile(toJsonSchema(schema));
    for (const host of ['a.example', 'A.Example', 'aXexample', 'b.example']) {
      t.equal(accepts(host), schema.tryValidate(host), host);
    }
  }
});

t.test('a bound on an ISO kind is stated, and no example breaks it', async (t) => {
  const text = documentText(S.dateISO({ min: '2999-01-01' }));
  t.match(text, 'on or after \\"2999-01-01\\"');
  t.notMatch(text, /"example/);
  const ruled = toJsonSchema(S.dateISO({ tests: [['min', '2999-01-01']] }));
  t.match(JSON.stringify(ruled), 'on or after');
});
