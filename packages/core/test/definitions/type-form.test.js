import { createSchema, reflection } from '@stipule/core';
import t from 'tap';
import { accepts, refuses } from '../support/modes.js';

t.test('a value is required unless it is optional or has a default', async (t) => {
  await refuses(t, createSchema({ type: 'integer' }), undefined, 'required');
  await accepts(t, createSchema({ type: 'integer', default: 4 }), undefined, { output: 4 });
  const optional = createSchema({ type: 'integer', optional: true });
  await accepts(t, optional, undefined, { output: null });
  await accepts(t, optional, null);
});

t.test('numbers have bounds', async (t) => {
  const ratio = createSchema({ type: 'float', min: 0, max: 1 });
  await accepts(t, ratio, 0.5);
  await refuses(t, ratio, 1.5, 'max', { written: true });
  await refuses(t, createSchema({ type: 'integer' }), 0.5, 'type');
});

t.test('title and description are kept', async (t) => {
  const schema = createSchema({ type: 'boolean', title: 'Loud', description: 'Log each step' });
  t.match(reflection.getOptions(schema), { title: 'Loud', detail: 'Log each step' });
});

t.test('other keys are kept, unless allowedKeys is set', async (t) => {
  const entries = { host: { type: 'string' } };
  const value = { host: 'db', port: 1 };
  await accepts(t, createSchema({ type: 'object', entries }), value);
  const closed = createSchema({ type: 'object', entries, allowedKeys: true });
  await refuses(t, closed, value, 'port: unknownKeys');
  const listed = createSchema({ type: 'object', entries, allowedKeys: ['port'] });
  await accepts(t, listed, value);
  await refuses(t, listed, { ...value, user: 1 }, 'user: unknownKeys');
});

t.test('allowedKeys also adds to a shape', async (t) => {
  const schema = createSchema({ type: 'object', shape: { host: {} }, allowedKeys: ['port'] });
  await accepts(t, schema, { host: 'db', port: 1 });
  await refuses(t, schema, { host: 'db', user: 1 }, 'user: unknownKeys');
});

t.test('an entry with key is for the keys that match', async (t) => {
  for (const key of [/^max/, '^max']) {
    const limit = { key, type: 'integer' };
    for (const entries of [[limit], { limits: limit }]) {
      const schema = createSchema({ type: 'object', allowedKeys: true, entries });
      await accepts(t, schema, { maxJobs: 2 });
      await refuses(t, schema, { maxJobs: 'two' }, 'maxJobs: type');
      await refuses(t, schema, { jobs: 2 }, 'jobs: unknownKeys');
    }
  }
});

t.test('notEmpty, min and max count items, keys and characters', async (t) => {
  const hosts = createSchema({ type: 'array', notEmpty: true, entries: { type: 'hostname' } });
  await accepts(t, hosts, ['db']);
  await refuses(t, hosts, [], 'minLength');
  await refuses(t, hosts, ['-'], '0: format');
  await refuses(t, createSchema({ type: 'object', notEmpty: true }), {}, 'minKeys');
  await refuses(t, createSchema({ type: 'object', max: 1 }), { a: 1, b: 2 }, 'maxKeys');
  await refuses(t, createSchema({ type: 'string', notEmpty: true }), '', 'minLength');
});

t.test('a part can be used in several places, beside the other form', async (t) => {
  const place = { type: 'object', entries: { town: { type: 'string' } } };
  const entries = { from: place, to: place, note: { schema: 'string' } };
  const trip = createSchema({ type: 'object', entries });
  await accepts(t, trip, { from: { town: 'a' }, to: { town: 'b' } });
  await refuses(t, trip, { from: { town: 'a' }, to: {} }, 'to/town: required');
});

t.test('a condition can demand an optional value', async (t) => {
  const conditions = [{ when: { tls: { allow: [true] } }, then: { required: true } }];
  const entries = { tls: { type: 'boolean' }, key: { type: 'string', optional: true, conditions } };
  const schema = createSchema({ type: 'object', entries });
  await accepts(t, schema, { tls: false }, { output: { tls: false, key: null } });
  await refuses(t, schema, { tls: true }, 'key: required');
});
