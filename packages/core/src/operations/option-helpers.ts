import type { NestedSchema } from '../kinds/complex/nested.js';
import { type Message, type Rule, type Transform, byName, isNode } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import { optionsWithout, toNode } from '../schema/variants.js';
import type { Condition, Loose, TestEntry, TransformEntry } from '../types/options.js';
import type { FlagsOfOption, SchemaOf } from '../types/schema-of.js';
import type { AnySchema, Validator } from '../types/validator.js';
import { canonicalName, entriesOfConditions } from '../validator/merge-options.js';
import { compiledSchema } from '../validator/validator.js';
import { isEqual } from '../values/equality.js';
import { isArray, isObject } from '../values/objects.js';

/**
 * The option `nullable`.
 *
 * @example
 * string(nullable()); // The same as string({ nullable: true })
 */
export function nullable<const On extends boolean = true>(on?: On): { nullable: NoInfer<On> } {
  refuseSchema('nullable', on);
  // Cast: without an argument, `On` is `true`.
  return { nullable: on ?? (true as On) };
}

/**
 * The option `optional`.
 *
 * @example
 * string(optional()); // The same as string({ optional: true })
 */
export function optional<const On extends boolean = true>(on?: On): { optional: NoInfer<On> } {
  refuseSchema('optional', on);
  // Cast: without an argument, `On` is `true`.
  return { optional: on ?? (true as On) };
}

/** In Zod and Valibot, `optional` and `nullable` wrap a schema. This explains the difference. */
function refuseSchema(option: string, given: unknown): void {
  if (!isNode(given)) return;
  throw invalidArgument(option, 'true or false', given, `Write schema.with({ ${option}: true }).`);
}

/** The option `default`. */
export function def<const Value>(value: Value): { default: Value } {
  return { default: value };
}

/** The option `label`. */
export function label(text: string | (() => string)): { label: string | (() => string) } {
  return { label: text };
}

/** The option `meta`. */
export function meta(data: unknown): { meta: unknown } {
  return { meta: data };
}

/** The option `typeError`. */
export function typeError(message: Message): { typeError: Message } {
  return { typeError: message };
}

/** The option `tests`. */
export function tests(...entries: readonly TestEntry[]): { tests: readonly TestEntry[] } {
  return { tests: entries };
}

/** The option `transforms`. */
export function transforms<Value = Loose>(
  ...entries: readonly TransformEntry<Value>[]
): { transforms: readonly TransformEntry<Value>[] } {
  return { transforms: entries };
}

/** The option `conditions`. */
export function conditions<const Entries extends readonly Condition[]>(
  ...entries: Entries
): { conditions: Entries } {
  return { conditions: entries };
}

/**
 * An entry of `conditions`: tests by ref path, and what follows if all pass, or if not.
 *
 * @example
 * const vatId = string(conditions(when({ country: literal('US') }, { then: { optional: true } })));
 */
export function when<const Branches extends Omit<Condition, 'when'>>(
  fields: Condition['when'],
  branches: Branches,
): Pick<Condition, 'when'> & Branches {
  return { when: fields, ...branches };
}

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
  if (option === 'conditions') return isObject(stored) && entriesOfConditions.get(stored) === named;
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
  const name = canonicalName(node.kind, written);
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
