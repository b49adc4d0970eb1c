import { extend, integer, lazy, nested, omit, partial, string, unknown } from '@stipule/core';
import { gives, takes, writes } from './expect.js';

const Id = integer({ readOnly: true });
const User = nested({ id: Id, name: string(), password: string({ writeOnly: true }) });

gives<{ name: string; password: string }>()(User);
takes<{ id?: number | undefined; name: string; password: string }>()(User);
writes<{ id: number; name: string; password?: string | undefined }>()(User);

gives<{ password: string }>()(omit(User, ['name']));
gives<{ name?: string | undefined; password?: string | undefined }>()(partial(User));
gives<{ id: number; name: string; password: string }>()(
  extend(User, { id: Id.with({ readOnly: false }) }),
);
gives<{ id?: undefined }>()(nested({ id: lazy(() => Id) }));

const Untyped = nested({ a: unknown({ readOnly: true }), b: unknown({ writeOnly: true }) });
gives<{ b: unknown }>()(Untyped);
writes<{ a: unknown; b?: unknown }>()(Untyped);

declare const isLocked: boolean;
gives<{ id?: number | undefined }>()(nested({ id: integer({ readOnly: isLocked }) }));
