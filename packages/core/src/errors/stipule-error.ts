/** A mistake that a developer made. Its `code` is stable, and its message names the remedy. */
export class StipuleError extends Error {
  override readonly name: string = 'StipuleError';
  readonly code: `STIPULE_${string}`;

  constructor(code: `STIPULE_${string}`, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Makes an error's stack point to where another was made, which is where the app has to change. */
export function withFramesOf<Thrown extends Error>(error: Thrown, origin?: Error): Thrown {
  const start = origin?.stack?.search(/\n +at /) ?? -1;
  if (start >= 0) error.stack = `${error.name}: ${error.message}${origin?.stack?.slice(start)}`;
  return error;
}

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
