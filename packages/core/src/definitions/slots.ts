import type { Dictionary } from '../values/objects.js';

/**
 * The sorts of value that a key of a definition can hold. The reader and the writer handle each.
 */
export type Slot =
  | 'schema'
  | 'schemas'
  | 'shape'
  | 'deferred'
  | 'keyPatterns'
  | 'tests'
  | 'transforms'
  | 'conditions'
  | 'pattern'
  | 'setting'
  | 'data';

/** Where `{ ref }` is a ref: also in an array, only as the whole value, or nowhere. */
export type RefDepth = 'entries' | 'whole' | 'none';

const OPTION_SLOTS = new Map<string, Slot>([
  ['rest', 'schema'],
  ['patterns', 'keyPatterns'],
  ['tests', 'tests'],
  ['transforms', 'transforms'],
  ['conditions', 'conditions'],
  ['match', 'pattern'],
  ['notMatch', 'pattern'],
  ['meta', 'data'],
]);

/** What an option holds. */
export function slotOfOption(name: string): Slot {
  return OPTION_SLOTS.get(name) ?? 'setting';
}

/** The keys that say which schema a definition is. It has one of them at most. */
export const KIND_KEYS: readonly string[] = ['schema', 'type', 'use'];

/** Whether a part of a condition is a definition, and not options. */
export function namesKind(part: Dictionary): boolean {
  return KIND_KEYS.some((key) => Object.hasOwn(part, key));
}
