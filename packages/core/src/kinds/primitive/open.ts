import { MIXED, UNKNOWN, openKind } from '../../compiler/open-kind.js';
import type { Loose, RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';

/** The options of `any`, `unknown` and `mixed`. */
export type AnyOptions = RawOptions<Loose>;

const ANY = openKind('any', { nullable: true });

/** Any value, null too, typed as `any`. */
export const any: Constructor<Loose, Loose, AnyOptions> = (...options: readonly unknown[]) =>
  createValidator(ANY, undefined, options);

/**
 * Any value, null too, typed as `unknown`.
 *
 * @example
 * nested({ type: string(), payload: unknown() });
 */
export const unknown: Constructor<unknown, unknown, AnyOptions> = (
  ...options: readonly unknown[]
) => createValidator(UNKNOWN, undefined, options);

/** Anything but null. It is optional. */
export const mixed: Constructor<
  NonNullable<unknown> | undefined,
  NonNullable<unknown> | undefined,
  AnyOptions,
  'optional'
> = (...options: readonly unknown[]) => createValidator(MIXED, undefined, options);
