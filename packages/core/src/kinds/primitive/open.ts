// The kinds that take every value, or none.
import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { MIXED, openKind, UNKNOWN } from '../../compiler/open-kind.js';
import type { Loose, RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';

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

/** A kind that takes no value that is present and not null. */
function emptyKind(name: string, expected: string, presence: Kind['presence']): Kind {
  return {
    module: 'primitive',
    name,
    presence,
    expected: () => expected,
    accepts: () => Type.none,
    read: (step) => step.reportAndDiscardIf(js`true`),
  };
}

const NEVER = emptyKind('never', 'absent', { optional: true });
const NIL = emptyKind('nil', 'null', { nullable: true });

/** No value: it fails only if one is present. */
export const never: Constructor<undefined, undefined, RawOptions> = (
  ...options: readonly unknown[]
) => createValidator(NEVER, undefined, options);

/** `null`. */
export const nil: Constructor<null, null, RawOptions<null>> = (...options: readonly unknown[]) =>
  createValidator(NIL, undefined, options);
