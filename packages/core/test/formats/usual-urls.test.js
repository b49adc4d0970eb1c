import assert from 'node:assert/strict';
import { url } from '@stipule/core';
import fc from 'fast-check';
import t from 'tap';
import { holds } from '../support/seeded.js';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

const schema = url();
const hosts = joined(['a', 'org', '.org', '.', '-', '1', '0x', 'xn--', ':80', ':99999', '@'], 4);
const paths = joined(['/', '/a', '?', '#', '%', '%2F', '%g0', '[', 'ü', '\n', '-', '\\'], 4);

// A scheme in capitals always takes the full check, and changes nothing else.
holds(
  t,
  'the fast check of usual URLs agrees with the full one',
  3000,
  [hosts, paths],
  (host, path) => {
    assert.equal(
      schema.tryValidate(`https://${host}${path}`),
      schema.tryValidate(`HTTPS://${host}${path}`),
    );
  },
);
