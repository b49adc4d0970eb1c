import { lookup, resolve4 } from 'node:dns/promises';

import * as Schema from '@stipule/core';
import { gives } from './expect.js';

gives<string>()(Schema.email({ trim: true }));
gives<string>()(Schema.uuid());
gives<string | undefined>()(Schema.hostname({ optional: true }));
gives<string | null>()(Schema.dateISO({ nullable: true }));
gives<string>()(Schema.timeISO({ default: '09:00:00Z' }));
gives<string>()(Schema.datetimeISO());
gives<string>()(Schema.url({ protocols: ['https'], resolve: 'https://a.test', deny: ['*.test'] }));
gives<string>()(Schema.file({ baseDir: 'data', resolve: true, readable: true, max: 9 }));

gives<Uint8Array>()(Schema.bytes({ default: 'YWJj' }));
gives<Uint8Array | string>()(Schema.bytes({ raw: true }));

gives<string>()(Schema.ip({ format: 'long', allow: ['private'], default: [10, 0, 0, 1] }));
gives<number[]>()(Schema.ip({ format: 'array' }));
gives<number[] | undefined>()(Schema.ip({ optional: true }).with({ format: 'array' }));
gives<string>()(Schema.ip({ format: 'array' }).with({ format: 'short' }));
gives<string | number[]>()(Schema.ip({ conditions: [{ when: {}, then: { format: 'array' } }] }));
gives<string | number[]>()(
  Schema.ip({ format: 'array', conditions: [{ when: {}, then: { format: 'long' } }] }),
);

Schema.ip({ lookup: true });
Schema.ip({ lookup: (name) => resolve4(name) });
Schema.ip({ lookup: (name) => lookup(name, { all: true }) });
Schema.ip({ lookup: (name, { signal }) => (signal.aborted ? [] : name) });

Schema.serializer(Schema.bytes())(Buffer.from('abc'));
Schema.serializer(Schema.ip({ format: 'array' }))([10, 0, 0, 1]);

// @ts-expect-error -- the output is an array
gives<string>()(Schema.ip({ format: 'array' }));
// @ts-expect-error -- the serializer takes bytes, not their text
Schema.serializer(Schema.bytes())('YWJj');
// @ts-expect-error -- there is no such version
Schema.ip({ version: 5 });
// @ts-expect-error -- an address has no string options
Schema.ip({ trim: true });
// @ts-expect-error -- a URL resolves against a base
Schema.url({ resolve: true });
// @ts-expect-error -- a path resolves against `baseDir`
Schema.file({ resolve: '/srv' });

gives<string>()(Schema.dateISO({ min: '2020-01-01', max: new Date() }));
gives<string>()(Schema.timeISO({ local: true, exclusiveMin: '09:00' }));
// @ts-expect-error -- a bound is a time, and not a length
Schema.datetimeISO({ max: 20 });
