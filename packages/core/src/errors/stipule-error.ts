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
