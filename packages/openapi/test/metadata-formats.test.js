import * as S from '@stipule/core';
import { getOpenAPI, OpenAPI } from '@stipule/openapi';
import t from 'tap';

const withFormat = (schema, format) => S.plugin(schema, OpenAPI({ format }));

t.test('a standard format that nothing checks is refused, naming what checks it', async (t) => {
  for (const [schema, format, remedy] of [
    [S.string(), 'email', 'email()'],
    [S.string({ match: /@/ }), 'email', 'email()'],
    [S.email({ international: true }), 'email', 'email()'],
    [S.string(), 'uuid', 'uuid()'],
    [S.string(), 'uri', 'url()'],
    [S.date(), 'date', 'dateISO()'],
    [S.string(), 'date-time', 'date() or datetimeISO()'],
    [S.ip(), 'ipv4', 'ip({ version: 4 })'],
    [S.string(), 'byte', 'bytes()'],
    [S.string(), 'duration', 'a pattern() or a test()'],
    [S.integer({ min: 0 }), 'int32', 'integer({ min: -2147483648, max: 2147483647 })'],
    [S.integer({ min: 0, max: 256 }), 'uint8', 'integer({ min: 0, max: 255 })'],
  ]) {
    t.throws(() => withFormat(schema, format), {
      code: 'STIPULE_OPENAPI_METADATA',
      message: `would be documented and not checked. Use ${remedy}`,
    });
  }
});

t.test('a format that the schema checks, or that is only a hint, is kept', async (t) => {
  for (const [schema, format] of [
    [S.string(), 'password'],
    [S.number(), 'double'],
    [S.integer(), 'int64'],
    [S.email(), 'email'],
    [S.url(), 'url'],
    [S.date(), 'date-time'],
    [S.ip({ version: 6 }), 'ipv6'],
    [S.pattern(/^P\d+D$/), 'duration'],
    [S.integer({ min: 0, exclusiveMax: 256 }), 'uint8'],
  ]) {
    t.equal(getOpenAPI(withFormat(schema, format)).format, format);
  }
});
