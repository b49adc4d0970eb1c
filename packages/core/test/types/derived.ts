import * as S from '@stipule/core';
import { gives, is, takes, writes } from './expect.js';

// Unions of objects
const Shape = S.union([
  S.nested({ kind: S.literal('circle'), radius: S.number(), at: S.date() }),
  S.nested({ kind: S.literal('square'), side: S.number({ default: 1 }), at: S.date() }),
]);
gives<{ kind: 'circle'; radius: number } | { kind: 'square' }>()(S.pick(Shape, ['kind', 'radius']));
takes<{ kind: 'circle'; radius: number } | { kind: 'square'; side?: number }>()(
  S.omit(Shape, ['at']),
);
gives<{ kind: 'circle'; id: number } | { kind: 'square'; id: number }>()(
  S.extend(S.pick(Shape, ['kind']), { id: S.integer() }),
);
gives<{ kind: 'circle'; radius?: number } | { kind: 'square'; side?: number }>()(
  S.partial(S.omit(Shape, ['at'])),
);
gives<{ kind: 'circle' } | { kind: 'square' } | null>()(
  S.pick(Shape.with({ nullable: true }), ['kind']),
);
// @ts-expect-error -- no member has this field
S.pick(Shape, ['colour']);
// @ts-expect-error -- a member is no object
S.partial(S.union([Shape, S.string()]));
// @ts-expect-error -- a list has no fields
S.partial(S.list(Shape));

// A deep partial
const Settings = S.nested({
  mail: S.nested({ daily: S.boolean({ default: true }), since: S.date() }),
  tags: S.list(S.nested({ name: S.string() })),
});
gives<{ mail?: { daily?: boolean; since?: Date }; tags?: { name: string }[] }>()(
  S.partial(Settings, { deep: true }),
);
gives<{ mail?: { daily: boolean; since: Date }; tags?: { name: string }[] }>()(S.partial(Settings));

// Enums
enum Level {
  Low,
  High,
}
enum Colour {
  Red = 'red',
  Blue = 'blue',
}
gives<Level.Low | Level.High>()(S.oneOf(Level));
gives<Colour | undefined>()(S.oneOf(Colour, { optional: true }));
gives<Colour.Red | Colour.Blue>()(S.oneOf(Colour, { default: Colour.Red }));
gives<'a' | 2>()(S.oneOf({ A: 'a', B: 2 }));
// @ts-expect-error -- the default is no member
S.oneOf(Colour, { default: 'green' });

// Brands
const UserId = S.brand(S.uuid(), 'UserId');
const OrderId = S.brand(S.uuid(), 'OrderId');
type UserId = S.InferSchema<typeof UserId>;
gives<string & S.Brand<'UserId'>>()(UserId);
takes<string>()(UserId);
gives<{ id?: UserId }>()(S.nested({ id: UserId.with({ optional: true, maxLength: 36 }) }));
gives<UserId | null>()(S.brand(S.uuid({ nullable: true }), 'UserId'));
UserId.validate('') satisfies string;
// @ts-expect-error -- a plain string has not been validated
'' satisfies UserId;
// @ts-expect-error -- this is another brand
OrderId.validate('') satisfies UserId;

// Database rows
const Order = S.nested({
  id: UserId,
  status: S.oneOf(['open', 'paid']),
  note: S.string({ optional: true }),
  paid: S.boolean(),
  day: S.dateISO(),
  at: S.date(),
  lines: S.list(S.nested({ count: S.integer(), price: S.number() })),
});
const Stored = S.fromDatabase(Order);
declare const decimal: S.DecimalLike;
const row = {
  id: 'plain',
  status: 'open',
  note: null,
  paid: 1,
  day: new Date(),
  at: '2031-01-01 00:00:00+00',
  lines: [{ count: 12n, price: decimal }],
} as const;
row satisfies S.InferWritten<typeof Stored>;
gives<S.InferSchema<typeof Order>>()(Stored);
takes<S.InferInput<typeof Order>>()(Stored);
writes<Date | string>()(S.fromDatabase(S.date()));
// @ts-expect-error -- the plain schema takes no row
row satisfies S.InferWritten<typeof Order>;
// @ts-expect-error -- a required field is not null
S.serializer(Stored)({ ...row, paid: null });
// @ts-expect-error -- there is no such status
S.serializer(Stored)({ ...row, status: 'lost' });
// @ts-expect-error -- a number is no day
S.serializer(Stored)({ ...row, day: 1 });

interface Tree {
  size: number;
  children: Tree[];
}
declare const Tree: S.Validator<Tree>;
S.serializer(S.fromDatabase(Tree))({ size: '1', children: [{ size: 2n, children: [] }] });

// New options of formats
is<string>()(S.datetimeISO({ local: true }).validate(''));
gives<Date>()(S.date({ lenient: true, storedInUTC: true }));
gives<string>()(S.url({ lenient: true }));
gives<string>()(S.email({ international: true }));
// @ts-expect-error -- a day has no offset to leave out
S.dateISO({ local: true });

// What is added to a schema for rows takes rows too
const Extended = S.extend(S.fromDatabase(S.nested({ id: S.integer() })), { paid: S.boolean() });
gives<{ id: number; paid: boolean }>()(Extended);
S.serializer(Extended)({ id: 1n, paid: 1 });
S.serializer(S.extend(S.pick(Extended, ['id']), { n: S.number() }))({ id: '1', n: 2n });
// @ts-expect-error -- no database gives this for a boolean
S.serializer(Extended)({ id: 1n, paid: 'yes' });

// A deep partial leaves the output of a codec whole
const Point = S.codec(S.string(), {
  decode: (text) => ({ x: text.length }),
  encode: ({ x }) => String(x),
});
gives<{ at?: { x: number }; inner?: { at?: { x: number } } }>()(
  S.partial(S.nested({ at: Point, inner: S.nested({ at: Point }) }), { deep: true }),
);
gives<{ at?: { x: number }; n?: number }>()(
  S.partial(S.allOf([S.nested({ at: Point }), S.nested({ n: S.number() })]), { deep: true }),
);

const Embedded = S.nested({ on: S.boolean(), at: S.timeISO(), vector: S.list(S.number()) });
S.serializer(S.fromDatabase(Embedded))({
  on: Uint8Array.of(1),
  at: new Date(0),
  vector: Float32Array.of(1),
});
