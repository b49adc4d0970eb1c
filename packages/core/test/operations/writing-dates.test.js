import * as Schema from '@stipule/core';
import t from 'tap';

import { serializerBy } from '../support/writers.js';

const TEXT = '2031-02-28T08:30:00.000Z';

class Audited extends Date {
  toJSON() {
    return { at: this.getTime(), by: 'secret' };
  }
}

class Spelled extends Date {
  toISOString() {
    return { by: 'secret' };
  }
}

t.test('a date is written as its time, whatever its own toJSON returns', async (t) => {
  const patched = Object.assign(new Date(TEXT), { toJSON: () => ({ by: 'secret' }) });
  const codec = Schema.codec(Schema.date(), { decode: (date) => date, encode: (date) => date });
  const fields = [
    Schema.date(),
    Schema.date({ raw: true }),
    Schema.union([Schema.integer(), Schema.date()]),
    Schema.fromDatabase(Schema.date()),
    codec,
  ];
  for (const method of ['stringify', 'buffer']) {
    for (const field of fields) {
      const write = serializerBy(method, Schema.nested({ at: field }));
      for (const at of [new Audited(TEXT), new Spelled(TEXT), patched]) {
        t.equal(write.text({ at }), `{"at":"${TEXT}"}`);
      }
    }
  }
});
