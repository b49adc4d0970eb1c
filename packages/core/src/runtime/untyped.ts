import type { Outline } from '../analysis/outline.js';
import { Encoded } from '../values/encoded.js';
import { isArray, isObject, isPlainObject } from '../values/objects.js';
import type { Run } from './run.js';

/**
 * Whether an output is an object or a list that its schema left untyped, as `unknown` does. That is
 * known only at run time, since it depends on which member of a union accepted the value.
 */
export function wasPassedOn(output: unknown, run: Run | undefined): boolean {
  if (!isObject(output)) return false;
  if (run?.memory?.untyped?.has(output) === true) return true;
  return output instanceof Encoded && wasPassedOn(output.wire, run);
}

/** Records the typed parts of an output, so that a later `unknown` does not mark them untyped. */
export function noteDescribed(output: unknown, run: Run): void {
  const described = (run.remember().described ??= new Set());
  const stack = [output];
  while (stack.length > 0) {
    const part = stack.pop();
    const isData = isArray(part) || isPlainObject(part);
    if (!isData || described.has(part) || wasPassedOn(part, run)) continue;
    described.add(part);
    for (const inner of Object.values(part)) if (isObject(inner)) stack.push(inner);
  }
}

/** Like `wasPassedOn`, for a field or an item: there a record of untyped values counts too. */
export function isUntypedPart(
  output: unknown,
  outline: Outline | undefined,
  run: Run | undefined,
): boolean {
  return wasPassedOn(output, run) || (outline?.takesAnyObject === true && isPlainObject(output));
}
