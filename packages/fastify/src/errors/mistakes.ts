import { StipuleError } from '@stipule/core';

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
