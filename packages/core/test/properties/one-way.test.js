import assert from 'node:assert/strict';
import { cast, serializer } from '@stipule/core';
import t from 'tap';
import { OMITTED, READ_ONLY, WRITE_ONLY, build, chains } from '../support/chains.js';
import { holds } from '../support/seeded.js';
import { serializerBy } from '../support/writers.js';

function assertLacks(result, ...secrets) {
  const text = typeof result === 'string' ? result : JSON.stringify(result);
  for (const secret of secrets) assert.ok(!text.includes(secret), `${secret} is in ${text}`);
}

function textOrIssues(write, value) {
  try {
    return String(write(value));
  } catch (error) {
    assert.equal(error.name, 'SchemaError');
    return JSON.stringify([error.message, error.issues]);
  }
}

holds(t, 'a readOnly or omitted value is in no validated output', 500, [chains], async (chain) => {
  const { schema, valid, wrong } = build(chain);
  assertLacks([schema.validate(valid), cast(schema, valid)], READ_ONLY, OMITTED);
  for (const result of [schema.check(wrong), await schema.checkAsync(wrong)]) {
    assertLacks(result, READ_ONLY, OMITTED);
    assertLacks(result.issues ?? [], WRITE_ONLY);
  }
});

holds(t, 'a writeOnly or omitted value is in no JSON and no issue', 500, [chains], (chain) => {
  const { schema, valid, wrong } = build(chain);
  for (const write of [serializer(schema), serializerBy('buffer', schema)]) {
    assertLacks(String(write(valid)), WRITE_ONLY, OMITTED);
    assertLacks(textOrIssues(write, wrong), WRITE_ONLY, OMITTED);
  }
  const onIssues = (issues) => assertLacks(issues, WRITE_ONLY, OMITTED);
  assertLacks(serializer(schema).text(wrong, { onIssues }), WRITE_ONLY, OMITTED);
});
