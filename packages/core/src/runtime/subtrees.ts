import { Identities } from '../values/equality.js';

/**
 * What one run has learnt about the parts of a recursive value. A step that reads a whole value
 * would otherwise read the lower levels again at each level above them.
 */
export class Subtrees {
  /** For `unique`, `allow` and `deny`. */
  readonly identities = new Identities();
  /** While serializing, each output as its tests see it. */
  readonly decoded = new Map<object, unknown>();
  /** The copies that transforms were given, which are no longer the caller's objects. */
  readonly copies = new WeakSet<object>();
  /** For each mask, the outputs that have been through it. */
  readonly masked = new Map<object, WeakSet<object>>();
}
