import { type Message, isNode } from '../schema/node.js';
import { invalidArgument } from '../schema/option-specs.js';
import type { Condition, Loose, TestEntry, TransformEntry } from '../types/options.js';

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

/** The same as `when`. */
export const condition: typeof when = when;
