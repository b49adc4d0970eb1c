import type { Outline } from '../analysis/outline.js';
import { Encoded } from '../values/encoded.js';
import { isObject, isPlainObject } from '../values/objects.js';
import type { Run } from './run.js';

/**
 * Whether an output is an object or a list that its schema passed on without describing it. Only
 * the run can tell, since it depends on which member of a union took the value.
 */
export function wasPassedOn(output: unknown, run: Run | undefined): boolean {
  if (!isObject(output)) return false;
  if (run?.memory?.untyped?.has(output) === true) return true;
  return output instanceof Encoded && wasPassedOn(output.wire, run);
}

/** Like `wasPassedOn`, for a field or an item: there a record of untyped values counts too. */
export function isUntypedPart(
  output: unknown,
  outline: Outline | undefined,
  run: Run | undefined,
): boolean {
  return wasPassedOn(output, run) || (outline?.takesAnyObject === true && isPlainObject(output));
}
