import * as S from '@stipule/core';
import { createDocument } from '@stipule/openapi';
import { diffDocuments, formatChange } from '@stipule/openapi/diff';
import fc from 'fast-check';
import t from 'tap';
import { buildSchema } from '../support/build-schema.js';
import { documented } from '../support/documents.js';
import { schemaSource } from '../support/schema-sources.js';
import { VERSIONS } from '../support/validators.js';
import { lines } from './documents.js';

t.setTimeout(300_000);

t.test('a random schema is the same API in each version of OpenAPI', async (t) => {
  const differences = fc.sample(schemaSource, { seed: 1, numRuns: 300 }).flatMap((source) => {
    const schema = buildSchema(source);
    if (schema === undefined) return [];
    const [oldest, ...newer] = VERSIONS.map((version) => documented(schema, version).document);
    // In 3.0 these two extensions also stand for keywords that it lacks, so they cannot be read back.
    if (/x-jsonschema-(not|patternProperties)/.test(JSON.stringify(newer))) return [];
    const changes = newer.flatMap((document) => diffDocuments(oldest, document).changes);
    return changes.length > 0 ? `${source}\n${changes.map(formatChange).join('\n')}` : [];
  });
  t.strictSame(differences, []);
});

t.test('events are compared by name, with their data, across versions', async (t) => {
  const feed = (version, events) => {
    const responses = { 200: { streams: { 'text/event-stream': { events } } } };
    const operations = [{ method: 'get', path: '/', responses }];
    return createDocument({ info: { title: 'Feed', version: '1' }, version, operations });
  };
  const step = S.nested({ done: S.integer(), total: S.integer() });
  const end = S.nested({ total: S.integer() });
  for (const version of VERSIONS) {
    const old = feed(version, { step, end });
    t.strictSame(lines(old, feed('3.2', { end, step })), []);
    t.strictSame(lines(old, feed('3.1', { step: end, end })), [
      'breaking response 200 /data/done: removed',
    ]);
    t.match(diffDocuments(old, feed('3.0', { step, end, pause: end })).changes, [
      { verdict: 'breaking', message: /added: .*"pause"/, example: { event: 'pause' } },
    ]);
  }
});
