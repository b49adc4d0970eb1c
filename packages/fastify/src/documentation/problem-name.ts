import { StipuleError } from '@stipule/core';

/** Runs a step. If two schemas are named `Problem`, the error says that Stipule has one itself. */
export function explainProblemClash<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    const isClash =
      cause instanceof StipuleError &&
      cause.code === 'STIPULE_OPENAPI_DUPLICATE_NAME' &&
      cause.message.includes('named "Problem"');
    if (!isClash) throw cause;
    const [clash] = cause.message.split(' Rename one');
    throw new StipuleError(
      cause.code,
      `${clash} Stipule documents its own error responses under the name "Problem". ` +
        "Rename your schema, or use Stipule's Problem in its place. If your error handler sends " +
        "yours for every error, give it as the plugin's errorSchema option.",
      { cause },
    );
  }
}
