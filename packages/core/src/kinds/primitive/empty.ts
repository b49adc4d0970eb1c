import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import type { RawOptions } from '../../types/options.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { Type } from '../../values/type-mask.js';

/** A kind that takes no value that is present and not null. */
function emptyKind(name: string, expected: string, presence: Kind['presence']): Kind {
  return {
    module: 'primitive',
    name,
    presence,
    expected: () => expected,
    accepts: () => Type.none,
    read: (step) => step.reject(js`true`),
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
