import { StipuleError } from '@stipule/core';

/** Runs an action, and puts the place in front of the message of any coded error from it. */
export function withErrorContext<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StipuleError)) throw error;
    throw new StipuleError(error.code, `${place}: ${error.message}`);
  }
}
