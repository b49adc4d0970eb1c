import { StipuleError } from '@stipule/core';
import { withFramesOf } from '@stipule/core/internal';

/** Runs an action. A `StipuleError` from it gets the context, such as `GET /a`, as a prefix. */
export function withErrorContext<Result>(context: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StipuleError)) throw error;
    const located = new StipuleError(error.code, `${context}: ${error.message}`, { cause: error });
    // The mistake may be in a `lazy` function, and only the first stack has the app's line.
    throw withFramesOf(located, error);
  }
}
