import * as Schema from '@stipule/core';
import t from 'tap';

import { accepts, acceptsAll, messagesOf, refuses, refusesAll } from '../support/modes.js';

const written = { written: true };

t.test('dateISO has bounds in days', async (t) => {
  const schema = Schema.dateISO({ min: '2020-01-01', exclusiveMax: new Date('2020-02-01T12:00Z') });
  await acceptsAll(t, schema, ['2020-01-01', '2020-01-31']);
  await refuses(t, schema, '2019-12-31', 'min', written);
  await refuses(t, schema, '2020-02-01', 'exclusiveMax', written);
  await refuses(t, schema, '2019-02-30', 'format', written);
  t.strictSame(messagesOf(schema, '2019-12-31'), ['value must be on or after "2020-01-01"']);
  await accepts(t, Schema.dateISO({ min: '2020-01-01T23:00:00-05:00' }), '2020-01-01');
});

t.test('datetimeISO and timeISO compare instants, whatever the offset', async (t) => {
  const moment = Schema.datetimeISO({ max: '2020-01-01T12:00:00Z' });
  await accepts(t, moment, '2020-01-01T14:00:00+02:00');
  await refuses(t, moment, '2020-01-01T11:00:00-02:00', 'max', written);
  const time = Schema.timeISO({ min: '09:00:00Z' });
  await accepts(t, time, '08:00:00-01:00');
  await refuses(t, time, '09:30:00+01:00', 'min', written);
});

t.test('a local time is compared with a local bound', async (t) => {
  const hours = Schema.timeISO({ local: true, min: '09:00', max: '17:00' });
  await acceptsAll(t, hours, ['09:00', '17:00:00']);
  await refusesAll(t, hours, ['17:00:01', '23:00'], 'max');
  const slot = Schema.datetimeISO({ local: true, min: '2020-01-01T09:00' });
  await refuses(t, slot, '2020-01-01T08:59', 'min');
});

t.test('a bound may be another field', async (t) => {
  for (const [kind, early, late] of [
    [Schema.dateISO, '2020-01-01', '2020-01-02'],
    [Schema.datetimeISO, '2020-01-01T09:00:00Z', '2020-01-01T09:00:01Z'],
    [Schema.timeISO, '09:00:00Z', '10:00:00Z'],
  ]) {
    const range = Schema.nested({ from: kind(), to: kind({ min: Schema.ref('from') }) });
    await accepts(t, range, { from: early, to: late });
    await refuses(t, range, { from: late, to: early }, 'to: min', written);
  }
});

t.test('a bound that is no time is refused', async (t) => {
  const code = 'STIPULE_INVALID_OPTION';
  t.throws(() => Schema.dateISO({ min: 'soon' }), { code, message: /"min" must be a date/ });
  t.throws(() => Schema.datetimeISO({ max: 1e12 }), { code, message: /date.*but is 1000/ });
  t.throws(() => Schema.timeISO({ min: new Date() }), { code, message: /must be a time/ });
  t.throws(() => Schema.dateISO({ min: '2021-01-01', max: '2020-01-01' }), { code });
});

t.test('bounds are saved in a definition, and a number there is a length', async (t) => {
  const saved = JSON.stringify(Schema.toDefinition(Schema.dateISO({ min: '2020-01-01' })));
  await refuses(t, Schema.createSchema(JSON.parse(saved)), '2019-01-01', 'min');
  const short = Schema.createSchema({ schema: 'datetimeISO', max: 20 });
  await accepts(t, short, '2020-01-01T09:00:00Z');
  await refuses(t, short, '2020-01-01T09:00:00.5Z', 'maxLength');
});
