import { StipuleError } from '../errors/stipule-error.js';
import { isPromise } from '../values/builtins.js';

/** Returns the result of a user's function, and throws if it is a promise instead of a value. */
export function synchronous(result: unknown, maker: string): unknown {
  if (!isPromise(result)) return result;
  result.catch(() => undefined);
  throw new StipuleError(
    'STIPULE_ASYNC_TRANSFORM',
    `${maker} gave a promise. It must be synchronous: do async work in a test.`,
  );
}

/** The value of a default that is a function. */
export function computeDefault(fill: () => unknown): unknown {
  return synchronous(fill(), 'A default');
}
