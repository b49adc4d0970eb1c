import { StipuleError } from '@stipule/core';

/** Runs an action. A `StipuleError` from it gets the context, such as `GET /a`, as a prefix. */
export function withErrorContext<Result>(context: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StipuleError)) throw error;
    throw new StipuleError(error.code, `${context}: ${error.message}`);
  }
}
