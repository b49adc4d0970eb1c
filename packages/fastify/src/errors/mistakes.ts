// How a developer's mistakes are reported: as coded errors, or as warnings.
import { StipuleError } from '@stipule/core';
import { withFramesOf } from '@stipule/core/internal';
import type { FastifyInstance } from 'fastify';

/** The error for an option of the plugin, or of one of its functions, that is wrong. */
export function invalidOption(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_OPTION', message);
}

/** The error for a route's `schema` that has the wrong form. */
export function invalidRoute(message: string): StipuleError {
  return new StipuleError('STIPULE_ROUTE_SCHEMA', message);
}

/** The error for an `auth` that is wrong, and so would leave a route unguarded. */
export function invalidAuth(message: string): StipuleError {
  return new StipuleError('STIPULE_INVALID_AUTH', message);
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

/** Takes a warning about the app's routes or documentation. */
export type Warn = (warning: { readonly code: string; readonly message: string }) => void;

/** Gives each warning once: in the app's log, or as a process warning if the logger is off. */
export function createWarn(app: FastifyInstance): Warn {
  const given = new Set<string>();
  return ({ code, message }) => {
    if (given.has(message)) return;
    given.add(message);
    // Without a logger, Fastify's `log` is a stub that has no level.
    if (app.log.level === undefined) process.emitWarning(message, { type: 'StipuleWarning', code });
    else app.log.warn({ code }, message);
  };
}
