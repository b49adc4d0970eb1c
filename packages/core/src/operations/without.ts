import { byName, type Rule, type Transform } from '../schema/node.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { NestedSchema } from '../kinds/complex/nested.js';
import type { FlagsOfOption } from '../types/flags.js';
import type { SchemaOf } from '../types/schema-of.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { isSameCondition } from '../validator/conditions.js';
import { findOption } from '../validator/merge-options.js';
import { compiledSchema } from '../validator/validator.js';
import { isEqual } from '../values/equality.js';
import { isArray } from '../values/objects.js';

/** The type of a schema without an option. */
export type Without<Schema extends AnySchema, Option> = Option extends keyof FlagsOfOption
  ? Schema extends NestedSchema<infer Fields, infer Flags>
    ? NestedSchema<Fields, Exclude<Flags, FlagsOfOption[Option]>>
    : Schema extends SchemaOf<infer Output, infer Input, infer Written, infer Options, infer Flags>
      ? SchemaOf<Output, Input, Written, Options, Exclude<Flags, FlagsOfOption[Option]>>
      : Validator
  : Schema;

const LIST_NAMES = new Map([
  ['test', 'tests'],
  ['transform', 'transforms'],
  ['condition', 'conditions'],
  ['valid', 'allow'],
  ['invalid', 'deny'],
]);

/** Whether a user's argument names this entry of the option's list, by value or by name. */
function isMeant(option: string, stored: unknown, named: unknown): boolean {
  if (stored === named) return true;
  if (option === 'conditions') return isSameCondition(stored, named);
  if (option !== 'tests' && option !== 'transforms') return isEqual(stored, named);
  // Cast: these two options hold only rules and transforms.
  const entry = stored as Partial<Rule & Transform>;
  if (!isArray(named)) return named === entry.name || named === entry.apply;
  const args = entry.arguments ?? [];
  return named[0] === (entry.type ?? entry.name) && isEqual(named.slice(1, 1 + args.length), args);
}

/**
 * A copy that lacks an option or, given entries, lacks those entries of its list.
 *
 * @example
 * without('maxLength', Name);
 * without('tests', Name, 'email');
 */
export function without<const Option extends string, Schema extends AnySchema>(
  option: Option,
  schema: Schema,
  ...entries: readonly unknown[]
): Without<Schema, Option> {
  const node = compiledSchema(toNode(schema, 'without', 'an option name and then a schema'));
  const written = LIST_NAMES.get(option) ?? option;
  const [name = written] = findOption(node.kind, written) ?? [];
  const list = byName(node.options)[name];
  // Cast: the signature gives the result its static type.
  if (entries.length === 0 || !isArray(list)) return node.with({ [written]: undefined }) as never;
  const kept = list.filter((stored) => !entries.some((named) => isMeant(name, stored, named)));
  // An empty `allow` still allows nothing.
  const remainder = kept.length > 0 || name === 'allow' ? { [name]: Object.freeze(kept) } : {};
  return node.withExactly({ ...optionsWithout(node.options, name), ...remainder }) as never;
}

/**
 * A copy that lacks all of its tests, transforms or conditions, or any other option.
 *
 * @example
 * const Patch = partial(withoutAny('tests', Booking));
 */
export function withoutAny<const Option extends string, Schema extends AnySchema>(
  option: Option,
  schema: Schema,
): Without<Schema, Option> {
  return without(option, schema);
}
