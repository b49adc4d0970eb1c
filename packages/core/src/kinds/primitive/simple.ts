// The kinds that only test a value's type, and have no options of their own.
import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import { MIXED, UNKNOWN, openKind, readUntyped } from '../../compiler/open-kind.js';
import type { SchemaNode } from '../../schema/node.js';
import { invalidArgument } from '../../schema/option-specs.js';
import type { Known, Loose, RawOptions } from '../../types/options.js';
import type { Apply, Constructor, SchemaOf } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { booleanFromDatabase } from '../../values/database.js';
import { BOOLEAN_TEXT, booleanFromText } from '../../values/text.js';
import { Type } from '../../values/type-mask.js';

/** The options of `boolean`. */
export type BooleanOptions = RawOptions<boolean>;

const BOOLEAN: Kind = {
  module: 'primitive',
  name: 'boolean',
  expected: () => 'a boolean',
  accepts: () => Type.boolean,
  textForms: (_, coerce) => (coerce ? [{ pattern: BOOLEAN_TEXT }] : []),
  rejectsEmpty: true,
  fromDatabase: booleanFromDatabase,
  read(step): void {
    const { value } = step;
    if (step.coerces) {
      step.when(js`typeof ${value} === 'string'`, () => step.set(js`${booleanFromText}(${value})`));
    }
    step.reportAndDiscardIf(js`typeof ${value} !== 'boolean'`);
  },
};

/**
 * `true` or `false`.
 *
 * @example
 * boolean({ default: false });
 */
export const boolean: Constructor<boolean, boolean, BooleanOptions> = (
  ...options: readonly unknown[]
) => createValidator(BOOLEAN, undefined, options);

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

type Class<Instance = unknown> = abstract new (...args: never[]) => Instance;

const INSTANCE_OF: Kind<SchemaNode<Class>> = {
  module: 'complex',
  name: 'instanceOf',
  expected: ({ structure }) => `an instance of ${structure.name || 'its class'}`,
  accepts: () => Type.object | Type.array | Type.date | Type.other,
  ownsInstance: () => true,
  isUntyped: () => true,
  read: (step) => step.reportAndDiscardIf(js`!(${step.value} instanceof ${step.node.structure})`),
  format(step): void {
    if (isWriting(step.mode)) readUntyped(step);
  },
};

/**
 * An instance of a class, passed on as it is. It is written as `JSON.stringify` would.
 *
 * @example
 * instanceOf(URL);
 */
export function instanceOf<
  Instance,
  const List extends readonly RawOptions<NoInfer<Instance>>[] = [],
>(
  constructor: Class<Instance>,
  ...options: Known<List, RawOptions<NoInfer<Instance>>>
): SchemaOf<Instance, Instance, Instance, RawOptions<Instance>, Apply<never, List>> {
  if (typeof constructor !== 'function' || constructor.prototype === undefined) {
    throw invalidArgument('instanceOf', 'a class', constructor);
  }
  return createValidator(INSTANCE_OF, constructor, options);
}
